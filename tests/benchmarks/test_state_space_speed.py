"""The state-space model on one core, beside SAM's CPU seconds. docs/methods/state-space.md holds the figures."""

import tracemalloc

import pytest
import sam_cases
from state_space_stocks import simulate

from yearclass.models.state_space.fit import fit_model
from yearclass.models.state_space.refits import peel
from yearclass.models.state_space.residuals import one_step_residuals
from yearclass.models.state_space.uncertainty import uncertainty

groups = pytest.mark.parametrize("name", sam_cases.GROUPS)


def with_standard_errors(model):
    fit = fit_model(model)
    uncertainty(fit)
    return fit


@groups
@pytest.mark.shared
def test_a_fit_with_standard_errors(benchmark, name):
    assert benchmark(with_standard_errors, sam_cases.load(name).model).converged


@groups
@pytest.mark.shared
def test_five_peels(benchmark, name):
    fit = fit_model(sam_cases.load(name).model)
    peels = benchmark(lambda: [fit_model(peel(fit.model, years), fit, standard_errors=False) for years in range(1, 6)])
    assert all(each.converged for each in peels)


@groups
@pytest.mark.shared
def test_the_residuals(benchmark, name):
    fit = fit_model(sam_cases.load(name).model)
    assert len(benchmark(one_step_residuals, fit)) == len(fit.model.fleets)


@pytest.mark.shared
@pytest.mark.parametrize("tolerance", [1e-4, 0.5])
def test_a_warm_refit_of_cod_after_one_more_year(benchmark, tolerance):
    model = sam_cases.load("nscod-default").model
    last_year = fit_model(peel(model, 1))
    assert benchmark(fit_model, model, last_year, standard_errors=False, tolerance=tolerance).converged


@pytest.mark.parametrize("years", [50, 500])
def test_time_and_memory_by_the_years(benchmark, capsys, years):
    model = simulate(1, years, held=True).model

    def fit_and_residuals():
        fit = with_standard_errors(model)
        one_step_residuals(fit)
        return fit

    assert benchmark(fit_and_residuals).converged
    tracemalloc.start()
    fit_and_residuals()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    with capsys.disabled():
        print(f"\n{years} years: {peak / 1e6:.1f} MB at the peak")
