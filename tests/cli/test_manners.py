import json
import os
import pty
import shlex
import signal
import subprocess
import sys

import pytest

from queuecli import __version__
from queuecli.cli.program import program
from queuecli.scenarios.vocabulary import MODELS

QUEUECLI = [sys.executable, "-m", "queuecli"]
MM1 = ["wait", "--service", "exponential", "--rho", "0.8"]


def modules_after(*arguments):
    script = (
        "import sys; from queuecli.cli.main import main; "
        f"status = main({arguments!r}); print(*sys.modules, file=sys.stderr); sys.exit(status)"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, check=True)
    return set(done.stderr.decode().split())


def test_help_loads_nothing_heavy():
    assert not modules_after("--help") & {"numpy", "scipy", "rich", "yaml"}


def test_a_usual_run_loads_neither_scipy_stats_nor_a_plotter():
    assert not modules_after(*MM1) & {"scipy.stats", "matplotlib", "plotext"}


@pytest.mark.parametrize("name", program.commands)
def test_every_commands_help_has_an_example_and_fits(cli, name):
    status, out, _ = cli(f"{name} -h")
    assert status == 0
    assert f"Examples:\n  queuecli {name}" in out
    assert max(map(len, out.splitlines())) <= 80


@pytest.mark.parametrize(
    "example", [line for name in (*MODELS, "solve") for line in program.commands[name].examples]
)
def test_the_examples_that_need_no_file_run(cli, example):
    status, _, err = cli("", *shlex.split(example))
    assert (status, err) == (0, "")


def test_version_schema_and_no_command(cli):
    assert cli("--version") == (0, f"queuecli {__version__}\n", "")
    assert "$schema" in json.loads(cli("schema").out)
    status, _, err = cli("")
    assert status == 2
    assert "busy-period" in err


@pytest.mark.parametrize(
    ("words", "offered"),
    [
        ("bu", "plain,busy-period"),
        ("lifo aba", "plain,abate-whitt-1997/table1"),
        ("lifo x", "file,x"),
    ],
)
def test_completion(cli, monkeypatch, words, offered):
    assert "_QUEUECLI_COMPLETE" in cli("completion zsh").out
    monkeypatch.setenv("_QUEUECLI_COMPLETE", "bash_complete")
    monkeypatch.setenv("COMP_WORDS", f"queuecli {words}")
    monkeypatch.setenv("COMP_CWORD", str(len(words.split())))
    assert offered in cli("").out.splitlines()


@pytest.mark.parametrize(("no_color", "colored"), [("", True), ("1", False)])
def test_a_terminal_gets_colour_unless_told_otherwise(cli, monkeypatch, no_color, colored):
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setenv("NO_COLOR", no_color)
    assert ("\x1b[" in cli("", *MM1).out) == colored


def test_a_terminal_that_is_not_utf_8():
    done = subprocess.run(
        [*QUEUECLI, *MM1, "--plot", "--title", "Wärme 待"],
        capture_output=True,
        env=os.environ | {"PYTHONIOENCODING": "latin-1"},
    )
    assert (done.returncode, done.stderr) == (0, b"")
    assert done.stdout.decode("latin-1").startswith("Wärme \\u5f85\n")
    assert done.stdout.count(b"\\u") == 1


@pytest.mark.parametrize(
    ("arguments", "status"),
    [(["--help"], 0), (["busy-period", "--table", "1", "--diff", "--rho", "0.3"], 1)],
)
def test_a_closed_pipe_is_quiet_and_leaves_the_status_true(arguments, status):
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([*QUEUECLI, *arguments], stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (status, b"")


def test_long_work_shows_a_bar_on_a_terminal_and_stops_cleanly_on_ctrl_c(tmp_path):
    (tmp_path / "long.yaml").write_text(
        "service: {type: lognormal, scv: 4}\n"
        "sweep: {rho: {from: 0.1, to: 0.9, count: 20000}}\nprobabilities: [0.99]\n"
    )
    screen, terminal = pty.openpty()
    with subprocess.Popen(
        [*QUEUECLI, "lifo", "long.yaml", "--output", "out.csv"],
        cwd=tmp_path,
        stderr=terminal,
        env=os.environ | {"TERM": "xterm"},
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        seen = b""
        os.close(terminal)
        while b"/20000" not in seen:
            seen += os.read(screen, 4096)
        process.send_signal(signal.SIGINT)
    assert process.returncode == 130
    assert b"Traceback" not in seen + os.read(screen, 65536)
    assert [path.name for path in tmp_path.iterdir()] == ["long.yaml"]
    os.close(screen)
