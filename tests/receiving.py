# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs a receiver block over samples."""

import numpy as np

import flowgraphs
from gnuradio import blocks, gr


def receive(receiver, samples, port="out", chunk=None):
    """The (metadata, bytes) on a port. With `chunk`, samples arrive so many at a time."""
    is_real = receiver.input_signature().sizeof_stream_item(0) == gr.sizeof_float
    source = (blocks.vector_source_f if is_real else blocks.vector_source_c)(
        np.asarray(samples, np.float32 if is_real else np.complex64)
    )
    graph = gr.top_block()
    graph.connect(source, receiver)
    collector = flowgraphs.PduCollector(graph, receiver, port)
    flowgraphs.run(graph, chunk=chunk or 10_000_000)
    return [(metadata, bytes(data)) for metadata, data in collector.pdus()]


def frames(receiver, samples):
    return [frame for _, frame in receive(receiver, samples)]
