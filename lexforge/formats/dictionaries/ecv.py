"""ELAN's external controlled vocabularies.

As in Signbank's, a value is a gloss and its description lists the words that it translates.
A vocabulary that gives its values in several languages is read as a dictionary between them.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import permutations
from pathlib import Path
from urllib.parse import quote, unquote

from lexforge.formats import xml
from lexforge.formats.dictionaries.draft import UNDETERMINED, Draft, code, equivalents, glossed_word
from lexforge.formats.dictionaries.entry_fields import Provenance, packed, unpacked
from lexforge.languages import Pair, is_signed, iso_code
from lexforge.records import REJECTED, Entry, SignRecord, entry_id
from lexforge.text.sign_names import sign_key
from lexforge.text.writing import writing_text

# A vocabulary has no place for scores or notes, so they ride in external references.
_DATA = "data:text/plain;charset=utf-8,"
# Scores for a value with no description. Only one in capitals looks like a gloss.
_FROM_GLOSS, _FROM_LABEL = 0.7, 0.3
_ID, _VOCABULARY = "ecv:", "CV_ID"
_OF_SIGNS = re.compile("glos|lex|sign|gest|sina", re.IGNORECASE)


def _description(sources: list[str]) -> str:
    return ", ".join(sources)


def _keep_id(draft: Draft, language: str, gloss: str, value: xml.Element) -> None:
    """Annotations refer to a sign by its id in the vocabulary, so an export must give that back."""
    vocabulary = next(value.iterancestors("{*}CONTROLLED_VOCABULARY"), None)
    if vocabulary is not None and is_signed(language) and (name := value.getparent().get("CVE_ID")):
        fields = {_VOCABULARY: vocabulary.get("CV_ID", "")}
        draft.signs.append(SignRecord(language, gloss, "", 0, True, "", [_ID + name], fields))


def _read_export(draft: Draft, values: list[xml.Element], own: list[dict[str, str]]) -> None:
    """The values and descriptions say which entries there are, since ELAN can edit those."""
    by_target: dict[str, list[dict[str, str]]] = {}
    for row in own:
        if row.get("status") == REJECTED:
            draft.add(0, row)
        else:
            by_target.setdefault(row.get("target", ""), []).append(row)
    for value in values:
        target, description = xml.text(value), value.get("DESCRIPTION", "")
        rows = {row.get("source", ""): row for row in by_target.get(target, [])}
        pair = Pair(code(own[0].get("source_lang")), code(own[0].get("target_lang")))
        if value.getparent().get("CVE_ID") != f"cveid_{entry_id(pair, '', sign_key(target))}":
            _keep_id(draft, pair.target, target, value)
        untouched = description == _description(list(rows))
        for source in rows if untouched else equivalents(description):
            draft.add(value.sourceline, rows.get(source, {"source": source, "target": target}))


def _is_label(value: xml.Element) -> bool:
    """Whether a value is in one of a file's several vocabularies, and not in that of the signs."""
    vocabulary = next(value.iterancestors("{*}CONTROLLED_VOCABULARY"), None)
    if vocabulary is None or _OF_SIGNS.search(vocabulary.get("CV_ID", "")):
        return False
    return len(xml.children(vocabulary.getparent(), "CONTROLLED_VOCABULARY")) > 1


def _read_glosses(draft: Draft, concepts: list[dict[str, xml.Element]]) -> None:
    written = Counter(name for concept in concepts for name in concept)
    wanted = draft.asked or draft.usual or Pair(UNDETERMINED, UNDETERMINED)
    wanted = wanted.reversed() if is_signed(wanted.source) else wanted
    language = wanted.source if wanted.source in written else next(iter(written), UNDETERMINED)
    if language == UNDETERMINED or is_signed(language):
        draft.pair = Pair(wanted.source, language if is_signed(language) else wanted.target)
        if language == UNDETERMINED and not draft.asked:
            draft.notes.append(f"It names no language. If it is not {wanted}, give --pair.")
    else:
        draft.pair = Pair(language, UNDETERMINED)
    for concept in concepts:
        if (value := concept.get(language)) is None:
            continue
        gloss = xml.text(next(iter(concept.values())))
        words = equivalents(value.get("DESCRIPTION", ""))
        guess = {}
        if _is_label(value):
            guess = {
                "score": str(_FROM_LABEL),
                "reason": "in a vocabulary that may not be of signs",
            }
        elif not words:
            score = _FROM_GLOSS if gloss.isupper() else _FROM_LABEL
            guess = {"score": str(score), "reason": "with no description, so the word is a guess"}
        if not _is_label(value) and (words or gloss.isupper()):
            signed = draft.pair.target if is_signed(draft.pair.target) else wanted.target
            _keep_id(draft, signed, gloss, value)
        for word in words or [glossed_word(xml.text(value))]:
            draft.add(value.sourceline, {"source": word, "target": gloss} | guess)


def read(draft: Draft) -> None:
    root = xml.parse(draft.path)
    own = [
        row
        for reference in xml.children(root, "EXTERNAL_REF")
        for line in unquote(reference.get("VALUE", "").removeprefix(_DATA)).split("\n")
        if (row := unpacked(line))
    ]
    if own:
        _read_export(draft, xml.descendants(root, "CVE_VALUE"), own)
        return
    concepts = [
        {code(value.get("LANG_REF")): value for value in values if xml.text(value)}
        for entry in xml.descendants(root, "CV_ENTRY_ML", "CV_ENTRY")
        for values in [xml.children(entry, "CVE_VALUE") or [entry]]
    ]
    offered = Counter(Pair(*two) for concept in concepts for two in permutations(concept, 2))
    texts = [xml.text(value) for concept in concepts for value in concept.values()]
    if not offered or sum(map(str.isupper, texts)) > 0.6 * len(texts):
        _read_glosses(draft, concepts)
        return
    pair = draft.choose(offered)
    for concept in concepts:
        source, target = (concept.get(name) for name in pair)
        line = next((value.sourceline for value in concept.values()), 0)
        draft.add(line, {"source": xml.text(source), "target": xml.text(target)})


def _ids(glosses: Iterable[str], pair: Pair, came: Provenance) -> tuple[str, dict[str, str]]:
    """The ids of the vocabulary and its glosses: as they came in, else proof against renames."""
    listed = {
        gloss: (record.fields[_VOCABULARY], name.removeprefix(_ID))
        for gloss, records in came.signs.items()
        for record in reversed(records)
        for name in record.ids
        if name.startswith(_ID)
    }
    sizes = Counter(vocabulary for vocabulary, _ in listed.values())
    chosen = max(sorted(sizes), key=sizes.__getitem__, default=f"lexforge {pair}")
    owners: dict[str, str] = {}
    for gloss in glosses:
        vocabulary, name = listed.get(gloss, ("", ""))
        own = (
            f"cveid_{entry_id(pair, '', text)}"
            for text in (came.lasting(gloss), gloss, f"{gloss}\t")
        )
        names = (name, *own) if vocabulary == chosen else own
        owners[next(name for name in names if name not in owners)] = gloss
    return chosen, {gloss: name for name, gloss in owners.items()}


def write(path: Path, entries: Sequence[Entry], pair: Pair, came: Provenance) -> None:
    language = iso_code(pair.target)
    by_target: dict[str, list[Entry]] = {}
    for entry in sorted(entries, key=lambda entry: (entry.target, -(entry.score or 0))):
        by_target.setdefault(entry.target, []).append(entry)
    vocabulary, ids = _ids(by_target, pair, came)
    with writing_text(path) as file:
        file.write(f"""{xml.DECLARATION}\
<CV_RESOURCE AUTHOR="lexforge" VERSION="0.2" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:noNamespaceSchemaLocation="http://www.mpi.nl/tools/elan/EAFv2.8.xsd">
  <LANGUAGE LANG_ID="{language}" LANG_LABEL="{pair.target} ({language})"/>
  <CONTROLLED_VOCABULARY CV_ID="{xml.escape(vocabulary)}">
    <DESCRIPTION LANG_REF="{language}">The {pair} lexicon</DESCRIPTION>
""")
        for target, group in by_target.items():
            if sources := [entry.source for entry in group if entry.status != REJECTED]:
                name = entry_id(pair, "", target)
                file.write(
                    f'    <CV_ENTRY_ML CVE_ID="{xml.escape(ids[target])}" EXT_REF="{name}">\n'
                    f'      <CVE_VALUE DESCRIPTION="{xml.escape(_description(sources))}"'
                    f' LANG_REF="{language}">{xml.escape(target)}</CVE_VALUE>\n'
                    "    </CV_ENTRY_ML>\n"
                )
        file.write("  </CONTROLLED_VOCABULARY>\n")
        for target, group in by_target.items():
            data = _DATA + quote("\n".join(map(packed, group)), safe=":,")
            file.write(
                f'  <EXTERNAL_REF EXT_REF_ID="{entry_id(pair, "", target)}" TYPE="resource_url"'
                f' VALUE="{data}"/>\n'
            )
        file.write("</CV_RESOURCE>\n")
