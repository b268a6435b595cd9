"""A cohort study's page."""

from functools import partial
from pathlib import Path

from matplotlib.figure import Figure

from yearclass.legacy.store import StockResults, Table, split
from yearclass.report.figures import style
from yearclass.report.folder import PageFolder
from yearclass.report.markdown import Markdown, render, table
from yearclass.settings.studies import CohortStudy
from yearclass.wording import THOUSANDS, decimals


def write_cohort_page(results: StockResults, study: CohortStudy, path: Path) -> None:
    folder = PageFolder.of_study(path, results)
    rows = split(results.table("tables.csv"), "experiment")
    agreement = results.rows("agreement.csv")
    experiments = []
    for number, (experiment, differences) in enumerate(zip(study.experiments, agreement, strict=True), start=1):
        trials = list(split(rows[experiment.name], "trial").values())
        caption = "Error in the numbers at each age, and estimated F, for each trial."
        alternative = "Two graphs by age: the error in numbers, and fishing mortality."
        experiments.append(
            {
                "settings": experiment,
                "agreement": differences,
                "figure": folder.figure(
                    f"experiment-{number}", partial(_errors, trials), caption, alternative, ["tables.csv"]
                ),
                "table": _table(f"experiment-{number}", trials),
            }
        )
    name = study.name or path.name
    text = render("cohort_study.qmd", name=name, study=study, experiments=experiments, downloads=folder.downloads)
    folder.write("index.qmd", text)


def _errors(trials: list[Table]) -> Figure:
    figure, (error, fishing) = style.panels(2, height=2.8)
    error.axhline(0, color=style.INK, linewidth=1.3)
    fishing.plot(trials[0]["age"], trials[0]["true_f"], color=style.INK, linewidth=1.3, label="Truth", zorder=3)
    for number, (trial, (colour, dashes)) in enumerate(zip(trials, style.RUNS, strict=False), start=1):
        label = style.shortened(f"{number}: {trial['case'][0]}")
        error.plot(trial["age"], trial["numbers_error"].round(6), color=colour, linestyle=dashes, linewidth=1.1)
        fishing.plot(trial["age"], trial["f"], color=colour, linestyle=dashes, linewidth=1.1, label=label)
    error.set_ylabel("Error in numbers (%)")
    style.from_zero(fishing, "F (per year)")
    for axes in figure.axes:
        axes.set_xlabel("Age")
        style.by_year(axes)
    figure.legend(loc="outside upper center", ncols=3)
    return figure


def _table(label: str, trials: list[Table]) -> Markdown:
    def count(value: float) -> str:
        return f"{value:,.1f}".replace(",", THOUSANDS)

    truth, numbers = trials[0], range(1, len(trials) + 1)
    header = ("Age", "Catch", "True F", "True N", *(f"{name} {number}" for number in numbers for name in "FN"))
    rows = [
        (
            f"{age:g}",
            count(truth["catch"][step]),
            decimals(truth["true_f"][step]),
            count(truth["true_numbers"][step]),
            *(cell for trial in trials for cell in (decimals(trial["f"][step]), count(trial["numbers"][step]))),
        )
        for step, age in enumerate(truth["age"])
    ]
    key = " ".join(f"{number}: {trial['case'][0]}." for number, trial in zip(numbers, trials, strict=True))
    return table(label, f"F and numbers N by trial. {key}", header, rows, text_columns=())
