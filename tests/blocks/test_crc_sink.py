# SPDX-License-Identifier: GPL-3.0-or-later
import zlib

import numpy as np
import pytest

import orbgrand
from flowgraphs import PduCollector, pdu, run, run_pdus, run_stream, stream_source

# isort: split
from gnuradio import blocks, digital, gr
from gnuradio import orbgrand as gr_orbgrand

PAYLOADS = [bytes([index] * 5) for index in range(40)]
IS_BAD = np.arange(40) % 4 == 1


def frames():
    """Each payload with zlib's CRC-32, which is wrong where IS_BAD says."""
    return [
        np.frombuffer(payload + (zlib.crc32(payload) ^ int(bad)).to_bytes(4, "big"), np.uint8)
        for payload, bad in zip(PAYLOADS, IS_BAD, strict=True)
    ]


def check_sorted(sink, ports):
    for port, wanted in (("out", ~IS_BAD), ("failed", IS_BAD)):
        assert [(meta["index"], bytes(data)) for meta, data in ports[port]] == [
            (index, PAYLOADS[index]) for index in np.flatnonzero(wanted)
        ]
    assert (sink.good(), sink.bad(), sink.frame_error_rate()) == (30, 10, 0.25)


@pytest.mark.parametrize("packed", [False, True])
@pytest.mark.parametrize("chunk", [7, 10_000_000])
def test_a_stream_is_counted_and_sorted(packed, chunk):
    items = np.array(frames()) if packed else np.unpackbits(frames(), axis=1)
    sink, graph = gr_orbgrand.crc_sink("CRC-32", 72, packed=packed), gr.top_block()
    tags = [(index * items.shape[1], "index", index) for index in range(len(items))]
    graph.connect(stream_source(np.append(items, [1, 1]), sink, tags), sink)
    collectors = {port: PduCollector(graph, sink, port) for port in ("out", "failed")}
    run(graph, chunk=chunk)
    check_sorted(sink, {port: collector.pdus() for port, collector in collectors.items()})
    sink.reset()
    assert (sink.good(), sink.bad(), sink.frame_error_rate()) == (0, 0, 0)


def test_pdus_are_counted_and_sorted():
    sink = gr_orbgrand.crc_sink("CRC-32", packed=True)
    pdus = [pdu(frame, index=index) for index, frame in enumerate(frames())]
    check_sorted(sink, run_pdus(sink, [pdu(np.zeros(4, np.uint8)), *pdus]))
    assert sink.malformed() == 1


def test_the_padding_of_a_packed_pdu_is_no_part_of_the_frame():
    frame = orbgrand.Crc("CRC-8").code(21).encode(np.ones(13, np.uint8))
    sink = gr_orbgrand.crc_sink("CRC-8", 21, packed=True)
    ((_, payload),) = run_pdus(sink, [pdu(np.packbits(frame))])["out"]
    assert bytes(payload) == b"\xff\xf8"


def test_live_outputs():
    sink, graph = gr_orbgrand.crc_sink("CRC-32", 72, packed=True), gr.top_block()
    graph.connect(stream_source(frames(), sink), sink)
    rate, good, bad = outputs = [blocks.vector_sink_f() for _ in range(3)]
    for port, output in enumerate(outputs):
        graph.connect((sink, port), output)
    run(graph)
    assert good.data() == np.cumsum(~IS_BAD).tolist()
    assert bad.data() == np.cumsum(IS_BAD).tolist()
    assert rate.data() == pytest.approx(np.cumsum(IS_BAD) / np.arange(1, 41))


def test_a_window_forgets():
    good, bad = frames()[:2]
    sink = gr_orbgrand.crc_sink("CRC-32", 72, packed=True, window=10)
    rate, _ = run_stream([bad] * 1000 + [good] * 50, sink)
    assert rate[999] == 1
    assert rate[-1] == pytest.approx(0.9**50)


@pytest.mark.parametrize(("crc", "good"), [("CRC-32,little_endian", 1), ("CRC-32", 0)])
def test_the_byte_order_of_the_stock_stream_crc(crc, good):
    sink = gr_orbgrand.crc_sink(crc, 13 * 8, packed=True)
    run_stream(list(b"123456789"), digital.crc32_bb(False, "length"), sink, tags=[(0, "length", 9)])
    assert (sink.good(), sink.bad()) == (good, 1 - good)


def test_a_frame_must_be_longer_than_its_crc():
    with pytest.raises(ValueError, match=r"length is 32.*32 bits"):
        gr_orbgrand.crc_sink("CRC-32", 32)
