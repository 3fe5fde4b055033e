"""From the known entries to scored proposals, by every method."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lexforge.expand import odds
from lexforge.expand.choosing import FAINTEST, ScoredLead, chosen, with_inflections
from lexforge.expand.classifiers import classifier_nouns
from lexforge.expand.clues import Leads, Lenders
from lexforge.expand.derivation import derivations, namesakes, variants
from lexforge.expand.language import Language
from lexforge.expand.seeds import Proposal, Seed, find_seeds, is_content
from lexforge.expand.space import Space
from lexforge.expand.synonyms import synonyms
from lexforge.expand.taxonomy import hypernyms, hyponym_lists, signed_synsets
from lexforge.formats.expansion_rules import WEIGHT_TABLES, ClassifierRule
from lexforge.languages import Pair, is_signed
from lexforge.meaning.fitting import Weights
from lexforge.meaning.word_vectors import WordVectors
from lexforge.progress import SILENT, Reporter
from lexforge.records import EXPANSION_METHODS, Entry, Evidence

Model = Mapping[str, Weights]  # for each of `WEIGHT_TABLES`
Verdicts = Mapping[tuple[str, str], bool]  # whether a word and a target were accepted

_BLOCK = 1000  # words compared with the seeds at a time
_RAREST = 0.1  # per million words: a rarer word needs a path, or to be asked for
_SHARED = 0.25  # several signs of one word may each be for one of its senses
_FIRMNESS = 2.0  # of the weights, against reviewers' verdicts
# Someone who accepts the good and skips the bad has not shown that all are good. So one kind of
# verdict counts for at most this many times the other.
_LOPSIDED = 4


class Known(NamedTuple):
    """Leads whose truth is known, to fit weights on."""

    rows: odds.Rows
    placed: NDArray[np.bool_]
    right: NDArray[np.bool_]


def _scores(rows: odds.Rows, placed: NDArray[np.bool_], model: Model) -> NDArray[np.float64]:
    return np.where(placed, *(odds.scores(rows, model[table]) for table in WEIGHT_TABLES))


class Expander:
    """Proposes for the words that none of `entries`, the observed or accepted ones, has.

    `asked` words and phrases are proposed for though nothing lists them. `signs` are all that have
    been seen, with an entry or not. No pair that `verdicts` rejects is proposed.
    """

    def __init__(
        self,
        entries: Iterable[Entry],
        pair: Pair,
        language: Language,
        *,
        vectors: WordVectors | None = None,
        classifiers: Sequence[ClassifierRule] = (),
        asked: Iterable[str] = (),
        signs: Iterable[str] = (),
        verdicts: Verdicts | None = None,
        reporter: Reporter = SILENT,
    ) -> None:
        self._language, self._reporter, self._signed = language, reporter, is_signed(pair.target)
        decided = {(w.lower(), sign): right for (w, sign), right in (verdicts or {}).items()}
        self._rejected: dict[str, set[str]] = defaultdict(set)
        for (word, target), right in decided.items():
            self._rejected[word].update(() if right else [target])
        refused = {words for words, right in decided.items() if not right}
        entries = [entry for entry in entries if entry.usable]
        seen = [entry for entry in entries if entry.observed]
        observed = {(entry.source.lower(), entry.target) for entry in seen}
        self._judged = {words: right for words, right in decided.items() if words not in observed}
        earlier = find_seeds(seen, pair, language, ()) if self._judged else []
        self._unreviewed = [seed for seed in earlier if is_content(seed, language)]
        seeds = find_seeds(entries, pair, language, refused)
        self._taken = {seed.word for seed in seeds if not seed.is_gloss}
        self._seeds = [seed for seed in seeds if is_content(seed, language)]
        self._opposed: dict[str, set[str]] = defaultdict(set)  # a word's opposites' signs
        for seed in seeds:
            for word in language.opposites(seed.word):
                self._opposed[word].add(seed.target)

        self._stated: dict[str, list[Proposal]] = defaultdict(list)
        self._paths: dict[str, dict[tuple[str, str], list[Proposal]]] = defaultdict(dict)
        kin = set()
        idle = sorted(set(signs) - {seed.target for seed in seeds})
        for path in chain(namesakes(idle, language), self._walk(seeds, classifiers)):
            if path.stated is not None:
                self._stated[path.word].append(path)
            else:
                key = path.seeds[0].word, path.target
                self._paths[path.word].setdefault(key, []).append(path)
                if path.clues.get("family") and language.vocabulary.rate(path.word) >= _RAREST:
                    kin.add(path.word)
        self._asked = {word.lower() for word in asked}
        more = {seed.word for seed in self._seeds} | self._asked | kin | self._rejected.keys()
        self._space = Space(language, vectors, sorted(more))
        self._lenders = Lenders(self._seeds, self._space)

    def _walk(self, seeds: Sequence[Seed], rules: Sequence[ClassifierRule]) -> Iterator[Proposal]:
        language = self._language
        for seed in seeds:
            yield from variants(seed, language)
        for done, seed in enumerate(self._seeds, 1):
            yield from derivations(seed, language)
            yield from synonyms(seed, language)
            self._reporter.progress("Expanding entries", done, len(self._seeds))
        signed = signed_synsets(self._seeds, language)
        yield from hypernyms(signed, language)
        yield from hyponym_lists(signed, language) if self._signed else ()
        yield from classifier_nouns(rules, self._seeds, language)

    def _words(self, pathless: bool) -> set[str]:
        """The words to propose for: those that a path leads to, and perhaps all common ones."""
        language, words = self._language, set(self._paths)
        if pathless:
            words.update(w for w in language.headwords if language.vocabulary.rate(w) >= _RAREST)
        return (words - language.morphology.function_words | self._asked) - self._taken

    def _barred(self, word: str, rejected: bool = True) -> set[str]:
        """The signs that a word may not have."""
        return {*self._opposed.get(word, ()), *(self._rejected.get(word, ()) if rejected else ())}

    def _leads(
        self, words: Sequence[str], lenders: Lenders, *, rejected: bool
    ) -> Iterator[tuple[list[str], Leads]]:
        places = {(seed.word, seed.target): place for place, seed in enumerate(lenders.seeds)}
        of_sign = defaultdict(list)
        for (_, sign), place in places.items():
            of_sign[sign].append(place)
        for start in range(0, len(words) if places else 0, _BLOCK):
            block = list(words[start : start + _BLOCK])
            barred = [[p for s in self._barred(w, rejected) for p in of_sign[s]] for w in block]
            paths = [
                {places[key]: some for key, some in self._paths.get(w, {}).items() if key in places}
                for w in block
            ]
            yield block, lenders.leads(block, paths, barred)
            self._reporter.progress("Comparing meanings", start + len(block), len(words))

    def cases(self, right: Mapping[str, Collection[str]]) -> Known:
        """Every lead that there is for some words, whose right signs are all known."""
        parts = []
        wanted = sorted(self._words(pathless=True) & right.keys())
        for words, leads in self._leads(wanted, self._lenders, rejected=False):
            pairs = zip(leads.words, leads.seeds, strict=True)
            truth = [self._seeds[seed].target in right[words[word]] for word, seed in pairs]
            parts.append((leads.rows, leads.placed, np.array(truth, bool)))
        return Known(*map(np.concatenate, zip(*parts, strict=True)))

    def reviewed(self, model: Model) -> tuple[Model, int]:
        """The model refitted to the verdicts on proposals, and how many of those there were."""
        judged, best = self._judged, {}
        if not judged:
            return model, 0
        # An accepted word is one of its sign's words by now, which would give its verdict away.
        lenders = Lenders(self._unreviewed, self._space)
        for words, leads in self._leads(sorted({w for w, _ in judged}), lenders, rejected=False):
            for at in np.argsort(_scores(leads.rows, leads.placed, model)).tolist():
                pair = words[leads.words[at]], lenders.seeds[leads.seeds[at]].target
                if pair in judged:
                    best[pair] = leads.rows[at], leads.placed[at], judged[pair]
        refitted = dict(model)
        for table, placed in zip(WEIGHT_TABLES, (True, False), strict=True):
            if cases := [case for case in best.values() if case[1] == placed]:
                rows, _, right = map(np.array, zip(*cases, strict=True))
                same = np.where(right, right.sum(), (~right).sum())
                counts = np.minimum(1, _LOPSIDED * (len(right) - same + 1) / same)
                refitted[table] = odds.refitted(rows, right, model[table], _FIRMNESS, counts)
        return refitted, len(best)

    def _fitted(self, words: Sequence[str], model: Model) -> Iterator[ScoredLead]:
        trust = np.array([seed.trust for seed in self._seeds])
        for block, leads in self._leads(words, self._lenders, rejected=True):
            scores = _scores(leads.rows, leads.placed, model) * trust[leads.seeds]
            wanted = np.array([word in self._asked for word in block])[leads.words]
            kept = (scores >= FAINTEST) | wanted
            for table, placed in zip(WEIGHT_TABLES, (True, False), strict=True):
                rows = np.flatnonzero(kept & (leads.placed == placed))
                told = odds.telling(leads.rows[rows], model[table])
                for at, (pros, cons) in zip(rows.tolist(), told, strict=True):
                    word, seed = block[leads.words[at]], self._seeds[leads.seeds[at]]
                    cosine = None if np.isnan(leads.cosines[at]) else float(leads.cosines[at])
                    paths = self._paths.get(word, {}).get((seed.word, seed.target))
                    for path in paths or [self._loose(word, seed)]:
                        yield ScoredLead(path, float(scores[at]), cosine, pros, cons)

    def _loose(self, word: str, seed: Seed) -> Proposal:
        """The way to a seed that is no synonym and no kin: as a kind of it, or as its neighbour."""
        for path in self._stated.get(word, ()):
            if path.method == "hypernym" and path.seeds[0] is seed:
                return path
        how, tag = f"near in meaning to {seed.path}", self._language.main_tag(word)
        return Proposal(word, seed.target, "neighbour", tag, how, (seed,))

    def propose(
        self,
        model: Model,
        methods: Collection[str] = EXPANSION_METHODS,
        among: Collection[str] | None = None,
    ) -> list[Evidence]:
        """Evidence by word, and then from the best down. `among` limits the words."""
        language, words = self._language, self._words("neighbour" in methods)
        words = words if among is None else words.intersection(among)
        options: dict[str, list[ScoredLead]] = defaultdict(list)
        for option in self._fitted(sorted(words), model):
            options[option.path.word].append(option)
        signs = Counter(seed.word for seed in self._seeds if not seed.is_gloss)
        for word in self._stated.keys() - self._taken:
            barred, grammatical = self._barred(word), word in language.morphology.function_words
            for path in self._stated[word]:
                if path.target not in barred and (path.method == "variant" or not grammatical):
                    rivals = max((signs[seed.word] for seed in path.seeds), default=0) or 1
                    options[word].append(ScoredLead(path, (path.stated or 0.0) / rivals**_SHARED))
        best = {}
        for word, found in options.items():
            found = [self._for_target(o) for o in found if o.path.method in methods]
            if evidence := chosen(found, language, word in self._asked):
                best[word] = evidence
        if "inflection" in methods and self._signed:
            best = with_inflections(best, self._seeds, self._taken, self._barred, language)
        return [item for word in sorted(best) for item in best[word]]

    def _for_target(self, option: ScoredLead) -> ScoredLead:
        """A sign serves as noun, verb and adjective alike. A spoken word does not."""
        if self._signed or option.path.method != "derivation":
            return option
        return replace(option, score=option.score * 0.3)
