# SPDX-License-Identifier: GPL-3.0-or-later
"""`gr-orbgrand transmit`: packets as BPSK bursts, to a file or a radio."""

import re
from pathlib import Path
from typing import IO, Any

import click

from ..codes import Code
from ..files.source import Source
from ..samples.sample_formats import RAW_FORMATS, RAW_SUFFIXES
from . import link_options
from .messages import require_gnuradio, warn
from .reception import NUMBER, POSITIVE

_FORMATS = [name for name, stored in RAW_FORMATS.items() if stored.is_complex]
#: All packets are read and checked before the first is sent.
_MAX_INPUT_BYTES = 1 << 20


@click.command()
@click.argument("packets", type=click.File("rb"), default="-")
@click.option("--binary", is_flag=True, help="Cut any file into packets, instead of reading hex.")
@link_options.code_option
@link_options.baud_option
@click.option(
    "--sample-rate",
    type=POSITIVE,
    default=link_options.RADIO_SAMPLE_RATE,
    help=f"Samples a second.  [default: {link_options.RADIO_SAMPLE_RATE / 1e6:g}e6]",
)
@click.option(
    "--gap",
    type=click.IntRange(64, 10**9),
    default=512,
    show_default=True,
    help="Symbols of silence after each burst.",
)
@click.option(
    "--repeat", type=click.IntRange(1), default=1, help="Send the packets this many times."
)
@click.option("--output", "-o", metavar="FILE", help="A file of raw I/Q; - is standard output.")
@click.option(
    "--format",
    "raw_format",
    type=click.Choice(_FORMATS, case_sensitive=False),
    help="How FILE stores its samples.  [default: its suffix]",
)
@click.option("--device", metavar="ARGS", help="A SoapySDR radio, such as driver=hackrf.")
@click.option("--frequency", type=POSITIVE, help="For a radio, in Hz.")
@click.option("--gain", type=NUMBER, help="For a radio, in dB.  [default: its lowest]")
@click.option("--ppm", type=NUMBER, help="The error of a radio's clock.")
def command(
    packets: IO[bytes],
    binary: bool,
    code: Code,
    baud: float,
    sample_rate: float,
    gap: int,
    repeat: int,
    output: str | None,
    raw_format: str | None,
    device: str | None,
    **tuning: Any,
) -> None:
    """Send packets as coded BPSK bursts, which `gr-orbgrand receive bpsk` reads.

    PACKETS, or standard input, has a line of hex for each packet.

    Transmitting is regulated: use only frequencies and powers that you are allowed to use.

    \b
    Examples:
      echo 48656c6c6f | gr-orbgrand transmit --output bursts.cf32
      gr-orbgrand transmit --binary note.txt --device driver=hackrf --frequency 433.92e6
    """
    _check_destination(output, raw_format, device, tuning)
    stored = RAW_FORMATS[raw_format or _format_of(output)] if output is not None else None
    require_gnuradio("transmit")
    from gnuradio.orbgrand._packets import capacity
    from gnuradio.orbgrand._radio import RadioSink

    from .transmission import Transmission

    samples_per_symbol = link_options.samples_per_symbol(sample_rate, baud)
    payloads = _read(packets, capacity(code), binary)
    transmission = Transmission(code, payloads, samples_per_symbol, gap, repeat)
    if output is not None and stored is not None:
        with click.open_file(output, "wb") as file:
            transmission.write(file, stored)
    else:
        radio = RadioSink(
            str(device),
            sample_rate,
            tuning["frequency"],
            tuning["gain"],
            tuning["ppm"] or 0.0,
            link_options.tune_offset(sample_rate, 2 * baud),
        )
        warn(f"transmitting is regulated: be sure that you may use {tuning['frequency']:.10g} Hz")
        transmission.send(radio)
    count = len(payloads) * repeat
    click.echo(
        f"{count} packet{'s' * (count != 1)}: {transmission.samples / sample_rate:.3g} s at "
        f"{sample_rate:.10g} samples a second",
        err=True,
    )


def _check_destination(
    output: str | None, raw_format: str | None, device: str | None, tuning: dict[str, Any]
) -> None:
    if (output is None) == (device is None):
        raise click.UsageError("give either --output FILE or --device")
    if device is None:
        for name, value in tuning.items():
            if value is not None:
                raise click.UsageError(f"--{name} is for a radio (--device), not for a file")
    elif raw_format is not None:
        raise click.UsageError("--format is for a file, not for a radio")
    elif tuning["frequency"] is None:
        raise click.UsageError("--device needs --frequency, in Hz")


def _format_of(output: str) -> str:
    name = RAW_SUFFIXES.get(Path(output).suffix.lower())
    if name not in _FORMATS:
        raise click.UsageError(
            f"the name {output!r} does not tell the format: give --format, one of "
            f"{', '.join(_FORMATS)}"
        )
    return name


def _read(file: IO[bytes], capacity: int, binary: bool) -> list[bytes]:
    source = Source(file)
    data = bytes(source.read_up_to(_MAX_INPUT_BYTES + 1))
    if len(data) > _MAX_INPUT_BYTES:
        raise ValueError(f"the input is over the limit of {_MAX_INPUT_BYTES} bytes")
    if binary:
        return [data[start : start + capacity] for start in range(0, len(data), capacity)]
    payloads = []
    for number, line in enumerate(data.decode(source.encoding(), "replace").splitlines(), 1):
        digits = re.sub(r"#.*|\b0x|[\s,:\ufeff]", "", line.lower())
        if not re.fullmatch(r"([0-9a-f]{2})*", digits):
            raise ValueError(
                f"line {number}, {line[:30]!r}, is not whole bytes of hex; --binary sends a file "
                "as it is"
            )
        if len(digits) > 2 * capacity:
            raise ValueError(
                f"line {number} has {len(digits) // 2} bytes, but a packet in this code holds "
                f"{capacity}: split it, or choose a longer --code"
            )
        if digits:
            payloads.append(bytes.fromhex(digits))
    return payloads
