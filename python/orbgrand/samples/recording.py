# SPDX-License-Identifier: GPL-3.0-or-later
"""An open recording, whatever its container."""

import io
from collections.abc import Generator, Iterable, Iterator
from dataclasses import dataclass, field
from typing import IO

import numpy as np

from .sample_formats import SampleFormat, Values

PIECE_BYTES = 1 << 18


class DamageError(Exception):
    """The rest of a compressed recording cannot be unpacked."""


@dataclass
class Recording:
    name: str
    data: Iterable[bytes]  # The samples as they are stored, in pieces of any length.
    sample_format: SampleFormat
    sample_rate: float = 0.0  # 0 when the container does not say.
    size: int | None = None  # The bytes to expect, if that is known.
    may_be_stereo: bool = False
    warnings: list[str] = field(default_factory=list)
    guesses: list[str] = field(default_factory=list)  # Worth telling if no frame is found.

    @property
    def is_complex(self) -> bool:
        return self.sample_format.is_complex

    @property
    def samples(self) -> int | None:
        """How many samples to expect, if that is known."""
        return None if self.size is None else self.size // self.sample_format.sample_bytes

    def pieces(self) -> Generator[Values, None, None]:
        """Yields the samples, all finite, and adds to `warnings` what was wrong with them."""
        step = self.sample_format.sample_bytes
        pending = b""
        received = not_finite = 0
        try:
            for data in self.data:
                received += len(data)
                pending += data
                whole = len(pending) - len(pending) % step
                values = self.sample_format.values_of(pending[:whole])
                pending = pending[whole:]
                if self.sample_format.kind == "f" and not (good := np.isfinite(values)).all():
                    not_finite += int(np.count_nonzero(~good))
                    values = np.where(good, values, np.float32(0))
                yield values
        except DamageError as error:
            self.warn(f"is truncated or damaged after {received // step} samples: {error}")
        else:
            if self.size is not None and received < self.size:
                self.warn(f"is truncated: it holds {received // step} of {self.samples} samples")
            elif pending:
                self.warn(f"is truncated: its last sample has {len(pending)} of {step} bytes")
            elif not received:
                self.warn("holds no samples")
        if not_finite:
            self.warn(f"holds {not_finite} values that are not finite; they were read as 0")

    def warn(self, problem: str) -> None:
        self.warnings.append(f"{self.name} {problem}")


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
