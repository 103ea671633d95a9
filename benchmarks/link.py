# SPDX-License-Identifier: GPL-3.0-or-later
"""How far the BPSK link is from an ideal one, and how fast its receiver runs.

./gr-orbgrand python benchmarks/link.py [--frames N] [--code SPEC] [--ebn0 DB ...]
"""

import argparse
import math
import tempfile
import time
from collections.abc import Sequence
from typing import Any

import numpy as np
import pmt
from numpy.typing import NDArray
from scipy.interpolate import CubicSpline

import orbgrand
from gnuradio import blocks, gr
from gnuradio import orbgrand as gr_orbgrand

CARRIER_OFFSET = 0.2  # Of the symbol rate.
CLOCK_ERROR = 100e-6
GAPS = (100, 1000)  # Symbols.
HEADER_SYMBOLS = 40
BAUD = 100e3
BATCH = 1000
TARGET = 1e-2


def impaired_bursts(
    codewords: NDArray[np.uint8], esn0: float, samples_per_symbol: int, rng: np.random.Generator
) -> NDArray[np.complex64]:
    """The transmitter's bursts in noise. Each has its own phase, timing and gap."""
    transmitter = gr_orbgrand.bpsk_transmitter(codewords.shape[1], samples_per_symbol, gap=32)
    graph, sink = gr.top_block(), blocks.vector_sink_c()
    graph.connect(blocks.vector_source_b(codewords.ravel().tolist()), transmitter, sink)
    graph.run()
    sent = np.real(sink.data())
    symbol_energy = np.sum(sent**2) / (codewords.size + HEADER_SYMBOLS * len(codewords))

    period = transmitter.period * samples_per_symbol
    pieces = []
    for start in range(0, len(codewords) * period, period):
        burst = sent[start : start + period]
        times = np.arange(rng.random(), len(burst) - 1, 1 + CLOCK_ERROR)
        pieces.append(CubicSpline(np.arange(len(burst)), burst)(times) * 1j ** (4 * rng.random()))
        pieces.append(np.zeros(int((rng.uniform(*GAPS) - 32) * samples_per_symbol)))
    signal = np.concatenate([*pieces, np.zeros(GAPS[1] * samples_per_symbol)])
    signal *= np.exp(1j * math.tau * CARRIER_OFFSET / samples_per_symbol * np.arange(len(signal)))
    noise = rng.standard_normal(2 * len(signal), np.float32).view(np.complex64)
    noise *= math.sqrt(symbol_energy / 10 ** (esn0 / 10) / 2)
    return noise + signal.astype(np.complex64)


def receive(
    code: orbgrand.Code, samples: NDArray[np.complex64], samples_per_symbol: int
) -> tuple[set[bytes], float, float]:
    """The decoded messages, and the processor and wall-clock seconds that they took."""
    with tempfile.NamedTemporaryFile() as file:
        samples.tofile(file.name)
        graph, store = gr.top_block(), blocks.message_debug()
        sync, decoder = gr_orbgrand.frame_sync(code.n), gr_orbgrand.pdu_decoder(code, max_backlog=0)
        source = blocks.file_source(gr.sizeof_gr_complex, file.name)
        graph.connect(source, gr_orbgrand.bpsk_receiver(samples_per_symbol), sync)
        graph.msg_connect(sync, "out", decoder, "in")
        graph.msg_connect(decoder, "out", store, "store")
        processor, wall = time.process_time(), time.perf_counter()
        graph.run()
        processor, wall = time.process_time() - processor, time.perf_counter() - wall
    pdus = map(store.get_message, range(store.num_messages()))
    return {bytes(pmt.u8vector_elements(pmt.cdr(pdu))) for pdu in pdus}, processor, wall


def random_messages(code: orbgrand.Code, count: int, rng: np.random.Generator) -> NDArray[Any]:
    return rng.integers(0, 2, (count, code.k), np.uint8)


def frame_error_rates(code: orbgrand.Code, ebn0: float, frames: int) -> tuple[float, float]:
    """Of the ideal channel, and of the link. A missed sync word is an error."""
    rng = np.random.default_rng(round(1000 * ebn0) % 2**32)
    esn0 = ebn0 + 10 * math.log10(code.k / code.n)
    decoder = orbgrand.Decoder(code)
    ideal = link = 0
    for done in range(0, frames, BATCH):
        messages = random_messages(code, min(BATCH, frames - done), rng)
        codewords = code.encode(messages)
        soft = rng.normal(2.0 * codewords - 1, math.sqrt(0.5 / 10 ** (esn0 / 10)))
        ideal += int((decoder.decode(soft).message != messages).any(axis=1).sum())
        received, _, _ = receive(code, impaired_bursts(codewords, esn0, 8, rng), 8)
        link += sum(row.tobytes() not in received for row in np.packbits(messages, axis=1))
    return ideal / frames, link / frames


def crossing(ebn0s: Sequence[float], rates: Sequence[float]) -> float:
    """The Eb/N0 at which a curve falls through TARGET; NaN if it does not."""
    for index in range(len(rates) - 1):
        above, below = rates[index : index + 2]
        if above >= TARGET > below > 0:
            share = math.log(above / TARGET) / math.log(above / below)
            return ebn0s[index] + share * (ebn0s[index + 1] - ebn0s[index])
    return math.nan


def print_loss(code: orbgrand.Code, ebn0s: list[float], frames: int) -> None:
    print(f"{code}, {frames} frames a point\nEb/N0   ideal FER   link FER")
    rows = []
    for ebn0 in ebn0s:
        rows.append(frame_error_rates(code, ebn0, frames))
        print(f"{ebn0:5.2f}   {rows[-1][0]:9.2e}   {rows[-1][1]:8.2e}", flush=True)
    ideal, link = (crossing(ebn0s, curve) for curve in zip(*rows, strict=True))
    if math.isnan(link - ideal):
        print(f"These points do not bracket a frame error rate of {TARGET:g}.")
        return
    header = 10 * math.log10(1 + HEADER_SYMBOLS / code.n)
    print(
        f"FER {TARGET:g}: ideal {ideal:.2f} dB, link {link:.2f} dB, loss {link - ideal:.2f} dB "
        f"({link - ideal + header:.2f} dB with the energy of preamble and sync word)"
    )


def print_speed(code: orbgrand.Code, sample_rate: float = 2.4e6) -> None:
    rng, samples_per_symbol = np.random.default_rng(0), round(sample_rate / BAUD)
    codewords = code.encode(random_messages(code, 600, rng))
    samples = impaired_bursts(codewords, 5, samples_per_symbol, rng)
    _, processor, wall = receive(code, samples, samples_per_symbol)
    seconds = len(samples) / sample_rate
    print(
        f"{sample_rate / 1e6:g} MS/s, {BAUD / 1e3:g} kBd: {seconds / wall:.1f} times real time; "
        f"{seconds / processor:.1f} times in processor time, all threads together"
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--code", type=orbgrand.code, default="ca-polar:256,234")
    parser.add_argument("--ebn0", type=float, nargs="*", default=[4.25, 4.5, 4.75, 5.0])
    parser.add_argument("--frames", type=int, default=20_000)
    arguments = parser.parse_args()
    print_speed(arguments.code)
    if arguments.ebn0:
        print_loss(arguments.code, arguments.ebn0, arguments.frames)
