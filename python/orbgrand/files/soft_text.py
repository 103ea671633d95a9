# SPDX-License-Identifier: GPL-3.0-or-later
"""Soft values from text, whose rows must line up with the frames or show how they do not."""

import itertools
from collections.abc import Iterable, Iterator

import numpy as np
from numpy.typing import NDArray

from .source import Source
from .text import Row, read_rows


def read_values(
    source: Source, n: int, frames_in: str | None, batch: int
) -> Iterator[NDArray[np.float64]]:
    """The values in the order of the frames, about `batch` at a time."""
    values: list[float] = []
    try:
        for numbers in _in_frame_order(read_rows(source), n, frames_in):
            values += numbers
            if len(values) >= batch:
                yield np.array(values)
                values = []
    except ValueError:
        yield np.array(values)  # The frames above a bad line are good.
        raise
    yield np.array(values)


def _in_frame_order(rows: Iterator[Row], n: int, frames_in: str | None) -> Iterator[list[float]]:
    first = next(rows, None)
    if first and first.counts_columns():
        first = next(rows, None)
    if first is None:
        raise ValueError("it holds no numbers")
    rows = itertools.chain([first], rows)
    width = len(first.cells)
    if frames_in != "columns" and (width == 1 or width % n == 0):
        return _aligned(rows, 1 if width == 1 else n)

    table = _without_row_numbers(list(rows), n)
    if frames_in == "columns":
        return _columns(table, n)
    width = len(table[0].cells)
    if width == 1 or width % n == 0:
        return _aligned(table, 1 if width == 1 else n)
    if not frames_in and len(table) > 1:
        _check_is_wrapped(table, n)
    return (row.numbers() for row in table)


def _aligned(rows: Iterable[Row], unit: int) -> Iterator[list[float]]:
    """A row of another length would shift every later frame, so only the last may be short."""
    rows = iter(rows)
    for row in rows:
        numbers = row.numbers()
        fits = len(numbers) == 1 if unit == 1 else len(numbers) % unit == 0
        if not fits and (len(numbers) > unit or next(rows, None)):
            above = "one each" if unit == 1 else f"whole frames of {unit}"
            raise ValueError(f"line {row.line} has {len(numbers)} values; the lines above, {above}")
        yield numbers


def _without_row_numbers(table: list[Row], n: int) -> list[Row]:
    start = table[0].cells[0]
    numbered = (
        start in ("0", "1")
        and (len(table) > 2 or len(table[0].cells) == n + 1)
        and all(
            len(row.cells) > 1 and row.cells[0] == str(number)
            for number, row in enumerate(table, int(start))
        )
    )
    return [Row(row.line, row.cells[1:]) for row in table] if numbered else table


def _columns(table: list[Row], n: int) -> Iterator[list[float]]:
    _check_widths(table, table[0])
    if len(table) % n:
        raise ValueError(f"it has {len(table)} rows, so its columns are not frames of n = {n}")
    return iter(np.array([row.numbers() for row in table]).T.tolist())


def _check_is_wrapped(table: list[Row], n: int) -> None:
    """Short rows pass as one long run of values only where no other reading is likely."""
    first = table[0]
    width = len(first.numbers())
    if len(table) % n == 0 and len(table[-1].cells) == width:
        raise ValueError(
            f"it has {len(table)} rows of {width} values, so a frame of n = {n} may be a column "
            "or run along the rows; say which with --frames-in"
        )
    if width == 2 or (2 * width > n and len(table[-1].cells) == width) or 2 * width > 3 * n:
        raise ValueError(
            f"line {first.line} has {width} values, and a frame has n = {n}; "
            "if frames run on from line to line, give --frames-in rows"
        )
    _check_widths(table[:-1], first, "; if that is meant, give --frames-in rows")


def _check_widths(table: list[Row], first: Row, advice: str = "") -> None:
    for row in table:
        if len(row.numbers()) != len(first.cells):
            raise ValueError(
                f"line {row.line} has {len(row.cells)} values, "
                f"and line {first.line} has {len(first.cells)}{advice}"
            )
