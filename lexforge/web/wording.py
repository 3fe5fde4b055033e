"""Methods, acts, figures and errors in a lexicographer's words."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import Any

from markupsafe import Markup, escape

from lexforge.records import Decision
from lexforge.store.workbench.browse import Act
from lexforge.web import locales
from lexforge.web.locales import N_, gettext, ngettext

# Each method's name in a list, and what it did.
METHODS = {
    "hmm": (N_("corpus links"), N_("Linked word by word in a parallel corpus")),
    "natools": (N_("shared sentences"), N_("Found in the same sentences of a parallel corpus")),
    "similarity": (N_("likeness"), N_("Matched by spelling and meaning in a parallel corpus")),
    "terms": (N_("recurring phrase"), N_("A phrase that recurs in a parallel corpus")),
    "import": (N_("dictionary"), N_("Listed in a dictionary")),
    "manual": (N_("reviewer"), N_("Stated by a reviewer")),
    "variant": (N_("other spelling"), N_("Another spelling of a known word")),
    "derivation": (N_("derivation"), N_("Derived from a known word")),
    "synonym": (N_("synonym"), N_("A synonym of a known word")),
    "neighbour": (N_("near meaning"), N_("Near in meaning to a known word")),
    "inflection": (N_("inflected form"), N_("A form of a known word")),
    "hypernym": (N_("broader word"), N_("Borrows the translation of a broader word")),
    "hyponyms": (N_("list of kinds"), N_("Named by listing its kinds")),
    "classifier": (N_("classifier"), N_("Described with a classifier")),
    "pivot": (N_("third language"), N_("Reached through a third language")),
}

PARTS_OF_SPEECH = {
    "NOUN": N_("noun"), "VERB": N_("verb"), "ADJ": N_("adjective"), "ADV": N_("adverb"),
    "PROPN": N_("name"), "PRON": N_("pronoun"), "DET": N_("determiner"), "NUM": N_("numeral"),
    "ADP": N_("preposition"), "AUX": N_("auxiliary"), "CCONJ": N_("conjunction"),
    "SCONJ": N_("subordinator"), "INTJ": N_("interjection"), "PART": N_("particle"),
}  # fmt: skip

STATUSES = {"candidate": N_("candidate"), "accepted": N_("accepted"), "rejected": N_("rejected")}

ACTIONS = {
    "accept": N_("Accepted"),
    "reject": N_("Rejected"),
    "reset": N_("Reopened"),
    "note": N_("Noted"),
    "sense": N_("Moved between senses"),
    "rename": N_("Renamed"),
    "keep": N_("Kept the name"),
    "sign note": N_("Noted on the sign"),
    "translation": N_("Corrected a translation"),
    "undo": N_("Took back a decision"),
}

ORDERS = {
    "": N_("the default"),
    "sov": N_("subject, object, verb"),
    "svo": N_("subject, verb, object"),
    "learned": N_("as learned from the corpus"),
    "source": N_("as in the text"),
}

DOUBTS = {
    "accents": N_("Only the accents or capitals differ."),
    "joined": N_("The same letters, joined otherwise."),
    "typo": N_("Not a word, and one letter away from this."),
    "inflected": N_("Two forms of one word, and the corpus links both to it."),
    "folded": N_("Only the accents differ, so it is read as that sign already."),
}

EXPORTS = {
    "xlsx": N_("Excel sheet, which can be reviewed and brought back"),
    "csv": N_("CSV sheet"),
    "tsv": N_("Text with tabs (TSV)"),
    "ecv": N_("ELAN controlled vocabulary (ECV)"),
    "signbank": N_("Signbank sheet"),
    "lift": N_("FLEx (LIFT)"),
    "tbx": N_("Term base (TBX)"),
    "tei": N_("TEI Lex-0"),
    "dix": N_("Apertium (dix)"),
    "natools": N_("NATools dump"),
}

KINDS = {
    "corpus": N_("Corpus: sentences with their translations"),
    "dictionary": N_("Dictionary: words with their translations"),
    "review": N_("An export that someone has reviewed"),
    "recording": N_("The video of an ELAN file"),
    "clip": N_("One sign, with its gloss for a name"),
    "none": N_("Leave this file out"),
}

STEPS = {
    "import": N_("Dictionary"),
    "align": N_("Corpus"),
    "expand": N_("Related words"),
    "triangulate": N_("Through a third language"),
    "learn": N_("Learning to translate"),
}


def named(names: Mapping[str, str], key: str) -> str:
    """The reader's word for a key of one of these tables, or else the key."""
    return gettext(names[key]) if key in names else key


def method(name: str) -> str:
    return gettext(METHODS[name][0]) if name in METHODS else name


def what_it_did(name: str) -> str:
    return gettext(METHODS[name][1]) if name in METHODS else name


def subject(decision: Decision | Act) -> str:
    """What a decision is about."""
    words = [decision.source, decision.target, decision.value]
    return " → ".join(filter(None, words))


def act(decisions: Sequence[Decision]) -> str:
    """What one act did, in a line."""
    actions = [decision.action for decision in decisions]
    last = decisions[-1]
    if moved := next((d for d in decisions if d.action == "sense"), None):
        if not moved.sense:
            return gettext("Took %(entry)s out of its sense", entry=subject(moved))
        return gettext("Moved %(entry)s to sense %(n)s", entry=subject(moved), n=moved.sense)
    if len(decisions) == 1:
        values = {"act": named(ACTIONS, last.action), "entry": subject(last)}
        return gettext("%(act)s %(entry)s", **values)
    if actions == ["reject", "accept"]:
        return gettext("Corrected: %(entry)s", entry=subject(last))
    count = len(decisions)
    if {*actions} == {"accept"}:
        return ngettext("Accepted %(num)s entry", "Accepted %(num)s entries", count)
    if {*actions} == {"reject"}:
        return ngettext("Rejected %(num)s entry", "Rejected %(num)s entries", count)
    if {*actions[1:]} == {"reject"} and actions[0] == "accept":
        return ngettext(
            "Accepted %(entry)s and rejected %(num)s rival",
            "Accepted %(entry)s and rejected %(num)s rivals",
            count - 1,
            entry=subject(decisions[0]),
        )
    return ngettext("Made %(num)s decision", "Made %(num)s decisions", count)


def figure(value: Any) -> str:
    """A number, or any other value from a method's details."""
    if isinstance(value, bool):
        return gettext("yes") if value else gettext("no")
    if isinstance(value, int | float):
        return locales.number(round(value) if abs(value) >= 1000 else float(f"{value:.3g}"))
    if isinstance(value, dict):
        return ", ".join(f"{name} {figure(item)}" for name, item in value.items())
    if isinstance(value, list):
        return ", ".join(map(figure, value))
    return "–" if value is None else str(value)


def score(value: float) -> str:
    """Cut, not rounded, so that nothing short of usable reads 0.50."""
    return locales.number((value * 100 + 1e-6) // 1 / 100, "0.00")


def name(english: str) -> str:
    """A name that a grammar gives, such as a mark's, if the catalogue has it."""
    return locales.relayed(english) or english


def prose(message: str, sentence: bool = True) -> Markup:
    """A message written for a terminal, translated if it can be, with its `commands` as code."""
    translated = locales.relayed(message)
    text = translated or message
    if sentence:
        # A message may start with a file's name or a gloss, which stay as they are written.
        text = text[:1].upper() + text[1:] if re.match(r"[^\W\d_]+,? ", text) else text
        text += "." if text[-1:] not in ("", ".", "?") else ""
    html = Markup(re.sub(r"`([^`]+)`", r"<code>\1</code>", str(escape(text))))
    foreign = text and not translated and locales.current().code != "en"
    return Markup('<span lang="en">%s</span>') % html if foreign else html
