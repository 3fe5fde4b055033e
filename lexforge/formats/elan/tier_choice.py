"""Which tiers hold the glosses and their translation, by names, structure and content together."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase
from itertools import combinations, permutations
from pathlib import Path
from statistics import median

from lexforge.formats.elan.signers import OTHER, SAME, UNKNOWN, Kinship, are_twins
from lexforge.formats.elan.tier_doubts import TierDoubtError, flags, listing, names_of
from lexforge.formats.elan.tier_names import Hand, read_name
from lexforge.formats.elan.tiers import Recording, Tier
from lexforge.formats.elan.timeline import Annotation
from lexforge.formats.wanted import Wanted
from lexforge.languages import Pair, is_signed
from lexforge.text.glosses import read_glosses
from lexforge.text.notation import Notation
from lexforge.text.recognising import likeliest, other_language

LABELS = ("classes", "constituents", "type")
_ECHO = 0.25  # of glosses are named for a word of their translation, at the least
_MOST_TIERS = 200  # that could be read; each is compared with every other
_NUMBERED = re.compile(r"[^\W\d]\S*\d[a-z]?")


@dataclass(frozen=True, slots=True)
class Signer:
    """One person's tiers."""

    name: str
    hands: Sequence[Tier]  # the strong hand before the weak
    texts: Sequence[Tier]
    labels: Sequence[Tier]


@dataclass(frozen=True, slots=True)
class TierChoice:
    """What is read of a recording."""

    signers: Sequence[Signer]
    lines: frozenset[Tier]  # whose annotations each hold a line of glosses, and not one sign
    remarks: Sequence[str] = ()

    def uses(self) -> dict[Tier, tuple[str, str]]:
        """Each tier that is read, as `text`, `gloss` or `labels`, and its signer."""
        found: dict[Tier, tuple[str, str]] = {}
        for signer in self.signers:
            sides = {"text": signer.texts, "gloss": signer.hands, "labels": signer.labels}
            for use, tiers in sides.items():
                found |= {tier: (use, "" if tier in found else signer.name) for tier in tiers}
        return found


def _narrowed(tiers: list[Tier], *tests: Callable[[Tier], object]) -> list[Tier]:
    """What passes each test in turn, unless none would."""
    for test in tests:
        tiers = (len(tiers) > 1 and list(filter(test, tiers))) or tiers
    return tiers


def _is_rendering(tier: Tier, of: Tier) -> bool:
    """Whether a tier gives another's annotations again, as in a second language."""
    return of in tier.ancestors() and tier.hand == of.hand and tier.mirrors(of)


def _labels_signs(tier: Tier, of: Tier) -> bool:
    """Whether a tier says which kind each of another's signs is."""
    one_hand = tier.hand in (of.hand, Hand.UNSAID)
    return tier.is_labels and not of.is_labels and one_hand and tier.mirrors(of)


class _TierChooser:
    def __init__(
        self, recording: Recording, pair: Pair, named: Wanted, path: Path, notation: Notation | None
    ) -> None:
        self.recording, self.named, self.path, self.notation = recording, named, path, notation
        self.pair = pair
        turned = is_signed(pair.source) and not is_signed(pair.target)
        self.written, self.signed = pair.reversed() if turned else pair
        self.filled = [tier for tier in recording.tiers if tier.annotations]
        self.remarks: list[str] = []
        self.unsure: list[Tier] = []  # like glosses, beside tiers that are named so
        self.texts: list[Tier] = []
        self.glosses: list[Tier] = []

    def doubt(
        self,
        problem: str,
        texts: Sequence[Tier] = (),
        glosses: Sequence[Tier] = (),
        remedy: str = "",
    ) -> TierDoubtError:
        """A refusal, with the flags for the likeliest reading and a sample of each tier."""
        guess = [
            tuple(dict.fromkeys(tier.name for tier in tiers))
            for tiers in (texts or self.texts[:1], glosses or self.glosses)
        ]
        remedy = remedy or f"Name the tiers{', perhaps so' * all(guess)}: {flags(*guess)}"
        error = TierDoubtError(problem, f"{remedy}\n{listing(self.recording)}", self.path)
        error.texts, error.glosses = guess
        return error

    def matching(self, names: Sequence[str]) -> list[Tier]:
        """Each name's tier, or else those that match it in any case, with `*` as a wildcard."""
        found: list[Tier] = []
        for name in names:
            tiers = [tier for tier in self.recording.tiers if tier.name == name]
            if not tiers:
                tiers = [t for t in self.recording.tiers if _fits(t.name, name)]
                tiers = [t for t in tiers if not any(_is_rendering(t, of) for of in tiers)]
            if not tiers:
                self.remarks.append(f"No tier is named {name!r}.")
            found += tiers
        return [tier for tier in dict.fromkeys(found) if tier.annotations]

    def is_foreign(self, tier: Tier) -> bool:
        spoken = [code for code in tier.languages if not is_signed(code)]
        return bool(spoken) and not tier.is_in(self.written)

    def could_be_text(self, tier: Tier) -> bool:
        if tier.role not in ("", "text") or not tier.looks.worded:
            return False
        if is_signed(self.written) or not is_signed(self.signed):
            return tier.is_in(self.written) or (tier.role == "text" and not tier.is_in(self.signed))
        if tier.looks.glossed and (tier.role != "text" or tier.is_in(self.signed)):
            return False
        return bool(tier.role or tier.said.languages & {self.written}) or tier.is_prose

    def gloss_candidates(self, tiers: list[Tier], texts: list[Tier]) -> list[Tier]:
        tiers = [tier for tier in tiers if tier.role in ("", "text", "gloss")]
        if not is_signed(self.signed):
            own = [tier for tier in tiers if tier.is_in(self.signed)]
            return own or [tier for tier in tiers if tier.role == "gloss"]
        named = [tier for tier in tiers if tier.role == "gloss"]
        named = _narrowed(
            named,
            lambda tier: not tier.is_prose or tier.hand,
            lambda tier: not any(_labels_signs(tier, of) for of in named),
        )
        rest = [t for t in tiers if t.role != "gloss" and t.looks.worded and not t.is_prose]
        rest = [t for t in rest if not any(_is_rendering(t, of) for of in (*named, *rest))]
        rest = [t for t in rest if not t.looks.tags and (t.role != "text" or t.looks.glossed)]
        rest = [t for t in rest if not any(_spells_out(t, text) for text in texts)]
        named = named or [tier for tier in rest if self.signed in tier.said.languages]
        others = {word for tier in texts for word in tier.said.rest}
        known = {a.value for tier in named for a in tier.annotations}

        def is_like_glosses(tier: Tier) -> bool:
            written = tier.looks.glossed or tier.looks.share(_NUMBERED.fullmatch) >= 0.5
            if tier.looks.share(known.__contains__) >= _ECHO:
                return written or not any(t.looks.glossed for t in named)
            typed = read_name(tier.kind).role == "gloss"
            echo = tier.echoes(*(text for text in texts if text is not tier)) >= _ECHO
            handed = bool(tier.hand or tier.said.manual)
            return written + typed + echo + handed >= 2 and not tier.is_labels

        def is_a_hand(tier: Tier) -> bool:
            bare = all(len(w) < 2 or w.isdigit() or w in others for w in tier.said.rest)
            styled = all(t.looks.glossed == tier.looks.glossed for t in named)
            # A weak hand may do little but point.
            varied = not tier.is_labels or (tier.hand == Hand.WEAK and tier.looks.glossed)
            return bare and not tier.said.by_letter and styled and varied

        def is_taken(tier: Tier) -> bool:
            return any(
                (t.hand, t.signer, t.person) == (tier.hand, tier.signer, tier.person)
                and tier.mirrors(t)
                for t in named
            )

        rest = [tier for tier in rest if tier not in named and not is_taken(tier)]
        hands = [t for t in rest if t.hand and (is_a_hand(t) or is_like_glosses(t))]
        known.update(a.value for tier in hands for a in tier.annotations)
        hands = [t for t in rest if t.hand and (t in hands or is_like_glosses(t))]
        alike = [t for t in rest if not t.hand and is_like_glosses(t)]
        strong = any(tier.hand != Hand.WEAK for tier in (*named, *hands))
        self.unsure = [tier for tier in alike if strong and not tier.said.manual]
        return [tier for tier in tiers if tier in (*named, *hands, *alike)]

    def holds_lines(self, tier: Tier) -> bool:
        """Whether annotations are sentences of glosses. One sign's name may hold spaces too."""
        sizes = [len(read_glosses(value, self.notation)) for value in tier.looks.values]
        several = sum(size > 1 for size in sizes) / len(sizes)
        if several < 0.4:
            return False

        def fills(text: Tier) -> float:
            found = ((a, text.timeline.beside(a)) for a in tier.sample)
            shares = [own.length / sentence.length for own, sentence in found if sentence]
            return median(shares) if shares else 0.0

        slow = self.recording.timed and median(a.length for a in tier.sample) > 1500
        long = several > 0.6 and (slow or median(sizes) > 3)
        return long or any(fills(text) > 0.55 for text in self.texts)

    def without_renderings(self, tiers: list[Tier], kin: Kinship) -> list[Tier]:
        """Less those that say again what a better tier says."""
        lines = set(filter(self.holds_lines, tiers))

        def worth(tier: Tier) -> tuple[bool, ...]:
            signed = set(filter(is_signed, tier.languages))
            return (
                not signed or self.signed in signed,
                tier not in self.unsure,
                tier.said.says("identifiers"),
                not self.is_foreign(tier),
                tier.looks.glossed,
                tier.is_in(self.written),
            )

        def gives_way(tier: Tier, to: Tier) -> bool:
            if kin.of(tier, to) == OTHER and not (tier.mirrors(to) and not tier.signer):
                return False
            if (tier in lines) != (to in lines):
                whole = tier in lines and not kin.hand(tier)
                return whole and kin.hand(to) != Hand.WEAK and tier.within(to) >= 0.7
            if kin.hand(tier) != kin.hand(to):
                return False
            if tier in to.ancestors() or to in tier.ancestors():
                better = worth(to)[:3] > worth(tier)[:3]
                level = worth(to)[:3] == worth(tier)[:3]
                return (better and tier.mirrors(to)) or (level and _is_rendering(tier, to))
            return worth(to) > worth(tier) and (tier.mirrors(to) or not worth(tier)[0])

        beaten = {tier for tier, to in permutations(tiers, 2) if gives_way(tier, to)}
        return [tier for tier in tiers if tier not in beaten] or tiers

    def find(self) -> None:
        """Every tier that could hold either side."""
        named_glosses, named_texts = self.matching(self.named.gloss), self.matching(self.named.text)
        free = [tier for tier in self.filled if tier not in (*named_glosses, *named_texts)]
        texts = named_texts or list(filter(self.could_be_text, free))
        if len(free) > _MOST_TIERS * 5 or len(texts) + len(named_glosses) > _MOST_TIERS:
            raise self.doubt("there are too many tiers to choose among")
        self.glosses = named_glosses or self.gloss_candidates(free, texts)
        if len(self.glosses) > _MOST_TIERS:
            raise self.doubt("there are too many tiers to choose among", (), self.glosses[:1])
        self.texts = texts = [tier for tier in texts if tier not in self.glosses]
        if not named_glosses:
            self.glosses = self.without_renderings(self.glosses, Kinship(self.glosses, texts))
        for found, names in ((named_glosses, self.named.gloss), (named_texts, self.named.text)):
            if names and not found:
                raise self.doubt(
                    f"no tier with annotations is named {' or '.join(map(repr, names))}"
                )
        if not self.glosses:
            short = [t for t in free if not (t.is_prose or t.is_labels or t.role or t in texts)]
            guess = sorted(short, key=lambda tier: (-tier.echoes(*texts), -len(tier.annotations)))
            guess = [tier for tier in guess if tier.echoes(*texts) or len(guess) == 1]
            hands = [tier for tier in guess[1:] if not tier.mirrors(guess[0])][:1]
            raise self.doubt("no tier looks as if it holds the glosses", (), guess[:1] + hands)
        if not texts:
            rest = [t for t in free if t not in self.glosses and not (t.role or t.is_labels)]
            guess = sorted(rest, key=lambda tier: -tier.looks.length)[:1]
            raise self.doubt("no tier looks as if it holds the text", guess)

    def text_of(self, hands: Sequence[Tier], tiers: list[Tier]) -> list[Tier]:
        """The best translations of a signer's glosses."""
        main = max(hands, key=lambda tier: len(tier.annotations))
        tiers = _narrowed(tiers, lambda tier: not self.is_foreign(tier))
        if len(tiers) > 1:
            native = likeliest((tier.looks.values for tier in tiers), self.written)
            tiers = _narrowed(tiers, lambda t: native[tiers.index(t)] or t.is_in(self.written))
        covered = {tier: main.within(tier) for tier in tiers}
        tiers = _narrowed(
            tiers,
            lambda tier: not tier.looks.glossed,
            lambda tier: tier.role or tier.said.languages or read_name(tier.kind).role == "text",
            lambda tier: 2 * covered[tier] >= max(covered.values()),
            lambda tier: tier.is_prose,
            lambda tier: self.written in tier.said.languages,
            lambda tier: not tier.said.says("literal"),  # word for word, and so no real text
            lambda tier: tier.said.says("narrow"),
        )
        return _narrowed(
            tiers,
            lambda tier: not any(_spells_out(tier, other) for other in tiers),
            lambda tier: tier.role or main.echoes(tier) >= _ECHO,
        )

    def signers(self) -> list[Signer]:
        kin = Kinship(self.glosses, self.texts)
        groups, unplaced = kin.groups(self.glosses)
        if unplaced:
            problem = f"nothing says which signer {names_of(unplaced)} is of"
            remedy = "Give the tier its participant in ELAN, or name one signer's tiers at a time."
            raise self.doubt(problem, remedy=remedy * bool(self.named.gloss), glosses=groups[0])
        if in_order := self.in_order(kin, groups):
            return in_order
        ties = {text: [kin.with_group(text, group) for group in groups] for text in self.texts}
        labels = [t for t in self.filled if t.role in LABELS and t not in (*ties, *self.glosses)]
        found = []
        for number, hands in enumerate(groups):
            texts = [text for text, tie in ties.items() if tie[number] == SAME]
            spare = [t for t, tie in ties.items() if tie[number] == UNKNOWN and SAME not in tie]
            if self.named.text or not texts or all(map(self.is_foreign, texts)):
                texts += spare
            # The participant of a lone translation is often its translator.
            if not texts and len(groups) == 1 and (self.named.text or len(self.texts) == 1):
                texts = [
                    t for t in self.texts if self.named.text or not (t.signer and hands[0].signer)
                ]
            if not texts:
                self.remarks.append(f"No tier translates {names_of(hands)}.")
                continue
            texts = texts if self.named.text else self.text_of(hands, texts)
            own = [tier for tier in labels if kin.with_group(tier, hands) != OTHER]
            found.append(
                Signer(kin.name([*hands, *texts[:1] * (len(groups) == 1)]), hands, texts, own)
            )
        if not found:
            raise self.doubt("the glosses and the text are of different signers")
        self.check(found, kin)
        return found

    def in_order(self, kin: Kinship, groups: list[list[Tier]]) -> list[Signer]:
        """Where only the order of the flags says whose each of several translations is."""
        texts, glosses = self.texts, self.glosses
        unknown = not any(map(kin.is_known, (*texts, *glosses)))
        if not (self.named.text and self.named.gloss and unknown and len(texts) > 1):
            return []
        each, over = divmod(len(glosses), len(texts))
        if over or not (len(groups) > 1 or kin.clashes(groups[0])):
            return []
        return [
            Signer(str(n + 1), glosses[n * each : (n + 1) * each], [text], [])
            for n, text in enumerate(texts)
        ]

    def check(self, signers: Sequence[Signer], kin: Kinship) -> None:
        """Refuse a guess that another reading would fit as well."""
        texts = [signer.texts[0] for signer in signers]
        glosses = [tier for signer in signers for tier in signer.hands]

        def refuse(problem: str, without: Sequence[Tier] = ()) -> TierDoubtError:
            return self.doubt(problem, texts, [tier for tier in glosses if tier not in without])

        if not self.named.text:
            self.check_languages(texts, glosses)
        for signer in signers if not self.named.gloss else ():
            for one, other in kin.clashes(signer.hands):
                # The weak hand makes fewer signs, and most of them with the strong one.
                fewer = len(other.annotations) <= 0.75 * len(one.annotations)
                hands = other.said.manual and not other.mirrors(one)
                if kin.hand(one) or not (hands or (fewer and are_twins(one, other))):
                    again = [other] * (are_twins(one, other) or other.mirrors(one))
                    raise refuse(f"{names_of((one, other), ' or ')} could hold the glosses", again)
            if len(signer.hands) > 1 and (odd := [t for t in signer.hands if t in self.unsure]):
                raise refuse(f"{names_of(odd)} could hold more glosses, such as the other hand's")
            if all(tier.is_prose for tier in signer.hands) and signer.texts[0].looks.glossed:
                problem = "the names and the capitals disagree on which tier holds the glosses"
                raise self.doubt(problem, signer.hands, signer.texts)
        for first, second in combinations(signers, 2) if not self.named.gloss else ():
            one, other = first.hands[0], second.hands[0]
            if first.texts == second.texts and (are_twins(one, other) or one.mirrors(other)):
                raise refuse(
                    f"{names_of((one, other), ' or ')} could hold the glosses", second.hands
                )
        for signer in signers if not self.named.text else ():
            text, main = signer.texts[0], max(signer.hands, key=lambda t: len(t.annotations))
            if len(signer.texts) > 1:
                raise refuse(f"{names_of(signer.texts, ' or ')} could hold the text")
            named = text.role or text.said.languages or read_name(text.kind).role == "text"
            if not (named or text in main.ancestors() or main.echoes(text) >= _ECHO / 2):
                raise refuse(f"nothing shows that {text.name!r} translates the glosses")

    def check_languages(self, texts: Sequence[Tier], glosses: Sequence[Tier]) -> None:
        written, signed = self.written, self.signed
        main = max(texts, key=lambda tier: len(tier.annotations))
        if not is_signed(written) and written not in main.said.languages:
            said = [code for code in sorted(main.said.languages) if not is_signed(code)]
            written = next(iter(said), "") or other_language(main.looks.values, written) or written
        said = [code for tier in glosses for code in sorted(tier.said.languages) if is_signed(code)]
        if said and signed not in said and not self.named.gloss:
            signed = said[0]
        if (written, signed) != (self.written, self.signed):
            tier, code = (main, written) if written != self.written else (glosses[0], signed)
            pair = Pair(written, signed)
            pair = pair if self.pair.source == self.written else pair.reversed()
            unless = f" if the signs are {signed}" * (not said and is_signed(signed))
            raise self.doubt(
                f"{tier.name!r} is in {code}, but the pair is {self.pair}",
                texts,
                glosses,
                f"Give the file's two languages, as in --pair {pair}{unless}. Or name the tiers:"
                f" {flags([t.name for t in texts], [t.name for t in glosses])}",
            )


def _spells_out(tier: Tier, text: Tier) -> bool:
    """Whether a tier is only a text cut into words or clauses."""

    def is_part(own: Annotation) -> bool:
        return any(own.value in whole.value for whole in text.timeline.during(own))

    more = len(tier.annotations) > len(text.annotations) and not tier.looks.glossed
    return more and not tier.hand and tier.share(is_part) > 0.9


def _fits(name: str, pattern: str) -> bool:
    return fnmatchcase(name.lower(), pattern.lower().replace("[", "[[]"))


def choose_tiers(
    recording: Recording, pair: Pair, named: Wanted, path: Path, notation: Notation | None = None
) -> TierChoice:
    """Each signer's tiers. What `named` does not name is worked out, or refused if in doubt."""
    chooser = _TierChooser(recording, pair, named, path, notation)
    chooser.find()
    signers = chooser.signers()
    # A weak hand's long holds are no lines, where the strong hand's annotations are signs.
    hands = (tier for s in signers if chooser.holds_lines(s.hands[0]) for tier in s.hands)
    return TierChoice(signers, frozenset(filter(chooser.holds_lines, hands)), chooser.remarks)
