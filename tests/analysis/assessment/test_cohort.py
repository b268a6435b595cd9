"""The cohort analysis from a given terminal F."""

import numpy as np
import pytest
import truth
from assessing import tuned
from truth import simulate


def test_terminal_f_from_an_exploitation_rate(tmp_path):
    results = tuned(tmp_path, simulate(), "none", cohort={"exploitation_rate": 0.6})
    f = results.assessment.population.f[-1]
    assert f / (f + truth.M) == pytest.approx(0.6)


def test_catches_summed_to_extinction(tmp_path):
    stock = simulate()
    results = tuned(
        tmp_path, stock, "none", data={"plus_group": None}, cohort={"terminal_f": 0.4, "oldest_catch": "to_extinction"}
    )
    assert results.assessment.population.numbers[:, -1] == pytest.approx(stock.catch[:, -1] * 0.6 / 0.4)


def test_cumulative_f_tells_how_far_an_error_reaches(tmp_path):
    """Equation 30, which is exact for small errors under Pope's form."""
    first, second = (
        tuned(tmp_path / str(f), simulate(), "none", cohort={"terminal_f": f, "equation": "pope"})
        for f in (0.4, 0.400001)
    )
    error = (first.cohort.numbers.to_numpy() / second.cohort.numbers.to_numpy() - 1)[:, :-1]
    for offset in (0, -22, -26):
        along, cumulative = error.diagonal(offset), first.cohort.cumulative_f.to_numpy()[:, :-1].diagonal(offset)
        assert along / along[-1] == pytest.approx(np.exp(-cumulative), rel=1e-4)
    assert "beyond its range" in "".join(note.text for note in first.notes("cohort").of("warning"))
