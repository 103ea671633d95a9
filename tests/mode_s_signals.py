# SPDX-License-Identifier: GPL-3.0-or-later
"""Mode S as a radio would record it, made from the standard alone, for tests and benchmarks."""

import numpy as np
from scipy import signal

PREAMBLE = [1, 0, 1, 0, 0, 0, 0, 1, 0, 1, 0, 0, 0, 0, 0, 0]
_CHIP_RATE = 2e6
_OVERSAMPLING = 20


def with_parity(data, overlay=0):
    remainder = int.from_bytes(data, "big") << 24
    for shift in reversed(range(8 * len(data))):
        if remainder >> (shift + 24):
            remainder ^= 0x1FFF409 << shift
    return data + (remainder ^ overlay).to_bytes(3, "big")


def squitter(rng, address, first_byte=0x8D):
    return with_parity(bytes([first_byte]) + int(address).to_bytes(3, "big") + rng.bytes(7))


def chips(frame):
    bits = np.unpackbits(np.frombuffer(frame, np.uint8))
    return np.concatenate([PREAMBLE, np.column_stack([bits, 1 - bits]).ravel()])


def mode_ac_chips(rng):
    """An older transponder's reply, with its pulses put on the nearest chips."""
    pulses = np.zeros(42)
    pulses[np.round(2.9 * np.arange(15)).astype(int)] = [1, *rng.integers(2, size=13), 1]
    return pulses


def record(rng, transmissions, sample_rate, seconds):
    """Complex noise of power 1 in 2 MHz, with each (time, chips, snr_db) added to it.

    The SNR is that of a pulse's peak before the radio's filter, which is as wide as its sample
    rate. Each transmission has a frequency and a phase of its own.
    """
    count = round(seconds * sample_rate)
    samples = rng.standard_normal(2 * count).view(complex) * np.sqrt(sample_rate / _CHIP_RATE / 2)
    fine_rate = _CHIP_RATE * _OVERSAMPLING
    taps = signal.firwin(6 * _OVERSAMPLING + 1, 0.45 * sample_rate, fs=fine_rate)
    for start, pattern, snr_db in transmissions:
        envelope = np.repeat(pattern, _OVERSAMPLING)
        turns = rng.uniform(-2e5, 2e5) * np.arange(len(envelope)) / fine_rate + rng.random()
        wave = signal.fftconvolve(envelope * np.exp(2j * np.pi * turns), taps)
        time = start + (np.arange(len(wave)) - len(taps) // 2 + 0.5) / fine_rate
        first, last = np.clip(np.ceil(time[[0, -1]] * sample_rate).astype(int), 0, count)
        wanted = np.arange(first, last) / sample_rate
        samples[first:last] += 10 ** (snr_db / 20) * np.interp(wanted, time, wave)
    return samples


def traffic(rng, sample_rate, snr_db, count, aircraft, replies_a_second=0):
    """Samples and the squitters in them. Mode A/C replies within 8 dB of those fall anywhere."""
    spacing = 300e-6
    addresses = rng.integers(1 << 24, size=aircraft)
    frames = [squitter(rng, addresses[index % aircraft]) for index in range(count)]
    starts = spacing * (np.arange(count) + rng.uniform(0.1, 0.4, count))
    sent = [(start, chips(frame), snr_db) for start, frame in zip(starts, frames, strict=True)]
    sent += [
        (start, mode_ac_chips(rng), snr_db + rng.uniform(-8, 8))
        for start in rng.uniform(0, spacing * count, round(replies_a_second * spacing * count))
    ]
    return record(rng, sent, sample_rate, spacing * count), frames
