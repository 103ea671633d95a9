# SPDX-License-Identifier: GPL-3.0-or-later
"""The binary Golay code and the extended Golay code, also shortened."""

from .cyclic import cyclic, extended
from .definition import Definition
from .limits import check_size, no_such_code

_POLYNOMIAL = 0xC75


def golay(n: int, k: int) -> Definition:
    check_size(n, k)
    if k > 12 or n - k not in (11, 12):
        raise no_such_code("golay", n, k, [(23, 12), (24, 12)])
    plain = cyclic(k + 11, _POLYNOMIAL)
    return plain if n - k == 11 else extended(plain)
