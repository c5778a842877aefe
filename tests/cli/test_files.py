import os
import signal
import stat
import subprocess
import sys

import pytest

from queuecli.cli import files


def test_an_interrupted_write_leaves_the_old_file_and_nothing_else(tmp_path):
    def pieces():
        yield "half"
        raise KeyboardInterrupt

    path = tmp_path / "out.csv"
    path.write_text("old")
    with pytest.raises(KeyboardInterrupt):
        files.write_text(path, pieces())
    assert [(found, found.read_text()) for found in tmp_path.iterdir()] == [(path, "old")]


def test_a_terminated_write_leaves_nothing_either(tmp_path):
    program = """
import pathlib, signal
from queuecli.cli import files
files.write_text(pathlib.Path("out.csv"), map(signal.raise_signal, [signal.SIGTERM]))
"""
    ended = subprocess.run([sys.executable, "-c", program], cwd=tmp_path, check=False)
    assert (ended.returncode, list(tmp_path.iterdir())) == (-signal.SIGTERM, [])


def test_a_link_and_the_files_mode_survive(tmp_path):
    target, link = tmp_path / "target", tmp_path / "link"
    target.touch(mode=0o600)
    link.symlink_to(target)
    files.write_text(link, ["new"])
    assert link.is_symlink()
    assert (target.read_text(), stat.S_IMODE(target.stat().st_mode)) == ("new", 0o600)


def test_a_named_pipe_is_written_into_and_not_replaced(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    reader = os.open(pipe, os.O_RDONLY | os.O_NONBLOCK)
    files.write_text(pipe, ["through"])
    assert os.read(reader, 99) == b"through"
    os.close(reader)


@pytest.mark.parametrize(
    "flags",
    [
        "--output mm1.yaml",
        "--output link",
        "--output stored.csv",
        "--output t.reference.csv",
        "--save-expected mm1.yaml",
        "--save-expected t.reference.csv",
        "--save-expected stored.csv --diff",
        "--save-expected new.csv --output new.csv",
        "--output .",
        "--output no/folder.csv",
    ],
)
def test_a_refused_destination_changes_nothing(cli, scenario, tmp_path, flags):
    (tmp_path / "link").symlink_to(scenario("mm1.yaml", "expected: stored.csv"))
    for name in ("stored.csv", "t.reference.csv"):
        (tmp_path / name).write_text("kept")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    status, out, _ = cli(f"wait mm1.yaml {flags}")
    assert (status, out) == (2, "")
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_a_failed_run_keeps_the_last_result(cli, scenario, tmp_path):
    scenario(rho=2)
    (tmp_path / "out.csv").write_text("kept")
    assert cli("wait mm1.yaml --output out.csv").status == 2
    assert (tmp_path / "out.csv").read_text() == "kept"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_the_data_of_a_broken_scenario_are_kept_too(cli, scenario, tmp_path, encoding):
    scenario()
    (tmp_path / "my jobs.csv").write_text("kept")
    broken = "service: {type: samples, file: my jobs.csv}\nrho: [\n"
    (tmp_path / "broken.yaml").write_text(broken, encoding)
    assert "is an input" in cli("wait mm1.yaml broken.yaml --output", "my jobs.csv").err
    assert (tmp_path / "my jobs.csv").read_text() == "kept"


def test_with_no_curve_a_plot_is_a_warning_and_a_picture_is_refused(cli, tmp_path):
    line = "wait --service exponential --rho 0.5 --times 1"
    status, out, err = cli(f"{line} --plot")
    assert (status, "0.3032653299" in out) == (0, True)
    assert err.startswith("warning: there is no curve")
    assert cli(f"{line} --plot-file p.png --output t.csv")[:2] == (2, "")
    assert not list(tmp_path.iterdir())
