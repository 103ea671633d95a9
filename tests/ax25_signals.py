# SPDX-License-Identifier: GPL-3.0-or-later
"""AX.25 on BPSK, made from the standard alone, for the tests and the benchmarks."""

import binascii

import numpy as np
from scipy import signal

FLAG = [0, 1, 1, 1, 1, 1, 1, 0]
_OVERSAMPLING = 16


def header(destination="CQ", source="N0CALL"):
    """The addresses, control byte and protocol byte of an unnumbered information frame."""
    shifted = [bytes(2 * ord(letter) for letter in call.ljust(6)) for call in (destination, source)]
    return shifted[0] + b"\xe0" + shifted[1] + b"\x61\x03\xf0"


def random_frames(rng, count, length=56, start=None):
    start = header() if start is None else start
    return [start + rng.bytes(length - len(start)) for _ in range(count)]


def stuffed_bits(frame):
    bits = np.unpackbits(np.frombuffer(frame, np.uint8), bitorder="little")
    # In the order of sending, CRC-16/X-25 is the complement of binascii's CRC.
    crc = binascii.crc_hqx(np.packbits(bits).tobytes(), 0xFFFF) ^ 0xFFFF
    text = "".join(map(str, bits)) + f"{crc:016b}"
    return [int(bit) for bit in text.replace("11111", "111110")]


def burst(frames, scrambled=True, preamble=16, between=2, tail=3):
    """The channel symbols, 1 or -1, of frames with this many flags before, between and after."""
    bits = FLAG * preamble
    for index, frame in enumerate(frames, 1):
        bits += stuffed_bits(frame) + FLAG * (between if index < len(frames) else tail)
    line = (np.cumsum(1 - np.array(bits)) % 2).tolist()
    if scrambled:
        line = [0] * 17 + line
        for at in range(17, len(line)):
            line[at] ^= line[at - 12] ^ line[at - 17]
        line = line[17:]
    return 2.0 * np.array(line) - 1


def _pulse(roll_off):
    if roll_off is None:
        return np.ones(_OVERSAMPLING)
    frequency = np.fft.rfftfreq(16 * _OVERSAMPLING, 1 / _OVERSAMPLING)
    slope = np.clip((frequency - (1 - roll_off) / 2) / roll_off, 0, 1)
    return np.fft.fftshift(np.fft.irfft(np.cos(np.pi / 2 * slope))) * _OVERSAMPLING


def modulate(symbols, sample_rate, baud, carrier=0.0, drift=0.0, roll_off=0.5):
    """Complex samples of power 1. `drift` is in Hz a second; roll_off=None is square pulses."""
    pulse = _pulse(roll_off)
    shaped = signal.upfirdn(pulse, symbols, _OVERSAMPLING)[len(pulse) // 2 :]
    time = np.arange(int(len(symbols) * sample_rate / baud)) / sample_rate
    baseband = np.interp((time * baud - 0.5) * _OVERSAMPLING, np.arange(len(shaped)), shaped)
    return baseband * np.exp(2j * np.pi * (carrier + drift * time / 2) * time + 1j)


def add_noise(rng, samples, samples_per_symbol, esn0_db, real=False):
    """With `real`, the result is audio: the real part, at the same power and Es/N0."""
    deviation = np.sqrt(samples_per_symbol / 10 ** (esn0_db / 10) / 2)
    if real:
        return np.sqrt(2) * samples.real + deviation * rng.standard_normal(len(samples))
    return samples + deviation * rng.standard_normal(2 * len(samples)).view(complex)
