"""TermBase eXchange. TBX 3 and the older `martif` are read, and TBX-Basic is written."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from itertools import permutations, product
from pathlib import Path
from typing import NamedTuple

from lexforge.formats import xml
from lexforge.formats.dictionaries.draft import Draft, code
from lexforge.formats.dictionaries.entry_fields import packed, unpacked
from lexforge.languages import Pair, iso_code
from lexforge.records import ACCEPTED, CANDIDATE, REJECTED, Entry
from lexforge.text import pos
from lexforge.text.writing import writing_text

_STATUS_NAMES = {ACCEPTED: "preferred", CANDIDATE: "admitted", REJECTED: "deprecated"}
_STATUSES = {name: status for status, name in _STATUS_NAMES.items()} | {"superseded": REJECTED}
_TAGS = {"NOUN": "noun", "PROPN": "noun", "VERB": "verb", "ADJ": "adjective", "ADV": "adverb"}
_DISCOURAGED = 0.4  # the score of a term that its own termbase advises against


class _Term(NamedTuple):
    text: str
    tag: str
    status: str
    note: str


def _category(section: xml.Element, name: str) -> str:
    """A term's data category, given as an attribute's value or as an element's name."""
    found = (item for item in section.iter("{*}*") if name in (item.get("type"), xml.name(item)))
    return xml.text(next(found, None))


def _terms(concept: xml.Element) -> dict[str, list[_Term]]:
    terms: dict[str, list[_Term]] = {}
    for term in xml.descendants(concept, "term"):
        section = term.getparent()
        standing = _category(section, "administrativeStatus").partition("Term")[0]
        terms.setdefault(code(xml.language_of(term) or section.getparent().get("lang")), []).append(
            _Term(
                xml.text(term),
                pos.ud_tag(_category(section, "partOfSpeech")),
                _STATUSES.get(standing, CANDIDATE),
                "\n".join("".join(note.itertext()) for note in xml.children(section, "note")),
            )
        )
    return terms


def read(draft: Draft) -> None:
    concepts = []
    for concept in xml.iter_elements(draft.path, "conceptEntry", "termEntry"):
        notes = (unpacked(note.text) for note in xml.children(concept, "note"))
        concepts.append((concept.sourceline, next(filter(None, notes), {}), _terms(concept)))
    offered = Counter(Pair(*two) for _, _, terms in concepts for two in permutations(terms, 2))
    if concepts and concepts[0][1]:  # an export keeps its direction
        offered = Counter(Pair(*list(terms)[:2]) for _, _, terms in concepts if len(terms) > 1)
    pair = draft.choose(offered)
    for line, own, terms in concepts:
        both = list(product(terms.get(pair.source, []), terms.get(pair.target, [])))
        draft.skip("concepts not in both languages", not both)
        for source, target in both:
            row = {"source": source.text, "target": target.text, "pos": source.tag or target.tag}
            if own:
                row |= own | {"status": target.status, "note": target.note}
            elif REJECTED in (source.status, target.status):
                row |= {"score": str(_DISCOURAGED), "reason": "as a term no longer to be used"}
            draft.add(line, row)


def write(path: Path, entries: Sequence[Entry], pair: Pair) -> None:
    source_lang, target_lang = map(iso_code, pair)
    with writing_text(path) as file:
        file.write(f"""{xml.DECLARATION}\
<tbx xmlns="urn:iso:std:iso:30042:ed-2" type="TBX-Basic" style="dca" xml:lang="{source_lang}">
  <tbxHeader>
    <fileDesc><sourceDesc><p>The {pair} lexicon, exported from lexforge.</p></sourceDesc></fileDesc>
  </tbxHeader>
  <text>
    <body>
""")
        for entry in entries:
            tag = _TAGS.get(entry.pos, "other")
            label = entry.pos and f'<termNote type="partOfSpeech">{tag}</termNote>'
            standing = f"{_STATUS_NAMES[entry.status]}Term-admn-sts"
            note = entry.note and f"<note>{xml.escape(entry.note)}</note>"
            file.write(f"""\
      <conceptEntry id="{entry.id}">
        <note>{xml.escape(packed(entry, "source", "target", "status", "note"))}</note>
        <langSec xml:lang="{source_lang}">
          <termSec><term>{xml.escape(entry.source)}</term>{label}</termSec>
        </langSec>
        <langSec xml:lang="{target_lang}">
          <termSec>
            <term>{xml.escape(entry.target)}</term>
            <termNote type="administrativeStatus">{standing}</termNote>{note}
          </termSec>
        </langSec>
      </conceptEntry>
""")
        file.write("    </body>\n  </text>\n</tbx>\n")
