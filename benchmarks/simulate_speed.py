# SPDX-License-Identifier: GPL-3.0-or-later
"""Times `simulate` beside the bare decoder, on ca-polar:256,234 at 5 dB, on one core and on two.

    ./gr-orbgrand python benchmarks/simulate_speed.py

Each figure is the best of several turns by the wall clock, so it needs two idle cores.
"""

import sys
import time
from collections.abc import Callable
from functools import partial

import orbgrand
from orbgrand.simulation.channels import Awgn
from orbgrand.simulation.streams import Streams

CODE = orbgrand.code("ca-polar:256,234")
EBN0 = 5.0
BARE_FRAMES = 50_000
SIMULATED_FRAMES = 1_500_000
TURNS = 3
LEAST_SHARE = 1 / 3
LEAST_GAIN = 1.7


def rate(work: Callable[[], object], frames: int) -> float:
    started = time.perf_counter()
    work()
    return frames / (time.perf_counter() - started)


def main() -> int:
    streams = Streams(seed=1, ebn0=EBN0, first_frame=0)
    codewords = CODE.encode(streams.messages(BARE_FRAMES, CODE.k))
    soft = Awgn(EBN0, CODE.k / CODE.n).transmit(codewords, streams)
    print("frames/s    decoder  simulate, 1 core  of decoder   2 cores  of 1 core")
    met = True
    for generator in ("sgrand", "3-line"):
        decode = partial(orbgrand.Decoder(CODE, generator).decode, soft)
        simulate = partial(orbgrand.simulate, CODE, generator, ebn0=EBN0, frames=SIMULATED_FRAMES)
        turns = [
            (
                max(rate(decode, BARE_FRAMES) for _ in range(3)),
                rate(partial(simulate, workers=1), SIMULATED_FRAMES),
                rate(partial(simulate, workers=2), SIMULATED_FRAMES),
            )
            for _ in range(TURNS)
        ]
        bare, one, two = map(max, zip(*turns, strict=True))
        print(f"{generator:<9}{bare:10.0f}{one:18.0f}{one / bare:12.2f}", end="")
        print(f"{two:10.0f}{two / one:11.2f}")
        met = met and one >= LEAST_SHARE * bare and two >= LEAST_GAIN * one
    print(f"{'target':<37}{LEAST_SHARE:12.2f}{LEAST_GAIN:21.2f}  {'met' if met else 'MISSED'}")
    return not met


if __name__ == "__main__":
    sys.exit(main())
