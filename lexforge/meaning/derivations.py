"""Which words are known to be made from which."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from lexforge.formats.derivations import Derivation


class Derivations:
    """Attested pairs of a base and its derived word. Kinship is no proof of a shared meaning."""

    def __init__(
        self, pairs: Iterable[Derivation] = (), checksums: Mapping[str, str] | None = None
    ) -> None:
        self.checksums = dict(checksums or {})  # of the files, for a run's inputs
        self._of: dict[str, dict[str, Derivation]] = {}
        for pair in pairs:
            # A prefix changes a meaning, and often reverses it: desfazer, antifascista.
            if not pair.prefix and pair.base != pair.derived:
                self._of.setdefault(pair.base, {}).setdefault(pair.derived, pair)
                self._of.setdefault(pair.derived, {}).setdefault(pair.base, pair)

    def __bool__(self) -> bool:
        return bool(self._of)

    def of(self, word: str) -> Mapping[str, Derivation]:
        """The words one suffix away, in either direction, each with its pair."""
        return self._of.get(word, {})

    def related(self, word: str) -> set[str]:
        return set(self.of(word))
