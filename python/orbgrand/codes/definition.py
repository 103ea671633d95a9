# SPDX-License-Identifier: GPL-3.0-or-later
"""What a family works out and hands to the core."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

Bits = NDArray[np.uint8]


class Definition(NamedTuple):
    """The columns of H, one to a word, and the `message_layout` of linear_code.h."""

    columns: NDArray[np.uint64]
    positions: Sequence[int]
    syndrome: int = 0
    order: Sequence[int] = ()
    polar: bool = False
    mixing: bytes = b""


def pack_columns(rows: Bits) -> NDArray[np.uint64]:
    """Row j of H becomes bit j of each word."""
    columns = np.zeros(rows.shape[1], np.uint64)
    for index, row in enumerate(rows):
        columns |= row.astype(np.uint64) << np.uint64(index)
    return columns


def as_bits(values: ArrayLike, what: str) -> Bits:
    """Refuses all but zeros and ones, which a plain cast would turn into other bits."""
    array = np.asarray(values)
    if array.dtype.kind not in "biuf":
        raise ValueError(f"{what} must be an array of 0s and 1s, not of {array.dtype.name}")
    if array.size and (array.dtype.kind == "f" or array.min() < 0 or array.max() > 1):
        others = array[(array != 0) & (array != 1)]
        if others.size:
            raise ValueError(f"{what} must hold only 0s and 1s, one to an entry, not {others[0]}")
    return np.ascontiguousarray(array, np.uint8)
