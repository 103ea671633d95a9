# SPDX-License-Identifier: GPL-3.0-or-later
import tracemalloc

import numpy as np
import pytest
import scipy.sparse
from hypothesis import given, settings
from hypothesis import strategies as st

import orbgrand
from saved_files import as_mat, as_npy, as_text, damaged, written_by_people

CODE = orbgrand.code("bch:15,7")
H = CODE.parity_check
G = CODE.encode(np.eye(7))


def as_alist(matrix, padded=True):
    lists = [[np.flatnonzero(line) + 1 for line in lines] for lines in (matrix.T, matrix)]
    weights = [[len(positions) for positions in part] for part in lists]
    rows = [matrix.shape[::-1], [max(part) for part in weights], *weights]
    for part, most in zip(lists, rows[1], strict=True):
        rows += [[*positions, *[0] * (most - len(positions)) * padded] for positions in part]
    return "".join(" ".join(map(str, row)) + "\n" for row in rows).encode()


@pytest.fixture(scope="module")
def load(tmp_path_factory):
    folder = tmp_path_factory.mktemp("Matrices, old")

    def load(content, options="", name="Code"):
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return orbgrand.code(f"FILE:{folder / name}{options}")

    return load


FILES_OF_H = {
    "alist": as_alist(H),
    "alist without padding": as_alist(H, padded=False),
    "npy": as_npy(H),
    "npy in Fortran order": as_npy(np.asfortranarray(H, ">f8")),
    "npy of booleans": as_npy(H.astype(bool)),
    "mat": as_mat(checks=H.astype(float), n=15, note="BCH"),
    "compressed mat": as_mat(True, H=H, G=G),
    "sparse mat": as_mat(True, H=scipy.sparse.csc_matrix(H.astype(float))),
    "logical sparse mat": as_mat(H=scipy.sparse.csc_matrix(H.astype(bool))),
    "text": as_text(H).encode(),
    "floats": as_text(H.astype(float), ",").encode(),
    "digits run together": as_text(H, "").encode(),
    "size first": ("8 15\n" + as_text(H)).encode(),
    "n and k first": ("15,7\n" + as_text(H, ",")).encode(),
    "pandas": (as_text([["", *range(15)], *np.c_[range(8), H].tolist()], ",")).encode(),
    "MATLAB on one line": ("H = [" + as_text(H).replace("\n", "; ") + "];").encode(),
    "MATLAB on many": ("H = [\n" + as_text(H, ", ").replace("\n", ";\n") + "];").encode(),
    "Python list": str(H.tolist()).encode(),
    "NumPy print": str(H).encode(),
    "NumPy repr": repr(H).encode(),
}


@pytest.mark.parametrize("kind", FILES_OF_H)
def test_each_format_gives_the_matrix(load, kind):
    assert np.array_equal(load(FILES_OF_H[kind], ",h").parity_check, H)


@given(st.sampled_from([H, H.astype(float)]).flatmap(written_by_people))
def test_untidy_text_gives_the_clean_result(load, content):
    assert np.array_equal(load(content, ",H").parity_check, H)


def test_g_or_h_is_asked_when_nothing_settles_it(load):
    with pytest.raises(ValueError, match=r"H \(k = 7\) or .* G \(k = 8\); add ,H or ,G"):
        load(as_text(H))


def test_what_settles_g_or_h(load):
    long = orbgrand.code("bch:127,113")
    assert load(as_text(G), ",G").k == 7
    assert load(as_text(G), name="bch_G.txt").k == 7
    assert load(as_text(G), ",H", name="bch_G.txt").k == 8
    assert load(as_npy(H), name="parity-check.npy").k == 7
    assert load(as_mat(G=G, n=15)).k == 7
    assert load(as_mat(G=G, H=H)).k == 7
    assert load(as_alist(H)).k == 7
    assert load(as_text(np.vstack([H, H[0] ^ H[1]]))).k == 7
    assert load(as_npy(long.parity_check)).k == 113
    assert load(as_npy(long.encode(np.eye(113)))).k == 113
    assert load(as_alist(G.T), ",transposed,G").k == 7


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("", "no numbers"),
        ("1 0 1\n0 1\n", "line 2 has 2 entries"),
        ("1 0 1\n0 2 1\n", "line 2, column 2: 2 is neither"),
        ("1 O 1\n0 1 1\n", "line 1, column 2: 'O' is not a number"),
        ("1,0,1,1\n0,,1,1\n", "line 2, column 2: the value is missing"),
        ("9 15\n" + as_text(H), "8 rows of 15 follow"),
        (as_text(H.T), ",transposed"),
        (as_alist(H)[:-20], "cut short"),
        (as_alist(H)[:-200] + as_alist(H)[-200:].replace(b" 8 ", b" 7 "), "disagree"),
        (as_npy(H)[:-1], "cut short"),
        (as_npy(np.array([[None]])), "object"),
        (as_npy(2 * H), "not 2"),
        (as_mat(a=H, b=G), "holds a, b"),
        (as_mat(H=H * 1j), "complex"),
        (b"MATLAB 7.3 MAT-file", "-v7"),
        (bytes(range(256)), "none of alist"),
    ],
    ids=lambda value: value if len(value) < 30 else "",
)
def test_a_bad_file_gets_its_cause(load, content, words):
    with pytest.raises(ValueError, match=words):
        load(content, ",H")


@pytest.mark.parametrize(
    "content",
    [
        b"2000000000 1000000000\n3 6\n1 1 1\n",
        b"16384 16384\n3 6\n1 1 1\n",
        b"100000 100000\n1 0 1\n",
        as_npy(H).replace(b"(8, 15), }" + b" " * 12, b"(99999999, 9999999), }"),
        as_npy(H).replace(b"(8, 15), }" + b" " * 7, b"(16384, 16384), }"),
        b"\x93NUMPY\x02\x00\xff\xff\xff\x7f{",
        as_mat(H=scipy.sparse.csc_matrix((2 * 10**9, 15))),
        as_mat(H=H).replace(np.int32([8, 15]).tobytes(), np.int32([16384, 16384]).tobytes()),
    ],
    ids=range(8),
)
def test_an_absurd_size_is_refused_before_any_allocation(load, content):
    tracemalloc.start()
    with pytest.raises(ValueError, match=r"limit of 16384|cut short|damaged"):
        load(content, ",H")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 6e6


@settings(max_examples=600)
@given(damaged(list(FILES_OF_H.values())))
@pytest.mark.filterwarnings("error")
def test_a_damaged_file_gives_a_code_or_one_line_of_our_own(load, content):
    try:
        assert load(content, ",H").k > 0
    except ValueError as error:
        assert type(error) is ValueError and "\n" not in str(error)
