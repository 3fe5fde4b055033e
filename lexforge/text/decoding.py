"""The one way in and out for files: unpacking, encodings, line ends and Unicode form."""

from __future__ import annotations

import bz2
import codecs
import gzip
import hashlib
import io
import lzma
import os
import re
import sys
import unicodedata
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from itertools import chain
from pathlib import Path
from typing import IO, cast

from lexforge.errors import InputError

MAX_LINE = 1_000_000  # characters
MAX_WHOLE_FILE = 512 * 2**20  # unpacked bytes, for files that are held in memory
# Text packs about 5 to 1 and XML about 50 to 1. Files read a line at a time have no size limit,
# so past `_FREE_BYTES` this ratio is what tells a corpus from a decompression bomb.
MAX_PACKING_RATIO = 200
_FREE_BYTES = 64 * 2**20

STDIN = "-"
PACKED_SUFFIXES = (".gz", ".xz", ".bz2", ".dz")

_CHUNK = 2**20
_BOMS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAVE_AS_UTF8 = "Save the file as UTF-8 text."
# In Windows-1252 text these never stand between two letters. In Mac Roman and the DOS code
# pages the same bytes are accented letters.
_MISREAD_LETTER = re.compile(r"[^\W\d_][‚ƒ„†‡ˆ‰‹›¢£¤¥¡Æ˜™œŽž][a-z]")
_WESTERN = re.compile("[\u00c0-\u00ff\u2010-\u2026]")
# What lies beside annotation files, and would only slow their checksum.
_MEDIA = (
    ".mp4", ".mpg", ".mpeg", ".mov", ".avi", ".mkv", ".webm", ".m4v", ".wmv", ".wav", ".mp3",
    ".pfsx",
)  # fmt: skip


def suffix(path: str | Path) -> str:
    """The lower-case extension that names the format: `.dix` for `es-pt.DIX.xz`."""
    path = Path(path)
    if path.suffix.lower() in PACKED_SUFFIXES:
        path = path.with_suffix("")
    return path.suffix.lower()


def normalise(text: str) -> str:
    """Composed characters and `\\n` line ends."""
    if "\r" in text:
        text = re.sub(r"\r\r\n|\r\n?", "\n", text)
    return unicodedata.normalize("NFC", text.replace("\ufeff", ""))


def fold(text: str) -> str:
    """A key for searching that ignores case and accents. Never an entry's spelling."""
    letters = unicodedata.normalize("NFD", text.lower())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def _buffered(content: bytes) -> io.BufferedReader:
    return io.BufferedReader(cast(io.RawIOBase, io.BytesIO(content)))


@contextmanager
def _opened(path: str | Path) -> Iterator[io.BufferedReader]:
    if str(path) == STDIN:
        stream = sys.stdin.buffer
        yield stream if isinstance(stream, io.BufferedReader) else _buffered(stream.read())
        return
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


def read_chunks(path: str | Path) -> Iterator[bytes]:
    """A file's bytes, unpacked if they are gzip, xz or bzip2. `-` is standard input."""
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


def read_bytes(path: str | Path) -> bytes:
    """A whole file, unpacked."""
    content = io.BytesIO()
    for chunk in read_chunks(path):
        content.write(chunk)
        if content.tell() > MAX_WHOLE_FILE:
            raise InputError(
                f"holds more than {MAX_WHOLE_FILE // 2**20} MB", "Split it into parts.", path
            )
    return content.getvalue()


def _marked_encoding(start: bytes) -> str | None:
    """The encoding that a byte-order mark, or the zero bytes of bare UTF-16, give away."""
    for bom, encoding in _BOMS:
        if start.startswith(bom):
            return encoding
    even, odd = start[0:4096:2].count(0), start[1:4096:2].count(0)
    if max(even, odd) > max(min(len(start), 4096) // 8, 4 * min(even, odd)):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _unmarked_encoding(chunk: bytes, path: str | Path) -> str:
    """UTF-8 unless the first bytes past ASCII are plainly not; then Windows-1252."""
    as_utf8 = codecs.getincrementaldecoder("utf-8")("replace").decode(chunk)
    broken = as_utf8.count("\ufffd") - chunk.count("\ufffd".encode())
    sound = len(as_utf8) - len(as_utf8.encode("ascii", "ignore")) - broken
    # Windows-1252 makes a UTF-8 character by chance, as in É”, but hardly a western one.
    if sound >= broken or _WESTERN.search(as_utf8):
        return "utf-8"
    as_western = chunk.decode("cp1252", "replace")
    beyond_ascii = len(as_western) - len(as_western.encode("ascii", "ignore"))
    misread = len(_MISREAD_LETTER.findall(as_western))
    if misread > beyond_ascii / 10 or beyond_ascii > max(20, 0.35 * len(as_western)):
        from charset_normalizer import from_bytes

        guess = from_bytes(chunk[:65536]).best()
        hint = f" (perhaps {guess.encoding})" if guess else ""
        raise InputError(f"is not in UTF-8, UTF-16 or Windows-1252{hint}", _SAVE_AS_UTF8, path)
    return "cp1252"


def read_pieces(path: str | Path) -> Iterator[str]:
    """A file's text in pieces of any length, decoded but not yet normalised."""
    decoder: codecs.IncrementalDecoder | None = None
    line, held = 1, b""
    try:
        # The empty chunk flushes what was held.
        for number, chunk in enumerate(chain(read_chunks(path), [b""])):
            if decoder is None:
                last, chunk, held = not chunk, held + chunk, b""
                encoding = _marked_encoding(chunk) if number == 0 else None
                if not (encoding or last or chunk[-1:].isascii()) and chunk[:-3].isascii():
                    held = chunk  # too little to tell a letter from the start of one
                    continue
                if encoding is None and b"\0" in chunk:
                    raise InputError("is not a text file", _SAVE_AS_UTF8, path)
                if encoding or not chunk.isascii():
                    encoding = encoding or _unmarked_encoding(chunk + b"\n" * last, path)
                    decoder = codecs.getincrementaldecoder(encoding)()
            text = decoder.decode(chunk) if decoder else chunk.decode("ascii")
            line += text.count("\n")
            yield text
        if decoder:
            yield decoder.decode(b"", final=True)
    except UnicodeDecodeError as error:
        raise InputError(
            f"byte 0x{error.object[error.start]:02X} does not fit the encoding of the rest",
            f"Mend that line. {_SAVE_AS_UTF8}",
            path,
            line + error.object.count(b"\n", 0, error.start),
        ) from None


def read_lines(path: str | Path) -> Iterator[str]:
    """A file's lines, decoded and normalised, without their ends. Memory use is constant."""
    rest, count = "", 0
    for text in read_pieces(path):
        text = rest + text
        # A final CR may be the first half of a CRLF.
        body = text.rstrip("\r")
        *lines, rest = normalise(body).split("\n")
        rest += text[len(body) :]
        if len(text) > MAX_LINE:
            for number, line in enumerate([*lines, rest], count + 1):
                if len(line) > MAX_LINE:
                    raise InputError(
                        f"the line is longer than {MAX_LINE:,} characters",
                        "Break it into sentences or paragraphs.",
                        path,
                        number,
                    )
        count += len(lines)
        yield from lines
    if rest:
        yield from normalise(rest).removesuffix("\n").split("\n")


def read_text(path: str | Path) -> str:
    """A whole file, decoded and normalised."""
    content = io.StringIO()
    for text in read_pieces(path):
        content.write(text)
        if content.tell() > MAX_WHOLE_FILE:
            raise InputError(
                f"holds more than {MAX_WHOLE_FILE // 2**20} MB", "Split it into parts.", path
            )
    return normalise(content.getvalue())


def files_in(path: str | Path) -> list[Path]:
    """The file itself, or the visible files below a folder but for recordings, in a fixed order."""
    path = Path(path)
    if not path.is_dir():
        return [path]
    return sorted(
        file
        for file in path.rglob("*")
        if file.is_file()
        and file.suffix.lower() not in _MEDIA
        and not any(p.startswith((".", "~$")) for p in file.relative_to(path).parts)
    )


def checksum(path: str | Path) -> str:
    """SHA-256 of a file as it lies on disk, or of the names and checksums of a folder's files."""
    if Path(path).is_dir():
        listing = (
            f"{file.relative_to(path).as_posix()} {checksum(file)}" for file in files_in(path)
        )
        return hashlib.sha256(os.fsencode("\n".join(listing))).hexdigest()
    with _opened(path) as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


@contextmanager
def replacing(path: str | Path) -> Iterator[Path]:
    """A temporary path that takes `path`'s place only if the block ends well."""
    final = Path(path).resolve()
    draft = final.with_name(f".{final.name}.{os.getpid()}.part")
    try:
        if Path(path).exists() and not (Path(path).is_file() or Path(path).is_dir()):
            yield Path(path)  # a device or a pipe, such as /dev/stdout
            return
        yield draft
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
    with replacing(path) as draft, ExitStack() as stack:
        file: IO[bytes] = stack.enter_context(draft.open("wb"))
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
