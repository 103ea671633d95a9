# SPDX-License-Identifier: GPL-3.0-or-later
"""The table of points that `simulate` and `plot` print."""

import itertools
import math

from ..simulation import Point, Results
from ..simulation.channels import CHANNELS


def table_lines(results: Results) -> list[tuple[str, Point | None]]:
    """The headings, then each curve's title and rows; each line with its point, if it has one."""
    rejects = results.settings.min_confidence > 0
    cells = [_cells(point, rejects) for point in results.points]
    widths = {name: max(len(name), *(len(row[name]) for row in cells)) for name in cells[0]}
    rows = (" ".join(row[name].rjust(width + 1) for name, width in widths.items()) for row in cells)
    lines: list[tuple[str, Point | None]] = [
        (" ".join(name.rjust(width + 1) for name, width in widths.items()), None)
    ]
    channel = CHANNELS[results.settings.channel].title
    for title, points in itertools.groupby(results.points, curve_title):
        lines.append((f"{title}, {channel}", None))
        lines += [(next(rows), point) for point in points]
    return lines


def table(results: Results) -> str:
    return "\n".join(
        text + ("  unfinished" if point and not point.finished else "")
        for text, point in table_lines(results)
    )


def curve_title(point: Point) -> str:
    return f"{point.code}, {point.generator} ({point.search})"


def _cells(point: Point, rejects: bool) -> dict[str, str]:
    return {
        "Eb/N0": f"{point.ebn0:.2f}" if round(point.ebn0, 2) == point.ebn0 else str(point.ebn0),
        "frames": str(point.frames),
        "errors": str(point.block_errors),
        "BLER": _rate(point.bler),
        "95% interval": f"{_rate(point.bler_low, 1)}..{_rate(point.bler_high, 1)}",
        "BER": _rate(point.ber, 1),
        "undet.": str(point.undetected_errors),
        "aband.": str(point.abandoned),
        **({"rejected": str(point.rejected)} if rejects else {}),
        "queries": _mean(point.mean_queries),
        "correct": _mean(point.mean_queries_correct),
        "incorrect": _mean(point.mean_queries_incorrect),
        "frames/s": _mean(point.frames_per_second),
    }


def _rate(value: float, decimals: int = 2) -> str:
    if math.isnan(value):
        return "-"
    return f"{value:.{decimals}e}".replace("e-0", "e-") if 0 < value < 1 else f"{value:g}"


def _mean(value: float) -> str:
    if math.isnan(value):
        return "-"
    return f"{value:.3g}" if value < 100 else f"{value:.0f}"
