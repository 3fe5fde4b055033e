"""LIFT, the format of FieldWorks and WeSay. Reading is lenient; writing keeps to version 0.13."""

from __future__ import annotations

import hashlib
import uuid
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any

from lexforge.formats import xml
from lexforge.formats.dictionaries.draft import Draft, code, equivalents
from lexforge.formats.dictionaries.entry_fields import (
    ENTRY_ID,
    Provenance,
    by_source,
    packed,
    unpacked,
)
from lexforge.formats.dictionaries.tabular.alternatives import glosses_in
from lexforge.languages import Pair, is_signed, iso_code
from lexforge.records import ACCEPTED, CANDIDATE, REJECTED, Entry, entry_id
from lexforge.text import pos
from lexforge.text.writing import writing_text

# The statuses that FieldWorks gives a sense.
_STATUS_NAMES = {CANDIDATE: "Pending", ACCEPTED: "Confirmed", REJECTED: "Disproved"}
_STATUSES = {name: status for status, name in _STATUS_NAMES.items()}
_STATUS_AS_EXPORTED = "lexforge-status"

DETAIL = "lift"  # under which an entry's evidence keeps its `Place`
Place = dict[str, Any]  # the ids of a translation's entry and sense, and what else goes back out


def _forms(holders: list[xml.Element]) -> list[xml.Element]:
    return [form for holder in holders for form in xml.children(holder, "form")]


def _text(form: xml.Element) -> str:
    return xml.text(next(iter(xml.children(form, "text")), form))


def _trait(holder: xml.Element, name: str) -> str:
    traits = xml.children(holder, "trait")
    return next((trait.get("value", "") for trait in traits if trait.get("name") == name), "")


def _headwords(entry: xml.Element) -> dict[str, xml.Element]:
    """By language: the citation form, or else the lexical unit, which may be a bare root."""
    headwords: dict[str, xml.Element] = {}
    for form in _forms(xml.children(entry, "citation") + xml.children(entry, "lexical-unit")):
        if _text(form):
            headwords.setdefault(code(form.get("lang")), form)
    return headwords


def _listed(sense: xml.Element) -> Iterator[tuple[xml.Element, str, str]]:
    """Each translation, with its form and kind. Short definitions stand in for glosses."""
    glosses = [gloss for gloss in xml.children(sense, "gloss") if _text(gloss)]
    glossed = {gloss.get("lang") for gloss in glosses}
    definitions = [
        form
        for form in _forms(xml.children(sense, "definition"))
        if form.get("lang") not in glossed and len(_text(form).split()) <= 3
    ]
    reversals = _forms(xml.children(sense, "reversal"))
    for kind, forms in (("gloss", glosses), ("reversal", reversals), ("definition", definitions)):
        for form in forms:
            signed = is_signed(code(form.get("lang")))
            for target in _glosses(_text(form)) if signed else equivalents(_text(form)):
                yield form, kind, target


def _glosses(text: str) -> list[str]:
    return [item.text for item in glosses_in(text, is_name=True)]


def _edited(sense: xml.Element, rows: list[dict[str, str]]) -> list[dict[str, str]]:
    """The entries that were exported into a sense from elsewhere, as the sense now has them."""
    language = code(rows[0].get("target_lang"))
    listed = [(_text(f), t) for f, _, t in _listed(sense) if code(f.get("lang")) == language]
    texts, targets = {text for text, _ in listed}, {target for _, target in listed}

    def stands(target: str) -> bool:
        return target in targets or any(target in text.split("; ") for text in texts)

    gone = [r for r in rows if not stands(r["target"]) and r.get("status") != REJECTED]
    new = sorted(target for target in targets if not any(target in r["target"] for r in rows))
    if len(gone) == len(new) == 1:
        gone.pop()["target"] = new.pop()
    if _trait(sense, "status") != _trait(sense, _STATUS_AS_EXPORTED):
        rows = [row | {"status": _STATUSES.get(_trait(sense, "status"), CANDIDATE)} for row in rows]
    left = {row["target"] for row in gone}
    return [row for row in rows if row["target"] not in left] + [{"target": t} for t in new]


def _translations(sense: xml.Element) -> Iterator[tuple[str, dict[str, str]]]:
    """A sense's translations, each with its language."""
    tag = pos.ud_tag(_label(sense))
    status = _STATUSES.get(_trait(sense, "status"), CANDIDATE)
    traits = (t for t in xml.children(sense, "trait") if t.get("name") == "lexforge")
    own = [row for trait in traits if (row := unpacked(trait.get("value")))]
    glosses = [gloss for gloss in xml.children(sense, "gloss") if _text(gloss)]
    done: xml.Element | str | None = None
    if own and all("target" in row for row in own):
        done = code(own[0].get("target_lang"))
        yield from ((done, row) for row in _edited(sense, own))
    elif own and glosses:
        forms = _forms(xml.children(sense, "note"))
        note = "\n".join("".join(text.itertext()) for form in forms for text in form)
        done = first = glosses[0]
        held = {"target": _text(first), "pos": tag, "status": status, "note": note}
        yield code(first.get("lang")), own[0] | held
    notes = [] if own else [text for kind, _, text in _notes(sense) if not kind]
    for form, _, target in _listed(sense) if status != REJECTED else ():
        if done not in (form, language := code(form.get("lang"))):
            yield language, {"target": target, "pos": tag, "note": " ".join(notes)}


def _label(sense: xml.Element) -> str:
    return next((str(i.get("value", "")) for i in xml.children(sense, "grammatical-info")), "")


def _notes(sense: xml.Element) -> list[list[str]]:
    return [
        [note.get("type", ""), form.get("lang", ""), _text(form)]
        for note in xml.children(sense, "note")
        for form in _forms([note])
        if note.get("type") != "lexforge"
    ]


def _place(headword: xml.Element, sense: xml.Element, language: str, target: str) -> Place:
    """Where another tool had a translation, and how it wrote it. Empty for lexforge's own."""
    entry = headword.getparent().getparent()
    if ENTRY_ID.fullmatch(entry.get("id", "")[1:]) or not (entry.get("id") or entry.get("guid")):
        return {}
    roots = _forms(xml.children(entry, "lexical-unit"))
    found: Place = {name: entry.get(name) for name in ("id", "guid", "order")}
    found["lang"] = headword.get("lang")
    found["root"] = next(
        (_text(f) for f in roots if f.get("lang") == found["lang"] and f is not headword), None
    )
    if not ENTRY_ID.fullmatch(sense.get("id", "")):
        forms = [
            [kind, form.get("lang"), _text(form)]
            for form, kind, each in _listed(sense)
            if each == target and code(form.get("lang")) == language
        ]
        found |= {
            "sense": sense.get("id"), "sense_order": sense.get("order"), "label": _label(sense),
            "status": _trait(sense, "status"), "notes": _notes(sense), "forms": forms,
            "place": xml.descendants(entry, "sense", "subsense").index(sense),
            "within": xml.name(sense) == "subsense" and sense.getparent().get("id"),
        }  # fmt: skip
    return {name: value for name, value in found.items() if value}


def read(draft: Draft) -> None:
    found = []
    for entry in xml.iter_elements(draft.path, "entry"):
        if entry.get("dateDeleted"):
            draft.skip("deleted entries")
        elif _trait(entry, "morph-type").endswith(("fix", "fixing interfix")):
            draft.skip("affixes")
        else:
            rows = [
                (
                    Pair(source_lang, target_lang),
                    sense.sourceline,
                    row | {"source": _text(headword)},
                    _place(headword, sense, target_lang, row["target"]),
                )
                for source_lang, headword in _headwords(entry).items()
                for sense in xml.descendants(entry, "sense", "subsense")
                for target_lang, row in _translations(sense)
                if source_lang != target_lang
            ]
            draft.skip("entries with no translation", not rows)
            found += rows
    chosen = draft.choose(Counter(pair for pair, *_ in found))
    for pair, line, row, place in found:
        if pair == chosen:
            draft.add(line, row, **({DETAIL: place} if place else {}))


def _form(tag: str, text: str, name: str = "form") -> str:
    return f'<{name} lang="{xml.escape(tag)}"><text>{xml.escape(text)}</text></{name}>'


def _attributes(**values: str | None) -> str:
    return "".join(f' {name}="{xml.escape(value)}"' for name, value in values.items() if value)


def _lines(*parts: str) -> str:
    return "".join(f"      {part}\n" for part in parts if part)


def _trait_of(name: str, value: str) -> str:
    return value and f'<trait name="{name}" value="{xml.escape(value)}"/>'


def _own_sense(entry: Entry, pair: Pair, name: str) -> str:
    """A sense that holds one entry, with its status and note where FieldWorks can edit them."""
    label = pos.english(entry.pos).capitalize()
    body = _lines(
        label and f'<grammatical-info value="{label}"/>',
        _form(iso_code(pair.target), entry.target, "gloss"),
        entry.note and f"<note>{_form(iso_code(pair.source), entry.note)}</note>",
        _trait_of("status", _STATUS_NAMES[entry.status]),
        _trait_of("lexforge", packed(entry, "source", "target", "pos", "status", "note")),
    )
    return f'    <sense id="{name}">\n{body}    </sense>\n'


def _translated(listed: Sequence[tuple[Entry, Place]], pair: Pair) -> Iterator[str]:
    """The forms of a sense. Each is as it came in, unless one of its words has gone."""
    targets = {entry.target for entry, _ in listed}
    split = _glosses if is_signed(pair.target) else equivalents
    texts: dict[tuple[str, str], dict[str, None]] = {}
    for entry, place in listed:
        for kind, tag, text in place.get("forms") or [("gloss", iso_code(pair.target), "")]:
            whole = entry.target in split(text) and targets.issuperset(split(text))
            texts.setdefault((kind, tag), {})[text if whole else entry.target] = None
    for (kind, tag), parts in texts.items():
        if kind == "gloss":
            yield _form(tag, "; ".join(parts), kind)
        elif kind == "definition":
            yield f"<definition>{_form(tag, '; '.join(parts))}</definition>"
        else:
            yield from (
                f"<reversal{_attributes(type=tag)}>{_form(tag, p)}</reversal>" for p in parts
            )


def _listed_sense(listed: Sequence[tuple[Entry, Place]], pair: Pair) -> str:
    """The body of a sense that came from another tool, which may hold several entries."""
    entries = {entry.id: entry for entry, _ in listed}.values()
    (first, place), statuses = listed[0], {entry.status for entry in entries}
    status = place.get("status", "")
    status = _STATUS_NAMES[first.status] if statuses == {first.status} - {CANDIDATE} else status
    label = place.get("label", "")
    if label and first.pos and pos.ud_tag(label) not in (first.pos, *first.other_pos):
        label = pos.english(first.pos).capitalize()
    notes: dict[str, str] = {}
    for kind, tag, text in place.get("notes", ()):
        notes[kind] = notes.get(kind, "") + _form(tag, text)
    if reviewed := "\n".join(entry.note for entry in entries if entry.note):
        notes["lexforge"] = _form(iso_code(pair.source), reviewed)
    return _lines(
        label and f"<grammatical-info{_attributes(value=label)}/>",
        *_translated([each for each in listed if each[0].status != REJECTED] or listed, pair),
        *(f"<note{_attributes(type=kind)}>{forms}</note>" for kind, forms in notes.items()),
        _trait_of("status", status),
        _trait_of(_STATUS_AS_EXPORTED, status),
        *(_trait_of("lexforge", packed(entry, "source")) for entry in entries),
    )


def _senses(listed: Sequence[tuple[Entry, Place]], pair: Pair, name: Callable[[Entry], str]) -> str:
    by_id: dict[str, list[tuple[Entry, Place]]] = {}
    for entry, place in sorted(listed, key=lambda each: each[1].get("place", 0)):
        if "sense" in place:
            by_id.setdefault(place["sense"], []).append((entry, place))
    parents = {own: each[0][1].get("within") for own, each in by_id.items()}
    parents = {own: up if up in by_id and up != own else None for own, up in parents.items()}

    def sense(own: str, tag: str) -> str:
        below = "".join(sense(other, "subsense") for other in by_id if parents[other] == own)
        opening = _attributes(id=own, order=by_id[own][0][1].get("sense_order"))
        return f"    <{tag}{opening}>\n{_listed_sense(by_id[own], pair)}{below}    </{tag}>\n"

    others = {entry.id: entry for entry, place in listed if "sense" not in place}.values()
    return "".join(sense(own, "sense") for own in by_id if not parents[own]) + "".join(
        _own_sense(entry, pair, name(entry)) for entry in others
    )


def _homographs(
    entries: Sequence[Entry], pair: Pair, came: Provenance
) -> list[list[tuple[Entry, Place]]]:
    """A word's entries, by the LIFT entry that each came in. New ones join it, if there is one."""
    found: dict[str, list[tuple[Entry, Place]]] = {}
    for entry in entries:
        places = [
            details[DETAIL]
            for details in came.details.get(entry.id, ())
            if DETAIL in details and code(details[DETAIL].get("lang")) == pair.source
        ]
        for place in places or [{}]:
            found.setdefault(place.get("guid") or place.get("id", ""), []).append((entry, place))
    if len(found) == 2 and (new := found.pop("", None)):
        next(iter(found.values())).extend(new)
    return sorted(found.values(), key=lambda each: each[0][1].get("order", "~").zfill(3))


def write(path: Path, entries: Sequence[Entry], pair: Pair, came: Provenance) -> None:
    def lasting(source: str, target: str) -> str:
        """FieldWorks merges by id and guid, so each is the same in every export."""
        sides = zip(pair, (source, target), strict=True)
        name = entry_id(pair, *(came.lasting(t) if is_signed(lang) else t for lang, t in sides))
        name = entry_id(pair, source, target + "\t") if name in used else name
        used.add(name)
        return name

    used: set[str] = set()
    with writing_text(path) as file:
        file.write(f'{xml.DECLARATION}<lift version="0.13" producer="lexforge">\n')
        for source, own in by_source(entries).items():
            for listed in _homographs(own, pair, came):
                if not (place := listed[0][1]):
                    name = f"w{lasting(source, '')}"
                    guid = uuid.UUID(bytes=hashlib.sha256(name.encode()).digest()[:16], version=4)
                    place = {"id": name, "guid": str(guid)}
                tag, root = place.get("lang", iso_code(pair.source)), place.get("root")
                opening = _attributes(**{name: place.get(name) for name in ("id", "guid", "order")})
                file.write(
                    f"  <entry{opening}>\n"
                    f"    <lexical-unit>{_form(tag, root or source)}</lexical-unit>\n"
                    + (f"    <citation>{_form(tag, source)}</citation>\n" if root else "")
                    + _senses(listed, pair, lambda entry: lasting(entry.source, entry.target))
                    + "  </entry>\n"
                )
        file.write("</lift>\n")
