# SPDX-License-Identifier: GPL-3.0-or-later
"""Random linear codes."""

import hashlib

import numpy as np

from .definition import Definition
from .limits import check_size


def rlc(n: int, k: int, seed: int = 0) -> Definition:
    """H = [P | I], with P uniformly random. The draw is part of the spec and must never change."""
    check_size(n, k)
    stream = hashlib.shake_256(f"rlc:{n},{k},{seed}".encode()).digest(8 * k)
    drawn = np.frombuffer(stream, "<u8") & np.uint64((1 << (n - k)) - 1)
    identity = np.uint64(1) << np.arange(n - k, dtype=np.uint64)
    return Definition(np.concatenate([drawn, identity]), range(k))
