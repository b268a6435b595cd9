"""The page of the sensitivity runs."""

import pandas as pd
from matplotlib.figure import Figure

from yearclass.analysis.advice.results import Sensitivity
from yearclass.analysis.result import file_of
from yearclass.labels import FACTORS
from yearclass.report import style
from yearclass.report.folder import shows
from yearclass.report.markdown import Markdown
from yearclass.report.pages.diagnostics import status_column
from yearclass.report.style import INK, TONNES
from yearclass.report.tables import Column, number_column, table, text_column
from yearclass.report.view import StockView
from yearclass.wording import TIMES, capitalised, rounded, signed, spans, whole

_AS_ASSESSED = "none"


def factors(view: StockView) -> list[str]:
    """The inputs that were multiplied."""
    return [factor for factor in view.results.sensitivity.summary["factor"].unique() if factor != _AS_ASSESSED]


def _label(view: StockView, factor: str) -> str:
    if factor != "recent_catch":
        return FACTORS[factor]
    recent_years = view.results.settings("sensitivity").sensitivity.recent_years
    return f"Catch of {spans(view.results.stock.years[-recent_years:])}"


def _varying(cases: pd.DataFrame, factor: str) -> pd.DataFrame:
    """The cases of one factor, and the assessment itself, by multiplier."""
    return cases[cases["factor"].isin([_AS_ASSESSED, factor])].sort_values("multiplier", kind="stable")


def every_case(view: StockView) -> Markdown:
    def name(factor: str, multiplier: float) -> str:
        return "As assessed" if factor == _AS_ASSESSED else f"{_label(view, factor)} {TIMES} {multiplier:g}"

    cases = view.results.sensitivity.cases
    if view.is_state_space:
        cases = cases[cases["factor"] != "terminal_f"]
    return table(
        "cases",
        "The assessment and the advised catch in each case. Weights are in tonnes.",
        text_column("Case", map(name, cases["factor"], cases["multiplier"])),
        *_outcomes(view, cases),
    )


def every_choice(view: StockView) -> Markdown:
    sensitivity = view.results.sensitivity
    choices = pd.concat([sensitivity.cases.iloc[:1], sensitivity.choices], ignore_index=True)
    return table(
        "choices",
        "The assessment and the advised catch under other settings of XSA. Weights are in tonnes.",
        text_column("Setting", ["As assessed", *map(capitalised, sensitivity.choices["choice"])]),
        *_outcomes(view, choices),
    )


def _outcomes(view: StockView, cases: pd.DataFrame) -> list[Column]:
    return [
        number_column(f"SSB {view.last_year}", cases["ssb"], whole),
        number_column(f"F {view.last_year}", cases["fbar"], rounded),
        number_column("Fmsy", cases["fmsy"], rounded),
        number_column("Blim", cases["blim"], whole),
        number_column(f"Advice {view.results.advice.headline.year}", cases["catch"], whole),
        number_column("Change (%)", cases["catch_change"], lambda change: signed(round(change, 6))),
        status_column(cases),
    ]


def cohort_by_case(view: StockView, factor: str) -> Markdown:
    cases = _varying(view.results.sensitivity.cohort, factor)
    assessed = cases[cases["factor"] == _AS_ASSESSED]
    columns = [number_column("Age", assessed["age"]), number_column("Year", assessed["year"])]
    for multiplier, cohort in cases.groupby("multiplier"):
        columns.append(number_column(f"F ({TIMES}{multiplier:g})", cohort["f"], rounded))
        columns.append(number_column(f"N ({TIMES}{multiplier:g})", cohort["numbers"], whole))
    return table(
        f"cohort-{factor.replace('_', '-')}",
        f"F and numbers (thousands) of one year class. {_label(view, factor)} is multiplied as each heading says.",
        *columns,
    )


@shows(file_of(Sensitivity, "cases"))
def advice_by_case(view: StockView) -> Figure:
    labels = {"ssb": f"SSB in {view.last_year}", "catch": f"Advised catch in {view.results.advice.headline.year}"}
    figure, panels = style.panels(2, height=3.0)
    for axes, (column, label) in zip(panels, labels.items(), strict=True):
        for factor, colour, marker in zip(FACTORS, style.COLOURS, "os^D", strict=False):
            cases = _varying(view.results.sensitivity.cases, factor)
            if factor in factors(view):
                (line,) = axes.plot(cases["multiplier"], cases[column], color=colour, label=_label(view, factor))
                line.set(marker=marker, markersize=3.5, linewidth=1.1)
        axes.set_xlabel("Multiplier")
        style.from_zero(axes, label, TONNES)
    style.legend_above(figure, panels[0], 4)
    return figure


@shows(file_of(Sensitivity, "summary"))
def ssb_by_case(view: StockView) -> Figure:
    assessed, cases = view.results.assessment.summary, view.results.sensitivity.summary
    multiplied = factors(view)
    figure, panels = style.panels(len(multiplied), height=2.3)
    for axes, factor in zip(panels, multiplied, strict=True):
        axes.plot(assessed["year"], assessed["ssb"], color=INK, linewidth=1.3, zorder=3)
        runs = cases[cases["factor"] == factor].groupby("multiplier", sort=False)
        for (multiplier, run), (colour, dashes) in zip(runs, style.RUNS, strict=False):
            label = f"{TIMES}{multiplier:g}"
            axes.plot(run["year"], run["ssb"], color=colour, linestyle=dashes, linewidth=1, label=label)
        style.legend(axes)
        style.by_year(axes)
        style.from_zero(axes, "SSB", TONNES)
        style.title(axes, _label(view, factor))
    return figure
