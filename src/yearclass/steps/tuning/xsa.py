"""Method `xsa`: settings to the model's options, and its fit to notes and tables."""

import numpy as np

from yearclass.errors import SettingError, YearclassError
from yearclass.inputs.records import Fleet
from yearclass.inputs.stock import Stock
from yearclass.models.arrays import Mask
from yearclass.models.calibration import MIN_POWER_OBSERVATIONS, Indices, Observations
from yearclass.models.xsa import Control, Fit, taper_weights, xsa
from yearclass.notes import Notes
from yearclass.results.store import StockResults
from yearclass.settings.schema import FShrinkage, Tuning, Xsa
from yearclass.steps.tuning.fleets import chosen_fleets, indices_at_age
from yearclass.steps.tuning.tuned import Tuned
from yearclass.steps.tuning.xsa_tables import index_share, tables
from yearclass.wording import counted, listed, named, rounded, spans

_MOST_SHRINKAGE_AGES = 5
_POOR_FIT = 1.0  # standard error of log residuals
_LOW_INDEX_SHARE = 0.5


def prepare(stock: Stock, settings: Tuning, notes: Notes) -> tuple[list[Fleet], Indices, Control]:
    """What XSA needs, or the reason that it cannot run."""
    fleets = chosen_fleets(stock, settings.exclude_fleets, notes)
    indices = indices_at_age(stock, fleets, notes)
    control = xsa_control(stock, settings.xsa, notes)
    if not Observations(indices, control.weights(len(stock.years)), control.plateau, 0).count.size:
        raise SettingError(
            "tuning.method",
            "is xsa, but no fleet has an index at age for two or more of the assessment's years. Add a tuning "
            "file (data.files.tuning), or set the method to none and give cohort.terminal_f.",
        )
    return fleets, indices, control


def tune(stock: Stock, settings: Tuning, results: StockResults, notes: Notes) -> Tuned:
    fleets, indices, control = prepare(stock, settings, notes)
    fit = xsa(stock.catch_numbers, stock.biology.natural_mortality, indices, control, plus_group=stock.plus_group)
    if not fit.converged:
        raise YearclassError(
            f"XSA did not converge in {counted(len(fit.changes), 'iteration')}, so no advice is given. Try stronger "
            "shrinkage (a lower tuning.xsa.f_shrinkage.se), a lower tuning.xsa.plateau_age or data.plus_group, or "
            "leaving out a fleet with tuning.exclude_fleets."
        )
    names = [fleet.name for fleet in fleets]
    _note_series(stock, fit, control, names, notes)
    _note_cohorts(stock, fit, notes)
    used = tuple(names[fleet] for fleet in np.unique(fit.observations.series_fleet))
    if unused := [fleet.name for fleet in fleets if fleet.ages is not None and fleet.name not in used]:
        notes.warn(f"{listed(unused)}: too few values fall in the years and ages that are tuned, so none is used.")
    description = f"XSA on {counted(len(used), 'fleet')}, converged in {len(fit.changes)} iterations"
    return Tuned(fit.population, "pope", description, used, tables(stock, fit, names))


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
    younger, earlier = min(younger, len(ages) - 1), min(shrinkage.years, len(stock.years) - 1)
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


def _note_series(stock: Stock, fit: Fit, control: Control, names: list[str], notes: Notes) -> None:
    seen = fit.observations

    def which(chosen: Mask) -> str:
        fleets, ages = seen.series_fleet[chosen], stock.ages[seen.series_age[chosen]]
        return "; ".join(f"{names[fleet]}, {named('age', ages[fleets == fleet])}" for fleet in np.unique(fleets))

    if seen.too_thin.any():
        thin = "; ".join(
            f"{name}, {named('age', stock.true_ages[ages])}"
            for name, ages in zip(names, seen.too_thin, strict=True)
            if ages.any()
        )
        notes.assume(f"Series with too few values to give a variance are not used: {thin}.")
    if (constant := seen.wants_power & ~seen.power).any():
        notes.warn(
            f"The power model needs {MIN_POWER_OBSERVATIONS} values that differ, so these series have constant "
            f"catchability: {which(constant)}."
        )
    own = seen.catchability_source == np.arange(len(seen.series_age))
    if (late := own & (seen.series_age > control.plateau)).any():
        notes.assume(f"Fleets without data at the plateau age start their plateau later: {which(late)}.")
    if (inverse := fit.calibration.slope <= 0).any():
        notes.warn(f"These indices fall as numbers rise, so their power model is meaningless: {which(inverse)}.")
    if (poor := fit.calibration.standard_error > _POOR_FIT).any():
        notes.warn(
            f"Some indices fit poorly, with a standard error of log residuals above {_POOR_FIT:g} (at worst "
            f"{rounded(fit.calibration.standard_error.max())}), and get little weight: {which(poor)}."
        )


def _note_cohorts(stock: Stock, fit: Fit, notes: Notes) -> None:
    last_indexed = stock.years[fit.observations.year.max()]
    if last_indexed < stock.years[-1]:
        notes.warn(f"No index is used after {last_indexed}, though the catches run to {stock.years[-1]}.")
    if fit.observations.age.max() < stock.fbar_positions.start:
        notes.warn(
            "No index reaches the ages of mean F, so the size of the fished stock is weakly determined and may be far "
            "out."
        )
    if fit.from_mean_numbers.any():
        notes.warn(
            "Neither an index nor a catch with a mean F sizes the year classes of "
            f"{spans(stock.oldest_year_class + np.flatnonzero(fit.from_mean_numbers))}, so they are given the "
            "geometric mean numbers of the others."
        )
    if fit.collapsing.any():
        notes.warn(
            f"The year classes of {spans(stock.oldest_year_class + np.flatnonzero(fit.collapsing))} end with a zero "
            "catch, and the indices alone would leave them no survivors. They are shrunk to mean F at their last "
            "age with a catch.",
            "data.plus_group",
        )
    if (weak := index_share(fit)[fit.cohorts.of_cell[-1]] < _LOW_INDEX_SHARE).any():
        notes.warn(
            f"At {named('age', stock.true_ages[weak])} in {stock.years[-1]}, the survivors rest more on shrinkage "
            "to the mean than on any index."
        )
