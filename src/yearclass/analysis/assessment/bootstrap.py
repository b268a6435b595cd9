"""The step `bootstrap`: intervals for the assessment, from refits to indices with resampled residuals.

A state-space fit has a covariance, and needs no refits: see `draws`. Another model's errors are in `external`.
"""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from yearclass.analysis.assessment.attempts import CONVERGED, NOT_CONVERGED
from yearclass.analysis.assessment.case import Case
from yearclass.analysis.assessment.catch_error import KEY, note_catch_error, sampled_catch, to_exact_equation
from yearclass.analysis.assessment.draws import QUANTILES, from_covariance, why_no_errors
from yearclass.analysis.assessment.external.draws import from_external_errors, has_last_error
from yearclass.analysis.assessment.methods.registry import can_refit, tune
from yearclass.analysis.assessment.results import Assessment, Bootstrap, BootstrapFacts, CohortAnalysis
from yearclass.analysis.caveats import NARROW_INTERVALS, NO_ASSESSMENT_ERROR
from yearclass.inputs.stock import Stock
from yearclass.labels import QUANTITY_LABELS
from yearclass.messages import Message, in_context
from yearclass.models.arrays import Array, IntArray, Mask, quantile_of_sorted
from yearclass.models.tuning.bootstrap import REFIT_LIMITS, SampledCatch, bootstrap
from yearclass.models.tuning.fit import Fit
from yearclass.notes import Notes
from yearclass.settings.report import LEVELS
from yearclass.settings.schema import StockSettings
from yearclass.wording import whole

_QUANTITIES = ("recruitment", "ssb", "fbar", "tsb")
FEW_FAILURES = 0.01  # of the replicates
TOO_MANY_FAILURES = 0.5
_NEAR_INTERVAL = 0.01  # of its bound


@dataclass(frozen=True)
class Replicates:
    """Each of `yearly` is `(replicate, year)`. `numbers` and `f` are the last year's, `(replicate, age)`."""

    converged: Mask
    iterations: IntArray
    yearly: dict[str, Array]
    numbers: Array
    f: Array

    @property
    def count(self) -> int:
        return len(self.converged)

    @property
    def failed(self) -> int:
        return int((~self.converged).sum())


def bootstrap_assessment(
    stock: Stock, cohort_analysis: CohortAnalysis, assessment: Assessment, settings: StockSettings
) -> Bootstrap:
    result = _by_method(stock, cohort_analysis, assessment, settings)
    if settings.bootstrap.catch_cv is not None and result.facts.source != "refits":
        unused = Message("The CV of the catches is not used, since the intervals come from the model's own errors.")
        result.notes.warn(unused, KEY, severity="low")
    return result


def _by_method(
    stock: Stock, cohort_analysis: CohortAnalysis, assessment: Assessment, settings: StockSettings
) -> Bootstrap:
    if assessment.state_space is not None:
        if reason := why_no_errors(assessment):
            return _without_intervals(stock, reason, None)
        return from_covariance(stock, assessment, settings.bootstrap)
    if has_last_error(stock, assessment):
        return from_external_errors(stock, assessment, settings.bootstrap)

    case = Case.of(stock, cohort_analysis, settings)
    # The assessment holds only the results of its fit, and a refit needs the fit itself.
    tuned = tune(case, Notes()) if can_refit(case) else None
    fit = tuned.fit if tuned else Fit(assessment.population)
    count, seed = settings.bootstrap.replicates, settings.bootstrap.seed
    if reason := _why_not(case, fit, count):
        setting = "bootstrap.replicates" if count == 0 else None
        return _without_intervals(stock, reason, None, setting if can_refit(case) else "tuning.external.summary")
    catch = sampled_catch(stock, settings.bootstrap)
    replicates = refit_replicates(stock, fit, count, seed, catch)
    if replicates.failed > TOO_MANY_FAILURES * count:
        reason = Message(
            "{failed:whole} of {count:whole} bootstrap refits did not converge", failed=replicates.failed, count=count
        )
        return _without_intervals(stock, reason, replicates)

    factors = to_exact_equation(case, tuned) if catch and tuned else {}
    for quantity, by_year in factors.items():
        replicates.yearly[quantity] *= by_year
    in_order = {
        quantity: np.sort(values[replicates.converged], axis=0) for quantity, values in replicates.yearly.items()
    }
    intervals = _percentiles(case, fit, in_order, QUANTILES)
    notes = Notes()
    converged = None
    if catch is None:
        _note_exact_catches(count, seed, notes)
        converged = _last_converged_year(assessment, settings.cohort.converged_f)
    else:
        note_catch_error(stock, settings.bootstrap, factors, notes)
    _note_failures(replicates, notes)
    if converged is not None:
        no_limits = Message(
            "No intervals are shown up to {year}. The catches alone fix those years, so their error is that of the "
            "catches and of M, which the bootstrap does not measure.",
            year=converged,
        )
        notes.assume(no_limits, "cohort.converged_f")
    _note_bias(assessment.summary, intervals, notes)
    facts = BootstrapFacts(replicates=count, failed=replicates.failed, reason=None, last_converged_year=converged)
    if catch is not None:
        facts = facts.model_copy(update={"catches_resampled": True})
    return Bootstrap(
        facts=facts,
        intervals=intervals,
        levels=_every_level(case, fit, in_order),
        replicates=_replicates_table(replicates),
        at_age=_at_age_table(stock, replicates),
        notes=notes,
        finding=f"{whole(count)} refits, of which {whole(replicates.failed)} did not converge",
    )


def refit_replicates(stock: Stock, fit: Fit, count: int, seed: int, catch: SampledCatch | None = None) -> Replicates:
    """Only a summary of each batch is kept, so that memory hardly grows with their number."""
    replicates = Replicates(
        converged=np.empty(count, dtype=bool),
        iterations=np.empty(count, dtype=np.int64),
        yearly={quantity: np.empty((count, len(stock.years))) for quantity in _QUANTITIES},
        numbers=np.empty((count, len(stock.ages))),
        f=np.empty((count, len(stock.ages))),
    )
    # A refit starts from the solution, and one that needs many times the first fit's iterations is adrift.
    limits = replace(REFIT_LIMITS, max_iterations=max(20 * len(fit.changes), 100))
    done = 0
    for batch in bootstrap(fit, count, seed, limits, catch):
        rows = slice(done, done + len(batch.converged))
        replicates.converged[rows] = batch.converged
        replicates.iterations[rows] = batch.iterations
        replicates.numbers[rows] = batch.population.numbers[:, -1]
        replicates.f[rows] = batch.population.f[:, -1]
        with np.errstate(all="ignore"):  # a refit that ran away may overflow
            for quantity, values in stock.summarise(batch.population).items():
                replicates.yearly[quantity][rows] = values
        done = rows.stop
    return replicates


def _last_converged_year(assessment: Assessment, converged_f: float) -> int | None:
    """The last whose recruits have met that much F since. The last year of all always rests on the indices."""
    met_by_recruits = assessment.cumulative_f.iloc[:-1, 0]
    return max(met_by_recruits.index[met_by_recruits >= converged_f].tolist(), default=None)


def _why_not(case: Case, fit: Fit, count: int) -> Message | None:
    if case.tuning.method == "external":
        return Message("the other model's are not given for {year}", year=case.stock.years[-1])
    if fit.refit is None:
        return Message("the method {method} has no residuals to resample", method=case.tuning.method)
    if not fit.converged:
        return Message("its own fit did not converge")
    if count == 0:
        return Message("the bootstrap is turned off")
    return None


def _without_intervals(
    stock: Stock, reason: Message, replicates: Replicates | None, setting: str | None = None
) -> Bootstrap:
    notes = Notes()
    warning = Message("The assessment has no confidence intervals, since {reason}.", reason=reason)
    notes.warn(warning, setting, plain=NO_ASSESSMENT_ERROR)
    if replicates is None:
        facts = BootstrapFacts(replicates=0, failed=0, reason=reason)
        table = pd.DataFrame()
    else:
        facts = BootstrapFacts(replicates=replicates.count, failed=replicates.failed, reason=reason)
        table = _replicates_table(replicates)
    return Bootstrap(
        facts=facts,
        intervals=pd.DataFrame({"year": stock.years}),
        levels=pd.DataFrame(),
        replicates=table,
        at_age=pd.DataFrame(),
        notes=notes,
        finding="no intervals",
    )


def _every_level(case: Case, fit: Fit, in_order: dict[str, Array]) -> pd.DataFrame:
    tables = []
    for level in LEVELS:
        shares = {"low": (100 - level) / 200, "high": (100 + level) / 200}
        tables.append(_percentiles(case, fit, in_order, shares).assign(level=level))
    return pd.concat(tables)


def _percentiles(case: Case, fit: Fit, in_order: dict[str, Array], shares: dict[str, float]) -> pd.DataFrame:
    """`in_order` has each quantity's converged replicates, sorted within each year."""
    bounds = {}
    for quantity, values in in_order.items():
        for side, share in shares.items():
            bounds[f"{quantity}_{side}"] = quantile_of_sorted(values, share)
    if fit.unsized.any():  # a mean that stands in for a year class has no error to measure
        unsized_years = fit.unsized[case.fishery.cohorts.of_cell[:, 0]]
        for side in shares:
            bounds[f"recruitment_{side}"][unsized_years] = np.nan
    return pd.DataFrame({"year": case.stock.years, **bounds})


def _replicates_table(replicates: Replicates) -> pd.DataFrame:
    table = pd.DataFrame(
        {
            "replicate": np.arange(1, replicates.count + 1),
            "status": np.where(replicates.converged, CONVERGED, NOT_CONVERGED),
            "iterations": replicates.iterations,
        }
    )
    for quantity, values in replicates.yearly.items():
        table[quantity] = np.where(replicates.converged, values[:, -1], np.nan)
    return table


def _at_age_table(stock: Stock, replicates: Replicates) -> pd.DataFrame:
    kept = np.flatnonzero(replicates.converged)
    return pd.DataFrame(
        {
            "replicate": np.repeat(kept + 1, len(stock.ages)),
            "year": stock.years[-1],
            "age": np.tile(stock.ages, len(kept)),
            "numbers": replicates.numbers[kept].ravel(),
            "f": replicates.f[kept].ravel(),
        }
    )


def _note_exact_catches(count: int, seed: int, notes: Notes) -> None:
    basis = Message(
        "The intervals come from {count:whole} refits to indices with resampled residuals (seed {seed}). They "
        "take the catches, M and the method's assumptions as exact, so they understate the error, most of all in the "
        "converged years.",
        count=count,
        seed=seed,
    )
    notes.assume(basis, "bootstrap")


def _note_failures(replicates: Replicates, notes: Notes) -> None:
    count, failed = replicates.count, replicates.failed
    failures = Message(
        "{failed:whole} of {count:whole} bootstrap refits ({share:percent}%) did not converge. The intervals leave "
        "them out, and so may be too narrow.",
        failed=failed,
        count=count,
        share=failed / count,
    )
    if failed > FEW_FAILURES * count:
        notes.warn(failures, plain=NARROW_INTERVALS)
    elif failed:
        notes.assume(failures)


def _note_bias(summary: pd.DataFrame, intervals: pd.DataFrame, notes: Notes) -> None:
    outside = []
    for quantity, label in QUANTITY_LABELS.items():
        estimate = summary[quantity].iloc[-1]
        low, high = intervals[f"{quantity}_low"].iloc[-1], intervals[f"{quantity}_high"].iloc[-1]
        if estimate < (1 - _NEAR_INTERVAL) * low or estimate > (1 + _NEAR_INTERVAL) * high:
            outside.append(label)
    if outside:
        notes.warn(
            Message(
                "In {year}, the estimate of {quantities} lies outside its own bootstrap interval. The fit is biased, "
                "as strong shrinkage or a pattern in the residuals can make it.",
                year=summary["year"].iloc[-1],
                quantities=_after_of(outside),
            )
        )


def _after_of(quantities: list[Message]) -> Message:
    """A list that follows `of`, which some languages repeat before each item."""
    match quantities:
        case [first, second]:
            return in_context("after of", "{first} and {second}", first=first, second=second)
        case [first, second, third]:
            return in_context("after of", "{first}, {second} and {third}", first=first, second=second, third=third)
    return quantities[0]
