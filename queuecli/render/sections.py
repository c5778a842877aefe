"""A whole batch as a document."""

from collections.abc import Iterator

from queuecli.render.batch import Batch, Options
from queuecli.render.diff_section import diff_section, summary_section
from queuecli.render.document import Section
from queuecli.render.table_section import table_section


def sections(batch: Batch, options: Options) -> Iterator[Section]:
    if not batch.compared:
        yield from (table_section(table, options) for table in batch.tables)
        return
    yield from (diff_section(diff, options) for diff in batch.diffs)
    if len(batch.diffs) + len(batch.failures) > 1:
        yield summary_section(batch)
