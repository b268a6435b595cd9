"""Each gear's share of F at age, and what a change of its mesh would do."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from yearclass.analysis.outlook.gear_catches import ages_without_a_catch, share_of_gear, share_of_tuning_fleet
from yearclass.errors import SettingError
from yearclass.inputs.records import Fleet
from yearclass.inputs.stock import Stock
from yearclass.messages import Message, in_context, named_ages
from yearclass.models import growth as model
from yearclass.models.arrays import Array, IntArray
from yearclass.models.forecast import Exploitation
from yearclass.models.sorting import Sorting, discarded_share, ogive, spread_of_lengths, undersized_share
from yearclass.notes import Notes
from yearclass.settings.advice import GearChange
from yearclass.settings.outlook import Gear, Growth
from yearclass.wording import listed, named, percent, spans

WHOLE_FISHERY = "all"
OTHERS = "Other gears"

_LABELS = {
    WHOLE_FISHERY: in_context("gear in a sentence", "all"),
    OTHERS: in_context("gear in a sentence", "Other gears"),
}
_TOO_LITTLE = 0.005  # of the catch in numbers
_NEGLIGIBLE = 0.02  # of an age's catch
_IMPOSSIBLE_TOTAL = 1.5  # times an age's catch
_IMPOSSIBLE_L50 = 1.5  # times the limiting length


@dataclass(frozen=True)
class Gears:
    """`shares` are `(gear, age)`, and sum to 1. `ages` are those at which fish are met, in the middle of the season."""

    names: list[str]
    shares: Array
    settings: Mapping[str, Gear]
    growth: Growth
    ages: Array
    has_gaps: bool = False  # a gear that fished lacks the catch of an age, which the others do not make up

    def of(self, name: str) -> Gear:
        return self.settings.get(name, Gear())

    def mesh_effect(self, name: str, change: Array | float) -> Array:
        """The factor on a gear's F at age when its mesh is multiplied by `change`."""
        l50, selection_range = self._selection(name)
        return model.mesh_effect(self._mean_lengths(name), self.growth.length_cv, l50, selection_range, change)

    def exploitation(self, f: Array, fbar_ages: slice) -> Exploitation:
        """Each gear's share of `f`."""
        return Exploitation(self.shares * f, np.array([self.of(name).by_catch for name in self.names]), fbar_ages)

    def sorts_anew(self, name: str, change: GearChange) -> bool:
        """Whether the `change` alters the share of an age that the gear discards."""
        return change.minimum_size is not None or bool(change.mesh and self.of(name).minimum_size)

    def sorting(self, name: str, change: GearChange, landed_share: Array, survival: float) -> Sorting:
        """What a new mesh and minimum size do at the same effort. `landed_share` is today's, of the fish that die."""
        gear = self.of(name)
        mesh_change = change.mesh / (gear.mesh or 1.0) if change.mesh else 1.0
        if not self.sorts_anew(name, change):
            return Sorting.alike(self.mesh_effect(name, mesh_change) if change.mesh else np.ones(len(self.ages)))
        lengths, retained, kept = self._on_deck(name)
        now_retained, now_kept = retained, kept
        if change.mesh:
            l50, selection_range = self._selection(name)
            now_retained = ogive(lengths, l50 * mesh_change, selection_range * mesh_change)
        if change.minimum_size is not None:
            now_kept = ogive(lengths, change.minimum_size or None, gear.sorting_range)
        discarded = discarded_share(landed_share, survival)
        return Sorting.by_length(lengths, (retained, now_retained), (kept, now_kept), discarded, survival)

    def unexplained_discards(self, name: str, landed_share: Array, survival: float) -> Array:
        """The share of each age that is discarded, less the share that is undersized."""
        _, retained, kept = self._on_deck(name)
        return discarded_share(landed_share, survival) - undersized_share(retained, kept)

    def check_minimum_size(self, name: str, size: float, key: str) -> None:
        if self.of(name).by_catch:
            raise SettingError(
                key, f"gives {name} a minimum_size, but an industrial by-catch is not sorted. Remove it."
            )
        if size > (self.growth.linf or np.inf):
            raise SettingError(key, f"gives {name} a minimum_size of {size:g}, above growth.linf. Give both in cm.")

    def _on_deck(self, name: str) -> tuple[Array, Array, Array]:
        """Length classes by age, the share of each that today's mesh retains, and the share of that which is kept."""
        gear = self.of(name)
        if gear.minimum_size:
            self.check_minimum_size(name, gear.minimum_size, "gears")
        lengths = spread_of_lengths(self._mean_lengths(name), self.growth.length_cv)
        retained = ogive(lengths, *self._selection(name)) if gear.mesh else np.ones(lengths.shape)
        return lengths, retained, ogive(lengths, gear.minimum_size, gear.sorting_range)

    def _selection(self, name: str) -> tuple[float, float]:
        gear = self.of(name)
        if gear.l50 is None or gear.selection_range is None:
            raise SettingError("gears", f"gives no selection for {name}. Add its mesh, l50 and selection_range.")
        if gear.l50 > _IMPOSSIBLE_L50 * (self.growth.linf or np.inf):
            raise SettingError("gears", f"gives {name} an l50 of {gear.l50:g}, far above growth.linf. Give both in cm.")
        return gear.l50, gear.selection_range

    def _mean_lengths(self, name: str) -> Array:
        growth = self.growth
        if growth.linf is None or growth.k is None:
            acting = "mesh" if self.of(name).mesh else "minimum size"
            raise SettingError(
                "growth", f"needs linf, k and t0, to give the lengths on which the {acting} of {name} acts."
            )
        return growth.linf * model.Growth(growth.linf, growth.k, growth.t0).share(self.ages)


def gear_label(name: str) -> str:
    """For a message: a user's name stays as it is, and the two that we give can be translated."""
    return _LABELS.get(name, name)


def ages_when_fished(stock: Stock) -> Array:
    ages: Array = stock.ages + (stock.biology.season_start + stock.biology.season_end)[-1] / 2
    return ages


def split_by_gear(
    stock: Stock, f: Array, years: int, settings: Mapping[str, Gear], growth: Growth, notes: Notes
) -> Gears:
    """Over the last `years`, by each gear's share of the catch in numbers (Mesnil, equation 8)."""
    mid_season_ages = ages_when_fished(stock)
    fleets = _fleets_to_split_by(stock, settings)
    if not fleets:
        return Gears([WHOLE_FISHERY], np.ones((1, len(stock.ages))), settings, growth, mid_season_ages)

    period = stock.years[-years:]
    _check_catch_is_known(stock, f, period, notes)
    names = list(fleets)
    shares = np.array([_share(stock, fleet, f, years, notes) for fleet in fleets.values()])
    _note_idle_gears(names, shares, period, notes)
    total = shares.sum(axis=0)
    _check_total(stock, names, total, period, notes)
    unexplained = total < 1 - _NEGLIGIBLE
    has_gaps = False
    for fleet, share in zip(fleets.values(), shares, strict=True):
        missing = ages_without_a_catch(stock, fleet, years) & (share == 0) & unexplained
        if missing.any():
            _warn_of_missing_catch(fleet.name, stock.ages[missing], period, notes)
            has_gaps = has_gaps or bool(share.any())
    if unexplained.any():
        names.append(OTHERS)
        shares = np.vstack([shares, np.maximum(1 - total, 0.0)])
    shares = shares / shares.sum(axis=0)

    caught = np.nansum(stock.catch_numbers[-years:], axis=0)
    catch_shares = dict(zip(names, shares @ caught / caught.sum(), strict=True))
    _note_split(catch_shares, period, notes)
    for name in sorted(fleets.keys() - {gear.name for gear in stock.gears}):
        _check_tuning_fleet(fleets[name], catch_shares[name], notes)
    return Gears(names, shares, settings, growth, mid_season_ages, has_gaps)


def _fleets_to_split_by(stock: Stock, settings: Mapping[str, Gear]) -> dict[str, Fleet]:
    """The tuning fleets that the settings name, and all of the catch by gear. Empty if the fishery is one gear."""
    tuning_fleets = {fleet.name: fleet for fleet in stock.fleets if fleet.ages is not None}
    gears = {gear.name: gear for gear in stock.gears if gear.ages is not None}
    fleets = {name: fleet for name, fleet in tuning_fleets.items() if name in settings} | gears

    unknown = [name for name in settings if name not in (*fleets, WHOLE_FISHERY)]
    if unknown:
        choices = dict.fromkeys([*gears, *tuning_fleets, WHOLE_FISHERY])
        raise SettingError(
            "gears", f"names {listed(unknown)}, but no such catch at age is given. Choose from: {'; '.join(choices)}."
        )
    if WHOLE_FISHERY in settings and WHOLE_FISHERY not in fleets:
        if len(settings) > 1:
            raise SettingError("gears", f"names both `{WHOLE_FISHERY}` and single gears. Keep one or the other.")
        return {}
    return fleets


def _check_catch_is_known(stock: Stock, f: Array, period: IntArray, notes: Notes) -> None:
    """A share needs the whole catch, which the state-space model can do without."""
    catch = stock.catch_numbers[-len(period) :]
    unknown = np.isnan(catch).any(axis=1) & ~(catch > 0).any(axis=1)
    if unknown.all():
        raise SettingError(
            "gears",
            f"cannot be used: there is no catch at age in {spans(period)} to split F by. Raise "
            "forecast.average_years and equilibrium.average_years to reach a year that has one.",
        )
    if unknown.any():
        left_out = Message(
            "The gears' shares leave out {years:spans}, for lack of a catch at age.", years=period[unknown]
        )
        notes.assume(left_out, "gears")
    unsampled = np.isnan(catch).all(axis=0) & f[-len(period) :].any(axis=0)
    if unsampled.any():
        borrowed = Message(
            "The catch at {ages} is not known in {years:spans}, so each gear takes its share of the nearest age.",
            ages=named_ages(stock.ages[unsampled]),
            years=period,
        )
        notes.assume(borrowed, "gears")


def _share(stock: Stock, fleet: Fleet, f: Array, years: int, notes: Notes) -> Array:
    if any(fleet is gear for gear in stock.gears):
        return share_of_gear(stock, fleet, f, years, notes)
    return share_of_tuning_fleet(stock, fleet, f, years, notes)


def _note_idle_gears(names: list[str], shares: Array, period: IntArray, notes: Notes) -> None:
    idle = [gear_label(name) for name, share in zip(names, shares, strict=True) if not share.any()]
    if idle:
        no_catch = Message(
            "No catch is given for {gears:or} in {years:spans}, so there is no F either.", gears=idle, years=period
        )
        notes.assume(no_catch, "gears")


def _warn_of_missing_catch(gear: str, ages: IntArray, period: IntArray, notes: Notes) -> None:
    missing = Message(
        "The catch of {gear} is missing at {ages} in {years:spans}, and the other gears do not make up the whole "
        "catch. It gets no F there, and the rest goes to other gears. Give its catches, or zeros.",
        gear=gear,
        ages=named_ages(ages),
        years=period,
    )
    notes.warn(missing, "gears")


def _check_total(stock: Stock, names: list[str], total: Array, period: IntArray, notes: Notes) -> None:
    """`total` is the sum of the gears' shares at each age."""
    excess_ages = stock.ages[total > 1 + _NEGLIGIBLE]
    if total.max() > _IMPOSSIBLE_TOTAL:
        raise SettingError(
            "gears",
            f"cannot be used: {listed(names)} take up to {percent(total.max())}% of the catch of {spans(period)} at "
            f"{named('age', excess_ages)}. Their catches must be parts of the whole, in the same unit.",
        )
    if excess_ages.size:
        scaled_down = Message(
            "{gears:and} take up to {share:percent}% of the catch of {years:spans} at {ages}. Their shares are scaled "
            "down to 100%.",
            gears=[gear_label(name) for name in names],
            share=total.max(),
            years=period,
            ages=named_ages(excess_ages),
        )
        notes.warn(scaled_down, "gears")


def _note_split(catch_shares: Mapping[str, float], period: IntArray, notes: Notes) -> None:
    shares = [
        Message("{gear} takes {share:percent}%", gear=gear_label(name), share=share)
        for name, share in catch_shares.items()
    ]
    split = Message(
        "F is split by each gear's share of the catch at age in {years:spans}. In numbers, {shares:and}.",
        years=period,
        shares=shares,
    )
    notes.assume(split, "gears")


def _check_tuning_fleet(fleet: Fleet, catch_share: float, notes: Notes) -> None:
    """Its values may be an index, or in another unit, and not catches at all."""
    if not fleet.has_effort:
        doubt = Message(
            "The tuning fleet {fleet} is used as a gear, with {share:percent}% of the catch, but has no varying "
            "effort, as a survey has none. Check that its values are catches, in the unit of the catch at age.",
            fleet=fleet.name,
            share=catch_share,
        )
        notes.warn(doubt, "gears")
    elif 0 < catch_share < _TOO_LITTLE:
        doubt = Message(
            "The tuning fleet {fleet} is used as a gear, with {share:percent}% of the catch, but takes next to "
            "nothing. Check that its values are catches, in the unit of the catch at age.",
            fleet=fleet.name,
            share=catch_share,
        )
        notes.warn(doubt, "gears")
