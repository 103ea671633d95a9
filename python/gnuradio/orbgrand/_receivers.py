# SPDX-License-Identifier: GPL-3.0-or-later
"""Whole receivers for signals that are on the air: samples in, frames out."""

from typing import Any

import orbgrand
from orbgrand import _core

from . import _blocks
from ._arguments import check_choice

# Any code will do for checking the options; each receiver brings its own.
_TRIAL_CODE = "hamming:7,4"
_WIDEST_SEARCH = 16  # Times the baud, to each side.


def _prototype(generator: Any, max_queries: int, min_confidence: float) -> _core.Decoder:
    decoder = orbgrand.Decoder(
        _TRIAL_CODE, generator, max_queries=max_queries, min_confidence=min_confidence
    )
    if decoder._calls_python:
        raise ValueError(
            "the generator is written in Python, which is too slow for a receiver: "
            "give a built-in generator or a C++ plug-in"
        )
    return decoder._native


class _Receiver(_blocks.frame_receiver):
    def summary(self) -> str:
        """The counts so far, for a label."""
        return f"{self.clean()} clean, {self.recovered()} recovered, {self.rejected()} rejected"


class ax25_bpsk_receiver(_Receiver):
    """Receives AX.25 on BPSK, as amateur satellites send it.

    The input is complex samples, or with `sample_type="float"` the audio of an SSB receiver.
    The carrier is looked for within `max_offset` Hz (by default, the baud) of `audio_offset`.
    Without one, that is 0 for complex samples, and audio is searched from end to end.
    `scrambled` is G3RUH's scrambler.

    Good frames leave on `out` without their CRC, and on `kiss` in KISS framing. The others leave
    on `failed`, with no bytes if the search found nothing. The metadata is time (seconds from
    the first sample), status, queries, flips (of channel symbols), confidence and snr_db.
    """

    def __init__(
        self,
        sample_rate: float,
        baud: float,
        *,
        audio_offset: float | None = None,
        max_offset: float | None = None,
        scrambled: bool = True,
        sample_type: str = "complex",
        generator: Any = "3-line",
        max_queries: int = 10_000,
        min_confidence: float = 0.99,
    ) -> None:
        check_choice("sample_type", sample_type, "complex", "float")
        real = sample_type == "float"
        reach = baud
        if audio_offset is None and real:
            audio_offset = reach = min(sample_rate / 4, _WIDEST_SEARCH * baud)
        if max_offset is None:
            max_offset = reach
        super().__init__(
            _blocks.Ax25BpskSettings(
                sample_rate, baud, audio_offset or 0, max_offset, real, bool(scrambled)
            ),
            _prototype(generator, max_queries, min_confidence),
        )


class mode_s_receiver(_Receiver):
    """Receives ADS-B: Mode S extended squitters (formats 17 and 18) at 2 MS/s or more.

    The input is complex samples centred on 1090 MHz. Good frames leave on `out` as 14 bytes,
    and on `raw` as dump1090's lines (`*8d...;`). The others leave on `failed`. The metadata is
    time (seconds from the first sample), status, queries, flips, confidence and snr_db.
    """

    def __init__(
        self,
        sample_rate: float,
        *,
        generator: Any = "sgrand",
        max_queries: int = 1000,
        min_confidence: float = 0.999,
    ) -> None:
        super().__init__(
            _blocks.ModeSSettings(sample_rate), _prototype(generator, max_queries, min_confidence)
        )
