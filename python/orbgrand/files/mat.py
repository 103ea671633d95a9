# SPDX-License-Identifier: GPL-3.0-or-later
"""The real arrays in a MAT-file of level 5, which MATLAB writes up to -v7.

scipy.io.loadmat is not used, because one damaged byte can make it crash the process.
"""

import math
import struct
import zlib
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .source import Source

_FILE_HEADER = 128
_LONGEST_DESCRIPTION = 1024
_MATRIX, _COMPRESSED = 14, 15
_DTYPES = {
    1: "i1",
    2: "u1",
    3: "i2",
    4: "u2",
    5: "i4",
    6: "u4",
    7: "f4",
    9: "f8",
    12: "i8",
    13: "u8",
    16: "u1",
}
_SPARSE_CLASS = 5
_NUMERIC_CLASSES = range(_SPARSE_CLASS, 16)
_COMPLEX_FLAG = 0x800
_LOGICAL_FLAG = 0x200


def _damaged() -> ValueError:
    return ValueError("the MAT-file is damaged or cut short")


class Variable:
    """An array whose name and shape are known, and whose values have not been unpacked yet."""

    def __init__(self, kind: int, data: memoryview, byte_order: str) -> None:
        self._compressed = kind == _COMPRESSED
        self._data = data
        self._byte_order = byte_order
        elements = _elements(self._body(_LONGEST_DESCRIPTION), byte_order)
        self._flags = int(self._integers(elements, least=1)[0])
        self.is_numeric = self._flags & 0xFF in _NUMERIC_CLASSES
        self.is_sparse = self._flags & 0xFF == _SPARSE_CLASS
        if self.is_numeric:
            self.shape: tuple[int, ...] = tuple(self._integers(elements, least=2).tolist())
            self.name = self._numbers(elements).tobytes().decode("ascii", "replace")

    def load(self) -> NDArray[Any]:
        if self._flags & _COMPLEX_FLAG:
            raise ValueError(f"the variable {self.name} holds complex values, not real numbers")
        count = math.prod(self.shape)
        most = _LONGEST_DESCRIPTION + (20 if self.is_sparse else 8) * count
        elements = _elements(self._body(min(most, 1 << 32), whole=True), self._byte_order)
        for _ in ("flags", "shape", "name"):
            self._numbers(elements)
        if self.is_sparse:
            return self._load_sparse(elements)
        values = self._numbers(elements)
        if values.size != count:
            raise _damaged()
        return values.reshape(self.shape, order="F")

    def _load_sparse(self, elements: Iterator[tuple[int, memoryview]]) -> NDArray[Any]:
        rows = self._integers(elements, least=0)
        starts = self._integers(elements, least=1)
        # MATLAB stores logical values as bytes, whatever type it states.
        values = self._numbers(elements, "u1" if self._flags & _LOGICAL_FLAG else None)
        lengths, count = np.diff(starts), starts[-1]
        if (
            self.shape[1:] != lengths.shape
            or starts[0] != 0
            or (lengths < 0).any()
            or count > min(len(rows), len(values))
            or (rows[:count] >= self.shape[0]).any()
        ):
            raise _damaged()
        array = np.zeros(self.shape, values.dtype)
        array[rows[:count], np.repeat(np.arange(len(lengths)), lengths)] = values[:count]
        return array

    def _body(self, most: int, whole: bool = False) -> memoryview:
        if not self._compressed:
            return self._data
        inflater = zlib.decompressobj()
        try:
            body = inflater.decompress(self._data, most)
        except zlib.error:
            raise _damaged() from None
        if whole and not inflater.eof:
            raise _damaged()
        return memoryview(body)[8:]

    def _numbers(
        self, elements: Iterator[tuple[int, memoryview]], stored_as: str | None = None
    ) -> NDArray[Any]:
        kind, data = next(elements, (0, b""))
        if kind not in _DTYPES:
            raise _damaged()
        dtype = np.dtype(self._byte_order + (stored_as or _DTYPES[kind]))
        return np.frombuffer(data, dtype, len(data) // dtype.itemsize)

    def _integers(self, elements: Iterator[tuple[int, memoryview]], least: int) -> NDArray[Any]:
        values = self._numbers(elements)
        if values.dtype.kind == "f" or values.size < least or (values.astype(np.int64) < 0).any():
            raise _damaged()
        return values.astype(np.int64)


def read_arrays(source: Source) -> dict[str, Variable]:
    """The numeric variables that have more than one value, by name."""
    if source.marked_format() != "mat":
        raise ValueError("the file is not a MAT-file of level 5; save it with -v7")
    byte_order = "<" if source.head[126:128] == b"IM" else ">"
    content = memoryview(source.read_up_to(1 << 40))[_FILE_HEADER:]
    arrays = {}
    for kind, data in _elements(content, byte_order):
        if kind not in (_MATRIX, _COMPRESSED):
            raise _damaged()
        variable = Variable(kind, data, byte_order)
        if variable.is_numeric and variable.name and math.prod(variable.shape) > 1:
            arrays[variable.name] = variable
    if not arrays:
        raise ValueError("the MAT-file holds no numeric array outside a struct or a cell")
    return arrays


def _elements(data: memoryview, byte_order: str) -> Iterator[tuple[int, memoryview]]:
    while data:
        if len(data) < 8:
            raise _damaged()
        kind, size = struct.unpack_from(byte_order + "II", data)
        if kind >> 16:  # The small form: size and type share a word, and the data is in the next.
            yield kind & 0xFFFF, data[4:8][: kind >> 16]
            data = data[8:]
            continue
        if size > len(data) - 8:
            raise _damaged()
        yield kind, data[8 : 8 + size]
        data = data[8 + size + (0 if kind == _COMPRESSED else -size % 8) :]
