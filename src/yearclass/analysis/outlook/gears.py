"""Each gear's share of F at age, and what a change of its mesh would do."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from yearclass.errors import SettingError
from yearclass.inputs.records import Fleet
from yearclass.inputs.stock import Stock
from yearclass.models import growth as model
from yearclass.models.arrays import Array, ratio
from yearclass.notes import Notes
from yearclass.settings.outlook import Gear, Growth
from yearclass.wording import listed, named, percent, spans

WHOLE_FISHERY, OTHERS = "all", "Other gears"
_TOO_LITTLE = 0.005  # of the catch in numbers
_NEGLIGIBLE = 0.02  # of an age's catch


@dataclass(frozen=True)
class Gears:
    """`shares` are `(gear, age)`, and sum to 1. `ages` are those at which fish are met, in the middle of the season."""

    names: list[str]
    shares: Array
    settings: Mapping[str, Gear]
    growth: Growth
    ages: Array

    def of(self, name: str) -> Gear:
        return self.settings.get(name, Gear())

    def mesh_effect(self, name: str, change: Array | float) -> Array:
        """The factor on a gear's F at age when its mesh is multiplied by `change`."""
        gear, growth = self.of(name), self.growth
        if gear.l50 is None or gear.selection_range is None:
            raise SettingError("gears", f"gives no selection for {name}. Add its mesh, l50 and selection_range.")
        if growth.linf is None or growth.k is None:
            raise SettingError("growth", f"needs linf, k and t0, to give the lengths on which the mesh of {name} acts.")
        lengths = growth.linf * model.Growth(growth.linf, growth.k, growth.t0).share(self.ages)
        if gear.l50 > 1.5 * growth.linf:
            raise SettingError("gears", f"gives {name} an l50 of {gear.l50:g}, far above growth.linf. Give both in cm.")
        return model.mesh_effect(lengths, growth.length_cv, gear.l50, gear.selection_range, change)


def split_by_gear(
    stock: Stock, f: Array, years: int, settings: Mapping[str, Gear], growth: Growth, notes: Notes
) -> Gears:
    """Over the last `years`, by each gear's share of the catch in numbers (Mesnil, equation 8)."""
    fleets = {fleet.name: fleet for fleet in stock.fleets if fleet.ages is not None and fleet.name in settings}
    fleets |= {gear.name: gear for gear in stock.gears if gear.ages is not None}
    ages = stock.ages + (stock.biology.season_start + stock.biology.season_end)[-1] / 2
    if unknown := [name for name in settings if name not in (*fleets, WHOLE_FISHERY)]:
        known = [one.name for one in (*stock.gears, *stock.fleets) if one.ages is not None]
        raise SettingError(
            "gears",
            f"names {listed(unknown)}, but no such catch at age is given. Choose from: "
            f"{'; '.join(dict.fromkeys([*known, WHOLE_FISHERY]))}.",
        )
    if WHOLE_FISHERY in settings and WHOLE_FISHERY not in fleets and len(settings) > 1:
        raise SettingError("gears", f"names both `{WHOLE_FISHERY}` and single gears. Keep one or the other.")
    if not fleets or (WHOLE_FISHERY in settings and WHOLE_FISHERY not in fleets):
        return Gears([WHOLE_FISHERY], np.ones((1, len(stock.ages))), settings, growth, ages)

    period = spans(stock.years[-years:])
    found = {name: _shares(stock, fleet, f, years, notes) for name, fleet in fleets.items()}
    if idle := [name for name, own in found.items() if not own.any()]:
        notes.assume(f"No catch is given for {listed(idle, 'or')} in {period}, so there is no F either.", "gears")
    names, shares = list(found), np.array(list(found.values()))
    total = shares.sum(axis=0)
    if (excess := total > 1 + _NEGLIGIBLE).any():
        text = (
            f"{listed(names)} take up to {percent(total.max())}% of the catch of {period} at "
            f"{named('age', stock.ages[excess])}"
        )
        if total.max() > 1.5:
            raise SettingError(
                "gears", f"cannot be used: {text}. Their catches must be parts of the whole, in the same unit."
            )
        notes.warn(f"{text}. Their shares are scaled down to 100%.", "gears")
    if (total < 1 - _NEGLIGIBLE).any():
        names = [*names, OTHERS]
        shares = np.vstack([shares, np.maximum(1 - total, 0.0)])
    shares = shares / shares.sum(axis=0)
    caught = stock.catch_numbers[-years:].sum(axis=0)
    overall = dict(zip(names, shares @ caught / caught.sum(), strict=True))
    notes.assume(
        f"F is split by each gear's share of the catch at age in {period}. In numbers, "
        f"{listed(f'{name} takes {percent(share)}%' for name, share in overall.items())}.",
        "gears",
    )
    for name in sorted(fleets.keys() - {gear.name for gear in stock.gears}):
        if 0 < overall[name] < _TOO_LITTLE or not fleets[name].has_effort:
            why = (
                "has no varying effort, as a survey has none"
                if not fleets[name].has_effort
                else "takes next to nothing"
            )
            notes.warn(
                f"The tuning fleet {name} is used as a gear, with {percent(overall[name])}% of the catch, but {why}. "
                "Check that its values are catches, in the unit of the catch at age.",
                "gears",
            )
    return Gears(names, shares, settings, growth, ages)


def _shares(stock: Stock, fleet: Fleet, f: Array, years: int, notes: Notes) -> Array:
    """A tuning fleet lists only its useful ages, so the nearest stands in for the others. A gear lists all it takes."""
    assert fleet.ages is not None
    is_gear = any(fleet is gear for gear in stock.gears)
    every_age = np.arange(stock.ages[0], max(stock.ages[-1], fleet.ages[-1]) + 1)
    catch = fleet.matrix.on(stock.years[-years:], every_age).values * (1.0 if is_gear else stock.to_thousands)
    if is_gear:
        listed_years = [gear.years[np.isfinite(gear.catch).any(axis=1)] for gear in stock.gears]
        absent = np.isnan(catch).all(axis=1) & np.isin(stock.years[-years:], np.concatenate(listed_years))
        if absent.any() and not absent.all():
            catch[absent] = 0.0
            notes.warn(
                f"The catch by gear has nothing for {fleet.name} in {spans(stock.years[-years:][absent])}, so it is "
                "taken not to have fished. Give its catches, or zeros.",
                "gears",
            )
    own = catch[:, : len(stock.ages)].copy()
    if stock.plus_group and (is_gear or fleet.ages[-1] > stock.ages[-1]):
        older = catch[:, len(stock.ages) - 1 :]
        own[:, -1] = np.where(np.isfinite(older).any(axis=1), np.nansum(older, axis=1), np.nan)
    elif stock.plus_group and not fleet.plus_group:
        own[:, -1] = np.nan
    pooled = fleet.plus_group & (stock.ages >= fleet.ages[-1])
    whole = stock.catch_numbers[-years:].copy()
    if pooled.any():
        own[:, pooled] = own[:, pooled][:, :1]
        whole[:, pooled] = whole[:, pooled].sum(axis=1, keepdims=True)
    known = np.isfinite(own) & (whole > 0)
    shares = ratio(
        np.where(known, f[-years:] * ratio(own, whole, 0.0), 0.0).sum(axis=0), (f[-years:] * known).sum(axis=0)
    )
    given = np.flatnonzero(np.isfinite(shares))
    if not given.size:
        return np.zeros(len(shares))
    nearest = shares[given[np.abs(np.arange(len(shares))[:, None] - given).argmin(axis=1)]]
    if is_gear:
        return np.where(np.isfinite(shares) | (whole == 0).all(axis=0), nearest, 0.0)
    if len(given) < len(shares):
        notes.assume(
            f"At {named('age', stock.ages[np.isnan(shares)])}, {fleet.name} takes its share of the nearest age.",
            "gears",
        )
    return nearest
