# SPDX-License-Identifier: GPL-3.0-or-later
"""How samples are stored, and their conversion to floats of full scale 1."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

#: Real samples, or I and Q in turn: floats of 32 bits, or integers as they were stored. Those take
#: less room, so they are converted only where they are used.
Values = NDArray[Any]


@dataclass(frozen=True)
class SampleFormat:
    kind: str  # NumPy's letter: "f", "i" or "u".
    width: int  # Bytes in a real value.
    is_complex: bool
    byte_order: str = "<"

    @property
    def sample_bytes(self) -> int:
        return self.width * (2 if self.is_complex else 1)

    def values_of(self, data: bytes) -> Values:
        if self.width == 3:
            widened = np.zeros((len(data) // 3, 4), np.uint8)
            widened[:, 1:] = np.frombuffer(data, np.uint8).reshape(-1, 3)
            return SampleFormat(self.kind, 4, self.is_complex).values_of(widened.tobytes())
        stored = np.frombuffer(data, f"{self.byte_order}{self.kind}{self.width}")
        with np.errstate(over="ignore", invalid="ignore"):
            return stored.astype(np.float32, copy=False) if self.kind == "f" else stored


def to_floats(values: Values, out: NDArray[np.float32] | None = None) -> NDArray[np.float32]:
    if out is None:
        out = np.empty(values.shape, np.float32)
    out[:] = values
    if values.dtype.kind != "f":
        out *= 2.0 ** (1 - 8 * values.itemsize)
    if values.dtype.kind == "u":
        # Zero lies between the two middle codes, as on an RTL-SDR.
        out -= 1 - 2.0 ** (-8 * values.itemsize)
    return out


RAW_FORMATS = {
    "cu8": SampleFormat("u", 1, is_complex=True),
    "cs8": SampleFormat("i", 1, is_complex=True),
    "cs16": SampleFormat("i", 2, is_complex=True),
    "cf32": SampleFormat("f", 4, is_complex=True),
    "s16": SampleFormat("i", 2, is_complex=False),
    "f32": SampleFormat("f", 4, is_complex=False),
}

RAW_SUFFIXES = {f".{name}": name for name in RAW_FORMATS} | {".cfile": "cf32"}


def audio_format(kind: str, width: int, channels: int, name: str) -> SampleFormat:
    """That of a sound file. Two channels count as I and Q until `stereo` has looked at them."""
    if channels not in (1, 2):
        raise ValueError(f"{name} has {channels} channels: it needs 1 (audio) or 2 (stereo or I/Q)")
    return SampleFormat(kind, width, is_complex=channels == 2)
