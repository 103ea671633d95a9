# SPDX-License-Identifier: GPL-3.0-or-later
import time

import numpy as np
import pytest

import orbgrand
from flowgraphs import PduCollector, finish, noisy_frames, pdu, post, stream_source, wait_until

# isort: split
import pmt

from gnuradio import blocks, fec, gr
from gnuradio import orbgrand as gr_orbgrand

POLAR = orbgrand.code("ca-polar:256,234")
NOISE = np.random.default_rng(0).standard_normal((40, 1024), np.float32)
ENDLESS = {"code": "rlc:1024,960", "max_queries": 10**18}


def stream(graph, **options):
    block = gr_orbgrand.decoder(**options)
    graph.connect(stream_source(NOISE, block), block, blocks.null_sink(1))


def fec_api(graph, **options):
    block = fec.decoder(gr_orbgrand.fec_decoder(**options), 4, 1)
    graph.connect(stream_source(NOISE, block), block, blocks.null_sink(1))


def pdus(graph, **options):
    block = gr_orbgrand.pdu_decoder(**options)
    PduCollector(graph, block)
    for frame in NOISE:
        post(block, pdu(frame))


@pytest.mark.parametrize("build", [stream, fec_api, pdus])
@pytest.mark.parametrize(
    "options",
    [
        {"search": "solve"},
        {"search": "guess"},
        {"generator": orbgrand.Weights(np.sqrt)},
    ],
    ids=["solve", "guess", "plug-in"],
)
def test_an_endless_search_stops_within_100_ms(build, options):
    """Counted in CPU time, which other work on the machine does not stretch."""
    graph = gr.top_block()
    build(graph, **ENDLESS, **options)
    graph.start()
    started = time.process_time()
    wait_until(lambda: time.process_time() > started + 0.05)
    stopped = time.process_time()
    graph.stop()
    finish(graph)
    time.sleep(0.15)  # A search that was left running would go on spending.
    assert time.process_time() - stopped < 0.1


def lock_a_few_times(graph):
    for _ in range(5):
        time.sleep(0.005)
        graph.lock()
        graph.unlock()


@pytest.mark.parametrize("generator", ["basic", orbgrand.Weights(np.sqrt)], ids=["C++", "Python"])
def test_locking_in_mid_search_loses_and_repeats_no_pdu(generator):
    _, soft = noisy_frames(POLAR, 100, 3.5)
    options = {"generator": generator, "search": "guess", "max_queries": 50_000}
    block, graph = gr_orbgrand.pdu_decoder(POLAR, packed=False, **options), gr.top_block()
    collector = PduCollector(graph, block)
    graph.msg_connect(block, "failed", collector.block, "store")
    for frame in soft:
        post(block, pdu(frame))
    graph.start()
    lock_a_few_times(graph)
    post(block, pmt.cons(pmt.intern("done"), pmt.from_long(1)), "system")
    finish(graph)

    expected = orbgrand.Decoder(POLAR, **options).decode(soft)
    assert np.array_equal([data for _, data in collector.pdus()], expected.message)


def test_a_frame_tag_restores_the_alignment_that_unlocking_loses():
    code = orbgrand.code("bch:255,231")
    messages, soft = noisy_frames(code, 1, 9.0)
    block, sink = gr_orbgrand.decoder(code, frame_tag="start", tags=False), blocks.vector_sink_b()
    source = stream_source(np.tile(soft, 10), block, [(0, "start", 0)], repeat=True)
    graph = gr.top_block()
    graph.connect(source, blocks.throttle(4, 2e6), block, sink)
    graph.start()
    lock_a_few_times(graph)
    wait_until(lambda: block.nitems_written(0) > 20 * code.k)
    graph.stop()
    finish(graph)
    assert (np.reshape(sink.data(), (-1, code.k)) == messages).all()
