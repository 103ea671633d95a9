# SPDX-License-Identifier: GPL-3.0-or-later
"""Counts the Gaussian noise's values in bands out to 7 sigma, beside the normal law's figures.

./gr-orbgrand python benchmarks/noise_tails.py [--samples 1e11]
"""

import argparse
import sys

import numpy as np
from scipy import stats

from orbgrand import _noise

EDGES = np.array([4, 4.5, 5, 5.5, 6, 6.5, 7, np.inf])
LEAST_P_VALUE = 1e-3


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--samples", type=float, default=1e11)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    noise = np.empty(1 << 16, np.float32)
    positions = range(0, int(arguments.samples), noise.size)
    tail = []
    for position in positions:
        _noise.gaussian(arguments.seed, position, 1, noise)
        tail += noise[np.abs(noise) > EDGES[0]].tolist()
    counts = np.histogram(np.abs(tail), EDGES)[0]
    expected = -2 * np.diff(stats.norm.sf(EDGES)) * len(positions) * noise.size
    below, above = stats.poisson.cdf(counts, expected), stats.poisson.sf(counts - 1, expected)
    p_values = np.minimum(1, 2 * np.minimum(below, above))
    print(f"{'sigmas':<10}{'counted':>10}{'expected':>12}{'p-value':>9}")
    for i, count in enumerate(counts):
        band = f"{EDGES[i]:g} to {EDGES[i + 1]:g}"
        print(f"{band:<10}{count:10}{expected[i]:12.1f}{p_values[i]:9.2f}")
    return bool(p_values.min() < LEAST_P_VALUE)


if __name__ == "__main__":
    sys.exit(main())
