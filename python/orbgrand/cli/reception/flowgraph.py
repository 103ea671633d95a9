# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs a receiver between a recording or a radio and the printer."""

import contextlib
import math
from collections.abc import Generator
from typing import TYPE_CHECKING, Any

from gnuradio import blocks, gr

from ...radios.settings import RadioError
from ...samples import Recording
from ...samples.sample_formats import Values
from ..common.running import running
from .diagnosis import Diagnosis
from .frame_printer import FramePrinter
from .sample_feed import SampleFeed

if TYPE_CHECKING:
    from ...radios.source import RadioSource

#: How long the samples that came before a radio's failure may take to decode.
_LAST_FRAMES_SECONDS = 1.5


def play(
    source: "Recording | RadioSource",
    receiver: Any,
    printer: FramePrinter,
    diagnosis: Diagnosis,
    duration: float | None,
) -> None:
    """This thread reads, and not one of the flowgraph's, so Ctrl-C can end a blocked read."""
    graph, feed = gr.top_block(), SampleFeed(source.is_complex)
    graph.connect(feed, *_adapters(source, receiver), receiver)
    for port in printer.ports:
        graph.msg_connect(receiver, port, printer, port)

    ending: RadioError | KeyboardInterrupt | None = None
    try:
        with running(graph) as ended:
            with contextlib.closing(_pieces(source, duration, printer)) as pieces:
                try:
                    for piece in pieces:
                        feed.put(piece, ended)
                        if not printer.frames:
                            diagnosis.examine(piece)
                        if ended.is_set():
                            break
                except RadioError as error:
                    ending = error
            feed.put(None, ended)
            ended.wait(_LAST_FRAMES_SECONDS if ending else None)
    except KeyboardInterrupt as interrupt:
        # Ctrl-C is how listening to a radio ends, so there it is no failure.
        if isinstance(source, Recording):
            ending = interrupt
    finally:
        printer.finish()
    printer.pass_on(source.warnings)
    if not printer.frames:
        if isinstance(ending, RadioError):
            raise ending
        diagnosis.report(printer.rejected)
    printer.summarise()
    if ending:
        raise ending


def _adapters(source: "Recording | RadioSource", receiver: Any) -> list[Any]:
    takes_iq = receiver.input_signature().sizeof_stream_item(0) == gr.sizeof_gr_complex
    if source.is_complex and not takes_iq:
        raise ValueError("the input is I/Q, but this protocol takes audio: for stereo, --channel")
    if not isinstance(source, Recording) and source.offset:
        return [blocks.rotator_cc(-math.tau * source.offset / source.sample_rate)]
    return [blocks.float_to_complex()] if takes_iq and not source.is_complex else []


def _pieces(
    source: "Recording | RadioSource", duration: float | None, printer: FramePrinter
) -> Generator[Values, None, None]:
    """The input as far as `duration`, with its progress and its warnings shown on the way."""
    rate, values = source.sample_rate, 2 if source.is_complex else 1
    limit = round(min(1 << 62, (duration or math.inf) * rate))
    total = source.samples and min(source.samples, limit) / rate
    played = 0
    with contextlib.closing(source.pieces()) as pieces:
        for piece in pieces:
            piece = piece[: (limit - played) * values]
            yield piece
            played += len(piece) // values
            printer.pass_on(source.warnings)
            printer.show_progress(played / rate, total)
            if played == limit:
                return
