"""The result of the step `closed_loop`."""

from dataclasses import dataclass

import pandas as pd

from yearclass.analysis.columns import PER_YEAR, TONNES, YEAR
from yearclass.analysis.document import Document, Worded
from yearclass.analysis.result import OptionalFiles, Result, document, group, integer, message, number, table, text
from yearclass.analysis.risk.results import ACCEPTED_RISK, FAN_PERCENTILES

_SCENARIO = text("scenario", "The true stock: `base`, or its name under `robustness`")
_RULE = text("rule", "The rule's name, `grid_best` or `closed`")
_ESTIMATOR = text("estimator", "`full`, `shortcut` or `perfect`")
_PERIOD = text("period", "`short` (advice years 1-5), `medium` (6-10) or `long` (from 11)")
_STATISTICS = (
    number("prob1", "Mean of the yearly risks that the true SSB is below Blim"),
    number("prob2", "Risk that it is below in at least one year"),
    number("prob3", "The highest yearly risk"),
    number("ssb", "Median over the period's years and replicates", TONNES),
    number("catch", "Likewise", TONNES),
    number("fbar", "Likewise", PER_YEAR),
    number("change", "Median size of the change in catch from the year before, as a share"),
    number("failed", "Share of the assessments that failed"),
)
_UNITS = {"ssb": TONNES, "catch": TONNES, "fbar": PER_YEAR}
_ROUNDING = 1e-12


def is_precautionary(prob3: float) -> bool:
    return prob3 <= ACCEPTED_RISK + _ROUNDING


class ShortcutFacts(Document):
    bias: float
    """Mean of the log of estimated over true numbers."""
    sd: float
    """Its standard deviation."""
    autocorrelation: float
    """And its correlation from year to year."""
    source: str
    """`settings`, `full` or `retrospective`."""


class BestCell(Document):
    target_f: float
    """Its target F."""
    trigger: float
    """Its trigger in tonnes."""
    on_edge: bool
    """Whether it has the grid's highest or lowest target F or trigger."""
    near_best: int
    """The precautionary cells whose catch is within 1% of its own, itself included."""


class ClosedLoopFacts(Document):
    estimator: str
    """That of the settings."""
    replicates: int
    """Their number."""
    interim_year: int
    """The first year of the trajectories."""
    periods: dict[str, tuple[int, int]]
    """The first and last calendar year of each."""
    period: str
    """The last of them, by which the rules are judged."""
    blims: dict[str, float]
    """The true Blim of each scenario, in tonnes."""
    rule: str
    """The rule that the advice sheet reports: the advice's own if it was tried, and otherwise the first."""
    precautionary: bool
    """Whether its Prob3 in that period is at most 5%."""
    best_rule: str | None
    """The precautionary rule with the highest median catch, if any fishes."""
    best_cell: BestCell | None
    """The best of the grid, if any cell is precautionary."""
    shortcut: ShortcutFacts | None
    """The shortcut's error, if it was used."""
    sentence: Worded
    """The answer, as on the advice sheet."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ClosedLoopTables(OptionalFiles):
    """With a `closed_loop` section"""

    facts: ClosedLoopFacts = document("closed_loop.json", "The answer, and what was run", ClosedLoopFacts)
    rules: pd.DataFrame = table("rules.csv", "The rules that were tried", _RULE, message("basis", "The rule in words"))
    scenarios: pd.DataFrame = table(
        "scenarios.csv", "The true stocks", _SCENARIO, message("basis", "How it differs from the usual one")
    )
    performance: pd.DataFrame = table(
        "performance.csv", "How each rule does", _SCENARIO, _RULE, _ESTIMATOR, _PERIOD, *_STATISTICS
    )
    details: pd.DataFrame = table(
        "details.csv",
        "The spread and the simulation error of those figures",
        _SCENARIO,
        _RULE,
        _PERIOD,
        number("prob1_se", "Standard error of Prob1"),
        number("prob3_low", "Lower end of the 95% interval of the worst year's risk"),
        number("prob3_high", "Its upper end"),
        *(
            number(f"{quantity}_{suffix}", meaning, unit)
            for quantity, unit in _UNITS.items()
            for suffix, meaning in (("p05", "5th percentile"), ("p95", "95th"), ("se", "Standard error of the median"))
        ),
        number("closed", "Share of the years with a TAC of 0"),
        number("capped", "Share in which the fleet could not take its tonnes at the highest F"),
        number("below_trigger", "Share in which the rule saw the stock below its trigger"),
    )
    runs: pd.DataFrame = table(
        "runs.csv",
        "Each run as a whole",
        _SCENARIO,
        _RULE,
        integer("assessments", "Number of assessments, over all replicates"),
        integer("failed", "Those that failed, where the last TAC was kept"),
        number("bias", "Mean of ln(estimated SSB / true SSB)"),
        number("sd", "Its standard deviation"),
        number("autocorrelation", "Its correlation from one assessment to the next"),
        number("depleted", "Share of the replicates that start below MSY Btrigger"),
        number("recovered", "Share of those that reach it"),
        number("years_to_recover", "Their median time to reach it, if at least half do"),
    )
    trajectories: pd.DataFrame = table(
        "trajectories.csv",
        "The true stock by year, from the interim year on",
        _SCENARIO,
        _RULE,
        YEAR,
        text("quantity", "`ssb`, `catch`, `fbar`, `recruitment`, `tac`, or `ssb_error` for estimated over true SSB"),
        *(number(f"p{rank:02}", f"{rank}th percentile") for rank in FAN_PERCENTILES),
    )
    yearly_risk: pd.DataFrame = table(
        "yearly_risk.csv",
        "The risk by year",
        _SCENARIO,
        _RULE,
        YEAR,
        number("probability_below_blim", "Share of the replicates whose true SSB is below Blim"),
        number("low", "Lower end of its 95% interval"),
        number("high", "Upper end"),
    )
    examples: pd.DataFrame = table(
        "examples.csv",
        "The first few replicates of the usual true stock",
        _RULE,
        integer("replicate", "From 1"),
        YEAR,
        number("ssb", "True SSB", TONNES),
        number("catch", "True catch", TONNES),
        number("fbar", "True mean F", PER_YEAR),
        number("recruitment", "True recruits", "thousands"),
        number("tac", "The TAC", TONNES),
    )
    estimators: pd.DataFrame = table(
        "estimators.csv", "The same rules under each estimator, in the last period", _RULE, _ESTIMATOR, *_STATISTICS
    )
    grid: pd.DataFrame = table(
        "grid.csv",
        "Every cell as scanned, and those that `full` has run, in the last period",
        number("target_f", "Target F", PER_YEAR),
        number("trigger", "Trigger", TONNES),
        _ESTIMATOR,
        *_STATISTICS,
        text("verdict", "`best`, `near_best` (within 1% of its catch), `precautionary` or `not_precautionary`"),
    )


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ClosedLoop(Result):
    folder = "closed_loop"

    tables: ClosedLoopTables | None = group(ClosedLoopTables)
