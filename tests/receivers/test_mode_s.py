# SPDX-License-Identifier: GPL-3.0-or-later
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gnuradio.orbgrand import mode_s_receiver
from mode_s_signals import PREAMBLE, chips, record, squitter, traffic, with_parity
from receiving import frames, receive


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
    assert metadata["time"] == pytest.approx(1e-4 + delay, abs=0.15e-6)


def test_squitters_back_to_back_from_the_first_sample(rng):
    sent = [squitter(rng, 0xABCDEF)] * 20
    pulses = [(index * 120.1e-6, chips(frame), 25) for index, frame in enumerate(sent)]
    assert frames(mode_s_receiver(2e6), record(rng, pulses, 2e6, 20 * 120.1e-6)) == sent


@pytest.mark.parametrize(("rate", "snr_db", "least"), [(2e6, 12, 190), (2.4e6, 11, 230)])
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
    pulses = chips(frame).astype(float)
    for bit in bits:
        pair = pulses[len(PREAMBLE) + 2 * bit :][:2]
        pair[:] = np.where(pair, right, wrong)
    samples = record(rng, [(100.25e-6, pulses, 35)], 2e6, 3e-4)
    ((metadata, data),) = receive(mode_s_receiver(2e6), samples)
    assert (data, metadata["status"], metadata["flips"]) == (frame, "corrected", len(bits))


def test_a_new_aircraft_needs_better_evidence_than_a_known_one():
    counts = [
        len(frames(mode_s_receiver(2e6), traffic(np.random.default_rng(1), 2e6, 11, 400, n)[0]))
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


def test_output_does_not_depend_on_the_chunks(rng):
    samples, _ = traffic(rng, 2.4e6, 10, 60, aircraft=2)
    for port in ("out", "failed"):
        runs = [receive(mode_s_receiver(2.4e6), samples, port, n) for n in (None, 7, 1001)]
        assert runs[0] and runs[0] == runs[1] == runs[2]


def test_noise_silence_and_wild_values_give_nothing_and_do_no_lasting_harm(rng):
    samples, sent = traffic(rng, 2e6, 20, 10, aircraft=10)
    wild = rng.choice([np.nan, np.inf, -3e38, 3e38, 1e-44], 5000)
    samples = np.concatenate([record(rng, [], 2e6, 0.3), wild, np.zeros(9000), samples])
    assert frames(mode_s_receiver(2e6), samples) == sent


def test_a_low_sample_rate_is_refused():
    with pytest.raises(ValueError, match="sample_rate is 1000000, but must be from 2000000"):
        mode_s_receiver(1e6)
