"""A cohort study's page."""

import pandas as pd
from matplotlib.figure import Figure

from yearclass.analysis.result import file_of
from yearclass.analysis.studies.results import CohortExperiments
from yearclass.report import style
from yearclass.report.folder import shows
from yearclass.report.markdown import Markdown
from yearclass.report.style import INK
from yearclass.report.tables import number_column, table
from yearclass.wording import decimals


def trials_of(result: CohortExperiments, experiment: str) -> list[pd.DataFrame]:
    steps = result.tables[result.tables["experiment"] == experiment]
    return [trial for _, trial in steps.groupby("trial", sort=False)]


def _name(number: int, trial: pd.DataFrame) -> str:
    return f"{number}: {trial['case'].iloc[0]}"


def _count(fish: float) -> str:
    return style.spaced(fish, ".1f")


def estimates(trials: list[pd.DataFrame], label: str) -> Markdown:
    truth = trials[0]
    caption = "F and numbers N by trial."
    columns = [
        number_column("Age", truth["age"], "{:g}".format),
        number_column("Catch", truth["catch"], _count),
        number_column("True F", truth["true_f"], decimals),
        number_column("True N", truth["true_numbers"], _count),
    ]
    for number, trial in enumerate(trials, start=1):
        caption += f" {_name(number, trial)}."
        columns.append(number_column(f"F {number}", trial["f"], decimals))
        columns.append(number_column(f"N {number}", trial["numbers"], _count))
    return table(label, caption, *columns)


@shows(file_of(CohortExperiments, "tables"))
def errors(trials: list[pd.DataFrame]) -> Figure:
    truth = trials[0]
    figure, (error, fishing) = style.panels(2, height=2.8)
    error.axhline(0, color=INK, linewidth=1.3)
    fishing.plot(truth["age"], truth["true_f"], color=INK, linewidth=1.3, label="Truth", zorder=3)
    for number, (trial, (colour, dashes)) in enumerate(zip(trials, style.RUNS, strict=False), start=1):
        label = style.shortened(_name(number, trial))
        error.plot(trial["age"], trial["numbers_error"].round(6), color=colour, linestyle=dashes, linewidth=1.1)
        fishing.plot(trial["age"], trial["f"], color=colour, linestyle=dashes, linewidth=1.1, label=label)
    error.set_ylabel("Error in numbers (%)")
    style.from_zero(fishing, "F (per year)")
    for axes in figure.axes:
        axes.set_xlabel("Age")
        style.by_year(axes)
    style.legend_above(figure, fishing, 3)
    return figure
