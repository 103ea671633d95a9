# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs a receiver between a recording or a radio and the printer."""

import contextlib
import fcntl
import os
import threading
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from gnuradio import blocks, gr

from ..samples import Recording
from .frame_printer import FramePrinter
from .messages import warn

if TYPE_CHECKING:
    from .reception import Radio, Reception

_PIPE_BYTES = 1 << 20
_POLL_SECONDS = 0.2


def run(
    reception: "Reception", receiver: Any, printer: FramePrinter, padding: float, tune_offset: float
) -> None:
    graph = gr.top_block()
    for port in printer.ports:
        graph.msg_connect(receiver, port, printer, port)
    limit = 1 << 62
    if reception.duration is not None:
        limit = round(min(limit, reception.duration * reception.sample_rate))
    if isinstance(reception.source, Recording):
        _play(graph, reception.source, limit, padding, receiver, printer)
    else:
        radio = _open_radio(reception.source, reception.sample_rate, tune_offset)
        _listen(graph, radio, reception.sample_rate, limit, receiver, printer)


def _open_radio(radio: "Radio", sample_rate: float, tune_offset: float) -> Any:
    from gnuradio.orbgrand._radio import RadioSource

    return RadioSource(
        radio.device, sample_rate, radio.frequency, radio.gain, radio.ppm, tune_offset
    )


@contextlib.contextmanager
def _running(graph: Any, printer: FramePrinter) -> Iterator[threading.Event]:
    """Yields the flowgraph's end. However the run ends, the frames so far are printed."""
    ended = threading.Event()

    def wait() -> None:
        graph.wait()
        ended.set()

    graph.start()
    threading.Thread(target=wait, daemon=True).start()
    try:
        yield ended
    finally:
        graph.stop()
        ended.wait()
        printer.finish()


def _listen(
    graph: Any, radio: Any, sample_rate: float, limit: int, receiver: Any, printer: FramePrinter
) -> None:
    head = blocks.head(gr.sizeof_gr_complex, limit)
    graph.connect(radio, head, receiver)
    # Ctrl-C is how listening ends, so it is no failure.
    with _running(graph, printer) as ended, contextlib.suppress(KeyboardInterrupt):
        while not ended.wait(_POLL_SECONDS):
            printer.show_progress(head.nitems_written(0) / sample_rate, None)
    printer.summarise()


def _play(
    graph: Any,
    recording: Recording,
    limit: int,
    padding: float,
    receiver: Any,
    printer: FramePrinter,
) -> None:
    """This thread reads and a pipe leads into the flowgraph, so Ctrl-C can end a blocked read."""
    values = 2 if recording.sample_format.is_complex else 1
    sample_bytes = values * gr.sizeof_float
    reading_end, writing_end = os.pipe()
    with contextlib.suppress(OSError, AttributeError):
        fcntl.fcntl(writing_end, fcntl.F_SETPIPE_SZ, _PIPE_BYTES)
    chain = [blocks.file_descriptor_source(sample_bytes, reading_end), receiver]
    if receiver.input_signature().sizeof_stream_item(0) != sample_bytes:
        chain.insert(1, blocks.float_to_complex())
    graph.connect(*chain)

    total = recording.samples and min(recording.samples, limit) / recording.sample_rate
    played = 0
    try:
        with _running(graph, printer) as ended:
            with open(writing_end, "wb") as pipe:
                for piece in recording.pieces():
                    piece = piece[: (limit - played) * values]
                    pipe.write(piece.data)
                    pipe.flush()
                    played += len(piece) // values
                    printer.show_progress(played / recording.sample_rate, total)
                    if played == limit:
                        break
                pipe.write(bytes(round(padding * recording.sample_rate) * sample_bytes))
            ended.wait()
    except KeyboardInterrupt:
        printer.summarise()
        raise
    for warning in recording.warnings:
        warn(warning)
    printer.summarise()
