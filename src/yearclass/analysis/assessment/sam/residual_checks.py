"""The residuals of a state-space fit, and whether they are the independent standard normals that they should be."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd
from scipy.special import ndtr

from yearclass.analysis.assessment.sam.fit import SamFit
from yearclass.analysis.assessment.sam.tables import by_cell
from yearclass.analysis.caveats import NARROW_INTERVALS
from yearclass.analysis.result import as_array
from yearclass.messages import Message, in_context, sentences
from yearclass.models.arrays import Array
from yearclass.models.state_space.residuals import one_step_residuals, process_residuals
from yearclass.notes import Notes

_FEWEST = 8  # values, or pairs, for a test
SIGNIFICANT = 0.01  # for all of a table's tests together
_PROCESSES = {
    "numbers": in_context("a process", "log numbers"),
    "fishing_mortality": in_context("a process", "log F"),
}


@dataclass(frozen=True)
class Tests:
    """The columns of `residual_tests.csv`. What has too few values is NaN."""

    observations: int
    mean: float
    mean_p_value: float
    sd: float
    year_correlation: float
    year_p_value: float
    age_correlation: float
    age_p_value: float

    @classmethod
    def of(cls, residuals: Array) -> Self:
        """`residuals` are `(year, age)`, with no year or age skipped, and NaN where there is none."""
        values = residuals[np.isfinite(residuals)]
        mean = mean_p_value = sd = np.nan
        if len(values) >= _FEWEST:
            mean, sd = values.mean(), values.std(ddof=1)
            mean_p_value = _p_value(mean / sd, len(values))
        by_year = _correlation(residuals[:-1], residuals[1:])
        by_age = _correlation(residuals[:, :-1], residuals[:, 1:])
        return cls(len(values), mean, mean_p_value, sd, *by_year, *by_age)


def one_step_table(sam: SamFit) -> pd.DataFrame:
    by_fleet = []
    for (name, fleet), residuals in zip(sam.fleets, one_step_residuals(sam.fit), strict=True):
        by_fleet.append(by_cell(sam.years[fleet.years], sam.ages_of(fleet), value=residuals).assign(fleet=name))
    return pd.concat(by_fleet).dropna(subset="value")


def process_table(sam: SamFit, generator: np.random.Generator) -> pd.DataFrame:
    residuals = process_residuals(sam.fit, generator)
    years = sam.years[:-1]
    numbers = by_cell(years, sam.ages, value=residuals.numbers).assign(process="numbers")
    f = by_cell(years, sam.ages[sam.youngest_of_f_states], value=residuals.f).assign(process="fishing_mortality")
    return pd.concat([numbers, f]).dropna(subset="value")


def tests_by(key: str, residuals: pd.DataFrame) -> pd.DataFrame:
    """A row for each fleet or process in the column `key`."""
    rows = []
    for name, cells in residuals.groupby(key, sort=False):
        matrix = cells.fillna({"age": 0}).pivot(index="year", columns="age", values="value")
        every_year = range(matrix.index[0], matrix.index[-1] + 1)
        rows.append({key: name, **vars(Tests.of(as_array(matrix.reindex(every_year))))})
    return pd.DataFrame(rows)


def note_one_step(sam: SamFit, tests: pd.DataFrame, notes: Notes) -> None:
    tested = [] if tests.empty else tests.loc[tests["mean"].notna(), "fleet"].tolist()
    if untested := [name for name in sam.fleet_names if name not in tested]:
        notes.assume(
            Message(
                "One-step-ahead residuals are not tested for {fleets:and}: there are too few, or none, as for a fleet "
                "of proportions and a total.",
                fleets=untested,
            )
        )
    if not tested:
        return
    if patterns := _patterns(tests, tests["fleet"].tolist()):
        found = Message(
            "The one-step-ahead residuals (Kalman form) have patterns that the model does not expect: "
            "{patterns:semicolons}.",
            patterns=patterns,
        )
        notes.warn(
            sentences(found, Message("The intervals may then be too narrow.")), "tuning.sam", plain=NARROW_INTERVALS
        )
    else:
        notes.assume(
            Message(
                "The one-step-ahead residuals (Kalman form) show no bias or correlation that is significant at "
                "{level:g}%, once the number of tests is allowed for.",
                level=100 * SIGNIFICANT,
            )
        )


def note_process(tests: pd.DataFrame, notes: Notes) -> None:
    if tests.empty or tests["mean"].isna().all():
        notes.assume(Message("There are too few process residuals to test."))
    elif patterns := _patterns(tests, [_PROCESSES[process] for process in tests["process"]]):
        found = Message(
            "The process residuals, from one random draw, have patterns that the model does not expect: "
            "{patterns:semicolons}.",
            patterns=patterns,
        )
        notes.warn(sentences(found, Message("The intervals may then be too narrow.")), "tuning.sam", severity="low")
    else:
        notes.assume(
            Message(
                "The process residuals, from one random draw, show no bias or correlation that is significant at "
                "{level:g}%, once the number of tests is allowed for.",
                level=100 * SIGNIFICANT,
            )
        )


def _patterns(tests: pd.DataFrame, names: list[str]) -> list[Message]:
    """Bonferroni's rule shares the chance of a false alarm among the tests."""
    count = tests[["mean_p_value", "year_p_value", "age_p_value"]].notna().to_numpy().sum()
    limit = SIGNIFICANT / count
    patterns = []
    for name, row in zip(names, tests.to_dict("records"), strict=True):
        if row["mean_p_value"] < limit:
            patterns.append(Message("a mean of {mean:.2f} in {series}", series=name, mean=row["mean"]))
        if row["year_p_value"] < limit:
            patterns.append(
                Message("a correlation of {r:.2f} between years in {series}", series=name, r=row["year_correlation"])
            )
        if row["age_p_value"] < limit:
            patterns.append(
                Message("a correlation of {r:.2f} between ages in {series}", series=name, r=row["age_correlation"])
            )
    return patterns


def _correlation(first: Array, second: Array) -> tuple[float, float]:
    """With its p-value."""
    paired = np.isfinite(first) & np.isfinite(second)
    if paired.sum() < _FEWEST:
        return np.nan, np.nan
    correlation = float(np.corrcoef(first[paired], second[paired])[0, 1])
    return correlation, _p_value(correlation, int(paired.sum()))


def _p_value(statistic: float, count: int) -> float:
    """Two-sided, for a statistic that is normal about 0 with a variance of 1 / count."""
    return float(2 * ndtr(-abs(statistic) * np.sqrt(count)))
