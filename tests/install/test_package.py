# SPDX-License-Identifier: GPL-3.0-or-later
"""What every installation promises."""

import importlib.machinery
import re
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

import orbgrand
from commands import run
from orbgrand.cli import COMMANDS

ROOT = Path(__file__).parents[2]
PACKAGES = Path(orbgrand.__file__).parents[1]
COMPILED = sorted(PACKAGES.glob(f"**/*{importlib.machinery.EXTENSION_SUFFIXES[0]}"))


@pytest.mark.parametrize("module", COMPILED, ids=lambda path: path.name.partition(".")[0])
def test_a_compiled_module_has_a_stub_for_each_name(module):
    name = module.name.partition(".")[0]
    loaded = importlib.import_module(".".join([*module.parent.relative_to(PACKAGES).parts, name]))
    stub = module.with_name(f"{name}.pyi").read_text()
    declared = set(re.findall(r"^(?:class |def )?(\w+)[(:]", stub, re.MULTILINE))
    assert {name for name in dir(loaded) if not name.startswith("_")} <= declared
    assert module.with_name("py.typed").exists()


@pytest.mark.parametrize("command", COMMANDS)
def test_help_has_an_example(command):
    result = run(command, "--help")
    assert result.status == 0
    assert re.search(rf"Examples?:\s+(.*\| )?gr-orbgrand {command}", result.stdout)


def test_the_library_and_the_help_load_nothing_heavy():
    script = "import sys, orbgrand, orbgrand.cli; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-P", "-c", script], text=True).split()
    assert not {"gnuradio", "pmt", "scipy", "matplotlib", "dask", "rich"} & set(loaded)


def test_pip_and_debian_install_the_same_libraries():
    requirements = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    table = (ROOT / "packaging/debian-packages.txt").read_text()
    run_time = " ".join(re.findall(r"^run .*", table, re.MULTILINE))
    from_debian = set(re.findall(r"python3-(\S+)", run_time))
    assert from_debian == {re.match(r"[\w-]+", requirement)[0] for requirement in requirements}
