"""A cohort study: the catches of simulated cohorts, analysed under right and wrong assumptions."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from yearclass.analysis.studies.results import CohortExperiments
from yearclass.errors import SettingError
from yearclass.models.arrays import Array
from yearclass.models.catch_equation import analyse_cohort
from yearclass.models.dynamics import Season
from yearclass.models.true_cohort import cohort_catches, cohort_numbers
from yearclass.settings.studies import CohortStudy, Experiment, Trial, TrueCohort
from yearclass.wording import TIMES, capitalised, counted, listed

_SMALLEST_COHORT = 1e-200


@dataclass(frozen=True)
class Truth:
    """A simulated cohort, by step. F and M are rates per year, and `lengths` are in years."""

    ages: Array
    lengths: Array
    f: Array
    m: Array
    numbers: Array
    catch: Array


def study_cohorts(study: CohortStudy) -> CohortExperiments:
    tables = pd.concat(_experiment(experiment, study.cohorts[experiment.cohort]) for experiment in study.experiments)
    agreement = _agreement(tables)
    return CohortExperiments(
        tables=tables,
        agreement=agreement,
        finding=f"{counted(len(agreement), 'experiment')}, with {agreement['observations'].sum()} published rows",
    )


def _experiment(experiment: Experiment, cohort: TrueCohort) -> pd.DataFrame:
    truth = _simulate(cohort)
    trials = [
        _analyse(cohort, truth, trial).assign(trial=number, case=_label(trial))
        for number, trial in enumerate(experiment.trials, start=1)
    ]
    return pd.concat(trials).assign(experiment=experiment.name, cohort=experiment.cohort)


def _simulate(cohort: TrueCohort) -> Truth:
    f = np.array(cohort.f)
    m = np.broadcast_to(cohort.m, f.shape)
    lengths = np.broadcast_to(cohort.lengths or 1.0, f.shape)
    ages = cohort.first_age + np.array([round(lengths[:step].sum(), 9) for step in range(len(f))])
    numbers = cohort_numbers(cohort.recruits, f * lengths, m * lengths)
    if numbers[-1] < _SMALLEST_COHORT:
        raise SettingError("cohorts", "holds a cohort that dies out long before its last step. Shorten it.")
    to_extinction = cohort.oldest_catch == "to_extinction"
    catch = cohort_catches(numbers, f * lengths, m * lengths, Season(*cohort.season), to_extinction=to_extinction)
    return Truth(ages, lengths, f, m, numbers, catch)


def _analyse(cohort: TrueCohort, truth: Truth, trial: Trial) -> pd.DataFrame:
    """A row for each step. Whatever the trial does not assume is the truth."""
    m = np.broadcast_to(trial.m or truth.m, truth.f.shape)
    terminal_f = trial.terminal_f or cohort.f[-1]
    numbers, f = analyse_cohort(
        trial.catch * truth.catch,
        m,
        terminal_f,
        lengths=truth.lengths,
        equation=trial.equation,
        season=Season(*(trial.season or cohort.season)),
        to_extinction=(trial.oldest_catch or cohort.oldest_catch) == "to_extinction",
    )
    f_per_step = f * truth.lengths
    return pd.DataFrame(
        {
            "m": m,
            "terminal_f": terminal_f,
            "catch_multiplier": trial.catch,
            "step": np.arange(1, len(f) + 1),
            "age": truth.ages,
            "catch": truth.catch,
            "true_f": truth.f,
            "true_numbers": truth.numbers,
            "f": f,
            "numbers": numbers,
            "numbers_error": 100 * (numbers / truth.numbers - 1),
            "cumulative_f": [f_per_step[step:-1].sum() for step in range(len(f))],
            "published_f": trial.published_f or np.nan,
            "published_numbers": trial.published_numbers or np.nan,
        }
    )


def _label(trial: Trial) -> str:
    """Its own, or else what it changes."""
    if trial.label:
        return trial.label
    changes = []
    if trial.m:
        changes.append(f"M {trial.m:g}")
    if trial.terminal_f:
        changes.append(f"terminal F {trial.terminal_f:g}")
    if trial.catch != 1:
        changes.append(f"catch {TIMES} {trial.catch:g}")
    if trial.season:
        changes.append(f"season {trial.season[0]:g}-{trial.season[1]:g}")
    if trial.oldest_catch:
        changes.append(f"last catch {trial.oldest_catch.replace('_', ' ')}")
    if trial.equation == "pope":
        changes.append("Pope's form")
    return capitalised(listed(changes)) if changes else "True assumptions"


def _agreement(tables: pd.DataFrame) -> pd.DataFrame:
    """Each experiment's largest differences from the published figures."""
    return pd.DataFrame(
        {
            "experiment": experiment,
            "observations": max(steps["published_f"].count(), steps["published_numbers"].count()),
            "f_difference": (steps["f"] - steps["published_f"]).abs().max(),
            "numbers_difference": (steps["numbers"] - steps["published_numbers"]).abs().max(),
        }
        for experiment, steps in tables.groupby("experiment", sort=False)
    )
