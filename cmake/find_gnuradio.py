# SPDX-License-Identifier: GPL-3.0-or-later
"""Prints the path of GNU Radio's compiled runtime module, if this Python has one. Loads nothing."""

import sysconfig
from importlib.util import find_spec
from pathlib import Path

spec = find_spec("gnuradio")
if spec and spec.origin:
    module = Path(spec.origin).parent / "gr" / f"gr_python{sysconfig.get_config_var('EXT_SUFFIX')}"
    if module.exists():
        print(module)
