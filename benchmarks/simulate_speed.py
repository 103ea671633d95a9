# SPDX-License-Identifier: GPL-3.0-or-later
"""Times `simulate` beside the bare decoder, on ca-polar:256,234 at 5 dB, on one core and on two.

    ./gr-orbgrand python benchmarks/simulate_speed.py

Each figure is the best of several turns. The share of the decoder's rate is by CPU time. The gain
from a second core is by the wall clock, so it needs two idle cores.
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


def rates(work: Callable[[], object], frames: int) -> tuple[float, float]:
    """Frames for a second of CPU time, and for a second by the wall clock."""
    cpu, wall = time.process_time(), time.perf_counter()
    work()
    return frames / (time.process_time() - cpu), frames / (time.perf_counter() - wall)


def main() -> int:
    streams = Streams(seed=1, ebn0=EBN0, first_frame=0)
    codewords = CODE.encode(streams.messages(BARE_FRAMES, CODE.k))
    soft = Awgn(EBN0, CODE.k / CODE.n).transmit(codewords, streams)
    print(f"{'frames/s':<9}{'decoder':>10}{'simulate':>10}{'share':>7}{'gain on 2 cores':>17}")
    met = True
    for generator in ("sgrand", "3-line"):
        decode = partial(orbgrand.Decoder(CODE, generator).decode, soft)
        simulate = partial(orbgrand.simulate, CODE, generator, ebn0=EBN0, frames=SIMULATED_FRAMES)
        turns = [
            (
                max(rates(decode, BARE_FRAMES)[0] for _ in range(3)),
                *rates(partial(simulate, workers=1), SIMULATED_FRAMES),
                rates(partial(simulate, workers=2), SIMULATED_FRAMES)[1],
            )
            for _ in range(TURNS)
        ]
        bare, simulated, one_core, two_cores = map(max, zip(*turns, strict=True))
        share, gain = simulated / bare, two_cores / one_core
        print(f"{generator:<9}{bare:10.0f}{simulated:10.0f}{share:7.2f}{gain:17.2f}")
        met = met and share >= LEAST_SHARE and gain >= LEAST_GAIN
    print(f"{'target':<29}{LEAST_SHARE:7.2f}{LEAST_GAIN:17.2f}  {'met' if met else 'MISSED'}")
    return not met


if __name__ == "__main__":
    sys.exit(main())
