# SPDX-License-Identifier: GPL-3.0-or-later
"""`gr-orbgrand receive ax25-bpsk`."""

from typing import Any

import click

from ..reception import NUMBER, POSITIVE, Reception, protocol

_DOPPLER = 12e3  # Hz: what a pass in low orbit gives at 437 MHz, and a little for the tuning.


@protocol("ax25-bpsk", radio_sample_rate=1.024e6, max_queries=10_000, min_confidence=0.99)
@click.option(
    "--baud", type=POSITIVE, required=True, help="Symbols a second, such as 1200 or 9600."
)
@click.option(
    "--audio-offset",
    type=NUMBER,
    help="Where the carrier lies in the recording, in Hz.  [default: 0 in I/Q; audio is searched "
    "from end to end]",
)
@click.option(
    "--max-offset",
    type=NUMBER,
    help="How far from there to look for it, in Hz.  [default: the baud; for a radio, enough "
    "for the Doppler shift at 437 MHz]",
)
@click.option(
    "--scrambled/--no-scrambled", default=True, help="G3RUH scrambling.  [default: scrambled]"
)
@click.option(
    "--kiss", metavar="FILE", help="Write the frames as KISS too; - writes that instead of hex."
)
def ax25_bpsk(reception: Reception, kiss: str | None, **signal: Any) -> None:
    """AX.25 on BPSK, from amateur satellites. The hex is the frame without its CRC.

    \b
    Examples:
      gr-orbgrand receive ax25-bpsk --baud 9600 --audio-offset 12000 pass.wav
      gr-orbgrand receive ax25-bpsk --baud 1200 --kiss pass.kiss pass.sigmf-meta
      gr-orbgrand receive ax25-bpsk --baud 9600 --device driver=rtlsdr --frequency 435.525e6
    """
    from gnuradio import orbgrand as blocks

    if reception.is_live and signal["max_offset"] is None:
        signal["max_offset"] = min(max(_DOPPLER, signal["baud"]), 16 * signal["baud"])
    receiver = blocks.ax25_bpsk_receiver(
        reception.sample_rate,
        sample_type="complex" if reception.is_complex else "float",
        **signal,
        **reception.decoding,
    )
    reception.run(receiver, exports={} if kiss is None else {"kiss": kiss})
