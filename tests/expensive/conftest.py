import pytest


@pytest.fixture
def path(tmp_path, monkeypatch):
    """Of a journal."""
    monkeypatch.setattr("os.fsync", lambda _: None)  # It is slow, and the power will not fail.
    return tmp_path / "solve.journal"
