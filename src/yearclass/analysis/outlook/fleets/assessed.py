"""The gear simulator on an assessed stock: its past replayed, then projected under each scenario."""

from collections.abc import Callable

import numpy as np

from yearclass.analysis.assessment.fleets import all_fleets, effort_by_year
from yearclass.analysis.outlook.fleets.fishery import Fishery, by_class, by_season, mean_fecundity
from yearclass.analysis.outlook.fleets.tables import describe, write_tables
from yearclass.analysis.outlook.gears import OTHERS, WHOLE_FISHERY, split_by_gear
from yearclass.errors import InputError, SettingError
from yearclass.inputs.stock import Stock
from yearclass.legacy.store import StockResults
from yearclass.legacy.stored import read_population, read_stock
from yearclass.legacy.stored_forecast import read_forecast
from yearclass.models.arrays import Array, IntArray, Mask, ratio
from yearclass.models.cohort import Population
from yearclass.models.dynamics import Biology, Season, next_numbers, spawning_biomass
from yearclass.models.seasonal import Conditions, FishedYear, SeasonalStock
from yearclass.notes import Notes
from yearclass.settings.fleets import Fleets, GearScenario
from yearclass.settings.outlook import Gear, Growth
from yearclass.wording import counted, listed, spans, whole

_MOST_DEFAULT_SCENARIOS = 6


def run(results: StockResults, notes: Notes, *, fleets: Fleets, gears: dict[str, Gear], growth: Growth) -> str:
    names = results.json("forecast/assumptions.json")["gears"]
    if len(names) == 1 and fleets == Fleets():
        write_tables(results, "fleets/", None)
        results.write_json("fleets/gears.json", {"reason": "the catch is not given by gear"})
        return "no catch by gear"
    fishery = assessed_fishery(results, fleets, gears, growth, notes)
    write_tables(results, "fleets/", fishery)
    results.write_json("fleets/gears.json", {"reason": None, **describe(fishery)})
    return f"{counted(len(fishery.gears), 'gear')}, {counted(len(fishery.scenarios), 'scenario')}"


def assessed_fishery(
    results: StockResults, settings: Fleets, gears: dict[str, Gear], growth: Growth, notes: Notes
) -> Fishery:
    stock = read_stock(results)
    population = read_population(results, "tuning")
    forecast = read_forecast(results)
    assumed = results.json("forecast/assumptions.json")
    seasons = settings.seasons
    averaged = int(np.ptp(assumed["average_years"])) + 1
    nothing = np.zeros(len(stock.ages))
    shares = _past_shares(stock, population, max(settings.past_years, averaged), gears, growth)
    known = np.array([year is not None for year in shares])
    names = list(dict.fromkeys([*assumed["gears"], *(name for year in shares for name in year or ())]))
    recent_f = np.vstack([forecast.now.partial_f, *[nothing] * (len(names) - len(assumed["gears"]))])
    past = min(len(shares) - int(known.argmax()), settings.past_years)
    usual = ratio(recent_f, recent_f.sum(axis=0), 1 / len(names))
    split = np.array([[year.get(name, nothing) for name in names] if year else usual for year in shares[-past:]])
    partial_f = split * population.f[-past:, None]
    caught = np.nan_to_num(stock.catch_numbers * stock.biology.catch_weights)[-past:]
    if not known[-past:].all():
        notes.assume(
            f"There is no usable catch by gear for {spans(stock.years[-past:][~known[-past:]])}, so F is split as it "
            "is today."
        )
    effort, recent_effort = _efforts(stock, names, partial_f, recent_f, known, averaged, notes)
    recent_q = ratio(recent_f, recent_effort[:, None], 0.0)
    q = np.where(effort[..., None] > 0, ratio(partial_f, effort[..., None], 0.0), recent_q)
    if settings.catchability == "recent":
        q = np.where(recent_effort[:, None] > 0, recent_q, q)

    biologies = [Biology(**{name: one[year] for name, one in vars(stock.biology).items()}) for year in range(-past, 0)]
    biologies += [forecast.biology] * settings.years
    recruits = [*population.numbers[-past:, 0], *assumed["recruits"], *assumed["recruits"][-1:] * settings.years]
    if unknown := [name for name in settings.effort_shares if name not in names]:
        raise SettingError("fleets.effort_shares", f"names {listed(unknown)}, but the gears are: {'; '.join(names)}.")
    conditions = [
        _conditions(stock, biology, own_q, own_effort, joining, correction, names, settings)
        for biology, own_q, own_effort, joining, correction in zip(
            biologies,
            [*q, *[recent_q] * settings.years],
            [*effort, *[recent_effort] * settings.years],
            recruits,
            [*_corrections(stock, population, forecast.numbers, past), *[nothing + 1] * settings.years],
            strict=False,
        )
    ]

    years = np.arange(stock.years[-past], stock.years[-1] + settings.years + 1)
    indices = {"SSB": _ssb(biologies, seasons)}
    for name, values in settings.fecundity.items():
        indices[name] = mean_fecundity(by_class(values, len(stock.ages), seasons, f"fleets.fecundity.{name}"))
    if not settings.scenarios:
        stopped = [name for name, own in zip(names, recent_effort, strict=True) if own and len(names) > 1]
        default = {
            f"Without {name}": GearScenario(text=f"{name} stops in {years[past + 1]}.", without={name: years[past + 1]})
            for name in stopped[:_MOST_DEFAULT_SCENARIOS]
        }
        settings = settings.model_copy(update={"scenarios": default})
    _note_basis(stock, settings, years, past, recruits[len(years) - 1], notes)
    return Fishery(
        gears=names,
        years=years,
        past=past,
        ages=stock.ages[0] + np.arange(len(stock.ages) * seasons) / seasons,
        start=np.kron(population.numbers[-past], np.eye(seasons)[0]),
        conditions=conditions,
        observed=np.where(known[-past:, None], (split * caught[:, None]).sum(axis=-1), np.nan),
        indices=indices,
        settings=settings,
        prefix="fleets.",
    )


def _past_shares(
    stock: Stock, population: Population, count: int, gears: dict[str, Gear], growth: Growth
) -> list[dict[str, Array] | None]:
    """The split of F at age in each of the last years. It is empty without any catch, and None without a usable one by
    gear."""

    def of(year: int) -> dict[str, Array] | None:
        if not stock.catch_numbers[stock.years == year].any():
            return {}
        try:
            own = split_by_gear(stock.until(year), population.f[stock.years <= year], 1, gears, growth, Notes())
        except InputError:
            return None
        return (
            None if OTHERS in own.names and own.shares[-1].min() == 1 else dict(zip(own.names, own.shares, strict=True))
        )

    return [of(year) for year in stock.years[-count:]]


def _efforts(
    stock: Stock, names: list[str], partial_f: Array, recent_f: Array, known: Mask, averaged: int, notes: Notes
) -> tuple[Array, Array]:
    """`(year, gear)`, and today's: the mean over those of the last years whose catch by gear is `known`.

    Where effort is not known in every year, the gear's mean F stands in for it.
    """
    fleets = {fleet.name: fleet for fleet in all_fleets(stock) if fleet.has_effort}
    level = partial_f.mean(axis=-1)
    recent = (recent_f.mean(axis=-1) > 0) * 1.0
    effort = ratio(level, recent_f.mean(axis=-1), ratio(level, level.max(axis=0), 0.0))
    relative = []
    for own, name in enumerate(names):
        given = np.nan_to_num(effort_by_year(stock, fleets[name])) if name in fleets else np.zeros(len(stock.years))
        lately = given[-averaged:][known[-averaged:]]
        given = given[-len(level) :]
        if (given > 0)[(level[:, own] > 0) & known[-len(level) :]].all() and lately.any():
            effort[:, own] = np.where(given > 0, given, effort[:, own] * lately.mean())
            recent[own] = lately.mean()
        else:
            relative.append("the fishery" if name == WHOLE_FISHERY else name)
    if relative:
        notes.assume(f"Effort is not known in every year for {listed(relative)}, so it is F as a multiple of today's.")
    return effort, recent


def _corrections(stock: Stock, population: Population, forecast_start: Array, past: int) -> Array:
    """The factors that take last year's survivors to the assessment's numbers, such as a plus group's, by year."""
    z = population.f + stock.biology.natural_mortality
    left = next_numbers(population.numbers[-past:], z[-past:], 0.0, plus_group=stock.plus_group)
    following = np.vstack([population.numbers[len(z) - past + 1 :], forecast_start])
    return np.vstack([np.ones(len(stock.ages)), ratio(following, left, 1.0)])


def _conditions(
    stock: Stock,
    biology: Biology,
    q: Array,
    effort: Array,
    recruits: float,
    correction: Array,
    names: list[str],
    settings: Fleets,
) -> Conditions:
    seasons = settings.seasons
    fished = Season(biology.season_start[0], biology.season_end[0])
    bounds = np.arange(seasons + 1) / seasons
    before = fished.overlap(Season(bounds[:-1], bounds[1:]))[0]
    open_shares = np.diff(before, append=1.0)
    within = Season(*((seasons * (bound - bounds[:-1])).clip(0, 1)[:, None] for bound in (fished.start, fished.end)))
    shares = []
    for name in names:
        key = f"fleets.effort_shares.{name}"
        own = by_season(settings.effort_shares[name], seasons, key) if name in settings.effort_shares else open_shares
        if own[open_shares == 0].any():
            raise SettingError(key, "gives effort to a season outside data.fishing_season. Set that season to 0.")
        shares.append(own / own.sum())
    m, weights, stock_weights, q, correction = (
        np.repeat(np.nan_to_num(values), seasons, axis=-1)
        for values in (biology.natural_mortality, biology.catch_weights, biology.stock_weights, q, correction)
    )
    fish = SeasonalStock(m, weights, stock_weights, np.eye(seasons)[0], stock.plus_group, within)
    return Conditions(fish, q[:, None], effort[:, None] * shares, recruits, correction=correction)


def _ssb(biologies: list[Biology], seasons: int) -> Callable[[FishedYear, int], Array]:
    def ssb(year: FishedYear, position: int) -> Array:
        f = sum(year.f[:, season, season::seasons].sum(axis=0) for season in range(seasons))
        return spawning_biomass(year.numbers[0, ::seasons], np.asarray(f), biologies[position])

    return ssb


def _note_basis(stock: Stock, settings: Fleets, years: IntArray, past: int, recruits: float, notes: Notes) -> None:
    replay = (
        "each year's partial F" if settings.catchability == "yearly" else "each year's effort and today's catchability"
    )
    notes.assume(f"The gear simulator replays {spans(years[:past])} with {replay}.", "fleets.catchability")
    notes.assume(
        f"From {years[past]} it fishes at status quo, in today's pattern. Recruitment is the forecast's, then stays at "
        f"{whole(recruits)} thousand whatever the SSB."
    )
    notes.assume(
        "All gears share the catch's mean weights at age, which stay the same through the year. So a closed season "
        "shows the effect of less fishing, but not that of growth within the year."
    )
    if stock.biology.f_before_spawning.any():
        notes.assume("The share of F that comes before spawning stays as in the data, even in a closed season.")
