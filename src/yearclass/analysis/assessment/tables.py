"""A fit as labelled tables. A method that has no such table leaves it with its header only."""

from collections.abc import Iterator
from typing import Any, TypeAlias

import numpy as np

from yearclass.analysis.assessment.case import Tuned
from yearclass.inputs.stock import Stock
from yearclass.legacy.store import StockResults
from yearclass.models.dynamics import mean_f, survivors
from yearclass.models.tuning.xsa import XsaFit

Rows: TypeAlias = Iterator[tuple[Any, ...]]


def write_tables(results: StockResults, stock: Stock, tuned: Tuned) -> None:
    for name, header, rows in (
        ("iterations", "iteration change fbar", _iterations),
        (
            "catchability",
            "fleet age model log_q intercept slope standard_error observations measure correlation",
            _series,
        ),
        ("residuals", "fleet year age value observed fitted weight", _residuals),
        ("survivors", "year age value index_share internal_se external_se", _survivors),
        ("survivor_weights", "age source fleet share", _weights),
        ("survivor_estimates", "year_class source fleet year age log_survivors weight", _estimates),
    ):
        columns = header.split()
        results.write_rows(
            f"tuning/{name}.csv", columns, (dict(zip(columns, row, strict=True)) for row in rows(stock, tuned))
        )


def _iterations(stock: Stock, tuned: Tuned) -> Rows:
    for iteration, (change, f) in enumerate(zip(tuned.fit.changes, tuned.fit.f_history, strict=True), start=1):
        yield iteration, change, mean_f(f, stock.fbar_positions)


def _series(stock: Stock, tuned: Tuned) -> Rows:
    if fit := tuned.fit.calibration:
        correlation = fit.correlation
        for i, label in enumerate(tuned.labels):
            line = (
                (-fit.intercept[i], None, None) if fit.form[i] == "constant" else (None, fit.intercept[i], fit.slope[i])
            )
            quality = fit.standard_error[i], fit.observations.count[i]
            yield label.fleet, label.age, fit.form[i], *line, *quality, label.measure, correlation[i]


def _residuals(stock: Stock, tuned: Tuned) -> Rows:
    if fit := tuned.fit.calibration:
        seen = fit.observations
        for i in np.lexsort((seen.series, seen.year, seen.fleet)):
            label = tuned.labels[seen.series[i]]
            observed = seen.indices[seen.series[i]].values[seen.year[i]]
            year = stock.years[seen.year[i]] - label.lead
            yield label.fleet, year, label.age, fit.residuals[i], observed, fit.fitted[i], seen.weight[i]


def _survivors(stock: Stock, tuned: Tuned) -> Rows:
    population, support = tuned.fit.population, tuned.fit.support
    left = survivors(population.numbers[-1], population.f[-1] + stock.biology.natural_mortality[-1])
    for i, age in enumerate(stock.true_ages):
        behind = (support.index_share[i], support.internal_se[i], support.external_se[i]) if support else (None,) * 3
        yield stock.years[-1] + 1, age + 1, left[i], *behind


def _weights(stock: Stock, tuned: Tuned) -> Rows:
    for source, shares in tuned.fit.support.weights.items() if tuned.fit.support else ():
        origin = (source, None) if isinstance(source, str) else ("fleet", tuned.sources[source])
        if shares.any():
            yield from ((age + 1, *origin, share) for age, share in zip(stock.true_ages, shares, strict=True))


def _estimates(stock: Stock, tuned: Tuned) -> Rows:
    """Every weighted estimate behind the cohorts alive in the last year."""
    if not (isinstance(fit := tuned.fit, XsaFit) and fit.calibration):
        return
    seen, indexed = fit.calibration.observations, fit.from_indices
    for cohort in tuned.fishery.cohorts.of_cell[-1, ::-1]:
        year_class = stock.oldest_year_class + cohort
        for i in np.flatnonzero(indexed.cohort == cohort):
            cell = tuned.sources[seen.fleet[i]], stock.years[seen.year[i]], stock.ages[seen.age[i]]
            yield year_class, "fleet", *cell, indexed.log_survivors[i], indexed.weight[i]
        for source, shrinkage in fit.shrinkage.items():
            if shrinkage.weight[cohort] > 0:
                yield year_class, source, None, None, None, shrinkage.log_survivors[cohort], shrinkage.weight[cohort]
