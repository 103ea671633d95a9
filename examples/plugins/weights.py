# SPDX-License-Identifier: GPL-3.0-or-later
"""A weight function of your own: what do four levels of soft information cost?"""

import numpy as np
from numpy.typing import NDArray

import orbgrand


def four_levels(reliabilities: NDArray[np.float32]) -> NDArray[np.float32]:
    levels = np.floor(4 * reliabilities / reliabilities.mean())
    return np.asarray(np.minimum(levels, 3) + 0.5)


for generator in ("sgrand", orbgrand.Weights(four_levels), "grand"):
    results = orbgrand.simulate("ebch:128,113", generator, ebn0=4.5, errors=100, seed=1)
    print(f"{generator!s:12} block error rate {results.points[0].bler:.4f}")
