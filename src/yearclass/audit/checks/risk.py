"""The checks of the steps `simulation`, `risk`, `strategies` and `closed_loop`, which test consistency alone."""

from collections.abc import Iterator

import numpy as np

from yearclass.analysis.result import as_array
from yearclass.analysis.risk.results import CollapseTables
from yearclass.audit.checks.check import Check, at_most
from yearclass.results.stock import StockResults
from yearclass.settings.schema import StockSettings


def check_simulation(results: StockResults, settings: StockSettings) -> Iterator[Check]:
    yield from check_collapse(results.simulation.collapse)
    long_term = results.simulation.long_term
    yield at_most(
        "In the long term, the median SSB is at most its 95th percentile.",
        long_term["ssb_median"],
        long_term["ssb_high"],
    )


def check_collapse(tables: CollapseTables) -> Iterator[Check]:
    probability, low, high = as_array(tables.collapse[["probability", "low", "high"]]).T
    yield Check("Each probability of collapse lies within its interval.", probability, probability.clip(low, high))


def check_risk(results: StockResults, settings: StockSettings) -> Iterator[Check]:
    risk = results.risk
    yield at_most("Blim is at most Bpa.", risk.points.get("blim", np.nan), risk.points.get("bpa", np.nan))
    if risk.facts.largest_catch is not None:
        unsafe = as_array(risk.replicates["safe_catch"]) < risk.facts.largest_catch
        yield at_most("The largest safe catch has a risk of at most 5%.", unsafe.mean(), 0.05)


def check_strategies(results: StockResults, settings: StockSettings) -> Iterator[Check]:
    summary = results.strategies.summary
    yield at_most(
        "Prob1 is at most Prob3, which is at most Prob2.", summary[["prob1", "prob3"]], summary[["prob3", "prob2"]]
    )


def check_closed_loop(results: StockResults, settings: StockSettings) -> Iterator[Check]:
    if (tables := results.closed_loop.tables) is None:
        return
    performance = tables.performance
    yield at_most(
        "In the closed loop, Prob1 is at most Prob3, which is at most Prob2.",
        performance[["prob1", "prob3"]],
        performance[["prob3", "prob2"]],
    )
    risks = tables.yearly_risk.set_index(["scenario", "rule", "year"])["probability_below_blim"].to_dict()
    worst = []
    for scenario, rule, period in performance[["scenario", "rule", "period"]].to_numpy().tolist():
        first, last = tables.facts.periods[period]
        worst.append(max(risks[scenario, rule, year] for year in range(first, last + 1)))
    yield Check("Prob3 is the highest of the period's yearly risks.", as_array(performance["prob3"]), np.array(worst))
