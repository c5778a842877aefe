"""A chart in characters. Plotext draws the frame and curves; no text of the user's reaches it."""

import plotext  # type: ignore[import-untyped]

from queuecli.render.batch import Options
from queuecli.render.plots.chart import Chart, Curve
from queuecli.render.text import can_encode, painted, printable, wrapped

_HEIGHT = 22
_WIDEST = 110
# Each curve has its own character, so the plot reads as well without colour.
_MARKERS = "*o+x#@%=&~"
_BRAILLE = "\N{BRAILLE PATTERN DOTS-25}"
_ASCII_FRAME = str.maketrans("─│┌┐└┘├┤┬┴┼", "-|+++++++++")


def draw(chart: Chart, options: Options) -> str:
    curves = chart.curves[: len(_MARKERS)]
    unicode = can_encode(_BRAILLE, options.encoding)
    markers = [_BRAILLE] if unicode and len(curves) == 1 else list(_MARKERS[: len(curves)])
    canvas = _canvas(chart, curves, markers, min(options.width, _WIDEST))
    if not unicode:
        canvas = canvas.translate(_ASCII_FRAME)
    if options.color and len(curves) > 1:
        pairs = zip(markers, curves, strict=True)
        canvas = _colored(canvas, {mark: _paint(mark, curve) for mark, curve in pairs})

    def line(text: str, lead: str = "") -> str:
        return wrapped(printable(text, options.encoding), options.width, lead)

    lines = [line(f"{chart.y.label} against {chart.x.label}"), canvas]
    for marker, curve in zip(markers, curves, strict=True):
        key = line(curve.style.label, f"  {marker} ")
        lines.append(key.replace(marker, _paint(marker, curve), 1) if options.color else key)
    if len(curves) < len(chart.curves):
        lines.append(line(f"--plot-file draws {len(chart.curves) - len(curves)} more curves"))
    if chart.remark:
        lines.append(line(chart.remark))
    return "\n".join(lines) + "\n"


def _canvas(chart: Chart, curves: list[Curve], markers: list[str], width: int) -> str:
    figure = plotext.figure
    figure.clear()
    plotext.terminal.limit(False, False)
    figure.plot_size(width, _HEIGHT)
    # The first curve is drawn last, so that it lies on top.
    for curve, marker in reversed(list(zip(curves, markers, strict=True))):
        x, y = [*map(chart.x.share, curve.x)], [*map(chart.y.share, curve.y)]
        figure.draw(figure.signal(x, y, marker="braille" if marker == _BRAILLE else marker).lines())
    for name, axis in (("x", chart.x), ("y", chart.y)):
        ruler = figure.ruler(name)
        ruler.lim(0, 1)
        ruler.ticks([axis.share(place) for place, _ in axis.ticks], [t for _, t in axis.ticks])
    text: str = figure.build().string(colorless=True)
    return "\n".join(row.rstrip() for row in text.rstrip().splitlines())


def _colored(canvas: str, paints: dict[str, str]) -> str:
    """Paint the markers inside the frame; outside it, the same characters are parts of numbers."""
    top, *rows, bottom, ticks = canvas.splitlines()
    margin, table = len(top) - len(top.lstrip()) + 1, str.maketrans(paints)
    inside = [row[:margin] + row[margin:].translate(table) for row in rows]
    return "\n".join([top, *inside, bottom, ticks])


def _paint(marker: str, curve: Curve) -> str:
    """Black is left to the terminal's own colour, as its background may be dark."""
    return painted(marker, None if curve.style.color == "#000000" else curve.style.color)
