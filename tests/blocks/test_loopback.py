# SPDX-License-Identifier: GPL-3.0-or-later
import importlib.util
import math
import re

import pytest

from commands import refusal, run
from orbgrand.cli import loopback


def counts(outcome):
    assert outcome.status == 0, outcome.stderr
    found = re.findall(r"^([\w ]+): +(\d+)", outcome.stdout, re.MULTILINE)
    return {label: int(count) for label, count in found if label != "throughput"}


def test_the_counts_are_those_of_theory():
    frames = 20_000
    outcome = run("loopback", "--frames", frames)
    found = counts(outcome)
    assert found["frames sent"] == frames
    bit_error = math.erfc(math.sqrt(10**0.5 * 234 / 256)) / 2
    # An unharmed frame is right, and a message depends on at least k of the n bits.
    assert (
        (1 - bit_error) ** 256 < found["right without decoding"] / frames < (1 - bit_error) ** 234
    )
    errors = frames - found["right with decoding"]
    assert errors == pytest.approx(2.1e-3 * frames, abs=4 * math.sqrt(2.1e-3 * frames))
    assert found["CRC failures"] == errors
    assert re.search(r"throughput: +\d+ frames/s", outcome.stdout)


@pytest.mark.parametrize("code", ["ebch:128,113", "hamming:7,4", "crc:112,88,0xfff409"])
def test_without_gnu_radio_it_says_so_and_gives_the_same_counts(code, monkeypatch):
    if loopback.missing_gnuradio():
        pytest.skip("there is no flowgraph to compare with")
    arguments = ["loopback", "--code", code, "--generator", "sgrand", "--ebn0", 3, "--frames", 3001]
    in_flowgraph = run(*arguments, "--seed", 7)
    assert in_flowgraph.stderr == ""
    monkeypatch.setattr(importlib.util, "find_spec", lambda name: None)
    on_library = run(*arguments, "--seed", 7)
    assert "on the library" in on_library.stderr
    assert counts(on_library) == counts(in_flowgraph) != counts(run(*arguments, "--seed", 8))


@pytest.mark.parametrize(
    ("option", "value"),
    [
        ("--code", "bch:255,230"),
        ("--code", "rm:8,1"),
        ("--generator", "best"),
        ("--ebn0", "nan"),
        ("--frames", "0"),
        ("--frames", "1000000000000000000"),
        ("--seed", "-1"),
    ],
)
def test_a_mistake_gets_one_line(option, value):
    assert value in refusal("loopback", option, value)
