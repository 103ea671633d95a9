# SPDX-License-Identifier: GPL-3.0-or-later
"""Generators: which noise patterns are tried, and in what order."""

import operator
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._values import real_number, soft_values, whole_number

__all__ = ["Generator", "Line", "Lines", "Patterns", "SRGrand", "Weights", "generator"]

_MAX_LISTED_BITS = 1 << 32


class Generator:
    """What all generators share. Get one from `generator()` or from the classes below."""

    _calls_python = False

    @property
    def name(self) -> str:
        """For a built-in generator, the name that `generator()` turns back into it."""
        raise NotImplementedError

    def _build(self) -> _core.Generator:
        raise TypeError(
            f"{type(self).__name__} cannot order patterns: "
            "give your function to orbgrand.Weights or orbgrand.Patterns"
        )

    def patterns(self, reliabilities: ArrayLike, limit: int) -> NDArray[np.uint8]:
        """The first `limit` patterns that `guess` tries on one frame, the empty one first.

        `reliabilities` has shape (n,), in any order; soft values will do. The result has shape
        (patterns, n), with a 1 for each bit flipped.
        """
        values = _one_frame(reliabilities)
        rows = self._build().patterns(values, _listed(limit, len(values)))
        return np.frombuffer(rows, np.uint8).reshape(-1, len(values))

    def __str__(self) -> str:
        return self.name


def _one_frame(reliabilities: ArrayLike) -> NDArray[np.float32]:
    values = soft_values(reliabilities)
    if values.ndim != 1:
        raise ValueError(f"the reliabilities have shape {values.shape}, but must be one frame")
    return values


def _listed(limit: int, n: int) -> int:
    """A limit beyond 2^n is fine, as long as the patterns that exist fit in memory."""
    count = min(whole_number("limit", limit, 1, 2**63), 2 ** min(n, 63))
    return whole_number("limit", count, 1, _MAX_LISTED_BITS // max(n, 1))


@dataclass(frozen=True)
class _Plain(Generator):
    """A built-in generator that has no options."""

    _name: str

    @property
    def name(self) -> str:
        return self._name

    def _build(self) -> _core.Generator:
        return _PLAIN[self._name]()


_PLAIN: dict[str, Callable[[], _core.Generator]] = {
    "grand": _core.grand,
    "basic": _core.basic_orbgrand,
    "sgrand": _core.sgrand,
    "ilwo": _core.ilwo,
}


@dataclass(frozen=True)
class SRGrand(Generator):
    """Symbol-reliability GRAND: by Hamming weight, among the bits marked unreliable.

    Those are the bits at or below `threshold` times the frame's mean reliability.
    """

    threshold: float = 0.6

    def __post_init__(self) -> None:
        real_number("threshold", self.threshold, 0, 1e30)

    @property
    def name(self) -> str:
        return "srgrand" if self == SRGrand() else f"srgrand,{float(self.threshold)!r}"

    def _build(self) -> _core.Generator:
        return _core.srgrand(self.threshold)


class Line(NamedTuple):
    """Rank i in [start, stop), from 0, weighs `offset + slope * (i - start + 1)`.

    These are the paper's I, J and beta. One unit of weight stands for a reliability of `quantum`.
    """

    start: int
    stop: int
    offset: int
    slope: int
    quantum: float


@dataclass(frozen=True)
class Lines(Generator):
    """The full ORBGRAND: weights from straight lines fitted to each frame's ranked reliabilities.

    `divisible` rounds each offset J to a multiple of its slope. `anchors` fixes the breaks: the
    number of bits before each, one fewer than there are lines.
    """

    lines: int = 3
    divisible: bool = False
    anchors: Sequence[int] | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "lines", whole_number("lines", self.lines, 1, 64))
        if self.anchors is not None:
            most = _core.MAX_LENGTH - 1
            anchors = tuple(whole_number("an anchor", bits, 2, most) for bits in self.anchors)
            object.__setattr__(self, "anchors", anchors or None)
        self._build()

    @property
    def name(self) -> str:
        options = ["divisible"] if self.divisible else []
        return ",".join([f"{self.lines}-line", *options, *map(str, self.anchors or ())])

    def fit(self, reliabilities: ArrayLike) -> list[Line]:
        """One frame's lines. There are fewer than asked for where the curve has no bend left."""
        return [Line(*line) for line in _core.fit_lines(_one_frame(reliabilities), self._options())]

    def _options(self) -> _core.LineOptions:
        return _core.LineOptions(self.lines, bool(self.divisible), self.anchors or ())

    def _build(self) -> _core.Generator:
        return _core.full_orbgrand(self._options())


class _PythonFunction(Generator):
    _calls_python = True

    def __init__(self, function: Callable[[NDArray[np.float32]], object]) -> None:
        if not callable(function):
            raise TypeError(f"{type(self).__name__} needs a function, not {function!r}")
        self._function = function

    @property
    def name(self) -> str:
        return str(getattr(self._function, "__name__", type(self._function).__name__))

    def _call(self, raw: bytes) -> object:
        return self._function(np.frombuffer(raw, np.float32).copy())


class Weights(_PythonFunction):
    """Orders patterns by a sum of your own per-bit weights, under `solve` or `guess`.

    `function` takes a frame's reliabilities in ascending order and returns a weight of at least 0
    for each. An infinite weight bars a flip.
    """

    def __init__(self, function: Callable[[NDArray[np.float32]], ArrayLike]) -> None:
        super().__init__(function)

    def _build(self) -> _core.Generator:
        return _core.python_weights(self._weigh)

    def _weigh(self, raw: bytes) -> NDArray[np.float32]:
        weights = np.asarray(self._call(raw), np.float32, order="C")
        if weights.shape != (len(raw) // 4,):
            raise ValueError(
                f"{self.name} returned weights of shape {weights.shape}, "
                f"but needs one for each of {len(raw) // 4} reliabilities"
            )
        return weights


class Patterns(_PythonFunction):
    """Tries patterns in any order of your own, under `guess`.

    `function` takes a frame's reliabilities in ascending order and yields patterns, each as the
    ranks to flip; rank 0 is the least reliable bit. The hard decision has been tried already.
    """

    def __init__(self, function: Callable[[NDArray[np.float32]], Iterable[Iterable[int]]]) -> None:
        super().__init__(function)

    def _build(self) -> _core.Generator:
        return _core.python_patterns(self._generate)

    def _generate(self, raw: bytes) -> Iterator[list[int]]:
        patterns = self._call(raw)
        if not isinstance(patterns, Iterable):
            raise TypeError(f"{self.name} returned {patterns!r}, but must yield patterns")
        for count, pattern in enumerate(patterns):
            ranks = [operator.index(rank) for rank in pattern]
            if len(set(ranks)) < len(ranks) or not all(0 <= r < _core.MAX_LENGTH for r in ranks):
                raise ValueError(
                    f"{self.name} yielded {ranks}, but a pattern's ranks must differ "
                    f"and run from 0 to {len(raw) // 4 - 1}"
                )
            if ranks or count > 0:
                yield ranks


class _Compiled(Generator):
    """A plug-in written in C++."""

    def __init__(self, native: _core.Generator) -> None:
        self._plugin = native

    @property
    def name(self) -> str:
        return type(self._plugin).__name__

    def _build(self) -> _core.Generator:
        return self._plugin


GENERATORS = ("grand", "srgrand", "basic", "1-line", "2-line", "3-line", "4-line", "sgrand", "ilwo")


def generator(name: str | Generator | _core.Generator) -> Generator:
    """The generator of this name, in any letter case. An object is passed through.

    Options follow commas: `srgrand,0.5` has a threshold, and `3-line,divisible,8,40` has J
    divisible by beta and two fixed anchors.
    """
    if isinstance(name, Generator):
        return name
    if isinstance(name, _core.Generator):
        return _Compiled(name)
    if not isinstance(name, str):
        hint = ": wrap it in orbgrand.Weights or orbgrand.Patterns" if callable(name) else ""
        raise TypeError(f"a generator is a name or a Generator, not {name!r}{hint}")
    family, *options = (part.strip() for part in name.lower().split(","))
    anchors = [option for option in options if option != "divisible"]
    if family in _PLAIN and not options:
        return _Plain(family)
    if family == "srgrand" and re.fullmatch(r"((\d+\.?\d*|\.\d+)(e[-+]?\d+)?)?", ",".join(options)):
        return SRGrand(*map(float, filter(None, options)))
    if (lines := re.fullmatch(r"(\d+)-line", family)) and all(map(str.isdecimal, anchors)):
        return Lines(int(lines[1]), "divisible" in options, [int(bits) for bits in anchors])
    raise ValueError(
        f"there is no generator {name!r}: choose from {', '.join(GENERATORS)}, "
        "or add options as in 'srgrand,0.5' and '3-line,divisible'"
    )
