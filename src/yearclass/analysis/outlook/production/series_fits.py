"""One series fitted by each method and with each shape, and the tables of those fits."""

from dataclasses import asdict, dataclass
from typing import Literal

import numpy as np
import pandas as pd

from yearclass.analysis.outlook.production.fits import IMPOSSIBLE, SOUND, FitSummary, shape_of, summarise_fit
from yearclass.analysis.outlook.production.result import AgeBasedMsy, ProductionFacts
from yearclass.analysis.outlook.production.series import Series
from yearclass.analysis.outlook.recent import warn_of_pinned_end
from yearclass.errors import SettingError
from yearclass.messages import Message, plural
from yearclass.models.arrays import Array, IntArray, Mask
from yearclass.models.production import Production, averaged_effort, fit_dynamic, fit_equilibrium
from yearclass.models.production_series import longest_run
from yearclass.notes import Notes
from yearclass.settings import fleets
from yearclass.settings.fleets import Shape
from yearclass.wording import spans

FEWEST_YEARS = 8
_CURVE_POINTS = 41
_CURVE_REACH = 1.25  # times the highest effort


@dataclass(frozen=True)
class Observations:
    """The part of a series that a method can use."""

    series: Series
    method: Literal["equilibrium", "dynamic"]
    years: IntArray
    effort: Array
    rate: Array


@dataclass(frozen=True)
class SeriesFit:
    observations: Observations
    shape: Shape
    summary: FitSummary
    model: Production | None = None  # None if the observations are too poor to try

    @property
    def labels(self) -> dict[str, str]:
        """The columns that open each of its tables."""
        series, method = self.observations.series, self.observations.method
        return {"basis": series.basis, "fleet": series.fleet, "method": method, "model": str(self.shape)}

    @property
    def degrees_of_freedom(self) -> int:
        """Of a catch rate, whose dynamic fit estimates Fmsy and the first level too."""
        parameters = 4 if self.observations.method == "dynamic" else 2
        return len(self.observations.years) - parameters - (self.shape == "estimated")


def wanted_years(years: IntArray, settings: fleets.Production, notes: Notes) -> Mask:
    first, last = settings.years
    wanted = (years >= (first or years[0])) & (years <= (last or years[-1]))
    if not wanted.any():
        raise SettingError("production.years", f"lies outside the stock's years, {spans(years)}.")
    warn_of_pinned_end(last, years, Message("The production models"), "production.years", notes)
    return wanted


def note_average_years(average_years: int, notes: Notes) -> None:
    notes.assume(
        plural(
            "The production model's equilibrium fits average effort over {count} year.",
            "The production model's equilibrium fits average effort over {count} years.",
            count=average_years,
        ),
        "production.average_years",
    )


def fit_series(
    series: Series, years: IntArray, wanted: Mask, average_years: int, shapes: list[Shape]
) -> list[SeriesFit]:
    """`wanted` says which of the stock's `years` may be fitted."""
    usable = wanted & (series.rate > 0) & np.isfinite(series.effort)
    # The first years have too few before them to average.
    averaged = averaged_effort(np.concatenate([np.full(average_years - 1, np.nan), series.effort]), average_years)
    has_average = usable & np.isfinite(averaged)
    unbroken = longest_run(usable)
    fits = []
    for observations in (
        Observations(series, "equilibrium", years[has_average], averaged[has_average], series.rate[has_average]),
        Observations(series, "dynamic", years[unbroken], series.effort[unbroken], series.rate[unbroken]),
    ):
        fits += [_fit(observations, shape) for shape in dict.fromkeys(shapes)]
    return fits


def _fit(observations: Observations, shape: Shape) -> SeriesFit:
    effort, rate, basis = observations.effort, observations.rate, observations.series.basis
    if len(effort) < FEWEST_YEARS:
        too_short = f"it needs {FEWEST_YEARS} usable years, and has {len(effort)}"
        return SeriesFit(observations, shape, FitSummary.impossible(too_short))
    if np.ptp(effort) < 1e-6 * effort.max():
        return SeriesFit(observations, shape, FitSummary.impossible("fishing never varies"))
    if observations.method == "dynamic":
        model = fit_dynamic(effort, rate, shape_of(shape), effort_is_f=basis == "biomass")
    else:
        model = fit_equilibrium(effort, rate, shape_of(shape))
    return SeriesFit(observations, shape, summarise_fit(model, effort, basis, shape), model)


def facts_of(estimates: pd.DataFrame, average_years: int, age_based: AgeBasedMsy | None) -> ProductionFacts:
    sound_msy = estimates.loc[estimates["status"] == SOUND, "msy"].tolist()
    return ProductionFacts(
        average_years=average_years,
        fits=len(estimates),
        sound_fits=len(sound_msy),
        msy_range=(min(sound_msy), max(sound_msy)) if sound_msy else None,
        age_based=age_based,
    )


def fits_table(fits: list[SeriesFit]) -> pd.DataFrame:
    rows = []
    for fit in fits:
        row = fit.labels | asdict(fit.summary)
        if fit.model is not None:
            row |= {"first_year": fit.observations.years[0], "last_year": fit.observations.years[-1]}
        rows.append(row)
    return pd.DataFrame(rows)


def series_table(fits: list[SeriesFit]) -> pd.DataFrame:
    tables = []
    for fit in fits:
        if fit.model is not None:
            observations = fit.observations
            columns = {"year": observations.years, "effort": observations.effort, "rate": observations.rate}
            tables.append(pd.DataFrame({**fit.labels, **columns, "fitted": fit.model.fitted}))
    return pd.concat(tables) if tables else pd.DataFrame()


def curves_table(fits: list[SeriesFit]) -> pd.DataFrame:
    tables = []
    for fit in fits:
        if fit.model is not None and fit.summary.status != IMPOSSIBLE:
            effort = np.linspace(0, _CURVE_REACH * fit.observations.effort.max(), _CURVE_POINTS)
            rate = fit.model.rate(effort)
            tables.append(pd.DataFrame({**fit.labels, "effort": effort, "rate": rate, "yield": effort * rate}))
    return pd.concat(tables) if tables else pd.DataFrame()
