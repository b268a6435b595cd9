"""The step `closed_loop`: runs its rounds, or one job's share of one, and reports on the finished trials."""

from collections.abc import Callable
from dataclasses import asdict

import numpy as np
import pandas as pd

from yearclass.analysis.advice.results import Advice
from yearclass.analysis.assessment.results import Assessment, Bootstrap, CohortAnalysis, Diagnostics
from yearclass.analysis.outlook.forecast.results import Forecast
from yearclass.analysis.risk.closed_loop import sentences
from yearclass.analysis.risk.closed_loop.assumptions import note_the_outcome, note_the_set_up
from yearclass.analysis.risk.closed_loop.evaluation import Evaluation
from yearclass.analysis.risk.closed_loop.results import (
    BestCell,
    ClosedLoop,
    ClosedLoopFacts,
    ClosedLoopTables,
    ShortcutFacts,
    is_precautionary,
)
from yearclass.analysis.risk.closed_loop.rounds import rounds
from yearclass.analysis.risk.closed_loop.shortcut_error import retrospective_error
from yearclass.analysis.risk.closed_loop.simulator import Simulator
from yearclass.analysis.risk.closed_loop.tables import tabulate
from yearclass.analysis.risk.results import Risk
from yearclass.inputs.stock import Stock
from yearclass.models.tally import Share, Tally
from yearclass.notes import Notes
from yearclass.settings.closed_loop import BASE, CLOSED
from yearclass.settings.schema import StockSettings
from yearclass.wording import percent


def run_trials(
    stock: Stock,
    cohort: CohortAnalysis,
    assessment: Assessment,
    bootstrap: Bootstrap,
    diagnostics: Diagnostics,
    forecast: Forecast,
    risk: Risk,
    advice: Advice,
    settings: StockSettings,
    share: Share | None,
) -> Tally:
    """Without a `share`, all of them."""
    simulator = Simulator(stock, cohort, assessment, bootstrap, forecast, risk, advice, settings)
    evaluation = Evaluation(simulator, lambda: retrospective_error(diagnostics), {} if share is None else share.earlier)
    if share is None:
        return run_every_round(evaluation)
    evaluation.check()
    tasks = evaluation.tasks(rounds(settings)[share.round])
    done: Tally = {}
    for task in tasks[len(tasks) * share.part // share.parts : len(tasks) * (share.part + 1) // share.parts]:
        done |= task()
    return done


def run_every_round(evaluation: Evaluation, advance: Callable[[float], object] = lambda seconds: None) -> Tally:
    """`advance` is told of each task's part of the time that was planned."""
    evaluation.check()
    for planned in rounds(evaluation.simulator.stock_settings):
        tasks = evaluation.tasks(planned)
        for task in tasks:
            evaluation.tally |= task()
            advance(planned.seconds / len(tasks))
        advance(0.0 if tasks else planned.seconds)
    return evaluation.tally


def evaluate_rules(
    stock: Stock,
    cohort: CohortAnalysis,
    assessment: Assessment,
    bootstrap: Bootstrap,
    diagnostics: Diagnostics,
    forecast: Forecast,
    risk: Risk,
    advice: Advice,
    settings: StockSettings,
    tally: Tally,
) -> ClosedLoop:
    simulator = Simulator(stock, cohort, assessment, bootstrap, forecast, risk, advice, settings)
    return report_on(Evaluation(simulator, lambda: retrospective_error(diagnostics), tally))


def report_on(evaluation: Evaluation) -> ClosedLoop:
    simulator = evaluation.simulator
    world = simulator.world(BASE, range(1))
    frames = tabulate(evaluation, simulator.headline.year - 1 + np.arange(evaluation.settings.years + 1))
    rules = {name: sentences.describe_rule(rule, world) for name, rule in evaluation.rules.items()}
    scenarios = {}
    for name in (BASE, *evaluation.settings.scenarios):
        scenarios[name] = sentences.describe_scenario(simulator.scenario(name), simulator.recruitment_years(name))
    performance = frames["performance"]
    judged = performance[(performance["scenario"] == BASE) & (performance["period"] == evaluation.last_period)]
    judged = judged.set_index("rule")
    facts = _facts(evaluation, judged, frames["grid"])
    tables = ClosedLoopTables(
        facts=facts,
        rules=pd.DataFrame({"rule": list(rules), "basis": pd.Series(list(rules.values()), dtype=object)}),
        scenarios=pd.DataFrame(
            {"scenario": list(scenarios), "basis": pd.Series(list(scenarios.values()), dtype=object)}
        ),
        **frames,
    )
    notes = Notes()
    note_the_set_up(simulator, world, notes)
    note_the_outcome(evaluation, tables, notes)
    finding = f"Prob3 under {facts.rule} is {percent(judged['prob3'][facts.rule])}% in the {facts.period} term"
    return ClosedLoop(tables=tables, notes=notes, finding=finding)


def _facts(evaluation: Evaluation, judged: pd.DataFrame, grid: pd.DataFrame) -> ClosedLoopFacts:
    """`judged` has each rule's performance on the usual true stock in the last period."""
    simulator, settings = evaluation.simulator, evaluation.settings
    interim_year = simulator.headline.year - 1
    rule = next(filter(simulator.is_the_advice_rule, settings.rules), next(iter(settings.rules)))
    years = {name: range(interim_year + one.start, interim_year + one.stop) for name, one in evaluation.periods.items()}
    found = {name: float(judged[name][rule]) for name in ("prob3", "catch")}
    fishing = judged.drop(CLOSED)
    safe_catches = fishing["catch"][fishing["prob3"].map(is_precautionary)]
    shortcut = evaluation.shortcut if settings.estimator != "perfect" else None
    return ClosedLoopFacts(
        estimator=settings.estimator,
        replicates=settings.replicates,
        interim_year=interim_year,
        periods={name: (span[0], span[-1]) for name, span in years.items()},
        period=evaluation.last_period,
        blims={name: simulator.blim(name) for name in (BASE, *settings.scenarios)},
        rule=rule,
        precautionary=is_precautionary(found["prob3"]),
        best_rule=None if safe_catches.empty else str(safe_catches.idxmax()),
        best_cell=_best_cell(evaluation, grid),
        shortcut=ShortcutFacts(**asdict(shortcut.error), source=shortcut.source) if shortcut else None,
        sentence=sentences.answer(evaluation, rule, found, years[evaluation.last_period]),
    )


def _best_cell(evaluation: Evaluation, cells: pd.DataFrame) -> BestCell | None:
    """An axis with one value was not searched, and no trigger lies below 0."""
    best, grid = evaluation.best_cell, evaluation.settings.grid
    if best is None or grid is None:
        return None
    on_edge = False
    for value, axis in ((best.target_f, grid.target_f), (best.trigger, grid.trigger)):
        on_edge |= len(axis) > 1 and value > 0 and value in (axis[0], axis[-1])
    near_best = int(cells["verdict"].isin(["best", "near_best"]).sum())
    return BestCell(target_f=best.target_f, trigger=best.trigger, on_edge=on_edge, near_best=near_best)
