# SPDX-License-Identifier: GPL-3.0-or-later
"""CRCs, and the affine codes that they make."""

import operator
from dataclasses import dataclass, fields
from typing import Any

import numpy as np

from .. import _core
from .crc_catalogue import look_up
from .definition import Definition
from .limits import check_length, check_size
from .linear import Code

_NUMBERS = ("width", "initial", "final_xor")
_FLAGS = ("reflect_in", "reflect_out", "little_endian")


@dataclass(frozen=True, init=False, repr=False)
class Crc:
    """A CRC in the terms of the CRC catalogue, and the byte order in which it is sent.

    Give a name, parameters, or both; a parameter overrides the name's own::

        Crc("CRC-16/X-25", little_endian=True)
        Crc(width=16, polynomial=0x8005, initial=0xFFFF)
        Crc("0x8005,width=16,initial=0xffff")      # as in a code spec

    The polynomial is in normal form, without its top term. The CRC follows the message, high
    byte first unless `little_endian` is set.
    """

    width: int
    polynomial: int
    initial: int
    reflect_in: bool
    reflect_out: bool
    final_xor: int
    little_endian: bool

    def __init__(
        self,
        spec: "str | Crc | None" = None,
        *,
        width: int | None = None,
        polynomial: int | None = None,
        initial: int | None = None,
        reflect_in: bool | None = None,
        reflect_out: bool | None = None,
        final_xor: int | None = None,
        little_endian: bool | None = None,
    ) -> None:
        given = (width, polynomial, initial, reflect_in, reflect_out, final_xor, little_endian)
        named = {} if spec is None else _parse(str(spec))
        for field, value in zip(fields(self), given, strict=True):
            if value is None and field.name in ("width", "polynomial") and field.name not in named:
                raise ValueError(
                    f"a CRC needs a name or its {field.name}: CRC-16/X-25, or 0x1021,width=16"
                )
            value = named.get(field.name, 0) if value is None else value
            value = bool(value) if field.name in _FLAGS else operator.index(value)
            object.__setattr__(self, field.name, value)
        self._check()

    def compute(self, data: bytes) -> int:
        """The CRC of some bytes."""
        return self._native.compute(np.unpackbits(np.frombuffer(data, np.uint8)))

    def code(self, n: int) -> Code:
        """The code of n-bit frames: a message of n - width bits, then its CRC."""
        options = [option for option in self._options() if not option.startswith("width")]
        return Code(f"crc:{n},{n - self.width},{','.join(options)}", self._definition(n))

    def _definition(self, n: int) -> Definition:
        if n <= self.width:
            raise ValueError(f"n = {n} must be more than the {self.width} bits of the CRC")
        check_length(n)
        native = self._native.code(n)
        columns = np.array(native.columns, np.uint64)
        return Definition(columns, range(n - self.width), native.syndrome)

    @property
    def _native(self) -> _core.Crc:
        return _core.Crc(*(getattr(self, field.name) for field in fields(self)))

    def _check(self) -> None:
        width, polynomial = self.width, self.polynomial
        if not 1 <= width <= _core.MAX_PARITY_BITS:
            raise ValueError(f"a CRC's width must be 1 to {_core.MAX_PARITY_BITS}, not {width}")
        if polynomial >> width == 1:
            raise ValueError(
                f"the polynomial {polynomial:#x} does not fit in {width} bits; without its top "
                f"term it is {polynomial - (1 << width):#x}"
            )
        for name in ("polynomial", "initial", "final_xor"):
            if (value := getattr(self, name)) >> width:
                raise ValueError(f"{name} {value:#x} does not fit in {width} bits")
        if polynomial % 2 == 0:
            hint = ""
            if polynomial >> (width - 1):
                koopman = (polynomial << 1 | 1) - (1 << width)
                mirrored = int(f"{polynomial:b}"[::-1], 2)
                hint = f": {mirrored:#x} if yours is reversed, {koopman:#x} if it is Koopman's"
            raise ValueError(f"the polynomial {polynomial:#x} is even; normal form is odd{hint}")
        if self.little_endian and width % 8:
            raise ValueError(f"little_endian needs whole bytes, and the width is {width} bits")

    def _options(self) -> list[str]:
        numbers = [f"{name}={value:#x}" for name in _NUMBERS[1:] if (value := getattr(self, name))]
        flags = [name for name in _FLAGS if getattr(self, name)]
        return [f"{self.polynomial:#x}", f"width={self.width}", *numbers, *flags]

    def __str__(self) -> str:
        return ",".join(self._options())

    def __repr__(self) -> str:
        return f"orbgrand.Crc({str(self)!r})"


def crc(n: int, k: int, name_or_polynomial: str, *options: str) -> Definition:
    check_size(n, k)
    parameters: dict[str, Any] = {"width": n - k} | _parse(",".join([name_or_polynomial, *options]))
    check = Crc(**parameters)
    if check.width != n - k:
        raise ValueError(
            f"the CRC has {check.width} bits, but n - k is {n - k}; "
            f"a message of {k} bits makes n = {k + check.width}"
        )
    return check._definition(n)


def _parse(spec: str) -> dict[str, Any]:
    first, *options = (part.strip() for part in spec.split(","))
    if first.lower().startswith("0x"):
        parameters: dict[str, Any] = {"polynomial": _number("the polynomial", first)}
    else:
        parameters = dict(look_up(first))
    for option in options:
        name, equals, value = (part.strip() for part in option.lower().partition("="))
        name = name.replace("-", "_")
        if name in _NUMBERS and equals:
            parameters[name] = _number(name, value)
        elif name in _FLAGS and not equals:
            parameters[name] = True
        elif name == "big_endian" and not equals:
            parameters["little_endian"] = False
        else:
            known = ", ".join([*(f"{name}=N" for name in _NUMBERS), *_FLAGS, "big_endian"])
            raise ValueError(f"{option!r} is no option of a CRC; these are: {known}")
    return parameters


def _number(name: str, text: str) -> int:
    try:
        return int(text, 0)
    except ValueError:
        raise ValueError(f"{name} must be a number such as 16 or 0x1021, not {text!r}") from None
