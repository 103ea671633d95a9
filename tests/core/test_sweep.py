# SPDX-License-Identifier: GPL-3.0-or-later
import os
import subprocess
from pathlib import Path


def test_the_core_passes_its_sweep_of_sizes():
    sweep = Path(os.environ["ORBGRAND_BUILD_DIR"], "tests", "core_sweep")
    ended = subprocess.run([sweep], capture_output=True, text=True, timeout=300)
    assert ended.returncode == 0, ended.stdout
