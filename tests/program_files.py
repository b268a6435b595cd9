"""Writes a small simulated stock as the input files of ASAP 3, VPA-2BOX and VPA/ADAPT."""

from dataclasses import dataclass, field

import numpy as np


@dataclass
class Simulated:
    """Numbers are in thousands. The survey covers every age but the last."""

    first_year: int
    catch: np.ndarray
    catch_weights: np.ndarray
    stock_weights: np.ndarray
    mortality: np.ndarray
    maturity: np.ndarray
    survey: np.ndarray

    @property
    def years(self):
        return np.arange(len(self.catch)) + self.first_year

    @property
    def n_ages(self):
        return self.catch.shape[1]

    @property
    def totals(self):
        return (self.catch * self.catch_weights).sum(axis=1)


def simulated(seed=1, n_years=5, n_ages=4, first_year=2001):
    random = np.random.default_rng(seed)
    shape = (n_years, n_ages)
    growth = np.arange(1, n_ages + 1)
    return Simulated(
        first_year,
        catch=random.uniform(500, 900, shape).round(1),
        catch_weights=(growth * random.uniform(0.3, 0.4, shape)).round(3),
        stock_weights=(growth * random.uniform(0.2, 0.3, shape)).round(3),
        mortality=random.uniform(0.1, 0.5, n_ages).round(2),
        maturity=np.sort(random.uniform(0.1, 1, n_ages)).round(2),
        survey=random.uniform(20, 90, (n_years, n_ages - 1)).round(2),
    )


def rows(*columns):
    """Vectors and matrices side by side."""
    return "\n".join(row(values) for values in np.column_stack(columns))


def row(values):
    return "  ".join(f"{value:.12g}" for value in np.ravel(values))


@dataclass
class AsapIndex:
    """Its units are 1 for weight and 2 for numbers. Its weights are the stock's."""

    totals: np.ndarray
    at_age: np.ndarray
    ages: tuple = (1, 3)
    units: tuple = (2, 2)
    month: float = 7
    has_ages: int = 1
    used: int = 1
    sample_size: object = 50
    fixed_selectivity: dict = field(default_factory=dict)


def asap(stock, *, fleets=None, discards=None, indices=None, fecundity=0, f_weighting=1, release=(0, 0), sampled=1):
    """A fleet is its ages, totals and weights. `discards` are the first fleet's; `release` is a share and its M."""
    n_years, n_ages = stock.catch.shape
    fleets = fleets or [(stock.catch, stock.totals, stock.catch_weights)]
    nothing = (np.zeros(stock.catch.shape), np.zeros(n_years), stock.catch_weights)
    discards = [discards or nothing] + [nothing] * (len(fleets) - 1)
    padded = np.column_stack([stock.survey, np.zeros(n_years)])
    indices = indices or [AsapIndex(stock.survey.sum(axis=1), padded, (1, n_ages - 1))]
    n_fleets, n_indices = len(fleets), len(indices)
    weights = [part[2] for pair in zip(fleets, discards, strict=True) for part in pair]
    weights += [stock.stock_weights, stock.stock_weights / 2]
    at_spawning = len(weights) - 1

    def selectivity(fixed):
        return "\n".join(f"{fixed.get(age, 0.5)} {-1 if age in fixed else 1} 0 1" for age in range(1, n_ages + 7))

    def yearly(value):
        return np.broadcast_to(value, n_years)

    blocks = [n_years, stock.first_year, n_ages, n_fleets, 1, n_indices]
    blocks += [rows(np.tile(stock.mortality, (n_years, 1))), fecundity, 0.25]
    blocks += [rows(np.tile(stock.maturity, (n_years, 1))), len(weights), *map(rows, weights)]
    blocks += [rows([*range(1, 2 * n_fleets + 1), 1, 2, at_spawning, at_spawning + 1]), *[rows(yearly(1))] * n_fleets]
    blocks += [1, selectivity({}), row([1] * n_fleets), row([n_ages] * n_fleets), f"1 {n_ages - 1}", f_weighting, 0]
    blocks += [row([release[1]] * n_fleets), *(rows(at_age, totals) for at_age, totals, _ in fleets + discards)]
    blocks += [rows(np.full(stock.catch.shape, release[0]))] * n_fleets
    options = [[*one.units, at_spawning, one.month, -1, 1, *one.ages, one.has_ages, one.used] for one in indices]
    blocks += [*map(row, np.transpose(options)), *(selectivity(one.fixed_selectivity) for one in indices)]
    blocks += [rows(stock.years, one.totals, yearly(0.2), one.at_age, yearly(one.sample_size)) for one in indices]
    ones = np.ones((n_years, n_fleets))
    of_fleets, of_indices = row([1] * n_fleets), row([1] * n_indices)
    blocks += [*[1] * 8, rows(yearly(0.5)), of_indices, of_fleets, of_fleets, *[rows(ones)] * 2]
    blocks += [rows(ones * np.reshape(sampled, (-1, 1))), rows(ones)]
    blocks += [*[of_fleets] * 4, 0, 1, 1, *[of_indices] * 4, 0, 1, 0, 1, 1, row([100] * n_ages), of_fleets, of_indices]
    next_year = stock.years[-1] + 1
    blocks += [0, 100, 1, 5, 0, 0, of_fleets, next_year, f"{next_year} -1 3 -99 1", 0, 0, 9, 9, 1, 0, 1, 1, 1, -23456]
    names = ["# Fleet Names", *(f"#$Gear {letter}" for letter in "ABCD"[:n_fleets])]
    names += ["# Survey Names", *(f"#$Survey {letter}" for letter in "ABCD"[:n_indices])]
    return "\n".join(["# ASAP VERSION 3.0", "# Simulated", *(f"#\n{block}" for block in blocks), *names, ""])


def two_box(stock, *, first_age=1, plus_group=None, indices=None, selectivities=(), months=3):
    """An index is its specification, after its number, and its values."""
    last_age = first_age + stock.n_ages - 1
    by_age = enumerate(stock.survey.T, start=first_age)
    indices = indices or [(f"1 1 1 6 {age} {age} 'Survey age {age}'", values) for age, values in by_age]
    lines = ["# Simulated", f"{stock.years[0]} {stock.years[-1]}  years"]
    lines += [f"{first_age} {last_age} {plus_group or last_age}  ages", f"{len(indices)}", f"{months}  months"]
    lines += [row(stock.maturity), "'Simulated'  0  .1", rows(stock.years, stock.catch * 1000), "-1 end of catches"]
    lines += [*(f"{number} {text}" for number, (text, _) in enumerate(indices, start=1)), "-1"]
    ones = np.ones(len(stock.years))
    lines += [rows(ones * number, stock.years, values, ones / 5) for number, (_, values) in enumerate(indices, start=1)]
    lines += ["-1", *selectivities, "-1 -1", "-1", rows(stock.years, stock.stock_weights), "-1", ""]
    return "\n".join(lines)


def two_box_control(data, parameters, n_stocks=1):
    names = ["Simulated", data, parameters, "run.r", "run.e", "run.csv", "none"]
    return "\n".join(
        ["# CONTROL FILE FOR PROGRAM VPA-2BOX", *(f"'{name}'  NAME" for name in names), f" {n_stocks}", ""]
    )


def two_box_parameters(stock, *, n_indices=None, method=0, f_ratio=1, heading="# natural mortality"):
    lines = ["# terminal F", *[" 0.1D-01 0.2D+00 5.0 1 0.1"] * (stock.n_ages - 1)]
    lines += [f"$ {len(stock.years)} 0.1 {f_ratio} 5 0 0.2", heading]
    lines += [f" 0 {value:.4E} 1 {method} 0.1".replace("E", "D") for value in stock.mortality]
    lines += [
        f"$ {stock.n_ages} 0 0 1 0 0.1",
        "$ 5 0 1 2 0 0",
        f"$ {n_indices or stock.n_ages - 1} 0 1 9 1 0.4",
        "@ END",
    ]
    return "\n".join(lines)


def adapt(stock, *, first_age=1, indices=None, checked=None, f_ratio=1, more=""):
    """An index is its name, ages, time and unit, and its values, which run one year past the catches."""
    n_years, n_ages = stock.catch.shape
    survey = np.vstack([stock.survey, np.zeros(n_ages - 1)])
    indices = indices or [(f"Survey {age} 1-JAN NUMBER", values) for age, values in enumerate(survey.T, first_age)]
    checked = checked or range(1, len(indices) + 1)
    labels = ["  ".join(words) for words in zip(*(text.split() for text, _ in indices), strict=True)]
    blocks = {
        "MODEL ID": "Simulated",
        "PARAM": row([n_years, n_ages, len(indices), len(checked), 1, stock.first_year, first_age, 0, 123456]),
        "F-PLUS": f"{f_ratio:.5f}*{n_years}",
        "AGES-F": f"{first_age}-{first_age}",
        "AGES-SUMMARY": f"{first_age}-{first_age + n_ages - 2}",
        "MFSPAWN": "0.25  0.125",
        "CATCH AT AGE": rows(stock.catch),
        "WEIGHT AT AGE": rows(stock.catch_weights),
        "BIOMASS": rows(np.ones((n_years + 1, n_ages))),
        "SSB": rows(stock.stock_weights),
        "M MATRIX": rows(np.tile(stock.mortality, (n_years, 1))),
        "MATURITY": rows(np.tile(stock.maturity, (n_years, 1))),
        "SURVEY INDEX": "\n".join([*labels, rows(*(values for _, values in indices))]),
        "CHECKED INDEX": row(checked),
    }
    return "\n".join(["VPA/ADAPT V 3.0", "##", *(f"{name}\n{text}" for name, text in blocks.items()), more])
