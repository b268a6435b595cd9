"""A pelagic stock with the errors that a state-space model allows for, and the gappy samples taken of it."""

from dataclasses import dataclass

import numpy as np

from yearclass.inputs.records import Fleet
from yearclass.models.arrays import Array
from yearclass.models.cohort import Population
from yearclass.models.dynamics import Biology, catch_numbers, next_numbers, spawning_biomass, survivors
from yearclass.models.per_recruit import per_recruit

SEED = 1988
YEARS = np.arange(1988, 2027)  # the last has a survey, but no catch yet
AGES = np.arange(1, 9)  # the last is a plus group
FBAR_AGES = (3, 6)

# Standard deviations of logs.
RECRUITMENT_SD = 0.5
SURVIVAL_SD = 0.12
F_STEP_SD = 0.12
CATCH_SD = np.array([0.45, 0.2, 0.2, 0.2, 0.2, 0.2, 0.2, 0.2])
ACOUSTIC_SD = 0.3
RECRUIT_INDEX_SD = 0.35
EGG_SURVEY_SD = 0.15
# Between neighbouring ages.
F_STEP_CORRELATION = 0.85
ACOUSTIC_CORRELATION = 0.6

ACOUSTIC_CATCHABILITY = np.array([0.5, 0.8, 1.1, 1.1, 1.1, 1.1, 1.1])  # ages 2 to 8
RECRUIT_CATCHABILITY = 0.002
EGG_CATCHABILITY = 0.9

_SELECTIVITY = np.array([0.08, 0.4, 0.8, 1.0, 1.1, 1.1])  # the last holds for ages 6 and over
_MAX_RECRUITS, _HALF_SATURATION = 3_000_000.0, 80_000.0  # Beverton-Holt: thousands, and tonnes of SSB
_UNSAMPLED_YEAR, _NO_CRUISE = 1996, 2020


@dataclass(frozen=True)
class PelagicSimulation:
    """`truth` and `biology` are the real state in all `YEARS`. `catch` ends a year earlier, and gaps are NaN."""

    truth: Population
    biology: Biology
    catch: Array
    fleets: tuple[Fleet, ...]


def simulate_pelagic(seed: int = SEED) -> PelagicSimulation:
    nature, sampling = np.random.default_rng(seed).spawn(2)
    biology = _biology(nature)
    f = _fishing_mortality(nature)
    truth = Population(_project(f, biology, nature), f)

    caught = catch_numbers(truth.numbers, f, biology.natural_mortality)[:-1]
    catch = caught * np.exp(CATCH_SD * sampling.standard_normal(caught.shape))
    catch[YEARS[:-1] == _UNSAMPLED_YEAR] = np.nan
    catch[:3, 0] = np.nan  # the youngest fish were not yet sampled
    return PelagicSimulation(truth, biology, catch, _surveys(truth, biology, sampling))


def _surveys(truth: Population, biology: Biology, sampling: np.random.Generator) -> tuple[Fleet, ...]:
    z = truth.f + biology.natural_mortality

    errors = ACOUSTIC_SD * _correlated(sampling, ACOUSTIC_CORRELATION, len(AGES) - 1)
    acoustic = ACOUSTIC_CATCHABILITY * survivors(truth.numbers, 0.25 * z)[:, 1:] * np.exp(errors)
    acoustic[YEARS == _NO_CRUISE] = np.nan

    errors = RECRUIT_INDEX_SD * sampling.standard_normal((len(YEARS), 1))
    recruits = RECRUIT_CATCHABILITY * survivors(truth.numbers, 0.1 * z)[:, :1] * np.exp(errors)

    errors = EGG_SURVEY_SD * sampling.standard_normal(len(YEARS))
    eggs = EGG_CATCHABILITY * spawning_biomass(truth.numbers, truth.f, biology) * np.exp(errors)
    eggs[YEARS % 2 == 0] = np.nan  # it sails every other year

    effort = np.ones(len(YEARS))
    since_2000, since_1994, egg_years = YEARS >= 2000, YEARS >= 1994, (YEARS >= 1991) & (YEARS <= 2025)
    return (
        Fleet("Acoustic survey", YEARS[since_2000], AGES[1:], 0.2, 0.3, effort[since_2000], acoustic[since_2000]),
        Fleet("Young fish survey", YEARS[since_1994], AGES[:1], 0.05, 0.15, effort[since_1994], recruits[since_1994]),
        Fleet("Egg survey", YEARS[egg_years], None, 0.3, 0.4, effort[egg_years], eggs[egg_years, None]),
    )


def _fishing_mortality(nature: np.random.Generator) -> Array:
    """A fishery that grew and was then cut back. Its random steps fade slowly, so that no seed drives F to extremes."""
    history = np.interp(YEARS, [1988, 2002, 2013, 2026], [0.2, 0.55, 0.22, 0.27])
    steps = F_STEP_SD * _correlated(nature, F_STEP_CORRELATION, len(_SELECTIVITY))
    departures = np.zeros_like(steps)
    for year in range(1, len(YEARS)):
        departures[year] = 0.85 * departures[year - 1] + steps[year]
    by_state = np.outer(history, _SELECTIVITY) * np.exp(departures)
    return by_state[:, np.minimum(np.arange(len(AGES)), len(_SELECTIVITY) - 1)]


def _project(f: Array, biology: Biology, nature: np.random.Generator) -> Array:
    years = [Biology(**{name: values[year] for name, values in vars(biology).items()}) for year in range(len(YEARS))]
    process_sd = np.where(AGES[0] == AGES, RECRUITMENT_SD, SURVIVAL_SD)
    start = 0.8 * _MAX_RECRUITS * per_recruit(f[0], years[0], "plus_group").numbers
    numbers = [start * np.exp(RECRUITMENT_SD * nature.standard_normal(len(AGES)))]
    for year_f, year in zip(f[:-1], years, strict=False):
        ssb = spawning_biomass(numbers[-1], year_f, year)
        recruits = _MAX_RECRUITS * ssb / (_HALF_SATURATION + ssb)
        expected = next_numbers(numbers[-1], year_f + year.natural_mortality, recruits, plus_group=True)
        numbers.append(expected * np.exp(process_sd * nature.standard_normal(len(AGES))))
    return np.array(numbers)


def _biology(nature: np.random.Generator) -> Biology:
    shape = (len(YEARS), len(AGES))
    condition = np.exp(0.04 * nature.standard_normal((len(YEARS), 1)))

    def weights(time_of_year: float) -> Array:
        return np.round(condition * 0.3 * (1 - np.exp(-0.42 * (AGES + time_of_year + 0.5))) ** 3, 4)

    return Biology(
        natural_mortality=np.broadcast_to([0.6, 0.4, 0.32, 0.3, 0.3, 0.3, 0.3, 0.3], shape),
        maturity=np.broadcast_to([0, 0.45, 0.9, 1, 1, 1, 1, 1], shape),
        stock_weights=weights(0.3),
        catch_weights=weights(0.6),
        landed_share=np.ones(shape),
        landings_weights=weights(0.6),
        discards_weights=weights(0.6),
        f_before_spawning=np.full(shape, 0.2),
        m_before_spawning=np.full(shape, 0.35),
        season_start=np.zeros(shape),
        season_end=np.ones(shape),
    )


def _correlated(random: np.random.Generator, correlation: float, ages: int) -> Array:
    """Standard normal errors by year and age. Neighbouring ages have this correlation."""
    distance = np.abs(np.subtract.outer(np.arange(ages), np.arange(ages)))
    return random.standard_normal((len(YEARS), ages)) @ np.linalg.cholesky(correlation**distance).T
