"""A cohort study: the catches of simulated cohorts, analysed under right and wrong assumptions."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from yearclass.errors import SettingError
from yearclass.legacy.store import StockResults
from yearclass.models.catch_equation import analyse_cohort, numbers_from_last_catch
from yearclass.models.dynamics import Season, catch_numbers, survivors
from yearclass.settings.studies import CohortStudy, Trial, TrueCohort
from yearclass.wording import TIMES, capitalised, counted, listed

_COLUMNS = (
    *("experiment", "trial", "case", "cohort", "m", "terminal_f", "catch_multiplier", "step", "age", "catch"),
    *("true_f", "true_numbers", "f", "numbers", "numbers_error", "cumulative_f", "published_f", "published_numbers"),
)
_SMALLEST_COHORT = 1e-200


def run(results: StockResults, study: CohortStudy) -> str:
    rows, agreement = [], []
    for experiment in study.experiments:
        own = [
            {"experiment": experiment.name, "trial": number, "case": _label(trial), "cohort": experiment.cohort, **row}
            for number, trial in enumerate(experiment.trials, start=1)
            for row in _analyse(study.cohorts[experiment.cohort], trial)
        ]
        rows += own
        agreement.append({"experiment": experiment.name, **_agreement(own)})
    results.write_rows("tables.csv", _COLUMNS, rows)
    results.write_rows("agreement.csv", ("experiment", "observations", "f_difference", "numbers_difference"), agreement)
    return (
        f"{counted(len(agreement), 'experiment')}, with {sum(row['observations'] for row in agreement)} published rows"
    )


def _analyse(cohort: TrueCohort, trial: Trial) -> Iterator[dict[str, Any]]:
    true_f, season = np.array(cohort.f), Season(*cohort.season)
    true_m = np.broadcast_to(cohort.m, true_f.shape)
    lengths = np.broadcast_to(cohort.lengths or 1.0, true_f.shape)
    step_f, step_m = true_f * lengths, true_m * lengths
    true_numbers = survivors(np.asarray(cohort.recruits), np.cumsum(step_f + step_m) - step_f - step_m)
    if true_numbers[-1] < _SMALLEST_COHORT:
        raise SettingError("cohorts", "holds a cohort that dies out long before its last step. Shorten it.")
    catch = catch_numbers(true_numbers, step_f, step_m, season)
    summed = cohort.oldest_catch == "to_extinction"
    catch[-1] = true_numbers[-1] / numbers_from_last_catch(np.ones(()), step_f[-1], step_m[-1], season, summed)

    m = np.broadcast_to(trial.m or true_m, true_f.shape)
    terminal_f = trial.terminal_f or cohort.f[-1]
    numbers, f = analyse_cohort(
        trial.catch * catch,
        m,
        terminal_f,
        lengths=lengths,
        equation=trial.equation,
        season=Season(*trial.season or cohort.season),
        to_extinction=(trial.oldest_catch or cohort.oldest_catch) == "to_extinction",
    )
    for step in range(len(f)):
        yield {
            "m": m[step],
            "terminal_f": terminal_f,
            "catch_multiplier": trial.catch,
            "step": step + 1,
            "age": cohort.first_age + (round(lengths[:step].sum(), 9) if cohort.lengths else step),
            "catch": catch[step],
            "true_f": true_f[step],
            "true_numbers": true_numbers[step],
            "f": f[step],
            "numbers": numbers[step],
            "numbers_error": 100 * (numbers[step] / true_numbers[step] - 1),
            "cumulative_f": (f * lengths)[step:-1].sum(),
            "published_f": trial.published_f[step] if trial.published_f else None,
            "published_numbers": trial.published_numbers[step] if trial.published_numbers else None,
        }


def _label(trial: Trial) -> str:
    changes = [
        f"M {trial.m:g}" if trial.m else "",
        f"terminal F {trial.terminal_f:g}" if trial.terminal_f else "",
        f"catch {TIMES} {trial.catch:g}" if trial.catch != 1 else "",
        f"season {trial.season[0]:g}-{trial.season[1]:g}" if trial.season else "",
        f"last catch {trial.oldest_catch.replace('_', ' ')}" if trial.oldest_catch else "",
        "Pope's form" if trial.equation == "pope" else "",
    ]
    words = listed(filter(None, changes)) or "true assumptions"
    return trial.label or capitalised(words)


def _agreement(rows: list[dict[str, Any]]) -> dict[str, Any]:
    """The largest differences from the published figures."""
    differences = {
        name: [abs(row[name] - row[f"published_{name}"]) for row in rows if row[f"published_{name}"] is not None]
        for name in ("f", "numbers")
    }
    largest = {f"{name}_difference": max(own, default=None) for name, own in differences.items()}
    return {"observations": max(map(len, differences.values())), **largest}
