# SPDX-License-Identifier: GPL-3.0-or-later
"""Checks that the decoder blocks' memory stays flat, and exits non-zero if it does not.

./gr-orbgrand python benchmarks/block_memory.py

Ten million frames, half of them pure noise, go through the stream decoder and the CRC sink.
Then PDUs are offered to the PDU decoder far faster than it can decode them.
"""

import argparse
import os
import sys
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np

import orbgrand
from gnuradio import blocks, gr, pdu
from gnuradio import orbgrand as gr_orbgrand

CODE = orbgrand.code("ca-polar:256,234")
PACKET_CODE = orbgrand.Crc("CRC-32").code(CODE.k)
POOL = 4096
ALLOWED_GROWTH_MB = 8


def half_noise() -> gr.block:
    random = np.random.default_rng(1)
    payloads = random.integers(0, 2, (POOL, PACKET_CODE.k), dtype=np.uint8)
    signal = 2.0 * CODE.encode(PACKET_CODE.encode(payloads)) - 1
    signal[1::2] = 0
    soft = signal + 0.4 * random.standard_normal(signal.shape)
    return blocks.vector_source_f(soft.ravel().tolist(), True)


def resident_mb() -> float:
    return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 1e6


def stays_flat(graph: gr.top_block, frames_so_far: Callable[[], int], frames: int) -> bool:
    """Compares the peak of the first tenth of the run with that of the whole."""
    early = peak = 0.0
    graph.start()
    while (done := frames_so_far()) < frames:
        peak = max(peak, resident_mb())
        if done < frames / 10 or not early:
            early = peak
        time.sleep(0.05)
    graph.stop()
    graph.wait()
    print(f"  {done} frames; {early:.1f} MB at a tenth of them, {peak:.1f} MB at most")
    return peak - early < ALLOWED_GROWTH_MB


def stream_stays_flat(frames: int) -> bool:
    print("stream decoder and CRC sink")
    sink = gr_orbgrand.crc_sink("CRC-32", CODE.k)
    graph = gr.top_block()
    graph.connect(half_noise(), gr_orbgrand.decoder(CODE), sink)
    flat = stays_flat(graph, lambda: sink.good() + sink.bad(), frames)
    print(f"  {sink.good()} good, {sink.bad()} bad")
    return flat


def flooded_pdus_stay_flat(frames: int) -> bool:
    print("PDU decoder, flooded")
    tagger = blocks.stream_to_tagged_stream(gr.sizeof_float, 1, CODE.n, "length")
    packer = pdu.tagged_stream_to_pdu(gr.types.float_t, "length")
    decoder = gr_orbgrand.pdu_decoder(CODE, "basic", search="guess")
    graph = gr.top_block()
    graph.connect(half_noise(), tagger, packer)
    graph.msg_connect(packer, "pdus", decoder, "in")
    flat = stays_flat(graph, decoder.dropped, frames)
    print(f"  {decoder.dropped()} dropped of {packer.nitems_read(0) // CODE.n}")
    return flat


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--frames", type=float, default=1e7)
    frames = int(parser.parse_args().frames)
    results = [stream_stays_flat(frames), flooded_pdus_stay_flat(frames // 5)]
    sys.exit(0 if all(results) else "memory grew")


if __name__ == "__main__":
    main()
