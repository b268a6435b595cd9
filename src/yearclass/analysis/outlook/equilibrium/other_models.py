"""Yield per recruit by Ricker's and by Beverton and Holt's model, and for a stock of several components."""

from dataclasses import asdict, replace
from functools import partial
from typing import Any

import numpy as np

from yearclass.analysis.outlook.equilibrium.per_recruit import PerRecruit
from yearclass.errors import SettingError
from yearclass.legacy.store import StockResults
from yearclass.models.arrays import Array, ratio
from yearclass.models.dynamics import Biology, Outcome
from yearclass.models.growth import Growth, age_at_first_capture, fit_weight_growth, knife_edge
from yearclass.models.per_recruit import Curve, beverton_holt_yield, f_01, f_max, per_recruit, ricker_yield
from yearclass.notes import Notes
from yearclass.settings import outlook
from yearclass.wording import listed, rounded

COMBINED = "Combined"


def write_models(
    results: StockResults,
    curves: PerRecruit,
    settings: outlook.Equilibrium,
    growth: outlook.Growth,
    grid: Array,
    notes: Notes,
) -> dict[str, Any]:
    """All give the whole catch, since Beverton and Holt's knows nothing of discards."""

    def ricker(selectivity: Array, fbar: Array) -> Array:
        return ricker_yield(np.multiply.outer(fbar, selectivity), curves.biology, curves.last_age)

    models: dict[str, Curve] = {
        "jones": lambda fbar: curves.at(fbar).catch,
        "ricker": partial(ricker, curves.selectivity),
    }
    if settings.age_multipliers:
        factors = curves.by_age(settings.age_multipliers, "equilibrium.age_multipliers")
        models["ricker_multiplied"] = partial(ricker, factors * curves.selectivity)
    ages, m = curves.stock.ages, curves.biology.natural_mortality
    first_capture = age_at_first_capture(ages.astype(float), curves.selectivity)
    curve = _growth(curves, growth, notes)
    if curve and first_capture < curve.t0:
        notes.assume("Fishing starts before the growth curve's t0, so Beverton and Holt's model is left out.", "growth")
    elif curve:
        reaching = np.exp(-m @ (1 - knife_edge(ages.astype(float), np.asarray(first_capture))))
        fished_m = m[curves.stock.fbar_positions].mean()
        oldest = ages[-1] + 1 if curves.last_age == "annual" else np.inf
        models["beverton_holt"] = lambda fbar: (
            reaching * beverton_holt_yield(fbar, fished_m, curve, first_capture, oldest)
        )
    results.write_rows(
        "equilibrium/models.csv", ("model", "fbar", "multiplier", "yield"), _curve_rows("model", models, curves, grid)
    )
    results.write_rows(
        "equilibrium/model_points.csv", ("model", "f0.1", "fmax", "yield"), _point_rows("model", models, curves)
    )
    return {"first_capture": first_capture, "growth": asdict(curve) if curve else None}


def _growth(curves: PerRecruit, settings: outlook.Growth, notes: Notes) -> Growth | None:
    weights = curves.biology.stock_weights[: len(curves.stock.true_ages)]
    ages = curves.stock.true_ages[weights > 0].astype(float)
    weights = weights[weights > 0]
    if settings.k is None:
        if (fitted := fit_weight_growth(ages, weights)) is None:
            notes.assume(
                "The stock weights determine no growth curve, so Beverton and Holt's model is left out.", "growth"
            )
        return fitted
    shape = Growth(1.0, settings.k, settings.t0).share(ages)
    if not shape.any():
        raise SettingError("growth.t0", f"is {settings.t0:g}, which leaves no age with any weight. Lower it.")
    fitting = float(shape @ np.cbrt(weights) / (shape @ shape)) ** 3
    if settings.winf and not 1 / 5 < settings.winf / fitting < 5:
        raise SettingError(
            "growth.winf", f"is {settings.winf:g}, but the stock weights suggest {rounded(fitting)}. Give it in kg."
        )
    return Growth(settings.winf or fitting, settings.k, settings.t0)


def write_components(
    results: StockResults, curves: PerRecruit, settings: outlook.Equilibrium, grid: Array, notes: Notes
) -> None:
    """One effort acts on all. Their combined yield is the mean of theirs, weighted by their shares of the recruits."""
    if COMBINED in settings.components:
        raise SettingError("equilibrium.components", f"cannot hold one called {COMBINED}. Rename it.")
    parts = {
        name: _component(curves, one, f"equilibrium.components.{name}") for name, one in settings.components.items()
    }
    shares = np.array([one.share for one in settings.components.values()])

    def outcome(name: str, fbar: Array) -> Outcome:
        biology, f = parts[name]
        return per_recruit(np.multiply.outer(fbar / curves.recent_fbar, f), biology, curves.last_age)

    def measure(quantity: str, name: str, fbar: Array) -> Array:
        if name == COMBINED:
            return np.average([measure(quantity, part, fbar) for part in parts], axis=0, weights=shares)
        return getattr(outcome(name, fbar), quantity)

    names = [*parts, COMBINED] if parts else []
    yields: dict[str, Curve] = {name: partial(measure, curves.basis, name) for name in names}
    ssb = (value for name in names for value in measure("ssb", name, grid))
    rows = [row | {"ssb": own} for row, own in zip(_curve_rows("component", yields, curves, grid), ssb, strict=True)]
    results.write_rows("equilibrium/components.csv", ("component", "fbar", "multiplier", "yield", "ssb"), rows)
    results.write_rows(
        "equilibrium/component_points.csv",
        ("component", "f0.1", "fmax", "yield"),
        _point_rows("component", yields, curves),
    )
    if parts:
        split = listed(f"{name} {100 * share:.0f}%" for name, share in zip(parts, shares / shares.sum(), strict=True))
        notes.assume(
            f"Recruits are split into {split} for their own curves. The advice uses the stock as a whole.",
            "equilibrium.components",
        )


def _component(curves: PerRecruit, settings: outlook.Component, key: str) -> tuple[Biology, Array]:
    def given(name: str, otherwise: Array) -> Array:
        return otherwise if (value := getattr(settings, name)) is None else curves.by_age(value, f"{key}.{name}")

    whole = curves.biology
    weights = given("weights", whole.stock_weights)
    heavier = ratio(weights, whole.stock_weights, 1.0)
    biology = replace(
        whole,
        natural_mortality=given("natural_mortality", whole.natural_mortality),
        maturity=given("maturity", whole.maturity),
        stock_weights=weights,
        catch_weights=heavier * whole.catch_weights,
        landings_weights=heavier * whole.landings_weights,
        discards_weights=heavier * whole.discards_weights,
    )
    return biology, given("fishing_mortality", curves.recent_f)


def _curve_rows(key: str, models: dict[str, Curve], curves: PerRecruit, grid: Array) -> list[dict[str, Any]]:
    return [
        {key: name, "fbar": fbar, "multiplier": fbar / curves.recent_fbar, "yield": value}
        for name, model in models.items()
        for fbar, value in zip(grid, model(grid), strict=True)
    ]


def _point_rows(key: str, models: dict[str, Curve], curves: PerRecruit) -> list[dict[str, Any]]:
    return [
        {key: name, "f0.1": f_01(model), "fmax": f_max(model), "yield": model(np.asarray(curves.recent_fbar))}
        for name, model in models.items()
    ]
