"""From an alignment's counts to evidence for entries."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from rapidfuzz.distance import LCSseq

from lexforge.align import scoring
from lexforge.align.alignment import Alignment
from lexforge.align.arrays import ONE, Floats, Ints
from lexforge.align.spelling import letters
from lexforge.align.tables import margin
from lexforge.align.vocabulary import is_punctuation
from lexforge.records import Evidence


def evidence(alignment: Alignment, cascade=None) -> Iterator[Evidence]:
    c = alignment.corpus
    C = alignment.counts.tocoo()
    n = C.data / ONE
    k = n > 0.2
    r, t, n = C.row[k], C.col[k], n[k]
    S = [c.source.words[i] for i in r.tolist()]
    T = [c.target.words[i] for i in t.tolist()]
    like = np.array([LCSseq.normalized_similarity(letters(a), letters(b)) for a, b in zip(S, T)])
    ns = c.source.counts[r]
    nt = c.target.counts[t]
    sc = scoring.statistical(n, n / ns, n / nt, like)
    for a, b, x, m, i, j in zip(S, T, sc.tolist(), n.tolist(), ns.tolist(), nt.tolist()):
        if x > 0.05:
            yield Evidence(
                a,
                b,
                alignment.method,
                x,
                "linked",
                frequency=i,
                details=dict(
                    p_target=m / i, p_source=m / j, count=m, source_count=i, target_count=j, null=0
                ),
            )
