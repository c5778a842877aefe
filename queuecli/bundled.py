"""The papers' scenarios that ship with the package.

Shell completion lists them, so this module imports neither NumPy nor YAML.
"""

import atexit
import re
from collections.abc import Sequence
from contextlib import ExitStack
from functools import cache
from importlib import resources
from pathlib import Path

from queuecli.errors import InputError, unknown

# The paper whose tables `--table N` names.
MAIN_PAPERS = {
    "busy-period": "abate-whitt-1995",
    "lifo": "abate-whitt-1997",
    "wait": "abate-whitt-1997",
    "explicit-wait": "abate-whitt-1999",
    "last-departure": "goldberg-whitt-2007",
}
_IN_TEXT = "/text-"


@cache
def _root() -> Path:
    """The folder that holds configs/ and expected_tables/."""
    packaged = resources.files("queuecli") / "_data"
    if not packaged.is_dir():
        return Path(__file__).resolve().parent.parent  # an editable install: the checkout
    if isinstance(packaged, Path):
        return packaged
    return _unzipped(packaged)


def _unzipped(packaged: "resources.abc.Traversable") -> Path:
    """A copy that lasts until exit. `resources.as_file` copies folders only from Python 3.12."""
    from tempfile import TemporaryDirectory

    cleanup = ExitStack()
    atexit.register(cleanup.close)
    root = Path(cleanup.enter_context(TemporaryDirectory(prefix="queuecli-")))
    pending = [(packaged, root)]
    while pending:
        item, copy = pending.pop()
        if item.is_dir():
            copy.mkdir(exist_ok=True)
            pending += [(child, copy / child.name) for child in item.iterdir()]
        else:
            copy.write_bytes(item.read_bytes())
    return root


@cache
def _files() -> dict[str, Path]:
    """Every bundled scenario by name: papers by year, and table2 before table10."""
    found = _root().glob("configs/*/*.yaml")
    by_name = {f"{file.parent.name}/{file.stem}": file for file in found}
    papers = [name for name in by_name if not name.startswith("examples/")]

    def order(name: str) -> tuple[str, str, bool, int, str]:
        paper = name.partition("/")[0]
        return paper.rpartition("-")[2], paper, _IN_TEXT in name, len(name), name

    return {name: by_name[name] for name in sorted(papers, key=order)}


def names(*, in_text: bool = False) -> list[str]:
    """The tables; with `in_text`, also the figures that the papers quote in their text."""
    return [name for name in _files() if in_text or _IN_TEXT not in name]


def select(patterns: Sequence[str], *, in_text: bool = False) -> list[str]:
    """The scenarios that papers or full names stand for; with none given, all of them."""
    if not patterns:
        return names(in_text=in_text)
    chosen: list[str] = []
    for pattern in patterns:
        wanted = pattern.strip().lower().removesuffix(".yaml").rstrip("/")
        of_paper = [name for name in names(in_text=in_text) if name.startswith(f"{wanted}/")]
        if not of_paper and wanted not in _files():
            papers = dict.fromkeys(name.partition("/")[0] for name in _files())
            raise unknown("bundled scenario", pattern, _files() if "/" in wanted else papers)
        chosen += of_paper or [wanted]
    return list(dict.fromkeys(chosen))


def path(name: str) -> Path:
    if name not in _files():
        raise unknown("bundled scenario", name, _files())
    return _files()[name]


def scenario_text(name: str) -> str:
    return path(name).read_text(encoding="utf-8")


def stored_values(expected: Path) -> Path:
    """Where `expected` leads. From a copy of a bundled scenario it still leads to the paper's."""
    folder, name = expected.parent.parent, f"{expected.parent.name}/{expected.name}"
    strayed = folder.name == "expected_tables" and not folder.is_dir() and name in _files()
    return _root() / folder.name / name if strayed else expected


def summary(name: str) -> tuple[str, str]:
    """The model and the title, which every bundled scenario gives on one line each."""
    found = dict(re.findall(r'^(model|title): "?(.*?)"?$', scenario_text(name), re.MULTILINE))
    return found["model"], found["title"]


def table_name(command: str, number: int) -> str:
    """The scenario that `--table N` stands for."""
    if (paper := MAIN_PAPERS.get(command)) is None:
        raise InputError(f"{command} has no paper of its own; `queuecli list` shows the tables")
    name = f"{paper}/table{number}"
    if name not in _files():
        raise InputError(f"{paper} has no table {number}; it has {', '.join(select([paper]))}")
    return name
