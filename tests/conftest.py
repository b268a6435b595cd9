import gc
import os

import pytest
from hypothesis import settings

from yearclass.bundled import find_quarto

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as in a job; the tests already use every core

gc.set_threshold(100_000)  # as in a job
settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")

SLOWEST = (
    "test_docs",
    "test_reruns",
    "test_verify",
    "test_site",
    "test_interruptions",
    "test_references",
    "test_stock_variants",
    "test_languages",
    "test_sheet",
    "test_architecture",
    "test_sam_pages",
    "test_stochastic_reference",
    "test_library",
    "test_diagnostics",
    "test_change",
    "test_under_sam",
    "test_first_release",
    "test_analyst_text",
    "test_standard_graphs",
    "test_intervals",
    "test_engines",
    "test_real_stocks",
    "test_closed_loop_parts",
    "test_collapse",
    "test_least_squares",
    "test_doubtful_settings",
    "test_workbook",
    "test_properties",
    "test_recruitment",
    "test_external",
    "test_past_intervals",
    "test_side_steps",
    "test_cluster",
    "test_catch_advice",
    "test_tuning",
    "test_against_sam",
    "test_formats",
    "test_sam_groups",
    "test_working_groups",
    "test_init",
    "test_pool",
    "test_verdicts",
)


@pytest.fixture(scope="session", autouse=True)
def finished_steps(tmp_path_factory):
    """Each worker's temporary folder lies in that of the session."""
    import support

    own = tmp_path_factory.getbasetemp()
    support.finished_steps = (own.parent if "PYTEST_XDIST_WORKER" in os.environ else own) / "finished-steps"
    support.finished_steps.mkdir(exist_ok=True)


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_setup(item):
    """`support.shared` serves only a marked test. So `.ci/run` can find them all, and try them without the folder."""
    import support

    support.may_read_shared = item.get_closest_marker("shared") is not None
    if support.may_read_shared:
        support.shared()
    if item.get_closest_marker("quarto") and find_quarto() is None:
        pytest.skip("needs Quarto")


def pytest_collection_modifyitems(items):
    """The slowest files start first, so that no worker is left alone with one at the end."""
    items.sort(key=lambda item: (*SLOWEST, item.path.stem).index(item.path.stem))
