"""Why an entry or a gloss was proposed, from a method's figures, in the reader's language."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from typing import Any

from lexforge.project.commands.lookup import SHIPPED
from lexforge.records import ACCEPTED, OBSERVED_METHODS, USABLE, Evidence
from lexforge.translate.translation import Gloss
from lexforge.web import locales, wording
from lexforge.web.locales import N_, gettext, ngettext
from lexforge.web.sayings import CLUES

FIGURES = {
    "count": N_("links between the two"),
    "source_count": N_("uses of the word"),
    "target_count": N_("uses of the translation"),
    "p_target": N_("share of the word's uses"),
    "p_source": N_("share of the translation's uses"),
    "null": N_("share of the word's uses with no link"),
    "target_null": N_("share of the translation's uses with no link"),
    "spelling": N_("likeness in spelling"),
    "similarity": N_("likeness in spelling or meaning"),
    "cosine": N_("nearness in meaning"),
    "dice": N_("likeness of contexts"),
    "dice_rank": N_("place by likeness of contexts"),
    "ambiguous": N_("ambiguous"),
    "pivots": N_("words of the third language"),
    "from": N_("known words"),
    "nearness": N_("nearness in meaning"),
    "meaning": N_("nearness in meaning"),
    "rule": N_("rule of derivation"),
    "attested": N_("the derivation is attested"),
    "synset": N_("the wordnet's sense"),
    "shared_senses": N_("senses in common"),
    "senses": N_("senses of the word"),
    "parent_senses": N_("senses of the known word"),
    "consultation": N_("share of translations in common"),
    "dominance": N_("chance that the third language joins them"),
    "kinship": N_("likeness to the word in between"),
    "line": N_("line of the file"),
}

_ORIGINS = {
    "grammar": N_("Given by the grammar"),
    "rule": N_("Given by a rule learned from the corpus"),
    "spelled": N_("Fingerspelled"),
    "number": N_("A number"),
    "unattested": N_("No usable entry, so this is only the word itself"),
}

_STEPS = {
    "lemma": N_("The translation is named after this word."),
    "wu_palmer": N_("The wordnet puts their meanings close together."),
    "jaro_winkler": N_("They are spelled alike."),
    "cosine": N_("They are used with like meanings."),
}

_RELATIONS = {
    "variant": N_("“%(word)s” seems to be another way to write %(known)s."),
    "derivation": N_("“%(word)s” seems to be of the same word family as %(known)s."),
    "synonym": N_("The wordnet has “%(word)s” as a synonym of %(known)s."),
    "neighbour": N_("“%(word)s” is used with a meaning near that of %(known)s."),
    "inflection": N_("“%(word)s” seems to be a form of %(known)s."),
    "hypernym": N_("“%(word)s” is a kind of %(known)s, so the translation says less than it does."),
    "hyponyms": N_("“%(word)s” covers %(known)s."),
    "classifier": N_("“%(word)s” is described with the help of %(known)s."),
}

# Of a pivot's measures: the clue that each is, and from what value.
_MEASURES = {
    "languages": ("languages", 1), "spelling": ("alike", 0.5), "meaning": ("near", 0.5),
    "outdone": ("outdone", 0.25), "unchosen": ("unchosen", 0.01),
}  # fmt: skip

# An export, as the shipped lexicon is, keeps an entry's reason and not its figures.
_COUNTED = re.compile(r"linked (?:as a whole )?in (?:([\d,]+) of \D+([\d,]+)|its only use)")
_KNOWN = re.compile(r"← .*?\b(?:of|to) ([^→,:;]+) → ")


def _quoted(word: str) -> str:
    return gettext("“%(word)s”", word=word)


def _counts(why: Evidence) -> Mapping[str, Any]:
    if "count" in why.details or not (found := _COUNTED.search(why.reason)):
        return {"source_count": why.frequency, **why.details}
    count, uses = (int(digits.replace(",", "")) for digits in found.groups("1"))
    return {"count": count, "source_count": uses}


def _observed(why: Evidence) -> Iterator[str]:
    details = _counts(why)
    if isinstance(links := details.get("count"), int | float) and details["source_count"]:
        uses = int(details["source_count"])
        if links < 0.75:
            yield ngettext(
                "Perhaps linked in the word's only use.",
                "Perhaps linked in one of the word's %(num)s uses.",
                uses,
            )
        else:
            yield ngettext(
                "Linked in the word's only use.",
                "Linked in %(links)s of the word's %(num)s uses.",
                uses,
                links=locales.number(round(links)),
            )
    if details.get("target_count"):
        yield ngettext(
            "The translation is used once.",
            "The translation is used %(num)s times.",
            int(details["target_count"]),
        )
    if details.get("step") in _STEPS:
        yield gettext(_STEPS[details["step"]])
    elif (spelling := details.get("spelling")) and "for" not in details:
        yield gettext(_STEPS["lemma" if spelling == 1 else "jaro_winkler"])


def _pivoted(why: Evidence) -> Iterator[str]:
    details = why.details
    if pivots := details.get("pivots"):
        languages = locales.current().locale.languages
        words = ", ".join(
            f"{_quoted(word)} ({languages.get(code, code)})" for code, word in pivots[:4]
        )
        yield gettext("Both are translations of %(words)s.", words=words)
    if through := details.get("through"):
        yield gettext("The translation is that of “%(word)s”.", word=through)
    if details.get("ambiguous"):
        yield gettext("The word in between has several translations, so the meaning may shift.")
    if details and why.score < USABLE:
        yield gettext("Nothing confirms it well enough.")


def _weighed(why: Evidence) -> Iterator[str]:
    """What spoke for an entry, and what against it."""
    details = why.details
    good, bad = list(details.get("for", ())), list(details.get("against", ()))
    if why.method == "pivot":  # which gives measures, and not their names
        measures = {name: details.get(name, 0) for name in _MEASURES}
        holds = {name for name, value in measures.items() if value >= _MEASURES[name][1]}
        holds |= {"far"} if details.get("meaning", 0) <= -0.5 else set()
        good += (
            _MEASURES[name][0] for name in ("languages", "spelling", "meaning") if name in holds
        )
        bad += (name for name in ("far", "outdone", "unchosen") if name in holds)
    known = _quoted(next(iter(details.get("from", ())), ""))
    for names, message in ((good, N_("For it: %(clues)s.")), (bad, N_("Against it: %(clues)s."))):
        if said := [gettext(CLUES[name], known=known) for name in names if name in CLUES]:
            yield gettext(message, clues="; ".join(dict.fromkeys(said)))


def explained(why: Evidence) -> list[str]:
    """What a method found, in a few lines; or none, where its name says all."""
    return list(filter(None, (_found(why), *_weighed(why))))


def _found(why: Evidence) -> str:
    if why.method == "pivot":
        return " ".join(_pivoted(why))
    if why.method == "import":
        line = why.details.get("line")
        return gettext("On line %(line)s of the file.", line=line) if line else ""
    if why.method in OBSERVED_METHODS:
        return " ".join(_observed(why))
    if why.method in _RELATIONS and (
        known := why.details.get("from") or _KNOWN.findall(why.reason)[:1]
    ):
        quoted = ", ".join(map(_quoted, known))
        return gettext(_RELATIONS[why.method], word=why.source, known=quoted)
    return ""


def run(name: str) -> str:
    """What a run read."""
    if name == SHIPPED:
        return gettext("the lexicon that lexforge carries")
    return gettext("this project's lexicon") if name == "lexicon" else name


def origin(gloss: Gloss) -> str:
    """Where a gloss of a translation came from."""
    if gloss.origin == "corrected":
        return gettext("Translated by %(name)s", name=gloss.reason or "?")
    if gloss.method == ACCEPTED:
        return gettext("Accepted by a reviewer")
    if gloss.method in wording.METHODS:
        why = wording.what_it_did(gloss.method)
    else:
        why = wording.named(_ORIGINS, gloss.origin)
    return gettext("A guess. %(why)s", why=why) if gloss.unattested else why


def grounds(gloss: Gloss) -> str:
    """What is known of the entry behind a gloss."""
    return _found(Evidence(gloss.lemma, gloss.text, gloss.method, 0, gloss.reason))
