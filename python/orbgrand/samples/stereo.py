# SPDX-License-Identifier: GPL-3.0-or-later
"""Two channels are either I and Q, or audio that a recorder has saved twice."""

import itertools
from collections.abc import Generator, Iterator
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from .recording import Recording
from .sample_formats import to_floats

CHANNELS = ("left", "right", "iq")

#: The power of the sides' difference over that of their sum, up to which they count as equal.
#: It allows for dither, and is far below what the noise in any real I/Q would give.
_MOST_DIFFERENCE = 1e-4
#: Dither alone, in 16 bits, has less power than this. It tells nothing about the channels.
_SILENCE = 2 * 2.0**-30
#: The samples that settle it, and the most that are held back while waiting for them.
_ENOUGH_SAMPLES, _MOST_HELD_SAMPLES = 2048, 1 << 22

Pairs = NDArray[np.float32]


def choose_channel(recording: Recording, channel: str | None) -> Recording:
    """One side of the recording as audio, or both as I/Q. Without `channel`, the samples decide."""
    if not recording.is_complex:
        if channel in ("right", "iq"):
            raise ValueError(f"--channel is {channel}, but {recording.name} has only one channel")
        return recording
    if channel == "iq":
        return recording
    pieces: Iterator[Pairs] = (to_floats(piece).reshape(-1, 2) for piece in recording.pieces())
    if channel is None:
        are_equal, held = _look_ahead(pieces)
        pieces = itertools.chain(held, pieces)
        if not are_equal:
            recording.guesses.append(
                "the two channels differ, so they were taken for I and Q: if one is audio, give "
                "--channel left or --channel right"
            )
            return _Chosen(recording, pieces, is_complex=True)
        recording.guesses.append(
            "the two channels are equal, so they were taken for audio: if they are I and Q, give "
            "--channel iq"
        )
        pieces = _watched(pieces, recording)
    sides = (piece[:, int(channel == "right")] for piece in pieces)
    return _Chosen(recording, sides, is_complex=False)


def _look_ahead(pieces: Iterator[Pairs]) -> tuple[bool, list[Pairs]]:
    """Whether the sides are equal where the recording first has a sound, and the pieces read."""
    held: list[Pairs] = []
    heard = samples_held = 0
    for piece in pieces:
        if len(piece) and (piece == piece[0]).all():  # A closed squelch takes little memory.
            held.append(np.broadcast_to(piece[0].copy(), piece.shape))
            samples_held += len(piece) // 64
        else:
            held.append(piece)
            samples_held += len(piece)
            difference, total = _powers(piece)
            if _differ(difference, total):
                return False, held
            heard += len(piece) * (_MOST_DIFFERENCE * total >= difference and total > 0)
        if heard >= _ENOUGH_SAMPLES or samples_held > _MOST_HELD_SAMPLES:
            break
    return heard > 0, held


def _powers(piece: Pairs) -> tuple[float, float]:
    """Of the sides' difference and sum, without their means."""
    if not len(piece):
        return 0, 0
    left, right = piece.T.astype(float)
    return float(np.var(left - right)), float(np.var(left + right))


def _differ(difference: float, total: float) -> bool:
    return difference > max(_MOST_DIFFERENCE * total, _SILENCE)


def _watched(pieces: Iterator[Pairs], recording: Recording) -> Iterator[Pairs]:
    for piece in pieces:
        yield piece
        if _differ(*_powers(piece)):
            recording.warn(
                "began with equal channels, which now differ: only the left is read, unless "
                "--channel says otherwise"
            )
            break
    yield from pieces


class _Chosen(Recording):
    """What was taken from a recording of two channels. It shares the warnings and the guesses."""

    def __init__(self, whole: Recording, chosen: Iterator[Pairs], is_complex: bool) -> None:
        stored = replace(whole.sample_format, is_complex=is_complex)
        size = whole.samples and whole.samples * stored.sample_bytes
        super().__init__(whole.name, (), stored, whole.sample_rate, size)
        self.warnings, self.guesses, self._chosen = whole.warnings, whole.guesses, chosen

    def pieces(self) -> Generator[NDArray[np.float32], None, None]:
        return (piece.ravel() for piece in self._chosen)
