# SPDX-License-Identifier: GPL-3.0-or-later
"""Radios for the tests: builds replay_driver.cc, for this process and its children to load."""

import atexit
import functools
import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest


@functools.cache
def _load_driver():
    if not shutil.which("pkg-config") or subprocess.call(["pkg-config", "--exists", "SoapySDR"]):
        pytest.skip("the replay driver needs pkg-config and libsoapysdr-dev")
    folder = Path(tempfile.mkdtemp(prefix="replay"))
    atexit.register(shutil.rmtree, folder)
    flags = subprocess.check_output(["pkg-config", "--cflags", "--libs", "SoapySDR"], text=True)
    source = Path(__file__).with_name("replay_driver.cc")
    compiler = [os.environ.get("CXX", "c++"), "-std=c++17", "-O1", "-shared", "-fPIC"]
    subprocess.check_call([*compiler, source, "-o", folder / "replay.so", *flags.split()])
    os.environ["SOAPY_SDR_PLUGIN_PATH"] = str(folder)
    # An empty root hides the machine's own drivers, so no test can reach a real radio.
    os.environ["SOAPY_SDR_ROOT"] = str(folder)


def device(path, model="rtlsdr", centre=0, spike=0):
    """Device arguments for a radio that receives, or transmits into, the complex64 file `path`.

    model: "rtlsdr" or "hackrf", whose sample rates, frequencies and gains the radio has.
    centre: the frequency on which the file is centred; the radio shifts it as a tuner would.
        With 0 the file comes out as it is.
    spike: a constant added to what is received.

    After the end of the file the radio delivers silence in real time.
    """
    _load_driver()
    return f"driver=replay,model={model},file={path},centre={centre},spike={spike}"


def settings(path):
    """The last value of each setting that the radio on `path` was given."""
    lines = Path(f"{path}.settings").read_text().splitlines()
    return {name: float(value) for name, value in map(str.split, lines)}
