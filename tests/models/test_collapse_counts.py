import numpy as np
import pytest

from yearclass.models.collapse_counts import coarsened, count_waits, median_replicate, ssb_histogram, years_until


def test_the_first_bin_holds_the_collapsed_and_the_last_has_no_top():
    histogram = ssb_histogram(np.array([0, 0.019, 0.02, 0.0215, 50]), 0.02)
    assert (histogram[:3].tolist(), histogram[-1], histogram.sum()) == ([2, 1, 1], 1, 5)


@pytest.mark.parametrize("highest", [0.06, 1.2])
def test_coarser_bins_count_the_same_runs_and_fit_the_survivors(highest):
    ssb = np.random.default_rng(0).uniform(0, highest, (2, 5000))
    edges, histograms = coarsened(ssb_histogram(ssb, 0.02), 0.02)
    assert edges[:2].tolist() == [0, 0.02]
    for values, histogram in zip(ssb, histograms, strict=True):
        assert histogram.tolist() == np.histogram(values, np.nan_to_num(edges, nan=np.inf))[0].tolist()
        assert 15 < np.count_nonzero(histogram) <= 27


def test_waits_part_the_undepleted_and_the_unrecovered_from_the_rest():
    by_replicate = np.array([[1, 1, 1], [0, 1, 0], [0, 1, 1], [0, 0, 1], [0, 0, 0]], dtype=bool)
    waits = count_waits(by_replicate.T)
    assert waits.tolist() == [1, 2, 1, 1]
    assert [years_until(share, waits) for share in (0.5, 0.75, 0.95)] == [1, 2, None]
    assert years_until(0.5, np.array([5, 0, 0, 0])) is None


def test_the_median_replicate_is_among_those_marked():
    values = np.array([5.0, 1, 9, 3, 7])
    assert median_replicate(values, values > 0) == 0
    assert median_replicate(values, values > 6) == 2
    assert median_replicate(values, values > 9) is None
