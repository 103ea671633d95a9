# SPDX-License-Identifier: GPL-3.0-or-later
"""An order of your own: Chase's, every pattern on the eight least reliable bits."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

import orbgrand


def chase(reliabilities: NDArray[np.float32]) -> Iterator[list[int]]:
    weakest = min(len(reliabilities), 8)
    for number in range(1, 2**weakest):
        yield [rank for rank in range(weakest) if number >> rank & 1]


for generator in (orbgrand.Patterns(chase), "basic"):
    results = orbgrand.simulate(
        "ebch:128,113", generator, ebn0=5, errors=100, seed=1, max_queries=256
    )
    print(f"{generator!s:6} block error rate {results.points[0].bler:.4f} with 256 queries")
