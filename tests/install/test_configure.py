# SPDX-License-Identifier: GPL-3.0-or-later
"""A missing or mismatched dependency stops CMake with the name of the package to install."""

import importlib.util
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]

pytestmark = pytest.mark.skipif(
    not importlib.util.find_spec("gnuradio") or not Path("/usr/include/pybind11").exists(),
    reason="needs the system's GNU Radio and pybind11",
)


def refusal(folder, *options):
    command = ["cmake", "-S", ROOT, "-B", folder / "build", *options]
    result = subprocess.run(command, capture_output=True, text=True, timeout=300)
    assert result.returncode != 0
    return " ".join(result.stderr.split())


@pytest.mark.parametrize(
    ("dependency", "package"),
    [
        ("hwy", "libhwy-dev"),
        ("Python3", "python3-dev"),
        ("Gnuradio", "gnuradio-dev"),
        ("pybind11", "pybind11-dev"),
    ],
)
def test_a_missing_dependency_is_named(tmp_path, dependency, package):
    message = refusal(tmp_path, f"-DCMAKE_DISABLE_FIND_PACKAGE_{dependency}=ON")
    assert f"apt-get install {package}" in message


def test_missing_python_libraries_are_named(tmp_path):
    subprocess.check_call([sys.executable, "-m", "venv", "--without-pip", tmp_path / "bare"])
    python = f"-DPython3_EXECUTABLE={tmp_path}/bare/bin/python"
    assert "apt-get install python3-numpy" in refusal(tmp_path, python, "-DORBGRAND_BLOCKS=OFF")


def test_a_pybind11_other_than_gnu_radios_is_refused(tmp_path):
    config = next(Path("/usr").glob("*/cmake/pybind11"))
    other = shutil.copytree(config, tmp_path / config.relative_to("/usr"))
    headers = shutil.copytree("/usr/include/pybind11", tmp_path / "include/pybind11")
    internals = headers / "detail/internals.h"
    version = r"(define PYBIND11_INTERNALS_VERSION) \d+"
    internals.write_text(re.sub(version, r"\1 99", internals.read_text()))
    message = refusal(tmp_path, f"-Dpybind11_DIR={other}")
    assert "internals_v99" in message and "apt-get install pybind11-dev" in message
