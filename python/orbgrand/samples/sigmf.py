# SPDX-License-Identifier: GPL-3.0-or-later
"""SigMF recordings: a metadata file beside its dataset, or an archive of the two."""

import contextlib
import json
import re
import sys
import tarfile
from pathlib import Path
from typing import IO, Any

from .recording import Recording, bytes_left
from .sample_formats import SampleFormat

_META, _DATA, _ARCHIVE = ".sigmf-meta", ".sigmf-data", ".sigmf"
_DATATYPE = re.compile(r"([cr])(?:([iu])(8)(?:_[lb]e)?|(f(?=32|64)|[iu](?=16|32))(\d\d)_([lb])e)")
_LARGEST_METADATA = 64 << 20


def is_named_by(path: Path) -> bool:
    """Either file of a recording names it, and so does their common stem."""
    if path.suffix in (_META, _DATA, _ARCHIVE):
        return True
    return not path.exists() and Path(f"{path}{_META}").exists()


def open_recording(path: Path, files: contextlib.ExitStack) -> Recording:
    if path.suffix == _ARCHIVE:
        return _open_archive(path, files)
    stem = path.with_suffix("") if path.suffix in (_META, _DATA) else path
    name = f"{stem}{_META}"
    with open(name, "rb") as stream:
        metadata = _load(stream, name)
    dataset = Path(f"{stem}{_DATA}")
    if other_name := metadata["global"].get("core:dataset"):
        dataset = path.parent / Path(str(other_name)).name
    return _describe(metadata, name, files.enter_context(dataset.open("rb")), str(dataset))


def _open_archive(path: Path, files: contextlib.ExitStack) -> Recording:
    try:
        archive = files.enter_context(tarfile.open(path, "r:"))  # noqa: SIM115
        members = {member.name: member for member in archive if member.isfile()}
    except tarfile.TarError as error:
        raise ValueError(f"{path} is not a whole SigMF archive: {error}") from None
    stems = [name.removesuffix(_META) for name in members if name.endswith(_META)]
    stems = [stem for stem in stems if stem + _DATA in members]
    if len(stems) != 1:
        raise ValueError(f"{path} holds {len(stems)} recordings, not 1: unpack it and name one")
    meta, data = (archive.extractfile(members[stems[0] + suffix]) for suffix in (_META, _DATA))
    assert meta is not None and data is not None  # Both are regular files.
    return _describe(_load(meta, str(path)), str(path), data, str(path))


def _load(stream: IO[bytes], name: str) -> dict[str, Any]:
    text = stream.read(_LARGEST_METADATA + 1)
    if len(text) > _LARGEST_METADATA:
        raise ValueError(f"{name} has more than {_LARGEST_METADATA >> 20} MiB of metadata")
    try:
        # Only ASCII fields are used, so a description in a legacy code page does no harm.
        metadata = json.loads(text.decode(json.detect_encoding(text), errors="replace"))
    except (ValueError, RecursionError) as error:
        raise ValueError(f"{name} is not valid JSON in UTF-8: {error}") from None
    if not isinstance(metadata, dict) or not isinstance(metadata.get("global"), dict):
        raise ValueError(f'{name} is not SigMF metadata: it has no "global" object')
    return metadata


def _describe(metadata: dict[str, Any], name: str, data: IO[bytes], data_name: str) -> Recording:
    def number(fields: dict[str, Any], key: str, default: int = 0) -> float:
        value = fields.get(key)
        if value is None:
            return default
        if type(value) not in (int, float) or not 0 <= value <= sys.maxsize:
            raise ValueError(f"{name}: {key} is {value!r:.40}, but must be a JSON number from 0 up")
        return float(value)

    settings = metadata["global"]
    sample_format = _parse_datatype(settings.get("core:datatype"), name)
    if (channels := number(settings, "core:num_channels", 1)) != 1:
        raise ValueError(f"{name}: core:num_channels is {channels:g}, but must be 1")
    captures = metadata.get("captures") or []
    if not isinstance(captures, list) or not all(isinstance(each, dict) for each in captures):
        raise ValueError(f'{name}: "captures" must be a list of objects')
    headers = {
        int(number(capture, "core:sample_start")): int(number(capture, "core:header_bytes"))
        for capture in captures
        if capture.get("core:header_bytes")
    }
    size = bytes_left(data)
    if size is not None:
        size = max(0, size - sum(headers.values()) - int(number(settings, "core:trailing_bytes")))
    sample_rate = number(settings, "core:sample_rate")
    return Recording(data_name, data, sample_format, sample_rate, size, headers=headers)


def _parse_datatype(datatype: object, name: str) -> SampleFormat:
    match = _DATATYPE.fullmatch(str(datatype).strip().lower())
    if match is None:
        raise ValueError(
            f"{name}: core:datatype is {datatype!r:.40}, but must be a SigMF type "
            "such as cu8, ci16_le, cf32_le or rf32_le"
        )
    domain, byte_kind, byte_bits, kind, bits, order = match.groups()
    width = int(bits or byte_bits) // 8
    return SampleFormat(kind or byte_kind, width, domain == "c", ">" if order == "b" else "<")
