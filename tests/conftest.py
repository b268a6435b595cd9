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
    "test_interruptions",
    "test_docs",
    "test_reruns",
    "test_verify",
    "test_references",
    "test_cluster",
    "test_stock_variants",
    "test_site",
    "test_real_stocks",
    "test_architecture",
)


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
