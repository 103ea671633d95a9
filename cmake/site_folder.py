# SPDX-License-Identifier: GPL-3.0-or-later
"""Prints the folder under a prefix where packages go, and whether this Python searches it."""

import site
import sys
from pathlib import Path

prefix = Path(sys.argv[1]).resolve()
for name in [*site.getsitepackages(), site.getusersitepackages()]:
    folder = Path(name).resolve()
    if len(folder.parents) > 2 and folder.parents[2] == prefix:
        print(f"{folder.relative_to(prefix)};ON")
        break
else:
    print(f"lib/python{sys.version_info.major}.{sys.version_info.minor}/site-packages;OFF")
