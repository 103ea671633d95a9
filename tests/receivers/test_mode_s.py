# SPDX-License-Identifier: GPL-3.0-or-later
from collections import Counter

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import flowgraphs
from gnuradio import blocks, gr
from gnuradio.orbgrand import mode_s_receiver
from mode_s_signals import (
    PREAMBLE,
    REPLY_FORMATS,
    chips,
    in_turn,
    interrogated,
    pairs,
    record,
    reply,
    squitter,
    traffic,
    with_parity,
)
from receiving import frames, receive

RATES = [2e6, 2.4e6]


def read_cu8(path, offset=0):
    levels = np.clip(np.fromfile(path, np.uint8) + float(offset), 0, 255)
    return (levels - 127.5).view(complex)


def blurred(frame, bits, right, wrong):
    """Its chips, with other heights for the two of each of `bits`."""
    pulses = chips(frame).astype(float)
    for bit in bits:
        pair = pulses[len(PREAMBLE) + 2 * bit :][:2]
        pair[:] = np.where(pair, right, wrong)
    return pulses


def replies_in(rng, patterns, snr_db=30):
    sent = [(2e-4 * index + 100.25e-6, pattern, snr_db) for index, pattern in enumerate(patterns)]
    return frames(
        mode_s_receiver(2e6, replies=True), record(rng, sent, 2e6, 2e-4 * len(sent) + 2e-4)
    )


@pytest.fixture
def rng():
    return np.random.default_rng(1090)


def test_the_test_signal_has_the_parity_of_a_real_squitter():
    real = bytes.fromhex("8d4d2023991094ad487c14fc9e3d")
    assert with_parity(real[:11]) == real


@settings(max_examples=60)
@given(
    st.sampled_from([2e6, 2.048e6, 2.4e6, 3.2e6, 4e6, 8e6, 20e6]),
    st.floats(0, 1e-6),
    st.sampled_from([0x8D, 0x8F, 0x90]),
    st.binary(min_size=10, max_size=10),
    st.sampled_from([1e-20, 1, 1e20]),
)
def test_any_squitter_at_any_rate_timing_and_gain_comes_once(rate, delay, first, rest, gain):
    frame = with_parity(bytes([first]) + rest)
    sent = [(1e-4 + delay, chips(frame), 30)]
    samples = gain * record(np.random.default_rng(1), sent, rate, 2.22e-4)
    ((metadata, data),) = receive(mode_s_receiver(rate), samples)
    assert data == frame
    assert metadata["time"] == pytest.approx(1e-4 + delay, abs=0.1e-6)


def test_squitters_back_to_back_from_the_first_sample(rng):
    sent = [squitter(rng, 0xABCDEF)] * 20
    pulses = [(index * 120.1e-6, chips(frame), 25) for index, frame in enumerate(sent)]
    assert frames(mode_s_receiver(2e6), record(rng, pulses, 2e6, 20 * 120.1e-6)) == sent


@pytest.mark.parametrize(
    ("rate", "snr_db", "least"), [(2e6, 10, 190), (2.4e6, 9, 230), (4e6, 9, 250)]
)
def test_correction_recovers_weak_frames_and_invents_none(rng, rate, snr_db, least):
    samples, sent = traffic(rng, rate, snr_db, 300, aircraft=5)
    plain, found = mode_s_receiver(rate, max_queries=1), frames(mode_s_receiver(rate), samples)
    assert set(frames(plain, samples)) <= set(found) <= set(sent)
    assert plain.recovered() == 0
    assert len(set(found)) == len(found) >= max(least, 2 * plain.clean())


def test_the_gate_is_what_keeps_invented_frames_out(rng):
    samples, sent = traffic(rng, 2e6, 14, 300, aircraft=5, replies_a_second=20_000)
    assert set(frames(mode_s_receiver(2e6, min_confidence=0), samples)) - set(sent)
    assert set() < set(frames(mode_s_receiver(2e6), samples)) <= set(sent)


@pytest.mark.parametrize(
    ("bits", "right", "wrong"), [([40], 0, 1), ([12], 0, 1), ([9, 50, 100], 0.45, 0.55)]
)
def test_the_first_frame_of_an_aircraft_is_corrected(rng, bits, right, wrong):
    frame = squitter(rng, 0x3C6589)
    samples = record(rng, [(100.25e-6, blurred(frame, bits, right, wrong), 35)], 2e6, 3e-4)
    ((metadata, data),) = receive(mode_s_receiver(2e6), samples)
    assert (data, metadata["status"], metadata["flips"]) == (frame, "corrected", len(bits))


def test_a_new_aircraft_needs_better_evidence_than_a_known_one():
    counts = [
        len(frames(mode_s_receiver(2e6), traffic(np.random.default_rng(1), 2e6, 9, 400, n)[0]))
        for n in (1, 400)
    ]
    assert counts[0] > 1.2 * counts[1] > 0


def test_other_formats_are_not_made_into_squitters(rng):
    # This reply's address makes it a squitter with one bit of its format turned over.
    near_miss = bytes([0xAD]) + squitter(rng, 0x4D2023)[1:]
    replies = [near_miss] + [
        with_parity(bytes([first]) + rng.bytes(length), overlay=0x4D2023)
        for first, length in [(0xA0, 10), (0xA8, 10), (0x80, 10), (0x5D, 3), (0x20, 3)] * 20
    ]
    pulses = [(index * 150.3e-6, chips(reply), 22) for index, reply in enumerate(replies)]
    receiver = mode_s_receiver(2.4e6)
    assert frames(receiver, record(rng, pulses, 2.4e6, 0.016)) == []
    assert receiver.rejected() == 0


@pytest.mark.parametrize("rate", RATES)
def test_an_echo_counts_as_signal(rng, rate):
    samples, sent = traffic(rng, rate, 18, 200, aircraft=200, echo=0.4)
    found = frames(mode_s_receiver(rate), samples)
    assert set(found) <= set(sent)
    assert len(found) >= 196


def test_a_carrier_need_not_run_on_from_pulse_to_pulse(rng):
    samples, sent = traffic(rng, 2.4e6, 14, 100, aircraft=100, steady=False)
    assert frames(mode_s_receiver(2.4e6), samples) == sent


@pytest.mark.parametrize("offset", [-9e5, 7e5])
def test_a_carrier_may_be_far_off(rng, offset):
    samples, sent = traffic(rng, 2.4e6, 18, 50, aircraft=50, echo=0.4)
    samples *= np.exp(2j * np.pi * offset / 2.4e6 * np.arange(len(samples)))
    assert frames(mode_s_receiver(2.4e6), samples) == sent


@pytest.mark.parametrize("rate", [2e6, 10e6])
def test_a_dc_offset_changes_nothing(rng, rate):
    samples, sent = traffic(rng, rate, 16, 30, aircraft=30)
    assert frames(mode_s_receiver(rate), samples + 30 - 40j) == sent


@pytest.mark.parametrize("rate", RATES)
def test_a_squitter_may_start_in_the_tail_of_another(rng, rate):
    samples, sent = pairs(rng, rate, 20, 100, (112e-6, 120e-6))
    found = frames(mode_s_receiver(rate), samples)
    assert found == [frame for frame in sent if frame in found]
    assert len(found) >= 192


def test_a_weak_squitter_is_found_beneath_a_strong_one(rng):
    sent = [squitter(rng, address) for address in (1, 2)]
    pulses = [(1e-4, chips(sent[0]), 34), (1.503e-4, chips(sent[1]), 22)]
    assert frames(mode_s_receiver(2.4e6), record(rng, pulses, 2.4e6, 4e-4)) == sent


@pytest.mark.parametrize("rate", [*RATES, 4e6])
def test_times_and_levels_at_20_db(rng, rate):
    samples, starts = in_turn(rng, [squitter(rng, 1) for _ in range(200)], rate, 20)
    found = [metadata for metadata, _ in receive(mode_s_receiver(rate), samples / 100)]
    # Rounded to Beast's ticks of 83 ns, these are still within 100 ns.
    assert [each["time"] for each in found] == pytest.approx(starts, abs=58e-9)
    assert np.mean([each["time"] for each in found] - starts) == pytest.approx(0, abs=10e-9)
    # Pulses of -20 dB are on for half of the time, and the radio's filter takes a little more.
    assert [each["signal_dbfs"] for each in found] == pytest.approx([-23.5] * 200, abs=1.5)


@settings(max_examples=40)
@given(
    st.sampled_from([2.4e6, 4e6, 10e6]),
    st.sampled_from(REPLY_FORMATS),
    st.integers(1, 2**24 - 1),
    st.integers(0, 79),
)
def test_a_reply_comes_only_once_its_aircraft_is_known(rate, downlink_format, address, code):
    rng = np.random.default_rng(address)
    sent = [
        reply(rng, address, 4),
        squitter(rng, address),
        reply(rng, address, downlink_format, code),
    ]
    samples, _ = in_turn(rng, sent, rate, 30)
    assert frames(mode_s_receiver(rate, replies=True), samples) == sent[1:]
    assert frames(mode_s_receiver(rate), samples) == sent[1:2]


def test_only_a_clean_all_call_reply_makes_an_aircraft_known(rng):
    all_call, altitude = reply(rng, 0x3C6589, 11), reply(rng, 0x3C6589, 4)
    damaged = blurred(all_call, [20], 0.4, 0.8)
    assert replies_in(rng, [damaged, chips(altitude)]) == []
    heard = replies_in(rng, [chips(all_call), chips(altitude), damaged])
    assert heard == [all_call, altitude, all_call]


def test_what_is_no_transponder_has_no_replies(rng):
    broadcast = squitter(rng, 0x3C6589, first_byte=0x90)
    assert replies_in(rng, [chips(broadcast), chips(reply(rng, 0x3C6589, 4))]) == [broadcast]


def test_a_reply_is_corrected_unless_it_could_be_a_neighbours(rng):
    ours, neighbours = squitter(rng, 0x3C6588), squitter(rng, 0x3C6589)
    altitude = reply(rng, 0x3C6588, 4)
    doubtful = blurred(altitude, [55], 0.5, 0.5)
    assert replies_in(rng, [chips(ours), doubtful]) == [ours, altitude]
    assert replies_in(rng, [chips(ours), chips(neighbours), doubtful], 20) == [ours, neighbours]


def test_pulses_without_a_preamble_are_no_reply(rng):
    known, pulses = squitter(rng, 0x3C6589), chips(reply(rng, 0x3C6589, 4))
    pulses[[0, 2]], pulses[[8, 10]] = 0, 1
    assert replies_in(rng, [chips(known), pulses]) == [known]


def test_an_aircraft_is_forgotten_after_a_minute(rng):
    known, altitude = squitter(rng, 0x3C6589), reply(rng, 0x3C6589, 4)
    first, again = (in_turn(rng, [frame], 2e6, 30)[0] for frame in (known, altitude))
    graph, receiver = gr.top_block(), mode_s_receiver(2e6, replies=True)
    # Each turn is a frame and 2 seconds of silence.
    turns = blocks.stream_mux(gr.sizeof_gr_complex, [len(first), 4_000_000])
    graph.connect(blocks.vector_source_c(np.concatenate([first, *[again] * 31])), (turns, 0))
    graph.connect(blocks.null_source(gr.sizeof_gr_complex), (turns, 1))
    graph.connect(turns, receiver)
    collector = flowgraphs.PduCollector(graph, receiver, "out")
    flowgraphs.run(graph, chunk=10_000_000)
    assert [bytes(data) for _, data in collector.pdus()] == [known] + [altitude] * 29


def test_weak_replies_of_many_aircraft(rng):
    addresses = rng.integers(1, 1 << 24, 200)
    samples, sent = interrogated(rng, 2.4e6, rng.uniform(8, 20, 700), addresses)
    found = frames(mode_s_receiver(2.4e6, replies=True), samples)
    assert set(found) <= set(sent)
    assert len(found) >= 200 + 0.85 * 700


def test_the_confidence_foretells_the_errors(rng):
    samples, sent = traffic(rng, 2e6, 8, 1000, aircraft=10)
    found = receive(mode_s_receiver(2e6, min_confidence=0.3), samples)
    predicted = sum(1 - metadata["confidence"] for metadata, _ in found)
    assert predicted / 5 < sum(frame not in sent for _, frame in found) < 2 * predicted


@pytest.mark.parametrize(("name", "numbers"), [("overlap", [0, 1]), ("dc", [0]), ("echo", [1])])
def test_the_known_cases(test_data, name, numbers):
    sent = ["8df000015899e24af5ed393bdcb3", "8df00002582771f5c15dd8385951"]
    found = frames(mode_s_receiver(2.4e6), read_cu8(test_data / "cases" / f"mode_s_{name}.cu8"))
    assert [frame.hex() for frame in found] == [sent[number] for number in numbers]


@pytest.mark.parametrize("offset", [0, 3, -8, 16, -16])
def test_modes1_at_any_dc_offset(test_data, offset):
    samples = read_cu8(test_data / "recordings" / "modes1.bin", offset)
    squitters = frames(mode_s_receiver(2e6), samples)
    everything = frames(mode_s_receiver(2e6, replies=True), samples)
    assert len(squitters) >= 209
    assert len(everything) >= 365
    assert not Counter(squitters) - Counter(everything)
    for frame in everything:
        if frame[0] >> 3 in (11, 17):
            assert frame[1:4].hex() == "4d2023"
        else:
            assert frame == with_parity(frame[:-3], 0x4D2023)


@pytest.mark.parametrize("rate", [2.4e6, 4e6])
def test_output_does_not_depend_on_the_chunks(rng, rate):
    samples = np.concatenate(
        [traffic(rng, rate, 8, 60, aircraft=2)[0], pairs(rng, rate, 20, 5, (1e-4, 1.2e-4))[0]]
    )
    for port in ("out", "failed"):
        runs = [receive(mode_s_receiver(rate), samples, port, n) for n in (None, 7, 1001)]
        assert runs[0] and runs[0] == runs[1] == runs[2]


def test_noise_silence_and_wild_values_give_nothing_and_do_no_lasting_harm(rng):
    samples, sent = traffic(rng, 2e6, 20, 10, aircraft=10)
    wild = rng.choice([np.nan, np.inf, -3e38, 3e38, 1e-44], 5000)
    samples = np.concatenate([record(rng, [], 2e6, 0.3), wild, np.zeros(9000), samples])
    assert frames(mode_s_receiver(2e6), samples) == sent


def test_a_low_sample_rate_is_refused():
    with pytest.raises(ValueError, match="sample_rate is 1000000, but must be from 2000000"):
        mode_s_receiver(1e6)
