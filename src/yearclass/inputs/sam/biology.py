"""Checks that the biology is complete, except where the model estimates it."""

import numpy as np

from yearclass.errors import InputError, Problems, SettingError, at
from yearclass.inputs.extent.other_years import MODELLED
from yearclass.inputs.quantities import QUANTITIES
from yearclass.inputs.sam.build import LabelledModel
from yearclass.inputs.sam.configuration import PROCESS_ENTRIES
from yearclass.inputs.stock import Stock
from yearclass.messages import Message
from yearclass.models.arrays import Mask
from yearclass.models.state_space.model import UNUSED, Modelled
from yearclass.notes import Notes
from yearclass.wording import named, spans

_NEED_CATCH_WEIGHTS = ("catch_index", "fishable_biomass", "total_catch", "total_landings")


def check_biology(stock: Stock, labelled: LabelledModel, notes: Notes) -> None:
    if (stock.biology.season.length < 1).any():
        raise SettingError(
            "data.fishing_season", "is a part of the year, but under sam F acts all year. Remove the setting."
        )
    problems = Problems()
    for name in MODELLED:
        with problems.gather():
            if name in labelled.model.processes:
                _check_modelled(name, stock, labelled, notes)
            else:
                _check_known(name, stock, labelled, notes)
    with problems.gather():
        _check_weighed_years(labelled)
    problems.raise_any()
    _note_borrowed(stock, labelled, notes)


def _check_modelled(name: Modelled, stock: Stock, labelled: LabelledModel, notes: Notes) -> None:
    table = getattr(labelled.model.biology, name)
    label = QUANTITIES[name].label
    if name != "maturity" and (table == 0).any():
        place, cells = _located(name, table == 0, stock, labelled)
        raise InputError(f"{place}: {label} are modelled by their logarithm, but are 0 for {cells}. Write NA there.")
    notes.assume(
        Message("The model estimates the {quantity}, and takes the given values as observations.", quantity=label)
    )


def _check_known(name: Modelled, stock: Stock, labelled: LabelledModel, notes: Notes) -> None:
    rows = np.searchsorted(stock.model_years, labelled.years)
    missing = np.isnan(getattr(stock.model_biology, name)[rows])
    if name == "catch_weights":
        counted = np.zeros(missing.shape, dtype=bool)
        counted[stock.years - labelled.years[0]] = stock.catch_numbers > 0
        missing &= np.isin(labelled.years, stock.years)[:, None] & (labelled.model.fishing.state_keys != UNUSED)
        if (missing & ~counted).any():
            notes.assume(
                Message(
                    "In {years:spans}, some ages have neither a catch nor a catch weight. The model's catch there is "
                    "weighed by the stock weights.",
                    years=labelled.years[(missing & ~counted).any(axis=1)],
                )
            )
        missing &= counted
    if missing.any():
        place, cells = _located(name, missing, stock, labelled)
        raise InputError(
            f"{place}: a value of {QUANTITIES[name].label} is missing for {cells}. Fill it in, or have the model "
            f"estimate the table, with `tuning.sam.modelled: [{name}]` or {PROCESS_ENTRIES[name][0]} in model.cfg."
        )


def _located(name: str, cells: Mask, stock: Stock, labelled: LabelledModel) -> tuple[str, str]:
    """The place of the first of `cells`, and their years and ages in words."""
    years = labelled.years[cells.any(axis=1)]
    gaps = [gap for gap in stock.gaps if gap.quantity == name and gap.year in years]
    place = at(gaps[0].file, gaps[0].line) if gaps else f"The {QUANTITIES[name].label}"
    at_ages = cells.any(axis=0)
    return place, spans(years) if at_ages.all() else f"{named('age', stock.ages[at_ages])} in {spans(years)}"


def _check_weighed_years(labelled: LabelledModel) -> None:
    weighed = labelled.years[labelled.model.weighed_years]
    for name, fleet in zip(labelled.fleet_names, labelled.model.fleets, strict=True):
        unweighed = np.setdiff1d(labelled.years[fleet.years[(fleet.values > 0).any(axis=1)]], weighed)
        if fleet.measures in _NEED_CATCH_WEIGHTS and unweighed.size:
            raise SettingError(
                f"tuning.sam.fleets.{name}.years",
                f"must leave out {spans(unweighed)}, since that index rests on catch weights, which cover only "
                f"{spans(weighed)}. Set it to [{weighed[0]}, {weighed[-1]}], or give the catch weights of those years.",
            )


def _note_borrowed(stock: Stock, labelled: LabelledModel, notes: Notes) -> None:
    borrowed = [
        gap
        for gap in stock.gaps
        if gap.borrowed_ages and gap.year in labelled.years and gap.quantity not in labelled.model.processes
    ]
    if borrowed:
        notes.warn(
            Message(
                "There is a survey in {years:spans}, but {files:and} lack values there, so those of the neighbouring "
                "year are used.",
                years=[gap.year for gap in borrowed],
                files=dict.fromkeys(gap.file for gap in borrowed),
            )
        )
