# SPDX-License-Identifier: GPL-3.0-or-later
"""Makes a block that is written in Python as safe to let go of as a compiled one."""

from typing import Any

_CONNECTED: set[Any] = set()


class KeptAlive:
    """A flowgraph holds no reference to a Python block, and crashes if the block is collected.
    Nothing says when a flowgraph has done with one, so a block that was connected stays."""

    gateway: Any

    def to_basic_block(self) -> Any:
        _CONNECTED.add(self)
        return self.gateway.to_basic_block()
