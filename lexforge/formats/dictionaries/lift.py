"""LIFT, the format of FieldWorks and WeSay. Reading is lenient; writing keeps to version 0.13."""

from __future__ import annotations

import hashlib
import uuid
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

from lexforge.formats import xml
from lexforge.formats.dictionaries.draft import Draft, code, equivalents
from lexforge.formats.dictionaries.fields import by_source, packed, unpacked
from lexforge.languages import Pair, iso_code
from lexforge.records import ACCEPTED, CANDIDATE, REJECTED, Entry, entry_id
from lexforge.text import pos
from lexforge.text.writing import writing_text

# The statuses that FieldWorks gives a sense.
_STATUS_NAMES = {CANDIDATE: "Pending", ACCEPTED: "Confirmed", REJECTED: "Disproved"}
_STATUSES = {name: status for status, name in _STATUS_NAMES.items()}


def _forms(holders: list[xml.Element]) -> list[xml.Element]:
    return [form for holder in holders for form in xml.children(holder, "form")]


def _text(form: xml.Element) -> str:
    return xml.text(next(iter(xml.children(form, "text")), form))


def _trait(holder: xml.Element, name: str) -> str:
    traits = xml.children(holder, "trait")
    return next((trait.get("value", "") for trait in traits if trait.get("name") == name), "")


def _headwords(entry: xml.Element) -> dict[str, str]:
    """By language: the citation form, or else the lexical unit, which may be a bare root."""
    headwords: dict[str, str] = {}
    for form in _forms(xml.children(entry, "citation") + xml.children(entry, "lexical-unit")):
        if _text(form):
            headwords.setdefault(code(form.get("lang")), _text(form))
    return headwords


def _translations(sense: xml.Element) -> Iterator[tuple[str, dict[str, str]]]:
    """A sense's translations, each with its language. Short definitions stand in for glosses."""
    labels = [info.get("value", "") for info in xml.children(sense, "grammatical-info")]
    tag = pos.ud_tag(labels[0]) if labels else ""
    status = _STATUSES.get(_trait(sense, "status"), CANDIDATE)
    glosses = [gloss for gloss in xml.children(sense, "gloss") if _text(gloss)]
    if glosses and (own := unpacked(_trait(sense, "lexforge"))):
        notes = (
            "".join(text.itertext())
            for form in _forms(xml.children(sense, "note"))
            for text in form
        )
        own |= {"target": _text(glosses[0]), "pos": tag, "status": status, "note": "\n".join(notes)}
        yield code(glosses.pop(0).get("lang")), own
    if status == REJECTED:
        return
    glossed = {gloss.get("lang") for gloss in xml.children(sense, "gloss") if _text(gloss)}
    definitions = [
        form
        for form in _forms(xml.children(sense, "definition"))
        if form.get("lang") not in glossed and len(_text(form).split()) <= 3
    ]
    for form in (*glosses, *_forms(xml.children(sense, "reversal")), *definitions):
        for target in equivalents(_text(form)):
            yield code(form.get("lang")), {"target": target, "pos": tag}


def read(draft: Draft) -> None:
    found = []
    for entry in xml.iter_elements(draft.path, "entry"):
        if entry.get("dateDeleted"):
            draft.skip("deleted entries")
        elif _trait(entry, "morph-type").endswith(("fix", "fixing interfix")):
            draft.skip("affixes")
        else:
            rows = [
                (Pair(source_lang, target_lang), sense.sourceline, row | {"source": source})
                for source_lang, source in _headwords(entry).items()
                for sense in xml.descendants(entry, "sense", "subsense")
                for target_lang, row in _translations(sense)
                if source_lang != target_lang
            ]
            draft.skip("entries with no translation", not rows)
            found += rows
    chosen = draft.choose(Counter(pair for pair, _, _ in found))
    for pair, line, row in found:
        if pair == chosen:
            draft.add(line, row)


def _form(language: str, text: str, name: str = "form") -> str:
    return f'<{name} lang="{iso_code(language)}"><text>{xml.escape(text)}</text></{name}>'


def write(path: Path, entries: Sequence[Entry], pair: Pair) -> None:
    with writing_text(path) as file:
        file.write(f'{xml.DECLARATION}<lift version="0.13" producer="lexforge">\n')
        for source, senses in by_source(entries).items():
            # FieldWorks merges by guid, so a word has the same one in every export.
            name = f"w{entry_id(pair, source, '')}"
            guid = uuid.UUID(bytes=hashlib.sha256(name.encode()).digest()[:16], version=4)
            file.write(
                f'  <entry id="{name}" guid="{guid}">\n'
                f"    <lexical-unit>{_form(pair.source, source)}</lexical-unit>\n"
            )
            for entry in senses:
                rest = packed(entry, "source", "target", "pos", "status", "note")
                label = pos.english(entry.pos).capitalize()
                parts = (
                    label and f'<grammatical-info value="{label}"/>',
                    _form(pair.target, entry.target, "gloss"),
                    entry.note and f"<note>{_form(pair.source, entry.note)}</note>",
                    f'<trait name="status" value="{_STATUS_NAMES[entry.status]}"/>',
                    f'<trait name="lexforge" value="{xml.escape(rest)}"/>',
                )
                body = "".join(f"      {part}\n" for part in parts if part)
                file.write(f'    <sense id="{entry.id}">\n{body}    </sense>\n')
            file.write("  </entry>\n")
        file.write("</lift>\n")
