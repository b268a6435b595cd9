"""The result of the step `equilibrium`."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import pandas as pd

from yearclass.analysis.columns import (
    AGE,
    BIOLOGY,
    FBAR,
    KG,
    LANDINGS,
    MULTIPLIER,
    PER_YEAR,
    REASON,
    SSB,
    THOUSANDS,
    TONNES,
)
from yearclass.analysis.document import Document
from yearclass.analysis.result import (
    OptionalFiles,
    Result,
    document,
    group,
    integer,
    number,
    table,
    text,
    values_by_name,
)

MONEY = "currency"
_PER_RECRUIT = (
    number("ypr_landings", "Landings per recruit", KG),
    number("ypr_discards", "Discards per recruit", KG),
    number("ypr_catch", "Catch per recruit", KG),
    number("ssb_per_recruit", "SSB per recruit", KG),
    number("spr", "That as a share of the unfished stock's"),
    MULTIPLIER,
    number("highest_f", "F at the most fished age", PER_YEAR),
    number("yield_per_effort", "Yield per recruit over the multiplier", KG),
    number("tsb_per_recruit", "Total biomass per recruit", KG),
    number("exploited_per_recruit", "Exploited biomass per recruit", KG),
    number("eggs_per_recruit", "Eggs per recruit, if the fecundity is given"),
)
_YIELD = number("yield", "Yield per recruit", KG)
_SPAWNERS = number("ssb", "SSB per recruit", KG)
_YIELD_POINTS = (
    number("f0.1", "F0.1", PER_YEAR),
    number("fmax", "Fmax", PER_YEAR),
    number("yield", "Yield per recruit at today's F", KG),
)
_YIELD_MODEL = text("model", "The model of yield per recruit")
_COMPONENT = text("component", "The component, or `Combined`")
_CURVE = text("model", "The stock-recruit curve")
_RECRUITS = number("recruits", "Recruits", THOUSANDS)


class GrowthCurve(Document):
    limit: float
    """The limiting weight, in kg."""
    k: float
    """Von Bertalanffy's K, per year."""
    t0: float
    """The age of length zero."""


class Mesh(Document):
    gear: str
    """The gear whose mesh is varied."""
    size: float
    """Its mesh today, in mm."""


class EquilibriumFacts(Document):
    recent_fbar: float
    """Mean F at a multiplier of 1."""
    average_years: tuple[int, int]
    """The first and last year of the means."""
    last_age: Literal["plus_group", "extinction", "annual"]
    """How the last age ends."""
    basis: Literal["landings", "catch"]
    """What yield refers to."""
    first_capture: float
    """Today's age at first capture."""
    growth: GrowthCurve | None
    """That of Beverton and Holt's model."""
    mesh: Mesh | None
    """That of the isopleths."""
    gears: list[str] | None
    """The first and second gear of the isopleths."""
    lag: int
    """Years from spawning to recruitment."""
    curve: str | None
    """The chosen stock-recruit curve."""


_PAIR = (integer("ssb_year", "Year of spawning"), integer("recruit_year", "Year of recruitment"), SSB, _RECRUITS)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class LeftOut(OptionalFiles):
    """Only with `stock_recruit.exclude_years`."""

    pairs: pd.DataFrame = table("stock_recruit_excluded.csv", "The pairs that are left out of the fit", *_PAIR)


CONSTANT = "constant"
_RECRUITMENT = text("recruitment", "`constant`, or the chosen stock-recruit curve")
_ACCOUNTS = (
    FBAR,
    MULTIPLIER,
    LANDINGS,
    SSB,
    number("value", "Of a year's landings", MONEY),
    number("cost", "Of a year's effort", MONEY),
    number("profit", "The value less the cost", MONEY),
)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Profit(OptionalFiles):
    """Only with `economics`."""

    curve: pd.DataFrame = table("profit.csv", "The whole stock's long-term value and profit", _RECRUITMENT, *_ACCOUNTS)
    points: pd.DataFrame = table(
        "profit_points.csv",
        "The same at each point that exists",
        _RECRUITMENT,
        text("point", "`status_quo`, `greatest_value`, `greatest_profit` or `break_even`"),
        *_ACCOUNTS,
    )

    @property
    def f_greatest_profit(self) -> float | None:
        """At a constant recruitment."""
        constant = self.points[self.points["recruitment"] == CONSTANT]
        return values_by_name(constant, value="fbar").get("greatest_profit")


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Equilibrium(Result):
    folder = "equilibrium"

    facts: EquilibriumFacts = document("equilibrium.json", "What the curves rest on", EquilibriumFacts)
    inputs: pd.DataFrame = table(
        "inputs.csv", "The vectors by age that it starts from", AGE, number("selectivity", "F over mean F"), *BIOLOGY
    )
    curve: pd.DataFrame = table("curve.csv", "The outcome per recruit of each F", FBAR, *_PER_RECRUIT)
    reference_points: pd.DataFrame = table(
        "reference_points.csv",
        "The same at each point",
        text("point", "`f0.1`, `fmax`, `spr.20` to `spr.40`, or `current` for the last year's F"),
        number("value", "Its mean F", PER_YEAR),
        *_PER_RECRUIT,
    )
    models: pd.DataFrame = table(
        "models.csv", "Catch per recruit by each model", _YIELD_MODEL, FBAR, MULTIPLIER, _YIELD
    )
    model_points: pd.DataFrame = table("model_points.csv", "Each model's points", _YIELD_MODEL, *_YIELD_POINTS)
    components: pd.DataFrame = table(
        "components.csv", "Each component's curve", _COMPONENT, FBAR, MULTIPLIER, _YIELD, _SPAWNERS
    )
    component_points: pd.DataFrame = table("component_points.csv", "Their points", _COMPONENT, *_YIELD_POINTS)
    first_capture: pd.DataFrame = table(
        "first_capture.csv",
        "Isopleths of effort and age at first capture",
        MULTIPLIER,
        number("first_capture", "Age at first capture", "years"),
        number("yield", "Catch per recruit, whatever the basis", KG),
        _SPAWNERS,
    )
    mesh: pd.DataFrame = table(
        "mesh.csv", "Isopleths of effort and mesh", MULTIPLIER, number("mesh", "Mesh size", "mm"), _YIELD, _SPAWNERS
    )
    gears: pd.DataFrame = table(
        "gears.csv",
        "Isopleths of the efforts of two gears",
        number("first_multiplier", "Multiple of the first gear's F"),
        number("second_multiplier", "Of the second's"),
        _YIELD,
        _SPAWNERS,
        number("first_yield", "The first gear's yield per recruit", KG),
        number("second_yield", "The second's", KG),
        number("first_yield_per_effort", "The first gear's yield over its multiplier", KG),
        number("second_yield_per_effort", "The second's", KG),
    )
    stock_recruit: pd.DataFrame = table(
        "stock_recruit.csv",
        "The stock-recruit fits",
        _CURVE,
        *(number(name, "A parameter of the curve") for name in "abc"),
        number("rss_log", "Sum of squares of the log residuals"),
        number("log_sd", "Their standard deviation"),
        number("aicc", "AICc"),
        number("aicc_difference", "Above the lowest"),
        number("autocorrelation", "Of the residuals, a year apart"),
        text("status", "`sound` or `degenerate`"),
        REASON,
    )
    stock_recruit_pairs: pd.DataFrame = table("stock_recruit_pairs.csv", "What they are fitted to", *_PAIR)
    stock_recruit_residuals: pd.DataFrame = table(
        "stock_recruit_residuals.csv",
        "Their residuals",
        _CURVE,
        integer("year", "Year of recruitment"),
        SSB,
        number("value", "The log of recruits over the curve's"),
    )
    stock_recruit_curves: pd.DataFrame = table("stock_recruit_curves.csv", "The fitted curves", _CURVE, SSB, _RECRUITS)
    production: pd.DataFrame = table(
        "production.csv",
        "The whole stock's equilibrium under each sound curve",
        _CURVE,
        FBAR,
        _RECRUITS,
        SSB,
        number("yield", "Yield", TONNES),
    )
    msy: pd.DataFrame = table(
        "msy.csv",
        "Its points",
        _CURVE,
        number("fmsy", "The F of the highest yield", PER_YEAR),
        number("msy", "That yield", TONNES),
        number("bmsy", "Its SSB", TONNES),
        number("fcrash", "The F above which the stock cannot replace itself", PER_YEAR),
        number("unfished_ssb", "SSB without fishing", TONNES),
    )
    left_out: LeftOut | None = group(LeftOut)
    profit: Profit | None = group(Profit)

    @cached_property
    def points(self) -> dict[str, float]:
        """The points per recruit that exist, by name."""
        return values_by_name(self.reference_points)
