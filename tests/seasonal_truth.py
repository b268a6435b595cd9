"""A simulated stock that two gears fish by quarter, projected forwards a day at a time without the package's code."""

from dataclasses import dataclass

import numpy as np
from support import QUICK, merged, write_settings
from writers import write_csv

YEARS, AGES, GEARS = np.arange(2000, 2016), np.arange(1, 7), ("Trawl", "Nets")
M = np.array([1.0, 0.7, 0.5, 0.4, 0.4, 0.4])
WEIGHTS = 0.1 * (AGES[:, None] + np.arange(4) / 4) ** 1.5  # by age and quarter
SELECTIVITY = np.array([[0.3, 0.8, 1, 1, 1, 1], [0.05, 0.3, 0.7, 1, 1, 1]])
UNEVEN = np.array([[0.1, 0.7, 0.2, 0.0], [0.1, 0.1, 0.2, 0.6]])  # each gear's F by quarter
EVEN = np.full((2, 4), 0.25)
SURVEY = (0.4, 0.6)
_STEPS = 360


@dataclass
class Truth:
    m: np.ndarray  # (age, quarter)
    numbers: np.ndarray  # (year, age, quarter), at its start
    f: np.ndarray  # (gear, year, age, quarter)
    catch: np.ndarray  # the same
    survey: np.ndarray  # (year, age)

    @property
    def yearly_f(self):
        return self.f.sum(axis=(0, 3))


def simulate(quarters=UNEVEN, m_shares=EVEN[0]):
    random = np.random.default_rng(3)
    effort = random.uniform(0.25, 0.6, (2, len(YEARS)))
    f = effort[:, :, None, None] * SELECTIVITY[:, None, :, None] * quarters[:, None, None, :]
    truth = Truth(np.outer(M, m_shares), np.zeros(f.shape[1:]), f, np.zeros(f.shape), np.zeros(f.shape[1:3]))
    alive = 1e5 * np.exp(-1.1 * np.arange(len(AGES)))
    for year in range(len(YEARS)):
        for day in range(_STEPS):
            quarter, day_of_quarter = divmod(day, _STEPS // 4)
            if day_of_quarter == 0:
                truth.numbers[year, :, quarter] = alive
            daily_f = f[:, year, :, quarter] * 4 / _STEPS
            z = daily_f.sum(axis=0) + M * m_shares[quarter] * 4 / _STEPS
            mean_alive = alive * (1 - np.exp(-z)) / z
            truth.catch[:, year, :, quarter] += daily_f * mean_alive
            if SURVEY[0] < (day + 0.5) / _STEPS < SURVEY[1]:
                truth.survey[year] += 1e-4 * mean_alive
            alive = alive * np.exp(-z)
        alive = np.array([1e5 * random.lognormal(0, 0.4), *alive[:-2], alive[-2:].sum()])
    return truth


def by_quarter(values, heading="quarter", labels=(1, 2, 3, 4)):
    """A wide table of `(year, age, quarter)`."""
    rows = [["year", heading, *AGES[:-1], f"{AGES[-1]}+"]]
    for year, of_year in zip(YEARS, values, strict=True):
        rows += [[year, label, *at_age] for label, at_age in zip(labels, of_year.T.tolist(), strict=True)]
    return rows


def by_year(values):
    values = np.broadcast_to(values, (len(YEARS), len(AGES))).tolist()
    return [["year", *AGES], *([year, *row] for year, row in zip(YEARS, values, strict=True))]


def write_data(folder, truth, gears=False):
    folder.mkdir(parents=True)
    write_csv(folder / "catage.csv", by_quarter(truth.catch.sum(axis=0)))
    write_csv(folder / "wcatch.csv", by_quarter(np.broadcast_to(WEIGHTS, truth.numbers.shape)))
    is_even = (truth.m == truth.m[:, :1]).all()
    write_csv(
        folder / "natmort.csv", by_year(M) if is_even else by_quarter(np.broadcast_to(truth.m, truth.numbers.shape))
    )
    for name, values in {"wstock": WEIGHTS[:, 0], "maturity": [0, 0.5, 1, 1, 1, 1]}.items():
        write_csv(folder / f"{name}.csv", by_year(values))
    rows = [["Survey", YEARS[y], AGES[a], *SURVEY, float(v)] for (y, a), v in np.ndenumerate(truth.survey[:, :-1])]
    write_csv(folder / "survey.csv", [["fleet", "year", "age", "start", "end", "value"], *rows])
    if gears:
        rows = [[GEARS[g], YEARS[y], f"Q{q + 1}", AGES[a], float(v)] for (g, y, a, q), v in np.ndenumerate(truth.catch)]
        write_csv(folder / "catch_by_gear.csv", [["gear", "year", "season", "age", "value"], *rows])


def project(folder, truth, gears=False, **settings):
    write_data(folder / "data", truth, gears)
    write_csv(folder / "terminal.csv", by_year(truth.yearly_f))
    usual = {
        "data": {"path": "data", "catch_seasons": 4},
        "fbar_ages": [2, 4],
        "cohort": {"terminal_f": "terminal.csv"},
        "tuning": {"method": "none"},
        "bootstrap": {"replicates": 0},
    }
    write_settings(folder, merged(merged(usual, QUICK), settings))
    return folder
