"""A state-space fit as the assessment's tables."""

from typing import Any

import numpy as np
import pandas as pd

from yearclass.analysis.assessment.sam.fit import SamFit
from yearclass.analysis.assessment.sam.parameters import meaning, on_natural_scale
from yearclass.analysis.assessment.sam.results import INTERVAL_SDS, SavedSetUp, StateSpaceFiles
from yearclass.analysis.result import as_array
from yearclass.inputs.sam.set_up import SamSetUp
from yearclass.models.arrays import Array, IntArray, ratio
from yearclass.models.state_space.model import UNUSED, Fleet, Parameter
from yearclass.models.state_space.residuals import age_correlations, fitted
from yearclass.models.state_space.uncertainty import Uncertainty, uncertainty

_ESTIMATED = ("ssb", "fbar", "recruitment", "tsb")
_SERIES = ["fleet", "age"]
_SHARED_MEASURES = {"numbers_at_age": "numbers", "total_biomass": "tsb", "fishable_biomass": "exploitable"}


def tabulate(sam: SamFit, set_up: SamSetUp) -> StateSpaceFiles:
    errors = uncertainty(sam.fit)
    observations = _observations(sam)
    return StateSpaceFiles(
        saved=SavedSetUp(set_up=set_up),
        estimates=_estimates(sam, errors),
        states=_states(sam, errors),
        bands=_bands(sam, errors),
        biology=_biology(sam),
        parameters=_parameters(sam, errors),
        parameter_meanings=_parameter_meanings(sam, errors),
        parameter_correlations=_parameter_correlations(sam, errors),
        series=_series(sam, observations),
        observations=observations,
        age_correlations=_age_correlations(sam),
    )


def facts(sam: SamFit) -> dict[str, Any]:
    """The keys that `fit.json` has only under `sam`."""
    fit = sam.fit
    return {
        "negative_log_likelihood": fit.negative_log_likelihood,
        "aic": 2 * (fit.negative_log_likelihood + len(fit.estimated)),
        "parameters": len(fit.estimated),
        "largest_gradient": fit.largest_gradient,
        "hessian_is_positive": fit.hessian_is_positive,
        "at_bound": [str(parameter) for parameter in fit.at_bound],
        "exact_fleets": sam.exact_fleets,
    }


def survey_residuals(sam: SamFit, files: StateSpaceFiles) -> pd.DataFrame:
    """As every method gives them, in `residuals.csv`."""
    used = files.observations[
        (files.observations["fleet"] != sam.fleet_names[0]) & files.observations["observed"].notna()
    ]
    residuals = used[["fleet", "year", "age", "observed", "fitted"]]
    return residuals.assign(value=np.log(used["observed"] / used["fitted"]), weight=1.0)


def survey_catchability(files: StateSpaceFiles, residuals: pd.DataFrame) -> pd.DataFrame:
    """As every method gives it, in `catchability.csv`. A power is written as ln N = intercept + slope x ln(index)."""
    rows = []
    for _, cells in residuals.groupby(_SERIES, dropna=False):
        observed, fitted_values = np.log(as_array(cells[["observed", "fitted"]])).T
        fleet, age = cells[_SERIES].iloc[0]
        correlation = _correlation(observed, fitted_values)
        rows.append({"fleet": fleet, "age": age, "observations": len(cells), "correlation": correlation})
    series = files.series.merge(pd.DataFrame(rows).astype({"age": "Int64"}), on=_SERIES)
    constant = series["power"] == 1
    return series[[*_SERIES, "observations", "correlation"]].assign(
        model=np.where(constant, "constant", "power"),
        log_q=series["log_q"].where(constant),
        intercept=(-series["log_q"] / series["power"]).mask(constant),
        slope=(1 / series["power"]).mask(constant),
        standard_error=series["sd"],
        measure=series["measure"].replace(_SHARED_MEASURES),
    )


def _correlation(first: Array, second: Array) -> float:
    first, second = first - first.mean(), second - second.mean()
    return float(ratio(first @ second, np.sqrt((first @ first) * (second @ second))))


def by_cell(years: IntArray, ages: IntArray | list[int | None], **columns: Array) -> pd.DataFrame:
    """Matrices of `(year, age)` as the columns of a tidy table."""
    labels = {"year": np.repeat(years, len(ages)), "age": pd.array(list(ages) * len(years), dtype="Int64")}
    return pd.DataFrame(labels | {name: values.ravel() for name, values in columns.items()})


def _estimates(sam: SamFit, errors: Uncertainty) -> pd.DataFrame:
    by_quantity = []
    for quantity in _ESTIMATED:
        columns = {"value": errors.summary[quantity], "sd_log": errors.summary_sd_log[quantity]}
        by_quantity.append(pd.DataFrame({"year": sam.years, "quantity": quantity, **columns}))
    return pd.concat(by_quantity)


def _bands(sam: SamFit, errors: Uncertainty) -> pd.DataFrame:
    by_quantity = []
    for quantity in (*_ESTIMATED, "catch"):
        value = errors.summary[quantity]
        with np.errstate(over="ignore"):
            factor = np.exp(INTERVAL_SDS * errors.summary_sd_log[quantity])
        columns = {"value": value, "low": value / factor, "high": value * factor}
        by_quantity.append(pd.DataFrame({"year": sam.years, "quantity": quantity, **columns}))
    return pd.concat(by_quantity).dropna(subset="value")


def _states(sam: SamFit, errors: Uncertainty) -> pd.DataFrame:
    population = sam.fit.population
    return by_cell(
        sam.years,
        sam.ages,
        numbers=population.numbers,
        numbers_sd_log=errors.numbers_sd_log,
        f=population.f,
        f_sd_log=errors.f_sd_log,
        selectivity=ratio(population.f, errors.summary["fbar"][:, None]),
    )


def _biology(sam: SamFit) -> pd.DataFrame:
    by_quantity = []
    for name, table in sam.modelled_biology.items():
        observed = pd.DataFrame(getattr(sam.fit.model.biology, name), index=sam.years).reindex(table.index)
        cells = by_cell(table.index.to_numpy(), sam.ages, observed=observed.to_numpy(), value=table.to_numpy())
        by_quantity.append(cells.assign(quantity=name))
    return pd.concat(by_quantity) if by_quantity else pd.DataFrame()


def _parameters(sam: SamFit, errors: Uncertainty) -> pd.DataFrame:
    values = sam.fit.parameters
    rows = []
    for parameter, sd in zip(sam.fit.estimated, errors.parameter_sd, strict=True):
        rows.append({"name": parameter.name, "index": parameter.key, "value": values[parameter], "sd": sd})
    return pd.DataFrame(rows)


def _parameter_meanings(sam: SamFit, errors: Uncertainty) -> pd.DataFrame:
    sds = dict(zip(sam.fit.estimated, errors.parameter_sd, strict=True))
    at_bound = sam.fit.at_bound
    rows = []
    for parameter, value in sam.fit.parameters.items():
        if parameter not in sds:
            status, margin = "fixed", np.nan
        elif parameter in at_bound:
            status, margin = "at_bound", np.nan
        else:
            status, margin = "estimated", INTERVAL_SDS * sds[parameter]
        natural, *ends = on_natural_scale(sam, parameter, np.array([value, value - margin, value + margin]))
        rows.append(
            {
                "name": parameter.name,
                "index": parameter.key,
                "meaning": meaning(sam, parameter),
                "status": status,
                "value": natural,
                "low": min(ends),
                "high": max(ends),
            }
        )
    return pd.DataFrame(rows)


def _parameter_correlations(sam: SamFit, errors: Uncertainty) -> pd.DataFrame:
    estimated = sam.fit.estimated
    pairs = [(*first, *second) for first in estimated for second in estimated]
    table = pd.DataFrame(pairs, columns=["name", "index", "other_name", "other_index"])
    return table.assign(value=errors.correlations.ravel())


def _observations(sam: SamFit) -> pd.DataFrame:
    by_fleet = []
    for (name, fleet), fleet_fit in zip(sam.fleets, fitted(sam.fit), strict=True):
        cells = by_cell(
            sam.years[fleet.years],
            sam.ages_of(fleet),
            observed=np.where(fleet.values > 0, fleet.values, np.nan),
            fitted=fleet_fit.predicted,
            sd=fleet_fit.sd,
            multiplier=np.exp(_values_at(sam, "logScale", fleet.scale_keys, fleet.values.shape)),
        )
        by_fleet.append(cells.assign(fleet=name))
    return pd.concat(by_fleet)


def _series(sam: SamFit, observations: pd.DataFrame) -> pd.DataFrame:
    by_fleet = []
    for name, fleet in sam.fleets:
        shape = fleet.ages.shape
        cells = observations[observations["fleet"] == name]
        variances = cells["sd"].where(cells["observed"].notna()).to_numpy().reshape(fleet.values.shape) ** 2
        columns = {
            "fleet": name,
            "age": pd.array(sam.ages_of(fleet), dtype="Int64"),
            "measure": fleet.measures,
            "time": fleet.time,
            "plus_group": _plus_group_marks(fleet),
            "log_q": _values_at(sam, "logFpar", fleet.catchability_keys, shape),
            "power": np.exp(_values_at(sam, "logQpow", fleet.power_keys, shape)),
            "sd": np.sqrt(ratio(np.nansum(variances, axis=0), np.isfinite(variances).sum(axis=0))),
        }
        by_fleet.append(pd.DataFrame(columns))
    return pd.concat(by_fleet)


def _plus_group_marks(fleet: Fleet) -> IntArray:
    marks = np.zeros(len(fleet.ages), dtype=np.int64)
    marks[-1] = fleet.plus_group
    return marks


def _values_at(sam: SamFit, name: str, keys: IntArray | None, shape: tuple[int, ...]) -> Array:
    """The parameter of each key, and 0 where there is none."""
    values = np.zeros(shape)
    if keys is not None:
        for key in np.unique(keys[keys != UNUSED]).tolist():
            values[keys == key] = sam.fit.parameters.get(Parameter(name, key), np.nan)
    return values


def _age_correlations(sam: SamFit) -> pd.DataFrame:
    rows = []
    for (name, fleet), correlations in zip(sam.fleets, age_correlations(sam.fit), strict=True):
        if correlations is not None:
            ages = sam.ages_of(fleet)
            for (row, column), value in np.ndenumerate(correlations):
                rows.append({"fleet": name, "age": ages[row], "other_age": ages[column], "value": value})
    return pd.DataFrame(rows)
