# SPDX-License-Identifier: GPL-3.0-or-later
"""Reads recordings of radio signals piece by piece: WAV, SigMF and raw samples."""

import contextlib
import sys
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import BinaryIO

from . import sigmf, wav
from .recording import Recording, bytes_left
from .sample_formats import RAW_FORMATS, RAW_SUFFIXES

__all__ = ["RAW_FORMATS", "Recording", "open_recording"]


@contextlib.contextmanager
def open_recording(
    name: str, raw_format: str | None = None, sample_rate: float | None = None
) -> Iterator[Recording]:
    """Opens a file, or standard input for "-". `sample_rate` overrides what the file says.

    Raises ValueError, with the cause, when the input cannot be read as samples.
    """
    with contextlib.ExitStack() as files:
        if name == "-":
            recording = _from_stream(sys.stdin.buffer, "standard input", raw_format)
        elif raw_format is None and sigmf.is_named_by(Path(name)):
            recording = sigmf.open_recording(Path(name), files)
        else:
            recording = _from_stream(files.enter_context(open(name, "rb")), name, raw_format)
        if sample_rate is not None:
            recording = replace(recording, sample_rate=sample_rate)
        if not recording.sample_rate:
            raise ValueError(f"{recording.name} does not state its sample rate: give --sample-rate")
        yield recording


def _from_stream(stream: BinaryIO, name: str, raw_format: str | None) -> Recording:
    size = bytes_left(stream)
    start = stream.read(wav.SIGNATURE_BYTES)
    if wav.has_signature(start):
        if raw_format is not None:
            raise ValueError(f"{name} is a WAV file, not raw {raw_format}: leave out --format")
        return wav.open_recording(stream, name, start)
    raw_format = raw_format or RAW_SUFFIXES.get(Path(name).suffix.lower())
    if raw_format is None:
        raise ValueError(
            f"{name} is neither WAV nor SigMF: for raw samples give --sample-rate and "
            f"--format, one of {', '.join(RAW_FORMATS)}"
        )
    return Recording(name, stream, RAW_FORMATS[raw_format], size=size, already_read=start)
