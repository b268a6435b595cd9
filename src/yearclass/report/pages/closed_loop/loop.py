"""A closed loop as its page shows it: what its tables and figures share."""

from functools import cached_property

import pandas as pd

from yearclass.analysis.risk.closed_loop.results import is_precautionary
from yearclass.report.view import StockView
from yearclass.settings.closed_loop import BASE, CLOSED
from yearclass.wording import spans

ESTIMATORS = {"full": "Full assessment", "shortcut": "Shortcut", "perfect": "Perfect knowledge"}


class Loop:
    """The figures of a rule are those of the usual true stock in the last period, unless they say otherwise."""

    def __init__(self, view: StockView) -> None:
        tables = view.results.closed_loop.tables
        assert tables is not None, "the stock has no closed loop"
        self.view, self.tables, self.facts = view, tables, tables.facts
        self.rules: dict[str, str] = dict(zip(tables.rules["rule"], tables.rules["basis"], strict=True))
        self.scenarios: dict[str, str] = dict(zip(tables.scenarios["scenario"], tables.scenarios["basis"], strict=True))

    @cached_property
    def performance(self) -> pd.DataFrame:
        """By true stock, rule and period, with its details. It is `in_doubt` if Prob3's interval holds 5%."""
        rows = self.tables.performance.merge(self.tables.details, on=["scenario", "rule", "period"])
        return rows.assign(
            precautionary=rows["prob3"].map(is_precautionary),
            in_doubt=rows["prob3_low"].map(is_precautionary) & ~rows["prob3_high"].map(is_precautionary),
        )

    @property
    def last_period(self) -> pd.DataFrame:
        """By true stock and rule."""
        return self.performance[self.performance["period"] == self.facts.period]

    @property
    def judged(self) -> pd.DataFrame:
        """By rule."""
        return self.last_period[self.last_period["scenario"] == BASE]

    def of(self, rule: str) -> "pd.Series[float]":
        return self.judged[self.judged["rule"] == rule].iloc[0]

    def years(self, period: str | None = None) -> str:
        first, last = self.facts.periods[period or self.facts.period]
        return spans(range(first, last + 1))

    @property
    def fishing_rules(self) -> list[str]:
        return [rule for rule in self.rules if rule != CLOSED]

    @property
    def assessed_rules(self) -> list[str]:
        """Those that rest on an estimate of the stock, with the advice sheet's first."""
        runs = self.tables.runs
        rules = runs["rule"][(runs["scenario"] == BASE) & (runs["assessments"] > 0)]
        return sorted(rules, key=lambda rule: rule != self.facts.rule)

    @property
    def has_assessment_error(self) -> bool:
        return self.facts.estimator != "perfect" and bool(self.assessed_rules)

    @property
    def assessed_scenarios(self) -> list[str]:
        """The shortcut's error is the same on every true stock."""
        return list(self.scenarios) if self.facts.estimator == "full" else [BASE]

    @property
    def label(self) -> str:
        """For captions, so that no figure or table passes for the full assessment's when it is copied elsewhere."""
        if self.facts.estimator == "full" or not self.assessed_rules:
            return ""
        return f" {ESTIMATORS[self.facts.estimator]}: the assessment is not in the loop."

    @property
    def stressed_rule(self) -> str:
        """The one that is followed through the other true stocks: the advice sheet's, if it was tried on them."""
        tried = self.last_period["rule"][self.last_period["scenario"] != BASE].tolist()
        return self.facts.rule if self.facts.rule in tried or not tried else str(tried[0])

    @property
    def stressed(self) -> pd.DataFrame:
        """That rule, by true stock."""
        return self.last_period[self.last_period["rule"] == self.stressed_rule]

    @property
    def unsafe_scenarios(self) -> list[str]:
        """The other true stocks on which that rule is not precautionary."""
        return [name for name in self.stressed["scenario"][~self.stressed["precautionary"]] if name != BASE]

    @property
    def unsafe_when_closed(self) -> list[str]:
        """Those of them on which no rule could be."""
        closed = self.last_period[self.last_period["rule"] == CLOSED]
        return [name for name in closed["scenario"][~closed["precautionary"]] if name in self.unsafe_scenarios]

    def earlier_breaches(self, rule: str) -> pd.DataFrame:
        """The periods before the last in which its Prob3 is above 5%."""
        rows = self.performance
        earlier = rows[(rows["scenario"] == BASE) & (rows["rule"] == rule) & (rows["period"] != self.facts.period)]
        return earlier[~earlier["precautionary"]]

    @property
    def worst_passing_danger(self) -> "pd.Series[float] | None":
        """The stressed rule's riskiest period above 5%, on the other true stocks where it ends up precautionary."""
        rows = self.performance[self.performance["rule"] == self.stressed_rule]
        rows = rows[~rows["scenario"].isin([BASE, *self.unsafe_scenarios]) & ~rows["precautionary"]]
        return None if rows.empty else rows.iloc[int(rows["prob3"].argmax())]

    def cells(self, estimator: str) -> pd.DataFrame:
        return self.tables.grid[self.tables.grid["estimator"] == estimator]

    @property
    def grid_estimators(self) -> list[str]:
        """The scan's, and then `full` if that confirmed it."""
        return self.tables.grid["estimator"].unique().tolist()


def scenario_name(scenario: str) -> str:
    return "As assessed" if scenario == BASE else scenario
