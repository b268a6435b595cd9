"""A study of the production model: fitted to a simulated fishery whose recruitment and catchability go in cycles."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from yearclass.analysis.outlook.production.fits import COLUMNS, ESTIMATES, fit_row, shape_of
from yearclass.analysis.studies.seasonal_stock import seasonal_stock
from yearclass.errors import SettingError
from yearclass.legacy.store import StockResults
from yearclass.models import production as model
from yearclass.models.arrays import Array
from yearclass.models.seasonal import (
    Conditions,
    FishedYear,
    alone,
    equilibrium_numbers,
    highest_effort,
    maximum_alone,
    simulate,
)
from yearclass.models.tally import Blocks
from yearclass.settings.fleet_studies import Claim, ProductionCase
from yearclass.settings.studies import ProductionStudy
from yearclass.wording import counted, listed

_KEYS = ("case", "years", "basis")
_OPTIMUM = {"catch_rate": "optimal_effort", "biomass": "optimal_f"}
_PUBLISHED = tuple(f"published_{name}{end}" for name in ESTIMATES for end in ("", "_error"))
_QUANTILES = {"low": 0.05, "lower": 0.25, "median": 0.5, "upper": 0.75, "high": 0.95}
_BLOCK = 100


@dataclass(frozen=True)
class History:
    """Each is `(..., year)`."""

    effort: Array
    catch: Array
    f: Array
    biomass: Array

    def series(self, basis: str, years: int) -> tuple[Array, Array]:
        x, rate = (self.f, self.biomass) if basis == "biomass" else (self.effort, self.catch / self.effort)
        return x[..., :years], rate[..., :years]


def run(results: StockResults, study: ProductionStudy) -> str:
    steady = _conditions(study, np.ones(study.stock.seasons), 1.0)
    (msy,), (optimum,) = maximum_alone(steady)
    if optimum > highest_effort(steady)[0] * (1 - 1e-6):
        raise SettingError("stock", "has a yield that never stops rising with F, so there is no optimum. Lower its M.")
    biomass = _biomass(study, alone(steady, np.array([[optimum]]))).item()
    truth = dict(zip(ESTIMATES, (msy, optimum, biomass, optimum * study.catchability), strict=True))
    results.write_json("truth.json", truth | {"overstated": truth["optimal_f"] * biomass / msy - 1})

    histories = {name: _history(study, case) for name, case in study.cases.items()}
    _check_cycles(study, histories)
    results.write_rows(
        "series.csv",
        ("case", "year", "effort", "catch", "catch_rate", "f", "biomass"),
        (
            {"case": name, "year": year + 1, "catch_rate": own.catch[year] / own.effort[year]}
            | {column: values[year] for column, values in vars(own).items()}
            for name, own in histories.items()
            for year in range(len(study.effort))
        ),
    )
    fits = {dynamic: list(_fits(study, histories, dynamic=dynamic)) for dynamic in (False, True)}
    results.write_rows("fits.csv", (*_KEYS, *COLUMNS, *_PUBLISHED), fits[False])
    results.write_rows("dynamic_fits.csv", (*_KEYS, *COLUMNS), fits[True])
    results.write_rows("curves.csv", ("case", "basis", "effort", "rate"), _curves(study, histories))
    results.write_rows("bias.csv", (*_KEYS, "quantity", "failed", *_QUANTILES), _biases(study, truth))
    verdicts = [row for claim in study.claims for row in _verdicts(study, claim, fits[False])]
    results.write_rows("claims.csv", ("description", "years", "value", "published", "status"), verdicts)
    return f"{counted(len(study.cases), 'case')}, each also in {study.replicates} random runs"


def _biomass(study: ProductionStudy, year: FishedYear) -> Array:
    return year.mean_biomass if study.biomass == "mean" else year.opening_biomass


def _check_cycles(study: ProductionStudy, histories: dict[str, History]) -> None:
    for name, case in study.cases.items():
        for cycle in ("recruitment", "catchability"):
            without = _history(study, case.model_copy(update={cycle: 0.0}))
            if getattr(case, cycle) and np.allclose(without.catch, histories[name].catch, rtol=1e-9):
                raise SettingError(
                    f"cases.{name}.{cycle}",
                    "has no effect, since the seasons meet its wave only at its mean. Lengthen cycle_years.",
                )
        if not (histories[name].catch > 1e-9 * histories[name].catch.max()).all():
            raise SettingError(
                f"cases.{name}", "has a year without any catch, which cannot be fitted. Lower its amplitudes."
            )


def _conditions(study: ProductionStudy, effort: Array, recruitment: Array | float) -> Conditions:
    stock = seasonal_stock(study.stock)[0]
    q = np.full((1, 1, stock.classes), study.catchability)
    return Conditions(stock, q, effort[..., None, :] / stock.seasons, study.stock.recruits * recruitment)


def _history(
    study: ProductionStudy, case: ProductionCase, random: tuple[int, np.random.Generator] | None = None
) -> History:
    """`random` gives the number of runs, each with its own phase and noise."""
    years = len(study.effort)
    seasons = study.stock.seasons
    cycle = study.cycle_years
    angle = 2 * np.pi * np.arange(years * seasons).reshape(years, seasons) / (cycle * seasons)
    factors = []
    for amplitude, sd in ((case.recruitment, study.recruitment_sd), (case.catchability, study.catchability_sd)):
        phase, noise = np.zeros(()), np.ones(())
        if random:
            count, numbers = random
            phase = numbers.uniform(0, 2 * np.pi, (count, 1, 1))
            noise = numbers.lognormal(-(sd**2) / 2, sd, (count, years, 1))
        factors.append(np.moveaxis((1 + amplitude * np.sin(angle + phase)) * noise, -2, 0))
    start = equilibrium_numbers(_conditions(study, np.zeros(seasons), 1.0))

    def fished(effort: Array) -> History:
        plan = (_conditions(study, effort[..., i, None] * q, r) for i, (r, q) in enumerate(zip(*factors, strict=True)))
        rows = [
            (year.catch[..., 0], year.f[..., 0, :, 0].sum(axis=-1), _biomass(study, year))
            for year in simulate(start, plan)
        ]
        catch, f, biomass = (np.stack(column, axis=-1) for column in zip(*rows, strict=True))
        return History(np.broadcast_to(effort, catch.shape), catch, f, biomass)

    effort = np.array(study.effort)
    if case.effort is None:
        return fished(effort)
    if not random:
        return fished(effort * np.resize(case.effort, years))
    even, whole = fished(effort), years // cycle * cycle
    rates = (even.catch / even.effort)[:, :whole].reshape(random[0], -1, cycle)
    following = np.sort(case.effort)[rates.argsort(axis=-1).argsort(axis=-1)].reshape(random[0], whole)
    return fished(effort * np.pad(following, ((0, 0), (0, years - whole)), constant_values=1.0))


def _equilibrium_fit(study: ProductionStudy, x: Array, rate: Array) -> model.Production:
    k = study.average_years
    return model.fit_equilibrium(model.averaged_effort(x, k), rate[..., k - 1 :], shape_of(study.shape))


def _fits(study: ProductionStudy, histories: dict[str, History], *, dynamic: bool) -> Iterator[dict[str, Any]]:
    shape = shape_of(study.shape)
    for name, history in histories.items():
        for years in study.fitted_years:
            for basis in _OPTIMUM:
                x, rate = history.series(basis, years)
                of_biomass = basis == "biomass"
                fit = (
                    model.fit_dynamic(x, rate, shape, effort_is_f=of_biomass, from_unfished=True)
                    if dynamic
                    else _equilibrium_fit(study, x, rate)
                )
                seen = x if dynamic else model.averaged_effort(x, study.average_years)
                row = {"case": name, "years": years, "basis": basis}
                row |= fit_row(fit, seen, of_biomass=of_biomass, estimated=shape is None)
                for quantity in ESTIMATES[2:] if of_biomass else ESTIMATES[:2]:
                    if pair := getattr(study.cases[name].published.get(years), quantity, None):
                        row |= {f"published_{quantity}": pair[0], f"published_{quantity}_error": pair[1]}
                yield row


def _curves(study: ProductionStudy, histories: dict[str, History]) -> Iterator[dict[str, Any]]:
    """Of the longest fit."""
    for name, history in histories.items():
        for basis in _OPTIMUM:
            x, rate = history.series(basis, max(study.fitted_years))
            grid = np.linspace(0, x.max(), 41)
            for effort, value in zip(grid, _equilibrium_fit(study, x, rate).rate(grid), strict=True):
                yield {"case": name, "basis": basis, "effort": effort, "rate": value}


def _biases(study: ProductionStudy, truth: dict[str, float]) -> Iterator[dict[str, Any]]:
    """In per cent of the truth. Every case meets the same random numbers."""
    for name, case in study.cases.items():
        runs = [
            _history(study, case, (len(own), random))
            for own, random in Blocks(study.replicates, study.seed).each(_BLOCK, 0)
        ]
        for years in study.fitted_years:
            for basis, optimum in _OPTIMUM.items():
                fits = [_equilibrium_fit(study, *history.series(basis, years)) for history in runs]
                for quantity, attribute in (("msy", "msy"), (optimum, "optimal_effort")):
                    bias = 100 * (np.concatenate([getattr(fit, attribute) for fit in fits]) / truth[quantity] - 1)
                    found = bias[np.isfinite(bias)]
                    row = {
                        "case": name,
                        "years": years,
                        "basis": basis,
                        "quantity": quantity,
                        "failed": len(bias) - len(found),
                    }
                    yield row | {key: np.quantile(found, share) for key, share in _QUANTILES.items() if found.size}


def _verdicts(study: ProductionStudy, claim: Claim, fits: list[dict[str, Any]]) -> Iterator[dict[str, Any]]:
    against = claim.against or next(iter(study.cases))
    if unknown := [name for name in (claim.case, against) if name not in study.cases]:
        raise SettingError("claims", f"names the case {listed(unknown)}. Choose from {listed(study.cases, 'or')}.")
    rows = {(row["case"], row["years"]): row for row in fits if row["basis"] == claim.basis}

    def measure(years: int, column: str) -> float:
        own = rows[claim.case, years]
        if claim.measure == "error":
            return float(own.get(f"{column}_error", np.nan))
        return abs(100 * (float(own.get(column, np.nan)) / float(rows[against, years].get(column, np.nan)) - 1))

    for years in study.fitted_years:
        value = measure(years, _OPTIMUM[claim.basis])
        holds = value <= claim.at_most if claim.at_most is not None else not value < (claim.at_least or 0.0)
        yield {
            "description": claim.text,
            "years": years,
            "value": value,
            "published": measure(years, f"published_{_OPTIMUM[claim.basis]}"),
            "status": "holds" if holds else "fails",
        }
