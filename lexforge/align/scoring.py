"""How likely a proposed entry is to be right."""

from __future__ import annotations

import numpy as np

from lexforge.align.arrays import Floats


def statistical(count: Floats, p_target: Floats, p_source: Floats, likeness: Floats) -> Floats:
    odds = -0.2 + 1.0 * np.log(count) + 1.1 * np.log(p_target) + 0.35 * np.log(p_source)
    odds += 2.0 * np.clip((likeness - 0.5) * 2, 0, 1)
    result: Floats = 0.99 / (1 + np.exp(-odds))
    return result
