# SPDX-License-Identifier: GPL-3.0-or-later
"""The binary images of Reed-Solomon codes, also shortened."""

import numpy as np

from .definition import Definition
from .galois import PRIMITIVE_POLYNOMIALS, powers_of_alpha
from .limits import check_size


def reed_solomon(n: int, k: int, m: int) -> Definition:
    """The roots are alpha^1 to alpha^(n - k). The highest power and the highest bit come first."""
    if m not in PRIMITIVE_POLYNOMIALS:
        least, most = min(PRIMITIVE_POLYNOMIALS), max(PRIMITIVE_POLYNOMIALS)
        raise ValueError(f"a symbol must have {least} to {most} bits, not m = {m}")
    if n >= 1 << m:
        raise ValueError(f"n = {n} is over the limit of {(1 << m) - 1} symbols of {m} bits")
    try:
        check_size(n * m, k * m)
    except ValueError as error:
        raise ValueError(f"counted in bits, {error}") from None

    powers = np.array(powers_of_alpha(m), np.uint64)
    degree, bit = np.divmod(np.arange(n * m)[::-1], m)
    columns = np.zeros(n * m, np.uint64)
    for root in range(1, n - k + 1):
        columns |= powers[(root * degree + bit) % len(powers)] << np.uint64((root - 1) * m)
    return Definition(columns, range(k * m))
