# SPDX-License-Identifier: GPL-3.0-or-later
"""The fields GF(2^m), whose elements are polynomials in alpha, held in integers."""

import functools

from .cyclic import powers_of_x

# fmt: off
# The customary choice for each m. Specs depend on it, so it must never change.
PRIMITIVE_POLYNOMIALS = {
    2: 0x7, 3: 0xB, 4: 0x13, 5: 0x25, 6: 0x43, 7: 0x89, 8: 0x11D, 9: 0x211, 10: 0x409,
    11: 0x805, 12: 0x1053, 13: 0x201B, 14: 0x4443, 15: 0x8003, 16: 0x1100B,
}
# fmt: on


@functools.cache
def powers_of_alpha(m: int) -> list[int]:
    return powers_of_x(PRIMITIVE_POLYNOMIALS[m], (1 << m) - 1)


def conjugates(exponent: int, m: int) -> set[int]:
    """The exponents of the roots that share a minimal polynomial with alpha^exponent."""
    return {(exponent << shift) % ((1 << m) - 1) for shift in range(m)}


def polynomial_with_roots(exponents: set[int], m: int) -> int:
    """The product of x - alpha^e, which is binary when the exponents include their conjugates."""
    powers = powers_of_alpha(m)
    logarithm = {value: exponent for exponent, value in enumerate(powers)}
    coefficients = [1]
    for exponent in exponents:
        scaled = [c and powers[(logarithm[c] + exponent) % len(powers)] for c in coefficients]
        coefficients = [a ^ b for a, b in zip([0, *coefficients], [*scaled, 0], strict=True)]
    return sum(coefficient << degree for degree, coefficient in enumerate(coefficients))
