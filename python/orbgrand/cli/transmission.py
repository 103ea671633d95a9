# SPDX-License-Identifier: GPL-3.0-or-later
"""The flowgraph of `transmit`."""

from concurrent.futures import ThreadPoolExecutor
from typing import IO, Any

import numpy as np

from gnuradio import gr
from gnuradio.orbgrand import bpsk_transmitter, encoder, packet_source

from ..codes import Code
from ..samples.sample_formats import SampleFormat

#: A driver drops what is in its buffers when the stream ends. A HackRF's hold 15 times 2^17.
_RADIO_BUFFER_SAMPLES = 1 << 21
_DONE = -1


class _Ending(gr.sync_block):
    """Passes on `samples` samples, then `silence` zeros, and ends the stream."""

    def __init__(self, samples: int, silence: int) -> None:
        super().__init__("ending", [np.complex64], [np.complex64])
        self._samples, self._total = samples, samples + silence

    def work(self, input_items: list[Any], output_items: list[Any]) -> int:
        output, passed = output_items[0], self.nitems_written(0)
        output[:] = input_items[0]
        output[max(self._samples - passed, 0) :] = 0
        return int(min(len(output), self._total - passed)) or _DONE


class _Writer(gr.sync_block):
    """Unlike the stock sink, it keeps an error for its caller instead of hanging the flowgraph."""

    def __init__(self, file: IO[bytes], stored: SampleFormat) -> None:
        super().__init__("writer", [np.complex64], None)
        self._file, self._stored = file, stored
        self.error: OSError | None = None

    def work(self, input_items: list[Any], output_items: list[Any]) -> int:
        values, kind, width = input_items[0].view(np.float32), self._stored.kind, self._stored.width
        if kind != "f":
            full_scale = 2 ** (8 * width - 1)
            values = np.rint(values * full_scale + (full_scale - 0.5 if kind == "u" else 0))
        try:
            self._file.write(values.astype(f"<{kind}{width}").tobytes())
        except OSError as error:
            self.error = error
            return _DONE
        return len(input_items[0])


class Transmission:
    def __init__(
        self, code: Code, payloads: list[bytes], samples_per_symbol: float, gap: int, repeat: int
    ) -> None:
        modulator = bpsk_transmitter(code.n, samples_per_symbol, gap=gap)
        self._chain = [packet_source(code, payloads, repeat=True), encoder(code), modulator]
        # The last gap is cut short, to be sure of ending before the next burst begins.
        symbols = repeat * len(payloads) * modulator.period - 16
        self.samples = int(symbols * samples_per_symbol)

    def write(self, file: IO[bytes], stored: SampleFormat) -> None:
        writer = _Writer(file, stored)
        self._run(writer, silence=0)
        if writer.error:
            raise writer.error

    def send(self, radio: Any) -> None:
        self._run(radio, _RADIO_BUFFER_SAMPLES)

    def _run(self, sink: Any, silence: int) -> None:
        graph, ending = gr.top_block(), _Ending(self.samples, silence)
        graph.connect(*self._chain, ending, sink)
        graph.start()
        # top_block.wait() would swallow Ctrl-C, which must end the command as a failure.
        with ThreadPoolExecutor(1) as waiter:
            try:
                waiter.submit(graph.wait).result()
            finally:
                graph.stop()
