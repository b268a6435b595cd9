"""A stock that `sam` assessed, made fit for the methods that work back from the catches."""

from dataclasses import replace

import numpy as np

from yearclass.analysis.assessment.case import Case
from yearclass.inputs.records import Fleet
from yearclass.inputs.sam.defaults import BIOMASS_MEASURES
from yearclass.inputs.sam.set_up import FleetSetUp
from yearclass.inputs.stock import Stock


def for_other_methods(case: Case) -> Case:
    """With the biology that the fit estimated, and only the index values that it used and they can."""
    assert case.sam is not None
    assert case.sam_fit is not None
    stock = case.sam_fit.assessed(case.stock)
    surveys = {survey.name: survey for survey in case.sam.fleets[1:]}
    follows = {measure: name for name, measure in BIOMASS_MEASURES.items()}
    fleets, biomass_indices, excluded = [], {}, list(case.tuning.exclude_fleets)
    for fleet in stock.fleets:
        survey = surveys.get(fleet.name)
        if survey is not None and survey.measures == "numbers_at_age":
            fleet = _as_used(fleet, survey)
        elif survey is not None and survey.measures in follows:
            fleet = _as_used(fleet, survey)
            biomass_indices[fleet.name] = follows[survey.measures]
        elif survey is not None and survey.measures == "total_numbers" and fleet.follows is not None:
            fleet = _as_used(fleet, survey)
        else:
            excluded.append(fleet.name)
        fleets.append(fleet)
    stock = replace(_with_no_catch_at_unfished_ages(stock), fleets=tuple(fleets))
    return replace(case, stock=stock).with_tuning(biomass_indices=biomass_indices, exclude_fleets=tuple(excluded))


def _as_used(fleet: Fleet, survey: FleetSetUp) -> Fleet:
    """A survey's plus group counts several year classes, so it cannot be tuned against one."""
    first, last = survey.years
    years = (fleet.years >= (first or fleet.years[0])) & (fleet.years <= (last or fleet.years[-1]))
    used = years[:, None]
    if fleet.ages is not None:
        used = used & np.isin(fleet.ages, survey.ages[:-1] if survey.plus_group else survey.ages)
    return replace(fleet, catch=np.where(used, fleet.catch, np.nan))


def _with_no_catch_at_unfished_ages(stock: Stock) -> Stock:
    ever_caught = (stock.catch_numbers > 0).any(axis=0)
    return replace(stock, catch_numbers=np.where(ever_caught, stock.catch_numbers, 0.0))
