"""A chart, ready for any plotter: axes, styled curves and a legend. Its text is raw."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from queuecli.render.plots.axis import Axis, axis_for
from queuecli.render.plots.series import MOST_CASES, Point, series_of
from queuecli.tables.table import Table

# Okabe and Ito's colours, less their faint yellow, then three of Tol's: all safe for colour-blind
# readers. Dashes, in line widths, tell methods apart without colour.
COLORS = (
    *("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000"),
    *("#882255", "#999933", "#332288"),
)
DASHES = ((), (4, 2), (1, 1.5), (5, 1.5, 1, 1.5), (8, 2), (2, 3), (5, 1, 1, 1, 1, 1))
NEUTRAL = "#555555"
_MOST_POINTS = 500
_MOST_DOTTED = 25
_SPARE_DECADES = 1.0

_Series = dict[tuple[str, str], list[Point]]


class Style(NamedTuple):
    label: str
    color: str
    dashes: tuple[float, ...]


class Curve(NamedTuple):
    style: Style
    x: list[float]  # positions on the axes
    y: list[float]

    @property
    def dotted(self) -> bool:
        """Whether the points are so few that the lines between them are only a guide."""
        return len(self.x) <= _MOST_DOTTED


@dataclass(frozen=True)
class Chart:
    title: str
    x: Axis
    y: Axis
    curves: list[Curve]  # the exact ones first
    legend: list[Style]
    remark: str | None


def chart_of(table: Table) -> Chart | None:
    series = series_of(table)
    if series is None:
        return None
    all_groups = list(dict.fromkeys(group for group, _ in series.points))
    groups = all_groups[:: math.ceil(len(all_groups) / MOST_CASES)]
    methods = sorted(dict.fromkeys(m for _, m in series.points), key=lambda m: m != "exact")
    chosen = {
        (group, method): _thinned(series.points[group, method])
        for method in methods
        for group in groups
        if (group, method) in series.points
    }
    near = _near_exact(chosen)
    remarks = ["approximations far from exact are left out"] * (near != chosen)
    chosen = near
    x = axis_for(series.x_label, [x for points in chosen.values() for x, _ in points])
    y = axis_for(series.y_label, [y for points in chosen.values() for _, y in points])
    curves = [
        curve
        for (group, method), points in chosen.items()
        if (curve := _curve(_style(group, method, groups, methods), points, x, y)).x
    ]
    if not curves:
        return None
    legend = _legend(curves, groups, methods)
    if len(groups) < len(all_groups):
        remarks.append(f"{len(groups)} of {len(all_groups):,} cases are drawn")
    return Chart(table.title, x, y, curves, legend, "; ".join(remarks) or None)


def _near_exact(series: _Series) -> _Series:
    """Drop the points of an approximation so wild that they would flatten the exact curves."""
    exact = [points for (_, method), points in series.items() if method == "exact"]
    logs = [y.log10 for points in exact for _, y in points if y.log10 is not None]
    if not logs:
        return series
    low, high = 2 * min(logs) - max(logs) - _SPARE_DECADES, max(logs) + _SPARE_DECADES
    return {
        key: [(x, y) for x, y in points if y.log10 is None or low <= y.log10 <= high]
        for key, points in series.items()
    }


def _legend(curves: list[Curve], groups: list[str], methods: list[str]) -> list[Style]:
    """With several cases and several methods, an entry for each, rather than for each pair."""
    if len(groups) == 1 or len(methods) == 1:
        return [curve.style for curve in curves]
    colors = [_style(group, methods[0], groups, methods[:1]) for group in groups]
    dashes = [_style("", method, [""], methods)._replace(color=NEUTRAL) for method in methods]
    return colors + dashes


def _style(group: str, method: str, groups: list[str], methods: list[str]) -> Style:
    """Colour for the case and dashes for the method; with one case, both for the method."""
    several = len(groups) > 1
    color = groups.index(group) if several else methods.index(method)
    names = [group] * several + [method] * (len(methods) > 1 or not several)
    dashes = DASHES[methods.index(method) % len(DASHES)]
    return Style(", ".join(names), COLORS[color % len(COLORS)], dashes)


def _thinned(points: list[Point]) -> list[Point]:
    ordered = sorted(points, key=lambda point: point[0].value)
    return [*ordered[: -1 : math.ceil(len(ordered) / _MOST_POINTS)], ordered[-1]]


def _curve(style: Style, points: list[Point], x: Axis, y: Axis) -> Curve:
    curve = Curve(style, [], [])
    for across, up in ((x.position(a), y.position(b)) for a, b in points):
        if across is not None and up is not None:
            curve.x.append(across)
            curve.y.append(up)
    return curve
