import os

import pytest

os.environ["MPLBACKEND"] = "Agg"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """Each test has its own working directory."""
    monkeypatch.chdir(tmp_path)
    return tmp_path
