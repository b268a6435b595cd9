"""Which trials each round runs, given what the earlier rounds have found."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from yearclass.analysis.risk.closed_loop.results import is_precautionary
from yearclass.analysis.risk.closed_loop.rounds import Round
from yearclass.analysis.risk.closed_loop.rules import spelt_out, uses_assessment
from yearclass.analysis.risk.closed_loop.shortcut_error import (
    FEWEST_PEELS,
    Retrospective,
    ShortcutError,
    shortcut_error,
)
from yearclass.analysis.risk.closed_loop.simulator import Simulator
from yearclass.analysis.risk.closed_loop.trials import Trial, packed
from yearclass.errors import SettingError
from yearclass.models.closed_loop.boundary import next_trial
from yearclass.models.closed_loop.loop import Run
from yearclass.models.closed_loop.performance import STATISTICS, AssessmentError, periods, statistics
from yearclass.models.tally import Tally
from yearclass.settings.closed_loop import BASE, CLOSED, GRID_BEST, Estimator, Rule


@dataclass(frozen=True)
class Cell:
    """Of the grid, in the last period."""

    trial: Trial
    target_f: float
    trigger: float
    statistics: dict[str, float]

    @property
    def is_precautionary(self) -> bool:
        return is_precautionary(self.statistics["prob3"])


def best_of(cells: list[Cell]) -> Cell | None:
    """The precautionary one with the highest median catch, and of equals the safest."""
    safe = [cell for cell in cells if cell.is_precautionary]
    return max(safe, key=lambda cell: (cell.statistics["catch"], -cell.statistics["prob3"]), default=None)


class Evaluation:
    """`tally` holds the trials that are done."""

    def __init__(self, simulator: Simulator, retrospective: Retrospective, tally: Tally) -> None:
        self.simulator, self.settings, self.tally = simulator, simulator.settings, tally
        self._retrospective = retrospective
        self.periods = periods(self.settings.years)
        self.last_period = list(self.periods)[-1]
        self.scan_estimator: Estimator = "perfect" if self.settings.estimator == "perfect" else "shortcut"

    def check(self) -> None:
        self.simulator.check()
        estimator, is_assessed = self.settings.estimator, any(map(uses_assessment, self.simulator.rules.values()))
        has_full_run = estimator == "full" and is_assessed
        runs_shortcut = (estimator == "shortcut" and is_assessed) or (estimator != "perfect" and self.settings.grid)
        if runs_shortcut and not has_full_run and not shortcut_error(self.settings.shortcut, None, self._retrospective):
            raise no_error_for_the_shortcut()

    def tasks(self, work: Round) -> list[Callable[[], Tally]]:
        """Those on the same true stocks follow one another, so that a job which takes a stretch draws few."""
        if work.work == "scan":
            return [partial(self._scanned, trial) for trial, _, _ in self._grid(self.scan_estimator)]
        trials = {"rules": self._first_trials, "confirm": self._boundary_trials, "rest": self._last_trials}[work.work]()
        pending = [trial for trial in dict.fromkeys(trials) if not trial.is_in(self.tally)]
        batches = [(trial, batch) for trial in pending for batch in trial.batches(self.settings.replicates)]
        batches.sort(key=lambda task: (task[0].scenario, task[0].estimator, task[1].start))
        return [partial(self._batch, trial, batch) for trial, batch in batches]

    def run_of(self, trial: Trial) -> Run:
        return trial.run_in(self.tally, self.settings.replicates)

    @property
    def rules(self) -> dict[str, Rule | str]:
        """Those of the settings, the grid's best if it has one, and the closed fishery."""
        rules = dict(self.simulator.rules)
        closed = rules.pop(CLOSED)
        if self.best_cell:
            rules[GRID_BEST] = self.best_cell.trial.rule
        return rules | {CLOSED: closed}

    def reported_trials(self) -> Iterator[tuple[str, Trial]]:
        """By the rule's name, with the estimator of the settings."""
        for scenario in (BASE, *self.settings.scenarios):
            for name, rule in self.rules.items():
                if scenario == BASE or self.settings.chosen in (None, name) or name == CLOSED:
                    yield name, Trial(rule, self.settings.estimator, scenario)

    def compared_trials(self) -> Iterator[tuple[str, Trial]]:
        """Each rule that rests on the assessment, under every estimator up to that of the settings."""
        estimators: list[Estimator] = ["perfect"]
        if self.settings.estimator != "perfect" and self.shortcut:
            estimators.append("shortcut")
        if self.settings.estimator == "full":
            estimators.append("full")
        for name, rule in self.rules.items():
            if uses_assessment(rule):
                for estimator in estimators:
                    yield name, Trial(rule, estimator)

    @cached_property
    def shortcut(self) -> ShortcutError | None:
        """Under `full` the first round must be done."""
        return shortcut_error(self.settings.shortcut, self._error_of_full_run(), self._retrospective)

    def _error_of_full_run(self) -> AssessmentError | None:
        """That of the first rule that uses the assessment."""
        for trial in self._first_trials():
            if trial.estimator == "full" and (error := AssessmentError.of(self.run_of(trial))):
                return error
        return None

    @cached_property
    def grid_rule(self) -> Rule:
        """The one whose target F and trigger the grid varies."""
        assert self.settings.grid is not None
        name = self.settings.grid.rule
        candidates = [self.simulator.rules[name]] if name else self.simulator.rules.values()
        for rule in (*candidates, spelt_out(Rule(), self.simulator.advice_rules)):
            if isinstance(rule, Rule) and rule.target_f:
                return rule
        return spelt_out(Rule(target_f=1.0), self.simulator.advice_rules)

    @cached_property
    def scanned_cells(self) -> list[Cell]:
        cells = []
        for trial, target_f, trigger in self._grid(self.scan_estimator):
            found = dict(zip(STATISTICS, self.tally[trial.summary_key].tolist(), strict=True))
            cells.append(Cell(trial, target_f, trigger, found))
        return cells

    def confirmed_cells(self) -> list[Cell]:
        """Those that `full` has run so far."""
        cells = []
        for trial, target_f, trigger in self._grid("full"):
            if trial.is_in(self.tally):
                cells.append(Cell(trial, target_f, trigger, self.judged(self.run_of(trial))))
        return cells

    @cached_property
    def deciding_cells(self) -> list[Cell]:
        """Under `full`, no cell is called best on the word of the shortcut."""
        return self.confirmed_cells() if self.settings.estimator == "full" else self.scanned_cells

    @property
    def best_cell(self) -> Cell | None:
        return best_of(self.deciding_cells)

    def _first_trials(self) -> list[Trial]:
        return [Trial(rule, self.settings.estimator) for rule in self.simulator.rules.values()]

    def _last_trials(self) -> list[Trial]:
        return [trial for _, trial in (*self.reported_trials(), *self.compared_trials())]

    def _boundary_trials(self) -> list[Trial]:
        """For each trigger the next F of its search, and the scan's best, which may lie well inside the boundary."""
        assert self.settings.grid is not None
        fs, confirmed = self.settings.grid.target_f, self.confirmed_cells()
        trials = [Trial(best.trial.rule, "full")] if (best := best_of(self.scanned_cells)) else []
        for trigger in self.settings.grid.trigger:
            scanned = [cell for cell in self.scanned_cells if cell.trigger == trigger]
            guess = max((position for position, cell in enumerate(scanned) if cell.is_precautionary), default=0)
            is_safe = {fs.index(cell.target_f): cell.is_precautionary for cell in confirmed if cell.trigger == trigger}
            if (position := next_trial(is_safe, guess, len(fs))) is not None:
                trials.append(Trial(scanned[position].trial.rule, "full"))
        return trials

    def _grid(self, estimator: Estimator) -> Iterator[tuple[Trial, float, float]]:
        grid = self.settings.grid
        for trigger in grid.trigger if grid else ():
            for target_f in grid.target_f if grid else ():
                rule = self.grid_rule.model_copy(update={"target_f": target_f, "trigger": trigger or None})
                yield Trial(rule, estimator), target_f, trigger

    def judged(self, run: Run) -> dict[str, float]:
        return statistics(run, self.periods[self.last_period], self.simulator.blim(BASE))

    def _run(self, trial: Trial, batch: range) -> Run:
        shortcut = self.shortcut if trial.estimator == "shortcut" else None
        return self.simulator.run(trial, batch, shortcut.error if shortcut else None)

    def _batch(self, trial: Trial, batch: range) -> Tally:
        return {trial.key_of(batch): packed(self._run(trial, batch))}

    def _scanned(self, trial: Trial) -> Tally:
        if trial.estimator == "shortcut" and self.shortcut is None:
            raise no_error_for_the_shortcut()
        found = self.judged(Run.joined([self._run(trial, batch) for batch in trial.batches(self.settings.replicates)]))
        return {trial.summary_key: np.array([found[name] for name in STATISTICS])}


def no_error_for_the_shortcut() -> SettingError:
    return SettingError(
        "closed_loop.shortcut.sd",
        f"is needed, since there is no full run, nor a retrospective of {FEWEST_PEELS} peels, to give the shortcut's "
        "error. Give it, as in 0.15.",
    )
