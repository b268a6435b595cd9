"""Tests a paper's claims about the production model against a study's equilibrium fits."""

import numpy as np
import pandas as pd

from yearclass.analysis.result import as_array
from yearclass.analysis.studies.production_fits import OPTIMUM
from yearclass.errors import SettingError
from yearclass.models.arrays import Array, Mask
from yearclass.settings.fleet_studies import Claim
from yearclass.settings.studies import ProductionStudy
from yearclass.wording import listed


def claims_table(study: ProductionStudy, fits: pd.DataFrame) -> pd.DataFrame:
    if not study.claims:
        return pd.DataFrame()
    return pd.concat(_verdicts(study, claim, fits) for claim in study.claims)


def _verdicts(study: ProductionStudy, claim: Claim, fits: pd.DataFrame) -> pd.DataFrame:
    """A row for each length of series."""
    reference_case = claim.against or next(iter(study.cases))
    if unknown := [name for name in (claim.case, reference_case) if name not in study.cases]:
        raise SettingError("claims", f"names the case {listed(unknown)}. Choose from {listed(study.cases, 'or')}.")
    fits = fits[fits["basis"] == claim.basis]
    claimed, reference = fits[fits["case"] == claim.case], fits[fits["case"] == reference_case]
    optimum = OPTIMUM[claim.basis]
    values = _measure(claim, claimed, reference, optimum)
    return pd.DataFrame(
        {
            "description": claim.text,
            "years": study.fitted_years,
            "value": values,
            "published": _measure(claim, claimed, reference, f"published_{optimum}"),
            "status": np.where(_holds(claim, values), "holds", "fails"),
        }
    )


def _measure(claim: Claim, claimed: pd.DataFrame, reference: pd.DataFrame, estimate: str) -> Array:
    """In per cent: the standard error of the column `estimate`, or its distance from the reference case's."""
    if claim.measure == "error":
        return as_array(claimed[f"{estimate}_error"])
    return np.abs(100 * (as_array(claimed[estimate]) / as_array(reference[estimate]) - 1))


def _holds(claim: Claim, values: Array) -> Mask:
    """An impossible fit has no value, and counts as exceeding any bound."""
    if claim.at_most is not None:
        return values <= claim.at_most
    assert claim.at_least is not None
    return np.isnan(values) | (values >= claim.at_least)
