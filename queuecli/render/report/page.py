"""The page: its contents, a section for each table, and the versions used."""

import platform
from collections.abc import Iterator
from importlib import metadata, resources

from queuecli.render.batch import Batch, Options
from queuecli.render.diff_section import diff_section, tally
from queuecli.render.plots.chart import chart_of
from queuecli.render.report.figure import figure_html
from queuecli.render.report.markup import escaped, section_html
from queuecli.render.table_section import table_section
from queuecli.tables.verdict import Diff, Verdict


def page(batch: Batch, *, title: str, digits: int, version: str) -> Iterator[str]:
    """`version` is that of queuecli, for the footer."""
    options = Options(digits=digits)
    diffs = {id(diff.table): diff for diff in batch.diffs}
    yield _head(title)
    yield from _contents(batch, diffs)
    for number, table in enumerate(batch.tables, start=1):
        diff, chart = diffs.get(id(table)), chart_of(table)
        section = diff_section(diff, options) if diff else table_section(table, options)
        yield from section_html(section, f"table-{number}", figure_html(chart) if chart else "")
    yield f'</main>\n<footer class="note">{_versions(version)}</footer>\n</body>\n</html>\n'


def _head(title: str) -> str:
    style = resources.files("queuecli.render.report").joinpath("style.css").read_text("utf-8")
    return (
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{escaped(title)}</title>\n<style>\n{style}</style>\n</head>\n<body>\n<main>\n"
        f"<h1>{escaped(title)}</h1>\n"
    )


def _contents(batch: Batch, diffs: dict[int, Diff]) -> Iterator[str]:
    if diffs:
        yield f"<p>Compared with their stored values: <strong>{tally(batch)}</strong>.</p>\n"
    for failure in batch.failures:
        yield f'<p class="differs">Could not run: {escaped(failure.message)}</p>\n'
    if len(batch.tables) < 2:
        return
    yield "<nav><ul>\n"
    for number, table in enumerate(batch.tables, start=1):
        yield f'<li><a href="#table-{number}">{escaped(table.name)}</a>'
        if diff := diffs.get(id(table)):
            kind = "differs" if diff.count(Verdict.DIFFERS) else "note"
            yield f' <span class="{kind}">{tally(diff)}</span>'
        yield "</li>\n"
    yield "</ul></nav>\n"


def _versions(version: str) -> str:
    packages = ", ".join(f"{name} {metadata.version(name)}" for name in ("NumPy", "SciPy"))
    return f"Made by queuecli {version} with Python {platform.python_version()}, {packages}."
