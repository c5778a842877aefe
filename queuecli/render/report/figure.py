"""A chart as inline SVG, with its legend in HTML so that it wraps on a narrow screen."""

from queuecli.render.plots.chart import Chart, Curve, Style
from queuecli.render.report.markup import escaped

_WIDTH, _HEIGHT = 520, 320
_LEFT, _RIGHT, _TOP, _BOTTOM = 84, 504, 8, 272
_STROKE = 1.7


def figure_html(chart: Chart) -> str:
    about = escaped(f"{chart.y.label} against {chart.x.label}")
    curves = "".join(_curve(chart, curve) for curve in reversed(chart.curves))
    keys = "".join(map(_key, chart.legend))
    remark = f"<span>{escaped(chart.remark)}</span>" if chart.remark else ""
    return (
        f'<figure><svg viewBox="0 0 {_WIDTH} {_HEIGHT}" role="img" aria-label="{about}">\n'
        f"{_axes(chart)}{curves}</svg>\n<figcaption>{keys}{remark}</figcaption></figure>\n"
    )


def _across(chart: Chart, position: float) -> float:
    return round(_LEFT + chart.x.share(position) * (_RIGHT - _LEFT), 1)


def _down(chart: Chart, position: float) -> float:
    return round(_BOTTOM - chart.y.share(position) * (_BOTTOM - _TOP), 1)


def _axes(chart: Chart) -> str:
    parts = []
    for place, text in chart.x.ticks:
        x = _across(chart, place)
        parts.append(f'<path class="grid" d="M{x} {_TOP}V{_BOTTOM}"/>')
        parts.append(f'<text x="{x}" y="{_BOTTOM + 18}">{text}</text>')
    for place, text in chart.y.ticks:
        y = _down(chart, place)
        parts.append(f'<path class="grid" d="M{_LEFT} {y}H{_RIGHT}"/>')
        parts.append(f'<text class="y" x="{_LEFT - 6}" y="{y}" dy="4">{text}</text>')
    turned = f'transform="translate(14 {(_TOP + _BOTTOM) // 2}) rotate(-90)"'
    parts += [
        f'<path class="axis" d="M{_LEFT} {_TOP}V{_BOTTOM}H{_RIGHT}"/>',
        f'<text x="{(_LEFT + _RIGHT) // 2}" y="{_HEIGHT - 8}">{escaped(chart.x.label)}</text>',
        f"<text {turned}>{escaped(chart.y.label)}</text>",
    ]
    return "\n".join(parts) + "\n"


def _curve(chart: Chart, curve: Curve) -> str:
    points = [(_across(chart, x), _down(chart, y)) for x, y in zip(curve.x, curve.y, strict=True)]
    path = " ".join(f"{x},{y}" for x, y in points)
    dots = "".join(f'<circle cx="{x}" cy="{y}" r="2"/>' for x, y in points if curve.dotted)
    line = f'<polyline points="{path}" {_stroke(curve.style)}/>'
    return f'<g fill="{curve.style.color}">{line}{dots}</g>\n'


def _key(style: Style) -> str:
    sample = f'<svg width="30" height="10"><path d="M0 5H30" {_stroke(style)}/></svg>'
    return f"<span>{sample} {escaped(style.label)}</span>"


def _stroke(style: Style) -> str:
    dashes = " ".join(f"{length * _STROKE:.1f}" for length in style.dashes) or "none"
    return (
        f'fill="none" stroke="{style.color}" stroke-width="{_STROKE}" stroke-dasharray="{dashes}"'
    )
