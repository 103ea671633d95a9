# SPDX-License-Identifier: GPL-3.0-or-later
"""Audio gives the same frames however a recorder saved it."""

import numpy as np
import pytest
import soundfile

import ax25_signals
import flowgraphs  # noqa: F401  (skips without GNU Radio)
from commands import as_lines, refusal, run
from orbgrand.samples import open_recording
from orbgrand.samples.sample_formats import to_floats

AX25 = ("receive", "ax25-bpsk", "--baud", 9600, "--audio-offset", 12000)


def resaved(source, path, sides=(1, 1), **options):
    audio, rate = soundfile.read(source, dtype="int16")
    soundfile.write(path, np.outer(audio, sides).astype(np.int16), rate, **options)
    return path


@pytest.mark.parametrize(
    ("name", "sides", "options"),
    [
        ("a.wav", (1, 1), []),
        ("a.flac", (1,), []),
        ("a.flac", (1, 1), []),
        ("a.ogg", (1, 1), []),
        ("a.wav", (0, 1), ["--channel", "right"]),
        ("a.flac", (1, -1), ["--channel", "left"]),
    ],
)
def test_the_frames_come_out(satellite, tmp_path, name, sides, options):
    path = resaved(satellite[0], tmp_path / name, sides)
    # Without --audio-offset only audio is searched from end to end.
    command = ["receive", "ax25-bpsk", "--baud", 9600, *options]
    outcome = run(*command, path)
    assert outcome.stdout == as_lines(satellite[1]) and "warning" not in outcome.stderr
    assert run(*command, "-", stdin=path.read_bytes()) == outcome


@pytest.mark.parametrize(("phase", "options"), [(0, []), (1, []), (np.pi / 4, ["--channel", "iq"])])
def test_two_channels_of_iq_stay_iq(tmp_path, phase, options):
    sent = ax25_signals.random_frames(np.random.default_rng(1), 2)
    baseband = ax25_signals.modulate(ax25_signals.burst(sent), 48000, 9600, 0).real
    samples = 0.3 * np.r_[np.zeros(100_000), baseband] * np.exp(1j * phase)
    soundfile.write(tmp_path / "a.wav", samples.view(float).reshape(-1, 2), 48000)
    outcome = run("receive", "ax25-bpsk", "--baud", 9600, *options, tmp_path / "a.wav")
    assert outcome.stdout == as_lines(sent)


def test_channels_that_differ_are_mentioned_when_nothing_is_found(satellite, tmp_path):
    path = resaved(satellite[0], tmp_path / "a.wav", (1, 0))
    assert "give --channel left" in run("receive", "ax25-bpsk", "--baud", 1200, path).stderr
    assert "only one channel" in refusal(*AX25, "--channel", "right", satellite[0])


def test_every_real_recording_reads_the_same_as_stereo_and_as_flac(test_data, tmp_path):
    """The receivers get the very same samples, so this holds for every protocol."""

    def read(path):
        with open_recording(str(path)) as recording:
            samples = np.concatenate([to_floats(piece) for piece in recording.pieces()]).tobytes()
        return samples, recording.sample_rate, recording.is_complex, recording.warnings

    sources = sorted((test_data / "recordings").glob("*.wav"))
    assert sources
    for source in sources:
        for name, sides in [("a.wav", (1, 1)), ("a.flac", (1,)), ("b.flac", (1, 1))]:
            assert read(resaved(source, tmp_path / name, sides)) == read(source), source
