# SPDX-License-Identifier: GPL-3.0-or-later
"""Decodes short block codes and CRCs from soft values by guessing the noise."""

from ._version import VERSION as __version__
from .checkers import Checker, CodeBook, Membership, Restricted
from .codes import Code, Crc, code
from .decoder import Decoder, Result, Status
from .generators import Generator, Line, Lines, Patterns, SRGrand, Weights, generator
from .simulation import simulate

__all__ = [
    "Checker",
    "Code",
    "CodeBook",
    "Crc",
    "Decoder",
    "Generator",
    "Line",
    "Lines",
    "Membership",
    "Patterns",
    "Restricted",
    "Result",
    "SRGrand",
    "Status",
    "Weights",
    "__version__",
    "code",
    "generator",
    "simulate",
]
