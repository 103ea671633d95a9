# SPDX-License-Identifier: GPL-3.0-or-later
"""MacKay's alist format for sparse matrices, with or without its padding zeros."""

from collections.abc import Callable, Iterable

import numpy as np
from numpy.typing import NDArray

from .text import Row


def read_alist(
    rows: Iterable[Row], check_shape: Callable[[tuple[int, ...]], None]
) -> NDArray[np.uint8]:
    numbers = [_whole(number, row) for row in rows for number in row.numbers()]
    if len(numbers) < 4:
        raise ValueError("the alist file ends within its first two lines")
    width, height = numbers[:2]
    check_shape((height, width))
    weights = numbers[4 : 4 + width + height]
    entries = np.array([number for number in numbers[4 + width + height :] if number], np.int64)
    ones = sum(weights[:width])
    if len(weights) < width + height or sum(weights) != 2 * ones or len(entries) != 2 * ones:
        raise ValueError(
            f"the alist file is damaged or cut short: for {width} columns and {height} rows its "
            f"weights add up to {ones} and {sum(weights) - ones}, and it lists {len(entries)} "
            "positions for the two together"
        )
    row_of, column_of = entries[:ones] - 1, entries[ones:] - 1
    if ones and (row_of.max() >= height or column_of.max() >= width):
        raise ValueError(f"the alist file lists a position outside its {height} by {width} matrix")
    by_columns = row_of * width + np.repeat(np.arange(width), weights[:width])
    by_rows = np.repeat(np.arange(height), weights[width:]) * width + column_of
    if not np.array_equal(np.unique(by_columns), np.sort(by_rows)):
        raise ValueError("the alist file's lists by column and by row disagree")
    matrix = np.zeros((height, width), np.uint8)
    matrix.flat[by_rows] = 1
    return matrix


def _whole(number: float, row: Row) -> int:
    if not (number.is_integer() and 0 <= number < 2**62):
        raise ValueError(
            f"line {row.line}: an alist file holds counts and positions, not {number:g}"
        )
    return int(number)
