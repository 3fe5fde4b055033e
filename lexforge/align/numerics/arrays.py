"""The array types of this package, and its unit of counting."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Ints = NDArray[np.integer[Any]]

# Expected counts are whole multiples of 1/ONE. Integers add up to the same total in any order,
# so the result is the same to the last bit however the corpus is cut and whoever does the work.
ONE = 2**26
