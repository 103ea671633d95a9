# SPDX-License-Identifier: GPL-3.0-or-later
"""The whole receiving side of the BPSK link, for `receive bpsk`."""

import math
from typing import Any

import orbgrand
from gnuradio import blocks, gr

from ._bpsk import bpsk_receiver
from ._frame_sync import frame_sync
from ._packets import packet_check
from ._pdu import pdu_decoder
from ._recovery import COMPLEX


class BpskPacketReceiver(gr.hier_block2):
    """Complex samples in, payloads on `out`. `carrier` is the signal's place in Hz."""

    def __init__(
        self,
        code: orbgrand.Code,
        sample_rate: float,
        baud: float,
        carrier: float,
        **decoding: Any,
    ) -> None:
        demodulator = bpsk_receiver(sample_rate / baud)
        self.latency = demodulator.latency
        check = packet_check(code)
        synchroniser = frame_sync(code.n)
        decoder = pdu_decoder(code, confidence=True, **decoding)
        super().__init__(
            "bpsk_packet_receiver", gr.io_signature(1, 1, COMPLEX), gr.io_signature(0, 0, 0)
        )
        tuner = [blocks.rotator_cc(-math.tau * carrier / sample_rate)] if carrier else []
        self.connect(self, *tuner, demodulator, synchroniser)
        self.msg_connect(synchroniser, "out", decoder, "in")
        self.msg_connect(decoder, "out", check, "in")
        for port in ("out", "failed"):
            self.message_port_register_hier_out(port)
            self.msg_connect(check, port, self, port)
        self.msg_connect(decoder, "failed", self, "failed")
