"""Intervals for the assessment, from refits to indices with resampled residuals."""

from dataclasses import replace

import numpy as np

from yearclass.analysis.assessment.case import Case
from yearclass.analysis.assessment.methods.registry import CONVERGED, NOT_CONVERGED, tune
from yearclass.inputs.stock import Stock
from yearclass.labels import QUANTITY_LABELS
from yearclass.legacy.store import StockResults
from yearclass.models.arrays import Array, Mask
from yearclass.models.tuning.bootstrap import REFIT_LIMITS, bootstrap
from yearclass.models.tuning.fit import Fit
from yearclass.notes import Notes
from yearclass.settings.assessment import Bootstrap, Cohort, Tuning
from yearclass.wording import listed, percent, whole

_QUANTILES = {"low": 0.05, "median": 0.5, "high": 0.95}
_QUANTITIES = ("recruitment", "ssb", "fbar", "tsb")
_FEW_FAILURES = 0.01  # of the replicates
_TOO_MANY_FAILURES = 0.5


def run(results: StockResults, notes: Notes, *, cohort: Cohort, tuning: Tuning, bootstrap: Bootstrap) -> str:
    case = Case.read(results, cohort, tuning)
    stock, fit = case.stock, tune(case, Notes()).fit  # as in the tuning step, whose files hold only its results
    reason = _why_not(case, fit, bootstrap)
    found = _refit(case, fit, 0 if reason else bootstrap.replicates, bootstrap.seed)
    converged = found["converged"].astype(bool)
    failed = int((~converged).sum())
    if failed > _TOO_MANY_FAILURES * len(converged):
        reason = f"{whole(failed)} of {whole(len(converged))} bootstrap refits did not converge"
    usable = converged & (not reason)
    _write_replicates(results, stock, found, converged, usable)
    intervals = {
        f"{name}_{side}": np.quantile(found[name][usable], share, axis=0)
        if usable.any()
        else np.full(len(stock.years), np.nan)
        for name in _QUANTITIES
        for side, share in _QUANTILES.items()
    }
    for side in _QUANTILES if fit.unsized.size else ():  # a mean that stands in has no error to measure
        intervals[f"recruitment_{side}"][fit.unsized[case.fishery.cohorts.of_cell[:, 0]]] = np.nan
    results.write_table("bootstrap/intervals.csv", {"year": stock.years, **intervals})
    results.write_json("bootstrap/bootstrap.json", {"replicates": len(converged), "failed": failed, "reason": reason})
    if reason:
        notes.warn(
            f"The assessment has no confidence intervals, since {reason}.",
            "bootstrap.replicates" * (not bootstrap.replicates) or None,
        )
        return "no intervals"
    _note(stock, fit, intervals, bootstrap, failed, notes)
    return f"{whole(len(converged))} refits, of which {whole(failed)} did not converge"


def _why_not(case: Case, fit: Fit, settings: Bootstrap) -> str | None:
    if fit.refit is None:
        return f"the method {case.tuning.method} has no residuals to resample"
    if not fit.converged:
        return "its own fit did not converge"
    return None if settings.replicates else "the bootstrap is turned off"


def _refit(case: Case, fit: Fit, replicates: int, seed: int) -> dict[str, Array]:
    """Each replicate's status and yearly summary, and its last year at age."""
    stock, shape = case.stock, case.stock.catch_numbers.shape
    found: dict[str, list[Array]] = {name: [np.empty((0, shape[0]))] for name in _QUANTITIES}
    found |= {name: [np.empty((0, shape[1]))] for name in ("numbers", "f")}
    found |= {name: [np.empty(0)] for name in ("converged", "iterations")}
    # A refit starts from the solution, and one that needs many times the first fit's iterations is adrift.
    limits = replace(REFIT_LIMITS, max_iterations=max(20 * len(fit.changes), 100))
    for batch in bootstrap(fit, replicates, seed, limits) if replicates else ():
        population = batch.population
        with np.errstate(all="ignore"):  # a refit that ran away may overflow
            own = stock.summarise(population) | {"numbers": population.numbers[:, -1], "f": population.f[:, -1]}
        for name, values in (own | {"converged": batch.converged, "iterations": batch.iterations}).items():
            found[name].append(np.array(values, dtype=float))
    return {name: np.concatenate(parts) for name, parts in found.items()}


def _write_replicates(
    results: StockResults, stock: Stock, found: dict[str, Array], converged: Mask, usable: Mask
) -> None:
    number = np.arange(1, len(converged) + 1)
    results.write_table(
        "bootstrap/replicates.csv",
        {
            "replicate": number,
            "status": np.where(converged, CONVERGED, NOT_CONVERGED),
            "iterations": found["iterations"].astype(int),
            **{name: np.where(converged, found[name][:, -1], np.nan) for name in _QUANTITIES},
        },
    )
    results.write_table(
        "bootstrap/at_age.csv",
        {
            "replicate": np.repeat(number[usable], len(stock.ages)),
            "year": np.full(usable.sum() * len(stock.ages), stock.years[-1]),
            "age": np.tile(stock.ages, usable.sum()),
            **{name: found[name][usable].ravel() for name in ("numbers", "f")},
        },
    )


def _note(stock: Stock, fit: Fit, intervals: dict[str, Array], settings: Bootstrap, failed: int, notes: Notes) -> None:
    notes.assume(
        f"The 90% intervals come from {whole(settings.replicates)} refits to indices with resampled residuals (seed "
        f"{settings.seed}). They take the catches, M and the method's assumptions as exact, so they understate the "
        "error, most of all in the converged years.",
        "bootstrap",
    )
    if failed:
        (notes.warn if failed > _FEW_FAILURES * settings.replicates else notes.assume)(
            f"{whole(failed)} of {whole(settings.replicates)} bootstrap refits "
            f"({percent(failed / settings.replicates)}%) did not converge. The intervals leave them out, and so may "
            "be too narrow."
        )
    estimates = stock.summarise(fit.population)
    if outside := [
        label
        for name, label in QUANTITY_LABELS.items()
        if estimates[name][-1] < 0.99 * intervals[f"{name}_low"][-1]
        or estimates[name][-1] > 1.01 * intervals[f"{name}_high"][-1]
    ]:
        notes.warn(
            f"In {stock.years[-1]}, the estimate of {listed(outside)} lies outside its own bootstrap interval. The "
            "fit is biased, as strong shrinkage or a pattern in the residuals can make it."
        )
