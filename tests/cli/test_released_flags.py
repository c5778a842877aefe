"""Scripts written against a release keep working: flags may be added here, and never removed."""

from pathlib import Path

import pytest

from queuecli.cli.program import program

OUTPUT = "format output digits long"
COMPUTING = (
    f"{OUTPUT} strict jobs set sweep diff expected save-expected rtol service arrival-rate times"
    " probabilities tail-probabilities orders quantities methods tolerance bootstrap seed title"
)
MODEL = f"{COMPUTING} table relative-errors plot plot-file"
LOAD = "rho one-minus-rho variable"
WAIT, BUSY = "discipline given-wait", "interarrival initial-customers initial-work counts"
RELEASED = {
    "wait": f"{MODEL} {LOAD} {WAIT}",
    "lifo": f"{MODEL} {LOAD} {WAIT}",
    "busy-period": f"{MODEL} {LOAD} {BUSY}",
    "explicit-wait": f"{MODEL} {LOAD}",
    "last-departure": f"{MODEL} horizon rates",
    "solve": f"{COMPUTING} {LOAD} {WAIT} {BUSY} horizon rates model for quantity at target",
    "fit": f"{OUTPUT} column delimiter decimal unit",
    "reproduce": f"{OUTPUT} strict jobs values in-text plot plot-file",
    "check": f"{OUTPUT} strict jobs values set rtol",
    "report": "output digits strict jobs title",
    **dict.fromkeys(("list", "show", "schema", "completion"), ""),
}


def test_the_commands():
    assert program.commands.keys() == RELEASED.keys()


@pytest.mark.parametrize("command", RELEASED)
def test_the_flags_exist_and_are_in_the_reference(command):
    shown = [each for each in program.commands[command].params if not getattr(each, "hidden", 0)]
    flags = {name for each in shown for name in each.opts if name.startswith("--")}
    assert flags == {f"--{name}" for name in RELEASED[command].split()}
    page = (Path(__file__).parents[2] / "docs/reference/commands.md").read_text("utf-8")
    assert [flag for flag in flags if f"`{flag}" not in page] == []
