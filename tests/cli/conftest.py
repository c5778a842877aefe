from typing import NamedTuple

import pytest

from queuecli.cli.main import main


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def cli(capsys, monkeypatch, tmp_path):
    """Runs a command line in this process, in an empty folder, at 80 columns."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "80")
    monkeypatch.delenv("QUEUECLI_DEBUG", raising=False)

    def run(line, *more):
        status = main([*line.split(), *more])
        return Outcome(status, *capsys.readouterr())

    return run


@pytest.fixture
def scenario(tmp_path):
    """Writes the M/M/1 wait, with any further lines, and gives the file."""

    def write(name="mm1.yaml", *lines, rho=0.8):
        path = tmp_path / name
        path.parent.mkdir(exist_ok=True)
        keys = ["model: wait", "service: {type: exponential}", f"rho: {rho}", "times: [1, 50]"]
        path.write_text("\n".join([*keys, *lines, ""]), encoding="utf-8")
        return path

    return write
