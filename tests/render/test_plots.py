import math
from html.parser import HTMLParser
from pathlib import Path

import pytest

from queuecli.errors import InputError
from queuecli.render import plots
from queuecli.render.batch import Options
from queuecli.render.plots.axis import Number, axis_for
from queuecli.render.plots.chart import chart_of
from queuecli.render.plots.picture import picture
from queuecli.render.plots.terminal import draw
from queuecli.render.report.page import page
from queuecli.render.text import printable
from queuecli.tables.verdict import Verdict
from tests.render.samples import HOSTILE, batch_of, diff_of, hostile_table, record, table


def tails(cases=(None,), methods=("exact",), times=(0.1, 1.0, 10.0, 1000.0)):
    cells = [
        [record(math.exp(-t), at=t, log_value=-t, case=case, method=method) for method in methods]
        for case in cases
        for t in times
    ]
    return table(cells, columns=methods)


@pytest.mark.parametrize(
    ("values", "log"),
    [
        ([0.1, 1, 10, 100], True),
        ([0, 0.1, 1, 10, 100], True),
        (range(1, 1001), False),
        ([0.9, 0.5, 0.2], False),
        ([-5, -3, 1], False),
        ([2, 2], False),
        ([0, 0], False),
    ],
)
def test_an_axis_is_logarithmic_where_that_suits(values, log):
    axis = axis_for("x", [Number.of(value) for value in values])
    assert axis.log == log
    assert len(axis.ticks) >= 2
    assert all(0 <= axis.share(place) <= 1 for place, _ in axis.ticks)


def test_a_tail_that_underflows_is_still_drawn():
    (curve,) = chart_of(tails()).curves
    assert curve.y[-1] == pytest.approx(-1000 / math.log(10))


def test_quantiles_are_drawn_as_the_tail_that_they_describe():
    cells = [[record(t, quantity="quantile", at=p)] for t, p in ((1, 0.5), (2, 0.9), (3, 0.999))]
    (curve,) = chart_of(table(cells)).curves
    assert curve.x == [1, 2, 3]
    assert curve.y == pytest.approx([math.log10(0.5), -1, -3])


def test_cases_get_colours_and_methods_get_dashes():
    chart = chart_of(tails(cases=("fifo", "lifo"), methods=("heavy-traffic", "exact")))
    assert len({curve.style[1:] for curve in chart.curves}) == 4
    assert [key.label for key in chart.legend] == ["fifo", "lifo", "exact", "heavy-traffic"]


def test_a_sweep_is_drawn_against_its_key():
    loads = (0.2, 0.4, 0.6)
    cases = [{"arrival_rate": 2 * rho, "rho": rho} for rho in loads]
    chart = chart_of(table([[record(1 / (1 - c["rho"]), parameters=c)] for c in cases]))
    assert (chart.x.label, [curve.x for curve in chart.curves]) == ("rho", [list(loads)])


def test_a_wild_approximation_does_not_flatten_the_exact_curve():
    pairs = {1.0: (0.5, 1e12), 2.0: (0.1, 0.2), 3.0: (0.01, 1e-200)}
    cells = [[record(a, at=t), record(b, at=t, method="rough")] for t, (a, b) in pairs.items()]
    chart = chart_of(table(cells, columns="ab"))
    assert [curve.x for curve in chart.curves] == [[1, 2, 3], [2]]
    assert "left out" in chart.remark


def test_a_value_with_no_digit_is_not_drawn():
    cells = [[record(0.5, at=1.0)], [record(0.4, at=2.0)], [record(1.0, math.inf, at=3.0)]]
    assert chart_of(table(cells)).curves[0].x == [1, 2]


def test_a_single_value_has_no_curve():
    assert chart_of(table([[record(0.5)]])) is None


def test_the_terminal_plot_fits_and_needs_neither_colour_nor_unicode():
    text = draw(chart_of(tails(cases="ab")), Options(width=60, encoding="ascii"))
    assert text.isascii()
    assert "\x1b" not in text
    assert max(map(len, text.splitlines())) <= 60
    assert text.count("*") > 20
    assert text.endswith("  * a\n  o b\n")


@pytest.mark.parametrize(
    ("suffix", "start"), [(".png", b"\x89PNG"), (".svg", b"<?xml"), (".pdf", b"%PDF")]
)
def test_a_picture_takes_any_text_and_is_the_same_each_time(suffix, start):
    charts = [chart_of(hostile_table())]
    first = picture(charts, suffix)
    assert first.startswith(start)
    assert first == picture(charts, suffix)


def test_without_the_extra_the_message_says_how_to_install_it(monkeypatch):
    monkeypatch.setattr(plots, "find_spec", lambda name: None)
    with pytest.raises(InputError, match=r'pip install "\.\[plot\]"'):
        plots.check_available(in_terminal=False, file=Path("tail.png"))


class Page(HTMLParser):
    def __init__(self, source):
        super().__init__()
        self.tags, self.attributes, self.texts = [], [], []
        self.feed(source)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.attributes += attributes

    def handle_data(self, text):
        self.texts.append(text)


def test_the_report_is_self_contained_marks_errata_and_keeps_text_as_text():
    diff = diff_of(hostile_table(), Verdict.ERRATUM, Verdict.MATCH, reason="a scanning fault")
    found = Page("".join(page(batch_of(diff, diff), title=HOSTILE, digits=6, version="1.0")))
    assert "svg" in found.tags
    assert not {"script", "link", "img"} & set(found.tags)
    assert all(value.startswith("#") for name, value in found.attributes if name == "href")
    assert ("class", "erratum") in found.attributes
    assert printable(HOSTILE) in found.texts
    assert "1 erratum: a scanning fault" in found.texts
    assert any("SciPy" in text for text in found.texts)
