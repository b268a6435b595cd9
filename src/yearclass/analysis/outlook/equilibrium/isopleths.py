"""Yield and SSB per recruit over two controls at once: effort with age at first capture, with mesh, or by gear."""

from dataclasses import replace

import numpy as np
import pandas as pd

from yearclass.analysis.outlook.equilibrium.per_recruit import PerRecruit
from yearclass.analysis.outlook.equilibrium.result import Mesh
from yearclass.analysis.outlook.gear_changes import GearChanges
from yearclass.analysis.outlook.gears import Gears
from yearclass.errors import SettingError
from yearclass.messages import Message
from yearclass.models.arrays import Array, ratio
from yearclass.models.dynamics import mean_f, weights_of_part
from yearclass.models.growth import knife_edge
from yearclass.models.per_recruit import per_recruit
from yearclass.notes import Notes
from yearclass.settings.advice import GearChange
from yearclass.wording import listed

MULTIPLIERS = np.arange(31) / 10  # 0 to 3 times today's F
MESH_CHANGES = np.arange(16, 41) / 20  # 0.8 to 2 times today's mesh


def by_first_capture(curves: PerRecruit) -> pd.DataFrame:
    """All ages from first capture take mean F. The yield is the catch, as today's landed share does not suit that."""
    ages = curves.stock.ages.astype(float)
    multiplier, first_capture = with_each_multiplier(np.arange(ages[0], ages[-1] + 0.1, 0.25))
    outcome = curves.under(multiplier[:, None] * curves.recent_fbar * knife_edge(ages, first_capture))
    return pd.DataFrame(
        {"multiplier": multiplier, "first_capture": first_capture, "yield": outcome.catch, "ssb": outcome.ssb}
    )


def mesh_to_vary(curves: PerRecruit, gears: Gears) -> Mesh | None:
    """That of the gear with the most F, among those that have one."""
    meshes = []
    for name in gears.names:
        size = gears.of(name).mesh
        if size:
            meshes.append(Mesh(gear=name, size=size))
    partial_f = _partial_f(curves, gears)
    return max(meshes, key=lambda mesh: partial_f[mesh.gear].sum(), default=None)


def by_mesh(curves: PerRecruit, gears: Gears, mesh: Mesh | None, notes: Notes) -> pd.DataFrame:
    """The mesh is one gear's, and the multiplier acts on all."""
    if mesh is None:
        return pd.DataFrame()
    today = replace(
        gears.exploitation(curves.recent_f, curves.stock.fbar_positions),
        by_catch=np.zeros(len(gears.names), dtype=bool),
    )
    tables = []
    for size in (mesh.size * MESH_CHANGES).tolist():
        changes = GearChanges(gears, today, curves.biology.landed_share, 0.0, {mesh.gear: GearChange(mesh=size)})
        f = np.outer(MULTIPLIERS, changes.fishing.partial_f.sum(axis=0))
        outcome = per_recruit(f, changes.biology(curves.biology), curves.last_age)
        columns = {"multiplier": MULTIPLIERS, "mesh": size, "yield": curves.yield_of(outcome), "ssb": outcome.ssb}
        tables.append(pd.DataFrame(columns))
    if not changes.sorts_anew:
        notes.assume(
            Message("A change of mesh leaves the mean weight and the landed share of each age as they are."), "gears"
        )
    return pd.concat(tables)


def gears_to_vary(curves: PerRecruit, gears: Gears, chosen: tuple[str, str] | None) -> list[str] | None:
    """The two that the settings have `chosen`, or else the two with the most F. None if there is only one."""
    partial_f = _partial_f(curves, gears)
    if chosen:
        if len(set(chosen) & set(partial_f)) < 2:
            raise SettingError("equilibrium.gears", f"needs two different gears. The stock has {listed(partial_f)}.")
        return list(chosen)
    if len(partial_f) < 2:
        return None
    largest_first = sorted(partial_f, key=lambda name: -mean_f(partial_f[name], curves.stock.fbar_positions))
    return largest_first[:2]


def by_two_gears(curves: PerRecruit, gears: Gears, varied: list[str] | None) -> pd.DataFrame:
    """Any further gears stay at today's F."""
    if varied is None:
        return pd.DataFrame()
    partial_f = _partial_f(curves, gears)
    first_multiplier, second_multiplier = with_each_multiplier(MULTIPLIERS)
    first_f = first_multiplier[:, None] * partial_f[varied[0]]
    second_f = second_multiplier[:, None] * partial_f[varied[1]]
    further_f = sum(f for name, f in partial_f.items() if name not in varied)
    outcome = curves.under(first_f + second_f + further_f)
    first_yield = weights_of_part(outcome, first_f, curves.biology)[curves.basis]
    second_yield = weights_of_part(outcome, second_f, curves.biology)[curves.basis]
    return pd.DataFrame(
        {
            "first_multiplier": first_multiplier,
            "second_multiplier": second_multiplier,
            "yield": curves.yield_of(outcome),
            "ssb": outcome.ssb,
            "first_yield": first_yield,
            "second_yield": second_yield,
            "first_yield_per_effort": ratio(first_yield, first_multiplier),
            "second_yield_per_effort": ratio(second_yield, second_multiplier),
        }
    )


def _partial_f(curves: PerRecruit, gears: Gears) -> dict[str, Array]:
    """Each gear's F at age today."""
    return dict(zip(gears.names, gears.shares * curves.recent_f, strict=True))


def with_each_multiplier(values: Array) -> tuple[Array, Array]:
    """Every pair of a multiplier and one of `values`, as two columns."""
    multiplier, value = np.meshgrid(MULTIPLIERS, values)
    return multiplier.ravel(), value.ravel()
