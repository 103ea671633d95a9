# SPDX-License-Identifier: GPL-3.0-or-later
"""An open recording, whatever its container."""

import io
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import IO

import numpy as np
from numpy.typing import NDArray

from .sample_formats import SampleFormat

PIECE_BYTES = 1 << 18


@dataclass
class Recording:
    name: str
    stream: IO[bytes]
    sample_format: SampleFormat
    sample_rate: float = 0.0  # 0 when the container does not say.
    size: int | None = None  # Bytes to read; None reads to the end.
    already_read: bytes = b""
    headers: dict[int, int] = field(default_factory=dict)  # Sample index -> bytes before it.
    warnings: list[str] = field(default_factory=list)

    @property
    def samples(self) -> int | None:
        """How many samples to expect, if that is known."""
        return None if self.size is None else self.size // self.sample_format.sample_bytes

    def pieces(self) -> Iterator[NDArray[np.float32]]:
        """Yields the samples as finite floats, and adds to `warnings` what was wrong with them."""
        step = self.sample_format.sample_bytes
        pending = b""
        received = not_finite = 0
        for data in self._sample_bytes():
            received += len(data)
            pending += data
            whole = len(pending) - len(pending) % step
            values = self.sample_format.to_floats(pending[:whole])
            pending = pending[whole:]
            if self.sample_format.kind == "f":
                bad = ~np.isfinite(values)
                not_finite += int(np.count_nonzero(bad))
                values[bad] = 0
            yield values
        if self.size is not None and received < self.size:
            self._warn(f"is truncated: it holds {received // step} of {self.samples} samples")
        elif pending:
            self._warn(f"is truncated: its last sample has {len(pending)} of {step} bytes")
        elif not received:
            self._warn("holds no samples")
        if not_finite:
            self._warn(f"holds {not_finite} values that are not finite; they were read as 0")

    def _warn(self, problem: str) -> None:
        self.warnings.append(f"{self.name} {problem}")

    def _sample_bytes(self) -> Iterator[bytes]:
        yield self.already_read
        position = len(self.already_read)
        for sample, header_bytes in sorted(self.headers.items()):
            start = sample * self.sample_format.sample_bytes
            if self.size is not None and start >= self.size:
                break
            yield from read_pieces(self.stream, start - position)
            position = start
            skip(self.stream, header_bytes)
        yield from read_pieces(self.stream, None if self.size is None else self.size - position)


def read_pieces(stream: IO[bytes], count: int | None) -> Iterator[bytes]:
    """Yields up to `count` bytes. From a pipe each piece is what has arrived, so none waits."""
    read = getattr(stream, "read1", stream.read)
    while count is None or count > 0:
        data = read(PIECE_BYTES if count is None else min(count, PIECE_BYTES))
        if not data:
            return
        if count is not None:
            count -= len(data)
        yield data


def skip(stream: IO[bytes], count: int) -> None:
    for _ in read_pieces(stream, count):
        pass


def bytes_left(stream: IO[bytes]) -> int | None:
    """None for a pipe or a device, whose length is unknown."""
    if not stream.seekable():
        return None
    position = stream.tell()
    end = stream.seek(0, io.SEEK_END)
    stream.seek(position)
    return end - position if end else None
