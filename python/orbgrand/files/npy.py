# SPDX-License-Identifier: GPL-3.0-or-later
"""NumPy's .npy format, read so that it can stream and so that its header is never trusted."""

import io
import math
import warnings
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.lib import format as npy_format
from numpy.typing import NDArray

from .source import Source

_LONGEST_HEADER = 10_000


class Header(NamedTuple):
    shape: tuple[int, ...]
    fortran_order: bool
    dtype: np.dtype[Any]

    @property
    def bytes(self) -> int:
        return math.prod(self.shape) * self.dtype.itemsize


def read_header(source: Source) -> Header:
    start = source.read_up_to(8)
    if not start.startswith(npy_format.MAGIC_PREFIX):
        raise ValueError("the file does not start as a .npy file does")
    short = start[6:7] == b"\x01"
    length = source.read_up_to(2 if short else 4)
    text = source.read_up_to(min(int.from_bytes(length, "little"), _LONGEST_HEADER))
    parse: Callable[[io.BytesIO], Any] = (
        npy_format.read_array_header_1_0 if short else npy_format.read_array_header_2_0
    )
    try:
        with warnings.catch_warnings(action="ignore"):
            header = Header(*parse(io.BytesIO(length + text)))
    except Exception:  # NumPy evaluates the text, which can fail in many ways.
        raise ValueError("the .npy header is damaged") from None
    if any(type(size) is not int or size < 0 for size in header.shape):
        raise ValueError(f"the .npy header claims the shape {header.shape}")
    if header.dtype.kind not in "biuf":
        raise ValueError(f"the array holds {header.dtype.name} values, not real numbers")
    return header


def read_array(source: Source, header: Header) -> NDArray[Any]:
    data = source.read_up_to(header.bytes)
    if len(data) < header.bytes:
        raise ValueError(
            f"the file is cut short: the shape {header.shape} needs {header.bytes} bytes, "
            f"and there are {len(data)}"
        )
    array = np.frombuffer(data, header.dtype)
    return array.reshape(header.shape, order="F" if header.fortran_order else "C")
