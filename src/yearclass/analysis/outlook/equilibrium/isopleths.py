"""Yield and SSB per recruit over two controls at once: effort with age at first capture, with mesh, or by gear."""

from typing import Any

import numpy as np

from yearclass.analysis.outlook.equilibrium.per_recruit import PerRecruit
from yearclass.analysis.outlook.gears import Gears
from yearclass.errors import SettingError
from yearclass.legacy.store import StockResults
from yearclass.models.arrays import Array, ratio
from yearclass.models.dynamics import mean_f, weights_of_part
from yearclass.models.growth import knife_edge
from yearclass.notes import Notes
from yearclass.settings.outlook import Equilibrium
from yearclass.wording import listed

_MULTIPLIERS = np.arange(31) / 10
_MESH_CHANGES = np.arange(16, 41) / 20


def write_isopleths(
    results: StockResults, curves: PerRecruit, gears: Gears, settings: Equilibrium, notes: Notes
) -> dict[str, Any]:
    partial_f = dict(zip(gears.names, gears.shares * curves.recent_f, strict=True))
    _first_capture(results, curves)
    meshed = _mesh(results, curves, gears, partial_f, notes)
    return {"mesh": meshed, "gears": _two_gears(results, curves, partial_f, settings)}


def _columns(curves: PerRecruit, f: Array) -> dict[str, Array]:
    outcome = curves.under(f)
    return {"yield": curves.yield_of(outcome), "ssb": outcome.ssb}


def _first_capture(results: StockResults, curves: PerRecruit) -> None:
    """All ages from first capture take mean F. Today's landed share does not suit that."""
    ages = curves.stock.ages.astype(float)
    multiplier, first = (axis.ravel() for axis in np.meshgrid(_MULTIPLIERS, np.arange(ages[0], ages[-1] + 0.1, 0.25)))
    outcome = curves.under(multiplier[:, None] * curves.recent_fbar * knife_edge(ages, first))
    columns = {"multiplier": multiplier, "first_capture": first, "yield": outcome.catch, "ssb": outcome.ssb}
    results.write_table("equilibrium/first_capture.csv", columns)


def _mesh(
    results: StockResults, curves: PerRecruit, gears: Gears, partial_f: dict[str, Array], notes: Notes
) -> dict[str, Any] | None:
    """The mesh of the gear with the most F, among those that have one. The multiplier acts on all gears."""
    meshes = {name: mesh for name in gears.names if (mesh := gears.of(name).mesh)}
    if not meshes:
        results.write_rows("equilibrium/mesh.csv", ("multiplier", "mesh", "yield", "ssb"), ())
        return None
    name = max(meshes, key=lambda name: partial_f[name].sum())
    multiplier, change = (axis.ravel() for axis in np.meshgrid(_MULTIPLIERS, _MESH_CHANGES))
    f = curves.recent_f + partial_f[name] * (gears.mesh_effect(name, change) - 1)
    columns = _columns(curves, multiplier[:, None] * f.clip(0))
    results.write_table("equilibrium/mesh.csv", {"multiplier": multiplier, "mesh": meshes[name] * change, **columns})
    notes.assume("A change of mesh leaves the mean weight and the landed share of each age as they are.", "gears")
    return {"gear": name, "size": meshes[name]}


def _two_gears(
    results: StockResults, curves: PerRecruit, partial_f: dict[str, Array], settings: Equilibrium
) -> list[str] | None:
    """Any further gears stay at today's F."""
    by_size = sorted(partial_f, key=lambda name: -mean_f(partial_f[name], curves.stock.fbar_positions))
    names = list(settings.gears or by_size[:2])
    sides = ("first", "second")
    if settings.gears and len(set(names) & set(partial_f)) < 2:
        raise SettingError("equilibrium.gears", f"needs two different gears. The stock has {listed(partial_f)}.")
    header = [*(f"{side}_multiplier" for side in sides), "yield", "ssb"]
    header += [f"{side}_{name}" for name in ("yield", "yield_per_effort") for side in sides]
    if len(names) < 2:
        results.write_rows("equilibrium/gears.csv", header, ())
        return None
    multipliers = [axis.ravel() for axis in np.meshgrid(_MULTIPLIERS, _MULTIPLIERS)]
    own = [multiplier[:, None] * partial_f[name] for multiplier, name in zip(multipliers, names, strict=True)]
    f = own[0] + own[1] + sum(partial_f[name] for name in partial_f if name not in names)
    outcome = curves.under(f)
    yields = [weights_of_part(outcome, part, curves.biology)[curves.basis] for part in own]
    rates = [ratio(value, multiplier) for value, multiplier in zip(yields, multipliers, strict=True)]
    columns = [*multipliers, curves.yield_of(outcome), outcome.ssb, *yields, *rates]
    results.write_table("equilibrium/gears.csv", dict(zip(header, columns, strict=True)))
    return names
