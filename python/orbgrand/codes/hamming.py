# SPDX-License-Identifier: GPL-3.0-or-later
"""Hamming codes and extended Hamming codes, also shortened: the BCH codes for one error."""

from .bch import bch, extended_bch
from .definition import Definition
from .limits import check_size, no_such_code


def hamming(n: int, k: int) -> Definition:
    check_size(n, k)
    plain = n - n.bit_length()
    with_parity = n - 1 - (n - 1).bit_length()
    # Both fit where n is a power of two, and [8, 4] always means the extended code.
    if k == with_parity:
        return extended_bch(n, k)
    if k == plain:
        return bch(n, k)
    raise no_such_code("hamming", n, k, [(n, plain), (n, with_parity)] if n > 2 else [(3, 1)])
