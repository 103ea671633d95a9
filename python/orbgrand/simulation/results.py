# SPDX-License-Identifier: GPL-3.0-or-later
"""The outcome of an experiment, and its files."""

import csv
import io
import json
import math
import os
from dataclasses import asdict, dataclass, fields
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar, get_type_hints

from .counts import NAMES, Counts
from .settings import Settings
from .statistics import binomial_interval

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FilePath = str | os.PathLike[str]
_Record = TypeVar("_Record", "Point", Settings)

_FORMAT = "gr-orbgrand simulation"
_FORMAT_VERSION = 1

_IDENTITY = ("code", "n", "k", "generator", "search", "ebn0", "finished")
_RATES = (
    "bler",
    "bler_low",
    "bler_high",
    "ber",
    "mean_queries",
    "mean_queries_error",
    "mean_queries_correct",
    "mean_queries_incorrect",
    "frames_per_second",
)


def _ratio(part: float, whole: float) -> float:
    return part / whole if whole else math.nan


@dataclass(frozen=True, kw_only=True)
class Point(Counts):
    """One code and one generator at one Eb/N0: the counts, and the rates that follow from them.

    A rate over no frames is NaN.
    """

    code: str
    n: int
    k: int
    generator: str
    #: The search that ran, "guess" or "solve". Only `guess` counts queries as the paper does.
    search: str
    ebn0: float
    finished: bool = False

    @property
    def bler(self) -> float:
        return _ratio(self.block_errors, self.frames)

    @property
    def bler_low(self) -> float:
        """The lower end of the BLER's 95% confidence interval."""
        return binomial_interval(self.block_errors, self.frames)[0]

    @property
    def bler_high(self) -> float:
        """The upper end of the BLER's 95% confidence interval."""
        return binomial_interval(self.block_errors, self.frames)[1]

    @property
    def ber(self) -> float:
        """Over the message bits of all frames, the abandoned and rejected ones included."""
        return _ratio(self.bit_errors, self.frames * self.k)

    @property
    def mean_queries(self) -> float:
        return _ratio(self.queries, self.frames)

    @property
    def mean_queries_error(self) -> float:
        """The standard error of `mean_queries`."""
        spread = max(0, self.frames * self.squared_queries - self.queries**2)
        return math.sqrt(_ratio(spread, self.frames**2 * (self.frames - 1)))

    @property
    def mean_queries_correct(self) -> float:
        return _ratio(self.queries_correct, self.frames - self.block_errors)

    @property
    def mean_queries_incorrect(self) -> float:
        """Over the undetected errors."""
        return _ratio(self.queries_incorrect, self.undetected_errors)

    @property
    def frames_per_second(self) -> float:
        """The decoder's throughput on one core."""
        return _ratio(self.frames, self.decoder_seconds)


@dataclass(frozen=True)
class Results:
    """An experiment's `settings` and its `points`, by code, then generator, then Eb/N0."""

    settings: Settings
    points: tuple[Point, ...]
    #: The releases of gr-orbgrand that have worked on it.
    releases: tuple[str, ...]

    def save(self, path: FilePath) -> None:
        """Writes the result file, whole or not at all, in place of any file of that name."""
        document = {
            "format": _FORMAT,
            "version": _FORMAT_VERSION,
            "releases": self.releases,
            "settings": asdict(self.settings),
            "points": [_row(point) for point in self.points],
        }
        _write_atomically(path, json.dumps(document, indent=1, allow_nan=False) + "\n")

    def to_csv(self, path: FilePath) -> None:
        """Writes a row for each point, with the channel, the rates and the counts."""
        rows = [{"channel": self.settings.channel} | _row(point) for point in self.points]
        text = io.StringIO()
        writer = csv.DictWriter(text, list(rows[0]), lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)
        Path(path).write_text(text.getvalue(), encoding="utf-8")

    def plot(self, path: FilePath | None = None) -> "Figure":
        """Draws BLER and queries against Eb/N0, and saves them if given a .png, .svg or .pdf."""
        from . import plots

        figure = plots.overview(self)
        if path is not None:
            plots.save(figure, path)
        return figure


def _row(point: Point) -> dict[str, Any]:
    values = {name: getattr(point, name) for name in (*_IDENTITY, *_RATES, *NAMES)}
    return values | {name: None for name in _RATES if math.isnan(values[name])}


def _write_atomically(path: FilePath, text: str) -> None:
    target = Path(path).resolve()
    if target.exists() and not target.is_file():
        raise ValueError(f"{path} is not a regular file, so it cannot hold results")
    draft = target.with_name(f".{target.name}.{os.getpid()}.tmp")
    try:
        with draft.open("w", encoding="utf-8") as file:
            file.write(text)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
    except OSError as error:
        raise OSError(error.errno, error.strerror, os.fspath(path)) from error
    finally:
        draft.unlink(missing_ok=True)


def load(path: FilePath) -> Results:
    """Opens a result file, of a finished experiment or of one that is still running."""
    try:
        document = json.loads(Path(path).read_bytes())
    except (ValueError, RecursionError) as error:
        raise ValueError(f"{path} is not a result file of simulate: {error}") from error
    if not isinstance(document, dict) or document.get("format") != _FORMAT:
        raise ValueError(f"{path} is not a result file of simulate")
    if document.get("version") != _FORMAT_VERSION:
        raise ValueError(
            f"{path} has format version {document.get('version')}, and this release reads "
            f"version {_FORMAT_VERSION}: upgrade gr-orbgrand"
        )
    try:
        settings = _record(Settings, document["settings"])
        points = tuple(_record(Point, entry) for entry in document["points"])
        _check_points(points, settings)
        return Results(settings, points, tuple(map(str, document["releases"])))
    except KeyError as error:
        raise ValueError(f"{path} is damaged: {error} is missing") from error
    except (TypeError, ValueError) as error:
        raise ValueError(f"{path} is damaged: {error}") from error


def _record(kind: type[_Record], entry: dict[str, Any]) -> _Record:
    hints = get_type_hints(kind)
    for name, hint in hints.items():
        if not _has_type(entry[name], hint):
            raise ValueError(f"{name} cannot be {entry[name]!r}")
    return kind(**{field.name: entry[field.name] for field in fields(kind)})


def _has_type(value: object, hint: Any) -> bool:
    if hint == list[float]:
        return isinstance(value, list) and all(_has_type(item, float) for item in value)
    if hint == dict[str, str]:
        return isinstance(value, dict) and all(isinstance(item, str) for item in value.values())
    # Other programs that rewrite JSON turn 5.0 into 5.
    return isinstance(value, hint) or (type(value) is int and isinstance(0.0, hint))


def _check_points(points: tuple[Point, ...], settings: Settings) -> None:
    expected = [
        (code, generator, ebn0)
        for code in settings.code
        for generator in settings.generator
        for ebn0 in settings.ebn0
    ]
    if sorted((point.code, point.generator, point.ebn0) for point in points) != sorted(expected):
        raise ValueError("its points are not those of its settings")
    for point in points:
        failures = point.undetected_errors + point.abandoned + point.rejected
        if not (
            all(0 <= getattr(point, name) < 2**200 for name in NAMES)
            and failures == point.block_errors <= point.frames
            and 0 < point.k <= point.n < 2**32
        ):
            raise ValueError(f"the counts of {point.code} at {point.ebn0} dB do not add up")
