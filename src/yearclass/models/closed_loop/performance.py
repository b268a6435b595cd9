"""How a rule has done, always by the true stock. Years are positions in a run, whose first is the interim year."""

from dataclasses import dataclass

import numpy as np

from yearclass.models.arrays import Array, Mask
from yearclass.models.closed_loop.loop import Run
from yearclass.models.risk import risk_measures
from yearclass.models.tally import wilson_interval

STATISTICS = ("prob1", "prob2", "prob3", "ssb", "catch", "fbar", "change", "failed")

_PERIODS = {"short": (1, 5), "medium": (6, 10), "long": (11, None)}
_GROUPS = 10  # of replicates, whose spread gives a median's simulation error


def periods(years: int) -> dict[str, slice]:
    """Those that a run with so many years of advice reaches."""
    reached = {name: (first, min(last or years, years)) for name, (first, last) in _PERIODS.items() if first <= years}
    return {name: slice(first, last + 1) for name, (first, last) in reached.items()}


def statistics(run: Run, period: slice, blim: float) -> dict[str, float]:
    """The risks, and the medians over all the period's years and replicates together."""
    year_before = slice(period.start - 1, period.stop - 1)
    fished_before = run.catch[year_before] > 0
    changes = np.abs(run.catch[period][fished_before] / run.catch[year_before][fished_before] - 1)
    assessments = np.isfinite(run.estimated_ssb[year_before]).sum()
    return {
        **risk_measures(run.ssb[period] < blim),
        "ssb": float(np.median(run.ssb[period])),
        "catch": float(np.median(run.catch[period])),
        "fbar": float(np.median(run.fbar[period])),
        "change": float(np.median(changes)) if changes.size else np.nan,
        "failed": float(run.failed[year_before].sum() / max(assessments, 1)),
    }


def details(run: Run, period: slice, blim: float) -> dict[str, float]:
    """The spread and the simulation error of the `statistics`, and how often the fishery met its limits."""
    below = run.ssb[period] < blim
    replicates = below.shape[1]
    low, high = wilson_interval(below.sum(axis=1).max(), replicates)
    found = {
        "prob1_se": float(below.mean(axis=0).std(ddof=1) / np.sqrt(replicates)),
        "prob3_low": float(low),
        "prob3_high": float(high),
        "closed": float((run.tac[period] == 0).mean()),
        "capped": float(run.capped[period].mean()),
        "below_trigger": float(run.below_trigger[period].mean()),
    }
    for name, values in {"ssb": run.ssb[period], "catch": run.catch[period], "fbar": run.fbar[period]}.items():
        found[f"{name}_p05"], found[f"{name}_p95"] = np.quantile(values, [0.05, 0.95]).tolist()
        medians = [np.median(group) for group in np.array_split(values, min(_GROUPS, replicates), axis=1)]
        found[f"{name}_se"] = float(np.std(medians, ddof=1) / np.sqrt(len(medians)))
    return found


def years_to_recover(run: Run, ssb: float) -> Array:
    """For each replicate that starts under `ssb`, the years until it first reaches it; infinite if it never does."""
    reached: Mask = run.ssb[:, run.ssb[0] < ssb] >= ssb
    return np.where(reached.any(axis=0), reached.argmax(axis=0), np.inf)


@dataclass(frozen=True)
class AssessmentError:
    """The mean, standard deviation and lag-1 correlation of ln(estimated SSB / true SSB)."""

    bias: float
    sd: float
    autocorrelation: float

    @classmethod
    def of(cls, run: Run) -> "AssessmentError | None":
        """None for a rule that needs no assessment. The correlation is yearly, however far apart the assessments."""
        assessed = np.flatnonzero(np.isfinite(run.estimated_ssb).any(axis=1))
        if not assessed.size:
            return None
        with np.errstate(divide="ignore", invalid="ignore"):
            errors = np.log(run.estimated_ssb / run.ssb)[assessed]
        errors = np.where(np.isfinite(errors), errors, np.nan)
        bias, sd = float(np.nanmean(errors)), float(np.nanstd(errors))
        products = (errors[1:] - bias) * (errors[:-1] - bias)
        if sd <= 1e-12 or not np.isfinite(products).any():
            return cls(bias, sd, 0.0)
        correlation = float(np.nanmean(products)) / sd**2
        if (years_apart := int(assessed[1] - assessed[0])) > 1:
            correlation = max(correlation, 0.0) ** (1 / years_apart)
        return cls(bias, sd, float(np.clip(correlation, -0.99, 0.99)))
