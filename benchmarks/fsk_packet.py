# SPDX-License-Identifier: GPL-3.0-or-later
"""What correction gains for FSK packets, how often it is wrong, and what noise yields.

./gr-orbgrand python benchmarks/fsk_packet.py [--packets N] [--minutes M]
"""

import argparse
import math
import tempfile
import time
from typing import Any

import numpy as np
import pmt
from numpy.typing import NDArray
from scipy.ndimage import gaussian_filter1d

import orbgrand
from gnuradio import analog, blocks, gr
from gnuradio import orbgrand as gr_orbgrand

BAUD = 9600
SAMPLES_PER_SYMBOL = 8
PAYLOAD_BYTES = 32
SYNC_WORD = "2dd4"
CRC = orbgrand.Crc("CRC-16/CMS")


def receive(source: list[Any], sample_rate: float, **options: Any) -> list[bytes]:
    graph, store = gr.top_block(), blocks.message_debug()
    receiver = gr_orbgrand.fsk_packet_receiver(sample_rate, BAUD, SYNC_WORD, **options)
    graph.connect(*source, receiver)
    graph.msg_connect(receiver, "out", store, "store")
    graph.run()
    pdus = map(store.get_message, range(store.num_messages()))
    return [bytes(pmt.u8vector_elements(pmt.cdr(pdu))) for pdu in pdus]


def gfsk(payloads: list[bytes], deviation: float, ebn0: float) -> NDArray[np.complex64]:
    """Bursts in noise, with BT = 0.5, 200 ppm of clock error and a tenth of the baud of offset."""
    rng, pieces = np.random.default_rng(1), []
    for payload in payloads:
        frame = bytes([len(payload)]) + payload
        burst = (
            bytes.fromhex("aaaaaaaa" + SYNC_WORD) + frame + CRC.compute(frame).to_bytes(2, "big")
        )
        levels = np.repeat(
            2.0 * np.unpackbits(np.frombuffer(burst, np.uint8)) - 1, SAMPLES_PER_SYMBOL
        )
        levels = gaussian_filter1d(levels, 0.265 * SAMPLES_PER_SYMBOL)
        times = np.arange(rng.random(), len(levels), 1.0002)
        cycles = np.cumsum(0.1 + deviation * np.interp(times, np.arange(len(levels)), levels))
        pieces += [np.exp(1j * math.tau * cycles / SAMPLES_PER_SYMBOL), np.zeros(800)]
    signal = np.concatenate(pieces, dtype=np.complex64)
    noise = rng.standard_normal(2 * len(signal), np.float32).view(np.complex64)
    noise *= math.sqrt(SAMPLES_PER_SYMBOL / 10 ** (ebn0 / 10) / 2)
    return noise + signal


def print_gain(count: int) -> None:
    rng = np.random.default_rng(0)
    payloads = [rng.bytes(PAYLOAD_BYTES) for _ in range(count)]
    print(f"{count} packets a row\ndeviation  Eb/N0  uncorrected  corrected  wrong")
    for deviation, ebn0 in [(0.25, 12), (0.25, 13), (0.5, 11), (0.5, 12), (1.0, 12), (1.0, 13)]:
        with tempfile.NamedTemporaryFile() as file:
            gfsk(payloads, deviation, ebn0).tofile(file.name)
            plain, corrected = (
                receive(
                    [blocks.file_source(gr.sizeof_gr_complex, file.name)],
                    BAUD * SAMPLES_PER_SYMBOL,
                    **options,
                )
                for options in ({"max_queries": 1}, {})
            )
        wrong = len(set(corrected) - set(payloads))
        print(f"{deviation:9.2f}  {ebn0:5}  {len(plain):11}  {len(corrected):9}  {wrong:5}")


def print_noise(minutes: float, sample_rate: float = 48_000) -> None:
    for sample_type, size, noise in (
        ("float", gr.sizeof_float, analog.noise_source_f),
        ("complex", gr.sizeof_gr_complex, analog.noise_source_c),
    ):
        source = [
            noise(analog.GR_GAUSSIAN, 1, 1),
            blocks.head(size, int(60 * minutes * sample_rate)),
        ]
        start = time.process_time()
        packets = receive(source, sample_rate, sample_type=sample_type)
        speed = 60 * minutes / (time.process_time() - start)
        print(
            f"{minutes:g} min {sample_type} noise: {len(packets)} packets, {speed:.0f}x real time"
        )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--packets", type=int, default=2000)
    parser.add_argument("--minutes", type=float, default=10)
    arguments = parser.parse_args()
    print_noise(arguments.minutes)
    print_gain(arguments.packets)
