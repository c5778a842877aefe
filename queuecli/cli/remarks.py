"""What standard error says about a batch."""

from collections import Counter

from queuecli.cli import console
from queuecli.render.batch import Batch

_MOST_NOTES = 5


def remark_on(batch: Batch) -> bool:
    """Print each note, warning and failure once. Tell whether any value missed the tolerance."""
    for text in dict.fromkeys(text for table in batch.tables for text in table.notes):
        console.note(text)
    warnings = [text for table in batch.tables for text in table.warnings]
    warnings += [text for diff in batch.diffs for text in diff.warnings]
    for text in dict.fromkeys(warnings):
        console.warn(text)
    missed = _warn_of_misses(batch)
    for failure in batch.failures:
        console.error(failure.message)
    return missed


def remark_on_values(batch: Batch) -> None:
    """The notes on values, for a format that has no place for them."""
    notes = Counter(
        record.note
        for table in batch.tables
        for record in table.records
        if record.note and record.converged
    )
    for text, _ in notes.most_common(_MOST_NOTES):
        console.note(text)
    if len(notes) > _MOST_NOTES:
        console.note(f"--long shows {len(notes) - _MOST_NOTES:,} more notes, each with its value")


def _warn_of_misses(batch: Batch) -> bool:
    misses = [record for table in batch.tables for record in table.records if not record.converged]
    if not misses:
        return False
    worst = max(misses, key=lambda record: record.relative_error or 0.0)
    place = worst.quantity + ("" if worst.at is None else f" at {worst.at:.12g}")
    if len(batch.tables) > 1:
        place += f" in {worst.scenario}"
    if len(misses) == 1:
        summary = f"1 value misses the tolerance ({place})"
    else:
        summary = f"{len(misses):,} values miss the tolerance (the worst is {place})"
    console.warn(f"{summary}: {worst.note}" if worst.note else summary)
    return True
