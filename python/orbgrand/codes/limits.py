# SPDX-License-Identifier: GPL-3.0-or-later
"""The sizes that a code may have, and how an impossible one is refused."""

from collections.abc import Iterable

from .._core import MAX_LENGTH, MAX_PARITY_BITS


def check_length(n: int) -> None:
    if n > MAX_LENGTH:
        raise ValueError(f"n = {n} bits is over the limit of {MAX_LENGTH}")


def check_size(n: int, k: int) -> None:
    """Refuses what no family can have. Families call it before they build anything."""
    check_length(n)
    if not 0 < k < n:
        raise ValueError(f"k = {k} must be at least 1 and less than n = {n}")
    if n - k > MAX_PARITY_BITS:
        raise ValueError(f"n - k = {n - k} parity bits is over the limit of {MAX_PARITY_BITS}")


def no_such_code(family: str, n: int, k: int, sizes: Iterable[tuple[int, int]]) -> ValueError:
    """An error that offers those of a family's (n, k) that are nearest to the one asked for."""
    usable = {
        (length, dimension)
        for length, dimension in sizes
        if 0 < dimension < length <= min(MAX_LENGTH, dimension + MAX_PARITY_BITS)
    }
    nearest = sorted(usable, key=lambda size: (abs(size[0] - n), abs(size[1] - k), size))[:2]
    offers = " and ".join(f"{family}:{length},{dimension}" for length, dimension in sorted(nearest))
    return ValueError(f"there is no such code; the nearest: {offers}")
