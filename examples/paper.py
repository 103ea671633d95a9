# SPDX-License-Identifier: GPL-3.0-or-later
"""Redraws the results of Duffy, An and Médard, "Ordered Reliability Bits Guessing Random Additive
Noise Decoding" (IEEE Transactions on Signal Processing 70, 2022; arXiv:2202.13951).

    ./gr-orbgrand python examples/paper.py --quick

The counts are saved beside the figures, so a run that was interrupted takes up where it ended.
"""

import argparse
import itertools
import math
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure

import orbgrand
from orbgrand.simulation import Point, Results

POLAR = "ca-polar:256,234"
EBN0 = "$E_b/N_0$ (dB)"
BLER = "block error rate"
QUERIES = "mean queries a frame"
LINES = ["1-line", "2-line", "3-line", "4-line"]
RANGES = {
    POLAR: np.arange(4, 6.1, 0.5),
    "ca-polar:512,490": np.arange(5, 7.1, 0.5),
    "ca-polar:1024,1002": np.arange(5.5, 7.6, 0.5),
}
# The paper's baseline: the BLER of AFF3CT 3.0.2's CA-SCL decoder with a list of 16, from at least
# 500 errors a point. We have no such figures for the two longer codes.
CA_SCL = {POLAR: {4.0: 0.337, 4.5: 0.121, 5.0: 0.0266, 5.5: 0.00345, 6.0: 0.000274}}


@dataclass(frozen=True)
class Study:
    folder: Path
    quick: bool
    scheduler: str | None

    def run(
        self, name: str, code: Any, generator: Any, effort: float = 1, **options: Any
    ) -> Results:
        """`effort` scales the limit on frames, for experiments with many points or long codes."""
        counts = self.folder / ("quick-counts" if self.quick else "counts")
        counts.mkdir(parents=True, exist_ok=True)
        return orbgrand.simulate(
            code,
            generator,
            errors=50 if self.quick else 300,
            frames=round(effort * (2e6 if self.quick else 1e8)),
            scheduler=self.scheduler,
            output=counts / f"{name}.json",
            **options,
        )

    def guess(self, generator: str, max_queries: int = 5_000_000) -> Sequence[Point]:
        """A curve of the paper's own search, which is the one whose queries it counts."""
        name = f"guess-{generator}-{max_queries}"
        options = {"ebn0": RANGES[POLAR], "search": "guess", "max_queries": max_queries}
        return self.run(name, POLAR, generator, **options).points


def draw(axes: Axes, points: Sequence[Point], x: str, y: str, label: str) -> None:
    """One curve with its 95% intervals. A point without errors has no BLER to show."""
    points = [point for point in points if point.block_errors or "bler" not in (x, y)]

    def column(name: str) -> Any:
        return np.array([getattr(point, name) for point in points])

    bars = None
    if y == "bler":
        bars = np.abs(np.array([column("bler_low"), column("bler_high")]) - column("bler"))
    elif y == "mean_queries":
        bar = 1.96 * column("mean_queries_error")
        bars = np.array([np.minimum(bar, column(y) - 1), bar])
    marker = "osD^v<"[len(axes.containers)]
    axes.errorbar(column(x), column(y), bars, label=label, marker=marker, ms=4, lw=1.2, capsize=2)


def finish(axes: Axes, title: str, x_label: str, y_label: str) -> None:
    axes.set(title=title, xlabel=x_label, ylabel=y_label, yscale="log")
    axes.grid(color="0.88")
    axes.legend(fontsize="small")


def new_figure(rows: int, columns: int, **options: Any) -> tuple[Figure, Any]:
    figure = Figure(figsize=(max(6.4, 4 * columns), 3.8 * rows), layout="constrained")
    return figure, figure.subplots(rows, columns, **options)


def sorted_reliabilities(n: int, snr_db: float) -> Any:
    """The paper's SNR is 1 over the noise's variance."""
    noise = np.random.default_rng(1).standard_normal(n)
    return np.sort(np.abs(1 + 10 ** (-snr_db / 20) * noise))


def reliabilities(_: Study) -> Figure:
    figure, panels = new_figure(1, 3, sharey=True)
    for axes, lines in zip(panels, (1, 2, 3), strict=True):
        for color, snr_db in enumerate((3, 7, 11, 15)):
            values = sorted_reliabilities(512, snr_db)
            axes.plot(range(1, 513), values, f"C{color}.", ms=2.5, label=f"SNR {snr_db} dB")
            for line in orbgrand.Lines(lines).fit(values):
                steps = np.array([1, line.stop - line.start])
                fitted = line.quantum * (line.offset + line.slope * steps)
                axes.plot(line.start + steps, fitted, "k|-", lw=0.8)
        axes.set(title=f"{lines}-line fit", xlabel="bit, from the least reliable", ylim=(0, 2.2))
    panels[0].set_ylabel("reliability $|Y|$")
    panels[0].legend(fontsize="small", markerscale=4)
    return figure


def patterns(_: Study) -> Figure:
    figure = Figure(figsize=(9, 5.5), layout="constrained")
    values = sorted_reliabilities(256, 10)
    panels = figure.subplots(1, 3, sharey=True)
    for axes, name in zip(panels, ("basic", "3-line", "sgrand"), strict=True):
        first = orbgrand.generator(name).patterns(values, 100)
        axes.imshow(first, cmap="binary", aspect="auto", extent=(0.5, 256.5, 100.5, 0.5))
        last_flip = first.nonzero()[1].max() + 1
        axes.set(title=name, xlabel="bit, from the least reliable", xlim=(0.5, last_flip + 1.5))
        axes.locator_params(integer=True)
    panels[0].set_ylabel("query")
    figure.suptitle("The first 100 patterns for 256 bits at an SNR of 10 dB; black is a flip")
    return figure


def heat_map(study: Study) -> Figure:
    lengths = range(32, 513, 48 if study.quick else 16)
    parities = range(2, 21, 2) if study.quick else range(1, 21)
    bler = np.full((len(parities), len(lengths)), np.nan)
    for (row, parity), (column, n) in itertools.product(enumerate(parities), enumerate(lengths)):
        k = n - parity
        ebn0 = 9.8 - 10 * math.log10(2 * k / n)
        point = study.run(f"rlc-{n}-{k}", f"rlc:{n},{k}", "3-line", 0.25, ebn0=ebn0).points[0]
        bler[row, column] = point.bler or np.nan
    figure, axes = new_figure(1, 1)
    axes.set_facecolor("0.85")
    mesh = axes.pcolormesh(lengths, parities, bler, norm=LogNorm())
    figure.colorbar(mesh, label=f"{BLER} (grey: no error seen)")
    axes.set(xlabel="length n", ylabel="parity bits n - k", yticks=range(2, 21, 2))
    axes.set_title("Random linear codes, 3-line, SNR 9.8 dB")
    return figure


def codes(study: Study) -> Figure:
    # The paper does not name its CRC. This one has a minimum distance of at least 6.
    specs = [POLAR, "crc:256,234,0x246dd7", "rlc:256,234", "bch:255,231"]
    results = study.run("codes", specs, "3-line", 2, ebn0=RANGES[POLAR])
    figure, axes = new_figure(1, 1)
    for spec, points in itertools.groupby(results.points, lambda point: point.code):
        draw(axes, list(points), "ebn0", "bler", spec)
    finish(axes, "Four codes, 3-line", EBN0, BLER)
    return figure


def generators(study: Study) -> Figure:
    figure, panels = new_figure(2, 3, sharey=True, sharex="col")
    for column, (spec, ebn0) in enumerate(RANGES.items()):
        n = orbgrand.code(spec).n
        for row, (option, note) in enumerate([("", ""), (",divisible", ", J divisible by β")]):
            axes = panels[row, column]
            for name in ["basic", *(lines + option for lines in LINES), "sgrand"]:
                results = study.run(f"polar-{n}-{name}", spec, name, 256 / n, ebn0=ebn0)
                draw(axes, results.points, "ebn0", "bler", name.removesuffix(",divisible"))
            if baseline := CA_SCL.get(spec):
                axes.plot(*zip(*baseline.items(), strict=True), "k*--", label="CA-SCL, list 16")
            finish(axes, spec + note, EBN0, BLER)
            axes.label_outer()
    return figure


def queries(study: Study) -> Figure:
    figure, (outcomes, by_ebn0, by_bler) = new_figure(1, 3)
    for label, suffix in (("overall", ""), ("correct", "_correct"), ("incorrect", "_incorrect")):
        draw(outcomes, study.guess("3-line"), "ebn0", f"mean_queries{suffix}", label)
    outcomes.axhline(5e6, color="black", linestyle=":", label="abandonment")
    finish(outcomes, f"{POLAR}, 3-line", EBN0, QUERIES)
    for name in ["basic", *LINES]:
        draw(by_ebn0, study.guess(name), "ebn0", "mean_queries", name)
        draw(by_bler, study.guess(name), "bler", "mean_queries", name)
    finish(by_ebn0, "By generator", EBN0, QUERIES)
    by_bler.plot([1e-3, 1e-4], [3000, 300], "k*", ms=9, zorder=3, label="the paper's text")
    by_bler.set_xscale("log")
    finish(by_bler, "Against the error rate", BLER, QUERIES)
    return figure


def abandonment(study: Study) -> Figure:
    figure, (left, right) = new_figure(1, 2)
    for limit in (5_000_000, 2_500_000, 1_000_000, 100_000, 10_000):
        draw(left, study.guess("3-line", limit), "ebn0", "bler", f"{limit:,}")
        draw(right, study.guess("3-line", limit), "ebn0", "mean_queries", f"{limit:,}")
    finish(left, "", EBN0, BLER)
    finish(right, "", EBN0, QUERIES)
    figure.suptitle(f"{POLAR}, 3-line, by the number of queries at which it abandons")
    return figure


FIGURES: dict[str, Callable[[Study], Figure]] = {
    figure.__name__.replace("_", "-"): figure
    for figure in (reliabilities, patterns, heat_map, codes, generators, queries, abandonment)
}


def main() -> None:
    parser = argparse.ArgumentParser(description="Redraws the results of the ORBGRAND paper.")
    parser.add_argument("--quick", action="store_true", help="minutes instead of hours")
    parser.add_argument("--only", action="append", choices=FIGURES, help="draw just this figure")
    parser.add_argument("--output", type=Path, default=Path("paper"), help="default: %(default)s")
    parser.add_argument("--format", choices=["png", "svg", "pdf"], default="png")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")
    arguments = parser.parse_args()
    study = Study(arguments.output, arguments.quick, arguments.scheduler)
    try:
        study.folder.mkdir(parents=True, exist_ok=True)
        for name in arguments.only or FIGURES:
            path = study.folder / f"{name}.{arguments.format}"
            FIGURES[name](study).savefig(path)
            print(path, flush=True)
    except (ValueError, OSError, ImportError) as error:
        sys.exit(f"error: {error}")
    except KeyboardInterrupt:
        sys.exit("interrupted: run the same command again to resume")


if __name__ == "__main__":
    main()
