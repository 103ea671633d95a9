# SPDX-License-Identifier: GPL-3.0-or-later
import itertools

import numpy as np
import pytest

import orbgrand
from judges import all_codewords, coarse, posteriors, send
from orbgrand import Decoder, Status

CODE = orbgrand.code("rlc:20,10")
CODEWORDS = all_codewords(CODE)
SOFT = coarse(send(CODE, 1, 60)[1])


def is_codeword(word):
    return not (CODE.parity_check @ word % 2).any()


@pytest.mark.parametrize("search", ["guess", "solve"])
@pytest.mark.parametrize(
    "function",
    [np.square, lambda r: 1 + np.cos(7 * r), lambda r: np.where(np.arange(len(r)) % 7, r, np.inf)],
    ids=["ascending", "unordered", "barring"],
)
def test_a_weight_function_gets_the_lightest_codeword(function, search):
    result = Decoder(CODE, orbgrand.Weights(function), search).decode(SOFT)
    for frame, word in zip(SOFT, result.codeword, strict=True):
        order = np.argsort(np.abs(frame), kind="stable")
        patterns = (np.vstack([word, CODEWORDS]) ^ (frame > 0))[:, order]
        weights = np.where(patterns, function(np.abs(frame)[order]), 0).sum(axis=1)
        assert is_codeword(word)
        assert weights[0] == pytest.approx(weights[1:].min(), rel=1e-5)


def test_a_pattern_function_sets_the_order():
    def by_hamming_weight(reliabilities):
        for flips in range(3):
            yield from itertools.combinations(range(len(reliabilities)), flips)

    generator = orbgrand.Patterns(by_hamming_weight)
    result = Decoder(CODE, generator, threads=2).decode(SOFT)
    nearest = ((SOFT > 0)[:, None] != CODEWORDS).sum(axis=2).min(axis=1)
    assert (result.accepted == (nearest <= 2)).all()
    assert (result.flips == np.where(nearest <= 2, nearest, 0)).all()
    assert set(result.queries[~result.accepted]) == {1 + 20 + 190}
    assert generator.patterns([3.0, 1.0, 2.0], 3).tolist() == [[0, 0, 0], [0, 1, 0], [0, 0, 1]]


@pytest.mark.parametrize("generator", ["basic", "3-line", "sgrand"])
@pytest.mark.parametrize(
    "checker", [orbgrand.CodeBook(CODEWORDS), orbgrand.Membership(is_codeword, 20)]
)
def test_other_checkers_decode_as_the_linear_code_does(checker, generator):
    expected = Decoder(CODE, generator, "guess").decode(SOFT)
    result = Decoder(checker, generator).decode(SOFT)
    assert (result.message == expected.codeword).all()
    assert (result.queries == expected.queries).all()


def test_a_membership_function_may_take_every_length():
    decoder = Decoder(orbgrand.Membership(lambda word: word.sum() % 2 == 0, 0, 1), confidence=True)
    for n in (300, 5, 700):
        soft = np.full(n, -2.0)
        soft[n // 2] = 0.1
        assert decoder.decode(soft).message.tolist() == [0] * n


@pytest.mark.parametrize("search", ["guess", "solve"])
def test_the_search_goes_past_codewords_that_fail_the_extra_test(search):
    def known_address(word):
        return not word[:4].any()

    allowed = CODEWORDS[~CODEWORDS[:, :4].any(axis=1)]
    decoder = Decoder(
        orbgrand.Restricted(CODE, known_address, 4), "sgrand", search, llr_scale=1, confidence=True
    )
    result = decoder.decode(SOFT)
    exact = posteriors(allowed, SOFT)
    np.testing.assert_allclose((SOFT * result.codeword).sum(1), (SOFT @ allowed.T).max(1), 1e-5)
    assert (CODE.encode(result.message) == result.codeword).all()
    np.testing.assert_allclose(result.confidence, exact.max(axis=1), atol=0.01)


@pytest.mark.parametrize("search", ["guess", "solve"])
def test_a_test_that_passes_nothing_abandons(search):
    nothing = orbgrand.Restricted("hamming:7,4", lambda word: False)
    frames = [SOFT[0, :7], np.zeros(7), np.full(7, np.inf)]
    assert (Decoder(nothing, "sgrand", search).decode(frames).status == Status.ABANDONED).all()


class Mistake(Exception):
    pass


@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize("kind", ["weights", "patterns", "membership", "restricted"])
def test_an_exception_reaches_the_caller_and_the_decoder_lives_on(kind, threads):
    calls = itertools.count()

    def failing_once(function):
        def wrapped(values):
            if next(calls) == 20:
                raise Mistake("in the plug-in")
            return function(values)

        return wrapped

    arguments = {
        "weights": (CODE, orbgrand.Weights(failing_once(np.sqrt))),
        "patterns": (CODE, orbgrand.Patterns(failing_once(lambda r: [[0], [1], [0, 1]]))),
        "membership": (orbgrand.Membership(failing_once(is_codeword), 20), "basic"),
        "restricted": (orbgrand.Restricted(CODE, failing_once(lambda word: True)), "basic"),
    }[kind]
    decoder = Decoder(*arguments, threads=threads)
    with pytest.raises(Mistake, match="in the plug-in"):
        decoder.decode(SOFT)
    assert (decoder.decode(SOFT).codeword == Decoder(*arguments).decode(SOFT).codeword).all()


@pytest.mark.parametrize(
    ("generator", "words"),
    [
        (orbgrand.Weights(lambda r: r[1:]), r"\(19,\).*20"),
        (orbgrand.Weights(lambda r: r - 100), "weight of -"),
        (orbgrand.Weights(lambda r: r * np.nan), "nan"),
        (orbgrand.Patterns(lambda r: [[20]]), "rank 20.*19"),
        (orbgrand.Patterns(lambda r: [[-1]]), r"\[-1\]"),
        (orbgrand.Patterns(lambda r: [[2, 2]]), r"\[2, 2\]"),
    ],
)
@pytest.mark.parametrize("search", ["auto", "guess"])
def test_a_plugins_bad_output_is_named(generator, words, search):
    with pytest.raises(ValueError, match=words):
        Decoder(CODE, generator, search).decode(SOFT)


def test_a_checker_without_check_bits_has_no_confidence():
    with pytest.raises(ValueError, match="check_bits"):
        Decoder(orbgrand.Membership(is_codeword, 20), min_confidence=0.9)
