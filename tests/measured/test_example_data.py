import runpy
import sys
from pathlib import Path

DATA = Path(__file__).parents[2] / "configs" / "examples" / "data"


def test_the_example_files_are_what_their_script_makes(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "argv", ["make.py", str(tmp_path)])
    runpy.run_path(str(DATA / "make.py"), run_name="__main__")
    for name in ("jobs.csv", "arrivals.csv"):
        assert (tmp_path / name).read_text() == (DATA / name).read_text()
