"""The forecast's pattern of fishing: today's, its industrial by-catch, and the changes planned for each gear."""

from collections.abc import Iterator

import numpy as np

from yearclass.analysis.outlook.gear_changes import GearChanges
from yearclass.analysis.outlook.gears import Gears, gear_label
from yearclass.errors import SettingError
from yearclass.inputs.stock import Stock
from yearclass.messages import Message, named_ages
from yearclass.models.arrays import Array, IntArray, Mask
from yearclass.models.dynamics import Biology, mean_f
from yearclass.models.forecast import Exploitation, status_quo_f, without_by_catch
from yearclass.notes import Notes
from yearclass.settings import outlook
from yearclass.settings.advice import GearChange

_NEGLIGIBLE = 0.01  # of an age's catch


def status_quo_fishing(
    stock: Stock, past_f: Array, years: IntArray, gears: Gears, settings: outlook.Forecast, notes: Notes
) -> Exploitation:
    """Each gear's share of the mean F of `years`. `past_f` is the assessment's, `(year, age)`."""
    scaled_to = _last_years_f(stock, past_f, notes) if settings.status_quo == "last_year" else None
    f = status_quo_f(past_f[np.isin(stock.years, years)], stock.fbar_positions, scaled_to)
    fishing = gears.exploitation(f, stock.fbar_positions)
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


def check_planned_changes(stock: Stock, changes: GearChanges, advice_year: int, notes: Notes) -> None:
    changes.check("forecast.gears", stock.ages, notes)
    if changes.made:
        conditional = Message(
            "From {year} the pattern of fishing changes: {changes:semicolons}. Every option, and the advice, holds "
            "only if that happens. The F reference points refer to the old pattern.",
            year=advice_year,
            changes=[part for name, change in changes.made.items() for part in _describe(changes.gears, name, change)],
        )
        plain = Message(
            "The advice and every scenario hold only if the planned change in fishing takes place in {year}. The "
            "reference points for F do not allow for it.",
            year=advice_year,
        )
        notes.warn(conditional, "forecast.gears", severity="high", plain=plain)


def _last_years_f(stock: Stock, past_f: Array, notes: Notes) -> Array:
    last_year = stock.years[-1]
    last_f: Array = past_f[-1]
    if not mean_f(last_f, stock.fbar_positions):
        raise SettingError("forecast.status_quo", f"is last_year, but there was no fishing in {last_year}. Use mean.")
    notes.assume(
        Message("Status quo F at age is scaled to the mean F of {year}.", year=last_year), "forecast.status_quo"
    )
    return last_f


def _describe(gears: Gears, name: str, change: GearChange) -> Iterator[Message]:
    gear, mesh = gear_label(name), gears.of(name).mesh
    if change.mesh and change.multiplier != 1:
        yield Message(
            "for {gear}, its F is multiplied by {factor:g} and its mesh goes from {old:g} to {new:g} mm",
            gear=gear,
            factor=change.multiplier,
            old=mesh,
            new=change.mesh,
        )
    elif change.mesh:
        yield Message("for {gear}, its mesh goes from {old:g} to {new:g} mm", gear=gear, old=mesh, new=change.mesh)
    elif change.multiplier != 1:
        yield Message("for {gear}, its F is multiplied by {factor:g}", gear=gear, factor=change.multiplier)
    if change.minimum_size is not None:
        yield Message("for {gear}, the minimum size becomes {size:g} cm", gear=gear, size=change.minimum_size)
