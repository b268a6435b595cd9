"""The checks of the steps `data`, `cohort`, `tuning`, `bootstrap` and `diagnostics`."""

from collections.abc import Iterator
from statistics import NormalDist

import numpy as np
from numpy.typing import NDArray

from yearclass.analysis.assessment.results import Estimates, ExternalFiles
from yearclass.analysis.data.result import StockData
from yearclass.analysis.result import as_array
from yearclass.audit import by_hand
from yearclass.audit.by_hand import Array, Biology
from yearclass.audit.checks import state_space
from yearclass.audit.checks.check import Check, at_most
from yearclass.results.stock import StockResults
from yearclass.settings.schema import StockSettings


def check_data(results: StockResults, settings: StockSettings) -> Iterator[Check]:
    data = results.data
    catch = as_array(data.catch_numbers)
    weights = as_array(data.catch_weights)[catch > 0]
    shares = np.array([data.maturity, data.f_before_spawning, data.m_before_spawning])
    if data.extent.whole or settings.data.for_external:
        yield at_most("No catch is negative.", 0.0, catch[~np.isnan(catch)])
        yield at_most("No catch has a negative weight.", 0.0, weights[~np.isnan(weights)])
        shares = shares[~np.isnan(shares)]
    else:
        yield at_most("Every year and age has a catch, and none is negative.", 0.0, catch)
        yield at_most("Every catch has a weight.", 0.0, weights)
    yield Check(
        "Maturity, and the shares of mortality before spawning, lie between 0 and 1.", shares, shares.clip(0, 1)
    )


def check_cohort(results: StockResults, settings: StockSettings) -> Iterator[Check]:
    if not results.cohort.was_made:
        return
    yield from _cohorts(results.data, results.cohort, settings.cohort.equation, settings.cohort.oldest_catch)
    yield from _yearly_sums(results.data, results.cohort, Biology.past(results.data))


def check_tuning(results: StockResults, settings: StockSettings) -> Iterator[Check]:
    """Another model's N and F have no catch equation of ours, so only their sums are checked."""
    assessment = results.assessment
    if assessment.fit.equation is not None:
        yield from _cohorts(results.data, assessment, assessment.fit.equation, settings.cohort.oldest_catch)
    if assessment.state_space is not None:
        yield from state_space.check_fit(results, assessment.state_space)
    yield from _yearly_sums(results.data, assessment, Biology.assessed(results))


def _cohorts(data: StockData, estimates: Estimates, equation: str, oldest_catch: str) -> Iterator[Check]:
    biology, true_ages = Biology.past(data, estimates), by_hand.true_ages(data.extent)
    numbers, f, catch = as_array(estimates.numbers), as_array(estimates.fishing_mortality), as_array(data.catch_numbers)
    z = f + biology.natural_mortality

    implied = by_hand.baranov(numbers, f, biology)
    if oldest_catch == "to_extinction":
        implied[:, -1] /= -np.expm1(-z[:, -1])
    if equation == "pope":
        implied = _by_popes_form(by_hand.pope(numbers, f, biology), implied, catch, true_ages)
    fished = (np.arange(catch.shape[1]) < true_ages) | (f > 0)
    yield Check(
        f"The catches recomputed from N and F by {by_hand.EQUATIONS[equation]} equal the input.",
        implied[fished],
        catch[fished],
    )

    survivors = numbers * np.exp(-z)
    yield Check("Each cohort decays as Z says.", survivors[:-1, : true_ages - 1], numbers[1:, 1:true_ages])
    yield from _seasons(data, estimates, equation, fished)


def _seasons(data: StockData, estimates: Estimates, equation: str, fished: NDArray[np.bool_]) -> Iterator[Check]:
    if data.by_season is None or estimates.by_season is None:
        return
    start, end = as_array(data.by_season.seasons["start"]), as_array(data.by_season.seasons["end"])
    shape = (*data.catch_numbers.shape, len(start))
    numbers = as_array(estimates.by_season.numbers["value"]).reshape(shape)
    f = as_array(estimates.by_season.fishing_mortality["value"]).reshape(shape)
    catch = as_array(data.by_season.catch["numbers"]).reshape(shape)
    m = as_array(data.natural_mortality)[..., None]
    if not np.isnan(m_shares := as_array(data.by_season.catch["m_share"]).reshape(shape)).all():
        start, end = m_shares.cumsum(axis=-1) - m_shares, m_shares.cumsum(axis=-1)
    yield Check("The seasons' Fs sum to the year's.", f.sum(axis=-1), as_array(estimates.fishing_mortality))
    alive = as_array(estimates.numbers)[..., None] * np.exp(f - f.cumsum(axis=-1) - m * start)
    yield Check("Each season starts with the survivors of those before.", alive, numbers)

    z = np.maximum(f + m * (end - start), 1e-300)
    implied = numbers * f / z * -np.expm1(-z)
    if equation == "pope":
        at_once = numbers * np.exp(-m * (end - start) / 2) * -np.expm1(-f)
        implied = np.where(np.abs(at_once - catch) < np.abs(implied - catch), at_once, implied)
    yield Check("Each season's catch recomputed from its N and F equals the input.", implied[fished], catch[fished])


def _by_popes_form(approximate: Array, exact: Array, catch: Array, true_ages: int) -> Array:
    """A cohort's last catch, and the plus group, may still have been raised by the exact equation."""
    exact_is_nearer = np.abs(exact - catch) < np.abs(approximate - catch)
    return np.where(_last_catches(catch, true_ages) & exact_is_nearer, exact, approximate)


def _last_catches(catch: Array, true_ages: int) -> NDArray[np.bool_]:
    """The cells after which a cohort is never caught again."""
    is_last = np.ones(catch.shape, dtype=bool)
    for age in reversed(range(true_ages - 1)):
        is_last[:-1, age] = is_last[1:, age + 1] & (catch[1:, age + 1] == 0)
    return is_last


def _yearly_sums(data: StockData, estimates: Estimates, biology: Biology) -> Iterator[Check]:
    summary = estimates.summary
    numbers, f = as_array(estimates.numbers), as_array(estimates.fishing_mortality)
    ssb = by_hand.spawners(numbers, f, biology).sum(axis=1)
    yield Check("The ages' spawners sum to SSB.", ssb, summary["ssb"])
    fbar = f[:, by_hand.fbar_positions(data.extent)].mean(axis=1)
    yield Check("Mean F is the mean over its ages.", fbar, summary["fbar"])
    by_age, catch = as_array(data.catch_numbers) * biology.catch_weights, as_array(summary["catch"])
    # Only `sam` and `external` have a year that was fished and has no catch, or lacks it at a fished age.
    by_age[np.isnan(by_age) & (f == 0)] = 0
    unknown = np.isnan(catch) & ~(by_age.sum(axis=1) > 0) & f.any(axis=1)
    yield Check("The ages' catches sum to the year's.", by_age.sum(axis=1)[~unknown], catch[~unknown])


def check_bootstrap(results: StockResults, settings: StockSettings) -> Iterator[Check]:
    bootstrap = results.bootstrap
    if bootstrap.facts.reason is not None:
        return
    if results.assessment.state_space is not None:
        yield from state_space.check_intervals(results, results.assessment.state_space)
        return
    if results.assessment.external is not None:
        yield from _external_intervals(results, results.assessment.external)
        return
    converged = bootstrap.replicates[bootstrap.replicates["status"] == "converged"]
    yield Check(
        "The last SSB's interval is that of the replicates that converged.",
        np.quantile(as_array(converged["ssb"]), [0.05, 0.5, 0.95]),
        as_array(bootstrap.intervals[["ssb_low", "ssb_median", "ssb_high"]])[-1],
    )
    if not bootstrap.levels.empty:  # an earlier release had none
        last_year = bootstrap.levels[bootstrap.levels["year"] == bootstrap.levels["year"].max()]
        tails = (100 - as_array(last_year["level"])) / 2
        yield Check(
            "The last SSB's interval at every level is that of those replicates.",
            np.percentile(as_array(converged["ssb"]), [*tails, *(100 - tails)]),
            np.concatenate([last_year["ssb_low"], last_year["ssb_high"]]),
        )


def _external_intervals(results: StockResults, files: ExternalFiles) -> Iterator[Check]:
    given = files.intervals[files.intervals["quantity"] == "ssb"].set_index("year")
    ssb = results.assessment.summary.set_index("year")["ssb"][given.index]
    yield Check("SSB lies within the other model's intervals.", ssb, ssb.clip(given["low"], given["high"]))
    limits = results.bootstrap.intervals.set_index("year").loc[given.index]
    yield Check(
        "The 90% intervals of SSB are 1.645 of the other model's standard errors either side.",
        np.log(limits["ssb_high"] / limits["ssb_low"]),
        2 * NormalDist().inv_cdf(0.95) * given["sd_log"],
    )


def check_diagnostics(results: StockResults, settings: StockSettings) -> Iterator[Check]:
    rho = by_hand.mohn_rho_of_ssb(results.diagnostics)
    if rho is not None:
        ratios = [peeled / today for peeled, today in by_hand.peels_last_ssb(results.diagnostics)]
        yield Check("Mohn's rho is the mean relative error of the peels.", np.mean(ratios), 1 + rho)
    if results.diagnostics.state_space is not None:
        yield from state_space.check_diagnostics(results, results.diagnostics.state_space)
