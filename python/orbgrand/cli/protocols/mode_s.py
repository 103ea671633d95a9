# SPDX-License-Identifier: GPL-3.0-or-later
"""`gr-orbgrand receive mode-s`."""

import click

from ..reception import Reception, protocol


@protocol(
    "mode-s",
    radio_sample_rate=2.4e6,
    frequency=1090e6,
    generator="sgrand",
    max_queries=1000,
    min_confidence=0.999,
)
@click.option("--raw", is_flag=True, help="Print frames as dump1090 --raw does: *8d...;")
def mode_s(reception: Reception, raw: bool) -> None:
    """ADS-B from aircraft, in I/Q at 2 MS/s or more. The hex is all 112 bits.

    \b
    Examples:
      gr-orbgrand receive mode-s --format cu8 --sample-rate 2e6 capture.bin
      rtl_sdr -f 1090e6 -s 2.4e6 - | gr-orbgrand receive mode-s --format cu8 --sample-rate 2.4e6 -
      gr-orbgrand receive mode-s --device driver=rtlsdr --gain 49 --raw
    """
    from gnuradio import orbgrand as blocks

    if not reception.is_complex:
        raise ValueError("this recording is real-valued, but mode-s needs I and Q")
    receiver = blocks.mode_s_receiver(reception.sample_rate, **reception.decoding)
    reception.run(receiver, tune_offset=0, exports={"raw": "-"} if raw else {})
