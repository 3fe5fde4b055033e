"""The `lexforge` command: a thin front over `lexforge.project`."""

from __future__ import annotations

import io
import os
import sys

import click

from lexforge.cli.lazy import LazyGroup
from lexforge.errors import LexforgeError
from lexforge.version import __version__

evaluate = LazyGroup(
    "evaluate",
    help="Score translations, word links or a lexicon against gold.",
    lazy={
        "translation": "evaluate_translation:translation",
        "links": "evaluate_alignment:links",
        "lexicon": "evaluate_alignment:lexicon",
    },
)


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
    lazy={
        "init": "building:init",
        "fetch": "building:fetch",
        "build": "building:build",
        "import": "importing:import_",
        "align": "align:align",
        "expand": "expand:expand",
        "triangulate": "triangulate:triangulate",
        "learn": "learn:learn",
        "translate": "translate:translate",
        "analyse": "analyse:analyse",
        "lookup": "consulting:lookup",
        "concordance": "concordance:concordance",
        "stats": "consulting:stats",
        "query": "consulting:query",
        "review": "review:review",
        "forget": "building:forget",
        "serve": "serve:serve",
        "export": "exporting:export",
        "evaluate": ":evaluate",
        "corpus": "corpus:corpus",
    },
)
click.version_option(__version__, prog_name="lexforge")(cli)


def main() -> None:
    """Run the command line, writing UTF-8 whatever the locale."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    # The matrices here are small, and idle BLAS threads spin on cores that the work needs.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    cli(prog_name="lexforge")
