"""The one way in for text: encodings, line ends and Unicode form."""

from __future__ import annotations

import codecs
import re
import unicodedata
from collections.abc import Iterator
from itertools import chain
from pathlib import Path

from lexforge.errors import InputError
from lexforge.text.unpacking import check_whole, extent, read_chunks

MAX_LINE = 1_000_000  # characters
_WINDOW = 2**16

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
    | (?<=[a-z])[À-ÖØ-Þƒ‚†‡ˆ‰‹˜Žž¢¤] | (?<=[A-Z]{2})[à-öø-ÿ]
    | \b[à-öø-ÿ](?=[A-Z]{2}) | (?<=[^\W\d_])[∆Ω◊](?=[^\W\d_])"""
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
    texts = {encoding: chunk[:65536].decode(encoding, "replace") for encoding in _LEGACY}
    odd = {encoding: _oddity(text) for encoding, text in texts.items()}
    best = min(
        odd, key=lambda encoding: (odd[encoding] > 0.1, odd[encoding] * (encoding != "cp1252"))
    )
    # Windows has its letters past 0xBF, where the others have few of theirs.
    if best != "cp1252" or len(re.findall(rb"[\x80-\xbf]", chunk[:65536])) * 2 >= len(
        re.findall(rb"[\xc0-\xff]", chunk[:65536])
    ):
        fit = [name for name in _LEGACY if odd[name] <= 0.1]
        known = {name: _known(texts[name]) for name in fit if len(fit) > 1}
        if known and (most := max(known.values())) > max(0.5, known[best]):
            best = next(name for name in known if known[name] == most)
    beyond_ascii = len(chunk) - len(chunk.decode("ascii", "ignore"))
    if odd[best] > 0.1 or beyond_ascii > max(20, 0.35 * len(chunk)):
        from charset_normalizer import from_bytes

        guess = from_bytes(chunk[:65536]).best()
        hint = f" (perhaps {guess.encoding})" if guess else ""
        raise InputError(
            f"is not in UTF-8, UTF-16 or a western encoding{hint}", _SAVE_AS_UTF8, path
        )
    return best


def _known(text: str) -> float:
    """The share of a text's words past ASCII that some western language has."""
    import wordfreq

    words = [word for word in re.findall(r"[^\W\d_]+", text.lower()) if not word.isascii()]
    if not any(len(word) > 2 for word in words):
        return 0
    lists = [wordfreq.get_frequency_dict(code, "small") for code in ("pt", "es", "fr", "de")]
    return sum(any(word in each for each in lists) for word in words) / len(words)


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
    return chain.from_iterable(_batches(path))


def _too_long(path: str | Path, line: int) -> InputError:
    problem = f"the line is longer than {MAX_LINE:,} characters"
    return InputError(problem, "Break it into sentences or paragraphs.", path, line)


def _refuse_long_line(path: str | Path) -> None:
    """Find one before the work on all the lines above it, and without cutting those."""
    feeds = returns = length = 0
    for text in read_pieces(path):
        for start in range(0, len(text), _WINDOW):
            window = text[start : start + _WINDOW]
            ends = [at for at in (window.find("\n"), window.find("\r")) if at >= 0]
            if length + min(ends, default=len(window)) > MAX_LINE:
                raise _too_long(path, max(feeds, returns) + 1)
            last = max(window.rfind("\n"), window.rfind("\r"))
            length = len(window) - last - 1 if ends else length + len(window)
            feeds += window.count("\n")
            returns += window.count("\r") if not feeds else 0


def _batches(path: str | Path) -> Iterator[list[str]]:
    rest, count = "", 0
    for number, piece in enumerate(read_pieces(path)):
        if number == 0 and len(piece) > MAX_LINE // 4 and extent(path).longest_line > MAX_LINE:
            _refuse_long_line(path)
        # In windows, so that whoever wants only the first lines waits for no more.
        for start in range(0, len(piece), _WINDOW):
            text = rest + piece[start : start + _WINDOW]
            # A final CR may be the first half of a CRLF.
            body = text.rstrip("\r")
            lines = normalise(body).split("\n")
            rest = lines.pop() + text[len(body) :]
            # Only the first line and the last can be longer than a window.
            for place, line in ((0, lines[0] if lines else ""), (len(lines), rest)):
                if len(line) > MAX_LINE:
                    raise _too_long(path, count + place + 1)
            count += len(lines)
            yield lines
    if rest:
        yield normalise(rest).removesuffix("\n").split("\n")


def read_text(path: str | Path) -> str:
    """A whole file, decoded and normalised."""
    pieces, size = [], 0
    for text in read_pieces(path):
        pieces.append(text)
        size += len(text)
        check_whole(max(size, extent(path).size if size > MAX_LINE // 4 else 0), path)
    return normalise("".join(pieces))
