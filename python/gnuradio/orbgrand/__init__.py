# SPDX-License-Identifier: GPL-3.0-or-later
"""GNU Radio blocks that decode short block codes and CRCs by guessing the noise."""

from ._channel import awgn_channel
from ._crc_sink import crc_sink
from ._fec import fec_decoder, fec_encoder
from ._pdu import pdu_decoder, pdu_encoder
from ._receivers import ax25_bpsk_receiver, mode_s_receiver
from ._stream import decoder, encoder

__all__ = [
    "awgn_channel",
    "ax25_bpsk_receiver",
    "crc_sink",
    "decoder",
    "encoder",
    "fec_decoder",
    "fec_encoder",
    "mode_s_receiver",
    "pdu_decoder",
    "pdu_encoder",
]
