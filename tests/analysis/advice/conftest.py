import pytest
from support import example_project, run_steps


@pytest.fixture(scope="session")
def history():
    return {2025: {"advice": 21_000, "tac": 25_000, "catch": 39_000}, 2026: {"advice": 20_000, "tac": 30_000}}


@pytest.fixture
def advised(tmp_path):
    """Runs the example under some settings."""

    def run(until="advice", **settings):
        return run_steps(example_project(tmp_path, **settings), until)

    return run


@pytest.fixture(scope="session")
def with_tac(tmp_path_factory, history):
    scenarios = [{"f": 0.25}, {"catch": 1e6}, {"ssb": 90_000}, {"tac_change": -100}]
    settings = {"history": history, "tac_change": 15, "scenarios": scenarios}
    return run_steps(example_project(tmp_path_factory.mktemp("tac"), advice=settings), reuse=True)
