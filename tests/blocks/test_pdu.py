# SPDX-License-Identifier: GPL-3.0-or-later
import threading

import numpy as np
import pytest

import orbgrand
from flowgraphs import (
    ROOT,
    PduCollector,
    noisy_frames,
    pdu,
    post,
    run,
    run_pdus,
    run_python,
    stream_source,
    wait_until,
)

# isort: split
import pmt
from gnuradio.pdu import tagged_stream_to_pdu

from gnuradio import blocks, digital, gr
from gnuradio import orbgrand as gr_orbgrand

POLAR = orbgrand.code("ca-polar:256,234")
MALFORMED = [
    pmt.PMT_NIL,
    pmt.intern("hello"),
    pmt.cons(pmt.from_long(1), pmt.init_f32vector(256, [1.0] * 256)),
    pmt.cons(pmt.make_dict(), pmt.from_long(3)),
    pmt.cons(pmt.make_dict(), pmt.init_c32vector(256, [1j] * 256)),
    pdu(np.zeros(0, np.float32)),
    pdu(np.zeros(0, np.uint8)),
    pdu(np.ones(255, np.float32)),
    pdu(np.ones(29, np.uint8)),
    pdu(np.ones(30, np.uint8)),  # The bits that pad a message of 234 are not zero.
]


def encoded(code, pdus, **options):
    return run_pdus(gr_orbgrand.pdu_encoder(code, **options), pdus, ["out"])["out"]


def test_frames_are_sorted_and_reported_as_by_the_library():
    _, soft = noisy_frames(POLAR, 200, 4.0)
    expected = orbgrand.Decoder(POLAR, min_confidence=0.99).decode(soft)
    block = gr_orbgrand.pdu_decoder(POLAR, min_confidence=0.99)
    ports = run_pdus(block, [pdu(frame, index=index) for index, frame in enumerate(soft)])

    for port, wanted in (("out", expected.accepted), ("failed", ~expected.accepted)):
        assert [meta["index"] for meta, _ in ports[port]] == np.flatnonzero(wanted).tolist() != []
        for meta, data in ports[port]:
            index = meta["index"]
            assert np.array_equal(data, np.packbits(expected.message[index]))
            assert meta["status"] == orbgrand.Status(expected.status[index]).name.lower()
            for key in ("queries", "flips", "confidence", "snr_db"):
                assert meta[key] == pytest.approx(getattr(expected, key)[index])


@pytest.mark.parametrize("packed", [False, True])
@pytest.mark.parametrize("words", [1, 3])
@pytest.mark.parametrize("spec", ["bch:31,21", "golay:24,12", "crc:112,88,0xfff409"])
def test_a_round_trip_loses_no_byte(spec, words, packed):
    code = orbgrand.code(spec)
    messages, _ = noisy_frames(code, words, 0)
    payload = np.packbits(messages) if packed else messages.ravel()
    ((meta, sent),) = encoded(spec, [pdu(payload, name="a")], packed=packed)
    bits = code.encode(messages).ravel()
    assert meta == {"name": "a"}
    assert np.array_equal(sent, np.packbits(bits) if packed else bits)

    soft = np.where(bits, -100, 100).astype(np.int8)
    soft[:: code.n] //= -50
    block = gr_orbgrand.pdu_decoder(spec, invert=True, packed=packed)
    ((meta, received),) = run_pdus(block, [pdu(soft)])["out"]
    assert np.array_equal(received, payload)
    assert (meta["status"], meta["flips"]) == ("corrected", words)


def test_one_bad_word_fails_its_pdu():
    _, soft = noisy_frames(POLAR, 3, 8.0)
    soft[1] = 0
    ports = run_pdus(gr_orbgrand.pdu_decoder(POLAR, min_confidence=0.9), [pdu(soft)])
    assert (len(ports["out"]), len(ports["failed"])) == (0, 1)


@pytest.mark.parametrize("little_endian", [False, True])
def test_crc_frames_of_every_length_match_the_stock_block(little_endian):
    random = np.random.default_rng(0)
    payloads = [random.integers(0, 256, size, np.uint8) for size in [*range(1, 80), 2044, 1]]
    stock = digital.crc_append(32, 0x4C11DB7, 2**32 - 1, 2**32 - 1, True, True, little_endian)
    frames = [data for _, data in run_pdus(stock, map(pdu, payloads), ["out"])["out"]]
    crc = orbgrand.Crc("CRC-32", little_endian=little_endian)
    assert [bytes(data) for _, data in encoded(crc, map(pdu, payloads))] == list(map(bytes, frames))

    damaged = [np.unpackbits(frame) * np.float32(2) - 1 for frame in frames]
    for soft in damaged:
        soft[random.choice(soft.size, 2, replace=False)] *= -0.1
    block = gr_orbgrand.pdu_decoder(crc)
    outside = [pdu(np.ones(size, np.float32)) for size in (32, 16385)]
    received = run_pdus(block, [*outside, *map(pdu, damaged)])["out"]
    assert [bytes(data) for _, data in received] == list(map(bytes, payloads))
    assert block.malformed() == 2


def test_a_malformed_pdu_costs_only_itself():
    messages, soft = noisy_frames(POLAR, 1, 8.0)
    encoder, decoder = gr_orbgrand.pdu_encoder(POLAR), gr_orbgrand.pdu_decoder(POLAR)
    for block, good in ((encoder, pdu(np.packbits(messages))), (decoder, pdu(soft))):
        mixed = [message for bad in MALFORMED for message in (bad, good)]
        assert len(run_pdus(block, mixed, ["out"])["out"]) == len(MALFORMED)
        assert block.malformed() == len(MALFORMED)


def test_bytes_are_not_taken_for_bits():
    assert encoded("hamming:7,4", [pdu(np.uint8([1, 0, 2, 1]))], packed=False) == []


@pytest.mark.parametrize(("max_backlog", "first_kept"), [(10, 90), (0, 0)])
def test_the_oldest_of_a_backlog_are_dropped_and_counted(max_backlog, first_kept):
    _, soft = noisy_frames(POLAR, 100, 8.0)
    block = gr_orbgrand.pdu_decoder(POLAR, max_backlog=max_backlog)
    received = run_pdus(block, [pdu(frame, index=index) for index, frame in enumerate(soft)])["out"]
    assert [meta["index"] for meta, _ in received] == list(range(first_kept, 100))
    assert block.dropped() == first_kept


def test_the_sender_keeps_the_backlog_bounded_while_the_decoder_cannot():
    may_go_on = threading.Event()
    stuck = orbgrand.Membership(lambda word: may_go_on.wait(), 8)
    block, graph = gr_orbgrand.pdu_decoder(stuck, max_backlog=5), gr.top_block()
    sender = gr.basic_block("sender", None, None)
    sender.message_port_register_out(pmt.intern("out"))
    graph.msg_connect(sender, "out", block, "in")
    graph.start()
    try:
        for _ in range(1000):
            sender.message_port_pub(pmt.intern("out"), pdu(np.ones(8, np.float32)))
        assert block.dropped() >= 1000 - 6
    finally:
        may_go_on.set()
        graph.stop()
        graph.wait()


def test_the_backlog_stays_bounded_during_one_long_search():
    block = gr_orbgrand.pdu_decoder(
        "rlc:256,192", "basic", search="guess", max_queries=10**18, max_backlog=5
    )
    noise = pdu(np.random.default_rng(0).standard_normal(256, np.float32))
    graph = gr.top_block()
    PduCollector(graph, block)
    graph.start()
    try:
        for total in (50, 100):
            for _ in range(50):
                post(block, noise)
            wait_until(lambda: block.dropped() >= total - 6)  # noqa: B023
    finally:
        graph.stop()
        graph.wait()


def test_a_pdu_does_not_wait_for_the_next():
    block, graph = gr_orbgrand.pdu_decoder(POLAR), gr.top_block()
    received = PduCollector(graph, block)
    graph.start()
    try:
        post(block, pdu(noisy_frames(POLAR, 1, 8.0)[1]))
        wait_until(lambda: len(received) == 1)
    finally:
        graph.stop()
        graph.wait()


FLOOD = """
import sys
sys.path.insert(0, sys.argv[1])
from flowgraphs import np, pdu, run_pdus
from gnuradio import orbgrand
block = orbgrand.pdu_decoder("bch:31,21", max_backlog=1000)
run_pdus(block, [pdu(np.ones(30, np.float32))] * 1500)
"""


def test_faults_are_logged_with_their_totals_but_do_not_flood_the_log():
    process = run_python("-c", FLOOD, ROOT / "tests")
    log = process.stdout + process.stderr
    assert "PDUs dropped (500 " in log
    assert "30 soft values, but must have a multiple of 31" in log
    assert "malformed PDU (1000 " in log
    assert log.count("\n") < 20


def test_no_pdu_of_a_fast_sender_is_lost_or_reordered():
    messages, soft = noisy_frames(orbgrand.code("bch:31,21"), 5000, 20.0)
    tagger = blocks.stream_to_tagged_stream(4, 1, 31, "length")
    packer = tagged_stream_to_pdu(gr.types.float_t, "length")
    block, graph = gr_orbgrand.pdu_decoder("bch:31,21", packed=False, max_backlog=0), gr.top_block()
    graph.connect(stream_source(soft, tagger), tagger, packer)
    graph.msg_connect(packer, "pdus", block, "in")
    received = PduCollector(graph, block)
    run(graph)
    assert np.array_equal([data for _, data in received.pdus()], messages)
