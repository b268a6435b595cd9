import shutil

import pytest
from support import EXAMPLE


@pytest.fixture
def data(tmp_path, monkeypatch):
    """A copy of the example's files, as `data` in the current folder."""
    monkeypatch.chdir(tmp_path)
    return shutil.copytree(EXAMPLE, tmp_path / "data")
