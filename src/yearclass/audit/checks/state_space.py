"""The checks of a state-space fit. Its catches and cohorts have errors, so the identities of a VPA do not hold."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from yearclass.analysis.assessment.sam.results import StateSpaceDiagnostics, StateSpaceFiles
from yearclass.analysis.result import as_array
from yearclass.audit.checks.check import Check
from yearclass.audit.states import CATCH_AT_AGE, States
from yearclass.results.stock import StockResults

_CELL = ["fleet", "year", "age"]
_NORMAL_95TH_PERCENTILE = 1.6448536269514722


def check_fit(results: StockResults, fit: StateSpaceFiles) -> Iterator[Check]:
    states, assessment = States(results, fit), results.assessment
    cells = states.observations()
    is_catch = cells["measure"] == CATCH_AT_AGE
    catches, indices = cells[is_catch], cells[~is_catch]
    indices = indices[indices["observed"].notna()]
    yield Check(
        "The fitted catches follow from N, F and M by Baranov's equation.", catches["by_hand"], catches["fitted"]
    )
    yield Check("The fitted indices follow from q, N and Z.", indices["by_hand"], indices["fitted"])
    yield from _no_data_lost(results, states, catches, indices)

    yield _from_the_states(
        "SSB, total biomass, mean F and recruitment follow from N and F in every model year.", states, fit.estimates
    )
    yield _from_the_states("The bands' estimates and the fitted tonnes follow from N and F.", states, fit.bands)
    bands = fit.estimates.merge(fit.bands[["year", "quantity", "low", "high"]], on=["year", "quantity"])
    bands = bands[bands["sd_log"].notna() | bands["low"].notna()]
    spread = np.exp(2 * bands["sd_log"])
    yield Check(
        "Each band spans two standard errors of the log on either side.",
        [bands["value"] / spread, bands["value"] * spread],
        [bands["low"], bands["high"]],
    )

    catch_years = np.isin(states.years, assessment.numbers.index)
    yield Check(
        "The numbers and F that later steps use are the model's.",
        [as_array(assessment.numbers), as_array(assessment.fishing_mortality)],
        [states.numbers[catch_years], states.f[catch_years]],
    )


def _no_data_lost(
    results: StockResults, states: States, catches: pd.DataFrame, indices: pd.DataFrame
) -> Iterator[Check]:
    """The model takes a value that is not above zero as missing, and has no use for the catch of an unfished age."""
    fished_ages = np.array(states.ages)[states.f.any(axis=0)]
    reported = results.data.catch_numbers[fished_ages].melt(ignore_index=False).reset_index()
    both = reported[reported["value"] > 0].merge(catches[catches["observed"] > 0], "outer", on=["year", "age"])
    yield Check("The model was given every catch in the data, and no other.", both["observed"], both["value"])

    both = _surveyed(results, states.fit).merge(indices, "outer", on=_CELL)
    yield Check(
        "It was given every index value of the fleets, years and ages that were chosen, and no other.",
        both["observed"],
        both["index"],
    )


def _surveyed(results: StockResults, fit: StateSpaceFiles) -> pd.DataFrame:
    """The data's indices within each survey's chosen years and ages. A plus group is the sum of all its ages."""
    data = results.data.indices[results.data.indices["year"].isin(results.stock.model_years)]
    by_survey = [data.head(0)]
    for survey in fit.saved.set_up.fleets[1:]:
        if survey.name not in results.assessment.fit.fleets:
            continue
        first_year, last_year = survey.years
        cells = data[(data["fleet"] == survey.name) & data["year"].between(first_year or 0, last_year or np.inf)]
        if survey.ages and survey.plus_group:
            cells = cells.assign(age=cells["age"].clip(upper=survey.ages[-1]))
            by_cell = cells.groupby(_CELL)["index"]
            cells = by_cell.sum().where(by_cell.count() == by_cell.size()).reset_index()
        by_survey.append(cells[cells["age"].isin(survey.ages)] if survey.ages else cells)
    surveyed = pd.concat(by_survey)
    return surveyed.loc[surveyed["index"] > 0, [*_CELL, "index"]]


def _from_the_states(text: str, states: States, yearly: pd.DataFrame) -> Check:
    by_hand, saved = [], []
    for quantity, rows in yearly.groupby("quantity", sort=False):
        by_hand += states.by_year(str(quantity))[rows["year"] - states.years[0]].tolist()
        saved += rows["value"].tolist()
    return Check(text, by_hand, saved)


def check_intervals(results: StockResults, fit: StateSpaceFiles) -> Iterator[Check]:
    intervals = results.bootstrap.intervals
    by_hand, saved = [], []
    for quantity, rows in fit.estimates.groupby("quantity", sort=False):
        estimates = rows.set_index("year").loc[intervals["year"]]
        value, spread = as_array(estimates["value"]), np.exp(_NORMAL_95TH_PERCENTILE * as_array(estimates["sd_log"]))
        by_hand.append([value / spread, value, value * spread])
        saved.append([intervals[f"{quantity!s}_{side}"] for side in ("low", "median", "high")])
    yield Check("The 90% intervals follow from the fit's standard errors.", by_hand, saved)

    draws, (first_age, last_age) = results.bootstrap.at_age, results.data.extent.fbar_ages
    last_f = draws[(draws["year"] == results.data.extent.years[1]) & draws["age"].between(first_age, last_age)]
    yield Check(
        "Each drawn stock's mean F is the mean over its ages.",
        last_f.groupby("replicate")["f"].mean(),
        results.bootstrap.replicates["fbar"],
    )


def check_diagnostics(results: StockResults, diagnostics: StateSpaceDiagnostics) -> Iterator[Check]:
    fit = results.assessment.state_space
    assert fit is not None
    ssb = fit.estimates[fit.estimates["quantity"] == "ssb"]
    retrospective = results.diagnostics.retrospective
    unpeeled = retrospective[retrospective["peel"] == 0]
    yield Check(
        "The peels are set against the assessment itself.",
        unpeeled["ssb"],
        ssb.set_index("year")["value"].reindex(unpeeled["year"]),
    )

    tests = diagnostics.residual_tests[diagnostics.residual_tests["observations"] > 2]
    by_fleet = diagnostics.one_step_residuals.groupby("fleet")["value"]
    residuals = [as_array(by_fleet.get_group(fleet)) for fleet in tests["fleet"]]
    yield Check(
        "Each fleet's tests have the mean and SD of its one-step-ahead residuals.",
        [[values.mean() for values in residuals], [values.std(ddof=1) for values in residuals]],
        [tests["mean"], tests["sd"]],
        floor=1e-3,
    )

    by_hand = []
    estimates = fit.estimates.set_index(["quantity", "year"])["value"]
    for quantity, year in zip(diagnostics.self_test_bias["quantity"], diagnostics.self_test_bias["year"], strict=True):
        refits = as_array(diagnostics.self_test[diagnostics.self_test["year"] == year][quantity])
        by_hand.append(np.exp(np.log(refits).mean()) / estimates[quantity, year])
    yield Check(
        "The self-test's bias is that of its refits' geometric mean.",
        by_hand,
        1 + diagnostics.self_test_bias["bias"] / 100,
    )
