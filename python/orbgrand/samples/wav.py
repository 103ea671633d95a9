# SPDX-License-Identifier: GPL-3.0-or-later
"""WAV and RF64, read strictly forwards so that a pipe or an unfinished recording will do."""

import struct
from typing import IO

from .recording import Recording, bytes_left, skip
from .sample_formats import SampleFormat

SIGNATURE_BYTES = 12

_PCM, _FLOAT, _EXTENSIBLE = 1, 3, 0xFFFE
_KINDS = {
    (_PCM, 1): "u",
    (_PCM, 2): "i",
    (_PCM, 3): "i",
    (_PCM, 4): "i",
    (_FLOAT, 4): "f",
    (_FLOAT, 8): "f",
}
_LONGEST_FIELDS = 40
# Programs that write to a pipe cannot know the length, and put 0 or a value from here up.
_PLACEHOLDER_SIZE = 0x7FFF0000


def has_signature(start: bytes) -> bool:
    return start[:4] in (b"RIFF", b"RF64", b"BW64") and start[8:] == b"WAVE"


def open_recording(stream: IO[bytes], name: str, signature: bytes) -> Recording:
    """Reads the header that follows `signature`, and leaves the stream at the first sample."""
    chunks: dict[bytes, bytes] = {}
    while True:
        header = stream.read(8)
        if len(header) < 8:
            raise ValueError(f"{name} is truncated: it ends before its first sample")
        label, size = struct.unpack("<4sI", header)
        if label == b"data":
            break
        fields = stream.read(min(size, _LONGEST_FIELDS))
        skip(stream, size + size % 2 - len(fields))
        if label in (b"fmt ", b"ds64"):
            chunks[label] = fields
    sample_format, sample_rate = _parse_format(chunks.get(b"fmt ", b""), name)
    if signature[:4] != b"RIFF" and len(chunks.get(b"ds64", b"")) >= 16:
        size = struct.unpack_from("<Q", chunks[b"ds64"], 8)[0]
    elif size >= _PLACEHOLDER_SIZE:
        size = 0
    return Recording(name, stream, sample_format, sample_rate, size or bytes_left(stream))


def _parse_format(fields: bytes, name: str) -> tuple[SampleFormat, float]:
    if len(fields) < 16:
        raise ValueError(f"{name} is damaged: no whole format chunk comes before its samples")
    encoding, channels, sample_rate, _, _, bits = struct.unpack_from("<HHIIHH", fields)
    if encoding == _EXTENSIBLE and len(fields) >= 26:
        encoding = struct.unpack_from("<H", fields, 24)[0]
    if channels not in (1, 2):
        raise ValueError(f"{name} has {channels} channels: it needs 1 (real) or 2 (I and Q)")
    width = (bits + 7) // 8
    if (encoding, width) not in _KINDS:
        raise ValueError(
            f"{name} has WAV encoding {encoding} with {bits} bits: "
            "it needs PCM of 8, 16, 24 or 32 bits, or floats"
        )
    return SampleFormat(_KINDS[encoding, width], width, channels == 2), float(sample_rate)
