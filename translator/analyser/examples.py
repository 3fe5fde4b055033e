"""Treebanks and a dictionary, turned into the tables and numbers that training needs."""

from __future__ import annotations

import random
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from lexforge.records import Sentence, Word
from lexforge.text.analysis.word_forms import JOINTS, WordForms, as_read, ending_of, joints
from lexforge.text.decoding import fold

FEATURES = (
    *("Case", "Definite", "Gender", "Mood", "Number", "NumType", "Person", "Polarity", "Poss"),
    *("PronType", "Tense", "VerbForm", "Voice"),
)
IGNORED = -100  # torch's label for "no answer"
LONGEST = 80  # words
BATCH = 1000  # words
UNCAPITALISED, UNSTOPPED, UNPUNCTUATED = 0.2, 0.25, 0.06  # shares of sentences


@dataclass(frozen=True)
class Source:
    """Sentences annotated in one way."""

    sentences: Sequence[Sentence]
    # Tells the network whose conventions to follow. The analyser follows those with none.
    style: str = ""
    share: float = 1.0  # of the sentences, drawn afresh for each pass
    generated: bool = False

    def has_features(self) -> bool:
        verbs = [w for s in self.sentences for w in s.words if w.upos == "VERB"]
        return sum(bool(word.feats) for word in verbs) > 0.9 * len(verbs)


def words_of(sources: Sequence[Source]) -> Iterator[Word]:
    return (word for source in sources for s in source.sentences for word in s.words)


def build_vocabulary(sources: Sequence[Source], dictionary: Mapping[str, str]) -> WordForms:
    """The endings that recur, and the lemmas of the dictionary and the treebanks."""
    pairs = Counter(
        (word.form.lower(), word.lemma.lower())
        for word in words_of(sources)
        if word.lemma and word.upos != "PROPN"
    )
    forms, uses = Counter(), Counter()
    for pair, count in pairs.items():
        forms[ending_of(*pair)] += 1
        uses[ending_of(*pair)] += count
    endings = sorted(e for e in forms if forms[e] >= 3 or uses[e] >= 20 or e == ("", ""))

    dictionary = {form: lemma for form, lemma in dictionary.items() if (form + lemma).islower()}
    lemmas = {
        lemma: "v" if size > 12 else "a" if size > 2 else "n"
        for lemma, size in Counter(dictionary.values()).items()
    }
    for (_, lemma), count in pairs.items():
        if count >= 3:
            lemmas.setdefault(lemma, "t")
    regular = set(endings)
    irregular = {
        form: lemma
        for form, lemma in dictionary.items()
        if "-" not in form and ending_of(form, lemma) not in regular
    }
    return WordForms(endings, lemmas, irregular, accented_forms(sources, dictionary))


def attested_lemmas(sources: Sequence[Source], vocabulary: WordForms) -> dict[str, str]:
    """`form UPOS`, to the lemmas that the first source to have it gives, parted by tabs."""
    attested: dict[str, str] = {}
    for source in sources:
        seen: dict[str, Counter[str]] = defaultdict(Counter)
        for word in words_of([source]):
            lemma = word.form if word.upos == "PROPN" else word.lemma.lower()
            if lemma and (not source.style or lemma in vocabulary.lemmas or word.upos == "PROPN"):
                seen[f"{word.form.lower()} {word.upos}"][lemma] += 1
        for key, counts in seen.items():
            common = [lemma for lemma, n in counts.most_common() if n >= 0.1 * counts.total()]
            if source.generated:  # it adds readings that news lacks, such as ir for fomos
                known = attested[key].split("\t") if key in attested else []
                attested[key] = "\t".join(dict.fromkeys(known + common))
            attested.setdefault(key, "\t".join(common))
    return attested


def accented_forms(sources: Sequence[Source], dictionary: Mapping[str, str]) -> dict[str, str]:
    """Common words under their spelling without accents, unless that is a word too."""
    counts: Counter[str] = Counter()
    for source in sources:
        for word in words_of([source]):
            if word.upos != "PROPN":
                counts[word.form.lower()] += source.share if source.generated else 1
    accented: dict[str, str] = {}
    for form, count in counts.most_common():
        bare = fold(form)
        is_rival = bare in dictionary and count < 100
        if count >= 3 and count > 50 * counts[bare] and len(bare) > 1 and not is_rival:
            accented.setdefault(bare, form)
    return accented


def bundle_of(word: Word) -> str:
    features = (f"{name}={word.feats[name]}" for name in FEATURES if name in word.feats)
    return "|".join((word.upos, *features))


class Examples:
    """Numbers the inputs and answers, and deals them out in batches."""

    def __init__(self, sources: Sequence[Source], vocabulary: WordForms) -> None:
        self.sources = sources
        self.vocabulary = vocabulary
        featured = [source.has_features() for source in sources]
        # The analyser answers only with labels of the conventions that it follows.
        followed = list(words_of([source for source in sources if not source.style]))
        self.classes = sorted({word.upos for word in followed})
        bundles = Counter(map(bundle_of, followed))
        self.bundles = sorted({*self.classes, *(b for b, n in bundles.items() if n >= 3)})
        self.relations = sorted({word.deprel for word in followed})

        forms: Counter[str] = Counter()
        for source in sources:
            for word in words_of([source]):
                forms[word.form] += source.share if source.generated else 1
        names = {form: vocabulary.features(form) for form in {*forms, *map(str.lower, forms)}}
        counts: Counter[str] = Counter()
        for form, count in forms.items():
            counts.update(dict.fromkeys(names[form], count))
        styles = [source.style for source in sources if source.style]
        self.features = [*JOINTS, *styles, *sorted(name for name, n in counts.items() if n >= 3)]
        numbers = _numbered(self.features)
        self._inputs = {f: [numbers[n] for n in names[f] if n in numbers] for f in names}
        self._styles = {"": []} | {style: [numbers[style]] for style in styles}
        # Rare words often lose their identity, so that the network learns to do without it.
        self._loss = np.array(
            [
                0
                if name not in counts
                else 0.08 + (name[:2] in ("w ", "l ")) * 2 / (2 + counts[name])
                for name in self.features
            ]
        )
        self._labels = [
            _numbered(labels)
            for labels in (self.classes, self.bundles, vocabulary.endings, self.relations)
        ]
        self._rows = [
            [self._answers(s, has_features) for s in source.sentences if len(s.words) <= LONGEST]
            for source, has_features in zip(sources, featured, strict=True)
        ]

    def _answers(self, sentence: Sentence, has_features: bool) -> tuple[list[str], np.ndarray]:
        classes, bundles, endings, relations = self._labels
        answers = [
            (
                classes.get(word.upos, IGNORED),
                bundles.get(bundle_of(word), IGNORED) if has_features else IGNORED,
                endings.get(ending_of(word.form.lower(), word.lemma.lower()), IGNORED)
                if word.lemma
                else IGNORED,
                (word.head or word.id) - 1,
                relations.get(word.deprel, IGNORED),
                joint,
            )
            for word, joint in zip(
                sentence.words, joints([(w.start, w.end) for w in sentence.words]), strict=True
            )
        ]
        return list(as_read([word.form for word in sentence.words])), np.array(answers)

    def _as_typed(self, forms: list[str], answers: np.ndarray, chance: random.Random):
        """A sentence that may have lost its capitals, its final stop or all punctuation."""
        if chance.random() < UNCAPITALISED:
            forms = [form.lower() for form in forms]
        draw = chance.random()
        if draw < UNSTOPPED:
            kept = answers[:, 0] != self._labels[0].get("PUNCT")
            if draw > UNPUNCTUATED:
                kept[:-1] = True
            if kept.any() and kept[answers[kept, 3]].all():
                forms = [form for form, keep in zip(forms, kept, strict=True) if keep]
                answers = answers[kept]
                answers[:, 3] = (np.cumsum(kept) - 1)[answers[:, 3]]
        return forms, answers

    def batches(self, chance: random.Random) -> Iterator[tuple[np.ndarray, ...]]:
        """One pass: features, where each word's begin, and answers by sentence and word."""
        by_length = defaultdict(list)
        for source, rows in zip(self.sources, self._rows, strict=True):
            for row in chance.sample(rows, round(source.share * len(rows))):
                forms, answers = self._as_typed(*row, chance)
                by_length[len(forms)].append((self._styles[source.style], forms, answers))
        batches = []
        for length, rows in by_length.items():
            chance.shuffle(rows)
            count = -(-len(rows) * max(length, 4) // BATCH)
            batches += [rows[first::count] for first in range(count)]
        chance.shuffle(batches)
        noise = np.random.default_rng(chance.getrandbits(32))
        for batch in batches:
            words = [
                [*self._inputs[form], *style, joint]
                for style, forms, answers in batch
                for form, joint in zip(forms, answers[:, -1].tolist(), strict=True)
            ]
            features = np.array([feature for word in words for feature in word])
            kept = noise.random(len(features)) >= self._loss[features]
            starts = np.cumsum([0, *map(len, words[:-1])])
            starts = np.concatenate([[0], np.cumsum(kept)])[starts]
            yield features[kept], starts, np.stack([answers[:, :-1] for _, _, answers in batch])


def _numbered(labels: Sequence) -> dict:
    return {label: number for number, label in enumerate(labels)}
