# SPDX-License-Identifier: GPL-3.0-or-later
"""A binary matrix from an alist, .npy, .mat or text file."""

import itertools
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._core import MAX_LENGTH
from . import mat, npy
from .alist import read_alist
from .source import Source, open_source
from .text import Row, read_rows, without_row_numbers

Role = Literal["H", "G"]

_ROLE_WORDS: dict[str, Role] = {"h": "H", "parity": "H", "pcm": "H", "g": "G", "generator": "G"}


class Matrix(NamedTuple):
    entries: NDArray[Any]
    #: What the file says that it is, if it does.
    role: Role | None


def read_matrix(path: str, wanted: Role | None = None) -> Matrix:
    """`wanted` chooses where a MAT-file holds both matrices."""
    named = _role_in_name(Path(path).stem)
    with open_source(path) as source:
        format = source.marked_format()
        if format == "npy":
            header = npy.read_header(source)
            _check_shape(header.shape)
            return Matrix(npy.read_array(source, header), named)
        if format == "mat":
            variable = _choose_variable(source, wanted)
            _check_shape(variable.shape)
            return Matrix(variable.load(), _role_in_name(variable.name) or named)
        if source.head and not source.looks_like_text():
            raise ValueError("the file is none of alist, .npy, .mat (level 5) and text")
        rows = read_rows(source, integers=True)
        top = list(itertools.islice(rows, 2))
        rows = itertools.chain(top, rows)
        starts_as_alist = [len(row.cells) for row in top] == [2, 2] and top[0].numbers()[0] > 1
        if starts_as_alist or path.lower().endswith(".alist"):
            return Matrix(read_alist(rows, _check_shape), named or "H")
        return Matrix(_read_table(rows), named)


def _role_in_name(name: str) -> Role | None:
    words = re.split(r"[-_ ]", name.lower())
    roles = {_ROLE_WORDS[word] for word in words if word in _ROLE_WORDS}
    return roles.pop() if len(roles) == 1 else None


def _check_shape(shape: tuple[int, ...]) -> None:
    if len(shape) != 2:
        raise ValueError(f"a matrix has rows and columns, and this array has the shape {shape}")
    if not 0 < min(shape) <= max(shape) <= MAX_LENGTH:
        raise ValueError(
            f"the matrix claims {shape[0]} rows and {shape[1]} columns; "
            f"each must be from 1 to the limit of {MAX_LENGTH}"
        )


def _choose_variable(source: Source, wanted: Role | None) -> mat.Variable:
    arrays = mat.read_arrays(source)
    roles = {name: _role_in_name(name) for name in arrays}
    # G comes first, since it fixes the encoder as well as the code.
    for role in (wanted, None) if wanted else ("G", "H", None):
        names = [name for name in arrays if roles[name] == role]
        if len(names) == 1:
            return arrays[names[0]]
        if names:
            break
    raise ValueError(
        f"the MAT-file holds {', '.join(arrays)}; name the one matrix {wanted or 'H or G'}"
    )


def _read_table(rows: Iterator[Row]) -> NDArray[np.uint8]:
    first = next(rows, None)
    if first is None:
        raise ValueError("the file holds no numbers")
    stated = None
    if len(first.cells) == 2 and max(first.numbers()) > 1:
        stated = first.numbers()
        _check_shape(tuple(int(size) if size.is_integer() else 0 for size in stated))
    elif not first.counts_columns():
        rows = itertools.chain([first], rows)

    table: list[NDArray[np.uint8]] = []
    for row in without_row_numbers(rows):
        table.append(_bits(row))
        _check_shape((len(table), len(table[-1])))
        if len(table[-1]) != len(table[0]):
            raise ValueError(
                f"line {row.line} has {len(table[-1])} entries, "
                f"and the rows above it have {len(table[0])}"
            )
    matrix = np.array(table, np.uint8)
    _check_shape(matrix.shape)
    if stated:
        height, width = matrix.shape
        # Some files state n and k, whichever matrix follows.
        if sorted(stated) not in (sorted(matrix.shape), [width - height, width]):
            raise ValueError(
                f"line {first.line} states the size {' '.join(first.cells)}, "
                f"but {height} rows of {width} follow"
            )
    return matrix


def _bits(row: Row) -> NDArray[np.uint8]:
    # Digits may run together, as in 1101 100.
    digits = "".join(row.cells)
    if not digits.strip("01") and all(row.cells):
        return np.array(np.frombuffer(digits.encode(), np.uint8) == ord("1"), np.uint8)
    numbers = row.numbers()
    for column, number in enumerate(numbers, 1):
        if number not in (0, 1):
            raise ValueError(f"line {row.line}, column {column}: {number:g} is neither 0 nor 1")
    return np.array(numbers, np.uint8)
