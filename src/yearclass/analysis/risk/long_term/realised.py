"""What lies behind the long-term simulation's points: the F that each target comes to, and a few single futures."""

import numpy as np
import pandas as pd

from yearclass.analysis.risk.long_term.counts import draw_blocks
from yearclass.analysis.risk.long_term.experiment import Experiment
from yearclass.analysis.risk.results import SIDES
from yearclass.models.long_term import Futures
from yearclass.models.long_term_grid import run_targets
from yearclass.models.tally import Blocks, Tally

_SHOWN = 5  # replicates
_DEFINING_RUN = {"fmsy": "no_rule", "fp05": "rule", "flim": "no_error"}


def realised_f_table(experiment: Experiment, tally: Tally) -> pd.DataFrame:
    columns = {"fbar": experiment.grid}
    for run in ("no_rule", "rule"):
        for side, share in SIDES.items():
            columns[f"{run}_{side}"] = experiment.f_scale.quantile(tally[f"{run}_fbar"], share)
    return pd.DataFrame(columns)


def trajectory_table(experiment: Experiment, blocks: Blocks, points: dict[str, float | None]) -> pd.DataFrame:
    """They are the simulation's own first replicates, run again at the points that it found."""
    _, futures = next(draw_blocks(experiment, blocks))
    tables = []
    for point, run in _DEFINING_RUN.items():
        if target := points[point]:
            tables.append(_trajectories(experiment, futures, run, target).assign(point=point, run=run, target_f=target))
    return pd.concat(tables) if tables else pd.DataFrame()


def _trajectories(experiment: Experiment, futures: Futures, run: str, target: float) -> pd.DataFrame:
    years = experiment.settings.years
    trigger = experiment.points["msy_btrigger"] if run == "rule" else 0.0
    if run == "no_error":
        futures = futures.without_error()
    course = run_targets(experiment.conditions, futures, np.array([target]), years, trigger, experiment.yield_basis)
    assert course.yields is not None
    quantities = {"realised_f": course.fbar, "ssb": course.ssb, "recruitment": course.recruits, "yield": course.yields}
    shown = {name: values[0, :, :_SHOWN].T for name, values in quantities.items()}
    replicate, year = np.indices(shown["ssb"].shape) + 1
    columns = {"replicate": replicate, "year": year, **shown}
    return pd.DataFrame({name: np.asarray(values).ravel() for name, values in columns.items()})
