# SPDX-License-Identifier: GPL-3.0-or-later
import math

import numpy as np
import pytest

from flowgraphs import run_stream

# isort: split
from gnuradio import orbgrand as gr_orbgrand


@pytest.mark.parametrize("sample_type", ["complex", "float"])
def test_uncoded_bpsk_has_the_textbook_error_rate(sample_type):
    channel = gr_orbgrand.awgn_channel(2.0, sample_type=sample_type)
    received, _ = run_stream(np.ones(200_000), channel)
    expected = math.erfc(math.sqrt(10**0.2)) / 2
    assert (received.real < 0).mean() == pytest.approx(expected, rel=0.05)


def test_rate_oversampling_and_the_setter():
    channel = gr_orbgrand.awgn_channel(0.0, 0.5, samples_per_symbol=4)
    channel.set_ebn0(10.0)
    noise, _ = run_stream(np.zeros(100_000), channel)
    assert channel.ebn0() == 10
    assert np.cov(noise.real, noise.imag) == pytest.approx(np.eye(2) * 0.4, abs=0.01)


def test_the_seed_alone_decides_the_noise():
    def noise(seed, chunk):
        return run_stream(np.zeros(5000), gr_orbgrand.awgn_channel(0, seed=seed), chunk=chunk)[0]

    assert np.array_equal(noise(0, 7), noise(0, 4096))
    assert not np.any(noise(0, 4096) == noise(1, 4096))


@pytest.mark.parametrize(
    "mistake",
    [{"ebn0": math.nan}, {"rate": 0}, {"rate": 2}, {"samples_per_symbol": 0}, {"seed": -1}],
)
def test_mistakes_are_refused(mistake):
    with pytest.raises(ValueError, match=f"{next(iter(mistake))} is"):
        gr_orbgrand.awgn_channel(**{"ebn0": 5} | mistake)
