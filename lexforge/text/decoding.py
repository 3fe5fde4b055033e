"""The one way in for text: encodings, line ends and Unicode form."""

from __future__ import annotations

import codecs
import io
import re
import unicodedata
from collections import deque
from collections.abc import Iterator
from itertools import chain
from pathlib import Path

from lexforge.errors import InputError
from lexforge.text.unpacking import check_whole, extent, read_chunks

MAX_LINE = 1_000_000  # characters

_BOMS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAVE_AS_UTF8 = "Save the file as UTF-8 text."
_LEGACY = ("cp1252", "mac_roman", "cp850")  # as Windows, an old Mac and DOS save; commonest first
# What accented letters look like when they are read in another of these.
_MISREAD = re.compile(
    r"""(?x) \ufffd | [\u2500-\u25ff]
    | (?<=[^\W\d_])[‚ƒ„†‡ˆ‰‹›¢£¤¥¡Æ˜™Žž¸¶∑∏√∂∫≈≠∞±÷×¬](?=[^\W\d_])
    | (?<=[a-z])[À-ÖØ-Þƒ‚†‡ˆ‰‹˜Žž¢¤] | (?<=[A-Z]{2})[à-öø-ÿ]"""
)
_WESTERN = re.compile("[\u00c0-\u00ff\u2010-\u2026]")


def normalise(text: str) -> str:
    """Composed characters and `\\n` line ends."""
    if "\r" in text:
        text = re.sub(r"\r\r\n|\r\n?", "\n", text)
    return unicodedata.normalize("NFC", text.replace("\ufeff", ""))


def fold(text: str) -> str:
    """A key for searching that ignores case and accents. Never an entry's spelling."""
    letters = unicodedata.normalize("NFD", text.lower())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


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
    """UTF-8 unless the first bytes past ASCII are plainly not; then a western code page."""
    as_utf8 = codecs.getincrementaldecoder("utf-8")("replace").decode(chunk)
    broken = as_utf8.count("\ufffd") - chunk.count("\ufffd".encode())
    sound = len(as_utf8) - len(as_utf8.encode("ascii", "ignore")) - broken
    # Windows-1252 makes a UTF-8 character by chance, as in É”, but hardly a western one.
    if sound >= broken or _WESTERN.search(as_utf8):
        return "utf-8"
    odd = {encoding: _oddity(chunk[:65536].decode(encoding, "replace")) for encoding in _LEGACY}
    best = min(
        odd, key=lambda encoding: (odd[encoding] > 0.1, odd[encoding] * (encoding != "cp1252"))
    )
    beyond_ascii = len(chunk) - len(chunk.decode("ascii", "ignore"))
    if odd[best] > 0.1 or beyond_ascii > max(20, 0.35 * len(chunk)):
        from charset_normalizer import from_bytes

        guess = from_bytes(chunk[:65536]).best()
        hint = f" (perhaps {guess.encoding})" if guess else ""
        raise InputError(
            f"is not in UTF-8, UTF-16 or a western encoding{hint}", _SAVE_AS_UTF8, path
        )
    return best


def _oddity(text: str) -> float:
    """The share of the characters past ASCII that no western text would have where they stand."""
    return len(_MISREAD.findall(text)) / max(len(text) - len(text.encode("ascii", "ignore")), 1)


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
    for number, lines in enumerate(_batches(path)):
        # A line that is too long is found before the work on all the lines above it.
        if number == 1 and extent(path).longest_line > MAX_LINE:
            deque(_batches(path), 0)
        yield from lines


def _batches(path: str | Path) -> Iterator[list[str]]:
    rest, count = "", 0
    for text in read_pieces(path):
        text = rest + text
        # A final CR may be the first half of a CRLF.
        body = text.rstrip("\r")
        *lines, rest = normalise(body).split("\n")
        rest += text[len(body) :]
        if max(map(len, (*lines, rest))) > MAX_LINE:
            for number, line in enumerate([*lines, rest], count + 1):
                if len(line) > MAX_LINE:
                    raise InputError(
                        f"the line is longer than {MAX_LINE:,} characters",
                        "Break it into sentences or paragraphs.",
                        path,
                        number,
                    )
        count += len(lines)
        yield lines
    if rest:
        yield normalise(rest).removesuffix("\n").split("\n")


def read_text(path: str | Path) -> str:
    """A whole file, decoded and normalised."""
    content = io.StringIO()
    for number, text in enumerate(read_pieces(path)):
        content.write(text)
        check_whole(max(content.tell(), extent(path).size if number > 1 else 0), path)
    return normalise(content.getvalue())
