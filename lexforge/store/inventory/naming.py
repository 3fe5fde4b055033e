"""From the ways in which signs were written, and reviewers' renames, to one name for each sign.

A sign's name is the one that a reviewer chose, else a dictionary's, else the corpus's commonest.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from lexforge.text.sign_names import former_key, sign_key, split_signs

# Where a spelling comes from, from the least authority to the most.
MENTIONED, ACCEPTED, INFERRED, FILMED, SIGNED, LISTED = range(6)


class Writing(NamedTuple):
    """One gloss or several, as somebody wrote them."""

    text: str
    authority: int
    single: bool = False  # known to be one sign, whatever spaces it holds
    uses: int = 0
    usual: str = ""  # what its corpus takes it to be a spelling of
    run: int = 0


class Rename(NamedTuple):
    old: str
    new: str
    sense_offset: int
    origin: str


class SignName(NamedTuple):
    gloss: str
    key: str
    origin: str
    uses: int
    written: str  # the best spelling that a run gave


class Respelling(NamedTuple):
    written: str
    name: str
    sense_offset: int
    whole: bool


@dataclass(slots=True)
class _Group:
    """The spellings that are one sign before any rename."""

    best: str
    standing: tuple[int, bool, int]  # of `best`: authority, whether in capitals, uses
    uses: int = 0
    run: int = 0
    origin: str = ""
    chosen: str = ""  # by a reviewer
    merged: _Group | None = None  # as another spelling
    renamed: _Group | None = field(default=None, repr=False)
    sense_offset: int = 0

    def root(self) -> _Group:
        return self.merged.root() if self.merged else self

    def chain(self) -> list[_Group]:
        found = [self.root()]
        while following := found[-1].renamed:
            found.append(following)
        return found

    def absorb(self, other: _Group) -> None:
        ours, theirs = self.root(), other.root()
        if ours is not theirs:
            theirs.merged, ours.uses = ours, ours.uses + theirs.uses
            ours.origin = ours.origin or theirs.origin
            # Capitals first: a list typed in lower case does not rename a corpus's signs.
            if (theirs.standing[1], theirs.standing) > (ours.standing[1], ours.standing):
                ours.best, ours.standing = theirs.best, theirs.standing


class Naming:
    """The signs of one language. With `fold` off, every spelling is a sign of its own."""

    def __init__(
        self,
        writings: Sequence[Writing],
        renames: Sequence[Rename] = (),
        former: Collection[str] = (),
        fold: bool = True,
    ) -> None:
        self._key = sign_key if fold else str
        self._writings, self._former = writings, frozenset(former)
        singles = (*(w.text for w in writings if w.single), *(r.new for r in renames))
        self._spaced = {sign_key(t) for t in singles if " " in t and len(split_signs(t)) > 1}
        self._groups: dict[str, _Group] = {}
        self._gather(writings)
        if fold:
            self._fold_usual_spellings()
            self._fold_case()
        self._fold_former(fold)
        for rename in renames:
            self._rename(rename)

    def _group(self, sign: str) -> _Group:
        if (group := self._groups.get(key := self._key(sign))) is None:
            group = self._groups[key] = _Group(sign, (-1, False, 0))
        return group.root()

    def _gather(self, writings: Iterable[Writing]) -> None:
        counts: defaultdict[str, int] = defaultdict(int)
        for writing in writings:
            if writing.uses:
                counts[writing.usual or writing.text] += writing.uses
        for text, authority, _, uses, _, run in sorted(writings):
            for sign in split_signs(text, self._spaced):
                group = self._group(sign)
                group.uses += uses
                standing = authority, sign.upper() == sign, counts.get(sign, 0)
                if standing > group.standing:
                    group.best, group.standing, group.run = sign, standing, run

    def _fold_usual_spellings(self) -> None:
        for writing in self._writings:
            if writing.usual:
                usual, rare = self._group(writing.usual), self._group(writing.text)
                if not usual.standing[0] == rare.standing[0] == LISTED:
                    usual.absorb(rare)

    def _fold_case(self) -> None:
        """`casa` is CASA, unless one corpus or dictionary tells them apart."""
        for key, group in self._groups.items():
            if (key.islower() or key.istitle()) and (twin := self._groups.get(key.upper())):
                apart = group.run == twin.run and min(group.standing, twin.standing)[0] >= SIGNED
                if not (apart or any(map(str.isdigit, key))):
                    twin.absorb(group)

    def _fold_former(self, fold: bool) -> None:
        """A gloss that format 1 made up goes to the one sign that it was made from."""
        if not self._former:
            return
        old = {sign for text in self._former for sign in split_signs(text, self._spaced)}
        old_keys = set(map(self._key, old))
        new: defaultdict[str, dict[int, _Group]] = defaultdict(dict)
        for key, group in self._groups.items():
            if key not in old_keys and group.root().standing[0] >= SIGNED:
                new[former_key(key)][id(group.root())] = group.root()
        for sign in sorted(old):
            group, heirs = self._group(sign), list(new[former_key(sign)].values())
            group.origin = group.origin or sign
            if fold and len(heirs) == 1 and group.standing[0] < SIGNED:
                heirs[0].root().standing = (heirs[0].standing[0], True, heirs[0].standing[2])
                heirs[0].absorb(group)

    def _rename(self, rename: Rename) -> None:
        """A later rename of a sign takes the place of an earlier one, as in another copy."""
        old, new = self._group(rename.old), self._group(rename.new)
        if any(group is old for group in new.chain()):  # back to a name that it had
            new.renamed, new.sense_offset = None, 0
        if old is not new:
            old.renamed, old.sense_offset = new, rename.sense_offset
        new.chosen, new.origin = rename.new, rename.origin

    def _resolved(self, text: str) -> tuple[str, int]:
        chains = [self._group(sign).chain() for sign in split_signs(text, self._spaced)]
        name = " ".join(chain[-1].chosen or chain[-1].best for chain in chains)
        return name, sum(group.sense_offset for group in chains[0][:-1])

    def signs(self) -> Iterator[SignName]:
        members: defaultdict[int, list[_Group]] = defaultdict(list)
        for group in self._groups.values():
            if not group.merged:
                members[id(group.chain()[-1]) if group.renamed else id(group)].append(group)
        for groups in members.values():
            last = groups[0].chain()[-1] if groups[0].renamed else groups[0]
            best = last
            if last.standing[0] < ACCEPTED:
                best = max(groups, key=lambda group: (group.standing, group.best))
            if best.standing[0] >= ACCEPTED or last.chosen:
                key = sign_key(name := last.chosen or last.best)
                yield SignName(
                    name, key, last.origin or key, sum(g.uses for g in groups), best.best
                )

    def respellings(self) -> Iterator[Respelling]:
        """Each text that goes by another name, and each sign of such a text."""
        texts = {writing.text for writing in self._writings} | self._former
        texts |= {s for text in texts if " " in text for s in split_signs(text, self._spaced)}
        texts |= {group.best for group in self._groups.values()}
        for text in texts:
            name, offset = self._resolved(text)
            if name != text:
                yield Respelling(text, name, offset, True)
        heirs = defaultdict(set)
        for text, authority, *_ in self._writings if self._former else ():
            if authority >= INFERRED and text not in self._former:
                heirs[former_key(text)].add(self._resolved(text)[0])
        for text in self._former:
            for name in heirs[former_key(text)] - {self._resolved(text)[0]}:
                yield Respelling(text, name, 0, False)
