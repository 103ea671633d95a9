# SPDX-License-Identifier: GPL-3.0-or-later
"""What the FSK packet receiver finds, how honest its confidence is, and what other signals yield.

./gr-orbgrand python benchmarks/fsk_packet.py [gain] [calibration] [strangers] [speed]
"""

import argparse
import importlib
import math
import resource
import sys
import tempfile
import time
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pmt
from numpy.typing import NDArray
from scipy.ndimage import gaussian_filter1d
from scipy.signal import firwin, lfilter

import orbgrand
from gnuradio import analog, blocks, gr
from gnuradio import orbgrand as gr_orbgrand

sys.path.append(str(Path(__file__).resolve().parents[1] / "tests"))
ax25_signals = importlib.import_module("ax25_signals")

BAUD = 9600
PAYLOAD_BYTES = 32
SYNC_WORD = "2dd4"
CRC = orbgrand.Crc("CRC-16/CMS")

Samples = NDArray[np.complex64] | NDArray[np.float32]


class Link(NamedTuple):
    """Frequencies are in bauds."""

    deviation: float
    ebn0: float
    offset: float = 0.1
    baud_error: float = 0.0002
    samples_per_symbol: int = 8
    is_audio: bool = False
    #: Of a low-pass filter behind the FM detector, which blunts its clicks.
    audio_cutoff: float | None = None
    #: Of the Gaussian filter's response, in symbols. This is BT = 0.5.
    bend: float = 0.265

    def __str__(self) -> str:
        kind = "dull" if self.audio_cutoff else "audio" if self.is_audio else "I/Q"
        return (
            f"{kind:5}  {self.deviation:9.2f}  {self.offset:6.1f}  "
            f"{self.baud_error:10.0%}  {self.ebn0:5}"
        )


LINK_HEADING = "input  deviation  offset  baud error  Eb/N0"
GAIN_LINKS = [
    *(Link(0.25, ebn0) for ebn0 in (9, 12, 13)),
    *(Link(0.5, ebn0) for ebn0 in (9, 11, 12)),
    *(Link(1.0, ebn0) for ebn0 in (9, 12, 13)),
    Link(2.0, 10, offset=-4, samples_per_symbol=26),
    Link(5.0, 13, offset=3, samples_per_symbol=26),
    Link(0.5, 10, baud_error=0.06),
    Link(0.5, 10, baud_error=-0.06),
    Link(0.25, 12, is_audio=True),
    Link(0.5, 11, is_audio=True),
    Link(0.5, 12, baud_error=0.06, is_audio=True),
]
CALIBRATION_LINKS = [
    *(Link(deviation, 7) for deviation in (0.25, 0.5, 1.0)),
    Link(0.25, 8),
    Link(0.5, 6),
    *(Link(deviation, 10, is_audio=True) for deviation in (0.25, 0.35, 0.5, 0.7, 1.0)),
    Link(0.5, 9, is_audio=True),
    *(Link(deviation, 10, is_audio=True, audio_cutoff=0.75) for deviation in (0.25, 0.5)),
]


def receive(
    source: list[Any], sample_rate: float, baud: float = BAUD, **options: Any
) -> list[tuple[bytes, float]]:
    """Each payload, and its confidence."""
    graph, store = gr.top_block(), blocks.message_debug()
    is_audio = source[-1].output_signature().sizeof_stream_item(0) == gr.sizeof_float
    receiver = gr_orbgrand.fsk_packet_receiver(
        sample_rate, baud, SYNC_WORD, sample_type="float" if is_audio else "complex", **options
    )
    graph.connect(*source, receiver)
    graph.msg_connect(receiver, "out", store, "store")
    graph.run()
    return [
        (bytes(pmt.u8vector_elements(pmt.cdr(pdu))), pmt.to_python(pmt.car(pdu))["confidence"])
        for pdu in map(store.get_message, range(store.num_messages()))
    ]


def receive_each(
    pieces: Iterable[Samples], link: Link, *settings: dict[str, Any]
) -> Iterator[list[tuple[bytes, float]]]:
    size = gr.sizeof_float if link.is_audio else gr.sizeof_gr_complex
    with tempfile.NamedTemporaryFile() as file:
        for piece in pieces:
            file.write(piece.tobytes())
        file.flush()
        for options in settings:
            source = [blocks.file_source(size, file.name)]
            yield receive(source, BAUD * link.samples_per_symbol, **options)


def packet_bits(payload: bytes) -> NDArray[np.uint8]:
    frame = bytes([len(payload)]) + payload
    burst = bytes.fromhex("aaaaaaaa" + SYNC_WORD) + frame + CRC.compute(frame).to_bytes(2, "big")
    return np.unpackbits(np.frombuffer(burst, np.uint8))


def ax25_bits(rng: np.random.Generator, seconds: float) -> Iterator[NDArray[np.uint8]]:
    """Bursts of frames, with NRZI and G3RUH's scrambler."""
    while seconds > 0:
        symbols = ax25_signals.burst(ax25_signals.random_frames(rng, 40, 100))
        seconds -= len(symbols) / BAUD
        yield (symbols > 0).astype(np.uint8)


def gfsk(bursts: Iterable[NDArray[np.uint8]], link: Link) -> Iterator[Samples]:
    """Bursts in noise, 100 symbols apart. Audio is from an FM receiver that is 3 bauds wide."""
    rng, samples = np.random.default_rng(1), link.samples_per_symbol
    for bits in bursts:
        levels = gaussian_filter1d(np.repeat(2.0 * bits - 1, samples), link.bend * samples)
        times = np.arange(rng.random(), len(levels), 1 + link.baud_error)
        tones = link.offset + link.deviation * np.interp(times, np.arange(len(levels)), levels)
        signal = np.r_[np.exp(1j * math.tau * np.cumsum(tones) / samples), np.zeros(100 * samples)]
        noise = rng.standard_normal(2 * len(signal), np.float32).view(np.complex64)
        signal += noise * math.sqrt(samples / 10 ** (link.ebn0 / 10) / 2)
        if link.is_audio:
            channel = lfilter(firwin(2 * samples + 1, 3 / samples), 1, signal)
            audio = np.angle(channel[1:] * channel[:-1].conj())
            if link.audio_cutoff:
                audio = lfilter(firwin(4 * samples + 1, link.audio_cutoff, fs=samples), 1, audio)
            yield audio.astype(np.float32)
        else:
            yield signal.astype(np.complex64)


def random_payloads(count: int) -> list[bytes]:
    rng = np.random.default_rng(0)
    return [rng.bytes(PAYLOAD_BYTES) for _ in range(count)]


def print_gain(count: int) -> None:
    payloads = random_payloads(count)
    print(f"{count} packets a row\n{LINK_HEADING}  uncorrected  corrected  wrong")
    for link in GAIN_LINKS:
        signal = gfsk(map(packet_bits, payloads), link)
        plain, corrected = receive_each(signal, link, {"max_queries": 1}, {})
        wrong = len({payload for payload, _ in corrected} - set(payloads))
        print(f"{link}  {len(plain):11}  {len(corrected):9}  {wrong:5}", flush=True)


def print_calibration(count: int) -> None:
    """A low gate and a weak signal give errors enough to count."""
    payloads = random_payloads(count)
    sent = set(payloads)
    print(f"{count} packets a row. Frames, and wrong ones observed/predicted, from a confidence of")
    gates = (0.5, 0.9, 0.99, 0.999)
    print(LINK_HEADING + "".join(f"{gate:18}" for gate in gates))
    for link in CALIBRATION_LINKS:
        signal = gfsk(map(packet_bits, payloads), link)
        (found,) = receive_each(signal, link, {"min_confidence": gates[0]})
        print(link, end="")
        for gate in gates:
            kept = [each for each in found if each[1] >= gate]
            observed = sum(payload not in sent for payload, _ in kept)
            predicted = sum(1 - confidence for _, confidence in kept)
            print(f"{len(kept):8} {observed:3}/{predicted:<5.1f}", end="")
        print(flush=True)


def print_strangers(minutes: float) -> None:
    for kind, noise in (("audio", analog.noise_source_f), ("I/Q", analog.noise_source_c)):
        link = Link(0.3, 18, samples_per_symbol=5, is_audio=kind == "audio")
        rate, source = BAUD * link.samples_per_symbol, noise(analog.GR_GAUSSIAN, 1, 1)
        size = source.output_signature().sizeof_stream_item(0)
        found = receive([source, blocks.head(size, int(60 * minutes * rate))], rate)
        print(f"{minutes:g} min of noise as {kind}: {len(found)} packets", flush=True)
        bursts = ax25_bits(np.random.default_rng(2), 60 * minutes)
        (found,) = receive_each(gfsk(bursts, link), link, {})
        print(f"{minutes:g} min of AX.25 as {kind}: {len(found)} packets", flush=True)


def print_speed(seconds: float = 2) -> None:
    """Against processor time. The packets fill three quarters of the air."""
    print("sample rate    baud  noise  packets  (times real time)  peak memory (MB)")
    for rate, baud in ((250e3, 10e3), (2e6, 1.25e3), (2e6, 10e3), (2e6, 40e3), (2e6, 100e3)):
        print(f"{rate:11.0f}  {baud:6.0f}", end="")
        link = Link(0.5, 15, samples_per_symbol=round(rate / baud))
        packets = np.concatenate(list(gfsk(map(packet_bits, random_payloads(2)), link)))
        noise = np.random.default_rng(0).standard_normal(1 << 20, np.float32).view(np.complex64)
        for samples in (noise, packets):
            source = blocks.vector_source_c(samples, repeat=True)
            start = time.process_time()
            receive([source, blocks.head(gr.sizeof_gr_complex, int(seconds * rate))], rate, baud)
            print(f"{seconds / (time.process_time() - start):8.1f}", end="")
        print(f"{resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024:38}", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=["gain", "calibration", "strangers", "speed"])
    parser.add_argument("--packets", type=int, default=2000)
    parser.add_argument("--minutes", type=float, default=10)
    arguments = parser.parse_args()
    parts = {
        "gain": lambda: print_gain(arguments.packets),
        "calibration": lambda: print_calibration(arguments.packets),
        "strangers": lambda: print_strangers(arguments.minutes),
        "speed": print_speed,
    }
    if unknown := set(arguments.parts) - parts.keys():
        parser.error(f"there is no part {min(unknown)!r}; they are {', '.join(parts)}")
    for part in arguments.parts:
        parts[part]()
