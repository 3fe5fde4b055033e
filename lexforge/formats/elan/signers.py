"""Whose tiers are whose: by names, participants and parents, and failing those by times."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from itertools import combinations

from lexforge.formats.elan.tier_names import Hand
from lexforge.formats.elan.tiers import Tier

SAME, UNKNOWN, OTHER = 1, 0, -1


class Kinship:
    """Tells whether two tiers are of one signer."""

    def __init__(self, glosses: Sequence[Tier], texts: Sequence[Tier]) -> None:
        self._texts = texts
        # D and E, or left and right, are signers and not hands if translations have them too.
        handed = {word for tier in texts for _, word in tier.said.hands}
        self._seats = handed if len(handed) > 1 else set()
        slots: dict[Hand | None, list[Tier]] = defaultdict(list, {None: list(texts)})
        for tier in glosses:
            slots[self.hand(tier)].append(tier)
        # A word names a signer if it recurs across hands or sides, and tells like tiers apart.
        self._marks = set()
        for word in {word for tier in glosses for word in self._words(tier)}:
            having = [[word in self._words(tier) for tier in slot] for slot in slots.values()]
            having = list(filter(any, having))
            if len(having) > 1 and not all(map(all, having)):
                self._marks.add(word)
        # Or each signer's glosses and text hang from a tier of their own.
        roots = {_root(tier) for tier in glosses} & {_root(tier) for tier in texts}
        self._roots = roots if len(roots) > 1 else set()

    def hand(self, tier: Tier) -> Hand:
        said = (each.said.hands for each in (tier, *tier.ancestors()))
        found = (hand for hands in said for hand, word in hands if word not in self._seats)
        return next(found, Hand.UNSAID)

    def _words(self, tier: Tier) -> frozenset[str]:
        return tier.said.rest | self._seats.intersection(word for _, word in tier.said.hands)

    def _mark(self, tier: Tier) -> str:
        marks = (self._words(each) & self._marks for each in (tier, *tier.ancestors()))
        return " ".join(sorted(next(filter(None, marks), ())))

    def _identity(self, tier: Tier) -> tuple[str, ...]:
        root = _root(tier).name if _root(tier) in self._roots else ""
        return tier.signer.casefold(), self._mark(tier), root, tier.person.casefold()

    def is_known(self, tier: Tier) -> bool:
        return any(self._identity(tier))

    def name(self, tiers: Sequence[Tier]) -> str:
        """What to call the signer of these tiers."""
        marks = (self._mark(tier).title() for tier in tiers)
        return next(
            filter(None, [*(t.person for t in tiers), *(t.signer for t in tiers), *marks]), ""
        )

    def of(self, one: Tier, other: Tier) -> int:
        *names, people = zip(self._identity(one), self._identity(other), strict=True)
        if named := [first == second for first, second in names if first and second]:
            return SAME if named[0] else OTHER
        if one in other.ancestors() or other in one.ancestors():
            return SAME
        if all(people):
            hands = {self.hand(one), self.hand(other)} == {Hand.STRONG, Hand.WEAK}
            return SAME if people[0] == people[1] or (hands and are_twins(one, other)) else OTHER
        return UNKNOWN

    def with_group(self, tier: Tier, group: Sequence[Tier]) -> int:
        found = {self.of(tier, other) for other in group}
        return SAME if SAME in found else min(found)

    def _are_two_people(self, one: Tier, other: Tier) -> bool:
        """Of two tiers for the same hand, which nothing says are of one signer."""
        if self.is_known(one) != self.is_known(other) and len(self._texts) > 1:
            return not are_twins(one, other)
        if self.hand(one) and one.said.rest != other.said.rest and not are_twins(one, other):
            return not one.mirrors(other) and bool(one.said.rest and other.said.rest)
        return self._take_turns(one, other)

    def _take_turns(self, one: Tier, other: Tier) -> bool:
        """Whether most sentences have the glosses of only one. A weak hand has few to itself."""
        sentences = [
            {text for t in self._texts for a in tier.annotations if (text := t.timeline.beside(a))}
            for tier in (one, other)
        ]
        return all(sentences) and 2 * len(sentences[0] & sentences[1]) < min(map(len, sentences))

    def _may_join(self, tier: Tier, group: Sequence[Tier]) -> bool:
        kin = self.with_group(tier, group)
        rivals = (other for other in group if self.hand(other) == self.hand(tier))
        return kin == SAME or (
            kin == UNKNOWN and not any(self._are_two_people(tier, other) for other in rivals)
        )

    def groups(self, glosses: Sequence[Tier]) -> tuple[list[list[Tier]], list[Tier]]:
        """Each signer's tiers with the strong hand first; then those that several could own."""
        groups: list[list[Tier]] = []
        unplaced = []
        for tier in sorted(glosses, key=lambda tier: (not self.is_known(tier), self.hand(tier))):
            homes = [group for group in groups if self._may_join(tier, group)]
            homes = [group for group in homes if self.with_group(tier, group) == SAME] or homes
            homes = [g for g in homes if any(are_twins(tier, other) for other in g)] or homes
            if len(homes) > 1:
                unplaced.append(tier)
            elif homes:
                homes[0].append(tier)
            else:
                groups.append([tier])
        return [
            sorted(g, key=lambda t: (self.hand(t), -len(t.annotations))) for g in groups
        ], unplaced

    def clashes(self, group: Sequence[Tier]) -> list[tuple[Tier, Tier]]:
        """A signer's tiers that are for the same hand."""
        return [(a, b) for a, b in combinations(group, 2) if self.hand(a) == self.hand(b)]


def _root(tier: Tier) -> Tier:
    return [tier, *tier.ancestors()][-1]


def are_twins(one: Tier, other: Tier) -> bool:
    """Whether the smaller tier often has the other's gloss at the same time."""
    smaller, larger = sorted((one, other), key=lambda tier: len(tier.annotations))
    return smaller.repeats(larger) >= 0.4
