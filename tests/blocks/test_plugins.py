# SPDX-License-Identifier: GPL-3.0-or-later
import gc
import weakref

import numpy as np
import pytest

import orbgrand
from flowgraphs import noisy_frames, pdu, run_pdus, run_python, run_stream, wait_until

# isort: split
from gnuradio import orbgrand as gr_orbgrand

CODE = orbgrand.code("bch:31,21")


def in_code(word):
    return not (CODE.parity_check @ word % 2).any()


def single_flips(reliabilities):
    return ([rank] for rank in range(len(reliabilities)))


@pytest.mark.parametrize(
    ("checker", "generator"),
    [
        (CODE, orbgrand.Weights(np.square)),
        (CODE, orbgrand.Patterns(single_flips)),
        (orbgrand.Membership(in_code, 31, 10), "basic"),
        (orbgrand.Restricted(CODE, lambda word: word[0] == 0), "sgrand"),
    ],
)
def test_a_plug_in_decodes_as_in_the_library(checker, generator):
    _, soft = noisy_frames(CODE, 40, 4.0)
    expected = orbgrand.Decoder(checker, generator, max_queries=200).decode(soft)
    assert expected.flips.any()
    bits, _ = run_stream(soft, gr_orbgrand.decoder(checker, generator, max_queries=200))
    assert np.array_equal(bits, expected.message.ravel())


def fussy(reliabilities):
    if reliabilities[-1] > 100:
        raise KeyError("too loud")
    return reliabilities


def frames_with_a_loud_one():
    messages, soft = noisy_frames(CODE, 5, 30.0)
    soft[:, [2, 30]] *= -0.1
    soft[2] *= 1000
    return messages, soft


def test_an_exception_costs_its_frame_only():
    messages, soft = frames_with_a_loud_one()
    bits, tags = run_stream(soft, gr_orbgrand.decoder(CODE, orbgrand.Weights(fussy)))
    statuses = [value for _, key, value in tags if key == "status"]
    assert statuses == ["corrected", "corrected", "abandoned", "corrected", "corrected"]
    messages[2] = CODE.extract((soft[2] > 0).astype(np.uint8))
    assert np.array_equal(bits, messages.ravel())

    ports = run_pdus(gr_orbgrand.pdu_decoder(CODE, orbgrand.Weights(fussy)), map(pdu, soft))
    assert (len(ports["out"]), len(ports["failed"])) == (4, 1)


def test_the_block_keeps_its_plug_in_alive_and_no_longer():
    def weigh(reliabilities):
        return reliabilities

    block, function = gr_orbgrand.decoder(CODE, orbgrand.Weights(weigh)), weakref.ref(weigh)
    del weigh
    gc.collect()
    messages, soft = frames_with_a_loud_one()
    assert np.array_equal(run_stream(soft, block)[0], messages.ravel())
    del block
    wait_until(lambda: gc.collect() >= 0 and function() is None)


RUNNING = """
import itertools, sys, threading
import orbgrand
from gnuradio import analog, blocks, gr
from gnuradio import orbgrand as gr_orbgrand

def start():
    called = threading.Event()
    calls = itertools.count()
    def never(word):
        call = next(calls)
        if call == 3:
            raise KeyError("a slip of the user's")
        if call > 20:
            called.set()
        return False
    graph = gr.top_block()
    block = gr_orbgrand.decoder(orbgrand.Membership(never, 64), "basic", max_queries=10**18)
    graph.connect(analog.noise_source_f(analog.GR_GAUSSIAN, 1), block, blocks.null_sink(1))
    graph.start()
    called.wait()
    return graph

graph = start()
"""


@pytest.mark.parametrize(
    "ending",
    [
        "graph.stop(); graph.wait(); graph.start(); graph.lock(); graph.unlock(); graph.stop()",
        "for _ in range(10): graph = start()\ndel graph",
        "pass",
        "threading.Thread(target=graph.wait, daemon=True).start(); sys.exit()",
    ],
    ids=["stop and restart", "dropped", "interpreter leaves", "leaves while waited for"],
)
def test_nothing_deadlocks_and_the_exception_is_logged(ending):
    process = run_python("-c", RUNNING + ending)
    assert "a slip of the user's" in process.stdout + process.stderr
