# SPDX-License-Identifier: GPL-3.0-or-later
"""Cuts a row of text into cells, in memory that stays near the size of the text."""

import csv
import itertools
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

# A string for each cell takes up to 30 times the text's memory, so a long row is cut in pieces.
_PIECE = 1 << 16

_DECIMAL_COMMA = re.compile(r"[-+]?(?:\d+(?:[,.]\d+)?(?:e[-+]?\d+)?|inf(?:inity)?|nan)", re.I)
_TAB_OR_SPACES = re.compile(r" *\t *| +")


class _PackedCells(Sequence[str]):
    """A range of cells, which are kept as a few strings with a cell on each line."""

    def __init__(self, pieces: list[str], cells: range) -> None:
        self._pieces = pieces
        self._range = cells

    def __len__(self) -> int:
        return len(self._range)

    def __iter__(self) -> Iterator[str]:
        skip, pieces = self._range.start, iter(self._pieces)
        for piece in pieces:
            if skip <= (breaks := piece.count("\n")):
                rest = (text.split("\n") for text in itertools.chain([piece], pieces))
                return itertools.islice(itertools.chain.from_iterable(rest), skip, skip + len(self))
            skip -= breaks + 1
        return iter(())

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return _PackedCells(self._pieces, self._range[index])
        start = self._range[index]
        return next(iter(_PackedCells(self._pieces, range(start, start + 1))))


def fields(line: str, separator: str) -> Iterator[str]:
    """As `line.split(separator)`, one at a time."""
    return (field for piece in _pieces(line, separator) for field in piece.split(separator))


def split_cells(line: str, comma_separates: bool) -> tuple[Sequence[str], bool]:
    """The cells with decimal points, less empty ones at the ends; and if commas parted them."""
    split: Callable[[str], list[str]]
    has_comma = "," in line
    if ";" in line:
        separator, split = ";", lambda piece: piece.split(";")
    elif has_comma and not _has_decimal_commas(line, comma_separates):
        separator, split = ",", _split_at_commas
    else:
        separator = rf"(?<=\S)(?:{_TAB_OR_SPACES.pattern})"
        split = _TAB_OR_SPACES.split if "\t" in line else str.split

    packed: list[str] = []
    cells: list[str] = []
    count, start, stop = 0, None, 0
    for piece in _pieces(line, separator):
        cells = [cell.strip().strip("\"' ") for cell in split(piece)]
        if has_comma:
            cells = [cell if "." in cell else cell.replace(",", ".", 1) for cell in cells]
        if filled := [index for index, cell in enumerate(cells, count) if cell]:
            start, stop = filled[0] if start is None else start, filled[-1] + 1
        count += len(cells)
        if len(line) > _PIECE and cells:
            packed.append("\n".join(cells))
    return (_PackedCells(packed, range(count)) if packed else cells)[start:stop], separator == ","


def _pieces(line: str, separator: str) -> Iterable[str]:
    return [line] if len(line) <= _PIECE else _cut(line, re.compile(separator))


def _cut(line: str, separator: re.Pattern[str]) -> Iterator[str]:
    start = 0
    while cut := separator.search(line, start + _PIECE):
        if line.count('"', start, cut.start()) % 2:  # Within quotes, as a decimal comma is.
            cut = separator.search(line, max(line.find('"', cut.start()), cut.start()))
            if not cut:
                break
        yield line[start : cut.start()]
        start = cut.end()
    yield line[start:]


def _has_decimal_commas(line: str, comma_separates: bool) -> bool:
    if comma_separates and not re.search(r"\S\s+\S", line):
        return False
    return all(_DECIMAL_COMMA.fullmatch(word[0].strip('"')) for word in re.finditer(r"\S+", line))


def _split_at_commas(piece: str) -> list[str]:
    if '"' in piece:
        try:
            return next(csv.reader([piece], skipinitialspace=True))
        except csv.Error:
            pass
    return piece.split(",")
