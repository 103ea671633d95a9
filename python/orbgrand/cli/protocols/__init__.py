# SPDX-License-Identifier: GPL-3.0-or-later
"""The protocols of `gr-orbgrand receive`: a file and a line here for each."""

import click

from .ax25_bpsk import ax25_bpsk
from .bpsk import bpsk
from .fsk_packet import fsk_packet
from .mode_s import mode_s

PROTOCOLS: list[click.Command] = [
    ax25_bpsk,
    bpsk,
    fsk_packet,
    mode_s,
]
