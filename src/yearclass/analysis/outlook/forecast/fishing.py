"""The forecast's pattern of fishing: today's, its industrial by-catch, and the changes planned for each gear."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from yearclass.analysis.outlook.gears import Gears, gear_label
from yearclass.errors import SettingError
from yearclass.inputs.stock import Stock
from yearclass.messages import Message, named_ages
from yearclass.models.arrays import Array, IntArray, Mask
from yearclass.models.dynamics import MAX_FBAR, Biology, mean_f
from yearclass.models.forecast import Exploitation, status_quo_f, without_by_catch
from yearclass.notes import Notes
from yearclass.settings import outlook
from yearclass.wording import listed

_NEGLIGIBLE = 0.01  # of an age's catch
_UNSEEN_FISH = 5.0  # times today's F at an age


def status_quo_fishing(
    stock: Stock, past_f: Array, years: IntArray, gears: Gears, settings: outlook.Forecast, notes: Notes
) -> Exploitation:
    """Each gear's share of the mean F of `years`. `past_f` is the assessment's, `(year, age)`."""
    scaled_to = _last_years_f(stock, past_f, notes) if settings.status_quo == "last_year" else None
    f = status_quo_f(past_f[np.isin(stock.years, years)], stock.fbar_positions, scaled_to)
    by_catch = np.array([gears.of(name).by_catch for name in gears.names])
    fishing = Exploitation(gears.shares * f, by_catch, stock.fbar_positions)
    if fishing.fbar(1.0) <= fishing.lowest_fbar:
        raise SettingError("gears", "marks all fishing as by-catch, which leaves nothing to advise on. Unmark a gear.")
    return fishing


def directed_biology(stock: Stock, biology: Biology, gears: Gears, by_catch: Mask, notes: Notes) -> Biology:
    if not by_catch.any():
        return biology
    kept_apart = Message(
        "The industrial by-catch of {gears:and} keeps its F in every option. It is taken out of the landings, and has "
        "the mean weights of the catch.",
        gears=[gear_label(name) for name in gears.names if gears.of(name).by_catch],
    )
    notes.assume(kept_apart, "gears", audience="manager")

    by_catch_share = gears.shares[by_catch].sum(axis=0)
    exceeds_landings = by_catch_share > biology.landed_share + _NEGLIGIBLE
    if exceeds_landings.any():
        excess = Message(
            "At {ages} the by-catch exceeds the landings, so the rest of it is taken out of the discards. Check that "
            "the landings include it.",
            ages=named_ages(stock.ages[exceeds_landings]),
        )
        notes.warn(excess, "gears")
    return without_by_catch(biology, by_catch_share)


def planned_fishing(
    stock: Stock,
    status_quo: Exploitation,
    gears: Gears,
    changes: Mapping[str, outlook.GearChange],
    advice_year: int,
    notes: Notes,
) -> Exploitation | None:
    """The fishing from the advice year on, or None if no gear changes."""
    unknown = [name for name in changes if name not in gears.names]
    if unknown:
        raise SettingError(
            "forecast.gears",
            f"names {listed(unknown)}, but the gears are: {'; '.join(gears.names)}. A tuning fleet must be listed "
            "under `gears` first.",
        )
    changes = {name: change for name, change in changes.items() if change.multiplier != 1 or change.mesh}
    if not changes:
        return None

    partial_f = status_quo.partial_f.copy()
    for name, change in changes.items():
        gear = gears.names.index(name)
        partial_f[gear] *= change.multiplier
        if change.mesh:
            partial_f[gear] = _with_new_mesh(stock, partial_f[gear], gears, name, change.mesh, notes)
    planned = replace(status_quo, partial_f=partial_f)
    if planned.fbar(1.0) <= planned.lowest_fbar or planned.lowest_fbar >= MAX_FBAR:
        raise SettingError("forecast.gears", "leaves no directed fishing at the ages of mean F. Keep some.")
    _warn_of_changes(gears, changes, advice_year, notes)
    return planned


def _last_years_f(stock: Stock, past_f: Array, notes: Notes) -> Array:
    last_year = stock.years[-1]
    last_f: Array = past_f[-1]
    if not mean_f(last_f, stock.fbar_positions):
        raise SettingError("forecast.status_quo", f"is last_year, but there was no fishing in {last_year}. Use mean.")
    notes.assume(
        Message("Status quo F at age is scaled to the mean F of {year}.", year=last_year), "forecast.status_quo"
    )
    return last_f


def _with_new_mesh(stock: Stock, gear_f: Array, gears: Gears, name: str, mesh: float, notes: Notes) -> Array:
    effect = gears.mesh_effect(name, mesh / (gears.of(name).mesh or 1.0))  # it refuses a gear that has no mesh
    barely_caught_today = (effect > _UNSEEN_FISH) & (gear_f > 0)
    if barely_caught_today.any():
        extrapolated = Message(
            "The smaller mesh of {gear} multiplies its F by up to {factor:rounded} at {ages}, where today's catches "
            "say little.",
            gear=gear_label(name),
            factor=effect[barely_caught_today].max(),
            ages=named_ages(stock.ages[barely_caught_today]),
        )
        notes.warn(extrapolated, "forecast.gears", audience="manager")
    return gear_f * effect


def _warn_of_changes(gears: Gears, changes: Mapping[str, outlook.GearChange], year: int, notes: Notes) -> None:
    conditional = Message(
        "From {year} the pattern of fishing changes: {changes:semicolons}. Every option, and the advice, holds only "
        "if that happens. The F reference points refer to the old pattern.",
        year=year,
        changes=[_describe(gear_label(name), gears.of(name).mesh, change) for name, change in changes.items()],
    )
    notes.warn(conditional, "forecast.gears", severity="high", audience="manager")


def _describe(gear: str, mesh: float | None, change: outlook.GearChange) -> Message:
    if not change.mesh:
        return Message("for {gear}, its F is multiplied by {factor:g}", gear=gear, factor=change.multiplier)
    if change.multiplier == 1:
        return Message("for {gear}, its mesh goes from {old:g} to {new:g} mm", gear=gear, old=mesh, new=change.mesh)
    return Message(
        "for {gear}, its F is multiplied by {factor:g} and its mesh goes from {old:g} to {new:g} mm",
        gear=gear,
        factor=change.multiplier,
        old=mesh,
        new=change.mesh,
    )
