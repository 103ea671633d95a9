# SPDX-License-Identifier: GPL-3.0-or-later
import importlib
import os
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import orbgrand
from judges import send

EXAMPLES = Path(__file__).parents[2] / "examples" / "plugins"


def output_of(*command):
    ended = subprocess.run(command, capture_output=True, text=True, timeout=600)
    assert ended.returncode == 0, ended.stdout + ended.stderr
    return ended.stdout


@pytest.mark.parametrize(("name", "order"), [("weights", [0, 1, 2]), ("patterns", [1, 0])])
def test_a_generator_example_ranks_its_generators(name, order):
    rates = re.findall(r"rate (\S+)", output_of(sys.executable, EXAMPLES / f"{name}.py"))
    assert list(np.argsort([float(rate) for rate in rates])) == order


def test_each_example_checker_mends_its_word():
    assert output_of(sys.executable, EXAMPLES / "checkers.py").count(": right") == 3


def test_cpp_plugins_work_in_the_library_and_in_a_block(tmp_path, monkeypatch):
    output_of(
        *("cmake", "-S", EXAMPLES / "cpp", "-B", tmp_path),
        f"-Dorbgrand_DIR={os.environ['ORBGRAND_BUILD_DIR']}",
        f"-DPython3_EXECUTABLE={sys.executable}",
    )
    output_of("cmake", "--build", tmp_path)
    assert "123456789754" in output_of(sys.executable, EXAMPLES / "cpp/try_plugins.py", tmp_path)

    monkeypatch.syspath_prepend(tmp_path)
    my_plugins = importlib.import_module("my_plugins")
    code = orbgrand.code("rlc:64,48")
    soft = send(code, 3, 200)[1]
    in_python = orbgrand.Weights(lambda r: np.sqrt(np.arange(1, len(r) + 1)))
    expected = orbgrand.Decoder(code, in_python).decode(soft).message
    decoder = orbgrand.Decoder(code, my_plugins.RootOfRank())
    assert decoder.search == "solve"
    assert (decoder.decode(soft).message == expected).all()

    flowgraphs = importlib.import_module("flowgraphs")
    blocks = importlib.import_module("gnuradio.orbgrand")
    bits, _ = flowgraphs.run_stream(soft.ravel(), blocks.decoder(code, my_plugins.RootOfRank()))
    assert (bits == expected.ravel()).all()
    summed = orbgrand.Restricted("crc:48,47,0x1", my_plugins.WordSum())
    word = np.unpackbits(np.frombuffer(bytes.fromhex("00020002 fffc"), np.uint8))
    damaged = (2 * word.astype(np.float32) - 1) * np.where(np.arange(48) % 30 == 5, -0.2, 1)
    bits, _ = flowgraphs.run_stream(damaged.astype(np.float32), blocks.decoder(summed))
    assert (bits == word[:47]).all()
