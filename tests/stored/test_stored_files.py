"""Scenarios and baselines as users saved them with a release. Add folders here; never edit one."""

from pathlib import Path

import pytest

from queuecli.cli.main import main

SCENARIOS = sorted(Path(__file__).parent.glob("version-*/*.yaml"))


@pytest.mark.parametrize("path", SCENARIOS, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_it_still_opens_and_checks_clean(path, capsys):
    assert main(["check", str(path)]) == 0, "".join(capsys.readouterr())
