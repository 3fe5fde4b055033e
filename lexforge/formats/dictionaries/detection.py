"""A dictionary file's format and languages, from its name and its first bytes."""

from __future__ import annotations

import re
from pathlib import Path

from lexforge import languages
from lexforge.errors import InputError
from lexforge.languages import Pair
from lexforge.text import unpacking
from lexforge.text.language_names import WELL_KNOWN

LOSSLESS = ("tsv", "csv", "xlsx", "json", "parquet", "ecv", "lift", "tbx", "tei", "dix", "natools")
WRITABLE = (*LOSSLESS, "signbank")
READABLE = (*WRITABLE, "dictd")
TABLES = ("tsv", "csv", "xlsx", "signbank")
# Tables of these kinds are only read.
_OTHER_TABLES = (".xlsm", ".xlsb", ".xls", ".ods", ".docx", ".odt", ".sfm", ".mdf")

SUFFIXES = {f".{name}": name for name in LOSSLESS} | dict.fromkeys(_OTHER_TABLES, "xlsx") | {
    ".txt": "tsv", ".tab": "tsv", ".jsonl": "json", ".xml": "tei",
    ".dmp": "natools", ".dump": "natools", ".ptd": "natools", ".pl": "natools",
    ".index": "dictd", ".dict": "dictd",
}  # fmt: skip
_BY_ROOT = {
    "dictionary": "dix", "TEI": "tei", "TEI.2": "tei", "teiCorpus": "tei", "lift": "lift",
    "tbx": "tbx", "martif": "tbx", "CV_RESOURCE": "ecv",
}  # fmt: skip
_OTHER_ROOTS = {
    "tmx": "This is parallel text: give it to `lexforge align`.",
    "ANNOTATION_DOCUMENT": "This is an ELAN recording: give it to `lexforge align`.",
    "LexicalResource": "This is a wordnet: give it to `lexforge expand --wordnet`.",
}
_TWO_CODES = re.compile(r"(?<![a-z])(?=([a-z]{2,3})[-_–]([a-z]{2,3})(?![a-z]))")
_DUMP = re.compile(r"(?:\s|#.*\n|use \w+;)*+(?:our |my )?\$\w+\s*=\s*\{")


def _check(format: str, allowed: tuple[str, ...]) -> str:
    if format.lower() not in allowed:
        raise InputError(f"{format!r} is not a format for this", f"Use {', '.join(allowed)}.")
    return format.lower()


def format_of(path: Path, format: str | None = None) -> str:
    """The format to read. Contents outrank a name, and must not contradict a stated format."""
    named = _check(format, READABLE) if format else SUFFIXES.get(unpacking.suffix(path))
    start = next(unpacking.read_chunks(path), b"")[:4096]
    text = start.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n").decode("latin-1")
    if not text and len(start) < 4096:
        raise InputError("the file is empty", "Export or copy it again.", path)
    if named not in _BY_ROOT.values() and re.match(r"(?i)<(!doctype html|html|table|meta)\b", text):
        return named or "tsv"
    if (
        named in _BY_ROOT.values()
        or re.match(r"<\?xml|<!", text)
        or (not named and text[:1] == "<")
    ):
        from lexforge.formats import xml

        root = xml.name(xml.root(path))
        if root not in _BY_ROOT or (format and _BY_ROOT[root] != named):
            raise InputError(
                f"is XML whose root is <{root}>, and not {named if format else 'a dictionary'}",
                _OTHER_ROOTS.get(root, "Dictionaries in XML are dix, TEI, LIFT, TBX and ECV."),
                path,
            )
        return _BY_ROOT[root]
    if format and named:
        return named
    if start.startswith(b"PAR1") and b"\0" in start:
        return "parquet"
    if _DUMP.match(text):
        return "natools"
    return named or ("json" if re.match(r'\[\s*[\[{]|\{\s*"', text) else "tsv")


def format_to_write(path: Path, format: str | None = None) -> str:
    """The stated format, else the one that the name implies. Standard output takes TSV."""
    if format:
        return _check(format, WRITABLE)
    suffix = unpacking.suffix(path)
    named = SUFFIXES.get(suffix) if suffix else "tsv"
    if named not in WRITABLE or suffix in (*_OTHER_TABLES, ".jsonl"):
        raise InputError(
            f"no format is written as {suffix}", f"Give --format: {', '.join(WRITABLE)}.", path
        )
    return named


def pair_in_name(path: Path, format: str, wanted: Pair | None) -> Pair | None:
    """The languages in a name such as `apertium-es-pt.es-pt.dix` or `por-spa.index`.

    In most names two short words are no languages, so both must be codes that lexforge knows,
    unless they end the name of a format whose files are always named so.
    """
    known = {*WELL_KNOWN, *(wanted or ())}
    stem = path.name.lower().removesuffix(path.suffix.lower())
    stem = stem.removesuffix(unpacking.suffix(path))
    for found in reversed(list(_TWO_CODES.finditer(stem))):
        pair = Pair(languages.language(found[1]), languages.language(found[2]))
        familiar = [name in known or languages.is_signed(name) for name in pair]
        customary = format in ("dix", "tei", "dictd") and found.end(2) == len(stem)
        if pair.source != pair.target and (all(familiar) or (customary and any(familiar))):
            return pair
    return None
