"""BLEU, chrF and TER, through sacrebleu."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest


@dataclass(frozen=True)
class TranslationScores:
    """How near translations are to their references."""

    sentences: int
    bleu: float  # under sacrebleu's usual tokens, which split DT(A-N-A) at its brackets
    bleu_whole_glosses: float  # split at spaces alone
    chrf: float
    ter: float  # from 0; the mean over sentences against the nearest reference, as in PE2LGP
    signature: str


def score(hypotheses: Sequence[str], references: Sequence[Sequence[str]]) -> TranslationScores:
    """Score each hypothesis against its one or more references."""
    from sacrebleu.metrics import BLEU, CHRF, TER

    streams = [list(stream) for stream in zip_longest(*references)]
    bleu, ter = BLEU(force=True), TER(case_sensitive=True)
    errors = [
        min(ter.sentence_score(hypothesis, [option]).score for option in options)
        for hypothesis, options in zip(hypotheses, references, strict=True)
    ]
    return TranslationScores(
        len(hypotheses),
        round(bleu.corpus_score(hypotheses, streams).score, 1),
        round(BLEU(tokenize="none", force=True).corpus_score(hypotheses, streams).score, 1),
        round(CHRF().corpus_score(hypotheses, streams).score, 1),
        round(sum(errors) / len(errors) / 100, 3),
        str(bleu.get_signature()),
    )
