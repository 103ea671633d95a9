# SPDX-License-Identifier: GPL-3.0-or-later
import gc
import itertools
import os
import threading

import numpy as np
import pytest
from scipy import signal

import flowgraphs

# isort: split
from crccheck.crc import Crc, Crc8, Crc16Kermit

import orbgrand
from gnuradio import blocks, digital, gr
from gnuradio.orbgrand import fsk_packet_receiver
from link import signals
from link.signals import bits, cc1101_frame, fsk_audio, modulated, pdus_of, with_crc


@pytest.fixture
def rng():
    return np.random.default_rng(3)


def receive(samples, whitening="pn9", sample_rate=48_000, port="out", chunk=10_000_000, **options):
    sample_type = "complex" if np.iscomplexobj(samples) else "float"
    block = fsk_packet_receiver(
        sample_rate, 9600, "d391", whitening, sample_type=sample_type, **options
    )
    padded = np.r_[samples, np.zeros(int(block.latency * sample_rate / 9600))]
    return pdus_of(padded, block, port=port, chunk=chunk)


def payloads_of(found):
    return [bytes(data) for _, data in found]


@pytest.mark.parametrize(
    ("sample_rate", "gain", "offset", "clock_error"),
    [
        (48_000, 1, 0, 0),
        (44_100, -1e-4, 2, 0.005),
        (22_050, 3e4, -0.5, -0.003),
        (1e6, 1, 0, 0),
        (48_000, 1, 0, 0.06),
        (48_000, 1, 0, -0.06),
    ],
)
def test_audio_of_any_rate_level_and_tuning(rng, sample_rate, gain, offset, clock_error):
    payloads = [rng.bytes(length) for length in (1, 255, 20)]
    rate = sample_rate / 9600 * (1 + clock_error)
    audio = gain * (fsk_audio(map(cc1101_frame, payloads), "d391", rate) + offset)
    found = receive(audio, sample_rate=sample_rate)
    assert payloads_of(found) == payloads
    assert found[0][0]["time"] * 9600 / (1 + clock_error) == pytest.approx(60 + 48, abs=1)
    assert found[-1][0]["baud"] == pytest.approx(9600 / (1 + clock_error), rel=0.002)
    assert found[0][0]["inverted"] == (gain < 0)


@pytest.mark.parametrize("sample_rate", [48_000, 250_000])
def test_iq_in_noise(rng, sample_rate):
    payloads = [rng.bytes(30) for _ in range(5)]
    audio = fsk_audio(map(cc1101_frame, payloads), "d391", sample_rate / 9600)
    noise = signals.noise(rng, len(audio)) * (sample_rate / 9600 / 50) ** 0.5
    found = receive(modulated(audio, sample_rate, 3000) + noise, sample_rate=sample_rate)
    assert payloads_of(found) == payloads
    assert found[0][0]["time"] * 9600 == pytest.approx(60 + 48 + 1, abs=2)


def air(rng, payloads, sample_rate=250_000, ebn0=16, baud=9600, **sender):
    bursts = [
        signals.fsk_burst(cc1101_frame(payload), sample_rate / baud, **sender)
        for payload in payloads
    ]
    return in_noise(rng, np.concatenate(bursts), sample_rate / baud, ebn0)


def in_noise(rng, samples, samples_per_symbol, ebn0):
    noise = signals.noise(rng, len(samples))
    return samples + noise * (samples_per_symbol / 10 ** (ebn0 / 10)) ** 0.5


@pytest.mark.parametrize(
    ("deviation", "offset", "bt", "baud_error"),
    [
        (0.25, -5, 0.5, 0),
        (0.25, 2.2, None, 0.06),
        (-0.5, 0.3, 0.5, -0.06),
        (0.8, 4.7, 1, 0.02),
        (2, -2, None, -0.04),
        (4.3, 1, 0.5, 0),
        (-5, 5, None, 0.06),
    ],
)
def test_the_tones_and_the_baud_are_found(rng, deviation, offset, bt, baud_error):
    payloads, baud = [rng.bytes(length) for length in (30, 255, 1, 10)], 9600 * (1 + baud_error)
    samples = air(rng, payloads, baud=baud, deviation=deviation, offset=offset, bt=bt)
    found = receive(samples, sample_rate=250_000)
    assert payloads_of(found) == payloads
    metadata = found[1][0]
    assert metadata["baud"] == pytest.approx(baud, rel=1e-3)
    assert metadata["frequency_offset"] / baud == pytest.approx(offset, abs=0.05)
    assert metadata["deviation"] / baud == pytest.approx(abs(deviation), abs=0.08)
    assert metadata["inverted"] == (deviation < 0)
    assert metadata["snr_db"] == pytest.approx(16, abs=2.5)


@pytest.mark.parametrize(("deviation", "ebn0"), [(0.25, 11), (0.5, 9.5), (2, 9.5)])
def test_a_weak_signal_from_the_stock_modulator(rng, deviation, ebn0):
    """An FM detector needs about 13 dB for this."""
    payloads = [rng.bytes(30) for _ in range(40)]
    packets = [np.r_[bits("aaaaaaaad391"), cc1101_frame(each), bits("aa")] for each in payloads]
    modulator = digital.gfsk_mod(16, 2 * np.pi * deviation / 16, bt=0.5)
    graph, sink = gr.top_block(), blocks.vector_sink_c()
    graph.connect(blocks.vector_source_b(np.packbits(np.concatenate(packets))), modulator, sink)
    graph.run()
    samples = in_noise(rng, signals.turned(np.array(sink.data()), 0.1), 16, ebn0)
    found = payloads_of(receive(samples, sample_rate=16 * 9600))
    assert len(found) >= 37
    assert found == [payload for payload in payloads if payload in found]


def test_tones_that_are_closer_than_their_centre_is_known(rng):
    payloads = [rng.bytes(30) for _ in range(40)]
    samples = air(rng, payloads, 76_800, 22, deviation=0.08, offset=0.05, bt=0.5)
    assert payloads_of(receive(samples, sample_rate=76_800)) == payloads


def test_a_carrier_that_idles_at_zero_is_not_taken_for_a_spike(rng):
    payloads = [rng.bytes(30) for _ in range(3)]
    samples = modulated(fsk_audio(map(cc1101_frame, payloads)), 48_000, 0)
    assert payloads_of(receive(in_noise(rng, samples, 5, 14))) == payloads


def noisy_audio(rng, payloads, deviation, ebn0):
    """From an FM receiver that is 3 bauds wide."""
    sent = modulated(2 * deviation * fsk_audio(map(cc1101_frame, payloads)), 48_000, 0)
    channel = np.convolve(in_noise(rng, sent, 5, ebn0), signal.firwin(21, 0.6))
    return np.angle(channel[1:] * channel[:-1].conj())


def test_a_click_that_turns_a_symbol_over_is_found_by_its_spike(rng):
    payloads = [rng.bytes(30) for _ in range(1000)]
    found = payloads_of(receive(noisy_audio(rng, payloads, 0.5, 10)))
    assert set(found) <= set(payloads)
    assert len(found) >= 340  # The symbols' levels alone give half of that.


def test_doubtful_spikes_spoil_no_packet_when_correction_is_off(rng):
    payloads = [rng.bytes(30) for _ in range(1000)]
    found = receive(noisy_audio(rng, payloads, 0.25, 12), max_queries=1)
    assert len(found) >= 760  # If every spike may turn its symbol over, 683 are left.


@pytest.mark.parametrize(("deviation", "ebn0", "fewest"), [(0.25, 10, 520), (0.5, 9.5, 380)])
def test_confidence_on_audio_allows_for_clicks(rng, deviation, ebn0, fewest):
    payloads = [rng.bytes(30) for _ in range(1000)]
    found = receive(noisy_audio(rng, payloads, deviation, ebn0), min_confidence=0.9)
    wrong = sum(payload not in payloads for payload in payloads_of(found))
    assert len(found) > fewest
    assert wrong <= 2 * sum(1 - metadata["confidence"] for metadata, _ in found)


@pytest.mark.parametrize("gain", [1e-20, 1, 1e36])
def test_senders_differ_and_follow_each_other_closely_on_a_spike(rng, gain):
    senders = [
        (1, {"deviation": 2, "offset": 2.2}),
        (30, {"deviation": 0.5, "offset": -3, "preamble": "aa"}),
        (1, {"deviation": 0.3, "offset": 0, "preamble": "55"}),
        (5, {"deviation": 1, "offset": 4, "preamble": "", "keeps_phase": False}),
        (1, {"deviation": 2.3, "offset": -1, "keeps_phase": False}),
    ]
    payloads = [rng.bytes(length) for length in (255, 2, 40, 20, 60)]
    bursts = [
        level * signals.fsk_burst(cc1101_frame(payload), 26, gap=4, **sender)
        for payload, (level, sender) in zip(payloads, senders, strict=True)
    ]
    samples = gain * (in_noise(rng, np.concatenate(bursts), 26, 16) + 20 - 10j)
    assert payloads_of(receive(samples, sample_rate=26 * 9600)) == payloads


def test_a_strong_neighbour_is_filtered_out(rng):
    payloads = [rng.bytes(30) for _ in range(5)]
    samples = air(rng, payloads, deviation=0.5, offset=0)
    neighbour = signals.fsk_burst(rng.integers(0, 2, len(samples) // 25), 26, 0.5, 6, 0.5)
    found = receive(samples + 20 * neighbour[-len(samples) :], sample_rate=250_000)
    assert payloads_of(found) == payloads


def test_the_bandwidth_sets_where_tones_are_looked_for(rng):
    samples = air(rng, [b"far"], 500_000, deviation=1, offset=20)
    assert receive(samples, sample_rate=500_000) == []
    assert payloads_of(receive(samples, sample_rate=500_000, bandwidth=420e3)) == [b"far"]
    near = air(rng, [b"near"], deviation=0.25, offset=0.1)
    assert payloads_of(receive(near, sample_rate=250_000, bandwidth=9600)) == [b"near"]


def test_a_carrier_that_drifts_through_a_long_packet(rng):
    payload = rng.bytes(255)
    samples = air(rng, [payload], 76_800, deviation=0.25, offset=1)
    drift = np.linspace(0, 0.4, len(samples)) / 8
    found = receive(samples * np.exp(2j * np.pi * np.cumsum(drift)), sample_rate=76_800)
    assert payloads_of(found) == [payload]


def test_a_weak_wrong_bit_in_the_length_byte(rng):
    payload = rng.bytes(30)
    frame = cc1101_frame(payload).astype(float)
    frame[1] = 0.55 - 0.1 * frame[1]
    ((metadata, data),) = receive(fsk_audio([frame]))
    assert (bytes(data), metadata["status"]) == (payload, "corrected")


@pytest.mark.parametrize("sync_word", ["7e", "2dd4d391930b51de" + "00" * 5])
@pytest.mark.parametrize("sample_type", ["float", "complex"])
def test_short_and_long_sync_words(rng, sync_word, sample_type):
    payloads = [rng.bytes(20) for _ in range(5)]
    audio = fsk_audio(map(cc1101_frame, payloads), sync_word)
    samples = audio if sample_type == "float" else modulated(audio, 48_000, 2000)
    block = fsk_packet_receiver(48_000, 9600, sync_word, "pn9", sample_type=sample_type)
    assert payloads_of(pdus_of(samples, block)) == payloads
    assert (block.clean(), block.recovered()) == (5, 0)


@pytest.mark.parametrize("sample_type", ["float", "complex"])
def test_a_packet_comes_out_within_the_latency(rng, sample_type):
    block = fsk_packet_receiver(48_000, 9600, "d391", "pn9", sample_type=sample_type)
    audio = np.r_[fsk_audio([cc1101_frame(rng.bytes(255))]), np.zeros(5 * block.latency)]
    samples = audio if sample_type == "float" else modulated(audio, 48_000, 2000)
    graph, (reading, writing) = gr.top_block(), os.pipe()
    stream = samples.astype(np.float32 if sample_type == "float" else np.complex64)
    graph.connect(blocks.file_descriptor_source(stream.itemsize, reading), block)
    graph.start()
    with open(writing, "wb") as pipe:
        pipe.write(stream.tobytes())
        pipe.flush()
        flowgraphs.wait_until(block.clean)
    flowgraphs.finish(graph)


def test_a_search_can_be_stopped(rng):
    searching = threading.Event()

    def endless(*_):
        searching.set()
        return itertools.repeat([0])

    audio = fsk_audio([bits(b"\x28" + rng.bytes(42))])
    options = {"generator": orbgrand.Patterns(endless), "max_queries": 2**60, "min_confidence": 0}
    block = fsk_packet_receiver(48_000, 9600, "d391", sample_type="float", **options)
    graph = gr.top_block()
    graph.connect(blocks.vector_source_f(audio, repeat=True), block)
    graph.start()
    assert searching.wait(30)
    graph.stop()
    flowgraphs.finish(graph)
    assert block.clean() + block.recovered() == 0


def test_the_pieces_of_iq_change_nothing(rng):
    samples = air(rng, [rng.bytes(20) for _ in range(6)], 48_000, 8, deviation=0.5, offset=0.4)
    whole, pieces = (receive(samples, chunk=chunk) for chunk in (10_000_000, 37))
    assert len(whole) >= 4
    assert [each for each, _ in whole] == [each for each, _ in pieces]


def test_other_signals_give_no_packet_even_with_the_weakest_checks(rng):
    carrier = np.exp(0.3j * np.arange(100_000))
    for samples in (0 * carrier, signals.noise(rng, 400_000), in_noise(rng, carrier, 5, 15)):
        block = fsk_packet_receiver(48_000, 9600, "7e", crc="CRC-8")
        assert pdus_of(samples, block) == []


def test_long_runs_without_whitening(rng):
    payloads = [rng.bytes(3) + bytes(40) + rng.bytes(3) for _ in range(10)]
    audio = fsk_audio([bits(with_crc(b"\x2e" + payload)) for payload in payloads], "d391", 5.001)
    assert payloads_of(receive(audio + rng.normal(0, 0.2, len(audio)), "none")) == payloads


def _sx1231(data):
    return data + Crc(16, 0x1021, 0x1D0F, xor_output=0xFFFF).calc(data).to_bytes(2, "big")


def _lsb_first(data):
    data += Crc16Kermit.calc(data).to_bytes(2, "little")
    return np.packbits(bits(data), bitorder="little").tobytes()


@pytest.mark.parametrize(
    ("frame", "options"),
    [
        (with_crc(b"hello"), {"length": 5}),
        (with_crc(b"\x06hello"), {"length_adjust": -1}),
        (with_crc(b"\x07hello"), {"length_adjust": -2}),
        (with_crc(b"he\x03llo"), {"length_position": 2}),
        (b"\x05" + with_crc(b"hello"), {"crc_start": 1}),
        (_sx1231(b"\x05hello"), {"crc": "CRC-16/SPI-FUJITSU,final_xor=0xffff"}),
        (b"\x05hello" + bytes([Crc8.calc(b"\x05hello")]), {"crc": "CRC-8"}),
        (_lsb_first(b"\x05hello"), {"crc": "CRC-16/KERMIT,little_endian", "lsb_first": True}),
    ],
)
def test_layouts(frame, options):
    assert payloads_of(receive(fsk_audio([bits(frame)]), "none", **options)) == [b"hello"]


@pytest.mark.parametrize("generator", ["sgrand", "3-line", orbgrand.Weights(np.sqrt)])
def test_a_weak_wrong_symbol_is_corrected_unless_correction_is_off(rng, generator):
    payload = rng.bytes(30)
    frame = cc1101_frame(payload).astype(float)
    frame[100] = 0.55 - 0.1 * frame[100]
    audio = fsk_audio([frame])
    ((metadata, data),) = receive(audio, generator=generator)
    assert (bytes(data), metadata["status"], metadata["flips"]) == (payload, "corrected", 1)
    assert receive(audio, max_queries=1) == []
    assert len(receive(audio, max_queries=1, port="failed")) == 1


def test_the_chunks_and_bad_samples_elsewhere_change_nothing(rng):
    payloads = [rng.bytes(30) for _ in range(4)]
    audio = fsk_audio(map(cc1101_frame, payloads))
    audio += rng.normal(0, 0.4, len(audio))
    whole = receive(audio)
    audio[[20, 40]] = np.nan, np.inf
    pieces = receive(audio, chunk=13)
    assert payloads_of(whole) == payloads_of(pieces) == payloads
    assert [each["time"] for each, _ in whole] == [each["time"] for each, _ in pieces]


def test_signals_with_a_wrong_crc_are_not_corrected_into_packets(rng):
    audio = fsk_audio([bits(b"\x28" + rng.bytes(42)) for _ in range(200)])
    audio += rng.normal(0, 0.55, len(audio))
    assert receive(audio, "none") == []
    assert len(receive(audio, "none", min_confidence=0)) > 150


@pytest.mark.parametrize("colour", ["white", "rumble", "clipped", "silence"])
def test_noise_gives_no_packet(rng, colour):
    white = rng.standard_normal(500_000)
    rumble = signal.lfilter([1], [1, -0.9], white)
    audio = {"white": white, "rumble": rumble, "clipped": np.sign(rumble), "silence": 0 * white}
    assert receive(audio[colour]) == []


def test_the_noise_of_an_fm_receiver_is_not_even_counted(rng):
    channel = np.convolve(signals.noise(rng, 500_000), signal.firwin(31, 0.3))
    assert len(receive(np.angle(channel[1:] * channel[:-1].conj()), port="failed")) <= 2


def test_the_flowgraph_alone_may_hold_the_block():
    graph, block = (
        gr.top_block(),
        fsk_packet_receiver(48e3, 9600, "d391", "pn9", sample_type="float"),
    )
    graph.connect(flowgraphs.stream_source(fsk_audio([cc1101_frame(b"hi"), []]), block), block)
    collector = flowgraphs.PduCollector(graph, block)
    del block
    gc.collect()
    flowgraphs.run(graph)
    assert payloads_of(collector.pdus()) == [b"hi"]
