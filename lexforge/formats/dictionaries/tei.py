"""TEI dictionaries: FreeDict's and Lex-0 are read, and Lex-0 is written."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

from lexforge.formats import xml
from lexforge.formats.dictionaries.draft import UNDETERMINED, Draft, code, equivalents
from lexforge.formats.dictionaries.entry_fields import by_source, packed, unpacked
from lexforge.languages import Pair, iso_code
from lexforge.records import Entry, entry_id
from lexforge.text import pos
from lexforge.text.writing import writing_text

_TRANSLATIONS = ("trans", "translation", "translationEquivalent")
_NOT_HEADWORDS = ("infl", "inflected", "paradigm")


def _headwords(holder: xml.Element) -> Iterator[xml.Element]:
    yield from xml.children(holder, "orth")
    for form in xml.children(holder, "form"):
        if form.get("type") not in _NOT_HEADWORDS:
            yield from _headwords(form)


def _tag(holder: xml.Element) -> str:
    """The part of speech that an entry or sense states for itself."""
    for child in xml.children(holder, "pos", "gram", "gramGrp", "form"):
        if xml.name(child) in ("gramGrp", "form"):
            tag = _tag(child)
        elif xml.name(child) == "pos" or child.get("type") == "pos":
            tag = pos.ud_tag(child.get("norm", "")) or pos.ud_tag(xml.text(child))
        else:
            continue
        if tag:
            return tag
    return ""


def _translations(holder: xml.Element, tag: str) -> Iterator[tuple[xml.Element, xml.Element, str]]:
    """Each translation with its sense and part of speech. Those of examples lie deeper."""
    tag = _tag(holder) or tag
    for child in xml.children(holder, "sense", "hom", "cit", "trans"):
        if xml.name(child) in ("sense", "hom"):
            yield from _translations(child, tag)
        elif xml.name(child) == "trans" or child.get("type") in _TRANSLATIONS:
            for words in (*xml.children(child, "quote", "tr"), *_headwords(child)):
                yield words, holder, tag or _tag(child)


def _own_fields(sense: xml.Element) -> dict[str, str]:
    notes = {note.get("type"): note.text or "" for note in xml.children(sense, "note")}
    own = unpacked(notes.get("lexforge"))
    return own and own | {"status": notes.get("status", ""), "note": notes.get("comment", "")}


def read(draft: Draft) -> None:
    found = []
    for entry in xml.iter_elements(draft.path, "entry", "re"):
        headwords = list(_headwords(entry))
        translations = list(_translations(entry, ""))
        if not (headwords and translations):
            draft.skip("entries with no translation")
        for headword in headwords:
            source_lang = code(xml.language_of(headword))
            for words, sense, tag in translations:
                target_lang = code(xml.language_of(words))
                # A language that both sides inherit is the document's, and says nothing of either.
                stated = target_lang != source_lang
                pair = Pair(source_lang, target_lang) if stated else Pair(*[UNDETERMINED] * 2)
                source, target = xml.text(headword), xml.text(words)
                own = _own_fields(sense)
                rows = (
                    [own | {"source": source, "target": target, "pos": tag}]
                    if own
                    else [
                        {"source": one, "target": other, "pos": tag}
                        for one in equivalents(source)
                        for other in equivalents(target)
                    ]
                )
                found += [(pair, words.sourceline, row) for row in rows]
    pairs = Counter(pair for pair, _, _ in found)
    if len(pairs) > 1:
        del pairs[Pair(UNDETERMINED, UNDETERMINED)]
    chosen = draft.choose(pairs)
    for pair, line, row in found:
        if pair == chosen or (len(pairs) == 1 and pair.target == UNDETERMINED):
            draft.add(line, row)
        else:
            draft.skip("translations in other languages")


def write(path: Path, entries: Sequence[Entry], pair: Pair) -> None:
    source_lang, target_lang = map(iso_code, pair)
    with writing_text(path) as file:
        file.write(f"""{xml.DECLARATION}<TEI xmlns="http://www.tei-c.org/ns/1.0" type="lex-0">
  <teiHeader>
    <fileDesc>
      <titleStmt><title>{pair} lexicon</title></titleStmt>
      <publicationStmt>
        <publisher/>
        <availability status="unknown"><p>Exported from lexforge.</p></availability>
      </publicationStmt>
    </fileDesc>
    <profileDesc>
      <langUsage>
        <language ident="{source_lang}" role="objectLanguage">{pair.source}</language>
        <language ident="{target_lang}" role="targetLanguage">{pair.target}</language>
      </langUsage>
    </profileDesc>
  </teiHeader>
  <text>
    <body>
""")
        for source, senses in by_source(entries).items():
            file.write(
                f'      <entry xml:id="w{entry_id(pair, source, "")}" xml:lang="{source_lang}">\n'
                f'        <form type="lemma"><orth>{xml.escape(source)}</orth></form>\n'
            )
            file.writelines(_sense(entry, target_lang) for entry in senses)
            file.write("      </entry>\n")
        file.write(f"{'' if entries else '      <p/>'}    </body>\n  </text>\n</TEI>\n")


def _sense(entry: Entry, language: str) -> str:
    rest = packed(entry, "source", "target", "pos", "status", "note")
    parts = (
        entry.pos
        and f'<gramGrp><gram type="pos" norm="{xml.escape(entry.pos)}">{pos.english(entry.pos)}'
        "</gram></gramGrp>",
        f'<cit type="translationEquivalent" xml:lang="{language}">'
        f"<form><orth>{xml.escape(entry.target)}</orth></form></cit>",
        f'<note type="status">{entry.status}</note>',
        entry.note and f'<note type="comment">{xml.escape(entry.note)}</note>',
        f'<note type="lexforge">{xml.escape(rest)}</note>',
    )
    body = "".join(f"          {part}\n" for part in parts if part)
    return f'        <sense xml:id="{entry.id}">\n{body}        </sense>\n'
