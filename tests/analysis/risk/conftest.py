import pytest
from support import example_project, run_steps


@pytest.fixture(scope="session")
def full_settings():
    """A bootstrap, both simulations and four fixed strategies."""
    fixed = [{"f": 0.3}, {"f": 0.3}, {"f": 0}, {"catch": 60_000}]
    return {
        "bootstrap": {"replicates": 100},
        "long_term": {"years": 60},
        "collapse": {},
        "strategies": {"fixed": fixed},
    }


@pytest.fixture(scope="session")
def full(tmp_path_factory, full_settings):
    return run_steps(example_project(tmp_path_factory.mktemp("full"), **full_settings), "strategies", reuse=True)
