"""A stock whose truth is known and whose data have no noise, simulated without the package's own equations."""

import csv
from dataclasses import dataclass

import numpy as np
from support import QUICK, merged, write_settings

YEARS = np.arange(1990, 2020)
SELECTIVITY = np.array([0.15, 0.5, 0.8, 1, 1, 1, 1, 1, 1])  # the last age is a plus group
M = np.array([0.5, 0.3, 0.25, 0.2, 0.2, 0.2, 0.2, 0.2, 0.2])
WEIGHTS = np.array([0.1, 0.3, 0.6, 1.0, 1.4, 1.8, 2.1, 2.4, 2.8])
MATURITY = np.array([0, 0.2, 0.6, 0.9, 1, 1, 1, 1, 1])


@dataclass
class Truth:
    ages: np.ndarray
    numbers: np.ndarray
    f: np.ndarray
    catch: np.ndarray
    fleets: dict  # name: (season, effort, ages, values)
    biomass_indices: dict

    @property
    def ssb(self):
        return self.numbers @ (WEIGHTS * MATURITY)


def simulate(first_age=1, steady=False, season=(0, 1), last_pattern=1.0, recruitment_sd=0.5, failing_from=3000):
    """Two gears of constant catchability. With `steady` their effort never changes."""
    random, ages = np.random.default_rng(0), first_age + np.arange(9)
    efforts = {
        "Trawl": np.interp(YEARS, [1990, 2003, 2019], [30, 60, 25]) * random.uniform(0.85, 1.15, len(YEARS)),
        "Nets": np.interp(YEARS, [1990, 2019], [2, 9]) * random.uniform(0.85, 1.15, len(YEARS)),
    }
    if steady:
        efforts = {gear: np.full(len(YEARS), effort[5]) for gear, effort in efforts.items()}
    partial = {gear: np.outer(efforts[gear] * q, SELECTIVITY) for gear, q in (("Trawl", 0.01), ("Nets", 0.02))}
    for gear_f in partial.values():
        gear_f[-1] *= last_pattern
    f = partial["Trawl"] + partial["Nets"]
    numbers = np.zeros(f.shape)
    numbers[0], numbers[:, 0] = 1e5 * np.exp(-0.6 * np.arange(9)), 1e5 * random.lognormal(0, recruitment_sd, len(YEARS))
    numbers[failing_from <= YEARS, 0] /= 30
    for year in range(1, len(YEARS)):
        left = numbers[year - 1] * np.exp(-f[year - 1] - M)
        numbers[year, 1:] = left[:-1]
        numbers[year, -1] += left[-1]
    start, end = season
    z = f + M * (end - start)
    catch = numbers * np.exp(-M * start) * f / z * (1 - np.exp(-z))

    def alive(time):
        fished = float(time > start) if start == end else np.clip((time - start) / (end - start), 0, 1)
        return numbers * np.exp(-f * fished - M * time)

    ones = np.ones(len(YEARS))
    fleets = {
        gear: ((0, 1), efforts[gear], ages[:-1], (catch * partial[gear] / np.where(f > 0, f, 1))[:, :-1])
        for gear in efforts
    }
    fleets["Survey"] = (
        (0.7, 0.7),
        ones,
        ages[:-1],
        (0.003 * np.minimum(1, 0.4 + 0.3 * np.arange(9)) * alive(0.7))[:, :-1],
    )
    if first_age:
        fleets["Nursery"] = ((0.5, 0.5), ones, ages[:1] - 1, 0.02 * np.append(numbers[1:, :1], [[1e5]], axis=0))
    exploitable = 0.01 * (catch @ WEIGHTS) / f[:, 3]
    indices = {"Eggs": 7 * numbers @ (WEIGHTS * MATURITY), "Acoustic": 0.8 * alive(0.5) @ WEIGHTS, "LPUE": exploitable}
    return Truth(ages, numbers, f, catch, fleets, indices)


def write_table(path, header, rows):
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("w", newline="") as file:
        csv.writer(file).writerows([header, *rows])


def write_matrix(path, ages, values):
    write_table(path, ["year", *ages], ([year, *row] for year, row in zip(YEARS, values.tolist(), strict=True)))


def project(folder, truth, fleets=("Trawl", "Nets", "Survey"), **settings):
    data = folder / "data"
    write_matrix(data / "catch_numbers.csv", truth.ages, truth.catch)
    for name in fleets:
        if name in truth.fleets:
            season, effort, ages, values = truth.fleets[name]
            rows = ([name, year, *season, float(effort[i]), *values[i].tolist()] for i, year in enumerate(YEARS))
            write_table(data / f"index_{name}.csv", ["fleet", "year", "start", "end", "effort", *ages], rows)
        else:
            season = (0.5, 0.5) if name == "Acoustic" else (0, 1)
            rows = (
                [name, year, *season, value]
                for year, value in zip(YEARS, truth.biomass_indices[name].tolist(), strict=True)
            )
            write_table(data / f"index_{name}.csv", ["fleet", "year", "start", "end", "value"], rows)
    by_age = {"natural_mortality": M, "maturity": MATURITY, "catch_weights": WEIGHTS, "stock_weights": WEIGHTS}
    base = {
        "data": {"path": "data", "overrides": {name: values.tolist() for name, values in by_age.items()}},
        "fbar_ages": [int(truth.ages[2]), int(truth.ages[5])],
        "bootstrap": {"replicates": 100},
        **QUICK,
    }
    write_settings(folder, merged(base, settings))
    return folder
