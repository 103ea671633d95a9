# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs the given clang-tidy on everything that the build compiles, on all cores."""

import json
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

BUILD = Path(os.environ["ORBGRAND_BUILD_DIR"])
OPTIONS = [
    "--quiet",
    f"--config-file={Path(__file__).parents[1] / '.clang-tidy'}",
    f"-p={BUILD}",
    # Every target has the same source, so one stands for them all.
    "--extra-arg=-DHWY_COMPILE_ONLY_STATIC",
]


def check(source: str) -> bool:
    result = subprocess.run([sys.argv[1], *OPTIONS, source], capture_output=True, text=True)
    if result.returncode:
        print(result.stdout or result.stderr, flush=True)
    return result.returncode == 0


sources = [entry["file"] for entry in json.loads((BUILD / "compile_commands.json").read_text())]
with ThreadPoolExecutor(os.cpu_count()) as pool:
    passed = sum(pool.map(check, sources))
print(f"clang-tidy: {passed} of {len(sources)} files are clean")
sys.exit(passed != len(sources))
