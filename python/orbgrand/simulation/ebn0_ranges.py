# SPDX-License-Identifier: GPL-3.0-or-later
"""Eb/N0 as numbers, or as text such as "4,5,5.5" and "4:6:0.5"."""

from decimal import Decimal

import numpy as np
from numpy.typing import ArrayLike

_MAX_RANGE = 1000


def ebn0_values(ebn0: ArrayLike) -> list[float]:
    values: list[float] = []
    for item in np.ravel(ebn0).tolist():
        if isinstance(item, str):
            values += (value for part in item.split(",") for value in _range(part))
        else:
            values.append(float(item))
    return values


def _range(text: str) -> list[float]:
    try:
        numbers = [Decimal(part) for part in text.split(":")]
        start, stop, step = (*numbers * (2 if len(numbers) == 1 else 1), Decimal(1))[:3]
        steps = (stop - start) / step
        if len(numbers) <= 3 and 0 <= steps < _MAX_RANGE:
            return [float(start + index * step) for index in range(int(steps) + 1)]
    except ArithmeticError:
        pass
    raise ValueError(
        f"{text!r} is neither a number nor START:STOP:STEP with 1 to {_MAX_RANGE} values, "
        "such as 4:6:0.5"
    )
