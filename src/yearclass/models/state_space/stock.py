"""The stock at given values of the unknowns: the quantities that the model's terms are written in."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from yearclass.models.arrays import Array, IntArray
from yearclass.models.state_space.layout import Layout
from yearclass.models.state_space.model import UNUSED, Model, Modelled
from yearclass.models.state_space.smooth import (
    Covariance,
    Smooth,
    exp,
    log,
    log_mean_survival,
    log_one_plus_exp,
    log_total,
    total,
    unknown,
)


@dataclass(frozen=True)
class Stock:
    """Tables are `(year, age)`, and sums over ages are `(year, 1)`.

    Without a `covariance` the parameters are constants, which is all that the search for the states needs.
    """

    layout: Layout
    unknowns: Array
    covariance: Covariance | None = None

    @property
    def model(self) -> Model:
        return self.layout.model

    def state(self, slots: IntArray) -> Smooth:
        return unknown(self.unknowns, slots, self.covariance)

    def parameter(self, name: str, keys: IntArray | int) -> Smooth:
        """The parameter that each key names, or 0 for an unused key. Keys by age give one row."""
        slots = self.layout.parameter_slots(name, np.array(keys, ndmin=2))
        return Smooth(self.unknowns[slots]) if self.covariance is None else self.state(slots)

    @cached_property
    def log_numbers(self) -> Smooth:
        return self.state(self.layout.log_numbers)

    @cached_property
    def f_states(self) -> Smooth:
        return self.state(self.layout.f_states)

    @cached_property
    def f(self) -> Smooth:
        closed = self.model.fishing.closed
        return self.f_if_open if closed is None else self.f_if_open * ~closed[:, None]

    @cached_property
    def f_if_open(self) -> Smooth:
        return exp(self.log_f)

    @cached_property
    def log_f(self) -> Smooth:
        """Minus infinity at an age that is not fished."""
        log_f = self.state(self.layout.log_f)
        unfished = self.model.fishing.state_keys == UNUSED
        return log_f + np.where(unfished, -np.inf, 0.0) if unfished.any() else log_f

    @cached_property
    def m(self) -> Smooth:
        if "natural_mortality" in self.model.processes:
            return exp(self.process("natural_mortality"))
        return Smooth(self.model.biology.natural_mortality)

    @cached_property
    def z(self) -> Smooth:
        return self.f + self.m

    @cached_property
    def log_catch(self) -> Smooth:
        return self.log_numbers + (self.log_f + log_mean_survival(self.z))

    @cached_property
    def log_stock_weights(self) -> Smooth:
        if "stock_weights" in self.model.processes:
            return self.process("stock_weights")
        return log_of_known(self.model.biology.stock_weights)

    @cached_property
    def log_catch_weights(self) -> Smooth:
        if "catch_weights" in self.model.processes:
            return self.process("catch_weights")
        return log_of_known(self.model.biology.catch_weights)

    @cached_property
    def log_maturity(self) -> Smooth:
        if "maturity" in self.model.processes:
            return -log_one_plus_exp(-self.process("maturity"))
        return log_of_known(self.model.biology.maturity)

    @cached_property
    def log_ssb(self) -> Smooth:
        biology = self.model.biology
        spawners = self.log_numbers
        if biology.f_before_spawning.any():
            spawners = spawners - self.f * biology.f_before_spawning
        if biology.m_before_spawning.any():
            spawners = spawners - self.m * biology.m_before_spawning
        return log_total(spawners + self.log_stock_weights + self.log_maturity)

    @cached_property
    def log_fbar(self) -> Smooth:
        f = self.f_if_open[:, self.model.fbar_ages]
        return log(total(f) * (1 / f.value.shape[1]))

    def process(self, table: Modelled) -> Smooth:
        """A modelled table in the model's years, as logs or logits. A year beyond the process takes its nearest."""
        slots = self.layout.processes[table]
        first_year = self.layout.year_of_state[slots[0, 0]]
        return self.state(slots.take(np.arange(self.model.year_count) - first_year, axis=0, mode="clip"))


def log_of_known(table: Array) -> Smooth:
    """A value that is zero, negative or missing adds nothing to a sum."""
    return Smooth(np.log(table, out=np.full(table.shape, -np.inf), where=table > 0))
