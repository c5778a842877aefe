"""Every command in the docs, and every example scenario, runs as a reader would run it."""

import doctest
import re
import shlex
import shutil
from pathlib import Path

import pytest
import yaml

from queuecli.cli.main import main

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
EXAMPLES = sorted((ROOT / "configs/examples").glob("*.yaml"))


def named(paths):
    return pytest.mark.parametrize("path", paths, ids=lambda path: str(path.relative_to(ROOT)))


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


def commands(page):
    lines = "".join(blocks(page, "sh")).replace("\\\n", " ").splitlines()
    return [shlex.split(line, comments=True) for line in lines if line.startswith("queuecli ")]


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    """A copy to work in, since some commands write files."""
    for folder in ("configs", "expected_tables"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    monkeypatch.chdir(tmp_path)


@named([page for page in PAGES if commands(page)])
def test_the_commands_succeed(path, checkout, capsys):
    for command in commands(path):
        assert main(command[1:]) == 0, f"{shlex.join(command)}\n{capsys.readouterr().err}"


@named([page for page in PAGES if blocks(page, "pycon")])
def test_the_python_sessions_give_what_they_show(path, checkout):
    session = "\n".join(blocks(path, "pycon"))
    test = doctest.DocTestParser().get_doctest(session, {}, path.name, str(path), 0)
    assert doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test).failed == 0


@named(PAGES)
def test_the_links_lead_somewhere(path):
    targets = re.findall(r"\]\((?!https?:|#)([^)#\s]+)", path.read_text("utf-8"))
    assert [target for target in targets if not (path.parent / target).exists()] == []


@named(EXAMPLES)
def test_the_example_meets_its_tolerance(path, capsys):
    scenario = yaml.safe_load(path.read_text("utf-8"))
    command = "solve" if "solve" in scenario else scenario["model"]
    assert main([command, str(path), "--strict"]) == 0, capsys.readouterr().err
    assert re.search(r"\d\.\d", capsys.readouterr().out)
