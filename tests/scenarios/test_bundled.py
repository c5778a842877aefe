import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from queuecli import bundled
from queuecli.errors import InputError
from queuecli.scenarios.load import load_scenario


def test_the_tables_come_in_the_papers_order():
    names = bundled.names()
    assert len(names) == 15
    assert (names[0], names[-1]) == ("abate-whitt-1995/table1", "goldberg-whitt-2007/table4")


def test_a_paper_stands_for_its_tables():
    chosen = bundled.select(["blanc-2002/table2", "Blanc-2002/"])
    assert chosen == ["blanc-2002/table2", "blanc-2002/table1"]
    with pytest.raises(InputError, match="did you mean 'blanc-2002'"):
        bundled.select(["blanc"])
    with pytest.raises(InputError, match="no table 8"):
        bundled.table_name("busy-period", 8)


@pytest.mark.parametrize("name", bundled.names(in_text=True))
def test_each_has_a_title_a_citation_and_stored_values(name):
    scenario = load_scenario(name)
    assert bundled.summary(name) == (scenario.model, scenario.title)
    assert scenario.bundled
    assert scenario.citation
    assert Path(f"{scenario.expected}.reference.csv").is_file()


def test_a_zipped_package_finds_its_data_without_numpy_or_yaml(tmp_path):
    package = Path(bundled.__file__).parent
    with zipfile.ZipFile(tmp_path / "package.zip", "w") as archive:
        for module in ("__init__.py", "api.py", "bundled.py", "errors.py"):
            archive.write(package / module, f"queuecli/{module}")
        archive.writestr("queuecli/_data/configs/a-2000/table1.yaml", "model: wait\ntitle: T\n")
    script = (
        "import sys; sys.path.insert(0, 'package.zip'); from queuecli import bundled;"
        "print(*bundled.names(), *bundled.summary('a-2000/table1'))"
    )
    command = [sys.executable, "-I", "-S", "-c", script]  # -S: no installed package is in reach
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
    assert done.stdout == "a-2000/table1 wait T\n"
