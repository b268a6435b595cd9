"""The page of a study of the production model."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from yearclass.analysis.result import as_array, file_of
from yearclass.analysis.studies.results import ProductionExperiments
from yearclass.models.arrays import Array, Mask
from yearclass.report import style
from yearclass.report.folder import shows
from yearclass.report.markdown import Markdown
from yearclass.report.pages.production import ESTIMATES, with_errors
from yearclass.report.style import BLUE, INK, ORANGE, RED
from yearclass.report.tables import number_column, table, text_column
from yearclass.settings.fleet_studies import Claim
from yearclass.settings.studies import ProductionStudy
from yearclass.wording import decimals

# For each basis: the column that its rate is plotted against, and the labels of the two axes.
_AXES = {
    "catch_rate": ("effort", "Effort", "Catch rate (t per unit)"),
    "biomass": ("f", "F (per year)", "Mean biomass (t)"),
}
_BIAS_BARS = ((-0.17, BLUE, "Catch rate against effort"), (0.17, ORANGE, "Biomass against F"))


def reference_fit(result: ProductionExperiments) -> "pd.Series[float]":
    """The first case's longest fit of biomass against F."""
    fits = _longest(result.fits)
    return fits[fits["basis"] == "biomass"].iloc[0]


def failed_claims(result: ProductionExperiments) -> int:
    return result.claims.loc[result.claims["status"] != "holds", "description"].nunique()


def failed_fits(result: ProductionExperiments) -> int:
    bias = _longest(result.bias)
    return int(bias.loc[bias["quantity"] == "msy", "failed"].sum())


def _longest(fits: pd.DataFrame) -> pd.DataFrame:
    return fits[fits["years"] == fits["years"].max()]


def estimates(result: ProductionExperiments, column: str) -> Markdown:
    """One of the four estimates, by each fit."""
    if column in ("optimal_biomass", "optimal_f"):
        basis, relation = "biomass", "biomass against F"
    else:
        basis, relation = "catch_rate", "catch rate against effort"
    equilibrium, dynamic = (fits[fits["basis"] == basis] for fits in (result.fits, result.dynamic_fits))
    columns = [
        text_column("Case", equilibrium["case"]),
        number_column("Years", equilibrium["years"]),
        number_column("Equilibrium fit", _starred(equilibrium, column)),
        number_column("Dynamic fit", _starred(dynamic, column)),
    ]
    if (equilibrium[f"published_{column}"] > 0).any():
        columns.append(number_column("Published", with_errors(equilibrium, f"published_{column}")))
    return table(f"fits-{column.replace('_', '-')}", f"{ESTIMATES[column]}, from {relation}.", *columns)


def _starred(fits: pd.DataFrame, column: str) -> list[str]:
    """A star marks an optimum far outside the data."""
    cells = zip(with_errors(fits, column), fits["status"], strict=True)
    return [f"{estimate}*" if status == "extrapolated" else estimate for estimate, status in cells]


def claims(result: ProductionExperiments, study: ProductionStudy) -> Markdown:
    """The results have a row for each claim and each length of series."""
    tests = result.claims
    shape = (len(study.claims), len(tests) // len(study.claims))
    years = " / ".join(map(str, tests["years"].head(shape[1])))
    return table(
        "claims",
        f"Each claim, tested on the optimal effort or F after {years} years. A dash is a fit that failed.",
        text_column("Claim", tests["description"].iloc[:: shape[1]]),
        text_column("Test", [_test(claim, study) for claim in study.claims]),
        number_column("Here (%)", as_array(tests["value"]).reshape(shape), _in_turn),
        number_column("Published (%)", as_array(tests["published"]).reshape(shape), _in_turn),
        text_column("Here it", map(_verdict, (tests["status"] == "holds").to_numpy().reshape(shape))),
    )


def _test(claim: Claim, study: ProductionStudy) -> str:
    first_case = next(iter(study.cases))
    measure = "Error" if claim.measure == "error" else f"Distance from {claim.against or first_case}"
    if claim.at_most is not None:
        return f"{measure} at most {claim.at_most:g}%"
    return f"{measure} at least {claim.at_least:g}%"


def _in_turn(values: Array) -> str:
    return " / ".join(decimals(value, 0) for value in values)


def _verdict(holds: Mask) -> str:
    if holds.all():
        return "Holds"
    return "Holds in part" if holds.any() else Markdown("**Does not hold**")


@shows(file_of(ProductionExperiments, "series"), file_of(ProductionExperiments, "curves"))
def cases(result: ProductionExperiments) -> Figure:
    """One row a case."""
    runs, curves = result.series.groupby("case", sort=False), result.curves
    figure, panels = style.panels(2 * len(runs), height=1.75)
    for (case, run), left, right in zip(runs, panels[::2], panels[1::2], strict=True):
        for axes, (basis, (effort, x_label, y_label)) in zip((left, right), _AXES.items(), strict=True):
            curve = curves[(curves["case"] == case) & (curves["basis"] == basis)]
            axes.plot(run[effort], run[basis], "o", color=INK, markersize=2.5)
            axes.plot(curve["effort"], curve["rate"], color=BLUE)
            style.from_zero(axes, y_label)
            style.x_from_zero(axes, x_label)
        style.title(left, style.readable(case, 36))
    return figure


@shows(file_of(ProductionExperiments, "bias"))
def biases(result: ProductionExperiments) -> Figure:
    bias = _longest(result.bias)
    names = [style.readable(case, 24) for case in bias["case"].unique()]
    of_msy = bias["quantity"] == "msy"
    figure, (left, right) = style.panels(2, height=1.1 + 0.4 * len(names))
    _error_bars(left, bias[of_msy], names, "MSY")
    _error_bars(right, bias[~of_msy], [""] * len(names), "Optimal effort or F")
    style.legend_above(figure, left, 2)
    return figure


def _error_bars(axes: Axes, bias: pd.DataFrame, names: list[str], title: str) -> None:
    for (_, errors), (shift, colour, label) in zip(bias.groupby("basis", sort=False), _BIAS_BARS, strict=True):
        places = np.arange(len(names)) + shift
        axes.hlines(places, errors["low"], errors["high"], color=colour, linewidth=1)
        axes.hlines(places, errors["lower"], errors["upper"], color=colour, linewidth=5, label=label)
        axes.plot(errors["median"], places, "|", color=INK, markersize=7)
    axes.axvline(0, color=RED, linewidth=1)
    axes.set_yticks(range(len(names)), names)
    axes.invert_yaxis()
    axes.grid(False)
    axes.set_xlabel("Error (% of the true value)")
    style.title(axes, title)
