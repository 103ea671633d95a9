# SPDX-License-Identifier: GPL-3.0-or-later
"""The readers of recordings, against files that SciPy and the standard library write."""

import contextlib
import io
import json
import os
import shutil
import struct
import tarfile
import wave
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import soundfile
from hypothesis import given
from hypothesis import strategies as st
from scipy.io import wavfile

from orbgrand.samples import open_recording
from orbgrand.samples.sample_formats import to_floats

VALUES = np.sin(np.arange(2000) * 0.37) * 0.9


def read(path, *arguments):
    with open_recording(str(path), *arguments) as recording:
        values = np.concatenate([to_floats(piece) for piece in recording.pieces()])
    return values, recording


def stored(dtype):
    dtype = np.dtype(dtype)
    if dtype.kind == "f":
        return VALUES.astype(dtype)
    half = 2.0 ** (8 * dtype.itemsize - 1)
    return np.round(VALUES * half + (half - 0.5 if dtype.kind == "u" else 0)).astype(dtype)


def assert_holds_values(values, dtype):
    step = 2.0 ** (1 - 8 * np.dtype(dtype).itemsize)
    np.testing.assert_allclose(values, VALUES, atol=max(step * 0.51, 2e-7))


def wav_bytes(dtype="<i2", channels=1):
    stream = io.BytesIO()
    wavfile.write(stream, 44100, stored(dtype).reshape(-1, channels))
    return stream.getvalue()


def write_sigmf(folder, datatype="ci16_le", dtype="<i2", captures=(), **fields):
    settings = {"core:datatype": datatype, "core:sample_rate": 2.4e6, "core:version": "1.0.0"}
    settings |= {f"core:{key}": value for key, value in fields.items()}
    meta = folder / "pass.1.sigmf-meta"
    meta.write_text(json.dumps({"global": settings, "captures": captures, "annotations": []}))
    stored(dtype).tofile(folder / "pass.1.sigmf-data")
    return meta


@pytest.mark.parametrize("channels", [1, 2])
@pytest.mark.parametrize("dtype", ["u1", "<i2", "<i4", "<f4", "<f8"])
def test_wav(tmp_path, dtype, channels):
    (tmp_path / "a").write_bytes(wav_bytes(dtype, channels))
    values, recording = read(tmp_path / "a")
    assert_holds_values(values, dtype)
    assert recording.sample_rate == 44100
    assert recording.sample_format.is_complex == (channels == 2)
    assert recording.warnings == []


def test_wav_of_24_bits(tmp_path):
    with wave.open(str(tmp_path / "a.wav"), "wb") as file:
        file.setparams((2, 3, 96000, 0, "NONE", ""))
        file.writeframes(stored("<i4").view("u1").reshape(-1, 4)[:, 1:].tobytes())
    np.testing.assert_allclose(read(tmp_path / "a.wav")[0], VALUES, atol=2e-7)


@pytest.mark.parametrize("signature", [b"RIFF", b"RF64"])
def test_extensible_wav_among_other_chunks(tmp_path, signature):
    def chunk(label, body, size=None):
        return label + struct.pack("<I", size or len(body)) + body + bytes(len(body) % 2)

    data = stored("<f4").tobytes()
    is_large = signature == b"RF64"
    chunks = [
        chunk(b"ds64" if is_large else b"JUNK", struct.pack("<QQQI", 0, len(data), 0, 0)),
        chunk(b"fmt ", struct.pack("<HHIIHHHHIH14x", 0xFFFE, 2, 8000, 0, 8, 32, 22, 32, 3, 3)),
        chunk(b"auxi", b"x" * 101),
        chunk(b"data", data, 0xFFFFFFFF if is_large else None),
        chunk(b"LIST", b"not samples"),
    ]
    (tmp_path / "a.wav").write_bytes(signature + bytes(4) + b"WAVE" + b"".join(chunks))
    values, recording = read(tmp_path / "a.wav")
    assert_holds_values(values, "<f4")
    assert recording.warnings == []


@pytest.mark.parametrize("size", [0, 0x7FFFF000, 0xFFFFFFFF])
def test_wav_whose_writer_did_not_know_its_length(tmp_path, size):
    whole = wav_bytes()
    (tmp_path / "a.wav").write_bytes(whole[:40] + struct.pack("<I", size) + whole[44:])
    values, recording = read(tmp_path / "a.wav")
    assert_holds_values(values, "<i2")
    assert recording.warnings == []


@pytest.mark.parametrize(
    ("name", "dtype"),
    [
        ("cu8", "u1"),
        ("cs8", "i1"),
        ("cs16", "<i2"),
        ("cf32", "<f4"),
        ("s16", "<i2"),
        ("f32", "<f4"),
    ],
)
def test_raw_by_option_or_by_suffix(tmp_path, name, dtype):
    for file, raw_format in (("a.bin", name), (f"a.{name}", None)):
        stored(dtype).tofile(tmp_path / file)
        values, recording = read(tmp_path / file, raw_format, 1e6)
        assert_holds_values(values, dtype)
        assert recording.sample_format.is_complex == name.startswith("c")


@pytest.mark.parametrize(
    ("datatype", "dtype"),
    [("cu8", "u1"), ("ri8", "i1"), ("ci16_be", ">i2"), ("cu16_le", "<u2"), ("rf64_be", ">f8")],
)
@pytest.mark.parametrize("suffix", [".sigmf-meta", ".sigmf-data", "", ".sigmf"])
def test_sigmf_by_any_of_its_names(tmp_path, datatype, dtype, suffix):
    write_sigmf(tmp_path, datatype, dtype)
    with tarfile.open(tmp_path / "pass.1.sigmf", "w") as archive:
        for file in tmp_path.glob("*.sigmf-*"):
            archive.add(file, f"pass.1/{file.name}")
    values, recording = read(tmp_path / f"pass.1{suffix}")
    assert_holds_values(values, dtype)
    assert recording.sample_rate == 2.4e6
    assert recording.sample_format.is_complex == datatype.startswith("c")


@pytest.mark.parametrize(("offset", "first"), [(0, 0), (5000, 5000), (5000, 0)])
def test_sigmf_dataset_with_headers_and_a_trailer(tmp_path, offset, first):
    captures = [{"core:sample_start": first + at, "core:header_bytes": 5} for at in (0, 100)]
    meta = write_sigmf(
        tmp_path, captures=captures, dataset="other.dat", trailing_bytes=3, offset=offset
    )
    data = stored("<i2").tobytes()
    (tmp_path / "other.dat").write_bytes(b"first" + data[:400] + b"again" + data[400:] + b"end")
    values, recording = read(meta)
    assert_holds_values(values, "<i2")
    assert recording.warnings == []


def write_archive(folder, suffix):
    (folder / "pass.1").mkdir(exist_ok=True)
    write_sigmf(folder / "pass.1")
    kind = {"gz": "gztar", "xz": "xztar", "zip": "zip"}[suffix]
    archive = shutil.make_archive(folder / "made", kind, folder, "pass.1")
    return shutil.move(archive, folder / f"pass.1.sigmf.{suffix}")


@pytest.mark.parametrize("suffix", ["gz", "xz", "zip"])
def test_compressed_sigmf(tmp_path, suffix):
    values, recording = read(write_archive(tmp_path, suffix))
    assert_holds_values(values, "<i2")
    assert (recording.sample_rate, recording.warnings) == (2.4e6, [])


@pytest.mark.parametrize(
    ("name", "rate"),
    [
        ("g001_433.92M_250k.cu8", 250e3),
        ("1024k_868M.cu8", 1024e3),
        ("pass-2.4Msps-137500kHz.cs16", 2.4e6),
        ("a_48000sps.s16", 48e3),
        ("gqrx_20240501_183000_435500000_1800000_fc.raw", 1.8e6),
        ("x_433.92M.cu8", None),
        ("picsat_9k6.s16", None),
        ("x_9.6k_250k.cu8", None),
    ],
)
def test_the_rate_in_a_name(tmp_path, name, rate):
    (tmp_path / "1k_").mkdir()
    path = tmp_path / "1k_" / name
    path.write_bytes(bytes(80))
    assert read(path, None, 7)[1].sample_rate == 7
    if rate:
        assert read(path)[1].sample_rate == rate
    else:
        with pytest.raises(ValueError, match="give --sample-rate"):
            read(path)


def test_wav_whose_size_has_wrapped(tmp_path):
    with open(tmp_path / "a.wav", "wb") as file:
        file.write(wav_bytes())
        file.seek(2**32, os.SEEK_CUR)  # The file is sparse.
        file.write(b"LIST\4\0\0\0INFO")
    with open_recording(str(tmp_path / "a.wav")) as recording:
        assert recording.samples == 2**31 + len(VALUES)
        pieces = recording.pieces()
        assert len(next(pieces)) + len(next(pieces)) > len(VALUES)
    (tmp_path / "a.wav").unlink()


@pytest.mark.parametrize("dtype", ["u1", "<i2", "<i4"])
def test_wav_in_a_pipe_goes_on_past_a_size_that_is_too_small(tmp_path, dtype):
    whole = wav_bytes(dtype)
    os.mkfifo(tmp_path / "pipe")
    with ThreadPoolExecutor() as writer:
        writer.submit((tmp_path / "pipe").write_bytes, whole[:40] + b"\x40\0\0\0" + whole[44:])
        values, recording = read(tmp_path / "pipe")
    assert_holds_values(values, dtype)
    assert "goes on after" in recording.warnings[0]


@pytest.mark.parametrize("suffix", ["flac", "ogg"])
def test_truncated_compressed_audio_gives_its_samples(tmp_path, suffix):
    path, audio = tmp_path / f"a.{suffix}", np.random.default_rng(0).normal(0, 0.1, 200_000)
    soundfile.write(path, audio, 48000)
    whole = read(path)[0]
    path.write_bytes(path.read_bytes()[: path.stat().st_size // 2])
    values, recording = read(path)
    assert 80_000 < len(values) < 110_000 and (values == whole[: len(values)]).all()
    assert "truncated" in recording.warnings[0]


def test_flac_whose_writer_did_not_know_its_length(tmp_path):
    soundfile.write(tmp_path / "a.flac", np.tile(stored("<i2"), 10), 48000)
    data = bytearray((tmp_path / "a.flac").read_bytes())
    data[22:26] = bytes(4)
    (tmp_path / "a.flac").write_bytes(data)
    values, recording = read(tmp_path / "a.flac")
    assert (values * 32768 == np.tile(stored("<i2"), 10)).all() and recording.warnings == []


def test_stereo_with_dither_after_a_long_silence_is_audio(tmp_path):
    audio = np.r_[np.zeros(300_000), np.tile(stored("<i2"), 3)]
    dither = np.random.default_rng(0).integers(-1, 2, (len(audio), 2))
    wavfile.write(tmp_path / "a.wav", 48000, (audio[:, None] + dither).astype("<i2"))
    values, recording = read(tmp_path / "a.wav")
    assert (values * 32768 == audio + dither[:, 0]).all()
    assert (recording.sample_format.is_complex, recording.warnings) == (False, [])


def test_channels_that_part_later_get_a_warning(tmp_path):
    sides = np.tile(stored("<i2"), (2, 100)).T.copy()
    sides[150_000:, 1] = 0
    wavfile.write(tmp_path / "a.wav", 48000, sides)
    assert "which now differ" in read(tmp_path / "a.wav")[1].warnings[0]


@given(st.sampled_from(["gz", "xz", "zip", "flac", "ogg"]), st.integers(0), st.integers(0, 256))
def test_damage_to_a_compressed_file_is_read_or_refused(tmp_path, suffix, at, byte):
    if suffix in ("flac", "ogg"):
        soundfile.write(path := tmp_path / f"a.{suffix}", VALUES, 48000)
    else:
        path = write_archive(tmp_path, suffix)
    data = bytearray(path.read_bytes())
    at %= len(data)
    path.write_bytes(data[:at] + (bytes([byte]) + data[at + 1 :] if byte < 256 else b""))
    with contextlib.suppress(ValueError, OSError), open_recording(str(path)) as recording:
        assert all(np.isfinite(piece).all() for piece in recording.pieces())


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_sigmf_metadata_as_an_editor_saved_it(tmp_path, encoding):
    meta = write_sigmf(tmp_path, author="Someone")
    meta.write_text(meta.read_text().replace("Someone", "\xe9t\xe9"), encoding)
    assert read(meta)[1].sample_rate == 2.4e6


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"datatype": "cf16_le"}, "core:datatype is 'cf16_le'"),
        ({"num_channels": 2}, "core:num_channels is 2"),
        ({"sample_rate": "2,4"}, "core:sample_rate is '2,4'"),
        ({"sample_rate": float("nan")}, "core:sample_rate is nan"),
        ({"sample_rate": None}, "give --sample-rate"),
    ],
)
def test_sigmf_mistakes_are_named(tmp_path, fields, words):
    with pytest.raises(ValueError, match=words):
        read(write_sigmf(tmp_path, **fields))


def test_truncated_files_give_their_whole_samples_and_a_warning(tmp_path):
    (tmp_path / "a.wav").write_bytes(wav_bytes(channels=2)[: 44 + 403])
    values, recording = read(tmp_path / "a.wav")
    assert len(values) == 200
    assert "holds 100 of 1000 samples" in recording.warnings[0]
    (tmp_path / "a.cs16").write_bytes(bytes(403))
    values, recording = read(tmp_path / "a.cs16", None, 1e6)
    assert len(values) == 200
    assert "3 of 4 bytes" in recording.warnings[0]


def test_values_that_are_not_finite_become_zero(tmp_path):
    np.array([1, np.nan, -np.inf, 2], "<f4").tofile(tmp_path / "a.cf32")
    values, recording = read(tmp_path / "a.cf32", None, 1e6)
    assert values.tolist() == [1, 0, 0, 2]
    assert "2 values that are not finite" in recording.warnings[0]


@given(st.booleans(), st.lists(st.tuples(st.integers(0, 99), st.integers(0, 255))), st.integers(0))
def test_a_damaged_header_is_read_or_refused(tmp_path, is_wav, changes, length):
    path = tmp_path / "a.wav" if is_wav else write_sigmf(tmp_path)
    data = bytearray(wav_bytes("<f4") if is_wav else path.read_bytes())
    for at, byte in changes[:3]:
        data[at] = byte
    path.write_bytes(data[: length % 300] if length % 2 else data)
    with contextlib.suppress(ValueError):
        assert np.isfinite(read(path)[0]).all()
