# SPDX-License-Identifier: GPL-3.0-or-later
"""Tables of numbers as people, spreadsheets, MATLAB and Python write them."""

import csv
import io
import itertools
import re
from collections.abc import Iterator
from typing import NamedTuple

from .source import Source

_LONGEST_LINE = 50_000_000

_SPELLINGS = str.maketrans(
    {"\ufeff": "", "\x1a": "", "\u2212": "-", "\u2013": "-", "\u221e": "inf"}
)
# A spreadsheet's #NUM! or #N/A stands for a value, and is no comment.
_COMMENT = re.compile(r"(?:#(?!(?:DIV/0|NUM|VALUE|REF|NULL)!|NAME\?|N/A\b)|%|//|^```).*")
_ASSIGNMENT = re.compile(r"^\s*(?:\w+\s*=\s*)?(?:[\w.]*array\()?(?=\[)|(?<=\])(?:, dtype=\w+)?\)")
_NEXT_ROW = re.compile(r"\]\s*,?\s*\[")
_DECIMAL_COMMA = re.compile(r"[-+]?(?:\d+(?:[,.]\d+)?(?:e[-+]?\d+)?|inf(?:inity)?|nan)", re.I)
# What starts as a number does, a date or a time aside, and what stands for a missing one.
_MEANT_AS_NUMBER = re.compile(
    r"(?!\d+([-/.:])\d+\1\d)\(?[-+]?(?:\.?\d|inf(?:inity)?$|nan$)|#|(?:n/?a|null|none)$", re.I
)
_WORD = re.compile(r"""[^\s,;"'\[\]]+""")


class Row(NamedTuple):
    line: int
    cells: list[str]

    def numbers(self) -> list[float]:
        try:
            return list(map(float, self.cells))
        except ValueError:
            index = next(i for i, cell in enumerate(self.cells) if not _is_number(cell))
        cell = self.cells[index]
        fault = f"{cell[:30]!r} is not a number" if cell else "the value is missing"
        raise ValueError(f"line {self.line}, column {index + 1}: {fault}")

    def without_labels(self) -> "Row":
        """Less the words before its first number and after its last."""
        start, stop = 0, len(self.cells)
        while start < stop and not _MEANT_AS_NUMBER.match(self.cells[start]):
            start += 1
        while start < stop and not _MEANT_AS_NUMBER.match(self.cells[stop - 1]):
            stop -= 1
        return Row(self.line, self.cells[start:stop])

    def counts_columns(self) -> bool:
        """Whether it reads 0, 1, 2... or 1, 2, 3..., as the header that pandas writes does."""
        return len(self.cells) > 2 and _counts_up(self.cells)


def read_rows(source: Source, *, integers: bool = False) -> Iterator[Row]:
    """The rows that hold data: no comment, no empty row, nothing of a title or header above them.

    `integers` says that a line such as "7,3" is two numbers, and not one with a decimal comma.
    """
    comma_separates = integers
    in_title = True
    for number, line in _unwrap(_lines(source)):
        if in_title and _is_title(line):
            continue
        for part in _split_rows(line):
            cells, used_commas = _split_cells(part, comma_separates)
            if cells:
                in_title = False
                comma_separates |= used_commas and len(cells) > 1
                yield Row(number, cells)


def without_row_numbers(rows: Iterator[Row], evidence: int = 3) -> Iterator[Row]:
    """Drops a first column that counts from 0 or 1, if there are `evidence` rows to show it."""
    top = list(itertools.islice(rows, 3))
    rows = itertools.chain(top, rows)
    if len(top) < evidence or not _counts_up([row.cells[0] for row in top]):
        yield from rows
        return
    for number, row in enumerate(rows, int(top[0].cells[0])):
        if row.cells[0] != str(number) or len(row.cells) == 1:
            raise ValueError(f"line {row.line} should hold the row number {number}, then values")
        yield Row(row.line, row.cells[1:])


def _counts_up(cells: list[str]) -> bool:
    first = cells[0]
    return first in ("0", "1") and all(cell == str(i) for i, cell in enumerate(cells, int(first)))


def _lines(source: Source) -> Iterator[tuple[int, str]]:
    text = io.TextIOWrapper(io.BufferedReader(source), source.encoding(), errors="replace")
    try:
        for number, line in enumerate(iter(lambda: text.readline(_LONGEST_LINE), ""), 1):
            if len(line) == _LONGEST_LINE:
                raise ValueError(f"line {number} is over the limit of {_LONGEST_LINE} characters")
            if not line.isascii() or "\x1a" in line:
                line = line.translate(_SPELLINGS)
            if "#" in line or "%" in line or "//" in line or "```" in line:
                line = _COMMENT.sub("", line)
            if "[" in line or "]" in line:
                line = _ASSIGNMENT.sub("", line)
            yield number, line.strip()
    except UnicodeError:
        raise ValueError(f"the file is not valid {source.encoding()}") from None


def _unwrap(lines: Iterator[tuple[int, str]]) -> Iterator[tuple[int, str]]:
    """Joins the lines of an inner list, since NumPy and JSON spread a long row over several."""
    depth = number = 0
    parts: list[str] = []
    for number, line in lines:
        depth = max(0, depth + line.count("[") - line.count("]"))
        parts.append(line)
        if depth < 2:
            yield number, " ".join(parts)
            parts = []
    if parts:
        yield number, " ".join(parts)


def _is_title(line: str) -> bool:
    """A line of mostly numbers is data, so that a slip in the first row is an error, not a loss."""
    words = _WORD.findall(line[:10_000])
    return 2 * sum(bool(_MEANT_AS_NUMBER.match(word)) for word in words) <= len(words)


def _split_rows(line: str) -> list[str]:
    """A semicolon ends a row in MATLAB's notation, and a cell in a spreadsheet's."""
    if "[" in line or "]" in line:
        return _NEXT_ROW.sub(";", line).replace("[", "").replace("]", "").split(";")
    if ";" in line and any(len(re.split(r"[\s,]+", c.strip())) > 2 for c in line.split(";")):
        return line.split(";")
    return [line]


def _split_cells(line: str, comma_separates: bool) -> tuple[list[str], bool]:
    """The cells with decimal points, less empty ones at the ends; and if commas parted them."""
    used_commas = False
    if ";" in line:
        cells = line.split(";")
    elif "," not in line or _has_decimal_commas(line, comma_separates):
        cells = re.split(r" *\t *| +", line) if "\t" in line else line.split()
    else:
        used_commas = True
        cells = _split_quoted(line) if '"' in line else line.split(",")
    cells = [cell.strip().strip("\"' ") for cell in cells]
    if "," in line:
        cells = [cell if "." in cell else cell.replace(",", ".", 1) for cell in cells]
    filled = [index for index, cell in enumerate(cells) if cell]
    return cells[filled[0] : filled[-1] + 1] if filled else [], used_commas


def _has_decimal_commas(line: str, comma_separates: bool) -> bool:
    words = line.split()
    if len(words) == 1 and comma_separates:
        return False
    return all(_DECIMAL_COMMA.fullmatch(word.strip('"')) for word in words)


def _split_quoted(line: str) -> list[str]:
    try:
        return next(csv.reader([line], skipinitialspace=True))
    except csv.Error:
        return line.split(",")


def _is_number(cell: str) -> bool:
    try:
        float(cell)
    except ValueError:
        return False
    return True
