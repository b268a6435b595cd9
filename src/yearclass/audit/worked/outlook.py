"""The worked lines of the steps `equilibrium`, `forecast`, `hindcast`, `fleets` and `production`."""

from collections.abc import Iterator

import numpy as np

from yearclass.audit import by_hand
from yearclass.audit.arithmetic import product, total, written
from yearclass.audit.by_hand import Biology, LastYear, TwoYears
from yearclass.audit.result import WorkedLine
from yearclass.audit.worked.cells import baranov_catch, file_of, per_cent_change, survivors
from yearclass.results.stock import StockResults


def work_equilibrium(results: StockResults) -> Iterator[WorkedLine]:
    equilibrium = results.equilibrium
    biology = Biology.by_age(equilibrium.inputs)
    m = biology.natural_mortality
    m_until_spawning = m.cumsum() - m + biology.m_before_spawning * m
    terms = []
    for age in np.flatnonzero(biology.maturity):
        survival = written("exp(-{m})", m=m_until_spawning[age])
        terms.append(product(survival, biology.stock_weights[age], biology.maturity[age]))
    if equilibrium.facts.last_age == "plus_group" and biology.maturity[-1]:
        terms[-1] += written(" / (1 - exp(-{m}))", m=m[-1])
    yield WorkedLine(
        text="SSB per recruit without fishing: survival to spawning times weight times maturity",
        expression=total(terms),
        value=equilibrium.curve["ssb_per_recruit"].iloc[0],
        file=file_of(equilibrium, equilibrium.curve),
    )


def main_age(future: TwoYears) -> int:
    """The position of the age that gives most in the advice year. It is not the first, nor if possible the last."""
    catch = by_hand.tonnes(future.advice_year_numbers(0.0), future.planned.f(1), future.biology)
    candidates = catch[1:-1] if len(catch) > 2 else catch[1:]
    return 1 + int(candidates.argmax())


def work_forecast(results: StockResults) -> Iterator[WorkedLine]:
    """It follows the year class that the advice's lines take up a year later."""
    forecast = results.forecast
    year, interim_year = forecast.assumptions.first_year.year, forecast.assumptions.interim_year
    future, last = TwoYears(forecast), LastYear.of(results)
    position = main_age(future) if future.interim_is_assessed else max(main_age(future) - 1, 1)
    if results.assessment.later_numbers is not None:
        yield WorkedLine(
            text=f"Numbers at age {future.ages[position]} in {year}: the model's estimate, times the factor for any "
            "replaced recruits",
            expression=product(results.assessment.later_numbers[0, position], last.factors[position - 1]),
            value=future.first_numbers[position],
            file=file_of(forecast, forecast.inputs),
        )
    elif position < len(future.ages) - 1:
        younger = position - 1
        yield WorkedLine(
            text=f"Numbers at age {future.ages[position]} in {year}: the survivors of {year - 1}",
            expression=survivors(last.numbers[younger] * last.factors[younger], last.f[younger], last.m[younger]),
            value=future.first_numbers[position],
            file=file_of(forecast, forecast.inputs),
        )
    numbers, f, biology = future.interim_numbers, future.interim_f, future.interim_biology
    catch = by_hand.baranov(numbers, f, biology)
    if future.interim_is_assessed:
        position -= 1  # the same fish, a year earlier
    yield WorkedLine(
        text=f"Their catch in {interim_year}, in thousands",
        expression=baranov_catch(numbers[position], f[position], biology.at(position)),
        value=catch[position],
        file="",
    )
    yield WorkedLine(
        text=f"The catch of {interim_year}, in tonnes",
        expression=total(product(catch[age], biology.catch_weights[age]) for age in np.flatnonzero(catch)),
        value=forecast.assumptions.interim.catch,
        file=file_of(forecast, forecast.assumptions),
    )


def work_hindcast(results: StockResults) -> Iterator[WorkedLine]:
    hindcast = results.hindcast
    compared = hindcast.errors[np.isfinite(hindcast.errors["ssb_error"])]
    if compared.empty:
        return
    first = compared.iloc[0]
    yield WorkedLine(
        text=f"The error in per cent of the SSB of {first['year']}, as forecast from the data to {first['last_year']}",
        expression=per_cent_change(first["ssb"], first["estimated_ssb"]),
        value=first["ssb_error"],
        file=file_of(hindcast, hindcast.errors),
    )


def work_fleets(results: StockResults) -> Iterator[WorkedLine]:
    scenarios = results.fleets.gears.scenarios
    fishing = scenarios[scenarios["catch"] > 0]
    if fishing.empty:
        return
    first = fishing.iloc[0]
    yield WorkedLine(
        text=f"The simulated catch rate of {first['gear']} in {first['year']}: its catch over its effort",
        expression=written("{catch} / {effort}", catch=first["catch"], effort=first["effort"]),
        value=first["catch_rate"],
        file=file_of(results.fleets, scenarios),
    )


def work_production(results: StockResults) -> Iterator[WorkedLine]:
    fits = results.production.fits
    of_biomass = fits[fits["optimal_f"] > 0]
    if of_biomass.empty:
        return
    first = of_biomass.iloc[0]
    yield WorkedLine(
        text="The MSY of the first fit: its optimal F times its optimal biomass",
        expression=product(first["optimal_f"], first["optimal_biomass"]),
        value=first["msy"],
        file=file_of(results.production, fits),
    )
