"""Stocks simulated from the state-space model's own equations, in plain NumPy, and each option laid over one."""

from dataclasses import dataclass, replace

import numpy as np

from yearclass.models.dynamics import Biology
from yearclass.models.state_space.model import UNUSED, Fishing, Fleet, Model, Numbers, Process


@dataclass(frozen=True)
class Simulated:
    model: Model
    numbers: np.ndarray
    f: np.ndarray

    @property
    def ssb(self):
        return (self.numbers * self.model.biology.stock_weights * self.model.biology.maturity).sum(axis=1)

    @property
    def fbar(self):
        return self.f[:, self.model.fbar_ages].mean(axis=1)


def simulate(seed, years=35, ages=7, *, held=False):
    """A catch and two surveys, under SAM's default couplings. `held` draws F and recruitment back, for long series."""
    generator = np.random.default_rng(seed)
    age = np.arange(ages)
    state_keys = np.minimum(age, ages - 2)
    usual_log_f = np.log(0.35 / (1 + np.exp(1.5 - 1.5 * age[:-1])))
    steps = 0.12 * np.linalg.cholesky(0.8 ** np.abs(np.subtract.outer(age[:-1], age[:-1])))
    memory = 0.9 if held else 1.0

    log_f = np.tile(usual_log_f, (years, 1))
    numbers = np.tile(1e5 * np.exp(-0.45 * age), (years, 1))
    for year in range(1, years):
        log_f[year] += memory * (log_f[year - 1] - usual_log_f) + steps @ generator.standard_normal(ages - 1)
        survivors = numbers[year - 1] * np.exp(-np.exp(log_f[year - 1, state_keys]) - 0.2)
        numbers[year, 0] = 1e5 * (numbers[year - 1, 0] / 1e5) ** memory * generator.lognormal(0, 0.4)
        numbers[year, 1:] = survivors[:-1]
        numbers[year, -1] += survivors[-1]
        numbers[year, 1:] *= generator.lognormal(0, 0.12, ages - 1)
    f = np.exp(log_f[:, state_keys])
    z = f + 0.2

    def fleet(measures, expected, sd_key, sd, first_year, **more):
        values = expected[first_year:] * generator.lognormal(0, sd, expected[first_year:].shape)
        columns = np.arange(values.shape[1])
        rows = np.arange(first_year, years)
        return Fleet(measures=measures, years=rows, ages=columns, values=values, sd_keys=0 * columns + sd_key, **more)

    def survey(sd_key, sd, first_year, time, count, first_key):
        keys = first_key + np.minimum(np.arange(count), count - 2)
        expected = 1e-3 * (numbers * np.exp(-time * z))[:, :count]
        return fleet("numbers_at_age", expected, sd_key, sd, first_year, time=time, catchability_keys=keys)

    table = np.ones((years, ages))
    weights = 3 * (1 - np.exp(-0.3 * (age + 1))) ** 3 * generator.lognormal(0, 0.08, table.shape)
    maturity = 1 / (1 + np.exp(2.5 - 1.2 * age + generator.normal(0, 0.3, table.shape)))
    biology = Biology(0.2 * table, maturity, weights, weights, 0.9 * table, weights, weights, *[0 * table] * 3, table)
    model = Model(
        fleets=(
            fleet("catch_at_age", numbers * f / z * -np.expm1(-z), 0, 0.2, 0, plus_group=True),
            survey(1, 0.3, years // 5, 0.15, ages - 2, 0),
            survey(2, 0.4, years // 3, 0.7, ages - 1, ages - 3),
        ),
        biology=biology,
        weighed_years=slice(0, years),
        fbar_ages=slice(2, 5),
        fishing=Fishing(state_keys=state_keys, sd_keys=0 * age),
        numbers=Numbers(sd_keys=np.minimum(age, 1)),
    )
    return Simulated(model, numbers, f)


def with_fleet(model, number, **changes):
    fleets = list(model.fleets)
    fleets[number] = replace(fleets[number], **changes)
    return replace(model, fleets=tuple(fleets))


def with_gaps(model):
    """Single cells and a whole year are missing, in the catch and in the first survey."""
    for number in (0, 1):
        values = model.fleets[number].values.copy()
        values[3, 1] = values[5, -1] = values[7] = np.nan
        model = with_fleet(model, number, values=values)
    return model


def with_closed_year(model, year):
    values = model.fleets[0].values.copy()
    values[year] = 0
    closed = replace(model.fishing, closed=np.arange(model.year_count) == year)
    return replace(with_fleet(model, 0, values=values), fishing=closed)


def with_index(model, measures, **more):
    """One more survey, without ages. Its values follow the catch in weight."""
    weights = model.biology.catch_weights[:, model.fleets[0].ages]
    catch = np.nansum(model.fleets[0].values * weights, axis=1, keepdims=True)
    values = catch * np.random.default_rng(1).lognormal(0, 0.1, catch.shape)
    values[4] = np.nan
    keys = {"sd_keys": np.array([3]), "catchability_keys": np.array([20])}
    index = Fleet(measures=measures, years=model.fleets[0].years, ages=np.array([0]), values=values, **keys, **more)
    return replace(model, fleets=(*model.fleets, index))


def options(model):
    """The model under each option in turn, by name."""
    ages = model.age_count
    shape = model.fleets[1].values.shape
    each, gaps = np.arange(shape[1]), with_gaps(model)
    weights = np.random.default_rng(2).uniform(0.05, 0.3, shape)
    weights[2] = np.nan
    listed = np.where(np.arange(shape[0])[:, None] % 4 == 1, each % 2, UNUSED)
    scaled = np.where(np.arange(model.year_count)[:, None] // 3 == 3, np.arange(ages) // 3, UNUSED)
    m = model.biology.natural_mortality * np.random.default_rng(3).lognormal(0, 0.1, (model.year_count, ages))
    late = replace(model.biology, f_before_spawning=0 * m + 0.3, m_before_spawning=0 * m + 0.4, natural_mortality=m)
    late_spawning = replace(model, biology=late)
    process = Process(mean_keys=np.arange(ages), sd_keys=np.arange(ages) // 3)

    def fishing(**changes):
        return replace(model, fishing=replace(model.fishing, **changes))

    def numbers(base=model, **changes):
        return replace(base, numbers=replace(model.numbers, **changes))

    def modelled(table, process=process):
        curve = numbers(with_index(late_spawning, "fishable_biomass"), recruitment="beverton_holt", recruitment_age=1)
        return replace(curve, processes={table: process})

    catch = model.fleets[0]
    unfished = fishing(state_keys=model.fishing.state_keys - 1)
    unfished = with_fleet(unfished, 0, ages=catch.ages[1:], values=catch.values[:, 1:], sd_keys=catch.sd_keys[1:])
    correlated = {"correlation": "AR", "correlation_keys": each[:-1] % 2}
    unstructured = {"correlation": "US", "correlation_keys": np.arange(shape[1] * (shape[1] - 1) // 2)}
    cases = {
        "plain": model,
        "gaps": gaps,
        "interim year": with_fleet(model, 0, years=catch.years[:-1], values=catch.values[:-1]),
        "no plus group": with_fleet(model, 0, plus_group=False),
        "survey plus group": with_fleet(model, 1, plus_group=True),
        "unfished age": with_index(unfished, "fishable_biomass"),
        "power": with_fleet(model, 1, power_keys=np.where(each < 2, each, UNUSED)),
        "catch scaling": with_fleet(model, 0, scale_keys=scaled),
        "AR": with_fleet(gaps, 1, **correlated),
        "US": with_fleet(gaps, 1, **unstructured),
        "ALN": with_fleet(gaps, 1, total_sd_key=0, **correlated),
        "weights": with_fleet(gaps, 1, weights=weights, extra_sd_keys=listed, **correlated),
        "variances": with_fleet(gaps, 1, weights=weights, weights_are_variances=True),
        "variance link": with_fleet(gaps, 1, variance_link_keys=np.where(each > 0, 0, UNUSED), **correlated),
        "heavy observations": with_fleet(gaps, 1, heavy_tails=0.1, **correlated),
        "closed years": with_closed_year(with_index(model, "fishable_biomass"), 7),
        "heavy F": fishing(heavy_tails=0.1),
        "heavy N": numbers(heavy_tails=0.1 * (np.arange(ages) % 3)),
        "periods": numbers(recruitment="constant", period_keys=np.arange(model.year_count) // 8),
        "mean and mode": numbers(mean_assumption=(1, 2)),
        "first year": replace(model, first_year_density=True),
        "power of ssb": with_index(late_spawning, "ssb", power_keys=np.array([0])),
        "stock weights": modelled("stock_weights", replace(process, links_oldest_age=True)),
        "catch weights": modelled("catch_weights"),
        "maturity": modelled("maturity", replace(process, sd_keys=None)),
        "natural mortality": modelled("natural_mortality"),
    }
    for correlation in ("independent", "equal", "separable", "parallel"):
        cases[f"{correlation} F"] = fishing(correlation=correlation)
    for curve, age in (("ricker", 0), ("beverton_holt", 1), ("hockey_stick", 3), ("autoregressive", 0)):
        cases[curve] = numbers(late_spawning, recruitment=curve, recruitment_age=age)
    for measures in ("catch_index", "total_catch", "total_landings", "total_biomass", "total_numbers", "fbar"):
        cases[measures] = with_index(model, measures, time=0.4)
    return cases
