"""An XSA fit as labelled tables."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from yearclass.inputs.stock import Stock
from yearclass.models.arrays import Array, ratio
from yearclass.models.xsa import Fit
from yearclass.steps.tuning.tuned import TABLES


def index_share(fit: Fit) -> Array:
    """For each cohort, the indices' share of the weight behind its survivors."""
    cohort = fit.cohorts.of_cell[fit.observations.year, fit.observations.age]
    weight = np.bincount(cohort, fit.from_indices.weight, fit.cohorts.count).astype(float)
    return ratio(weight, weight + fit.f_shrinkage.weight + fit.population_shrinkage.weight, 0.0)


def tables(stock: Stock, fit: Fit, fleet_names: list[str]) -> dict[str, dict[str, Iterable[Any]]]:
    seen, calibration, names = fit.observations, fit.calibration, np.array(fleet_names)
    alive = fit.cohorts.of_cell[-1]
    estimates = _survivor_estimates(stock, fit, fleet_names)
    return {
        "iterations": {"iteration": range(1, len(fit.changes) + 1), "change": fit.changes},
        "catchability": {
            "fleet": names[seen.series_fleet],
            "age": stock.ages[seen.series_age],
            "model": np.where(seen.power, "power", "constant"),
            "log_q": np.where(seen.power, np.nan, -calibration.intercept),
            "intercept": np.where(seen.power, calibration.intercept, np.nan),
            "slope": np.where(seen.power, calibration.slope, np.nan),
            "standard_error": calibration.standard_error,
            "observations": seen.count,
        },
        "residuals": {
            "fleet": names[seen.fleet],
            "year": stock.years[seen.year],
            "age": stock.ages[seen.age],
            "value": fit.residuals,
        },
        "survivors": {
            "year": np.full(len(alive), stock.years[-1] + 1),
            "age": stock.true_ages + 1,
            "value": fit.survivors[alive],
            "index_share": index_share(fit)[alive],
        },
        "survivor_estimates": dict(zip(TABLES["survivor_estimates"], zip(*estimates, strict=True), strict=False)),
    }


def _survivor_estimates(stock: Stock, fit: Fit, names: list[str]) -> list[tuple[Any, ...]]:
    """Every weighted estimate behind the cohorts alive in the last year."""
    seen = fit.observations
    observed_cohort = fit.cohorts.of_cell[seen.year, seen.age]
    rows: list[tuple[Any, ...]] = []
    for cohort in fit.cohorts.of_cell[-1, ::-1]:
        year_class = stock.oldest_year_class + cohort
        for i in np.flatnonzero(observed_cohort == cohort):
            cell = names[seen.fleet[i]], stock.years[seen.year[i]], stock.ages[seen.age[i]]
            rows.append((year_class, "fleet", *cell, fit.from_indices.log_survivors[i], fit.from_indices.weight[i]))
        for source, shrinkage in (("f_shrinkage", fit.f_shrinkage), ("population_shrinkage", fit.population_shrinkage)):
            if shrinkage.weight[cohort] > 0:
                rows.append(
                    (year_class, source, None, None, None, shrinkage.log_survivors[cohort], shrinkage.weight[cohort])
                )
    return rows
