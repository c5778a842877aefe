import pytest


@pytest.fixture
def saved(tmp_path):
    """Writes text or bytes to the test's one file, and returns its path."""

    def save(content, encoding="utf-8"):
        path = tmp_path / "file.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
        return path

    return save
