# SPDX-License-Identifier: GPL-3.0-or-later
"""The channels and the reference curves, against closed forms and textbook limits."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, special, stats

from orbgrand.simulation.channels import CHANNELS
from orbgrand.simulation.statistics import binomial_interval, normal_approximation, uncoded_bler
from orbgrand.simulation.streams import Streams


def received(name, ebn0, rate, frames=2000, first_frame=0):
    """LLRs, with their signs turned as if every bit were a 1."""
    streams = Streams(3, ebn0, first_frame)
    bits = streams.messages(frames, 251)
    return CHANNELS[name](ebn0, rate).transmit(bits, streams) * (2.0 * bits - 1)


@pytest.mark.parametrize(
    ("name", "ebn0", "flips"),
    [("awgn", 4, 1.25e-2), ("bsc", 4, 1.25e-2), ("rayleigh", 10, 2.327e-2)],
)
def test_hard_decisions_err_as_the_textbook_says(name, ebn0, flips):
    assert uncoded_bler(CHANNELS[name], ebn0, 1) == pytest.approx(flips, rel=1e-3)
    assert uncoded_bler(CHANNELS[name], ebn0, 9) == pytest.approx(1 - (1 - flips) ** 9, rel=1e-3)
    llrs = received(name, ebn0 + 10 * np.log10(2), rate=0.5)
    assert stats.binomtest(np.sum(llrs < 0), llrs.size, flips).pvalue > 1e-3


@pytest.mark.parametrize("name", CHANNELS)
def test_soft_values_are_true_llrs_with_the_stated_distribution(name):
    llrs = received(name, 2, rate=0.8)
    predicted = special.expit(-abs(llrs))
    assert np.sum(llrs < 0) == pytest.approx(predicted.sum(), abs=4 * np.sqrt(predicted.sum()))
    values, probabilities = CHANNELS[name](2, 0.8).llr_distribution()
    for power in (1, 2):
        assert np.mean(llrs**power) == pytest.approx(probabilities @ values**power, rel=0.015)


@pytest.mark.parametrize("name", CHANNELS)
@given(first=st.integers(0, 39))
def test_a_frame_does_not_depend_on_its_batch(name, first):
    assert np.array_equal(received(name, 1, 1, 40)[first:], received(name, 1, 1, 40 - first, first))


@pytest.mark.parametrize(("name", "limit"), [("awgn", 0.187), ("bsc", 1.772), ("rayleigh", 1.83)])
def test_the_bound_for_a_long_code_of_rate_one_half_is_shannons(name, limit):
    def excess(ebn0):
        return normal_approximation(CHANNELS[name], ebn0, 2 * 10**9, 10**9) - 0.5

    assert optimize.brentq(excess, -2, 5) == pytest.approx(limit, abs=0.005)


def test_the_bound_on_the_binary_symmetric_channel_is_its_closed_form():
    n, k, flips = 500, 400, stats.norm.sf(np.sqrt(2 * 0.8 * 10**0.5))
    capacity = 1 - stats.entropy([flips, 1 - flips], base=2)
    dispersion = flips * (1 - flips) * np.log2((1 - flips) / flips) ** 2
    expected = stats.norm.sf((n * capacity - k + np.log2(n) / 2) / np.sqrt(n * dispersion))
    assert normal_approximation(CHANNELS["bsc"], 5, n, k) == pytest.approx(expected)


@given(st.integers(0, 300), st.integers(1, 10**6))
def test_the_interval_leaves_two_and_a_half_percent_on_each_side(events, others):
    trials = events + others
    low, high = binomial_interval(events, trials)
    assert stats.binom.cdf(events, trials, high) == pytest.approx(0.025, 1e-5)
    assert stats.binom.sf(events - 1, trials, low) == pytest.approx(0.025 if events else 1, 1e-5)


def test_the_interval_holds_near_one_in_a_billion():
    poisson = stats.chi2.ppf([0.025, 0.975], [200, 202]) / 2e11
    assert binomial_interval(100, 10**11) == pytest.approx(poisson, rel=1e-4, abs=0)
