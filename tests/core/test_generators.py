# SPDX-License-Identifier: GPL-3.0-or-later
import pickle

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import orbgrand
from judges import WEIGHTED, bit_weights, coarse, pattern_weights, send

FRAMES = {
    "gaussian": coarse(1 + 0.5 * np.random.default_rng(1).standard_normal(12)),
    "tied": np.ones(11),
    "quantised": np.array([1, 3, 0, 1, 7, 7, 3, 0, 1, 127, 2, 3], np.int8),
    "zero": np.zeros(10),
    "step": np.array([1 / 1024] * 3 + [1000.0] * 9),
    "special": np.array([np.nan, 1, -np.inf, 0.5, 2, np.nan, np.inf, -0.25, 3]),
    "one bit": np.array([0.5]),
}


def check_order(name, soft):
    patterns = orbgrand.generator(name).patterns(soft, 2**40)
    allowed = np.isfinite(bit_weights(name, soft))
    assert len(np.unique(patterns, axis=0)) == len(patterns) == 2 ** allowed.sum()
    assert not patterns[:, ~allowed].any()
    weights = pattern_weights(name, soft, patterns)
    assert (np.diff(weights) >= -1e-6 * weights[1:]).all()


@pytest.mark.parametrize("frame", FRAMES)
@pytest.mark.parametrize("name", [*WEIGHTED, "ilwo"])
def test_every_pattern_comes_once_in_order_of_weight(name, frame):
    check_order(name, FRAMES[frame])


@settings(max_examples=300)
@given(
    st.sampled_from([*WEIGHTED, "ilwo"]),
    st.lists(st.floats(width=16) | st.integers(0, 3).map(float), min_size=1, max_size=9),
)
def test_the_order_holds_for_any_values(name, values):
    check_order(name, np.array(values))


def test_landslide_gives_the_papers_example():
    patterns = orbgrand.generator("basic").patterns(np.arange(1.0, 9), 256)
    flips = [np.flatnonzero(pattern) + 1 for pattern in patterns]
    partitions = [list(v - [1, 2, 3, 4]) for v in flips if len(v) == 4 and v.sum() == 18]
    assert partitions == [
        [0, 0, 4, 4],
        [0, 1, 3, 4],
        [0, 2, 2, 4],
        [0, 2, 3, 3],
        [1, 1, 2, 4],
        [1, 1, 3, 3],
        [1, 2, 2, 3],
        [2, 2, 2, 2],
    ]


def test_ilwo_weighs_the_ith_flip_i_times():
    patterns = orbgrand.generator("ilwo").patterns(np.arange(1.0, 21), 11)
    flips = [list(np.flatnonzero(pattern) + 1) for pattern in patterns]
    assert flips == [[], [1], [2], [3], [4], [5], [1, 2], [6], [7], [1, 3], [8]]


def test_the_fit_finds_the_lines_that_made_the_curve():
    slopes = np.repeat([6, 3, 1], [5, 15, 60])
    lines = orbgrand.Lines(3).fit((2 + slopes.cumsum()) / 8)
    assert lines == [(0, 5, 2, 6, 0.125), (5, 20, 32, 3, 0.125), (20, 80, 77, 1, 0.125)]


def test_the_fit_takes_fixed_anchors_and_divisible_offsets():
    _, soft = send(orbgrand.code("rlc:128,112"), 6, 50)
    for frame in soft:
        lines = orbgrand.Lines(3, divisible=True, anchors=[4, 30]).fit(frame)
        assert [(line.start, line.stop) for line in lines] == [(0, 4), (4, 30), (30, 128)]
        assert all(line.offset % line.slope == 0 and line.offset >= 0 for line in lines)


@pytest.mark.parametrize("name", [*WEIGHTED, "ilwo", "srgrand,0.25", "3-line,divisible,8,40"])
def test_a_name_survives_a_round_trip(name):
    generator = orbgrand.generator(name.upper())
    assert generator.name == name
    assert pickle.loads(pickle.dumps(generator)) == generator


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: orbgrand.generator("orb"), "'orb'.*3-line"),
        (lambda: orbgrand.generator("basic,2"), "'basic,2'"),
        (lambda: orbgrand.generator("srgrand,-1"), "'srgrand,-1'"),
        (lambda: orbgrand.generator("0-line"), "0.*1 to 64"),
        (lambda: orbgrand.Lines(3, anchors=[5]), "2 anchors, not 1"),
        (lambda: orbgrand.Lines(3, anchors=[9, 5]), "5.*ascend"),
        (lambda: orbgrand.SRGrand(float("nan")), "nan"),
        (lambda: orbgrand.generator("basic").patterns(np.ones(64), 2**40), "limit"),
        (lambda: orbgrand.generator("basic").patterns(np.ones((2, 4)), 4), r"\(2, 4\)"),
        (lambda: orbgrand.Decoder("rlc:32,20", "2-line,40"), "40.*32"),
    ],
)
def test_a_mistake_names_the_value(make, words):
    with pytest.raises(ValueError, match=words):
        make()
