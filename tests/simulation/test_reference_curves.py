# SPDX-License-Identifier: GPL-3.0-or-later
"""The quick rows of benchmarks/reference_curves.py, and the paper's script."""

import runpy
from dataclasses import replace
from pathlib import Path
from types import SimpleNamespace

import pytest

import orbgrand

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="module")
def curves():
    return SimpleNamespace(**runpy.run_path(ROOT / "benchmarks" / "reference_curves.py"))


def test_the_quick_rows_are_met(curves, test_data):
    rows = [row for row in curves.read_rows(test_data) if row.is_quick()]
    assert {row.source for row in rows} == {"authors", "prototype"}
    points = {row: curves.measure(row, curves.QUICK_ERRORS) for row in rows}
    assert not {row: point for row, point in points.items() if not curves.is_met(row, point)}


def test_a_wrong_figure_would_be_missed(curves):
    row = curves.Row("authors", "crc:128,116,0x1e7", "1-line", 5.0, 0.00921, 350, 45.7)
    point = curves.measure(row, curves.QUICK_ERRORS)
    assert curves.is_met(row, point)
    assert not curves.is_met(replace(row, bler=row.bler * 1.6), point)
    assert not curves.is_met(replace(row, mean_queries=row.mean_queries * 1.6), point)


def test_three_lines_on_the_papers_code_have_a_bler_of_2_1e_3_at_5_db(curves):
    row = curves.Row("prototype", "ca-polar:256,234", "3-line", 5.0, 0.00208, 4165, None)
    assert curves.is_met(row, curves.measure(row, 1000))


def test_the_papers_script_draws_every_figure(tmp_path, monkeypatch):
    simulate = orbgrand.simulate
    monkeypatch.setattr(
        orbgrand,
        "simulate",
        lambda *arguments, **options: simulate(*arguments, **options | {"frames": 16, "errors": 1}),
    )
    monkeypatch.setattr("sys.argv", ["paper.py", "--quick", "--output", str(tmp_path)])
    runpy.run_path(ROOT / "examples" / "paper.py", run_name="__main__")
    assert len(list(tmp_path.glob("*.png"))) == 7
