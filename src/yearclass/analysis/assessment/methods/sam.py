"""Method `sam`: the state-space assessment, in which the catches too are observed with error."""

import numpy as np

from yearclass.analysis.assessment.case import Case, Tuned, Unsuited
from yearclass.analysis.assessment.sam.fit import SamFit
from yearclass.inputs.sam.build import LabelledModel, build_model
from yearclass.inputs.sam.defaults import default_set_up
from yearclass.messages import verbatim
from yearclass.models.state_space.fit import StateSpaceFit, fit_model
from yearclass.models.tuning.fit import Fit
from yearclass.notes import Notes

FEWEST_YEARS = 4
MOST_ITERATIONS = 200


def tune(case: Case, notes: Notes) -> Tuned:
    """A case without a set-up takes SAM's defaults."""
    stock, tuning = case.stock, case.tuning
    _check_suited(case)
    set_up = case.sam or default_set_up(stock, tuning.exclude_fleets, tuning.biomass_indices)
    labelled = build_model(stock, set_up, tuning.exclude_fleets)
    surveys = labelled.fleet_names[1:]
    if not any((survey.values > 0).any() for survey in labelled.model.fleets[1:]):
        raise Unsuited(
            case,
            "there is no index, and the catches alone do not tell the size of the stock",
            "Add a tuning file (data.files.tuning), or leave fewer fleets out.",
        )
    fit = fit_model(
        labelled.model,
        _start(case, labelled),
        standard_errors=case.standard_errors,
        max_iterations=most_iterations(case),
    )
    sam = SamFit(fit, labelled.years, labelled.ages, labelled.fleet_names)
    return Tuned(verbatim("SAM"), Fit(sam.population, sam.is_sound), case.fishery, surveys, from_catches=False, sam=sam)


def most_iterations(case: Case) -> int:
    return MOST_ITERATIONS if case.tuning.max_iterations == "auto" else case.tuning.max_iterations


def _check_suited(case: Case) -> None:
    stock = case.stock
    if np.any(stock.biology.season.length < 1):
        raise Unsuited(
            case,
            "its catch equation spreads the fishing over the whole year",
            "Remove data.fishing_season, or choose another method.",
        )
    if case.cohort.oldest_catch == "to_extinction":
        raise Unsuited(
            case,
            "it takes the catch of the last age to be one year's",
            "Set cohort.oldest_catch to annual, or choose another method.",
        )
    if (stock.catch_numbers > 0).any(axis=1).sum() < FEWEST_YEARS:
        raise Unsuited(case, f"it needs catches at age in at least {FEWEST_YEARS} years", "Add earlier years.")


def _start(case: Case, labelled: LabelledModel) -> StateSpaceFit | None:
    """The fit that this one is a variant of, if their positions mean the same."""
    earlier = case.sam_fit
    if earlier is None or earlier.years[0] != labelled.years[0]:
        return None
    return earlier.fit
