# SPDX-License-Identifier: GPL-3.0-or-later
"""Narrow-sense primitive BCH codes, shortened from the smallest field that is long enough."""

from .._core import MAX_PARITY_BITS
from .cyclic import cyclic, extended
from .definition import Definition
from .galois import conjugates, polynomial_with_roots
from .limits import check_size, no_such_code


def bch(n: int, k: int) -> Definition:
    check_size(n, k)
    roots = _roots_by_dimension(n)
    if k in roots:
        return cyclic(n, polynomial_with_roots(roots[k], n.bit_length()))
    if n.bit_count() == 1 and k in _roots_by_dimension(n - 1):
        raise no_such_code("ebch", n, k, [(n, k)])
    raise no_such_code("bch", n, k, [(3, 1), *((n, dimension) for dimension in roots)])


def extended_bch(n: int, k: int) -> Definition:
    check_size(n, k)
    dimensions = _roots_by_dimension(n - 1)
    if k not in dimensions:
        raise no_such_code("ebch", n, k, [(4, 1), *((n, dimension) for dimension in dimensions)])
    return extended(bch(n - 1, k))


def _roots_by_dimension(n: int) -> dict[int, set[int]]:
    """For each k that a code of this length can have, the roots of its generator polynomial."""
    m = n.bit_length()
    found = {}
    roots: set[int] = set()
    for exponent in range(1, (1 << m) - 1, 2):
        roots = roots | conjugates(exponent, m)
        if len(roots) > min(n - 1, MAX_PARITY_BITS):
            break
        found[n - len(roots)] = roots
    return found
