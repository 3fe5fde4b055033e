"""The `lexforge` command: a thin front over `lexforge.project`."""

from __future__ import annotations

import gc
import io
import os
import signal
import sys

import click

from lexforge import stops
from lexforge.cli.common.lazy import LazyGroup
from lexforge.errors import LexforgeError
from lexforge.heap import seldom_collected
from lexforge.version import __version__

# In the order of `--help`. Each is the `command` of the module of its name.
_COMMANDS = """
    init fetch build import align expand triangulate learn translate analyse
    lookup concordance stats query review sign merge forget serve export evaluate corpus
"""


class _Main(LazyGroup):
    def invoke(self, ctx: click.Context) -> object:
        try:
            return super().invoke(ctx)
        except LexforgeError as error:
            raise click.ClickException(str(error)) from None
        except BrokenPipeError:
            raise
        except OSError as error:
            place = f"{error.filename}: " if error.filename else ""
            raise click.ClickException(
                f"{place}{error.strerror or error}. Check the path, its permissions and the room"
                " on the disk."
            ) from None


cli = _Main(
    "lexforge",
    help="""Grow a bilingual dictionary where little exists, and translate with it.

    Start with `lexforge build`, which makes a lexicon from the project in this folder, or from
    the embedded Portuguese–LGP sample where there is none.
    """,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    lazy=_COMMANDS.split(),
)
click.version_option(__version__, prog_name="lexforge")(cli)


def main() -> None:
    """Run the command line, writing UTF-8 whatever the locale."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    # The matrices here are small, and idle BLAS threads spin on cores that the work needs.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    for number in (signal.SIGINT, signal.SIGTERM):
        if signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, stops.stop)
    try:
        # File arguments are expanded where they are read: "gloss*" may be a tier's name.
        with seldom_collected():
            cli(prog_name="lexforge", windows_expand_args=False)
    except (Exception, KeyboardInterrupt):
        # Compiled libraries turn an interruption into errors of their own.
        if not stops.heard:
            raise
        sys.exit("\nAborted!")
    finally:
        gc.freeze()  # or Python would search all that is loaded for cycles, as it ends
