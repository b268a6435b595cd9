"""The stochastic reference points: their simulation's set-up, its counts, and what is read from them."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from yearclass.analysis.outlook.equilibrium.per_recruit import PerRecruit
from yearclass.analysis.outlook.recent import last_fished_years
from yearclass.analysis.outlook.stock_recruit import Recruits
from yearclass.inputs.stock import Stock
from yearclass.labels import CURVES
from yearclass.legacy.store import StockResults
from yearclass.models.arrays import Array
from yearclass.models.averages import recent_biology, yearly_biology
from yearclass.models.dynamics import MAX_FBAR, mean_f
from yearclass.models.long_term import Conditions, Futures, f_at_risk, peak_and_range, simulate, smoothed, yield_of
from yearclass.models.noise import advice_errors, draw_curves
from yearclass.models.stock_recruit import f_crash, segmented_at
from yearclass.models.tally import Blocks, Scale, Tally, merged
from yearclass.notes import Notes
from yearclass.settings.risk import LongTerm
from yearclass.wording import listed, percent, rounded, spans, whole

MIN_PAIRS = 15
RUNS = ("no_rule", "rule", "no_error")
_BLOCK, _STREAM = 200, 1
_STEPS = 40
_MOST_UNLIMITED = 0.5  # of the curves drawn
_QUANTILES = {"low": 0.05, "median": 0.5, "high": 0.95}


@dataclass(frozen=True)
class Experiment:
    settings: LongTerm
    conditions: Conditions
    recruits: Recruits
    grid: Array
    points: dict[str, float]
    basis: str

    @property
    def kept(self) -> int:
        return self.settings.years // 4

    @property
    def scale(self) -> Scale:
        return Scale(float(self.recruits.past_ssb.mean()))


def set_up(
    stock: Stock,
    f: Array,
    curves: PerRecruit,
    recruits: Recruits,
    points: dict[str, float],
    settings: LongTerm | None,
    notes: Notes,
) -> Experiment | str:
    """Or the reason that there can be none."""
    if settings is None:
        return "the long-term simulation is turned off"
    if curves.last_age != ("plus_group" if stock.plus_group else "annual"):
        return "the long-term simulation cannot end the last age as equilibrium.last_age does"
    if len(recruits.years) < MIN_PAIRS or not recruits.fits:
        return (
            f"the long-term simulation needs {MIN_PAIRS} stock-recruit pairs with SSB that varies, and has "
            f"{len(recruits.years)}"
        )
    years = last_fished_years(stock, f, settings.biology_years, "long_term.biology_years", Notes())
    fbar = mean_f(f[-len(years) :], stock.fbar_positions)
    usual = recent_biology(stock.biology, stock.catch_numbers, len(years))
    fished = np.isin(stock.years, years[fbar > 0])
    conditions = Conditions(
        yearly_biology(stock.biology, stock.catch_numbers, fished, usual),
        f[fished] / fbar[fbar > 0, None],
        stock.plus_group,
        recruits.lag,
        float(recruits.recruits.mean()),
    )
    highest = settings.highest_f
    if highest == "auto":
        limit = f_crash(segmented_at(points["blim"], recruits.ssb, recruits.recruits), curves.ssb_at)
        highest = min(float(f"{max(2 * (limit or MAX_FBAR / 4), 3 * (curves.point('f0.1') or 0)):.2g}"), MAX_FBAR)
    notes.assume(
        f"The long-term simulation draws biology and selectivity from {spans(stock.years[fished])}. Its advice error "
        f"has a CV of {settings.advice_cv:g} and an autocorrelation of {settings.advice_autocorrelation:g}.",
        "long_term",
    )
    return Experiment(settings, conditions, recruits, np.arange(_STEPS + 1) * highest / _STEPS, points, curves.basis)


def count(experiment: Experiment, blocks: Blocks) -> Tally:
    return merged(
        _count_block(experiment, len(replicates), random) for replicates, random in blocks.each(_BLOCK, _STREAM)
    )


def _count_block(experiment: Experiment, size: int, random: np.random.Generator) -> Tally:
    settings = experiment.settings
    conditions = experiment.conditions
    points = experiment.points
    shape = (experiment.settings.years, size)
    draws = draw_curves(experiment.recruits.ssb, experiment.recruits.recruits, size, random, settings.curves)
    futures = Futures(
        draws.curves,
        draws.factors(random.standard_normal(shape)),
        advice_errors(random.standard_normal(shape), settings.advice_cv, settings.advice_autocorrelation),
        *random.integers(len(conditions.selectivity), size=(2, *shape)),
    )
    tally = {
        "models": np.bincount(draws.model, minlength=len(settings.curves)),
        "unlimited": draws.unlimited.sum(keepdims=True),
    }
    for run in RUNS:
        own = replace(futures, advice_errors=np.ones(shape)) if run == "no_error" else futures
        ssb, yields = [], []
        for step in simulate(conditions, own, experiment.grid, points["msy_btrigger"] * (run == "rule")):
            if step.year.index >= settings.years - experiment.kept:
                ssb.append(step.ssb)
                yields += [yield_of(step, experiment.basis)] if run == "no_rule" else []
        pooled = np.concatenate(ssb, axis=-1)
        tally |= {f"{run}_below_{name}": (pooled < points[name]).sum(axis=-1) for name in ("blim", "bpa")}
        if yields:
            tally |= {
                "ssb": experiment.scale.histogram(pooled),
                "yield": experiment.scale.histogram(np.concatenate(yields, axis=-1)),
            }
    return tally


def write(
    results: StockResults, experiment: Experiment | str, replicates: int, tally: Tally, notes: Notes
) -> dict[str, Any]:
    """Returns the facts for simulation.json. Its `reason` says why the results set no Fmsy."""
    columns = [f"{name}_{side}" for name in ("yield", "ssb") for side in _QUANTILES]
    risks = [f"{run}_below_{name}" for run in RUNS for name in ("blim", "bpa")]
    if isinstance(experiment, str):
        results.write_rows("simulation/long_term.csv", ("fbar", *columns, *risks), ())
        results.write_rows("simulation/reference_points.csv", ("point", "value"), ())
        return {"reason": experiment, "supported": [], "curves": {}}
    grid = experiment.grid
    table = {
        f"{name}_{side}": experiment.scale.quantile(tally[name], share)
        for name in ("yield", "ssb")
        for side, share in _QUANTILES.items()
    }
    table |= {name: tally[name] / (replicates * experiment.kept) for name in risks}
    results.write_table("simulation/long_term.csv", {"fbar": grid, **table})

    peak = peak_and_range(grid, table["yield_median"])
    points: dict[str, Any] = dict(zip(("fmsy", "fmsy_lower", "fmsy_upper"), peak or (None,) * 3, strict=True))
    points |= {
        "fp05": f_at_risk(grid, table["rule_below_blim"], 0.05),
        "flim": f_at_risk(grid, table["no_error_below_blim"], 0.5),
    }
    for name, column in (("msy", "yield_median"), ("bmsy", "ssb_median")):
        points[name] = smoothed(grid, table[column], np.array(peak[:1]))[0] if peak else None
    results.write_table("simulation/reference_points.csv", {"point": points, "value": points.values()})

    shares = dict(zip(experiment.settings.curves, tally["models"] / replicates, strict=True))
    chosen = listed(f"{CURVES[model]} in {percent(share)}%" for model, share in shares.items())
    notes.assume(
        f"Of {whole(replicates)} resamples of the stock-recruit pairs, the best curve was {chosen}.", "long_term.curves"
    )
    reason, supported = None, list(points)
    if (unlimited := tally["unlimited"][0] / replicates) > _MOST_UNLIMITED:
        reason = f"recruitment shows no limit over the observed SSB in {percent(unlimited)}% of the resampled curves"
        supported = []
    elif table["rule_below_blim"].min() > 0.05:
        reason = "SSB is below Blim in over 5% of the simulated years, however low F is"
        supported = []
    elif peak is None:
        reason = f"the simulated yield has no clear peak for F up to {rounded(grid[-1])}"
    return {"reason": reason, "supported": supported, "curves": shares}
