# SPDX-License-Identifier: GPL-3.0-or-later
"""Block codes: each family has a file of its own and a line in `specs.FAMILIES`."""

from .crc import Crc
from .linear import Code
from .specs import code

__all__ = ["Code", "Crc", "code"]
