"""Small tables and diffs made by hand, so that rendering is tested without any numerics."""

import math

from queuecli.render.batch import Batch, Options
from queuecli.render.formats import FORMATS
from queuecli.tables.record import Record
from queuecli.tables.table import Row, Table
from queuecli.tables.verdict import CellVerdict, Diff, Verdict

HOSTILE = '=SUM(A1) [red]x[/] </td><script> $x_1$ 5% a|b \\input{x} & "q" \x1b[31m \u202e é λ 待'


def record(value, relative_error=1e-15, **fields):
    defaults = {
        "scenario": "s.yaml",
        "case": None,
        "parameters": {"rho": 0.5},
        "quantity": "ccdf",
        "at": 1.0,
        "method": "exact",
        "log_value": math.log(abs(value)) if value else None,
        "route": "saddle-line",
    }
    return Record(value=value, relative_error=relative_error, **defaults | fields)


def table(cells, columns=("exact",), **fields):
    """`cells` is a list of rows of records; each row is labelled by its first record's point."""
    defaults = {
        "name": "s.yaml",
        "title": "A title",
        "label_headers": ("t",),
        "rows": tuple(Row((f"{row[0].at:g}",), tuple(row)) for row in cells),
    }
    records = tuple(cell for row in cells for cell in row if cell)
    return Table(columns=tuple(columns), records=records, **defaults | fields)


def hostile_table():
    """The user's text in every place that takes it."""
    records = [record(0.5**n, at=float(n), note=HOSTILE, method=HOSTILE) for n in (1, 2)]
    return table(
        [[cell] for cell in records],
        columns=[HOSTILE],
        rows=tuple(Row((HOSTILE,), (cell,)) for cell in records),
        label_headers=(HOSTILE,),
        description=(HOSTILE,),
        **dict.fromkeys(("name", "title", "citation", "variable"), HOSTILE),
    )


def diff_of(source, *verdicts, printed="0.123", reason="a reason"):
    cells = tuple(
        CellVerdict(
            row=row.labels,
            column=source.columns[0],
            verdict=verdict,
            computed=row.cells[0],
            printed=printed,
            reference=None,
            reason=None if verdict is Verdict.MATCH else reason,
        )
        for row, verdict in zip(source.rows, verdicts, strict=True)
    )
    return Diff(table=source, cells=cells)


def batch_of(*results):
    if isinstance(results[0], Diff):
        return Batch([diff.table for diff in results], list(results), compared=True)
    return Batch(list(results))


def rendered(name, *results, **options):
    return "".join(FORMATS[name].write(batch_of(*results), Options(**options)))
