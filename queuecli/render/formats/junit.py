"""JUnit XML for CI systems: one test case a table. It holds no times, so runs can be compared."""

from collections.abc import Iterator
from dataclasses import replace
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from queuecli.render.batch import Batch, Options
from queuecli.render.diff_section import diff_section, tally
from queuecli.render.formats.terminal import write_section
from queuecli.render.text import printable
from queuecli.tables.verdict import Verdict

_WIDTH = 120


def write(batch: Batch, options: Options) -> Iterator[str]:
    counts = {
        "name": "queuecli",
        "tests": str(len(batch.diffs) + len(batch.failures)),
        "failures": str(sum(diff.count(Verdict.DIFFERS) > 0 for diff in batch.diffs)),
        "errors": str(len(batch.failures)),
    }
    root = Element("testsuites", counts)
    suite = SubElement(root, "testsuite", counts, skipped="0")
    plain = replace(options, values=False, color=False, width=_WIDTH, encoding="ascii")
    for diff in batch.diffs:
        case = _test_case(suite, diff.table.name)
        if diff.count(Verdict.DIFFERS):
            details = SubElement(case, "failure", message=tally(diff), type="difference")
        else:
            details = SubElement(case, "system-out")
        details.text = "".join(write_section(diff_section(diff, plain), plain))
    for name, message in batch.failures:
        error = SubElement(_test_case(suite, name), "error", message=printable(message))
        error.text = printable(message)
    indent(root)
    yield '<?xml version="1.0" encoding="UTF-8"?>\n'
    yield tostring(root, encoding="us-ascii").decode() + "\n"


def _test_case(suite: Element, name: str) -> Element:
    return SubElement(suite, "testcase", classname="queuecli", name=printable(name))
