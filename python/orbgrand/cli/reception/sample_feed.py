# SPDX-License-Identifier: GPL-3.0-or-later
"""The block through which the reading thread hands samples to the flowgraph."""

import contextlib
import queue
import threading
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gnuradio import gr

from ...samples.sample_formats import Values, to_floats

#: How long either side waits before it looks whether the flowgraph has stopped.
_POLL_SECONDS = 0.05
#: Enough that neither thread waits for the other's next piece, and little to decode after a stop.
_PIECES_WAITING = 4
#: With GNU Radio's usual 8192, the calls of work() would cost as much as looking for aircraft.
_BUFFER_SAMPLES = 1 << 18


class SampleFeed(gr.sync_block):
    """A pipe into a File Descriptor Source would do the same, but takes more processor time."""

    def __init__(self, is_complex: bool) -> None:
        item = np.complex64 if is_complex else np.float32
        super().__init__("sample_feed", in_sig=None, out_sig=[item])
        self.set_min_output_buffer(0, _BUFFER_SAMPLES)
        self.set_min_noutput_items(_BUFFER_SAMPLES // 2)
        self._pieces: queue.Queue[Values | None] = queue.Queue(_PIECES_WAITING)
        self._rest: Values = np.empty(0)

    def put(self, piece: Values | None, ended: threading.Event) -> None:
        """Keeps the piece, which must not change afterwards. None ends the stream."""
        while not ended.is_set():
            with contextlib.suppress(queue.Full):
                self._pieces.put(piece, timeout=_POLL_SECONDS)
                return

    def work(self, _: Any, outputs: list[NDArray[Any]]) -> int:
        if not len(self._rest):
            try:
                piece = self._pieces.get(timeout=_POLL_SECONDS)
            except queue.Empty:
                return 0
            if piece is None:
                return int(gr.WORK_DONE)
            self._rest = piece
        room = outputs[0].view(np.float32)[: len(self._rest)]
        to_floats(self._rest[: len(room)], room)
        self._rest = self._rest[len(room) :]
        return room.nbytes // outputs[0].itemsize
