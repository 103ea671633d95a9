# SPDX-License-Identifier: GPL-3.0-or-later
"""Uses the C++ plug-ins. Its argument is the folder in which they were built."""

import importlib
import sys

import numpy as np

import orbgrand

sys.path.append(sys.argv[1])
my_plugins = importlib.import_module("my_plugins")

word = np.unpackbits(np.frombuffer(bytes.fromhex("1234 5678 9754"), np.uint8))
soft = 2.0 * word - 1
soft[[5, 30]] *= -0.2

result = orbgrand.Decoder(my_plugins.WordSum(), my_plugins.RootOfRank()).decode(soft)
print(np.packbits(result.message).tobytes().hex(), "after", result.queries, "queries")
