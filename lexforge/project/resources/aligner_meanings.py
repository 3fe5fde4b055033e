"""What `align` may consult about meanings, and the words that a language really has."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from lexforge.languages import Pair, is_signed
from lexforge.project.resources.catalogue import catalogue
from lexforge.project.resources.derivations import derivations_for
from lexforge.project.resources.encoders import word_vectors_for
from lexforge.project.resources.nearness import speakers_for
from lexforge.project.resources.wordnets import Cached, join, wordnets_for
from lexforge.project.workspace import Workspace, resource
from lexforge.text.unpacking import checksum

if TYPE_CHECKING:
    from lexforge.align.meanings import Meanings
    from lexforge.meaning.encoder import Encoder

_IN_USE = 0.5  # per million words: the commonest typos stay below this


@dataclass(frozen=True)
class _Known:
    """The words of a language."""

    holds: Callable[[str], bool]

    def __contains__(self, word: object) -> bool:
        return self.holds(str(word))


def _frequencies(language: str) -> dict[str, float]:
    import wordfreq

    return (
        wordfreq.get_frequency_dict(language) if language in wordfreq.available_languages() else {}
    )


def is_glossed(pair: Pair, tokenized: bool) -> bool:
    """Whether one side is glosses, which may be words of the other."""
    return not tokenized and is_signed(pair.source) != is_signed(pair.target)


@dataclass(frozen=True)
class Consulted:
    """The sources for one corpus. None is read before `meanings` is called."""

    project: Workspace
    pair: Pair
    tokenized: bool = False
    encoder: Encoder | None = None
    wordnets: Sequence[str | Path] = ()

    @property
    def language(self) -> str:
        return self.pair.target if is_signed(self.pair.source) else self.pair.source

    @property
    def is_glossed(self) -> bool:
        return is_glossed(self.pair, self.tokenized)

    @cached_property
    def _wordnets(self) -> list[Cached]:
        return wordnets_for(self.project, self.wordnets, self.language)

    def options(self) -> dict[str, Any]:
        """What tells these sources from others, for a run's options."""
        options: dict[str, Any] = {"encoder": self.encoder and self.encoder.name}
        if self.is_glossed or self.wordnets:
            options["wordnets"] = [source.checksum for source in self._wordnets]
        if self.is_glossed:
            names = "vectors/{}.npz", "synonyms/{}.tsv.gz", "derivation/{}.toml"
            files = [
                resource(self.project, f"lexicons/{name.format(self.language)}") for name in names
            ]
            files += [i.path for i in catalogue(self.project) if i.derivations == self.language]
            options["meanings"] = [checksum(path) for path in files if path]
        return options

    def meanings(self) -> Meanings:
        from lexforge.align.meanings import Meanings
        from lexforge.expand.word_list import load_word_list
        from lexforge.formats.expansion_rules import Morphology, read_morphology
        from lexforge.formats.synonyms import read_synonyms

        project, language = self.project, self.language
        speakers = speakers_for(project, self.pair, self.encoder) if self.encoder else None
        if not self.is_glossed:
            rates = {} if self.tokenized else _frequencies(language)
            return Meanings(speakers, known=rates or None)
        words, rules = (
            load_word_list(language),
            resource(project, f"lexicons/derivation/{language}.toml"),
        )
        synonyms = resource(project, f"lexicons/synonyms/{language}.tsv.gz")
        listed = read_synonyms(synonyms) if synonyms else ({}, {})
        morphology = read_morphology(rules) if rules else Morphology()
        known = _Known(lambda word: word in words.lemma_of or words.rates.get(word, 0) >= _IN_USE)
        return Meanings(
            speakers,
            word_vectors_for(project, language),
            join(self._wordnets, language, project.reporter) if self._wordnets else None,
            derivations_for(project, language),
            words.lemma_of,
            morphology.opposites,
            morphology.negative_prefixes,
            *listed,
            known if words.lemma_of else None,
        )
