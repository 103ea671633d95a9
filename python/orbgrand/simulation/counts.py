# SPDX-License-Identifier: GPL-3.0-or-later
"""What is counted over a run of frames."""

from dataclasses import dataclass, fields, replace
from typing import Self


@dataclass(frozen=True, kw_only=True)
class Counts:
    """Sums over frames. A block error is an undetected error, or a frame abandoned or rejected."""

    frames: int = 0
    block_errors: int = 0
    bit_errors: int = 0
    undetected_errors: int = 0
    abandoned: int = 0
    rejected: int = 0
    queries: int = 0
    squared_queries: int = 0
    queries_correct: int = 0
    queries_incorrect: int = 0
    #: CPU time in the decoder alone, and with the encoder, the channel and the counting.
    decoder_seconds: float = 0.0
    seconds: float = 0.0

    def __add__(self, other: "Counts") -> Self:
        return replace(self, **{name: getattr(self, name) + getattr(other, name) for name in NAMES})


NAMES = tuple(field.name for field in fields(Counts))
