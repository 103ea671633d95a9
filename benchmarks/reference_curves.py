# SPDX-License-Identifier: GPL-3.0-or-later
"""Checks BLER and mean queries against every `authors` and `prototype` row of curves.csv.

    ORBGRAND_TEST_DATA=... ./gr-orbgrand python benchmarks/reference_curves.py [--quick]

A figure is met if it lies within 3.5 standard errors of ours, counting the sampling error of both
sides. A correct decoder misses one of the 57 figures on about one seed in forty.
"""

import argparse
import csv
import math
import os
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import orbgrand
from orbgrand.simulation import Point

TOLERANCE = 3.5
NEVER = 2**62
FEWEST_ERRORS = 200
QUICK_ERRORS = 300
QUICK_BITS = 50e6
QUICK_QUERIES = 50e6


@dataclass(frozen=True)
class Row:
    source: str
    code: str
    generator: str
    ebn0: float
    bler: float
    block_errors: int
    mean_queries: float | None

    def is_quick(self) -> bool:
        frames = QUICK_ERRORS / self.bler
        bits, queries = frames * orbgrand.code(self.code).n, frames * (self.mean_queries or 0)
        return bits <= QUICK_BITS and queries <= QUICK_QUERIES


def read_rows(folder: Path) -> Iterator[Row]:
    with (folder / "reference" / "curves.csv").open(newline="") as file:
        for row in csv.DictReader(file):
            if row["source"] in ("authors", "prototype"):
                yield Row(
                    row["source"],
                    row["code"],
                    row["decoder"],
                    float(row["ebn0_db"]),
                    float(row["bler"]),
                    int(row["block_errors"]),
                    float(row["mean_queries"]) if row["mean_queries"] else None,
                )


def measure(row: Row, errors: int, seed: int = 0, workers: int | None = None) -> Point:
    counts_queries = row.mean_queries is not None
    return orbgrand.simulate(
        row.code,
        row.generator,
        ebn0=row.ebn0,
        errors=errors,
        seed=seed,
        search="guess" if counts_queries else "auto",
        max_queries=5_000_000 if counts_queries and row.source == "prototype" else NEVER,
        workers=workers,
    ).points[0]


def deviations(row: Row, point: Point) -> list[float]:
    """In standard errors: of the BLER, and of the mean queries if the row has them."""
    variance = (1 - row.bler) * (1 / row.block_errors + 1 / point.block_errors)
    found = [math.log(point.bler / row.bler) / math.sqrt(variance)]
    if row.mean_queries is not None:
        # The file gives no spread of the queries, so ours stands for both sides.
        their_frames = row.block_errors / row.bler
        sampling = point.mean_queries_error * math.sqrt(1 + point.frames / their_frames)
        last_digit = 10 ** (math.floor(math.log10(row.mean_queries)) - 2)
        rounding = last_digit / math.sqrt(12)
        found.append((point.mean_queries - row.mean_queries) / math.hypot(sampling, rounding))
    return found


def is_met(row: Row, point: Point) -> bool:
    return all(abs(deviation) <= TOLERANCE for deviation in deviations(row, point))


def _line(row: Row, point: Point) -> str:
    bler, *queries = deviations(row, point)
    text = f"{row.source:<10}{row.code:<20}{row.generator:<8}{row.ebn0:5.2f} "
    text += f"{row.bler:9.2e}{point.bler:9.2e}{bler:+6.1f} "
    if queries:
        text += f"{row.mean_queries:8.4g}{point.mean_queries:8.4g}{queries[0]:+6.1f}"
    return f"{text:<93}{'met' if is_met(row, point) else 'MISSED'}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--quick", action="store_true", help="only the rows that the tests run")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--workers", type=int)
    arguments = parser.parse_args()
    if not (folder := os.environ.get("ORBGRAND_TEST_DATA")):
        parser.error("set ORBGRAND_TEST_DATA to the folder that holds reference/curves.csv")
    rows = [row for row in read_rows(Path(folder)) if row.is_quick() or not arguments.quick]
    print(f"{'Eb/N0':>43} {'BLER':>9}{'ours':>9}{'sigma':>6} {'queries':>8}{'ours':>8}{'sigma':>6}")
    met = 0
    for row in rows:
        errors = QUICK_ERRORS if arguments.quick else max(row.block_errors, FEWEST_ERRORS)
        point = measure(row, errors, arguments.seed, arguments.workers)
        met += is_met(row, point)
        print(_line(row, point), flush=True)
    print(f"{met} of {len(rows)} rows met")
    return met != len(rows)


if __name__ == "__main__":
    sys.exit(main())
