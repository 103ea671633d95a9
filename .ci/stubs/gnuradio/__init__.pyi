# SPDX-License-Identifier: GPL-3.0-or-later
# Tells mypy that `gnuradio` has more modules than ours.
from typing import Any

def __getattr__(name: str) -> Any: ...
