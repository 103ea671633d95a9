# SPDX-License-Identifier: GPL-3.0-or-later
"""What every protocol of `receive` shares: its input, its options and its run."""

import contextlib
import functools
import math
import os
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import IO, Any

import click

from ..samples import RAW_FORMATS, Recording, open_recording
from .messages import require_gnuradio
from .options import shared_option


class _Finite(click.FloatRange):
    name = "number"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        number = super().convert(value, param, ctx)
        if not math.isfinite(number):
            self.fail(f"{value!r} is not a finite number", param, ctx)
        return number

    def _describe_range(self) -> str:
        return "" if self.min is None else super()._describe_range()


NUMBER = _Finite()
POSITIVE = _Finite(0, min_open=True)


@dataclass(frozen=True)
class Radio:
    device: str
    frequency: float
    gain: float | None
    ppm: float


@dataclass(frozen=True)
class Reception:
    """An open input, and the choices that do not depend on the protocol."""

    source: Recording | Radio
    sample_rate: float
    duration: float | None
    as_json: bool
    decoding: dict[str, Any]  # The receiver's generator, max_queries and min_confidence.

    @property
    def is_live(self) -> bool:
        return isinstance(self.source, Radio)

    @property
    def is_complex(self) -> bool:
        return isinstance(self.source, Radio) or self.source.sample_format.is_complex

    def run(
        self,
        receiver: Any,
        *,
        offset_rate: float | None = None,
        padding: float = 0,
        tune_offset: float | None = None,
        exports: Mapping[str, str] | None = None,
    ) -> None:
        """Feeds a block that takes samples and has the message ports `out` and `failed`.

        offset_rate: a frame without `time` in its metadata came at `offset / offset_rate`.
        padding: seconds of silence to follow a recording, for a block that looks ahead.
        tune_offset: how far off the signal a radio tunes; by default a quarter of its band.
        exports: further ports, each named as its option, with the file that takes its bytes.
            "-" is standard output, where they replace the lines of hex.
        """
        from . import reception_flowgraph
        from .frame_printer import FramePrinter

        exports = exports or {}
        if tune_offset is None:
            tune_offset = self.sample_rate / 4
        with contextlib.ExitStack() as stack:
            files = {
                port: stack.enter_context(self._open_export(port, name))
                for port, name in exports.items()
            }
            printer = FramePrinter("-" not in exports.values(), self.as_json, offset_rate, files)
            reception_flowgraph.run(self, receiver, printer, padding, tune_offset)

    def _open_export(self, option: str, name: str) -> IO[bytes]:
        if name == "-" and self.as_json:
            raise click.UsageError(f"--json and --{option} cannot both have standard output")
        with contextlib.suppress(FileNotFoundError):
            if isinstance(self.source, Recording) and os.path.samefile(name, self.source.name):
                raise click.UsageError(f"--{option} {name} would overwrite the recording")
        return click.open_file(name, "wb")


def protocol(
    name: str, radio_sample_rate: float, frequency: float | None = None, **decoding: Any
) -> Callable[[Callable[..., None]], click.Command]:
    """Makes a command of a function that takes a Reception and the protocol's own options.

    `frequency` is the default for a radio; `decoding` holds the defaults of `generator`,
    `max_queries` and `min_confidence`.
    """

    def decorate(receive: Callable[..., None]) -> click.Command:
        @functools.wraps(receive)
        def run(**options: Any) -> None:
            try:
                with contextlib.ExitStack() as files:
                    receive(_open(options, radio_sample_rate, frequency, files), **options)
            except ValueError as error:
                raise ValueError(_with_flags(str(error), command)) from None

        command = click.command(name)(run)
        for add_option in _common_options(radio_sample_rate, frequency, decoding):
            add_option(command)
        return command

    return decorate


def _with_flags(message: str, command: click.Command) -> str:
    """The blocks name their arguments, but the user typed flags."""
    for option in command.params:
        if option.name and "_" in option.name:
            message = re.sub(rf"(?<![\w/.]){option.name}(?![\w/]|\.\w)", option.opts[0], message)
    return message


_DECODING = ("generator", "max_queries", "min_confidence")


def _common_options(
    radio_sample_rate: float, frequency: float | None, decoding: dict[str, Any]
) -> list[Callable[[click.Command], Any]]:
    usual_frequency = f"  [default: {frequency / 1e6:g}e6]" if frequency else ""
    return [
        click.argument("file", required=False),
        click.option(
            "--format",
            "raw_format",
            type=click.Choice(list(RAW_FORMATS), case_sensitive=False),
            help="How a raw FILE stores its samples. WAV and SigMF need none; - is standard input.",
        ),
        click.option(
            "--sample-rate",
            type=POSITIVE,
            help=f"Samples a second.  [default: the file's, or {radio_sample_rate / 1e6:g}e6 "
            "for a radio]",
        ),
        click.option("--device", metavar="ARGS", help="A SoapySDR radio, such as driver=rtlsdr."),
        click.option("--frequency", type=POSITIVE, help=f"For a radio, in Hz.{usual_frequency}"),
        click.option("--gain", type=NUMBER, help="For a radio, in dB.  [default: automatic]"),
        click.option("--ppm", type=NUMBER, help="The error of a radio's clock."),
        click.option("--duration", type=POSITIVE, help="Stop after this many seconds of signal."),
        click.option("--json", "as_json", is_flag=True, help="Print a JSON line for each frame."),
        *(
            shared_option(option, **({"default": decoding[option]} if option in decoding else {}))
            for option in _DECODING
        ),
    ]


def _open(
    options: dict[str, Any],
    radio_sample_rate: float,
    usual_frequency: float | None,
    files: contextlib.ExitStack,
) -> Reception:
    """Takes the common options out of `options`."""
    file, raw_format, sample_rate, device = map(
        options.pop, ("file", "raw_format", "sample_rate", "device")
    )
    tuning = {name: options.pop(name) for name in ("frequency", "gain", "ppm")}
    if (file is None) == (device is None):
        raise click.UsageError("give either a FILE (- for standard input) or --device")
    require_gnuradio("receive")
    source: Recording | Radio
    if device is None:
        for name, value in tuning.items():
            if value is not None:
                raise click.UsageError(f"--{name} is for a radio (--device), not for a file")
        source = files.enter_context(open_recording(file, raw_format, sample_rate))
        sample_rate = source.sample_rate
    else:
        if raw_format is not None:
            raise click.UsageError("--format is for a file, not for a radio")
        frequency = tuning["frequency"] or usual_frequency
        if frequency is None:
            raise click.UsageError("--device needs --frequency, in Hz, such as 435.525e6")
        source = Radio(device, frequency, tuning["gain"], tuning["ppm"] or 0.0)
    return Reception(
        source,
        sample_rate or radio_sample_rate,
        options.pop("duration"),
        options.pop("as_json"),
        {name: options.pop(name) for name in _DECODING},
    )
