"""The built-in analyser's lemmas: the network's choice, checked against a dictionary."""

from __future__ import annotations

from collections.abc import Mapping
from functools import lru_cache

from lexforge.text.analysis.interface import is_other_word
from lexforge.text.analysis.network import Floats
from lexforge.text.analysis.word_forms import WordForms

_VERBS = ("VERB", "AUX")
_INFLECTED = ("NOUN", "ADJ", "DET", "PRON", *_VERBS)
_KNOWN = 3.0  # added to the score of a lemma that the dictionary has

_Choice = tuple[str, int, float]  # a lemma, the number of its ending, and its head start


class Lemmatiser:
    def __init__(self, vocabulary: WordForms, attested: Mapping[str, str]) -> None:
        self._vocabulary = vocabulary
        self._attested = attested
        self._choices = lru_cache(maxsize=2**16)(self._find_choices)

    def only_lemma(self, form: str, upos: str) -> str | None:
        """The lemma, if the network has no choice to make."""
        choices = self._choices(form, upos)
        return choices[0][0] if len(choices) == 1 else None

    def lemma(self, form: str, upos: str, scores: Floats) -> str:
        """A word's lemma, given the network's score for each ending."""
        return max(self._choices(form, upos), key=lambda choice: scores[choice[1]] + choice[2])[0]

    def _find_choices(self, form: str, upos: str) -> list[_Choice]:
        vocabulary = self._vocabulary
        word = form.lower() if upos == "PROPN" else vocabulary.normal(form)
        attested = self._attested.get(f"{word} {upos}", "").split("\t")
        if upos == "PROPN":
            return [((attested[0] or form.title()) if form.islower() else form, 0, 0)]
        if upos == "NOUN" and any(is_other_word(word, lemma) for lemma in attested):
            return [(word, 0, 0)]
        irregular, verbs = "", []
        if upos in _VERBS:
            irregular, known = vocabulary.irregular.get(word, ""), vocabulary.known_guesses(word)
            verbs = [(lemma, n, 0.0) for lemma, n in known.items() if self._is_verb(lemma)]
        if attested[0]:
            numbers = {lemma: vocabulary.guess(word, lemma) for lemma in attested}
            if numbers[attested[0]] is not None:
                return [(lemma, n, 0.0) for lemma, n in numbers.items() if n is not None]
            # Treebanks have slips, such as começar for comeu.
            if not verbs or attested[0] == irregular:
                return [(attested[0], 0, 0)]
        if upos not in _INFLECTED:
            return [(word, 0, 0)]
        if upos in _VERBS:
            if vocabulary.lemmas.get(irregular) == "v":
                return [(irregular, 0, 0)]
            if verbs:
                return verbs
        return [
            (lemma, number, _KNOWN * (lemma in vocabulary.lemmas))
            for lemma, number in vocabulary.guesses(word).items()
            if lemma
        ]

    def _is_verb(self, lemma: str) -> bool:
        return self._vocabulary.lemmas.get(lemma) == "v"
