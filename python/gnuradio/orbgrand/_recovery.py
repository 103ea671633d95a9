# SPDX-License-Identifier: GPL-3.0-or-later
"""Recovers gain, frequency, carrier and timing with stock blocks, for bursts in noise.

A feedback loop wanders off in the gaps and needs hundreds of symbols to lock again. These stages
instead delay the signal and estimate from a window on both sides of each sample, so they are
right from a burst's first symbol. All run at OVERSAMPLING samples a symbol. A `window` is a
multiple of 8 symbols, and `_lag` is the number of samples by which a stage delays.
"""

import math
from typing import Any

import numpy as np

from gnuradio import analog, blocks, digital, fft, gr
from gnuradio import filter as filters

OVERSAMPLING = 4
MAX_SAMPLES_PER_SYMBOL = 20_000
#: The largest carrier offset that is searched for, as a share of the symbol rate.
MAX_OFFSET = 0.3
FLOAT = gr.sizeof_float
COMPLEX = gr.sizeof_gr_complex
#: Slow estimates are made once in this many samples, a whole number of symbols.
_STEP = 16


class Stage(gr.hier_block2):
    """A block with one output stream."""

    _lag = 0
    #: With the usual buffers, so many small blocks spend half their time waking each other.
    _buffer_bytes = 1 << 18

    def __init__(self, input_size: int, output_size: int) -> None:
        super().__init__(
            type(self).__name__,
            gr.io_signature(1, 1, input_size),
            gr.io_signature(1, 1, output_size),
        )

    def _chain(self, *steps: Any) -> Any:
        """Connects `steps` in a row, and returns the last."""
        for step in steps[1:]:
            if not isinstance(step, gr.hier_block2):
                self._enlarge_buffer(step)
        self.connect(*steps)
        return steps[-1]

    def _join(self, block: Any, *sources: Any) -> Any:
        """Connects `sources` to the inputs of `block`, and returns it."""
        for port, source in enumerate(sources):
            self.connect(source, (block, port))
        self._enlarge_buffer(block)
        return block

    def _enlarge_buffer(self, block: Any) -> None:
        items = self._buffer_bytes // block.output_signature().sizeof_stream_item(0)
        if items:
            block.set_min_output_buffer(0, items)

    def _late_input(self, size: int) -> Any:
        return self._chain(self, blocks.delay(size, self._lag))


class Resampler(Stage):
    """From any rate to OVERSAMPLING samples a symbol, keeping `passband` symbol rates a side."""

    def __init__(self, size: int, samples_per_symbol: float, passband: float) -> None:
        super().__init__(size, size)
        fir = filters.fir_filter_ccf if size == COMPLEX else filters.fir_filter_fff
        resampler = filters.mmse_resampler_cc if size == COMPLEX else filters.mmse_resampler_ff
        # Tags would multiply wherever the branches of the later stages meet.
        steps = [blocks.tag_gate(size)]
        rate, lag = samples_per_symbol, 0.0
        if rate > OVERSAMPLING:
            taps = filters.firdes.low_pass(1, rate, OVERSAMPLING / 2, OVERSAMPLING - 2 * passband)
            decimation = int(rate // OVERSAMPLING)
            steps.append(fir(decimation, taps))
            lag += (len(taps) - 1) / 2 / rate
            rate /= decimation
        if rate != OVERSAMPLING:
            steps.append(resampler(0, rate / OVERSAMPLING))
        self._lag = round(lag * OVERSAMPLING)
        self._chain(self, *steps, self)


class CoarseFrequency(Stage):
    """Moves BPSK to 0 Hz. Its square is a tone at twice the offset, which an FFT finds."""

    def __init__(self, window: int) -> None:
        super().__init__(COMPLEX, COMPLEX)
        overlap = 4
        hop = window * OVERSAMPLING // overlap
        bins = 2 * overlap * hop
        taps = filters.firdes.low_pass(1, OVERSAMPLING, 0.5 + MAX_OFFSET, 0.4)
        self._lag = len(taps) // 2 + (overlap - 1) * hop // 2

        band = self._chain(self, filters.fir_filter_ccf(1, taps))
        square = self._join(blocks.multiply_cc(), band, band)
        hops = self._chain(square, blocks.stream_to_vector(COMPLEX, hop))
        recent = [self._chain(hops, blocks.delay(COMPLEX * hop, age)) for age in range(overlap)]
        padding = [blocks.null_source(COMPLEX * hop)] * overlap
        offsets = np.fft.fftshift(np.fft.fftfreq(bins)) * OVERSAMPLING / 2
        peak = self._chain(
            self._join(
                blocks.streams_to_vector(COMPLEX * hop, 2 * overlap), *recent[::-1], *padding
            ),
            fft.fft_vcc(bins, True, [], True),
            blocks.complex_to_mag_squared(bins),
            blocks.multiply_const_vff((abs(offsets) <= MAX_OFFSET).astype(float)),
            blocks.argmax_fs(bins),
        )
        self.connect((peak, 1), blocks.null_sink(gr.sizeof_short))
        oscillator = self._chain(
            peak,
            blocks.short_to_float(),
            blocks.add_const_ff(-bins / 2),
            blocks.repeat(FLOAT, hop),
            analog.frequency_modulator_fc(-math.pi / bins),
        )
        self.connect(self._join(blocks.multiply_cc(), self._late_input(COMPLEX), oscillator), self)


class Carrier(Stage):
    """Turns BPSK onto the real axis, by half the angle of its mean square (Viterbi and Viterbi)."""

    def __init__(self, window: int) -> None:
        super().__init__(COMPLEX, FLOAT)
        weights = np.hanning(window * OVERSAMPLING + 1)
        self._lag = (len(weights) + _STEP) // 2
        carrier = self._chain(
            self._join(blocks.multiply_cc(), self, self),
            filters.fir_filter_ccf(_STEP, weights),
            blocks.complex_to_arg(),
            analog.phase_modulator_fc(-0.5),
        )
        # Half an angle jumps by 180 degrees where the angle wraps. Count the jumps and undo them.
        sign = self._chain(
            carrier,
            digital.diff_phasor_cc(),
            blocks.complex_to_real(),
            digital.binary_slicer_fb(),
            digital.map_bb([1, 0]),
            digital.diff_encoder_bb(2),
            digital.chunks_to_symbols_bc([1, -1]),
        )
        held = self._chain(
            self._join(blocks.multiply_cc(), carrier, sign), blocks.repeat(COMPLEX, _STEP)
        )
        turned = self._join(blocks.multiply_cc(), self._late_input(COMPLEX), held)
        self._chain(turned, blocks.complex_to_real(), self)


class Gain(Stage):
    """Scales a real signal to unit power, and leaves no NaN or infinity in it.

    The louder of the windows before and after a sample sets its gain, which is therefore flat up
    to both ends of a burst.
    """

    def __init__(self, window: int) -> None:
        super().__init__(FLOAT, FLOAT)
        span = window * OVERSAMPLING
        self._lag = span + _STEP // 2
        after = self._chain(
            self._join(blocks.multiply_ff(), self, self),
            filters.fir_filter_fff(_STEP, np.full(span, 1 / span)),
        )
        before = self._chain(after, blocks.delay(FLOAT, span // _STEP))
        level = self._chain(
            self._join(blocks.max_ff(1), after, before),
            blocks.add_const_ff(1e-30),
            blocks.transcendental("sqrt", "float"),
            blocks.repeat(FLOAT, _STEP),
        )
        # A NaN would stay in the symbol clock for good. None survives a conversion to integers.
        resolution = 4096
        self._chain(
            self._join(blocks.divide_ff(), self._late_input(FLOAT), level),
            blocks.float_to_short(1, resolution),
            blocks.short_to_float(1, resolution),
            self,
        )


class Timing(Stage):
    """Samples a finite signal once a symbol, at the peaks of its mean power (Oerder and Meyr)."""

    def __init__(self, window: int) -> None:
        super().__init__(FLOAT, FLOAT)
        span = window * OVERSAMPLING
        self._lag = span // 2 + _STEP

        def at_symbol_rate(weights: Any) -> Any:
            return weights * np.exp(1j * math.tau / OVERSAMPLING * np.arange(len(weights)))

        clock = self._chain(
            self._join(blocks.multiply_ff(), self, self),
            filters.fir_filter_fcc(_STEP, at_symbol_rate(np.hanning(span + 1))),
            blocks.complex_to_arg(),
            analog.phase_modulator_fc(1),
            filters.interp_fir_filter_ccc(_STEP, at_symbol_rate(np.bartlett(2 * _STEP + 1))),
            blocks.complex_to_real(),
            blocks.add_const_ff(2),
        )
        # Symbol Sync has no clock input. So it follows the peaks of the clock in the real part,
        # while the signal rides in the imaginary part, too faint to steer it.
        faint = 2.0**-20
        signal = self._chain(self._late_input(FLOAT), blocks.multiply_const_ff(faint))
        follower = digital.symbol_sync_cc(
            digital.TED_SIGNUM_TIMES_SLOPE_ML,
            OVERSAMPLING,
            loop_bw=0.1,
            damping_factor=2.0,
            ted_gain=math.tau**2 / OVERSAMPLING**2 / 2,
            max_deviation=0.01 * OVERSAMPLING,
        )
        self._chain(
            self._join(blocks.float_to_complex(), clock, signal),
            follower,
            blocks.complex_to_imag(),
            blocks.multiply_const_ff(1 / faint),
            self,
        )
