"""A Kalman filter for the model made linear about its mode. States are departures from that mode."""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from scipy import linalg

from yearclass.models.arrays import Array, IntArray
from yearclass.models.state_space.banded import Factor
from yearclass.models.state_space.blocks import Blocks, pairs_of
from yearclass.models.state_space.laplace import Point, process_terms
from yearclass.models.state_space.observation_terms import observation_terms
from yearclass.models.state_space.stock import Stock
from yearclass.models.state_space.terms import Term, as_given, normal

_LOG_VAGUE_SD = float(np.log(10))  # SAM's, for the states that nothing else gives a distribution


@dataclass(frozen=True)
class _Errors:
    """One fleet's independent standard errors, `(year, age)`, as linear functions of each year's own states."""

    years: IntArray
    values: Array
    slopes: Array
    """`(year, age, state of that year)`."""


def innovations(mode: Point) -> list[Array]:
    """For each fleet, `(year, age)`: each error against what earlier years, fleets and ages foretell, in SDs."""
    layout, stock = mode.layout, mode.stock
    firsts = np.searchsorted(layout.year_of_state, np.arange(layout.model.year_count + 1))
    fleets = [_errors_of(stock, number, firsts) for number in range(len(layout.observations))]
    results = [np.full(fleet.values.shape, np.nan) for fleet in fleets]
    prior = _prior(mode, stock)
    if prior is None:
        return results
    expected, factor = prior

    # The filter holds the latest states, as many as the next year's can depend on, less what the prior expects.
    mean, covariance = np.zeros(0), np.zeros((0, 0))
    rows_of_years = [dict(zip(fleet.years.tolist(), range(len(fleet.years)), strict=True)) for fleet in fleets]
    for year, (first, stop) in enumerate(pairwise(firsts.tolist())):
        mean, covariance = _predict(mean, covariance, _equations(factor, first, stop, len(mean)))
        for fleet, rows, result in zip(fleets, rows_of_years, results, strict=True):
            if year in rows:
                slopes = fleet.slopes[rows[year], :, : stop - first]
                errors = fleet.values[rows[year]] + slopes @ expected[first:stop]
                result[rows[year]], mean, covariance = _update(mean, covariance, errors, slopes)
        kept = slice(-factor.band.width, None)
        mean, covariance = mean[kept], covariance[kept, kept]
    return results


def _errors_of(stock: Stock, number: int, firsts: IntArray) -> _Errors:
    observations = stock.layout.observations[number]
    years = observations.fleet.years
    widest = int(np.diff(firsts).max())
    values = [np.zeros((len(years), 0 if len(years) else len(observations.fleet.ages)))]
    slopes = [np.zeros((*values[0].shape, widest))]
    for term in observation_terms(stock, observations):
        if term.distribution is as_given:
            continue
        errors = term.errors
        assert errors.slots is not None
        assert errors.gradient is not None
        scale = np.ones(errors.value.shape) if term.counted is None else term.counted * 1.0
        if term.log_sd is not None:
            scale = scale * np.exp(-term.log_sd.value)
        in_year = (errors.slots - firsts[years, None])[..., None] == np.arange(widest)
        whitening = np.eye(scale.shape[1]) if term.correlation is None else term.correlation.whitening
        values.append((errors.value * scale) @ whitening.T)
        slopes.append(whitening @ np.einsum("sya,syak->yak", errors.gradient * scale, in_year))
    return _Errors(years, np.concatenate(values, axis=1), np.concatenate(slopes, axis=1))


def _prior(mode: Point, stock: Stock) -> tuple[Array, Factor] | None:
    """The mean of the states before any catch or index is seen, and the factor of their precision in reverse order.

    In that order each row of the factor gives one state from those before it, which is what a filter needs.
    """
    band = mode.likelihood.band
    precision = np.zeros(band.spare + 1)
    gradient = np.zeros(band.size + 1)
    for term in process_terms(stock) + _vague_terms(stock):
        if term.errors.slots is None:
            continue
        blocks = Blocks(term if term.distribution is as_given else replace(term, distribution=normal))
        slots = np.where(blocks.slots < band.size, band.size - 1 - blocks.slots, band.size)
        positions = band.lower_positions(*pairs_of(slots))
        precision += band.assemble(positions.ravel(), blocks.joint_hessian(exact=False).ravel())
        gradient += np.bincount(slots.ravel(), (blocks.pull * blocks.gradient).ravel(), minlength=band.size + 1)
    factor = band.factorise(precision)
    return None if factor is None else (-factor.solve(gradient[:-1])[::-1], factor)


def _vague_terms(stock: Stock) -> list[Term]:
    model, layout = stock.model, stock.layout
    slots = [observations.slots[observations.latent] for observations in layout.observations]
    if not model.first_year_density:
        slots.append(layout.log_numbers[0])
    if not model.first_year_density or model.fishing.correlation == "separable":
        slots.append(layout.f_states[0])
    return [Term(stock.state(np.concatenate(slots)[None]) * np.exp(-_LOG_VAGUE_SD))]


def _equations(factor: Factor, first: int, stop: int, held: int) -> Array:
    """The matrix turns the `held` states before `first`, and those up to `stop`, into independent standard errors."""
    rows = factor.columns[::-1][first:stop]
    new = np.arange(stop - first)[:, None]
    lags = held + new - np.arange(held + stop - first)
    return np.where((lags >= 0) & (lags <= factor.band.width), rows[new, lags.clip(0, factor.band.width)], 0.0)


def _predict(mean: Array, covariance: Array, equations: Array) -> tuple[Array, Array]:
    """With the next year's states added."""
    held = len(mean)
    noise = linalg.solve_triangular(equations[:, held:], np.eye(len(equations)), lower=True)
    carried = np.vstack([np.eye(held), -noise @ equations[:, :held]])
    covariance = carried @ covariance @ carried.T
    covariance[held:, held:] += noise @ noise.T
    return carried @ mean, covariance


def _update(mean: Array, covariance: Array, errors: Array, slopes: Array) -> tuple[Array, Array, Array]:
    """The innovations of one fleet's year, and the states once it is seen. The year's own are the last ones held."""
    own = slice(-slopes.shape[1], None)
    shared = slopes @ covariance[own]
    root, failed = linalg.lapack.dpotrf(shared[:, own] @ slopes.T + np.eye(len(errors)), lower=1)
    whitening = np.full(root.shape, np.nan) if failed else linalg.lapack.dtrtri(root, lower=1)[0]
    standardised = whitening @ (errors + slopes @ mean[own])
    gain = whitening @ shared
    return standardised, mean - gain.T @ standardised, covariance - gain.T @ gain
