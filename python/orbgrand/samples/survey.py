# SPDX-License-Identifier: GPL-3.0-or-later
"""A rough look at samples as they pass: their level, their clipping and their strongest signal."""

import math

import numpy as np
from numpy.typing import NDArray

from .sample_formats import Values, to_floats

#: A block is this many spectra, whose mean in noise stays below `_STANDS_OUT` times the median.
_SPECTRA, _STANDS_OUT = 16, 5
#: Bins of at most 200 Hz tell a carrier's place; more than 2048 would dilute a short burst.
_BIN_HERTZ, _FEWEST_BINS, _MOST_BINS = 200, 64, 2048
#: Examining a block takes longer than decoding it. So after the first few only the loudest of a
#: stretch is examined, and the stretches grow with the run, by this share of it.
_BLOCKS_IN_FULL, _STRETCH_SHARE, _SHORTEST_STRETCH, _LONGEST_STRETCH = 16, 0.25, 32, 512
#: So many values tell the loudness of a block to 0.1 dB.
_LOUDNESS_VALUES = 4096
#: The largest code of 8 bits, and a little over 1, beyond which floats have no known full scale.
_FULL_SCALE = (127 / 128, 1.01)
#: Gaussian noise has a kurtosis of 3. Bursts have more, and a steady modulated carrier less.
_NOISE_KURTOSIS = (2.3, 4)
#: Below one step of 8 bits, rounding decides the kurtosis.
_LEAST_SHAPED_POWER = 128.0**-2


class Survey:
    def __init__(self, sample_rate: float, is_complex: bool) -> None:
        bins = 2 ** math.ceil(math.log2(max(sample_rate / _BIN_HERTZ, _FEWEST_BINS)))
        self._window = np.hanning(min(bins, _MOST_BINS))
        self._is_complex = is_complex
        self._block_values = _SPECTRA * len(self._window) * (2 if is_complex else 1)
        self._parts: list[Values] = []
        self._loudest: Values = np.empty(0)
        self._loudest_energy = -1.0
        self._filled = self._blocks = self._examined = self._stretch_end = 0
        self._power_sum = self._peak = self._most_clipped = self._prominence = 0.0
        self._clearest = np.empty(0)
        self.resolution = sample_rate / len(self._window)
        self.is_like_noise = True

    def add(self, values: Values) -> None:
        """The values must not change afterwards."""
        while len(values):
            count = min(len(values), self._block_values - self._filled)
            self._parts.append(values[:count])
            values, self._filled = values[count:], (self._filled + count) % self._block_values
            if not self._filled:
                parts, self._parts = self._parts, []
                self._take_block(np.concatenate(parts) if len(parts) > 1 else parts[0])

    def finish(self) -> None:
        """Examines the block that was kept for later. Call it before asking for results."""
        if self._loudest_energy >= 0:
            self._examine(to_floats(self._loudest).astype(float))
        self._loudest_energy = -1.0

    def _take_block(self, block: Values) -> None:
        # An odd stride takes I and Q alike.
        some = to_floats(block[:: len(block) // _LOUDNESS_VALUES | 1])
        if (energy := float(np.einsum("i,i", some, some))) > self._loudest_energy:
            self._loudest_energy, self._loudest = energy, block
        self._blocks += 1
        if self._blocks <= _BLOCKS_IN_FULL or self._blocks >= self._stretch_end:
            self.finish()
            stretch = max(int(_STRETCH_SHARE * self._blocks), _SHORTEST_STRETCH)
            self._stretch_end = self._blocks + min(stretch, _LONGEST_STRETCH)

    @property
    def has_begun(self) -> bool:
        return self._examined > 0

    @property
    def is_silent(self) -> bool:
        return self._power_sum == 0

    @property
    def level_db(self) -> float:
        return 10 * math.log10(self._power_sum / self._examined)

    @property
    def clipped_share(self) -> float:
        """In the worst block."""
        return self._most_clipped if self._peak <= _FULL_SCALE[1] else 0

    def strongest_frequency(self) -> float | None:
        """The middle of the signal that stood highest above the rest of its spectrum, in Hz."""
        if self._prominence < _STANDS_OUT:
            return None
        # Smoothing bridges the dips within one signal, which ends where it has lost 9 dB.
        excess = np.convolve(self._clearest - 1, np.ones(7), "same")
        peak = int(excess.argmax())
        outside = np.r_[-1, np.flatnonzero(excess < excess[peak] / 8), len(excess)]
        after = int(np.searchsorted(outside, peak))
        bins = np.arange(outside[after - 1] + 1, outside[after])
        middle = np.average(bins, weights=excess[bins])
        return float(middle - self._is_complex * len(excess) // 2) * self.resolution

    def _examine(self, values: NDArray[np.float64]) -> None:
        self._examined += 1
        sizes = np.abs(values)
        self._peak = max(self._peak, sizes.max())
        self._most_clipped = max(self._most_clipped, float(np.mean(sizes >= _FULL_SCALE[0])))
        samples = values.view(complex) if self._is_complex else values
        samples = samples - samples.mean()
        squares = samples.view(float) ** 2
        power = squares.mean()
        self._power_sum += power
        if power > _LEAST_SHAPED_POWER:
            kurtosis = np.mean(squares**2) / power**2
            self.is_like_noise &= bool(_NOISE_KURTOSIS[0] < kurtosis < _NOISE_KURTOSIS[1])
        if power:
            self._examine_spectrum(samples.reshape(_SPECTRA, -1) * self._window)

    def _examine_spectrum(self, rows: NDArray[np.inexact]) -> None:
        spectra = np.fft.fftshift(np.fft.fft(rows), 1) if self._is_complex else np.fft.rfft(rows)
        spectrum = np.mean(spectra.real**2 + spectra.imag**2, axis=0)
        spectrum /= max(np.median(spectrum), np.finfo(np.float32).tiny)
        if spectrum.max() > self._prominence:
            self._prominence, self._clearest = spectrum.max(), spectrum
