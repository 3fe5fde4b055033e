import numpy as np

from lexforge.align.judging.candidates import Candidates
from lexforge.align.judging.scoring import SIDES, clues


def test_clues_come_in_one_order_so_that_every_process_adds_them_up_alike():
    one = np.ones(1)
    plain = clues(Candidates(*[one] * 9), 0.5)
    names = [name for name in SIDES if name not in plain]
    found = clues(Candidates(*[one] * 9, dict.fromkeys(reversed(names), one)), 0.5)
    assert len(names) > 8 and list(found) == [*plain, *names]
