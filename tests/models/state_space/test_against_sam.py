"""Fits of stockassessment 0.12.0, at the tolerances of the specification."""

import json
from functools import cache

import numpy as np
import pandas as pd
import pytest
import sam_cases

from yearclass.models.state_space.fit import fit_model
from yearclass.models.state_space.model import Parameter
from yearclass.models.state_space.refits import peel
from yearclass.models.state_space.residuals import one_step_residuals
from yearclass.models.state_space.uncertainty import uncertainty

pytestmark = pytest.mark.shared


@cache
def fit_of(name):
    return fit_model(sam_cases.load(name).model)


def sd_log(summary, quantity):
    if f"{quantity}_sd_log" in summary:
        return summary[f"{quantity}_sd_log"].to_numpy()
    return np.log(summary[f"{quantity}_high"] / summary[quantity]).to_numpy() / 2


@pytest.mark.parametrize("name", sam_cases.CONVERGING)
def test_the_likelihood_parameters_and_summary(name):
    folder = sam_cases.load(name).folder
    fit = fit_of(name)
    errors = uncertainty(fit)

    assert fit.converged
    assert not fit.exact_fleets
    assert fit.negative_log_likelihood == pytest.approx(json.loads((folder / "fit.json").read_text())["nll"], abs=1e-4)

    sds = dict(zip(fit.estimated, errors.parameter_sd, strict=True))
    parameters = pd.read_csv(folder / "parameters.csv").query("0 < sd <= 2")
    assert len(parameters) >= len(sds) - 2
    for kind, index, value, sd in parameters[["name", "index", "value", "sd"]].itertuples(index=False):
        assert fit.parameters[Parameter(kind, index)] == pytest.approx(value, abs=1e-3)
        assert sds[Parameter(kind, index)] == pytest.approx(sd, rel=0.01)

    summary = pd.read_csv(folder / "summary.csv")
    for quantity in ["ssb", "fbar", "recruitment", *summary.columns.intersection(["tsb", "catch"])]:
        assert errors.summary[quantity] == pytest.approx(summary[quantity].to_numpy(), rel=1e-3, nan_ok=True)
        assert errors.summary_sd_log[quantity] == pytest.approx(sd_log(summary, quantity), rel=0.01, nan_ok=True)


@pytest.mark.parametrize("name", sam_cases.GROUPS)
def test_the_numbers_and_f(name):
    case = sam_cases.load(name)
    population, errors = fit_of(name).population, uncertainty(fit_of(name))
    for file, values, sds in ("n", population.numbers, errors.numbers_sd_log), ("f", population.f, errors.f_sd_log):
        table = pd.read_csv(case.folder / f"{file}.csv")
        cells = table["year"] - case.labelled.years[0], table["age"] - case.labelled.ages[0]
        assert values[cells] == pytest.approx(table["value"].to_numpy(), rel=1e-3)
        assert sds[cells] == pytest.approx(table["sd_log"].to_numpy(), rel=0.01)


@pytest.mark.parametrize("name", sam_cases.GROUPS)
def test_the_peels(name):
    case = sam_cases.load(name)
    for years, reference in pd.read_csv(case.folder / "retro.csv").groupby("peel"):
        fit = fit_model(peel(case.model, years), fit_of(name), standard_errors=False)
        assert fit.converged
        assert fit.negative_log_likelihood == pytest.approx(reference["nll"].iloc[0], abs=1e-4)
        assert fit.population.numbers[-10:, 0] == pytest.approx(reference["recruitment"].to_numpy(), rel=1e-3)


@pytest.mark.parametrize("name", sam_cases.GROUPS)
def test_the_kalman_residuals_are_near_the_exact_ones(name):
    """The specification finds a root mean square difference of about 0.09 between the two forms, after five years."""
    case = sam_cases.load(name)
    residuals = one_step_residuals(fit_of(name))
    differences = []
    for number, year, age, exact in pd.read_csv(case.folder / "osa_residuals.csv").itertuples(index=False):
        fleet = case.model.fleets[number]
        row = list(case.labelled.years[fleet.years]).index(year)
        column = list(case.labelled.ages[fleet.ages]).index(age) if age >= 0 else 0
        if year >= case.labelled.years[5]:
            differences.append(residuals[number][row, column] - exact)
    assert np.sqrt(np.mean(np.square(differences))) < 0.1


def test_cods_vanishing_correlation_is_named():
    assert fit_of("cod-ns-2021").at_bound == (Parameter("transfIRARdist", 0),)


def test_plaice_has_no_catch_error():
    fit = fit_of("ple4")
    assert fit.exact_fleets == (0,)
    assert Parameter("logSdLogObs", 0) in fit.at_bound
