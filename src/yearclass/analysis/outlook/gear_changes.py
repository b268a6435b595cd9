"""What changes to the gears do to F at age, and to the landed share and the weights of the catch."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from yearclass.analysis.outlook.gears import Gears, gear_label
from yearclass.errors import SettingError
from yearclass.messages import Message, named_ages
from yearclass.models.arrays import Array, IntArray, ratio
from yearclass.models.dynamics import MAX_FBAR, Biology
from yearclass.models.forecast import Exploitation, Forecast
from yearclass.models.sorting import Sorting
from yearclass.notes import Notes
from yearclass.settings.advice import GearChange
from yearclass.wording import listed

_UNSEEN_FISH = 5.0  # times today's F at an age
_MISMATCH = 0.25  # between the shares of an age that are undersized and that are discarded


@dataclass(frozen=True)
class GearChanges:
    """`changes` to the `gears` that fish as `today`. `landed_share` is the mean of the directed fishery's dead fish."""

    gears: Gears
    today: Exploitation
    landed_share: Array
    survival: float
    changes: Mapping[str, GearChange]

    @cached_property
    def made(self) -> dict[str, GearChange]:
        return {name: change for name, change in self.changes.items() if change != GearChange()}

    @cached_property
    def efforts(self) -> Array:
        """Each gear's, as a multiple of today's."""
        return np.array([self.changes.get(name, GearChange()).multiplier for name in self.gears.names])

    @cached_property
    def sorts_anew(self) -> bool:
        """Whether any landed share changes."""
        return any(self.gears.sorts_anew(name, change) for name, change in self.made.items())

    @cached_property
    def _sorting(self) -> Sorting:
        """By gear, at today's effort."""
        by_gear = [
            self.gears.sorting(name, self.changes.get(name, GearChange()), self.landed_share, self.survival)
            for name in self.gears.names
        ]
        return Sorting(np.array([gear.deaths for gear in by_gear]), np.array([gear.weights for gear in by_gear]))

    @cached_property
    def fishing(self) -> Exploitation:
        effects = self._sorting.f_factor(self.landed_share)
        return replace(self.today, partial_f=self.today.partial_f * self.efforts[:, None] * effects)

    def biology(self, today: Biology) -> Biology:
        """Of all the directed gears together."""
        directed_f = self.today.partial_f * (self.efforts * ~self.today.by_catch)[:, None]
        return self._sorted(today, self._sorting.summed(ratio(directed_f, directed_f.sum(axis=0), 0.0)))

    def biology_by_gear(self, today: Biology) -> Biology:
        """With a first axis of gears, wherever they differ."""
        return self._sorted(today, self._sorting)

    def _sorted(self, today: Biology, sorting: Sorting) -> Biology:
        if not self.sorts_anew:
            return today
        changed = sorting.applied_to(today)
        if self.today.by_catch.any():  # it is weighed by the catch's weights, and must stay as it is
            return replace(changed, catch_weights=today.catch_weights)
        return changed

    def applied_to(self, forecast: Forecast) -> Forecast:
        """From the advice year on. The `forecast` has today's gears."""
        if not self.made:
            return forecast
        if not self.sorts_anew:
            return replace(forecast, planned=self.fishing)
        yearly_biology = {year: self.biology(own) for year, own in forecast.yearly_biology.items()}
        yearly_biology[0] = forecast.biology_in(0)
        return replace(
            forecast, planned=self.fishing, biology=self.biology(forecast.biology), yearly_biology=yearly_biology
        )

    def check(self, key: str, ages: IntArray, notes: Notes) -> None:
        """`key` is the setting that asks for the changes."""
        names = self.gears.names
        if unknown := [name for name in self.changes if name not in names]:
            raise SettingError(
                key,
                f"names {listed(unknown)}, but the gears are: {'; '.join(names)}. A tuning fleet must be listed "
                "under `gears` first.",
            )
        for name, change in self.made.items():
            if change.minimum_size is not None:
                self.gears.check_minimum_size(name, change.minimum_size, key)
        if self.fishing.fbar(1.0) <= self.fishing.lowest_fbar or self.fishing.lowest_fbar >= MAX_FBAR:
            raise SettingError(key, "leaves no directed fishing at the ages of mean F. Keep some.")
        for name, change in self.made.items():
            if change.mesh:
                self._warn_of_unseen_fish(name, key, ages, notes)
            if self.gears.sorts_anew(name, change):
                self.note_sorting(name, ages, notes)

    def note_sorting(self, name: str, ages: IntArray, notes: Notes) -> None:
        sorted_by_length = Message(
            "A new mesh or minimum size for {gear} changes the share of each age that is discarded, and its mean "
            "weights. Of the fish thrown back, {share:percent}% die.",
            gear=gear_label(name),
            share=1 - self.survival,
        )
        notes.assume(sorted_by_length, "gears", audience="manager")
        is_fished = self.today.partial_f[self.gears.names.index(name)] > 0
        gap = self.gears.unexplained_discards(name, self.landed_share, self.survival)
        if (mismatched := is_fished & (np.abs(gap) > _MISMATCH)).any():
            mismatch = Message(
                "At {ages}, the share discarded in the data is far from the share of {gear}'s catch that is under "
                "today's minimum size. The effect on discards is doubtful there. Check minimum_size and growth.",
                ages=named_ages(ages[mismatched]),
                gear=gear_label(name),
            )
            notes.warn(mismatch, "gears")

    def _warn_of_unseen_fish(self, name: str, key: str, ages: IntArray, notes: Notes) -> None:
        gear = self.gears.names.index(name)
        effect = self._sorting.f_factor(self.landed_share)[gear]
        barely_caught_today = (effect > _UNSEEN_FISH) & (self.fishing.partial_f[gear] > 0)
        if barely_caught_today.any():
            extrapolated = Message(
                "The smaller mesh of {gear} multiplies its F by up to {factor:rounded} at {ages}, where today's "
                "catches say little.",
                gear=gear_label(name),
                factor=effect[barely_caught_today].max(),
                ages=named_ages(ages[barely_caught_today]),
            )
            plain = Message(
                "A smaller mesh would take fish that are hardly caught today, so its effect on the catch and the "
                "stock is poorly known."
            )
            notes.warn(extrapolated, key, plain=plain)
