"""The step `hindcast`: how the forecast would have fared in earlier years, judged by today's assessment."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from yearclass.analysis.assessment.assessed import stock_as_assessed
from yearclass.analysis.assessment.attempts import (
    CONVERGED,
    NOT_APPLICABLE,
    Attempt,
    attempt,
    attempt_without_last_years,
)
from yearclass.analysis.assessment.case import Case
from yearclass.analysis.assessment.methods.registry import can_refit_earlier_years
from yearclass.analysis.assessment.results import Assessment, CohortAnalysis
from yearclass.analysis.outlook.earlier_data import as_known_then
from yearclass.analysis.outlook.fitted_catch import tonnes_as_assessed
from yearclass.analysis.outlook.forecast.recruitment import FORECAST_YEARS
from yearclass.analysis.outlook.forecast.results import Hindcast
from yearclass.analysis.outlook.forecast.set_up import Options, set_up
from yearclass.errors import InputError
from yearclass.inputs.stock import Stock
from yearclass.messages import Message, plural
from yearclass.models.arrays import IntArray, ratio
from yearclass.models.dynamics import Outcome
from yearclass.models.forecast import Forecast
from yearclass.notes import Notes
from yearclass.settings import outlook
from yearclass.settings.schema import StockSettings
from yearclass.wording import counted, signed, without_noise

_FEWEST_YEARS = 4
_LARGE_ERROR = 25.0  # per cent


@dataclass(frozen=True)
class _ForecastYear:
    """One year of an earlier forecast, beside today's estimates. Errors are in per cent."""

    last_year: int
    year: int
    years_ahead: int
    catch: float
    ssb: float
    estimated_ssb: float
    ssb_error: float
    fbar: float
    estimated_fbar: float
    fbar_error: float
    status: str


@dataclass(frozen=True)
class _MeanErrors:
    years_ahead: int
    observations: int
    ssb_bias: float
    ssb_spread: float
    fbar_bias: float
    fbar_spread: float


def hindcast(stock: Stock, cohort: CohortAnalysis, assessment: Assessment, settings: StockSettings) -> Hindcast:
    case = Case.to_refit(stock, cohort, assessment, settings)
    today = assessment.summary.assign(catch=tonnes_as_assessed(stock_as_assessed(stock, assessment), assessment))
    model_lead = 0 if assessment.later_numbers is None else len(assessment.later_numbers)
    attempts: dict[int, Attempt] = {}
    forecast_years: list[_ForecastYear] = []
    for years_cut in range(1, settings.hindcast.years + 1):
        last_year = int(stock.years[-1]) - years_cut
        then = _as_in(settings.forecast, stock.years, years_cut)
        options = Options(then, settings.stock_recruit, settings.gears, settings.growth)
        attempts[last_year], forecast = _forecast_then(case, years_cut, model_lead, options)
        if forecast is not None:
            forecast_years += _follow(forecast, last_year, today)

    means = _mean_errors(forecast_years)
    failed = sum(run.status != CONVERGED for run in attempts.values())
    notes = Notes()
    if failed and can_refit_earlier_years(case):
        _warn_of_failures(len(attempts), failed, notes)
    finding = counted(len(attempts) - failed, "run")
    years_to_advice = 1 if settings.forecast.interim.basis == "none" else 2
    if errors := means.get(years_to_advice):
        _warn_of_errors(errors, notes)
        finding = f"SSB in the advice year was out by {signed(without_noise(errors.ssb_bias))}% on average"
    return Hindcast(
        runs=pd.DataFrame([{"last_year": last_year, **run.row} for last_year, run in attempts.items()]),
        errors=pd.DataFrame(forecast_years),
        summary=pd.DataFrame(list(means.values())),
        notes=notes,
        finding=finding,
    )


def _as_in(settings: outlook.Forecast, years: IntArray, years_cut: int) -> outlook.Forecast:
    """With the last `years_cut` of the data's `years` gone, and without what was written for this forecast alone."""

    def moved_back(wanted: int | outlook.Span | None) -> int | outlook.Span | None:
        """A span that ends in the last years would have been written that much earlier."""
        if not isinstance(wanted, tuple) or (wanted[1] or years[-1]) < years[-1] - years_cut:
            return wanted
        first, last = wanted
        return first and max(first - years_cut, int(years[0])), last and last - years_cut

    recruitment = settings.recruitment
    method = "geometric_mean" if recruitment.method == "given" else recruitment.method
    recruitment = recruitment.model_copy(
        update={"values": {}, "method": method, "years": moved_back(recruitment.years)}
    )
    return settings.model_copy(
        update={
            "selectivity_years": moved_back(settings.selectivity_years),
            "biology_years": moved_back(settings.biology_years),
            "recruitment": recruitment,
            "interim": outlook.Interim(basis="none") if settings.interim.basis == "none" else outlook.Interim(),
            "weights": outlook.Weights(),
            "discard_survival": 0.0,  # the catches that it is given are those of the data
            "gears": {},
        }
    )


def _forecast_then(case: Case, years_cut: int, model_lead: int, options: Options) -> tuple[Attempt, Forecast | None]:
    """The assessment without its last years, and its forecast if both can be made."""
    stock = as_known_then(case.stock, years_cut, model_lead)
    if not stock.whole:
        refit = attempt_without_last_years(case, years_cut)
    elif len(stock.years) < _FEWEST_YEARS:
        refit = Attempt(NOT_APPLICABLE, reason="too few years would be left")
    else:
        # Not the retrospective's peel, which also shortens the surveys that had ended by then.
        refit = attempt(replace(case, stock=stock))
        stock = refit.stock or stock
    if refit.population is None:
        return refit, None
    try:
        return refit, set_up(stock, refit.population, options, Notes(), refit.later_numbers).forecast
    except InputError as error:
        return Attempt(NOT_APPLICABLE, reason=error.reason), None


def _follow(forecast: Forecast, last_year: int, today: pd.DataFrame) -> list[_ForecastYear]:
    """Each year takes the catch that really was taken, so that the error is the forecast's and not the quota's."""
    outcomes: list[Outcome] = [] if forecast.assessed is None else [forecast.interim]
    forecast_years = []
    for estimate in today[today["year"] > last_year].head(FORECAST_YEARS - len(outcomes)).to_dict("records"):
        if np.isnan(estimate["catch"]):
            break
        target = forecast.fbar_taking(outcomes, estimate["catch"])
        outcomes.append(forecast.next_year(outcomes, target.fbar))
        ssb, fbar = float(outcomes[-1].ssb), float(target.fbar)
        forecast_years.append(
            _ForecastYear(
                last_year=last_year,
                year=estimate["year"],
                years_ahead=estimate["year"] - last_year,
                catch=estimate["catch"],
                ssb=ssb,
                estimated_ssb=estimate["ssb"],
                ssb_error=_error(ssb, estimate["ssb"]),
                fbar=fbar,
                estimated_fbar=estimate["fbar"],
                fbar_error=_error(fbar, estimate["fbar"]),
                status="met" if target.met else "out_of_reach",
            )
        )
    return forecast_years


def _error(forecast: float, estimate: float) -> float:
    """In per cent. NaN if the estimate is 0."""
    return float(100 * (ratio(np.asarray(forecast), np.asarray(estimate)) - 1))


def _mean_errors(forecast_years: list[_ForecastYear]) -> dict[int, _MeanErrors]:
    """By the number of years ahead."""
    means = {}
    for years_ahead in sorted({year.years_ahead for year in forecast_years}):
        years = [year for year in forecast_years if year.years_ahead == years_ahead]
        ssb_bias, ssb_spread = _bias_and_spread([year.ssb_error for year in years])
        fbar_bias, fbar_spread = _bias_and_spread([year.fbar_error for year in years])
        means[years_ahead] = _MeanErrors(years_ahead, len(years), ssb_bias, ssb_spread, fbar_bias, fbar_spread)
    return means


def _bias_and_spread(errors: list[float]) -> tuple[float, float]:
    """The mean of the errors that are known, and the mean of their sizes."""
    known = np.array(errors)[np.isfinite(errors)]
    if not known.size:
        return np.nan, np.nan
    return float(known.mean()), float(np.abs(known).mean())


def _warn_of_failures(runs: int, failed: int, notes: Notes) -> None:
    failures = plural(
        "Of {count} hindcast run, {failed} gave no result.",
        "Of {count} hindcast runs, {failed} gave no result.",
        count=runs,
        failed=failed,
    )
    notes.warn(failures, severity="low")


def _warn_of_errors(errors: _MeanErrors, notes: Notes) -> None:
    if abs(errors.ssb_bias) > _LARGE_ERROR:
        biased = Message(
            "In the hindcast, the SSB forecast for the advice year was out by {bias:signed}% on average, against "
            "today's estimates. This forecast may be out in the same way.",
            bias=errors.ssb_bias,
        )
        notes.warn(biased, effect=errors.ssb_bias / 100, plain=_one_sided(errors.ssb_bias))
    elif errors.ssb_spread > _LARGE_ERROR:
        scattered = Message(
            "In the hindcast, the SSB forecast for the advice year was out by {error:rounded}% on average, one way or "
            "the other, against today's estimates. This forecast may be out by as much.",
            error=errors.ssb_spread,
        )
        plain = Message(
            "Tried on past years, the forecast of SSB was out by {error:whole}% on average, one way or the other. "
            "This forecast, and so the advice, may be out by as much.",
            error=errors.ssb_spread,
        )
        notes.warn(scattered, effect=errors.ssb_spread / 100, plain=plain)


def _one_sided(bias: float) -> Message:
    """`bias` is in per cent."""
    if bias > 0:
        return Message(
            "Tried on past years, the forecast put SSB {error:whole}% too high on average. If it does so again, the "
            "advised catch is too high.",
            error=bias,
        )
    return Message(
        "Tried on past years, the forecast put SSB {error:whole}% too low on average. If it does so again, the "
        "advised catch is too low.",
        error=-bias,
    )
