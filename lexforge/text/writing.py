"""The one way out for files: each is written whole, or not at all."""

from __future__ import annotations

import gzip
import io
import lzma
import os
import re
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import IO, cast

from lexforge.errors import InputError
from lexforge.text.unpacking import STDIN, is_stream

_DRAFT = re.compile(r"\..+\.(\d{1,9})\.part(\.wal)?")


def _is_running(process: int) -> bool:
    if os.name != "posix":  # Windows itself refuses to delete a file that is being written
        return process == os.getpid()
    try:
        os.kill(process, 0)
    except OSError as error:
        return isinstance(error, PermissionError)
    return True


def draft_of(final: Path) -> Path:
    """A name to write `final` under. Drafts that killed commands left beside it are deleted."""
    with suppress(OSError):
        for file in final.parent.glob(".*.part*"):
            if (found := _DRAFT.fullmatch(file.name)) and not _is_running(int(found[1])):
                with suppress(OSError):
                    file.unlink()
    return final.with_name(f".{final.name}.{os.getpid()}.part")


@contextmanager
def _drafting(draft: Path) -> Iterator[IO[bytes]]:
    """On Linux the draft has no name until it is whole, so not even a kill leaves it behind."""
    try:
        nameless = os.open(draft.parent, os.O_TMPFILE | os.O_RDWR, 0o666)
        links = os.open("/proc/self/fd", os.O_RDONLY)
    except (AttributeError, OSError):
        with draft.open("wb") as file:
            yield file
        return
    try:
        with os.fdopen(nameless, "wb", closefd=False) as file:
            yield file
        os.link(str(nameless), draft, src_dir_fd=links)
    finally:
        os.close(nameless)
        os.close(links)


@contextmanager
def replacing(path: str | Path) -> Iterator[IO[bytes]]:
    """A file that takes `path`'s place only if the block ends well."""
    final = Path(path).resolve()
    draft = draft_of(final)
    try:
        if is_stream(path):  # a device or a pipe, such as /dev/stdout
            with Path(path).open("wb") as stream:
                yield stream
            return
        with _drafting(draft) as file:
            yield file
        draft.replace(final)
    except OSError as error:
        raise InputError(
            f"cannot be written ({error.strerror or error})",
            "Check that the folder exists, is writable and has room.",
            path,
        ) from None
    finally:
        if os.path.lexists(draft):
            draft.unlink()


@contextmanager
def writing_bytes(path: str | Path) -> Iterator[IO[bytes]]:
    """Write a whole file or nothing, packed if its name ends in .gz or .xz."""
    with replacing(path) as file, ExitStack() as stack:
        if Path(path).suffix.lower() == ".gz":
            packer = gzip.GzipFile("", "wb", fileobj=file, mtime=0)
            file = cast(IO[bytes], stack.enter_context(packer))
        elif Path(path).suffix.lower() == ".xz":
            file = cast(IO[bytes], stack.enter_context(lzma.LZMAFile(file, "wb")))
        yield file


@contextmanager
def writing_text(path: str | Path) -> Iterator[IO[str]]:
    """`writing_bytes` for UTF-8 text with `\\n` line ends. `-` is standard output."""
    if str(path) == STDIN:
        yield sys.stdout
        return
    with writing_bytes(path) as file, io.TextIOWrapper(file, "utf-8", newline="") as text:
        yield text
