"""Yield per recruit of a stock of several components, such as its sexes."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from yearclass.analysis.outlook.equilibrium.per_recruit import PerRecruit
from yearclass.analysis.outlook.equilibrium.tables import yield_curves, yield_points
from yearclass.errors import SettingError
from yearclass.messages import Message, in_context
from yearclass.models.arrays import Array, ratio
from yearclass.models.dynamics import Biology, Outcome
from yearclass.models.per_recruit import Curve, per_recruit
from yearclass.notes import Notes
from yearclass.settings import outlook

COMBINED = "Combined"


@dataclass(frozen=True)
class _Component:
    """`f` is by age, at today's effort. A mean F is that of the whole `stock`, and stands for the effort."""

    stock: PerRecruit
    biology: Biology
    f: Array

    def at(self, fbar: Array) -> Outcome:
        multiplier = fbar / self.stock.recent_fbar
        return per_recruit(np.multiply.outer(multiplier, self.f), self.biology, self.stock.last_age)

    def yield_at(self, fbar: Array) -> Array:
        return self.stock.yield_of(self.at(fbar))

    def ssb_at(self, fbar: Array) -> Array:
        return self.at(fbar).ssb


class Components:
    """One effort acts on all. `yields` and `ssbs` have each component's curve, and then the combined one."""

    def __init__(self, curves: PerRecruit, settings: Mapping[str, outlook.Component], notes: Notes) -> None:
        if COMBINED in settings:
            raise SettingError("equilibrium.components", f"cannot hold one called {COMBINED}. Rename it.")
        self._recent_fbar = curves.recent_fbar
        self.yields: dict[str, Curve] = {}
        self.ssbs: dict[str, Curve] = {}
        for name, described in settings.items():
            component = _component(curves, described, f"equilibrium.components.{name}")
            self.yields[name] = component.yield_at
            self.ssbs[name] = component.ssb_at
        if settings:
            shares = np.array([described.share for described in settings.values()])
            self.yields[COMBINED] = _combined(list(self.yields.values()), shares)
            self.ssbs[COMBINED] = _combined(list(self.ssbs.values()), shares)
            _note_split(list(settings), shares / shares.sum(), notes)

    def curve_table(self, fbar: Array) -> pd.DataFrame:
        table = yield_curves("component", self.yields, fbar, self._recent_fbar)
        return table.assign(ssb=np.ravel([ssb_at(fbar) for ssb_at in self.ssbs.values()]))

    def point_table(self) -> pd.DataFrame:
        return yield_points("component", self.yields, self._recent_fbar)


def _component(curves: PerRecruit, settings: outlook.Component, key: str) -> _Component:
    """What its settings leave out is the stock's. Weights in the catch keep their ratio to those in the stock."""

    def by_age(given: float | list[float] | None, name: str, of_stock: Array) -> Array:
        return of_stock if given is None else curves.by_age(given, f"{key}.{name}")

    whole = curves.biology
    weights = by_age(settings.weights, "weights", whole.stock_weights)
    relative_weight = ratio(weights, whole.stock_weights, 1.0)
    biology = replace(
        whole,
        natural_mortality=by_age(settings.natural_mortality, "natural_mortality", whole.natural_mortality),
        maturity=by_age(settings.maturity, "maturity", whole.maturity),
        stock_weights=weights,
        catch_weights=relative_weight * whole.catch_weights,
        landings_weights=relative_weight * whole.landings_weights,
        discards_weights=relative_weight * whole.discards_weights,
    )
    return _Component(curves, biology, by_age(settings.fishing_mortality, "fishing_mortality", curves.recent_f))


def _combined(curves: list[Curve], shares: Array) -> Curve:
    """Their mean, weighted by the components' shares of the recruits."""
    return lambda fbar: np.average([curve(fbar) for curve in curves], axis=0, weights=shares)


def _note_split(names: list[str], shares: Array, notes: Notes) -> None:
    components = [
        in_context("component", "{name} {percent:.0f}%", name=name, percent=100 * share)
        for name, share in zip(names, shares, strict=True)
    ]
    split = Message(
        "Recruits are split into {components:and} for their own curves. The advice uses the stock as a whole.",
        components=components,
    )
    notes.assume(split, "equilibrium.components")
