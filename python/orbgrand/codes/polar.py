# SPDX-License-Identifier: GPL-3.0-or-later
"""The polar transform, x = u F with F a Kronecker power of [[1, 0], [1, 1]]."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray


def transformed_checks(
    n: int, indices: Sequence[int], columns: Sequence[int]
) -> NDArray[np.uint64]:
    """H over x, from the checks over u, which have these columns at these indices and no others."""
    result = np.zeros(n, np.uint64)
    result[list(indices)] = np.array(columns, np.uint64)
    # F is its own inverse, and u_j is the sum of the x_i whose index has all the bits of j.
    for stage in range(n.bit_length() - 1):
        pairs = result.reshape(-1, 2, 1 << stage)
        pairs[:, 1] ^= pairs[:, 0]
    return result
