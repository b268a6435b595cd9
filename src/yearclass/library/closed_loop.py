"""`evaluate_rules`, and the closed loop that it returns."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any, Self

import pandas as pd

from yearclass.analysis.risk.closed_loop import results
from yearclass.analysis.risk.closed_loop.evaluation import Evaluation
from yearclass.analysis.risk.closed_loop.rounds import rounds
from yearclass.analysis.risk.closed_loop.shortcut_error import retrospective_error
from yearclass.analysis.risk.closed_loop.simulator import Simulator
from yearclass.analysis.risk.closed_loop.step import report_on, run_every_round
from yearclass.audit.checks.run import check_step
from yearclass.errors import InputError
from yearclass.library.advice import Advice
from yearclass.library.display import Display, Displayed
from yearclass.library.work import as_in_a_file
from yearclass.models.closed_loop.loop import Management
from yearclass.models.closed_loop.performance import AssessmentError
from yearclass.notes import Notes
from yearclass.progress import progress_bar
from yearclass.settings.closed_loop import BASE
from yearclass.settings.project import validate_stock_settings

_SHOWN = ["prob3", "ssb", "catch", "fbar"]


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ClosedLoop(Displayed):
    """Whether the `rule` that the `sentence` speaks of is `precautionary` in the last `period`, and the `best_rule`.

    The tables are those of `results/<stock>/closed_loop/`, indexed by their labels.
    """

    sentence: str
    rule: str
    period: str
    precautionary: bool
    best_rule: str | None
    performance: pd.DataFrame
    details: pd.DataFrame
    trajectories: pd.DataFrame
    estimators: pd.DataFrame
    grid: pd.DataFrame
    notes: Notes

    @classmethod
    def _of(cls, result: results.ClosedLoop) -> Self:
        if (tables := result.tables) is None:
            raise InputError("The stock's settings have no `closed_loop` section. Add one, and run again.")
        return cls(
            sentence=str(tables.facts.sentence),
            rule=tables.facts.rule,
            period=tables.facts.period,
            precautionary=tables.facts.precautionary,
            best_rule=tables.facts.best_rule,
            performance=tables.performance.set_index(["scenario", "rule", "period"]).sort_index(),
            details=tables.details.set_index(["scenario", "rule", "period"]).sort_index(),
            trajectories=tables.trajectories.set_index(["scenario", "rule", "quantity", "year"]).sort_index(),
            estimators=tables.estimators.set_index(["rule", "estimator"]).sort_index(),
            grid=tables.grid.set_index(["estimator", "trigger", "target_f"]).sort_index(),
            notes=result.notes,
        )

    def _display(self) -> Display:
        by_rule = self.performance.reset_index()
        last_period = by_rule[(by_rule["scenario"] == BASE) & (by_rule["period"] == self.period)]
        return Display(self.sentence, [], last_period.set_index("rule")[_SHOWN], self.notes)


def evaluate_rules(advice: Advice, rules: Mapping[str, Any] | None = None, **keys: Any) -> ClosedLoop:
    """Tests advice rules in a closed loop, on the assessment, forecast and reference points behind the `advice`.

    Each of the `rules` is its settings, as in `{"target_f": 0.3, "trigger": 150000}`, or a function like those of
    `yearclass.models.closed_loop.rules`. Other keywords are the keys under `closed_loop`.
    """
    if not isinstance(advice, Advice):
        raise InputError(f"`evaluate_rules` needs what `advise` returns, and not a {type(advice).__name__}.")
    section = dict(advice._settings.get("closed_loop") or {}) | keys
    own_rules = {}
    if rules is not None:
        for name, rule in rules.items():
            if callable(rule) or isinstance(rule, Management):
                own_rules[str(name)] = rule if isinstance(rule, Management) else Management(rule)
        section["rules"] = {name: {} if str(name) in own_rules else rule for name, rule in rules.items()}
    written = as_in_a_file({**advice._settings, "closed_loop": section})
    settings = validate_stock_settings(written)

    found = advice._work.results
    needs = (found.stock, found.cohort, found.assessment, found.bootstrap, found.forecast, found.risk, found.advice)
    simulator = Simulator(*needs, settings, own_rules)

    @cache
    def retrospective() -> AssessmentError | None:
        return retrospective_error(advice._work.carried_to("diagnostics", written).results.diagnostics)

    evaluation = Evaluation(simulator, retrospective, {})
    with progress_bar("closed loop", sum(planned.seconds for planned in rounds(settings))) as advance:
        run_every_round(evaluation, advance)
    result = report_on(evaluation)

    checked = advice._work.as_far_as("advice").results
    checked.keep(result)
    check_step(result.folder, checked, settings)
    return ClosedLoop._of(result)
