# SPDX-License-Identifier: GPL-3.0-or-later
"""Refuses numbers that are out of range, NaN among them."""


def check_range(name: str, value: float, low: float, high: float) -> None:
    if not low <= value <= high:
        raise ValueError(f"{name} is {value:.10g}, but must be from {low:.10g} to {high:.10g}")


def whole(name: str, value: float, low: int = -(2**31), high: int = 2**31 - 1) -> int:
    """A whole number in a range. Companion's expressions often make it a float."""
    check_range(name, value, low, high)
    if value != int(value):
        raise ValueError(f"{name} is {value:.10g}, but must be a whole number")
    return int(value)
