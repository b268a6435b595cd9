"""Where the search starts: a rough stock from the catches, or an earlier fit."""

from collections.abc import Mapping

import numpy as np
from scipy import special

from yearclass.models.arrays import Array, IntArray
from yearclass.models.state_space.biology_terms import table_of
from yearclass.models.state_space.layout import Layout
from yearclass.models.state_space.model import Parameter
from yearclass.models.state_space.parameters import PROCESS_NAMES, observed
from yearclass.models.state_space.predictions import predicted_logs
from yearclass.models.state_space.stock import Stock

_LOG_F = -1.0
_LOG_NUMBERS_PER_CATCH = 1.3
_USUAL = {
    "logSdLogFsta": -1.5,
    "logSdLogN": -0.7,
    "logSdLogObs": -0.7,
    "logSdLogTotalObs": -1.5,
    "transfIRARdist": 0.05,
    "itrans_rho": 0.5,
    "sepFlogitRho": 1.0,
    "sepFlogSd": -1.0,
    "initF": _LOG_F,
    **{names.links: 2.0 for names in PROCESS_NAMES.values()},
    **{names.sd: -0.5 for names in PROCESS_NAMES.values()},
    **{names.observation: -2.0 for names in PROCESS_NAMES.values()},
    "logSdProcLogitMO": 0.5,
    "logSdMO": -3.0,
}


def rough_start(layout: Layout) -> Array:
    """All the unknowns, guessed from the data but for the parameters that the model fixes or starts."""
    model = layout.model
    unknowns = np.zeros(layout.nothing + 1)
    unknowns[layout.state_count : -1] = [_USUAL.get(parameter.name, 0.0) for parameter in layout.parameters]
    unknowns[layout.f_states] = _LOG_F
    unknowns[layout.log_numbers] = _log_numbers_from_catches(layout)
    unknowns[layout.parameter_slots("initN", np.arange(model.age_count))] = unknowns[layout.log_numbers[0]]
    for table, slots in layout.processes.items():
        values = table_of(model, table)
        linked = special.logit(values.clip(0.01, 0.99)) if table == "maturity" else _logs(values)
        unknowns[slots] = _filled(linked, np.arange(len(values)), len(slots))
        means = layout.parameter_slots(PROCESS_NAMES[table].mean, model.processes[table].mean_keys)
        unknowns[means] = unknowns[slots].mean(axis=0)
    unknowns[-1] = 0
    set_parameters(layout, unknowns, {**model.start, **model.fixed})
    _guess_recruitment(layout, unknowns)
    _guess_catchability(layout, unknowns)
    set_parameters(layout, unknowns, {**model.start, **model.fixed})
    return with_missing_predicted(layout, unknowns)


def warm_start(layout: Layout, earlier: Layout, its_unknowns: Array) -> Array:
    """The unknowns of a fit with the same first year and ages. Years that it lacks repeat its last."""
    known = dict(zip(earlier.parameters, its_unknowns[earlier.state_count : -1].tolist(), strict=True))
    tables = [(layout.log_numbers, earlier.log_numbers), (layout.f_states, earlier.f_states)]
    tables += [
        (slots, earlier.processes[table]) for table, slots in layout.processes.items() if table in earlier.processes
    ]
    has_all = known.keys() >= set(layout.parameters) and layout.processes.keys() <= earlier.processes.keys()
    if any(slots.shape[1] != its_slots.shape[1] for slots, its_slots in tables):
        return rough_start(layout)
    unknowns = np.zeros(layout.nothing + 1) if has_all else rough_start(layout)
    for slots, its_slots in tables:
        unknowns[slots] = its_unknowns[its_slots.take(np.arange(len(slots)), axis=0, mode="clip")]
    set_parameters(layout, unknowns, {**known, **layout.model.fixed})
    return with_missing_predicted(layout, unknowns)


def set_parameters(layout: Layout, unknowns: Array, values: Mapping[Parameter, float]) -> None:
    for slot, parameter in enumerate(layout.parameters, layout.state_count):
        unknowns[slot] = values.get(parameter, unknowns[slot])


def with_missing_predicted(layout: Layout, unknowns: Array) -> Array:
    stock = Stock(layout, unknowns)
    unknowns = unknowns.copy()
    for observations in layout.observations:
        if observations.latent.any():
            predicted = predicted_logs(stock, observations).value
            unknowns[observations.slots[observations.latent]] = predicted[observations.latent]
    return unknowns


def _log_numbers_from_catches(layout: Layout) -> Array:
    model = layout.model
    catch = model.fleets[0]
    logs = np.full((len(catch.years), model.age_count), np.nan)
    logs[:, catch.ages] = _logs(catch.values)
    log_numbers = _filled(logs, catch.years, model.year_count) + _LOG_NUMBERS_PER_CATCH
    # Young fish are seldom caught, but there are no fewer of them than of the next age.
    return np.maximum.accumulate(log_numbers[:, ::-1], axis=1)[:, ::-1]


def _guess_catchability(layout: Layout, unknowns: Array) -> None:
    """Each makes the mean of its log errors zero."""
    stock = Stock(layout, unknowns.copy())
    sums = np.zeros(len(unknowns))
    counts = np.zeros(len(unknowns))
    for observations in layout.observations:
        fleet = observations.fleet
        if fleet.catchability_keys is not None and fleet.values.size:
            seen = observed(fleet)
            errors = np.where(seen, observations.logs - predicted_logs(stock, observations).value, 0.0)
            slots = layout.parameter_slots("logFpar", fleet.catchability_keys)
            np.add.at(sums, slots, errors.sum(axis=0))
            np.add.at(counts, slots, seen.sum(axis=0))
    unknowns[:-1] += (sums / np.maximum(counts, 1))[:-1]


def _guess_recruitment(layout: Layout, unknowns: Array) -> None:
    """A curve that passes through the middle of the stock's history, and bends there."""
    kind = layout.model.numbers.recruitment
    if kind == "random_walk":
        return
    stock = Stock(layout, unknowns)
    log_recruits = float(stock.log_numbers.value[:, 0].mean())
    log_ssb = float(stock.log_ssb.value.mean())
    slots = [slot for slot, (name, _) in enumerate(layout.parameters, layout.state_count) if name == "rec_pars"]
    unknowns[slots] = {
        "ricker": [log_recruits - log_ssb + 0.5, np.log(0.5) - log_ssb],
        "beverton_holt": [log_recruits - log_ssb + np.log(2), -log_ssb],
        "hockey_stick": [log_recruits, log_ssb],
        "constant": [log_recruits],
        "autoregressive": [log_recruits, 1.0],
    }[kind]


def _logs(values: Array) -> Array:
    return np.log(np.where(values > 0, values, np.nan))


def _filled(table: Array, years: IntArray, year_count: int) -> Array:
    """Every year and age, by straight lines between the known years, and then between the known ages."""
    known_ages = np.flatnonzero(~np.isnan(table).all(axis=0))
    if known_ages.size == 0:
        return np.zeros((year_count, table.shape[1]))
    columns = []
    for column in table.T[known_ages]:
        known = ~np.isnan(column)
        columns.append(np.interp(np.arange(year_count), years[known], column[known]))
    return np.array([np.interp(np.arange(table.shape[1]), known_ages, row) for row in np.transpose(columns)])
