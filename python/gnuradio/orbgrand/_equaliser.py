# SPDX-License-Identifier: GPL-3.0-or-later
"""Turns the symbols of one FSK frame into log-likelihood ratios."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Values = NDArray[np.float64]

_ROUNDS = 3
#: The baseline wanders with the tuning, and behind a sound card's coupling capacitor.
_BASELINE_WEIGHTS = np.hanning(129)[1:-1]
_FITTED_VALUES = 4
_HIGHEST_SNR = 1000.0
#: How often a click of the FM discriminator hits a symbol, with noise as strong as the signal.
_CLICK_RATE = 0.005
#: Transmitters often switch off before their last symbol is quite out.
_LAST_CLICK_RATE = 0.3


@dataclass(frozen=True)
class Equalised:
    llrs: Values
    snr: float  #: A symbol's square over the noise variance, which is twice Es/N0.


def _smoothed(values: Values) -> Values:
    middle = slice(len(_BASELINE_WEIGHTS) // 2, len(_BASELINE_WEIGHTS) // 2 + len(values))
    total = np.convolve(values, _BASELINE_WEIGHTS)[middle]
    return total / np.convolve(np.ones(len(values)), _BASELINE_WEIGHTS)[middle]


def _log_density(noise: Values, snr: float) -> Values:
    """Of Gaussian noise with clicks. A symbol far from both levels thus counts as unreliable."""
    clicks = np.append(np.full(len(noise) - 1, _CLICK_RATE), _LAST_CLICK_RATE)
    usual = np.log((1 - clicks) * np.sqrt(snr)) - snr * noise**2 / 2
    density: Values = np.logaddexp(usual, np.log(clicks) - noise**2 / 2)
    return density


def equalise(symbols: Values, previous: float) -> Equalised:
    """Removes the baseline and what each symbol's neighbours leak into it.

    Both are fitted to the frame's own decisions. `previous` is the symbol before it, 1 or -1.
    """
    symbols = np.nan_to_num(symbols, nan=0, posinf=0, neginf=0)
    symbols = symbols / (np.abs(symbols).mean() or 1)
    count = len(symbols)
    clean, expected = symbols, np.sign(symbols)
    baseline: Values = np.zeros(count)
    for _ in range(_ROUNDS):
        neighbours = [np.append(previous, expected[:-1]), np.append(expected[1:], 0)]
        model = np.stack([np.sign(clean), *neighbours])
        # The ridge settles frames with hardly a transition, where the three rows are alike.
        weights = np.linalg.solve(
            model @ model.T + np.diag([1e-9, 2, 2]), model @ (symbols - baseline)
        )
        baseline = _smoothed(symbols - weights @ model)
        clean = symbols - baseline - weights[1:] @ model[1:]
        clean /= np.abs(clean).mean() or 1
        variance = np.sum((np.abs(clean) - 1) ** 2) / (count - _FITTED_VALUES)
        snr = 1 / max(variance, 1 / _HIGHEST_SNR)
        llrs = _log_density(clean - 1, snr) - _log_density(clean + 1, snr)
        expected = np.tanh(llrs / 2)
    return Equalised(llrs, snr)
