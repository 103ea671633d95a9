# SPDX-License-Identifier: GPL-3.0-or-later
"""The AWGN channel."""

from . import _blocks
from ._arguments import check_choice, count


class awgn_channel(_blocks.awgn_channel):
    """Adds white Gaussian noise to a BPSK signal of unit power.

    `ebn0` is in dB, and `set_ebn0` changes it while running. `rate` is the code's k/n.
    `sample_type` is "complex" or "float". One `seed` always gives the same noise.
    """

    def __init__(
        self,
        ebn0: float,
        rate: float = 1.0,
        *,
        samples_per_symbol: float = 1,
        sample_type: str = "complex",
        seed: int = 0,
    ) -> None:
        check_choice("sample_type", sample_type, "complex", "float")
        super().__init__(
            ebn0, rate, samples_per_symbol, sample_type == "complex", count("seed", seed)
        )
