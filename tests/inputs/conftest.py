import shutil

import pytest
from support import EXAMPLE, PELAGIC


@pytest.fixture
def data(tmp_path, monkeypatch):
    """A copy of the example's files, as `data` in the current folder."""
    monkeypatch.chdir(tmp_path)
    return shutil.copytree(EXAMPLE, tmp_path / "data")


@pytest.fixture
def pelagic(tmp_path, monkeypatch):
    """The same for the second example, which is in SAM's layout."""
    monkeypatch.chdir(tmp_path)
    return shutil.copytree(PELAGIC, tmp_path / "data", ignore=shutil.ignore_patterns("truth"))
