import pytest
import truth
from support import example_project, run_steps, shared, write_settings

SEASONAL = {
    "data": {"fishing_season": [0.2, 0.7], "overrides": {"f_before_spawning": 0.4, "m_before_spawning": 0.3}},
    "gears": {"Trawl": {}, "Gillnet": {"by_catch": True}},
    "forecast": {
        "recruitment": {"replace_last": 2},
        "interim": {"basis": "catch", "value": 3e4},
        "gears": {"Trawl": {"multiplier": 0.7}},
    },
    "fleets": {"scenarios": {"Quota": {"catch_quota": {"Trawl": 1e4}}}},
    "advice": {"scenarios": [{"catch": 2e4}]},
    "bootstrap": {"replicates": 100},
    "collapse": {"horizons": [10], "recovery": None},
    "previous": "data/previous.zip",
}


@pytest.fixture(scope="session")
def seasonal(tmp_path_factory):
    """The example with a fishing season, a by-catch and replaced recruits, so that every term of an equation counts."""
    return run_steps(example_project(tmp_path_factory.mktemp("seasonal"), **SEASONAL), "audit", reuse=True)


@pytest.fixture(scope="session")
def summed(tmp_path_factory):
    settings = {
        "data": {"plus_group": None},
        "cohort": {"oldest_catch": "to_extinction"},
        "tuning": {"method": "adapt"},
        "bootstrap": {"replicates": 0},
    }
    return run_steps(truth.project(tmp_path_factory.mktemp("summed"), truth.simulate(0), **settings), "audit")


@pytest.fixture(scope="session")
def plaice(tmp_path_factory):
    folder = tmp_path_factory.mktemp("plaice")
    write_settings(
        folder, {"data": {"path": str(shared("stocks/ple4"))}, "bootstrap": {"replicates": 0}, **truth.QUICK}
    )
    return run_steps(folder, "audit")


@pytest.fixture(params=["seasonal", "summed", pytest.param("plaice", marks=pytest.mark.shared)])
def audited(request):
    return request.getfixturevalue(request.param)
