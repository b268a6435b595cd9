"""The advice of a stochastic forecast: its intervals, its replicates, and what it assumes."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from yearclass.analysis.advice.headline import Headline
from yearclass.analysis.advice.scenarios import Scenario
from yearclass.analysis.advice.stochastic_results import (
    OF_THE_CATCH,
    STOCHASTIC_LEVEL,
    StochasticFacts,
    StochasticFiles,
    WithoutNoise,
)
from yearclass.analysis.caveats import by_chance
from yearclass.analysis.outlook.forecast.results import Forecast, InterimYear
from yearclass.analysis.risk.departures import Stochastic
from yearclass.messages import Message, sentences
from yearclass.models.arrays import Array, IntArray
from yearclass.models.dynamics import mean_f
from yearclass.models.stochastic import MedianForecast
from yearclass.notes import Notes
from yearclass.settings.report import LEVELS
from yearclass.settings.schema import StockSettings

_KEY = "forecast.stochastic"
_NOISY = 0.02  # a standard error, as a share of the advised catch
_FAR = 0.1  # from the deterministic advice


def stochastic_files(
    stochastic: Stochastic, forecast: Forecast, scenarios: list[Scenario], ages: IntArray
) -> StochasticFiles:
    """The advice is the first of the `scenarios`."""
    medians, advised_fbar = stochastic.medians(forecast.future), float(scenarios[0].fbar)
    advised = medians.replicates.project(advised_fbar)
    advice_year, biology = advised.advice_year, medians.replicates.biology_in(1)
    count = stochastic.departures.count
    middle = int(np.argsort(advice_year.catch, kind="stable")[(count - 1) // 2])
    by_age = {"numbers": advice_year.numbers, "f": advice_year.f} | {name: vars(biology)[name] for name in OF_THE_CATCH}
    without_noise = forecast.future.project(advised_fbar)
    levels = _every_level(medians, scenarios, forecast.assumptions.interim_year)
    return StochasticFiles(
        facts=StochasticFacts(
            replicates=count,
            catch_error=_error_of_median(advice_year.catch, stochastic.stocks or count),
            interim=InterimYear.of(medians),
            interim_recruits=float(medians.interim.numbers[0]),
            middle_replicate=middle + 1,
            without_noise=WithoutNoise(
                catch=float(without_noise.advice_year.catch),
                ssb_advice_year=float(without_noise.advice_year.ssb),
                ssb=float(without_noise.year_after.ssb),
                recruitment=float(without_noise.advice_year.numbers[0]),
            ),
        ),
        intervals=levels[levels["level"] == STOCHASTIC_LEVEL].drop(columns="level"),
        levels=levels.drop(columns="median"),
        replicates=pd.DataFrame(
            {
                "replicate": np.arange(1, count + 1),
                "fbar": mean_f(advice_year.f, medians.now.fbar_ages),
                "catch": advice_year.catch,
                "ssb_advice_year": advice_year.ssb,
                "ssb": advised.year_after.ssb,
            }
        ),
        middle_replicate=pd.DataFrame(
            {"age": ages}
            | {name: np.broadcast_to(values, (count, len(ages)))[middle] for name, values in by_age.items()}
        ),
    )


def _every_level(medians: MedianForecast, scenarios: list[Scenario], interim_year: int) -> pd.DataFrame:
    levels, rows = np.array(LEVELS), []
    for scenario in scenarios:
        forecast = scenario.fishery.forecast if scenario.fishery else medians
        assert isinstance(forecast, MedianForecast)
        replicates, fbar, fbar_ages = forecast.replicates, scenario.fbar, forecast.now.fbar_ages
        for year, outcome in enumerate(replicates.follow([fbar, replicates.fbar_after(fbar)])):
            directed_f = np.maximum(outcome.f - replicates.exploitation_in(year).by_catch_f, 0.0)
            quantities = {
                "fbar": mean_f(outcome.f, fbar_ages),
                "recruitment": outcome.numbers[:, 0],
                "ssb": outcome.ssb,
                "catch": outcome.catch,
                "landings": outcome.landings,
                "fbar_landings": mean_f(directed_f * replicates.biology_in(year).landed_share, fbar_ages),
                "tsb": outcome.tsb,
            }
            for quantity, values in quantities.items():
                ranked = np.sort(values)  # so many quantiles are found sooner once it is
                median = np.quantile(ranked, 0.5)
                lows, highs = np.quantile(ranked, [(100 - levels) / 200, (100 + levels) / 200])
                for level, low, high in zip(LEVELS, lows, highs, strict=True):
                    rows.append((scenario.name, interim_year + year, quantity, level, median, low, high))
    return pd.DataFrame(rows, columns=["scenario", "year", "quantity", "level", "median", "low", "high"])


def _error_of_median(values: Array, independent: int) -> float:
    """The rank of a median has a standard error of half the root of the count. Opposite pairs do better than this."""
    share = min(1 / np.sqrt(independent), 0.5)
    low, high = np.quantile(values, [0.5 - share, 0.5 + share])
    return float(high - low) / 4


def note_simulation(
    stochastic: Stochastic, facts: StochasticFacts, headline: Headline, settings: StockSettings, notes: Notes
) -> None:
    medians = Message(
        "The forecast is stochastic: the advice and its scenarios are medians of {replicates:whole} replicates "
        "(seed {seed}). One factor scales the F of them all, so that their median meets each target.",
        replicates=facts.replicates,
        seed=settings.risk.seed,
    )
    notes.assume(medians, _KEY, audience="manager")
    notes.assume(sentences(*_what_varies(stochastic)), _KEY)
    if stochastic.exact_interim_catch and settings.forecast.interim.basis not in ("catch", "landings", "tac"):
        no_catch = Message("The interim year is given no catch, so there is none for every replicate to take.")
        notes.warn(no_catch, "forecast.simulation.exact_interim_catch", severity="low")

    noise = Message(
        "With other random numbers, the advised catch would differ by about {error:whole} t or less. More replicates "
        "make that smaller.",
        error=facts.catch_error,
    )
    if facts.catch_error > _NOISY * headline.catch:
        plain = by_chance(2 * facts.catch_error / headline.catch) if headline.catch else None
        notes.warn(
            noise,
            "bootstrap.replicates" if 0 < stochastic.stocks < facts.replicates else "risk.replicates",
            plain=plain,
        )
    else:
        notes.assume(noise, "risk.replicates")

    assert headline.deterministic_catch is not None
    compared = Message(
        "A deterministic forecast would advise {catch:whole} t, against the median of {median:whole} t.",
        catch=headline.deterministic_catch,
        median=headline.catch,
    )
    if abs(headline.deterministic_catch - headline.catch) > _FAR * headline.catch:
        notes.warn(compared, _KEY)
    else:
        notes.assume(compared, _KEY)


def _what_varies(stochastic: Stochastic) -> Iterator[Message]:
    if stochastic.has_process_error:
        yield Message(
            "Each replicate starts from a stock drawn from the fit's covariance, and its survival has the model's "
            "process error."
        )
    elif stochastic.stocks:
        yield Message("Each replicate starts from one of the bootstrap's stocks, and has no process error.")
    else:
        yield Message("All the replicates start from the same stock.")
    yield Message("Past recruitment is resampled about the forecast's.")
    if stochastic.keeps_own_selection:
        yield Message("Each keeps its own estimated selection, in place of the mean F at age.")
    if stochastic.f_walks:
        yield Message("F goes on with its random walk.")
    if stochastic.departures.imposes_selection:
        yield Message("As in SAM, the interim catch has the estimated selection, and its survivors the mean one.")
    if stochastic.departures.biology:
        yield Message("Modelled biology is drawn from what the model predicts, in place of its means.")
