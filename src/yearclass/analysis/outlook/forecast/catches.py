"""The step `forecast`: the interim year, then the advice year at each multiple of status quo F."""

from dataclasses import replace

import numpy as np
import pandas as pd

from yearclass.analysis.assessment.results import Assessment
from yearclass.analysis.outlook.fitted_catch import check_recent_catches
from yearclass.analysis.outlook.forecast.options import by_both_multipliers, by_multiplier
from yearclass.analysis.outlook.forecast.results import (
    Assumptions,
    CurveParameters,
    FirstYear,
    Forecast,
    FutureRecruitment,
    InterimYear,
    Unsorted,
)
from yearclass.analysis.outlook.forecast.set_up import Options, SetUp, set_up
from yearclass.analysis.outlook.forecast.start import estimated_recruits, unobserved_recruits
from yearclass.inputs.stock import Stock
from yearclass.inputs.supplements.forecast_files import ForecastFiles
from yearclass.messages import Message
from yearclass.models import forecast as model
from yearclass.models.arrays import Array
from yearclass.models.dynamics import biomass
from yearclass.models.projection import Recruitment
from yearclass.models.stock_recruit import Curve
from yearclass.notes import Notes, gathering
from yearclass.settings.schema import StockSettings
from yearclass.wording import rounded, whole

MULTIPLIERS = np.arange(21) / 10


def forecast_catches(stock: Stock, assessment: Assessment, files: ForecastFiles, settings: StockSettings) -> Forecast:
    population = assessment.population
    with gathering() as notes:
        in_adapt = tuple(assessment.fit.fleets) if assessment.fit.method == "adapt" else ()
        basis = set_up(stock, population, Options.of(settings, files), notes, assessment.later_numbers, in_adapt)
    check_recent_catches(stock, assessment, basis.selectivity_years, notes)
    _note_modelled_biology(assessment, notes)
    assumptions = _assumptions(stock, basis, population.numbers[:, 0], settings.forecast.discard_survival)
    if basis.forecast.assessed is not None:
        assumptions = assumptions.model_copy(update=_after_assessed_year(stock, basis))
    if assessment.later_numbers is not None:
        assumptions = _with_estimates(assumptions, stock, assessment)
        _warn_of_unobserved_recruits(assumptions, notes)
    interim = assumptions.interim
    back_to_status_quo = replace(basis.forecast, keeps_f=False)
    return Forecast(
        assumptions=assumptions,
        inputs=_inputs(stock, basis.forecast),
        biology=_yearly_biology(stock, basis.forecast, basis.interim_year),
        gears=_partial_f(stock, basis),
        multipliers=by_multiplier(back_to_status_quo, MULTIPLIERS),
        both_years=by_both_multipliers(back_to_status_quo, MULTIPLIERS, MULTIPLIERS),
        unsorted=_unsorted(stock, basis),
        notes=notes,
        finding=f"{whole(assumptions.interim_tonnes)} t in {assumptions.interim_year} at F {rounded(interim.fbar)}",
    )


def _note_modelled_biology(assessment: Assessment, notes: Notes) -> None:
    if assessment.state_space is not None and not assessment.state_space.biology.empty:
        modelled = Message(
            "Where the assessment models weights, maturity or M, the equilibrium and the forecast take the means of "
            "its estimates, and not of the data. They do not use what it predicts for later years."
        )
        notes.assume(modelled)


def _assumptions(stock: Stock, basis: SetUp, assessed_recruits: Array, discard_survival: float) -> Assumptions:
    forecast, assumed = basis.forecast, basis.recruitment
    replaced = assumed.factors != 1
    replacements = assessed_recruits[replaced] * assumed.factors[replaced]
    return Assumptions(
        status_quo_fbar=forecast.status_quo,
        fbar_ages=stock.fbar_ages,
        plus_group=forecast.plus_group,
        interim_catch=None if forecast.interim_catch is None else float(forecast.interim_catch),
        interim_fbar=None if forecast.interim_fbar is None else float(forecast.interim_fbar),
        gears=basis.gears,
        by_catch=forecast.now.by_catch.tolist(),
        recruitment=_future_recruitment(forecast.recruitment),
        interim_year=basis.interim_year,
        average_years=(basis.selectivity_years[0], basis.selectivity_years[-1]),
        biology_years=(basis.biology_years[0], basis.biology_years[-1]),
        interim_part=forecast.interim_part,
        keeps_f=forecast.keeps_f,
        guards_advice_year=forecast.guards_advice_year,
        discard_survival=discard_survival,
        recruits=basis.recruits,
        recruit_bases=assumed.bases,
        recruit_log_sd=assumed.log_sd.tolist(),
        recruit_residuals=assumed.residuals.tolist(),
        replaced_recruits=dict(zip(stock.years[replaced].tolist(), replacements.tolist(), strict=True)),
        interim=InterimYear.of(forecast),
    )


def _with_estimates(assumptions: Assumptions, stock: Stock, assessment: Assessment) -> Assumptions:
    """With what the assessment knows of the recruits after the last catch."""
    estimated = estimated_recruits(stock, assessment.later_numbers)
    assumptions = assumptions.model_copy(update={"estimated_recruits": estimated, "starts_from_estimates": True})
    if assessment.state_space is None:
        return assumptions
    unobserved = unobserved_recruits(stock, assessment.residuals, list(estimated))
    standard_errors = assessment.state_space.estimates.set_index(["quantity", "year"])["sd_log"]
    log_sd = []
    for year, assumed_sd in enumerate(assumptions.recruit_log_sd, start=assumptions.interim_year):
        standard_error = standard_errors["recruitment", year] if year in assumptions.years_of_kept_estimates else np.nan
        log_sd.append(float(standard_error) if np.isfinite(standard_error) else assumed_sd)
    return assumptions.model_copy(update={"recruit_log_sd": log_sd, "unobserved_recruits": unobserved})


def _warn_of_unobserved_recruits(assumptions: Assumptions, notes: Notes) -> None:
    years = [year for year in assumptions.years_of_kept_estimates if year in assumptions.unobserved_recruits]
    if years:
        unobserved = Message(
            "No survey has seen the recruits of {years:spans}, so the assessment's figure is only what its model of "
            "recruitment predicts. To use another, give it in the settings.",
            years=years,
        )
        notes.warn(unobserved, "forecast.recruitment.values")


def _future_recruitment(recruitment: Recruitment) -> FutureRecruitment:
    assert isinstance(recruitment.curve, Curve)
    return FutureRecruitment(
        curve=CurveParameters.of(recruitment.curve),
        lag=recruitment.lag,
        past_ssb=[float(ssb) for ssb in recruitment.past_ssb],
        fixed={year: float(recruits) for year, recruits in recruitment.fixed.items()},
    )


def _after_assessed_year(stock: Stock, basis: SetUp) -> dict[str, FirstYear | float | None]:
    forecast = basis.forecast
    outcome = forecast.next_year([forecast.interim], forecast.future.fbar(1.0))
    first_year = FirstYear(
        year=basis.interim_year + 1, recruitment=basis.recruits[1], ssb=float(outcome.ssb), tsb=float(outcome.tsb)
    )
    reported = float(biomass(stock.catch_numbers[-1], forecast.biology_in(0).catch_weights))
    return {"after_assessed_year": first_year, "reported_catch": reported if np.isfinite(reported) else None}


def _inputs(stock: Stock, forecast: model.Forecast) -> pd.DataFrame:
    selectivity = forecast.now.f(forecast.status_quo) / forecast.status_quo
    numbers = forecast.follow([forecast.future.fbar(1.0)])[forecast.first_year].numbers
    columns = {"numbers": numbers, "selectivity": selectivity, **vars(forecast.biology)}
    if forecast.assessed is not None:
        columns |= {"assessed_numbers": forecast.assessed.numbers, "assessed_f": forecast.assessed.f}
    return pd.DataFrame({"age": stock.ages, **columns})


def _yearly_biology(stock: Stock, forecast: model.Forecast, interim_year: int) -> pd.DataFrame:
    tables = [
        pd.DataFrame({"year": interim_year + year, "age": stock.ages, **vars(biology)})
        for year, biology in sorted(forecast.yearly_biology.items())
    ]
    return pd.concat(tables) if tables else pd.DataFrame()


def _unsorted(stock: Stock, basis: SetUp) -> Unsorted | None:
    if basis.unsorted is None:
        return None
    return Unsorted(
        means=pd.DataFrame({"age": stock.ages, **vars(basis.unsorted.biology)}),
        by_year=_yearly_biology(stock, basis.unsorted, basis.interim_year),
    )


def _partial_f(stock: Stock, basis: SetUp) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "gear": np.repeat(basis.gears, len(stock.ages)),
            "age": np.tile(stock.ages, len(basis.gears)),
            "f": basis.forecast.now.partial_f.ravel(),
            "planned_f": basis.forecast.future.partial_f.ravel(),
        }
    )
