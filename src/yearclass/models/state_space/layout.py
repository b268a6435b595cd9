"""Where each unknown of a model stands in one long vector: the states year by year, then the parameters.

The last element is always zero, and stands for any parameter that is not used.
"""

from copy import copy
from dataclasses import dataclass, replace

import numpy as np

from yearclass.models.arrays import Array, IntArray, Mask
from yearclass.models.state_space.model import UNUSED, Fleet, Model, Modelled, Parameter
from yearclass.models.state_space.parameters import (
    TOTALS_OF_THE_CATCH,
    has_weight,
    linked_sd_keys,
    observed,
    parameters_of,
    youngest_ages_of_states,
)

LATER_YEARS = 10  # that a process of biology runs on past its table; they change the likelihood
SHARP = 1e-4  # the corner of a hockey stick, in ln SSB. With no rounding at all the states may have no mode.


@dataclass(frozen=True)
class Observations:
    """A fleet's data as the likelihood takes it. Tables are `(year, age)`."""

    fleet: Fleet
    rows: slice | IntArray
    """Its years, as an index into a table of the model."""
    columns: slice | IntArray
    """Its ages, likewise."""
    logs: Array
    """Zero where missing."""
    counted: Mask | None
    """None if all count."""
    latent: Mask
    """The missing values that are states of the model."""
    slots: IntArray
    """Their positions."""
    weighted: Mask
    log_sd_shift: Array
    """What its weight adds to the log of an observation's SD."""


class Layout:
    """`rounding` and `anchor` ease the search for a fit, and are no part of the model.

    An `anchor` is a guess of the first year's ln N, to which those states are loosely tied.
    """

    def __init__(self, model: Model, rounding: float = SHARP, anchor: Array | None = None) -> None:
        self.model = model
        self.rounding = rounding
        self.anchor = anchor
        self.parameters = parameters_of(model)
        years = np.arange(model.year_count)

        latent = [_latent_cells(fleet) for fleet in model.fleets]
        years_of_states = [
            _each(years, model.age_count),
            _each(years, len(youngest_ages_of_states(model))),
            *(_each(process_years(model, table), model.age_count) for table in model.processes),
            *(fleet.years[np.nonzero(cells)[0]] for fleet, cells in zip(model.fleets, latent, strict=True)),
        ]
        self.year_of_state, positions = _ordered_by_year(years_of_states)
        self.state_count = len(self.year_of_state)
        self.nothing = self.state_count + len(self.parameters)

        self.log_numbers, self.f_states = positions[:2]
        self.log_f = self.f_states[:, model.fishing.state_keys]
        """By age. An age that is not fished has a stand-in."""
        self.processes: dict[Modelled, IntArray] = dict(zip(model.processes, positions[2:], strict=False))
        missing = positions[2 + len(model.processes) :]
        self.observations = [self._observations(*each) for each in zip(model.fleets, latent, missing, strict=True)]
        self._slots_by_key: dict[str, IntArray] = {}

    def observing(self, model: Model) -> "Layout":
        """That of a model which differs only in the values observed, and has the same ones missing."""
        layout = copy(self)
        layout.model = model
        layout.observations = [
            replace(observations, fleet=fleet, logs=_logs(fleet))
            for observations, fleet in zip(self.observations, model.fleets, strict=True)
        ]
        return layout

    def slot_of(self, parameter: Parameter) -> int:
        return self.state_count + self.parameters.index(parameter)

    def parameter_slots(self, name: str, keys: IntArray) -> IntArray:
        if name not in self._slots_by_key:
            self._slots_by_key[name] = self._slots_of(name)
        return self._slots_by_key[name].take(keys + 1, mode="clip")

    def _slots_of(self, name: str) -> IntArray:
        """It has an unused slot at each end, for `UNUSED` and for keys beyond the last one in use."""
        numbered = enumerate(self.parameters, self.state_count)
        slots = {parameter.key: slot for slot, parameter in numbered if parameter.name == name}
        return np.array([slots.get(key, self.nothing) for key in range(UNUSED, max(slots, default=UNUSED) + 2)])

    def _observations(self, fleet: Fleet, latent: Mask, positions: IntArray) -> Observations:
        seen = observed(fleet)
        counted = seen | latent
        slots = np.full(seen.shape, self.nothing)
        slots[latent] = positions
        weighted = has_weight(fleet)
        log_weights = np.log(np.where(weighted, 1.0 if fleet.weights is None else fleet.weights, 1.0))
        return Observations(
            fleet=fleet,
            rows=_as_slice(fleet.years),
            columns=_as_slice(fleet.ages),
            logs=_logs(fleet),
            counted=None if counted.all() else counted,
            latent=latent,
            slots=slots,
            weighted=weighted,
            log_sd_shift=log_weights * (0.5 if fleet.weights_are_variances else -0.5),
        )


def process_years(model: Model, table: Modelled) -> IntArray:
    if table == "catch_weights":
        return np.arange(model.weighed_years.start, model.weighed_years.stop + LATER_YEARS)
    return np.arange(model.year_count + LATER_YEARS)


def _logs(fleet: Fleet) -> Array:
    return np.log(np.where(observed(fleet), fleet.values, 1.0))


def _latent_cells(fleet: Fleet) -> Mask:
    """Where errors are normal with a fixed SD, to drop a missing value is the same as to integrate it out."""
    missing = ~observed(fleet)
    has_link = bool(linked_sd_keys(fleet))
    if has_link or fleet.heavy_tails > 0 or fleet.total_sd_key != UNUSED or fleet.measures in TOTALS_OF_THE_CATCH:
        return missing
    if fleet.correlation != "ID":
        return missing & ~missing.all(axis=1, keepdims=True)
    return np.zeros_like(missing)


def _each(years: IntArray, columns: int) -> IntArray:
    return np.repeat(years[:, None], columns, axis=1)


def _ordered_by_year(tables: list[IntArray]) -> tuple[IntArray, list[IntArray]]:
    """Given the year of each state, in several tables: the years in order, and each table's positions among them."""
    years = np.concatenate([table.ravel() for table in tables])
    order = np.argsort(years, kind="stable")
    positions = np.empty_like(order)
    positions[order] = np.arange(len(order))
    parts = np.split(positions, np.cumsum([table.size for table in tables])[:-1])
    return years[order], [part.reshape(table.shape) for part, table in zip(parts, tables, strict=True)]


def _as_slice(positions: IntArray) -> slice | IntArray:
    """A slice is the quicker index."""
    if len(positions) and positions[-1] - positions[0] + 1 == len(positions):
        return slice(int(positions[0]), int(positions[-1]) + 1)
    return positions
