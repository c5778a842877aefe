"""Charts as one PNG, SVG or PDF, by Matplotlib. The same charts give the same bytes."""

import io
import math
import warnings
from collections.abc import Sequence
from typing import Any

import matplotlib.style
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from queuecli.render.plots.chart import Chart, Style
from queuecli.render.text import printable, wrapped

_INCHES = (7.0, 4.4)
_DOTS_AN_INCH = 120
_LEGEND_INSIDE = 5  # entries; more would hide the curves
_LONGEST_TITLE, _LONGEST_LABEL = 200, 40
_SETTINGS: dict[Any, Any] = {
    "text.parse_math": False,  # a title's $x_1$ is text
    "svg.hashsalt": "queuecli",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "grid.color": "#e4e4e4",
}
_UNDATED: dict[str, dict[str, Any]] = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}


def picture(charts: Sequence[Chart], suffix: str) -> bytes:
    kind, across = suffix.lower().lstrip("."), math.ceil(math.sqrt(len(charts) / 2))
    down = math.ceil(len(charts) / across)
    saved = io.BytesIO()
    with matplotlib.style.context(["default", _SETTINGS]), warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)  # of glyphs that the font lacks
        figure = Figure(figsize=(_INCHES[0] * across, _INCHES[1] * down), layout="constrained")
        for index, chart in enumerate(charts, start=1):
            _draw(figure.add_subplot(down, across, index), chart)
        figure.savefig(saved, format=kind, dpi=_DOTS_AN_INCH, metadata=_UNDATED.get(kind))
    return saved.getvalue()


def _draw(axes: Axes, chart: Chart) -> None:
    for curve in reversed(chart.curves):
        marker = "o" if curve.dotted else ""
        axes.plot(curve.x, curve.y, marker=marker, markersize=3, **_line(curve.style))
    axes.set_title(wrapped(_text(chart.title, _LONGEST_TITLE), 64), fontsize=11, loc="left")
    axes.set(xlabel=printable(chart.x.label), ylabel=printable(chart.y.label))
    for ruler, axis in ((axes.xaxis, chart.x), (axes.yaxis, chart.y)):
        ruler.set_ticks([place for place, _ in axis.ticks], [text for _, text in axis.ticks])
    axes.set(xlim=(chart.x.low, chart.x.high), ylim=(chart.y.low, chart.y.high))
    beside: dict[str, Any] = {"loc": "upper left", "bbox_to_anchor": (1, 1), "frameon": False}
    axes.legend(
        [Line2D([], [], **_line(style)) for style in chart.legend],
        [_text(style.label, _LONGEST_LABEL) for style in chart.legend],
        title=wrapped(chart.remark, _LONGEST_LABEL * 2 // 3) if chart.remark else None,
        fontsize=8,
        title_fontsize=8,
        handlelength=3,
        **(beside if len(chart.legend) > _LEGEND_INSIDE else {}),
    )


def _line(style: Style) -> dict[str, Any]:
    dashes = (0, style.dashes) if style.dashes else "-"
    return {"color": style.color, "linestyle": dashes, "linewidth": 1.5}


def _text(text: str, longest: int) -> str:
    """Matplotlib 3.8 drops a legend entry that starts with an underscore, but not with a space."""
    text = printable(text)
    text = text if len(text) <= longest else text[: longest - 3] + "..."
    return " " + text if text.startswith("_") else text
