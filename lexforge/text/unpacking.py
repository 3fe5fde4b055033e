"""Files as bytes: finding them, unpacking them, and the limits on their size."""

from __future__ import annotations

import bz2
import gzip
import hashlib
import io
import lzma
import os
import sys
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple, cast

from lexforge.errors import InputError

MAX_WHOLE_FILE = 512 * 2**20  # unpacked bytes, for files that are held in memory
# Text packs about 5 to 1 and XML about 50 to 1. Files read a line at a time have no size limit,
# so past `_FREE_BYTES` this ratio is what tells a corpus from a decompression bomb.
MAX_PACKING_RATIO = 200
_FREE_BYTES = 64 * 2**20

STDIN = "-"
PACKED_SUFFIXES = (".gz", ".xz", ".bz2", ".dz")
VIDEO_SUFFIXES = (
    ".mp4", ".m4v", ".webm", ".ogv", ".mov", ".mpg", ".mpeg", ".avi", ".mkv", ".wmv", ".flv",
    ".mts",
)  # fmt: skip
# What lies beside annotation files, and would only slow their checksum. Opening a store would
# also drop this process's lock on it.
_NOT_READ = (*VIDEO_SUFFIXES, ".wav", ".mp3", ".pfsx", ".duckdb", ".wal")
_CHUNK = 2**20


class UnpackedSize(NamedTuple):
    """A file's measures once it is unpacked, in bytes."""

    size: int
    longest_line: int


def suffix(path: str | Path) -> str:
    """The lower-case extension that names the format: `.dix` for `es-pt.DIX.xz`."""
    path = Path(path)
    if path.suffix.lower() in PACKED_SUFFIXES:
        path = path.with_suffix("")
    return path.suffix.lower()


def is_stream(path: str | Path) -> bool:
    """Whether the path can be read only once, as a pipe can."""
    path = Path(path)
    return str(path) == STDIN or (path.exists() and not (path.is_file() or path.is_dir()))


def _buffered(content: bytes) -> io.BufferedReader:
    return io.BufferedReader(cast(io.RawIOBase, io.BytesIO(content)))


@contextmanager
def _opened(path: str | Path) -> Iterator[io.BufferedReader]:
    if str(path) == STDIN:
        stream = sys.stdin.buffer
        yield stream if isinstance(stream, io.BufferedReader) else _buffered(stream.read())
        return
    if Path(path).suffix.lower() == ".duckdb":
        raise InputError("is a store", "Name it with --db, or give it to `lexforge merge`.", path)
    try:
        file = Path(path).open("rb")  # noqa: SIM115
    except FileNotFoundError:
        raise InputError("no such file", "Check the name and the folder.", path) from None
    except IsADirectoryError:
        raise InputError("this is a folder", "Name a file in it.", path) from None
    except OSError as error:
        raise InputError(f"cannot be read ({error.strerror})", "Check the file.", path) from None
    with file:
        yield file


def _unpacked(path: str | Path) -> Iterator[bytes]:
    with ExitStack() as stack:
        raw = stack.enter_context(_opened(path))
        magic = raw.peek(10)
        file: io.BufferedIOBase = raw
        if magic.startswith(b"\x1f\x8b"):
            file = stack.enter_context(gzip.GzipFile(fileobj=raw))
        elif magic.startswith(b"\xfd7zXZ\0"):
            file = stack.enter_context(lzma.LZMAFile(raw))
        elif magic.startswith(b"BZh") and magic[4:10] == b"1AY&SY":
            file = stack.enter_context(bz2.BZ2File(raw))
        # What comes through a pipe or from a keyboard is passed on as it arrives.
        read = file.read1 if file is raw and not raw.seekable() else file.read
        size = 0
        try:
            while chunk := read(_CHUNK):
                size += len(chunk)
                packed = raw.tell() if raw.seekable() else size
                if size > max(_FREE_BYTES, MAX_PACKING_RATIO * packed):
                    raise InputError(
                        f"unpacks to more than {MAX_PACKING_RATIO} times its size",
                        "If the file is sound, unpack it first.",
                        path,
                    )
                yield chunk
        except (OSError, EOFError, lzma.LZMAError, zlib.error) as error:
            raise InputError(
                f"is damaged or cut short ({error})", "Download or copy it again.", path
            ) from None


def extent(path: str | Path) -> UnpackedSize:
    """Go through a file without keeping it, so that a limit is met before any work is done.

    A pipe cannot be measured, and meets its limits as it is read.
    """
    if is_stream(path) or not Path(path).is_file():
        return UnpackedSize(0, 0)
    status = Path(path).stat()
    found = _remembered_extent(path, status.st_ino, status.st_size, status.st_mtime_ns)
    if isinstance(found, InputError):
        raise found
    return found


@lru_cache(maxsize=256)
def _remembered_extent(path: str | Path, *version: int) -> UnpackedSize | InputError:
    try:
        return _extent(path)
    except InputError as error:
        return error.with_traceback(None)


def _extent(path: str | Path) -> UnpackedSize:
    size = longest = line = 0
    for chunk in _unpacked(path):
        size += len(chunk)
        # Only a line that runs through a whole piece can be long enough to matter.
        for start in range(0, len(chunk), 2**16):
            end = min(start + 2**16, len(chunk))
            last = max(chunk.rfind(b"\n", start, end), chunk.rfind(b"\r", start, end))
            longest = max(longest, line + end - start)
            line = line + end - start if last < 0 else end - last
    return UnpackedSize(size, longest)


def read_chunks(path: str | Path) -> Iterator[bytes]:
    """A file's bytes, unpacked if they are gzip, xz or bzip2. `-` is standard input."""
    for number, chunk in enumerate(_unpacked(path)):
        if number == 0 and len(chunk) == _CHUNK:
            extent(path)
        yield chunk


def check_whole(size: int, path: str | Path) -> None:
    """Refuse a file of this size, if it is too large to be held in memory."""
    if size > MAX_WHOLE_FILE:
        problem = f"holds more than {MAX_WHOLE_FILE // 2**20} MB"
        raise InputError(problem, "Split it into parts.", path)


def read_bytes(path: str | Path) -> bytes:
    """A whole file, unpacked."""
    content = io.BytesIO()
    for chunk in read_chunks(path):
        content.write(chunk)
        check_whole(max(content.tell(), extent(path).size if len(chunk) == _CHUNK else 0), path)
    return content.getvalue()


def visible_files(folder: Path) -> list[Path]:
    """The files below a folder, in a fixed order, but for hidden ones and editors' locks."""
    return sorted(
        file
        for file in folder.rglob("*")
        if file.is_file()
        and not any(part.startswith((".", "~$")) for part in file.relative_to(folder).parts)
    )


def files_in(path: str | Path) -> list[Path]:
    """The file itself, or the visible files below a folder but for recordings and stores."""
    path = Path(path)
    if not path.is_dir():
        return [path]
    return [file for file in visible_files(path) if file.suffix.lower() not in _NOT_READ]


def checksum(path: str | Path) -> str:
    """SHA-256 of a file as it lies on disk, or of the names and checksums of a folder's files."""
    if Path(path).is_dir():
        listing = (
            f"{file.relative_to(path).as_posix()} {checksum(file)}" for file in files_in(path)
        )
        return hashlib.sha256(os.fsencode("\n".join(listing))).hexdigest()
    with _opened(path) as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
