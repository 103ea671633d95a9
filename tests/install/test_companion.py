# SPDX-License-Identifier: GPL-3.0-or-later
"""`gr-orbgrand companion`. packaging/try-routes opens the real Companion from each installation."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

pytest.importorskip("gnuradio.gr")

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
COMMAND = [sys.executable, "-P", "-m", "orbgrand", "companion"]
STAND_IN = """#!/bin/false
import glob, os, sys
print(*sys.argv[1:], sep="\\n")
print(bool(glob.glob(os.environ["GRC_BLOCKS_PATH"] + "/orbgrand_decoder.block.yml")))
"""


@pytest.fixture(autouse=True)
def bare_environment(monkeypatch, tmp_path):
    for variable in ("DISPLAY", "WAYLAND_DISPLAY", "XDG_RUNTIME_DIR", "GRC_BLOCKS_PATH"):
        monkeypatch.delenv(variable, raising=False)
    (tmp_path / "gnuradio-companion").write_text(STAND_IN)
    (tmp_path / "gnuradio-companion").chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path), prepend=os.pathsep)
    monkeypatch.chdir(tmp_path)


def execute(*command):
    return subprocess.run(command, capture_output=True, text=True, timeout=120)


@pytest.mark.skipif(not shutil.which("xvfb-run"), reason="needs xvfb")
def test_companion_gets_the_blocks_the_files_and_the_examples(tmp_path):
    Path("my own.grc").touch()
    result = execute("xvfb-run", "-a", *COMMAND, "my own.grc", "awgn_loopback")
    expected = [tmp_path / "my own.grc", EXAMPLES / "awgn_loopback.grc", True]
    assert result.stdout.splitlines() == list(map(str, expected))


def test_the_examples_are_listed():
    listed = execute(*COMMAND, "--examples").stdout.splitlines()
    assert listed == sorted(map(str, EXAMPLES.glob("*.grc")))


@pytest.mark.parametrize(
    ("arguments", "named"), [([], "DISPLAY is unset"), (["nowhere.grc"], "awgn_loopback")]
)
def test_a_mistake_gets_one_line(arguments, named):
    result = execute(*COMMAND, *arguments)
    assert result.returncode != 0
    (line,) = result.stderr.splitlines()
    assert named in line
