"""The step `risk`: the reference points, and each catch's chance of leaving SSB under Blim."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from yearclass.analysis.assessment.results import Assessment, Bootstrap
from yearclass.analysis.caveats import NO_ASSESSMENT_ERROR
from yearclass.analysis.outlook.equilibrium.per_recruit import PerRecruit
from yearclass.analysis.outlook.forecast.results import Forecast
from yearclass.analysis.outlook.stock_recruit import Recruits
from yearclass.analysis.result import as_array
from yearclass.analysis.risk.departures import Stochastic
from yearclass.analysis.risk.futures import Futures
from yearclass.analysis.risk.points.simulated import Simulated
from yearclass.analysis.risk.reference_points import choose_reference_points, terminal_errors
from yearclass.analysis.risk.results import ACCEPTED_RISK, SIDES, Risk, RiskFacts, Simulation
from yearclass.inputs.stock import Stock
from yearclass.messages import Message, sentences
from yearclass.models import forecast as model
from yearclass.models.arrays import Array
from yearclass.models.risk import Capacity, capacity
from yearclass.models.stochastic import MedianForecast
from yearclass.notes import Notes, gathering
from yearclass.settings.schema import StockSettings
from yearclass.wording import whole


@dataclass(frozen=True)
class _Outcomes:
    """Of all the futures. `ssb` is that left by each of the forecast's options, `(option, replicate)`."""

    capacity: Capacity
    ssb: Array
    capped_in_interim: int


def assess_risk(
    stock: Stock,
    assessment: Assessment,
    bootstrap: Bootstrap,
    forecast: Forecast,
    simulation: Simulation,
    settings: StockSettings,
) -> Risk:
    curves = PerRecruit(stock, assessment.population.f, settings.equilibrium, Notes())
    recruits = Recruits(stock, assessment.population, settings.stock_recruit)
    with gathering() as notes:
        points = choose_reference_points(
            curves, recruits, terminal_errors(bootstrap), Simulated.of(simulation), settings.reference_points, notes
        )

    options, blim = forecast.multipliers, points["blim"].value
    stochastic = Stochastic.of(stock, assessment, bootstrap, forecast, settings)
    if stochastic is None:
        futures = Futures(stock, assessment, bootstrap, forecast, settings.risk)
        outcomes, stocks = _project(futures, as_array(options["catch"]), blim), futures.stocks
    else:
        medians, fbars = stochastic.medians(forecast.future), as_array(options["fbar"])
        options = options.assign(catch=medians.next_year([medians.interim], fbars).catch)
        outcomes, stocks = _of_medians(medians, fbars, blim, stochastic.exact_interim_catch), stochastic.stocks
    facts = RiskFacts(
        replicates=len(outcomes.capacity.safe),
        bootstrap_stocks=stocks,
        capped_in_interim=outcomes.capped_in_interim,
        largest_catch=outcomes.capacity.largest_catch(ACCEPTED_RISK),
    )
    if stochastic is None:
        notes.assume(_how_risk_is_found(facts, bootstrap.facts.source, settings.risk.seed), "risk")
    _warn_of_shortcomings(facts, notes)
    return Risk(
        facts=facts,
        reference_points=pd.DataFrame([vars(point) for point in points.values()], dtype=object),
        replicates=_replicates(outcomes.capacity),
        multipliers=_risk_of_options(options, outcomes),
        notes=notes,
        finding=_finding(facts.largest_catch),
    )


def _project(futures: Futures, catches: Array, blim: float) -> _Outcomes:
    safe, greatest, ssb = [], [], []
    capped_in_interim = 0
    for block, _ in futures.blocks():
        block_capacity = capacity(block, blim)
        safe.append(block_capacity.safe)
        greatest.append(block_capacity.greatest)
        ssb.append(_ssb_left(block, catches))
        capped_in_interim += int((~block.interim_target.met).sum())
    all_capacity = Capacity(np.concatenate(safe), np.concatenate(greatest))
    return _Outcomes(all_capacity, np.concatenate(ssb, axis=1), capped_in_interim)


def _of_medians(medians: MedianForecast, fbars: Array, blim: float, exact_interim_catch: bool) -> _Outcomes:
    """In a stochastic forecast the futures share a factor on F, and not a catch."""
    capped_in_interim = 0
    if exact_interim_catch and medians.interim_catch is not None:
        taken = getattr(medians.replicates.interim, medians.interim_part)
        capped_in_interim = int((~np.isclose(taken, medians.interim_catch, rtol=1e-6)).sum())
    return _Outcomes(medians.capacity(blim, ACCEPTED_RISK, fbars), medians.ssb_left(fbars), capped_in_interim)


def _ssb_left(block: model.Forecast, catches: Array) -> Array:
    """The first option is a closed fishery, in which each future takes its own by-catch."""
    fbars = [np.asarray(block.future.lowest_fbar)]
    fbars += [block.fbar_for_catch(catch).fbar for catch in catches[1:]]
    return np.array([block.project(fbar).year_after.ssb for fbar in fbars])


def _replicates(capacity: Capacity) -> pd.DataFrame:
    numbers = np.arange(1, len(capacity.safe) + 1)
    return pd.DataFrame({"replicate": numbers, "safe_catch": capacity.safe, "greatest_catch": capacity.greatest})


def _risk_of_options(options: pd.DataFrame, outcomes: _Outcomes) -> pd.DataFrame:
    catches = as_array(options["catch"])
    quotas = np.where(options["multiplier"] > 0, catches, 0.0)
    table = options[["multiplier", "fbar", "catch"]].copy()
    table["probability_below_blim"] = outcomes.capacity.risk(quotas)
    for side, share in SIDES.items():
        table[f"ssb_{side}"] = np.quantile(outcomes.ssb, share, axis=-1)
    table["capped"] = outcomes.capacity.undelivered(catches)
    return table


def _how_risk_is_found(facts: RiskFacts, source: str, seed: int) -> Message:
    if facts.bootstrap_stocks and source == "covariance":
        start = Message(
            "Each starts from a stock drawn from the fit's covariance, and resamples past recruitment about the "
            "forecast's. Later survival has no random error, though it has in the model."
        )
    elif facts.bootstrap_stocks and source == "external":
        start = Message(
            "Each starts from a stock drawn from the other model's errors, and resamples past recruitment about the "
            "forecast's."
        )
    elif facts.bootstrap_stocks:
        start = Message(
            "Each starts from one of the bootstrap's stocks, and resamples past recruitment about the forecast's."
        )
    else:
        start = Message("Each resamples past recruitment about the forecast's.")
    return sentences(
        Message("Risk comes from {replicates:whole} futures (seed {seed}).", replicates=facts.replicates, seed=seed),
        start,
        Message("It then takes the scenario's catch in tonnes, at whatever F that needs."),
    )


def _warn_of_shortcomings(facts: RiskFacts, notes: Notes) -> None:
    if not facts.bootstrap_stocks:
        message = Message(
            "The probabilities of SSB below Blim allow for future recruitment only. They leave out the error of the "
            "assessment, so the real uncertainty is greater."
        )
        notes.warn(message, plain=NO_ASSESSMENT_ERROR)
    if facts.capped_in_interim:
        message = Message(
            "{capped:whole} of {replicates:whole} replicates cannot deliver the interim catch, so their F is held at "
            "its limit.",
            capped=facts.capped_in_interim,
            replicates=facts.replicates,
        )
        notes.warn(message, "forecast.interim")


def _finding(largest_catch: float | None) -> str:
    if largest_catch is None:
        return "no catch has a risk under 5%"
    return f"at most {whole(largest_catch)} t has a risk under 5%"
