# SPDX-License-Identifier: GPL-3.0-or-later
"""The work that goes to a thread or to a cluster: send a run of frames, decode them, count."""

import time
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _noise
from .._version import VERSION
from ..codes import Code
from ..decoder import Decoder, Result, Status
from ..generators import Generator
from .channels import CHANNELS
from .counts import Counts
from .streams import Streams

# Enough soft values to make Python's share small, and few enough for the last level of cache.
_VALUES_AT_ONCE = 1 << 20


@dataclass(frozen=True)
class Link:
    """Everything that decides what becomes of each frame of one point."""

    code: Code
    generator: Generator
    options: Mapping[str, Any]
    channel: str
    ebn0: float
    seed: int
    release: str = VERSION

    def decoder(self) -> Decoder:
        return Decoder(self.code, self.generator, **self.options)


def run_batch(link: Link, first_frame: int, frames: int, errors: int | None) -> Counts:
    """Count `frames` frames, or up to and including the one that makes `errors` block errors."""
    if link.release != VERSION:
        raise ValueError(f"a worker has gr-orbgrand {VERSION}, but the run needs {link.release}")
    started = time.thread_time()
    code, decoder = link.code, link.decoder()
    channel = CHANNELS[link.channel](link.ebn0, code.k / code.n)
    total = Counts()
    while total.frames < frames and total.block_errors != errors:
        streams = Streams(link.seed, link.ebn0, first_frame + total.frames)
        messages = streams.messages(min(frames - total.frames, _VALUES_AT_ONCE // code.n), code.k)
        soft = channel.transmit(code.encode(messages), streams)
        before = time.thread_time()
        result = decoder.decode(soft)
        seconds = time.thread_time() - before
        total += _count(messages, result, seconds, errors and errors - total.block_errors)
        # Freed now, their memory is still in the cache when the next turn takes it.
        del messages, soft, result
    return replace(total, seconds=time.thread_time() - started)


def _count(
    messages: NDArray[np.uint8], result: Result, seconds: float, errors: int | None
) -> Counts:
    frames, accepted = len(messages), result.accepted
    wrong_bits = np.empty(frames, np.uint32)
    _noise.count_differences(messages, result.message, wrong_bits)
    failed = np.flatnonzero((wrong_bits > 0) | ~accepted)[:errors]
    if len(failed) == errors:
        frames = int(failed[-1]) + 1
    queries, undetected = result.queries[:frames], failed[accepted[failed]]
    by_status = np.bincount(result.status[failed], minlength=len(Status)).tolist()
    total_queries = int(queries.sum())
    return Counts(
        frames=frames,
        block_errors=len(failed),
        bit_errors=int(wrong_bits[failed].sum()),
        undetected_errors=len(undetected),
        abandoned=by_status[Status.ABANDONED],
        rejected=by_status[Status.REJECTED],
        queries=total_queries,
        squared_queries=_sum_of_squares(queries, total_queries),
        queries_correct=total_queries - int(queries[failed].sum()),
        queries_incorrect=int(queries[undetected].sum()),
        decoder_seconds=seconds * frames / len(messages),
    )


def _sum_of_squares(values: NDArray[np.int64], total: int) -> int:
    """Exact, so that it does not depend on how the frames were cut into batches."""
    if total < 1 << 31:
        return int(values @ values)
    return sum(value * value for value in values.tolist())
