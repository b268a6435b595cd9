"""The production model fitted to each case of a study, on both bases and for each length of series."""

from collections.abc import Mapping
from dataclasses import asdict
from itertools import product

import numpy as np
import pandas as pd

from yearclass.analysis.outlook.production.fits import shape_of, summarise_fit
from yearclass.analysis.studies.production_fishery import History
from yearclass.models import production as model
from yearclass.settings.fleet_studies import Basis, PublishedFit
from yearclass.settings.studies import ProductionStudy

BASES: tuple[Basis, ...] = ("catch_rate", "biomass")
OPTIMUM = {"catch_rate": "optimal_effort", "biomass": "optimal_f"}  # the column of each basis's optimal effort

_CURVE_POINTS = 41


def equilibrium_fit(study: ProductionStudy, history: History, basis: Basis, years: int) -> model.Production:
    """The first years have no averaged effort, and are left out."""
    effort, rate = history.series(basis, years)
    averaged = model.averaged_effort(effort, study.average_years)
    return model.fit_equilibrium(averaged, rate[..., study.average_years - 1 :], shape_of(study.shape))


def equilibrium_fits_table(study: ProductionStudy, histories: Mapping[str, History]) -> pd.DataFrame:
    """With the published estimates beside ours."""
    rows = []
    for case, years, basis in product(histories, study.fitted_years, BASES):
        effort, _ = histories[case].series(basis, years)
        fit = equilibrium_fit(study, histories[case], basis, years)
        summary = summarise_fit(fit, model.averaged_effort(effort, study.average_years), basis, study.shape)
        published = _published(study.cases[case].published.get(years, PublishedFit()), basis)
        rows.append({"case": case, "years": years, "basis": basis, **asdict(summary), **published})
    return pd.DataFrame(rows)


def dynamic_fits_table(study: ProductionStudy, histories: Mapping[str, History]) -> pd.DataFrame:
    rows = []
    for case, years, basis in product(histories, study.fitted_years, BASES):
        effort, rate = histories[case].series(basis, years)
        fit = model.fit_dynamic(effort, rate, shape_of(study.shape), effort_is_f=basis == "biomass", from_unfished=True)
        summary = summarise_fit(fit, effort, basis, study.shape)
        rows.append({"case": case, "years": years, "basis": basis, **asdict(summary)})
    return pd.DataFrame(rows)


def curves_table(study: ProductionStudy, histories: Mapping[str, History]) -> pd.DataFrame:
    """Those of the longest equilibrium fits."""
    years = max(study.fitted_years)
    curves = []
    for case, basis in product(histories, BASES):
        effort, _ = histories[case].series(basis, years)
        grid = np.linspace(0, effort.max(), _CURVE_POINTS)
        rate = equilibrium_fit(study, histories[case], basis, years).rate(grid)
        curves.append(pd.DataFrame({"case": case, "basis": basis, "effort": grid, "rate": rate}))
    return pd.concat(curves)


def _published(fit: PublishedFit, basis: Basis) -> dict[str, float]:
    """By column: the paper's estimates on this basis, and their errors."""
    if basis == "biomass":
        estimates = {"optimal_biomass": fit.optimal_biomass, "optimal_f": fit.optimal_f}
    else:
        estimates = {"msy": fit.msy, "optimal_effort": fit.optimal_effort}
    columns = {}
    for quantity, estimate in estimates.items():
        value, error = estimate or (np.nan, np.nan)
        columns[f"published_{quantity}"] = value
        columns[f"published_{quantity}_error"] = error
    return columns
