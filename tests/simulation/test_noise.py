# SPDX-License-Identifier: GPL-3.0-or-later
"""The random streams, against a model in double precision and against the normal law."""

import hashlib

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from orbgrand import _noise

KEYS = st.integers(0, 2**64 - 1)
POSITIONS = st.one_of(st.integers(0, 5000), st.integers(2**33 - 3000, 2**33), st.integers(0, 2**62))


def threefry(key, counters):
    def halves(value):
        return np.array(value, np.uint64, ndmin=1).view(np.uint32).reshape(-1, 2).T

    schedule = list(halves(key))
    schedule.append(schedule[0] ^ schedule[1] ^ np.uint32(0x1BD11BDA))
    x, y = halves(counters) + halves(key)
    for step, rotation in enumerate(np.resize(np.uint32([13, 15, 26, 6, 17, 29, 16, 24]), 20), 1):
        x = x + y
        y = (y << rotation | y >> np.uint32(32 - rotation)) ^ x
        if step % 4 == 0:
            x = x + schedule[step // 4 % 3]
            y = y + schedule[(step // 4 + 1) % 3] + np.uint32(step // 4)
    return x.astype(np.int64), y.astype(np.int64)


def model_gaussian(key, positions):
    x, y = threefry(key, positions // 32 * 16 + positions % 16)
    radius = np.sqrt(-2 * np.log((x * 256 + y % 256 + 0.5) / 2**40))
    angle = ((y.astype(np.int32) >> 10) + 0.5) / 2**22 * np.pi / 2
    angle = np.where(y & 0x200, np.pi / 2 - angle, angle) + np.where(y & 0x100, np.pi, 0)
    return radius * np.where(positions % 32 < 16, np.cos(angle), np.sin(angle))


def gaussian(key, position, count, sigma=1.0):
    out = np.empty(count, np.float32)
    _noise.gaussian(key, position, sigma, out)
    return out


def random_bits(key, position, count):
    out = np.empty(count, np.uint8)
    _noise.random_bits(key, position, out)
    return out


@pytest.mark.parametrize(
    ("key", "counter", "words"),
    [
        (0, 0, (0x6B200159, 0x99BA4EFE)),
        (2**64 - 1, 2**64 - 1, (0x1CB996FC, 0xBB002BE7)),
        (0x03707344_13198A2E, 0x85A308D3_243F6A88, (0xC4923A9C, 0x483DF7A0)),
    ],
)
def test_the_model_gives_the_known_answers_of_random123(key, counter, words):
    assert tuple(word[0] for word in threefry(key, counter)) == words


@given(KEYS, POSITIONS, st.integers(1, 70_000))
def test_bits_are_threefry_from_any_position(key, position, count):
    index = position + np.unique(np.r_[0 : min(count, 70), 0:count:97, max(count - 70, 0) : count])
    word = index // 32
    x, y = threefry(key, word // 32 * 16 + word % 16)
    expected = np.where(word % 32 < 16, x, y) >> index % 32 & 1
    assert np.array_equal(random_bits(key, position, count)[index - position], expected)


@given(KEYS, POSITIONS, st.integers(1, 3000))
def test_noise_is_box_muller_from_any_position(key, position, count):
    expected = model_gaussian(key, position + np.arange(count))
    # Rounding the uniform value to 24 bits shows only where the radius is near 0.
    tolerance = 2e-6 + 1e-7 / np.maximum(abs(expected), 3e-4)
    assert np.all(abs(gaussian(key, position, count) - expected) < tolerance)


@pytest.mark.parametrize(
    "position", [229379802, 917677631, 1123946897, 1233651807, 1522589373, 1714141325, 4112437936]
)
def test_values_beyond_six_sigma_are_exact(position):
    value = gaussian(1, position, 1)[0]
    assert abs(value) > 6
    assert value == pytest.approx(model_gaussian(1, np.array([position]))[0], abs=2e-6)


def test_noise_is_normal_and_white():
    noise = gaussian(7, 0, 1 << 23, sigma=2.0) / 2
    edges = np.r_[-np.inf, np.linspace(-4.5, 4.5, 73), np.inf]
    observed = np.histogram(noise, edges)[0]
    assert stats.chisquare(observed, np.diff(stats.norm.cdf(edges)) * noise.size).pvalue > 1e-3
    # A lag of 16 pairs the two values of one counter.
    for series in (noise[: 1 << 20], noise[: 1 << 20] ** 2):
        for lag in (1, 16, 32):
            assert abs(np.corrcoef(series[lag:], series[:-lag])[0, 1]) < 4 / 2**10
    assert abs(np.corrcoef(noise[: 1 << 20], gaussian(8, 0, 1 << 20))[0, 1]) < 4 / 2**10


@pytest.mark.parametrize("target", _noise.targets().values(), ids=_noise.targets())
def test_every_instruction_set_gives_the_stream_that_saved_results_rest_on(target):
    _noise.force_target(target)
    try:
        bits = random_bits(1, 5, 100_003)
        soft = np.empty(bits.size, np.float32)
        _noise.noisy_bpsk(2, 7, bits, 1.5, 0.7, soft)
        noise = gaussian(2, 7, bits.size, 0.7)
    finally:
        _noise.force_target(0)
    assert np.array_equal(soft, noise + np.float32([-1.5, 1.5])[bits])
    assert hashlib.sha256(soft.astype("<f4").tobytes()).hexdigest()[:16] == "2ce9e50e859092c0"


@pytest.mark.parametrize("out", [np.empty(8), np.empty(16, "f4")[::2], np.empty(7, "f4")])
def test_a_buffer_that_does_not_fit_is_refused(out):
    with pytest.raises(ValueError):
        _noise.noisy_bpsk(0, 0, np.zeros(8, np.uint8), 1, 1, out)
