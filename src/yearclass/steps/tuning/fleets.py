"""Chooses the tuning fleets, and lays their indices on the stock's years and ages."""

import numpy as np

from yearclass.errors import SettingError
from yearclass.inputs.records import Fleet, relabel
from yearclass.inputs.stock import Stock
from yearclass.models.calibration import Indices
from yearclass.notes import Notes
from yearclass.wording import counted, listed, named


def chosen_fleets(stock: Stock, excluded: tuple[str, ...], notes: Notes) -> list[Fleet]:
    names = [fleet.name for fleet in stock.fleets]
    if unknown := [name for name in excluded if name not in names]:
        known = f"The fleets are: {'; '.join(names)}." if names else "The stock has no fleets."
        raise SettingError("tuning.exclude_fleets", f"names {listed(unknown)}, but there is no such fleet. {known}")
    if excluded:
        notes.assume(f"The tuning leaves out {listed(excluded)}.", "tuning.exclude_fleets")
    return [fleet for fleet in stock.fleets if fleet.name not in excluded]


def indices_at_age(stock: Stock, fleets: list[Fleet], notes: Notes) -> Indices:
    """One layer a fleet. Whatever falls outside the true ages is named."""
    values = np.full((len(fleets), len(stock.years), len(stock.ages)), np.nan)
    outside, zeros = [], []
    for layer, fleet in zip(values, fleets, strict=True):
        if fleet.ages is None:
            notes.warn(f"{fleet.name} is a biomass index, which this method cannot use.")
            continue
        layer[:, : len(stock.true_ages)] = relabel(
            fleet.index, (fleet.years, fleet.ages), (stock.years, stock.true_ages), np.nan
        )
        if (ages := np.setdiff1d(fleet.ages, stock.true_ages)).size:
            outside.append(f"{fleet.name}, {named('age', ages)}")
        if count := int((layer == 0).sum()):
            zeros.append(f"{count} in {fleet.name}")
    if outside:
        notes.assume(f"Index values outside the true ages of the catches are not used: {'; '.join(outside)}.")
    if zeros:
        notes.assume(
            f"An index of zero has no logarithm, so {counted(int((values == 0).sum()), 'value')} had to be left out: "
            f"{listed(zeros)}."
        )
    return Indices(values, np.array([fleet.start for fleet in fleets]), np.array([fleet.end for fleet in fleets]))
