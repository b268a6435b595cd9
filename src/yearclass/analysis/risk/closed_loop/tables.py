"""From the finished trials to their tables."""

from dataclasses import asdict

import numpy as np
import pandas as pd

from yearclass.analysis.risk.closed_loop.evaluation import Cell, Evaluation
from yearclass.analysis.risk.results import FAN_PERCENTILES
from yearclass.models.arrays import Array, IntArray, ratio
from yearclass.models.closed_loop.loop import Run
from yearclass.models.closed_loop.performance import AssessmentError, details, statistics, years_to_recover
from yearclass.models.tally import wilson_interval
from yearclass.settings.closed_loop import BASE

_EXAMPLES = 3
_NEAR_BEST = 0.99  # of its catch


def tabulate(evaluation: Evaluation, years: IntArray) -> dict[str, pd.DataFrame]:
    """By the names of `ClosedLoopTables`."""
    simulator = evaluation.simulator
    performance, spreads, runs, trajectories, risks, examples = [], [], [], [], [], []
    for rule, trial in evaluation.reported_trials():
        run, blim = evaluation.run_of(trial), simulator.blim(trial.scenario)
        labels = {"scenario": trial.scenario, "rule": rule}
        for name, period in evaluation.periods.items():
            performance.append(labels | {"estimator": trial.estimator, "period": name} | statistics(run, period, blim))
            spreads.append(labels | {"period": name} | details(run, period, blim))
        runs.append(labels | _whole_run(run, simulator.points["msy_btrigger"]))
        trajectories.append(_trajectories(run, years).assign(**labels))
        risks.append(_yearly_risk(run, years, blim).assign(**labels))
        if trial.scenario == BASE:
            examples.append(_examples(run, years).assign(rule=rule))

    compared = []
    for rule, trial in evaluation.compared_trials():
        compared.append({"rule": rule, "estimator": trial.estimator} | evaluation.judged(evaluation.run_of(trial)))
    return {
        "performance": pd.DataFrame(performance),
        "details": pd.DataFrame(spreads),
        "runs": pd.DataFrame(runs),
        "trajectories": pd.concat(trajectories),
        "yearly_risk": pd.concat(risks),
        "examples": pd.concat(examples),
        "estimators": pd.DataFrame(compared),
        "grid": _grid(evaluation),
    }


def _quantities(run: Run) -> dict[str, Array]:
    return {"ssb": run.ssb, "catch": run.catch, "fbar": run.fbar, "recruitment": run.recruitment, "tac": run.tac}


def _whole_run(run: Run, recovered_ssb: float) -> dict[str, float]:
    found: dict[str, float] = {"assessments": np.isfinite(run.estimated_ssb).sum(), "failed": run.failed.sum()}
    if error := AssessmentError.of(run):
        found |= asdict(error)
    years = years_to_recover(run, recovered_ssb)
    found["depleted"] = len(years) / run.ssb.shape[1]
    if years.size:
        median = float(np.quantile(years, 0.5, method="lower"))
        found |= {"recovered": np.isfinite(years).mean(), "years_to_recover": median if np.isfinite(median) else np.nan}
    return found


def _trajectories(run: Run, years: IntArray) -> pd.DataFrame:
    tables = []
    for quantity, values in (_quantities(run) | {"ssb_error": ratio(run.estimated_ssb, run.ssb)}).items():
        known = np.isfinite(values).any(axis=1)
        if known.any():
            percentiles = np.nanpercentile(values[known], FAN_PERCENTILES, axis=1)
            columns = {f"p{rank:02}": row for rank, row in zip(FAN_PERCENTILES, percentiles, strict=True)}
            tables.append(pd.DataFrame({"year": years[known], "quantity": quantity, **columns}))
    return pd.concat(tables)


def _yearly_risk(run: Run, years: IntArray, blim: float) -> pd.DataFrame:
    below, replicates = (run.ssb < blim).sum(axis=1), run.ssb.shape[1]
    low, high = wilson_interval(below, replicates)
    return pd.DataFrame({"year": years, "probability_below_blim": below / replicates, "low": low, "high": high})


def _examples(run: Run, years: IntArray) -> pd.DataFrame:
    columns = {quantity: values[:, :_EXAMPLES].T.ravel() for quantity, values in _quantities(run).items()}
    replicates = np.repeat(np.arange(1, _EXAMPLES + 1), len(years))
    return pd.DataFrame({"replicate": replicates, "year": np.tile(years, _EXAMPLES), **columns})


def _grid(evaluation: Evaluation) -> pd.DataFrame:
    cells = list(evaluation.scanned_cells)
    if evaluation.settings.estimator == "full":
        cells += evaluation.deciding_cells
    best = evaluation.best_cell
    rows = []
    for cell in cells:
        labels = {"target_f": cell.target_f, "trigger": cell.trigger, "estimator": cell.trial.estimator}
        rows.append(labels | cell.statistics | {"verdict": _verdict(cell, best)})
    return pd.DataFrame(rows)


def _verdict(cell: Cell, best: Cell | None) -> str:
    if not cell.is_precautionary:
        return "not_precautionary"
    if best is None or cell.trial.estimator != best.trial.estimator:
        return "precautionary"
    if cell is best:
        return "best"
    return "near_best" if cell.statistics["catch"] >= _NEAR_BEST * best.statistics["catch"] else "precautionary"
