"""Curves from a table's records, drawn in the terminal, as a picture, or as inline SVG."""

from importlib.util import find_spec
from pathlib import Path

from queuecli.errors import InputError

PICTURE_SUFFIXES = (".png", ".svg", ".pdf")


def check_available(*, in_terminal: bool, file: Path | None) -> None:
    """Refuse a plot that cannot be drawn, without the cost of importing a plotter."""
    if file and file.suffix.lower() not in PICTURE_SUFFIXES:
        raise InputError(f"cannot draw {file}: end its name in {', '.join(PICTURE_SUFFIXES)}")
    for wanted, package in ((in_terminal, "plotext"), (file, "matplotlib")):
        if wanted and find_spec(package) is None:
            raise InputError(
                f"this plot needs {package}, which comes with the extra queuecli[plot]; "
                'in the clone of queuecli, run: pip install ".[plot]"'
            )
