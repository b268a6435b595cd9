"""Data that grow year by year from a set of true stocks, made without the closed loop's own code."""

from types import SimpleNamespace

import numpy as np
import pandas as pd

from yearclass.analysis.risk.closed_loop.refits.data import GrownData
from yearclass.analysis.risk.closed_loop.truth.bootstrap import true_stocks
from yearclass.models.dynamics import Biology, fish, next_numbers
from yearclass.notes import Notes

NO_BOOTSTRAP = SimpleNamespace(facts=SimpleNamespace(replicates=0, failed=0), at_age=pd.DataFrame())


def drawn(case, count, notes=None):
    return true_stocks(case, None, NO_BOOTSTRAP, Notes() if notes is None else notes)(count, np.random.default_rng(1))


def grow(stock, truth, effort, catch_sd=0.1):
    """All the data and the true numbers, with F at `effort`, `(replicate, year)`, times that of the last year."""
    random = np.random.default_rng(2)
    biology = Biology(**{name: table[-1] for name, table in vars(stock.biology).items()})
    last_years = {fleet.name: fleet.years[-1] for fleet in stock.fleets}
    surveys = [survey for survey in truth.surveys if last_years[survey.name] >= stock.years[-1]]
    numbers, f = truth.past.numbers[:, -1], truth.past.f[:, -1]
    mean_recruits = np.exp(np.log(truth.past.numbers[:, -15:, 0]).mean(axis=1))
    catches, true_numbers, indices = [], [], {survey.name: [] for survey in surveys}
    for level in effort.T:
        recruits = mean_recruits * random.lognormal(0, 0.5, truth.count)
        numbers = next_numbers(numbers, f + biology.natural_mortality, recruits, plus_group=stock.plus_group)
        f = level[:, None] * truth.past.f[:, -3:].mean(axis=1)
        outcome = fish(numbers, f, biology)
        catches.append(outcome.catch_numbers * random.lognormal(0, catch_sd, f.shape))
        true_numbers.append(numbers)
        for survey in surveys:
            errors = (survey.error_root @ random.standard_normal((*survey.log_q.shape, 1)))[..., 0]
            with np.errstate(invalid="ignore"):
                measured = survey.measure(outcome, biology)
            indices[survey.name].append(np.exp(survey.log_q + errors) * measured**survey.power)
    tables = {name: np.stack(values, axis=1) for name, values in indices.items()}
    return GrownData(stock, biology, np.stack(catches, axis=1), tables), np.stack(true_numbers, axis=1)


def part(data, years, rows=slice(None)):
    indices = {name: values[rows, :years] for name, values in data.indices.items()}
    return GrownData(data.real, data.biology, data.catch[rows, :years], indices)
