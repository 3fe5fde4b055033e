"""Annotation tiers, and which of them hold glosses, translations and labels."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from lexforge.errors import InputError
from lexforge.formats.tables.headings import column_name
from lexforge.formats.wanted import Wanted
from lexforge.languages import Pair, is_signed
from lexforge.text.language_names import language_named

# Tried in this order, on a name in lower case with its words apart: `Come_P1Literal` is
# `come p1 literal`.
_ROLES = {
    "type": r"\bcome\b.*literal|(sentence|clause) type|tipo (de )?(frase|oracion)|satztyp",
    "constituents": r"constitu|synta|sinta|\barg(ument\w*)?\b|gram\w* (function|relation|role)",
    "classes": r"class ?gram|gram ?cl(s|ass)|\bpos\b|word class|part of speech|wortart|ordklass"
    r"|\bclasse?\b|categor",
    "other": r"mouth|mund|boca|comment|coment|kommentar|\bnot[ae]s?\b|meaning|variant|\bobs",
    "gloss": r"glos|lexem|gebarde",
    "text": r"transl|\btrad|transcri|ubersetz|oversatt|vertal|\blp\b|\btexto?\b|\bft\b|\bfrases?\b"
    r"|\bsentences?\b",
}
_STRONG_HAND = r"\b(r|rh|right|dh|m1|md|dom|dominante?|strong|direita|derecha|rechts|droite)\b"
_WEAK_HAND = r"\b(l|lh|left|non ?d(h|om\w*)|ndh|m2|me|mi|weak|esquerda|izquierda|links|gauche)\b"
_SIGNER = r"\b(?:s|p|signer|person|participante?|gestuante|informante?) ?0*(\d+)\b|\b([ab])$"


class Annotation(NamedTuple):
    """A value and its span, in milliseconds."""

    start: float
    end: float
    value: str
    line: int = 0


@dataclass(frozen=True, eq=False)
class Tier:
    """A layer of annotations, none of them empty."""

    name: str
    annotations: Sequence[Annotation]
    participant: str = ""
    parent: Tier | None = None
    language: str = ""

    @cached_property
    def words(self) -> str:
        spaced = re.sub(r"(?<=[a-z0-9])(?=[A-Z])", " ", self.name.partition("@")[0])
        return column_name(spaced)

    @cached_property
    def role(self) -> str:
        found = (role for role, usual in _ROLES.items() if re.search(usual, self.words))
        return next(found, "")

    @cached_property
    def hand(self) -> int:
        """1 for the strong hand, 2 for the weak one, 0 if the tier is for neither."""
        if re.search(_WEAK_HAND, self.words):
            return 2
        return 1 if re.search(_STRONG_HAND, self.words) else 0

    @cached_property
    def signer(self) -> str:
        """The signer as the tier's name gives it: `1` in `GlossL S1`, `Ana` in `gloss@Ana`."""
        if "@" in self.name:
            return self.name.partition("@")[2]
        found = re.search(_SIGNER, self.words)
        return found[1] or found[2].upper() if found else self.parent.signer if self.parent else ""

    @property
    def person(self) -> str:
        return self.participant or (self.parent.person if self.parent else "")

    def may_describe(self, other: Tier) -> bool:
        """False only if the two tiers are of different signers."""
        if self.signer and other.signer:
            return self.signer == other.signer
        return not (self.person and other.person) or self.person == other.person

    def is_in(self, code: str) -> bool | None:
        """Whether the tier is in a language, if it says."""
        named = {language_named(word) for word in self.words.split() if len(word) > 2}
        codes = {self.language} if self.language else named - {None}
        return code in codes or code in self.words.split() or (False if codes else None)


@dataclass(frozen=True, slots=True)
class Recording:
    """The tiers of one video."""

    name: str
    tiers: Sequence[Tier]
    timed: bool = True  # if not, spans only give an order


class NoSuchTiersError(InputError):
    """A recording with no glosses or no translation. In a folder it is passed over."""


def choose_tiers(
    recording: Recording, pair: Pair, named: Wanted, path: Path
) -> tuple[list[Tier], list[list[Tier]]]:
    """The tiers of written text, and each signer's tiers of glosses with the strong hand first."""
    written, signed = pair.reversed() if is_signed(pair.source) else pair
    filled = [tier for tier in recording.tiers if tier.annotations]
    glosses = _matching(filled, named.gloss)
    texts = _matching(filled, named.text)
    if not named.gloss:
        glosses = _guess_glosses([t for t in filled if t not in texts], written, signed)
    if not named.text:
        texts = _guess_texts([t for t in filled if t not in glosses], written)
    for found, wanted, what in ((glosses, named.gloss, "glosses"), (texts, named.text, "text")):
        if not found:
            problem = (
                f"no tier with annotations is named {' or '.join(map(repr, wanted))}"
                if wanted
                else f"no tier looks as if it holds the {what}"
            )
            raise NoSuchTiersError(problem, _listing(recording), path)
    signers = [sorted(group, key=lambda tier: tier.hand) for group in _by_signer(glosses)]
    if not named.gloss and any(len({t.hand for t in group}) < len(group) for group in signers):
        raise InputError("several tiers could hold the glosses", _listing(recording), path)
    if not named.text and any(len(group) > 1 for group in _by_signer(texts)):
        raise InputError("several tiers could hold the text", _listing(recording), path)
    return texts, signers


def _matching(tiers: list[Tier], names: Sequence[str]) -> list[Tier]:
    """Each name's tier, or failing that those that match it in any case, with `*` as a wildcard."""
    found: list[Tier] = []
    for name in names:
        exact = [tier for tier in tiers if tier.name == name]
        found += exact or [t for t in tiers if fnmatchcase(t.name.lower(), name.lower())]
    return list(dict.fromkeys(found))


def _by_signer(tiers: list[Tier]) -> list[list[Tier]]:
    groups: list[list[Tier]] = []
    for tier in sorted(tiers, key=lambda tier: not (tier.signer or tier.person)):
        same = [group for group in groups if all(tier.may_describe(other) for other in group)]
        if len(same) == 1:
            same[0].append(tier)
        else:
            groups.append([tier])
    return groups


def _preferring(tiers: list[Tier], *tests: Callable[[Tier], object]) -> list[Tier]:
    """Narrow each signer's tiers by each test in turn, unless it would leave none."""
    chosen = []
    for group in _by_signer(tiers):
        for test in tests:
            group = [tier for tier in group if test(tier)] or group
        chosen += group
    return chosen


def _guess_glosses(tiers: list[Tier], written: str, signed: str) -> list[Tier]:
    found = [tier for tier in tiers if tier.role == "gloss"]
    found = found or [t for t in tiers if t.role in ("", "text") and t.is_in(signed)]
    # A tier for both hands repeats what the tiers for each hand say, unless it is only begun.
    most = max((len(tier.annotations) for tier in found), default=0)
    by_hand = any(tier.hand for tier in found)
    return _preferring(
        found,
        lambda tier: tier.is_in(signed) is not False or tier.is_in(written),
        lambda tier: tier.parent not in found or tier.hand == 2,
        lambda tier: not tier.hand and by_hand and _is_complete(tier, found),
        lambda tier: tier.hand or not by_hand or 2 * len(tier.annotations) >= most,
    )


def _is_complete(tier: Tier, rivals: list[Tier]) -> bool:
    sizes = (len(rival.annotations) for rival in rivals if rival.may_describe(tier))
    return 2 * len(tier.annotations) >= max(sizes)


def _guess_texts(tiers: list[Tier], written: str) -> list[Tier]:
    found = [tier for tier in tiers if tier.role == "text" and tier.is_in(written) is not False]
    found += [t for t in tiers if not t.role and t.is_in(written) and not (found and t.language)]
    return _preferring(
        found,
        lambda tier: tier.is_in(written),
        lambda tier: _is_complete(tier, found),
        lambda tier: not re.search(r"\blit", tier.words),  # word for word, and so no real text
        lambda tier: "narrow" in tier.words,
    )


def _listing(recording: Recording) -> str:
    lines = defaultdict(list)
    for tier in recording.tiers:
        sample = " | ".join(annotation.value for annotation in tier.annotations[:4])
        sample = "".join(filter(str.isprintable, sample))
        lines[bool(sample)].append(f"\n  {tier.name!r} ({len(tier.annotations)}): {sample[:70]}")
    tiers = "".join(lines[True] + lines[False]) or " none."
    return f"Name them with --text-tier and --gloss-tier. The tiers of {recording.name} are:{tiers}"
