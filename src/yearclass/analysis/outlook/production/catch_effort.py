"""The step `production` of a stock without ages, where the production models are the assessment."""

import numpy as np
import pandas as pd

from yearclass.analysis.data.catch_effort import CatchEffortData
from yearclass.analysis.outlook.production.biases import warn_of_biases
from yearclass.analysis.outlook.production.biomass import Observed, fit_all_indices, interval
from yearclass.analysis.outlook.production.findings import findings
from yearclass.analysis.outlook.production.fits import shape_of
from yearclass.analysis.outlook.production.result import USUAL_LEVEL, ProductionModels
from yearclass.analysis.outlook.production.series import Series
from yearclass.analysis.outlook.production.series_fits import (
    FEWEST_YEARS,
    SeriesFit,
    curves_table,
    facts_of,
    fit_series,
    fits_table,
    note_average_years,
    series_table,
    wanted_years,
)
from yearclass.analysis.result import as_array
from yearclass.errors import InputError, SettingError
from yearclass.messages import Message
from yearclass.models.arrays import Array
from yearclass.models.production import averaged_effort, fit_equilibrium
from yearclass.notes import Notes
from yearclass.settings.fleets import Production
from yearclass.settings.schema import StockSettings
from yearclass.wording import counted, listed, spans, whole

_LONGEST_AVERAGE = 5  # years
_AS_CLOSE = 1.05  # times the least sum of squares
_ROUNDING = 0.01  # a relative misfit that tells no k from another
_YOUNG_FISHERY = 0.2  # of the highest catch
_MOST_PARAMETERS = 4  # of the stock; each index adds one


def assess_catch_and_effort(data: CatchEffortData, settings: StockSettings) -> ProductionModels:
    production, notes = settings.production, Notes()
    observed = _observed(data, production, notes)
    shapes = list(dict.fromkeys(production.shapes))
    level = settings.report.interval or USUAL_LEVEL
    biomass = fit_all_indices(observed, shapes, _start(observed, production, notes), level)

    by_index = zip(observed.names, observed.indices, strict=True)
    catch_rates = [Series("catch_rate", name, observed.catch / rate, rate) for name, rate in by_index]
    average_years = _average_years(catch_rates, production)
    note_average_years(average_years, notes)
    fits = []
    for series in catch_rates:
        fits += fit_series(series, observed.years, np.full(len(observed.years), True), average_years, shapes)
    estimates = _with_intervals(fits, level)
    doubts = warn_of_biases(data, observed, biomass, estimates, notes)
    return ProductionModels(
        facts=facts_of(estimates, average_years, None),
        fits=estimates,
        series=series_table(fits),
        curves=curves_table(fits),
        catchability=pd.DataFrame(),
        catchability_trends=pd.DataFrame(),
        biomass=biomass,
        verdicts=doubts.verdicts(list(findings(data, observed, biomass, doubts))),
        notes=notes,
        finding=_finding(biomass.fit.msy, estimates),
    )


def _observed(data: CatchEffortData, settings: Production, notes: Notes) -> Observed:
    """The catches of all years drive the model. `production.years` only says which values of the indices are fitted."""
    years = data.catch["year"].to_numpy()
    names = data.indices["fleet"].unique().tolist()
    if settings.fleets != "auto":
        if not settings.fleets or set(settings.fleets) - set(names):
            raise SettingError("production.fleets", f"should name one or more of {listed(names)}.")
        names = [name for name in names if name in settings.fleets]
    by_year = data.indices.pivot(index="fleet", columns="year", values="value").reindex(index=names, columns=years)
    indices = np.where(wanted_years(years, settings, notes), as_array(by_year), np.nan)
    has_values = np.isfinite(indices).sum(axis=1) > 0
    names, indices = [name for name, kept in zip(names, has_values, strict=True) if kept], indices[has_values]

    fitted_years = years[np.isfinite(indices).any(axis=0)]
    if len(fitted_years) < FEWEST_YEARS or np.isfinite(indices).sum() <= _MOST_PARAMETERS + len(names):
        raise InputError(
            f"A production model needs a catch rate or an index in {FEWEST_YEARS} years or more, but the catch of "
            f"{spans(years)} has one in {counted(len(fitted_years), 'year')}. Add years, or widen any that "
            "`data.years`, `data.fleets` and `production` choose."
        )
    return Observed(years, as_array(data.catch["catch"]), names, indices)


def _start(observed: Observed, settings: Production, notes: Notes) -> float | None:
    """None to estimate it."""
    start = settings.dynamic.start
    if start == "auto" and observed.catch[0] < _YOUNG_FISHERY * observed.catch.max():
        message = Message(
            "The stock is taken to be unfished in {year}, since the catch was small.", year=observed.years[0]
        )
        notes.assume(message, "production.dynamic.start", audience="manager")
        return 1.0
    return None if isinstance(start, str) else start


def _average_years(catch_rates: list[Series], settings: Production) -> int:
    """Fox's k. With no ages to count, it is the least whose fit is about as close as any, on the same years."""
    if settings.average_years != "auto":
        return settings.average_years
    candidates = range(1, _LONGEST_AVERAGE + 1)
    misfits = np.zeros(len(candidates))
    for series in catch_rates:
        padded = np.concatenate([np.full(_LONGEST_AVERAGE - 1, np.nan), series.effort])
        efforts = np.array([averaged_effort(padded, years)[-len(series.effort) :] for years in candidates])
        known = np.isfinite(efforts).all(axis=0)
        if known.sum() >= FEWEST_YEARS and np.ptp(efforts[:, known], axis=1).all():
            rates = np.tile(series.rate[known], (len(candidates), 1))
            fit = fit_equilibrium(efforts[:, known], rates, shape_of(settings.shapes[0]))
            misfits += ((rates / fit.fitted - 1) ** 2 + _ROUNDING**2).sum(axis=1)
    return candidates[int((misfits <= _AS_CLOSE * misfits.min()).argmax())]


def _with_intervals(fits: list[SeriesFit], level: int) -> pd.DataFrame:
    estimates = fits_table(fits)
    degrees_of_freedom: Array = np.array([fit.degrees_of_freedom for fit in fits], dtype=float)
    for name in ("msy", "optimal_effort"):
        values, errors = as_array(estimates[name]), as_array(estimates[f"{name}_error"]) / 100
        estimates[f"{name}_low"], estimates[f"{name}_high"] = interval(values, errors, degrees_of_freedom, level)
    return estimates


def _finding(dynamic_msy: float, estimates: pd.DataFrame) -> str:
    finding = f"MSY {whole(dynamic_msy)} t by the dynamic model"
    first = estimates.iloc[0]
    if first["msy"] > 0:
        finding += f", and {whole(first['msy'])} t at an effort of {whole(first['optimal_effort'])} in equilibrium"
    return finding
