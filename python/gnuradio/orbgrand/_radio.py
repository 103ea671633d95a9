# SPDX-License-Identifier: GPL-3.0-or-later
"""Radios opened from SoapySDR device arguments, for the commands. Mistakes raise ValueError."""

import math
import re
from collections.abc import Callable
from typing import Any

from gnuradio import blocks, gr, soapy

from ._ranges import check_range

_STREAM = gr.io_signature(1, 1, gr.sizeof_gr_complex)
_NOTHING = gr.io_signature(0, 0, 0)


def _named_driver(device: str) -> str:
    """`device` as key=value pairs. Without a driver SoapySDR would open whatever it finds first."""
    device = re.sub(r"^\s*(\w+)\s*(?=,|$)", r"driver=\1", device)
    if not re.search(r"(^|,)\s*driver\s*=\s*\w", device):
        raise ValueError(
            f"the device {device!r} names no driver: use driver=rtlsdr, driver=hackrf or the like"
        )
    return device


def _require(name: str, value: float, ranges: list[Any], unit: str) -> None:
    limits = [(span.minimum(), span.maximum()) for span in ranges]
    if limits and not any(low <= value <= high for low, high in limits):
        allowed = ", ".join(
            f"{low:.10g}" if low == high else f"{low:.10g} to {high:.10g}" for low, high in limits
        )
        raise ValueError(f"the radio cannot use a {name} of {value:.10g} {unit}: it has {allowed}")


def _open(
    make: Callable[..., Any], device: str, sample_rate: float, frequency: float, ppm: float
) -> Any:
    arguments = _named_driver(device)
    check_range("ppm", ppm, -1000, 1000)
    try:
        radio = make(arguments, "fc32", 1, "", "", [""], [""])
    except RuntimeError as error:
        raise ValueError(
            f"cannot open the radio {arguments!r} ({error}): is it plugged in, and is its "
            "SoapySDR module (such as soapysdr-module-rtlsdr) installed?"
        ) from None
    except ValueError as error:
        raise ValueError(f"the radio {arguments!r} cannot act as a {error}") from None
    _require("sample rate", sample_rate, radio.get_sample_rate_range(0), "S/s")
    _require("frequency", frequency, radio.get_frequency_range(0), "Hz")
    radio.set_sample_rate(0, sample_rate)
    # Not every driver has a frequency correction, and all can be tuned.
    radio.set_frequency(0, frequency / (1 + ppm * 1e-6))
    return radio


def _set_gain(radio: Any, gain: float) -> None:
    _require("gain", gain, [radio.get_gain_range(0)], "dB")
    radio.set_gain(0, gain)


class RadioSource(gr.hier_block2):
    """Complex samples centred on `frequency`. The stream never ends.

    The tuner sits `tune_offset` Hz below the signal, which keeps its DC spike out of the way.
    Without a `gain` in dB, the radio's own gain control is used, or else the middle of its range.
    """

    def __init__(
        self,
        device: str,
        sample_rate: float,
        frequency: float,
        gain: float | None = None,
        ppm: float = 0.0,
        tune_offset: float = 0.0,
    ) -> None:
        super().__init__("radio_source", _NOTHING, _STREAM)
        radio = _open(soapy.source, device, sample_rate, frequency - tune_offset, ppm)
        if radio.has_gain_mode(0):
            radio.set_gain_mode(0, gain is None)
        elif gain is None:
            gain = (radio.get_gain_range(0).minimum() + radio.get_gain_range(0).maximum()) / 2
        if gain is not None:
            _set_gain(radio, gain)
        self.connect(radio, blocks.rotator_cc(-math.tau * tune_offset / sample_rate), self)


class RadioSink(gr.hier_block2):
    """Transmits complex samples on `frequency`, at the lowest gain unless `gain` says otherwise.

    The tuner sits `tune_offset` Hz below the signal, and so does the carrier that it leaks.
    """

    def __init__(
        self,
        device: str,
        sample_rate: float,
        frequency: float,
        gain: float | None = None,
        ppm: float = 0.0,
        tune_offset: float = 0.0,
    ) -> None:
        super().__init__("radio_sink", _STREAM, _NOTHING)
        radio = _open(soapy.sink, device, sample_rate, frequency - tune_offset, ppm)
        _set_gain(radio, radio.get_gain_range(0).minimum() if gain is None else gain)
        self.connect(self, blocks.rotator_cc(math.tau * tune_offset / sample_rate), radio)
