"""A fit as the assessment's tables. A method that has no such table leaves it empty."""

import numpy as np
import pandas as pd

from yearclass.analysis.assessment.case import Tuned
from yearclass.inputs.stock import Stock
from yearclass.models import dynamics
from yearclass.models.tuning.xsa import XsaFit


def iterations(stock: Stock, tuned: Tuned) -> pd.DataFrame:
    fit = tuned.fit
    return pd.DataFrame(
        {
            "iteration": np.arange(1, len(fit.changes) + 1),
            "change": fit.changes,
            "fbar": [dynamics.mean_f(f, stock.fbar_positions) for f in fit.f_history],
        }
    )


def catchability(tuned: Tuned) -> pd.DataFrame:
    calibration = tuned.fit.calibration
    if calibration is None:
        return pd.DataFrame()
    constant = np.array(calibration.form) == "constant"
    return pd.DataFrame(
        {
            "fleet": [label.fleet for label in tuned.labels],
            "age": [label.age for label in tuned.labels],
            "model": calibration.form,
            "log_q": np.where(constant, -calibration.intercept, np.nan),
            "intercept": np.where(constant, np.nan, calibration.intercept),
            "slope": np.where(constant, np.nan, calibration.slope),
            "standard_error": calibration.standard_error,
            "observations": calibration.observations.count,
            "measure": [label.measure for label in tuned.labels],
            "correlation": calibration.correlation,
        }
    )


def residuals(stock: Stock, tuned: Tuned) -> pd.DataFrame:
    """By fleet, then year, then age."""
    calibration = tuned.fit.calibration
    if calibration is None:
        return pd.DataFrame()
    observations = calibration.observations
    labels = [tuned.labels[series] for series in observations.series]
    index_values = np.array([index.values for index in observations.indices])
    table = pd.DataFrame(
        {
            "fleet": [label.fleet for label in labels],
            "year": stock.years[0] + observations.year - [label.lead for label in labels],
            "age": [label.age for label in labels],
            "value": calibration.residuals,
            "observed": index_values[observations.series, observations.year],
            "fitted": calibration.fitted,
            "weight": observations.weight,
        }
    )
    return table.iloc[np.lexsort((observations.series, observations.year, observations.fleet))]


def survivors(stock: Stock, tuned: Tuned) -> pd.DataFrame:
    population, support = tuned.fit.population, tuned.fit.support
    last_z = population.f[-1] + stock.biology.natural_mortality[-1]
    numbers = dynamics.survivors(population.numbers[-1], last_z)[: len(stock.true_ages)]
    table = pd.DataFrame({"year": stock.years[-1] + 1, "age": stock.true_ages + 1, "value": numbers})
    if support is None:
        return table
    return table.assign(
        index_share=support.index_share, internal_se=support.internal_se, external_se=support.external_se
    )


def survivor_weights(stock: Stock, tuned: Tuned) -> pd.DataFrame:
    support = tuned.fit.support
    if support is None:
        return pd.DataFrame()
    rows = []
    for source, shares in support.weights.items():
        if not shares.any():
            continue
        origin = {"source": source} if isinstance(source, str) else {"source": "fleet", "fleet": tuned.sources[source]}
        for age, share in zip(stock.true_ages + 1, shares, strict=True):
            rows.append({"age": age, **origin, "share": share})
    return pd.DataFrame(rows)


def survivor_estimates(stock: Stock, tuned: Tuned) -> pd.DataFrame:
    """Every weighted estimate behind the cohorts alive in the last year, the oldest first."""
    fit = tuned.fit
    if not isinstance(fit, XsaFit) or fit.calibration is None:
        return pd.DataFrame()
    observations = fit.calibration.observations
    from_indices = pd.DataFrame(
        {
            "year_class": stock.oldest_year_class + fit.from_indices.cohort,
            "source": "fleet",
            "fleet": [tuned.sources[number] for number in observations.fleet],
            "year": stock.years[observations.year],
            "age": stock.ages[observations.age],
            "log_survivors": fit.from_indices.log_survivors,
            "weight": fit.from_indices.weight,
        }
    )
    table = pd.concat([from_indices, *_shrinkage_estimates(stock, fit)])
    alive = table["year_class"].isin(stock.years[-1] - stock.true_ages)
    return table[alive].sort_values("year_class", kind="stable")


def _shrinkage_estimates(stock: Stock, fit: XsaFit) -> list[pd.DataFrame]:
    by_source = []
    for source, estimates in fit.shrinkage.items():
        table = pd.DataFrame(
            {
                "year_class": stock.oldest_year_class + estimates.cohort,
                "source": source,
                "log_survivors": estimates.log_survivors,
                "weight": estimates.weight,
            }
        )
        by_source.append(table[table["weight"] > 0])
    return by_source
