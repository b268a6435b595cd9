"""A demersal stock fished by trawls and gillnets, and the noisy samples that would be taken of it."""

from dataclasses import dataclass

import numpy as np

from yearclass.inputs.records import Fleet
from yearclass.models.arrays import Array, IntArray
from yearclass.models.cohort import Population
from yearclass.models.dynamics import Biology, catch_in_weight, catch_numbers, next_numbers, spawning_biomass, survivors
from yearclass.models.per_recruit import per_recruit

SEED = 1991
YEARS = np.arange(1991, 2026)
AGES = np.arange(1, 11)  # the last is a plus group
FBAR_AGES = (3, 6)

# Standard deviations of logs.
RECRUITMENT_SD = 0.45
CATCHABILITY_SD = 0.1  # by gear and year
LANDINGS_SD = 0.08
DISCARDS_SD = 0.2
SURVEY_SD = 0.25
RECRUIT_INDEX_SD = 0.3

_MAX_RECRUITS, _HALF_SATURATION = 90_000.0, 12_000.0  # Beverton-Holt: thousands, and tonnes of SSB


@dataclass(frozen=True)
class Simulation:
    """`truth` and `biology` are the real state. The rest is what an assessor would be given."""

    years: IntArray
    truth: Population
    biology: Biology
    landings: Array
    discards: Array
    landings_totals: Array
    discards_totals: Array
    fleets: tuple[Fleet, ...]


def simulate(seed: int = SEED, noise: float = 1.0) -> Simulation:
    """`noise` scales the error of every observation; the stock itself is the same at any `noise`."""
    nature, sampling = np.random.default_rng(seed).spawn(2)
    biology = _biology(nature)
    efforts = {
        "Trawl": np.interp(YEARS, [1991, 2000, 2006, 2016, 2025], [42, 68, 70, 34, 36]),
        "Gillnet": np.interp(YEARS, [1991, 2008, 2025], [10, 22, 14]),
    }
    efforts = {gear: effort * _lognormal(nature, 0.06, len(YEARS)) for gear, effort in efforts.items()}
    catchability = {"Trawl": 0.008 * _logistic(2.2, 1.8), "Gillnet": 0.007 * _logistic(4.0, 2.0)}
    partial_f = {
        gear: np.outer(efforts[gear] * _lognormal(nature, CATCHABILITY_SD, len(YEARS)), catchability[gear])
        for gear in efforts
    }
    f = partial_f["Trawl"] + partial_f["Gillnet"]
    numbers = _project(f, biology, nature)
    caught = catch_numbers(numbers, f, biology.natural_mortality)

    def observe(values: Array, sd: float) -> Array:
        return values * _lognormal(sampling, noise * sd, values.shape)

    landed = {gear: observe(caught * part / f * biology.landed_share, LANDINGS_SD) for gear, part in partial_f.items()}
    discarded = {
        gear: observe(caught * part / f * (1 - biology.landed_share), DISCARDS_SD) for gear, part in partial_f.items()
    }
    z = f + biology.natural_mortality
    autumn = observe(0.02 * _logistic(1.2, 2.0) * survivors(numbers, 0.8 * z), SURVEY_SD)
    spring = observe(0.004 * survivors(numbers, 0.3 * z), RECRUIT_INDEX_SD)

    def fleet(
        name: str, first_year: int, ages: slice, season: tuple[float, float], effort: Array, catch: Array
    ) -> Fleet:
        kept = first_year <= YEARS
        return Fleet(name, YEARS[kept], AGES[ages], *season, effort[kept], catch[kept, ages])

    ones = np.ones(len(YEARS))
    fleets = (
        *(fleet(gear, 1991, np.s_[1:9], (0, 1), efforts[gear], landed[gear] + discarded[gear]) for gear in efforts),
        fleet("Autumn survey", 1998, np.s_[:8], (0.75, 0.85), ones, autumn),
        fleet("Recruit index", 2003, np.s_[:1], (0.25, 0.35), ones, spring),
    )
    _, landings_totals, discards_totals = catch_in_weight(caught, biology)
    return Simulation(
        YEARS,
        Population(numbers, f),
        biology,
        landed["Trawl"] + landed["Gillnet"],
        discarded["Trawl"] + discarded["Gillnet"],
        landings_totals,
        discards_totals,
        fleets,
    )


def _biology(nature: np.random.Generator) -> Biology:
    shape = (len(YEARS), len(AGES))
    condition = _lognormal(nature, 0.04, (len(YEARS), 1))

    def weights(time_of_year: float) -> Array:
        return np.round(condition * 3.2 * (1 - np.exp(-0.24 * (AGES + time_of_year + 0.4))) ** 3, 3)

    share = np.broadcast_to(np.where(AGES > 4, 1.0, _logistic(2.0, 2.2)), shape)
    landings_weights, discards_weights = weights(0.6), weights(0.1)
    return Biology(
        natural_mortality=np.broadcast_to(np.maximum(0.2, 0.35 - 0.1 * (AGES - 1)).round(2), shape),
        maturity=np.broadcast_to(np.where(AGES == 1, 0.0, _logistic(3.0, 1.7).round(2)), shape),
        stock_weights=weights(0.0),
        catch_weights=share * landings_weights + (1 - share) * discards_weights,
        landed_share=share,
        landings_weights=landings_weights,
        discards_weights=discards_weights,
        f_before_spawning=np.zeros(shape),
        m_before_spawning=np.zeros(shape),
        season_start=np.zeros(shape),
        season_end=np.ones(shape),
    )


def _project(f: Array, biology: Biology, nature: np.random.Generator) -> Array:
    years = [Biology(**{name: values[year] for name, values in vars(biology).items()}) for year in range(len(YEARS))]
    start = per_recruit(f[0], years[0], "plus_group").numbers
    numbers = [0.8 * _MAX_RECRUITS * start * _lognormal(nature, RECRUITMENT_SD, len(AGES))]
    for year_f, year in zip(f[:-1], years, strict=False):
        ssb = spawning_biomass(numbers[-1], year_f, year)
        recruits = _MAX_RECRUITS * ssb / (_HALF_SATURATION + ssb) * _lognormal(nature, RECRUITMENT_SD, ())
        numbers.append(next_numbers(numbers[-1], year_f + year.natural_mortality, recruits, plus_group=True))
    return np.array(numbers)


def _logistic(middle: float, slope: float) -> Array:
    return 1 / (1 + np.exp(-slope * (AGES - middle)))


def _lognormal(random: np.random.Generator, sd: float, shape: int | tuple[int, ...]) -> Array:
    """Noise with a mean of 1."""
    return np.exp(sd * random.standard_normal(shape) - sd**2 / 2)
