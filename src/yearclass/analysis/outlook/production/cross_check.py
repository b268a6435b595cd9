"""The step `production`: production models of an assessed stock, as a cross-check on the age-based MSY."""

import numpy as np
import pandas as pd

from yearclass.analysis.assessment.results import Assessment
from yearclass.analysis.outlook.equilibrium.result import Equilibrium
from yearclass.analysis.outlook.fitted_catch import catch_is_fitted, with_catch_as_assessed
from yearclass.analysis.outlook.production.catchability import (
    Catchability,
    examine_catchability,
    trends_table,
    yearly_table,
)
from yearclass.analysis.outlook.production.fits import SOUND, UNRELIABLE
from yearclass.analysis.outlook.production.result import AgeBasedMsy, ProductionFacts, ProductionModels
from yearclass.analysis.outlook.production.series import biomass_series, catch_rate_series
from yearclass.analysis.outlook.production.series_fits import (
    curves_table,
    facts_of,
    fit_series,
    fits_table,
    note_average_years,
    series_table,
    wanted_years,
)
from yearclass.inputs.stock import Stock
from yearclass.messages import Message
from yearclass.models.production_series import count_main_ages
from yearclass.notes import Notes, gathering
from yearclass.settings.fleets import Production
from yearclass.settings.schema import StockSettings
from yearclass.wording import counted, whole

_MAIN_CATCH = 0.8  # of the catch in weight


def fit_production_models(
    stock: Stock, assessment: Assessment, equilibrium: Equilibrium, settings: StockSettings
) -> ProductionModels:
    production, population = settings.production, assessment.population
    stock = with_catch_as_assessed(stock, assessment)
    with gathering() as notes:
        wanted = wanted_years(stock.years, production, notes)
        catch_rates = catch_rate_series(stock, population, production, notes)
    average_years = _average_years(stock, production)
    fits = []
    for series in (biomass_series(stock, population), *catch_rates):
        fits += fit_series(series, stock.years, wanted, average_years, production.shapes)
    catchabilities = examine_catchability(stock.years, catch_rates, notes)
    _note_basis(average_years, notes)
    if catch_is_fitted(assessment):
        notes.assume(Message("The production models take the assessment's fitted catch, and not the reported one."))

    estimates = _distrusting_varying_fleets(fits_table(fits), catchabilities)
    facts = facts_of(estimates, average_years, _age_based_msy(equilibrium))
    return ProductionModels(
        facts=facts,
        fits=estimates,
        series=series_table(fits),
        curves=curves_table(fits),
        catchability=yearly_table(catchabilities),
        catchability_trends=trends_table(catchabilities),
        notes=notes,
        finding=_finding(facts),
    )


def _average_years(stock: Stock, settings: Production) -> int:
    """Fox's k."""
    if settings.average_years == "auto":
        return count_main_ages(stock.catch_numbers * stock.biology.catch_weights, _MAIN_CATCH)
    return settings.average_years


def _distrusting_varying_fleets(estimates: pd.DataFrame, catchabilities: list[Catchability]) -> pd.DataFrame:
    varying = [catchability.series.fleet for catchability in catchabilities if catchability.varies]
    unreliable = (estimates["status"] == SOUND) & estimates["fleet"].isin(varying)
    return estimates.assign(
        status=estimates["status"].mask(unreliable, UNRELIABLE),
        reason=estimates["reason"].mask(unreliable, "its fleet's catchability varies"),
    )


def _age_based_msy(equilibrium: Equilibrium) -> AgeBasedMsy | None:
    """That of the chosen stock-recruit curve. It comes with the whole catch at Fmsy, since it may be of landings."""
    peaks = equilibrium.msy
    peaks = peaks[(peaks["model"] == equilibrium.facts.curve) & (peaks["msy"] > 0)]
    if peaks.empty:
        return None
    peak, curve = peaks.iloc[0], equilibrium.curve
    catch_per_recruit = np.interp(peak["fmsy"], curve["fbar"], curve["ypr_catch"])
    yield_per_recruit = np.interp(peak["fmsy"], curve["fbar"], curve[f"ypr_{equilibrium.facts.basis}"])
    catch = peak["msy"] * catch_per_recruit / yield_per_recruit
    return AgeBasedMsy(model=peak["model"], msy=peak["msy"], fmsy=peak["fmsy"], catch=catch)


def _note_basis(average_years: int, notes: Notes) -> None:
    note_average_years(average_years, notes)
    notes.assume(
        Message(
            "Its biomass is the catch over mean F. A fleet's effort is raised to the whole catch by its catch rate."
        )
    )


def _finding(facts: ProductionFacts) -> str:
    if facts.msy_range is None:
        return "no sound fit"
    lowest, highest = facts.msy_range
    return f"MSY from {whole(lowest)} to {whole(highest)} t in {counted(facts.sound_fits, 'sound fit')}"
