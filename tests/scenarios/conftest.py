import pytest

from queuecli.errors import InputError
from queuecli.scenarios.load import load_scenario
from queuecli.studies.run import run_scenario


@pytest.fixture
def load(tmp_path, monkeypatch):
    """Reads text or bytes as the file s.yaml, in a folder of its own."""
    monkeypatch.chdir(tmp_path)

    def load(content, command="busy-period", flags=None):
        data = content if isinstance(content, bytes) else content.encode()
        (tmp_path / "s.yaml").write_bytes(data)
        return load_scenario("s.yaml", command=command, overrides=flags)

    return load


@pytest.fixture
def refusal(load):
    """The message with which a scenario is refused, in reading or in running."""

    def refusal(content, command="busy-period", flags=None):
        with pytest.raises(InputError) as caught:
            run_scenario(load(content, command, flags))
        return str(caught.value)

    return refusal
