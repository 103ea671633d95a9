# SPDX-License-Identifier: GPL-3.0-or-later
import io
import json
import tracemalloc
from unittest import mock

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from orbgrand.files import cells
from orbgrand.files.soft import SoftReader
from saved_files import as_mat, as_npy, as_npz, as_text, damaged, written_by_people

N = 12
SOFT = (np.random.default_rng(5).normal(0, 4, (5, N)) * 8).round() / 8
SQUARE = np.resize(SOFT, (N, N))
COUNTS = (SOFT * 8).astype(np.int8)


class Trickle(io.RawIOBase):
    """A pipe that delivers a few bytes at a time."""

    def __init__(self, content, step):
        self.content, self.step = io.BytesIO(content), step

    def readable(self):
        return True

    def readinto(self, buffer):
        return self.content.readinto(memoryview(buffer)[: self.step])


def read(content, step=1 << 20, **options):
    """The frames in standard input, and the warnings."""
    content = content.encode() if isinstance(content, str) else content
    warnings = []
    with mock.patch("sys.stdin", io.TextIOWrapper(io.BufferedReader(Trickle(content, step)))):
        batches = list(SoftReader(N, 2, warnings.append, **options).batches("-"))
    assert all(0 < len(batch) <= 2 for batch in batches)
    return np.concatenate(batches), " ".join(warnings)


FILES = {
    "float32": SOFT.astype("<f4").tobytes(),
    "npy": as_npy(SOFT),
    "npy vector": as_npy(SOFT.astype(">f4").ravel()),
    "npy in Fortran order": as_npy(np.asfortranarray(SOFT)),
    "npy of columns": as_npy(SOFT.T.copy()),
    "npy of columns in Fortran order": as_npy(SOFT.T),
    "npy of three axes": as_npy(SOFT.reshape(5, 1, N).astype(np.float16)),
    "text": as_text(SOFT).encode(),
    "one value a line": as_text(SOFT.reshape(-1, 1)).encode(),
    "one line": as_text(SOFT.reshape(1, -1), ",").encode(),
    "wrapped": as_text(SOFT.reshape(-1, 4)).encode(),
    "pandas": as_text([["", *range(N)], *([i, *SOFT[i]] for i in range(5))], ",").encode(),
    "numbered lines": as_text([[str(i), x] for i, x in enumerate(SOFT.flat, 1)], "\t").encode(),
    "quoted": as_text([[f'"{x}"'.replace(".", ",") for x in row] for row in SOFT], ",").encode(),
    "typeset": as_text(SOFT).replace("-", "\N{MINUS SIGN}").encode(),
    "Octave": ("# name: llr\n# type: matrix\n# rows: 5\n" + as_text(SOFT) + "\n\n").encode(),
    "labelled": as_text([[f"frame{i}", *SOFT[i], "checked"] for i in range(5)], ";").encode(),
    "Markdown": f"```csv\n{as_text(SOFT, ',')}```\n".encode(),
    "indented JSON": json.dumps(SOFT.tolist(), indent=2).encode(),
    "JSON": str(SOFT.tolist()).encode(),
    "NumPy print": str(SOFT).encode(),
}


@pytest.mark.parametrize("step", [1, 7, 1 << 20])
@pytest.mark.parametrize("kind", FILES)
def test_each_format_is_known_by_its_content_however_it_arrives(kind, step):
    frames, warnings = read(FILES[kind], step)
    assert np.array_equal(frames, SOFT) and not warnings


@pytest.mark.parametrize(
    "content",
    [
        as_mat(llr=SOFT, ebn0=5, note="test", setup={"seed": [1, 2]}),
        as_mat(True, llr=SOFT.T.astype(np.float32)),
        as_mat(True, llr=SOFT.ravel()),
        as_npz(llr=SOFT, ebn0=5),
    ],
    ids=["mat", "mat of columns", "mat vector", "npz"],
)
def test_the_one_array_in_a_container(content):
    frames, warnings = read(content, step=7)
    assert np.array_equal(frames, SOFT) and not warnings


@given(st.text('01.,;" \t', max_size=60).map(str.strip), st.booleans(), st.integers(1, 9))
@example('0,1"1,0', False, 6)  # The cut falls within the quotes of the last cell.
def test_a_row_has_the_same_cells_when_it_is_cut_into_pieces(line, comma_separates, piece):
    line = line if line.count('"') == 0 else ",".join(f'"{cell}"' for cell in line.split('"'))
    whole = cells.split_cells(line, comma_separates)[0]
    with mock.patch.object(cells, "_PIECE", piece):
        pieced = cells.split_cells(line, comma_separates)[0]
    assert [pieced[i] for i in range(len(pieced))] == list(pieced) == whole
    assert list(pieced[1:-1]) == whole[1:-1]


@pytest.mark.parametrize("separator", [" ", ",", ";"])
def test_a_long_line_takes_a_few_times_its_own_size(tmp_path, separator):
    size = (tmp_path / "line.txt").write_text(separator.join(["-1.25", "0.5"] * 10_000 * N))
    tracemalloc.start()
    batches = SoftReader(N, 1000, print).batches(str(tmp_path / "line.txt"))
    assert sum(batch.sum() for batch in batches) == -7500 * N
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 6 * size


@settings(max_examples=300)
@given(st.data(), st.sampled_from([SOFT, COUNTS]), st.sampled_from([1, N, 5 * N]))
def test_untidy_text_gives_the_clean_result(data, values, width):
    frames, warnings = read(data.draw(written_by_people(values.reshape(-1, width))))
    assert np.array_equal(frames, values) and not warnings


@given(st.integers(0, 10**6), st.floats(-25, 25), st.sampled_from([0, 0.1, 1]))
def test_float32_is_recognised_at_any_gain(seed, decades, noise):
    rng = np.random.default_rng(seed)
    soft = (rng.choice([-1, 1], (9, N)) + rng.normal(0, noise, (9, N))) * 10**decades
    soft = soft.astype("<f4")
    assert np.array_equal(read(soft.tobytes())[0], soft)


@pytest.mark.parametrize("signs", [[1, -1, -1], [1, 1, 1], [-1, -1, -1], [1, -1, -0.2]])
def test_noiseless_float32_is_never_taken_for_text(signs):
    for gain in np.geomspace(1e-9, 1e9, 300):
        soft = np.resize(gain * np.array(signs), (4, N)).astype("<f4")
        assert np.array_equal(read(soft.tobytes())[0], soft)
    assert np.array_equal(read("1.5\n" * N)[0], np.full((1, N), 1.5))


@pytest.mark.parametrize("values", [COUNTS, SOFT, SOFT / 3, np.sign(COUNTS) * np.int8(127)])
def test_other_raw_types_are_not_taken_for_float32(values):
    with pytest.raises(ValueError, match="--format"):
        read(values.tobytes())
    assert np.array_equal(read(values.tobytes(), format=values.dtype.name)[0], values)


@pytest.mark.parametrize(("name", "values"), [("a.I8", COUNTS), ("a.f64", SOFT)])
def test_the_suffix_names_a_raw_type(tmp_path, name, values):
    values.tofile(tmp_path / name)
    (frames,) = SoftReader(N, 9, pytest.fail).batches(str(tmp_path / name))
    assert np.array_equal(frames, values)


@pytest.mark.parametrize(
    ("content", "frames", "words"),
    [
        (FILES["float32"][:-4], 4, "11 of the 12 values"),
        (FILES["float32"] + b"\0", 5, "1 of the 4 bytes"),
        (FILES["npy"][: -8 * N], 4, "cut short"),
        (FILES["npy"] * 2, 5, "more data follows"),
        (FILES["text"] + b"1 -2\n", 5, "2 of the 12 values"),
        (as_text([[*SOFT.flat, 1]]), 5, "1 of the 12 values"),
        (as_mat(x=SOFT.ravel()[:-3]), 4, "9 of the 12 values"),
    ],
    ids=range(7),
)
def test_what_is_left_over_is_reported(content, frames, words):
    values, warnings = read(content)
    assert np.array_equal(values, SOFT[:frames]) and words in warnings


@pytest.mark.parametrize(
    ("content", "options", "expected"),
    [
        (as_mat(x=SQUARE), {"frames_in": "rows"}, SQUARE),
        (as_mat(x=SQUARE), {"frames_in": "columns"}, SQUARE.T),
        (as_text(SOFT.T), {"frames_in": "columns"}, SOFT),
        (as_text(SOFT.reshape(N, 5)), {"frames_in": "rows"}, SOFT),
        (as_text(SOFT.reshape(-1, 2)), {"frames_in": "rows"}, SOFT),
        (as_mat(x=SQUARE, y=SOFT), {"variable": "y"}, SOFT),
    ],
    ids=range(6),
)
def test_an_ambiguous_file_is_refused_with_the_option_that_settles_it(content, options, expected):
    with pytest.raises(ValueError, match="--" + next(iter(options)).replace("_", "-")):
        read(content)
    assert np.array_equal(read(content, **options)[0], expected)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("", "empty"),
        ("Just a title, with no numbers below\n", "no row of numbers"),
        ("1 -2 3", "3 values, and one frame needs 12"),
        (as_text(SOFT[:1]) + "1 2\n" + as_text(SOFT), "line 2 has 2 values"),
        (as_text(SOFT[:, 1:]), "line 1 has 11 values"),
        (as_text(SOFT[:1, 1:]) + as_text(SOFT), "line 1 has 11"),
        (as_text([[i, *SOFT[0]] for i in "0124"]), "line 4 should hold the row number 3"),
        ("1.5x\n" + as_text(SOFT.reshape(-1, 1)), "line 1, column 1: '1.5x'"),
        ("n/a\n" + as_text(SOFT.reshape(-1, 1)), "line 1, column 1: 'n/a'"),
        (as_text([["1.234,5", *SOFT[0, 1:]]], ";"), "'1.234,5' is not a number"),
        ("#NUM!\n" + as_text(SOFT.reshape(-1, 1)), "line 1, column 1: '#NUM!'"),
        (as_text(SOFT) + "The end\n", "line 6, column 1: 'The'"),
        (as_text(SOFT * 1j), "not a number"),
        (as_npy(SOFT * 1j), "complex"),
        (as_npy(SOFT[:, 1:]), r"shape is \(5, 11\)"),
        (b"PK\x03\x04", "zip"),
    ],
    ids=lambda value: value if len(value) < 30 else "",
)
def test_a_bad_file_gets_its_cause(content, words):
    with pytest.raises(ValueError, match=f"^standard input: .*{words}"):
        read(content)


def test_a_first_value_of_1_is_no_row_number():
    frames, warnings = read("1" + " -1" * N)
    assert frames[0, 0] == 1 and "1 of the 12 values" in warnings


def test_erasures_and_certain_bits_in_text():
    frames, _ = read("NaN;-Inf;inf;1e-3;+2;,5;1;1;1;1;1;1")
    assert np.array_equal(frames[0, :6], [np.nan, -np.inf, np.inf, 1e-3, 2, 0.5], equal_nan=True)


@settings(max_examples=600)
@given(damaged(list(FILES.values())))
@pytest.mark.filterwarnings("error")
def test_a_damaged_file_gives_frames_or_one_line(content):
    try:
        assert read(content)[0].shape[1] == N
    except ValueError as error:
        assert "\n" not in str(error)
