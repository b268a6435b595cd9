"""Method `xsa`: settings to the model's options, and its fit to notes."""

from dataclasses import replace

import numpy as np

from yearclass.analysis.assessment.case import Case, Label, Tuned, Unsuited
from yearclass.analysis.assessment.fleets import Series, included, which
from yearclass.errors import SettingError
from yearclass.inputs.stock import Stock
from yearclass.models.arrays import Mask
from yearclass.models.tuning.calibration import MIN_POWER_OBSERVATIONS
from yearclass.models.tuning.indices import Observations
from yearclass.models.tuning.xsa import Control, XsaFit, taper_weights, xsa
from yearclass.notes import Notes
from yearclass.settings.assessment import FShrinkage, Xsa
from yearclass.wording import counted, named, spans

_MOST_SHRINKAGE_AGES = 5
_LOW_INDEX_SHARE = 0.5


def tune(case: Case, notes: Notes) -> Tuned:
    stock = case.stock
    fishery = replace(case.fishery, equation="pope")
    series = Series(case, notes)
    if fishery.to_extinction:
        raise Unsuited(
            case, "XSA cannot use catches summed to extinction", "Use adapt, or another cohort.oldest_catch."
        )
    for fleet in included(case, stock.fleets):
        if fleet.ages is None:
            notes.warn(f"{fleet.name} is a biomass index, which XSA cannot use. The method adapt can.", "tuning.method")
        else:
            series.add_at_age(fleet)
    control = xsa_control(stock, case.tuning.xsa, notes)
    seen = Observations(series.indices, control.weights(len(stock.years)))
    if not seen.indices:
        raise Unsuited(
            case,
            "no fleet has an index at age for two or more of the assessment's years",
            "Add a tuning file (data.files.tuning); use adapt for a biomass index, or effort for effort alone; or set "
            "the method to none and give cohort.terminal_f.",
        )
    fit = xsa(fishery, series.indices, replace(control, limits=case.limits(control.limits)))
    fleets, labels = series.used(seen, "enough values in the years and ages that are tuned to give a variance")
    _note_series(fit, control, labels, notes)
    _note_cohorts(stock, fit, notes)
    return Tuned("XSA", fit, fishery, fleets, labels, series.sources)


def xsa_control(stock: Stock, settings: Xsa, notes: Notes) -> Control:
    ages = stock.true_ages
    power_age = settings.power_model_to_age
    if power_age is not None and not ages[0] <= power_age < ages[-1]:
        raise SettingError(
            "tuning.xsa.power_model_to_age",
            f"is {power_age}. Choose an age from {ages[0]} to {ages[-1] - 1}, or null for no power model.",
        )
    power_ages = 0 if power_age is None else stock.position(power_age) + 1
    plateau = max(min(round((len(ages) - 1) * 2 / 3), len(ages) - 2), power_ages)
    if settings.plateau_age != "auto":
        plateau = stock.position(settings.plateau_age)
        if not power_ages <= plateau < len(ages):
            raise SettingError(
                "tuning.xsa.plateau_age",
                f"is {settings.plateau_age}. Choose a true age above any of the power model: "
                f"{spans(ages[power_ages:])}.",
            )
    notes.assume(
        f"Catchability is constant over the years, and the same at all ages from {ages[plateau]}."
        + (f" At {named('age', ages[:power_ages])} it depends on abundance." if power_ages else "")
        + f" No index counts as more precise than a standard error of {settings.min_se:g}.",
        "tuning.xsa",
    )

    shrinkage = settings.f_shrinkage or FShrinkage()
    younger = min(max((len(ages) - 1) // 2, 1), _MOST_SHRINKAGE_AGES) if shrinkage.ages == "auto" else shrinkage.ages
    younger = min(younger, len(ages) - 1)
    earlier = min(shrinkage.years, len(stock.years) - 1)
    mean_f = (
        f"the mean of the {counted(earlier, 'year')} before, or at age {ages[-1]} of the {counted(younger, 'age')} "
        "below"
    )
    notes.assume(
        f"Terminal F is shrunk, with a standard error of {shrinkage.se:g}, towards {mean_f}."
        if settings.f_shrinkage
        else f"Terminal F is not shrunk. A year class that no index has seen takes {mean_f}.",
        "tuning.xsa.f_shrinkage",
    )
    if settings.population_shrinkage:
        notes.assume(
            f"Survivors at {named('age', ages[:power_ages])} are shrunk towards their mean.",
            "tuning.xsa.population_shrinkage",
        )
    if taper := settings.taper:
        notes.assume(
            f"Indices are weighted by a taper of power {taper.power:g} over the last {taper.years} years; earlier "
            "values are not used.",
            "tuning.xsa.taper",
        )
    return Control(
        plateau=plateau,
        shrinkage_ages=younger,
        shrinkage_years=earlier,
        shrinkage_se=shrinkage.se if settings.f_shrinkage else None,
        power_ages=power_ages,
        population_shrinkage=settings.population_shrinkage,
        min_se=settings.min_se,
        time_weights=taper_weights(len(stock.years), taper.years, taper.power) if taper else None,
    )


def _note_series(fit: XsaFit, control: Control, labels: tuple[Label, ...], notes: Notes) -> None:
    def among(chosen: Mask) -> str:
        return which(labels[series] for series in np.flatnonzero(chosen))

    series = fit.catchability
    if (constant := series.wants_power & ~series.power).any():
        notes.warn(
            f"The power model needs {MIN_POWER_OBSERVATIONS} values that differ, so these series have constant "
            f"catchability: {among(constant)}."
        )
    if (late := (series.source == np.arange(len(labels))) & (series.age > control.plateau)).any():
        notes.assume(f"Fleets without data at the plateau age start their plateau later: {among(late)}.")
    if fit.calibration and (inverse := fit.calibration.slope <= 0).any():
        notes.warn(f"These indices fall as numbers rise, so their power model is meaningless: {among(inverse)}.")


def _note_cohorts(stock: Stock, fit: XsaFit, notes: Notes) -> None:
    if fit.collapsing.any():
        notes.warn(
            f"The year classes of {spans(stock.oldest_year_class + np.flatnonzero(fit.collapsing))} end with a zero "
            "catch, and the indices alone would leave them no survivors. They are shrunk to mean F at their last "
            "age with a catch.",
            "data.plus_group",
        )
    if fit.support and (weak := fit.support.index_share < _LOW_INDEX_SHARE).any():
        notes.warn(
            f"At {named('age', stock.true_ages[weak])} in {stock.years[-1]}, the survivors rest more on shrinkage "
            "to the mean than on any index."
        )
