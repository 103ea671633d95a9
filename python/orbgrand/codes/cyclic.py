# SPDX-License-Identifier: GPL-3.0-or-later
"""Systematic codes from a generator polynomial, in an integer whose bit i goes with x^i."""

import numpy as np

from .definition import Definition


def powers_of_x(polynomial: int, count: int) -> list[int]:
    """x^0 to x^(count - 1), modulo the polynomial."""
    top = 1 << (polynomial.bit_length() - 1)
    powers = []
    power = 1
    for _ in range(count):
        powers.append(power)
        power <<= 1
        if power & top:
            power ^= polynomial
    return powers


def cyclic(n: int, polynomial: int) -> Definition:
    """The multiples of the polynomial, highest power first, so the message leads."""
    columns = np.array(powers_of_x(polynomial, n)[::-1], np.uint64)
    return Definition(columns, range(n - polynomial.bit_length() + 1))


def extended(inner: Definition) -> Definition:
    """Appends a bit that makes every codeword's weight even."""
    overall = np.uint64(1 << (len(inner.columns) - len(inner.positions)))
    return Definition(np.append(inner.columns | overall, overall), inner.positions)
