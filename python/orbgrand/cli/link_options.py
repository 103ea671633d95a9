# SPDX-License-Identifier: GPL-3.0-or-later
"""What `transmit` and `receive bpsk` must agree on."""

import click

from .options import shared_option
from .reception import POSITIVE

#: One that RTL-SDR and HackRF both have.
RADIO_SAMPLE_RATE = 2e6

code_option = shared_option("code", default="ca-polar:256,234")
baud_option = click.option(
    "--baud", type=POSITIVE, default=100_000, show_default=True, help="Symbols a second."
)


def samples_per_symbol(sample_rate: float, baud: float) -> float:
    from gnuradio.orbgrand._recovery import MAX_SAMPLES_PER_SYMBOL

    lowest, highest = sample_rate / MAX_SAMPLES_PER_SYMBOL, sample_rate / 2
    if not lowest <= baud <= highest:
        raise click.UsageError(
            f"--baud is {baud:.10g}, but at {sample_rate:.10g} samples a second it must be "
            f"from {lowest:.10g} to {highest:.10g}"
        )
    return sample_rate / baud


def tune_offset(sample_rate: float, bandwidth: float) -> float:
    """How far off a signal a radio tunes: a quarter of its band, if the signal still fits."""
    return max(min(sample_rate / 4, (sample_rate - bandwidth) / 2), 0)
