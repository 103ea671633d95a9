# SPDX-License-Identifier: GPL-3.0-or-later
import numpy as np
import pytest
import scipy.sparse
from hypothesis import given
from hypothesis import strategies as st

import orbgrand
from orbgrand import Code


def all_words(n):
    return np.arange(1 << n)[:, None] >> np.arange(n) & 1


def as_set(words):
    return set(map(tuple, words.tolist()))


@st.composite
def matrices(draw):
    shape = draw(st.integers(1, 8)), draw(st.integers(2, 9))
    rng = np.random.default_rng(draw(st.integers(0, 10**6)))
    return (rng.random(shape) < draw(st.sampled_from([0.2, 0.5]))).astype(int)


@given(matrices())
def test_any_h_gives_its_null_space(matrix):
    n = matrix.shape[1]
    null_space = all_words(n)[~(all_words(n) @ matrix.T % 2).any(axis=1)]
    if len(null_space) in (1, 1 << n):
        with pytest.raises(ValueError, match="rank"):
            Code.from_parity_check(matrix)
        return
    code = Code.from_parity_check(matrix)
    assert 1 << code.k == len(null_space)
    assert as_set(code.encode(all_words(code.k))) == as_set(null_space)


@given(matrices())
def test_any_g_encodes_as_message_times_g(matrix):
    k, n = matrix.shape
    codewords = all_words(k) @ matrix % 2
    if k >= n or len(as_set(codewords)) < 1 << k:
        with pytest.raises(ValueError, match=r"less than n|sum of rows"):
            Code.from_generator_matrix(matrix)
        return
    code = Code.from_generator_matrix(matrix)
    assert np.array_equal(code.encode(all_words(k)), codewords)
    assert np.array_equal(orbgrand.Decoder(code).decode(codewords - 0.5).message, all_words(k))


def test_a_dense_g_with_64_parity_bits():
    rng = np.random.default_rng(4)
    matrix = rng.integers(0, 2, (300, 364))
    messages = rng.integers(0, 2, (5, 300))
    code = Code.from_generator_matrix(matrix)
    assert np.array_equal(code.encode(messages), messages @ matrix % 2)
    assert np.array_equal(code.extract(messages @ matrix % 2), messages)


def test_the_parity_bits_go_to_the_identity_in_h():
    rest = np.array([[1, 0, 1, 1], [1, 1, 1, 0], [0, 1, 1, 1]])
    left = Code.from_parity_check(np.hstack([np.eye(3), rest]))
    right = Code.from_parity_check(np.hstack([rest, np.eye(3)]))
    assert np.array_equal(left.encode(np.eye(4)), np.hstack([rest.T, np.eye(4)]))
    assert np.array_equal(right.encode(np.eye(4)), np.hstack([np.eye(4), rest.T]))


def test_dependent_rows_are_left_out_and_the_others_kept():
    checks = orbgrand.code("bch:255,191").parity_check
    padded = np.vstack([checks[:1] * 0, checks, checks[1:] ^ checks[:-1]])
    for matrix in padded, scipy.sparse.csr_matrix(padded), padded.astype(bool).tolist():
        assert np.array_equal(Code.from_parity_check(matrix).parity_check, checks)


@pytest.mark.parametrize(
    ("matrix", "words"),
    [
        (np.eye(65, 100), "over the limit of 64"),
        (np.ones((1, 16385)), "limit of 16384"),
        (scipy.sparse.coo_matrix((10**9, 100)), "limit of 16384"),
        ([1, 0, 1], "rows and columns"),
        ([[1, 2, 0]], "not 2"),
    ],
)
def test_a_bad_h_is_refused(matrix, words):
    with pytest.raises(ValueError, match=words):
        Code.from_parity_check(matrix)
