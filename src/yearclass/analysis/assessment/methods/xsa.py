"""Method `xsa`: settings to the model's options, and its fit to notes."""

from dataclasses import replace

import numpy as np

from yearclass.analysis.assessment.case import Case, Label, Tuned, Unsuited
from yearclass.analysis.assessment.fleets import included
from yearclass.analysis.assessment.series import Series, named_series
from yearclass.errors import SettingError
from yearclass.inputs.caveats import UNUSED_INDEX
from yearclass.inputs.stock import Stock
from yearclass.messages import Message, named_ages, plural, sentences, verbatim
from yearclass.models.cohort import Fishery
from yearclass.models.tuning.calibration import MIN_POWER_OBSERVATIONS
from yearclass.models.tuning.indices import Observations
from yearclass.models.tuning.xsa import Control, XsaFit, taper_weights, xsa
from yearclass.notes import Notes
from yearclass.settings.assessment import FShrinkage, Xsa
from yearclass.wording import spans

_MOST_SHRINKAGE_AGES = 5
_LOW_INDEX_SHARE = 0.5


def set_up(case: Case, notes: Notes) -> tuple[Fishery, Series, Control]:
    """All that the model is given."""
    fishery = replace(case.fishery, equation="pope")
    if fishery.to_extinction:
        reason = "XSA cannot use catches summed to extinction"
        raise Unsuited(case, reason, "Use adapt, or another cohort.oldest_catch.")
    series = _series_at_age(case, notes)
    control = xsa_control(case.stock, case.tuning.xsa, notes)
    weights = control.weights(len(case.stock.years))
    if not any(Observations([index], weights).indices for index in series.indices):
        raise Unsuited(
            case,
            "no fleet has an index at age for two or more of the assessment's years",
            "Add a tuning file (data.files.tuning); use adapt for a biomass index, or effort for effort alone; or set "
            "the method to none and give cohort.terminal_f.",
        )
    return fishery, series, replace(control, limits=case.limits(control.limits))


def tune(case: Case, notes: Notes) -> Tuned:
    fishery, series, control = set_up(case, notes)
    fit = xsa(fishery, series.indices, control)

    assert fit.calibration is not None
    needs = Message("enough values in the years and ages that are tuned to give a variance")
    fleets, labels = series.used(fit.calibration.observations, needs)
    _note_series(fit, control, labels, notes)
    _note_cohorts(case.stock, fit, notes)
    return Tuned(verbatim("XSA"), fit, fishery, fleets, labels, series.sources, always_pope=True)


def xsa_control(stock: Stock, settings: Xsa, notes: Notes) -> Control:
    """The model's options, with each `auto` settled for this stock."""
    power_ages = _power_ages(stock, settings)
    shrinkage, taper = settings.f_shrinkage or FShrinkage(), settings.taper
    control = Control(
        plateau=_plateau(stock, settings, power_ages),
        shrinkage_ages=_shrinkage_ages(stock, shrinkage),
        shrinkage_years=min(shrinkage.years, len(stock.years) - 1),
        shrinkage_se=shrinkage.se if settings.f_shrinkage else None,
        power_ages=power_ages,
        population_shrinkage=settings.population_shrinkage,
        min_se=settings.min_se,
        time_weights=taper_weights(len(stock.years), taper.years, taper.power) if taper else None,
    )
    notes.assume(_catchability_model(stock, control), "tuning.xsa")
    notes.assume(_f_shrinkage(stock, control), "tuning.xsa.f_shrinkage")
    _note_options(stock, settings, power_ages, notes)
    return control


def _series_at_age(case: Case, notes: Notes) -> Series:
    series = Series(case, notes)
    for fleet in included(case, case.stock.fleets):
        if fleet.ages is None:
            warning = Message(
                "{fleet} is a biomass index, which XSA cannot use. The method adapt can.", fleet=fleet.name
            )
            notes.warn(warning, "tuning.method", plain=UNUSED_INDEX)
        else:
            series.add_at_age(fleet)
    return series


def _power_ages(stock: Stock, settings: Xsa) -> int:
    """How many of the youngest ages take the power model."""
    ages, last_age = stock.true_ages, settings.power_model_to_age
    if last_age is None:
        return 0
    if not ages[0] <= last_age < ages[-1]:
        raise SettingError(
            "tuning.xsa.power_model_to_age",
            f"is {last_age}. Choose an age from {ages[0]} to {ages[-1] - 1}, or null for no power model.",
        )
    return stock.position(last_age) + 1


def _plateau(stock: Stock, settings: Xsa, power_ages: int) -> int:
    """The position of the age whose catchability the older ages share."""
    oldest = len(stock.true_ages) - 1
    if settings.plateau_age == "auto":
        two_thirds = min(round(oldest * 2 / 3), oldest - 1)
        return max(two_thirds, power_ages)
    plateau = stock.position(settings.plateau_age)
    if not power_ages <= plateau <= oldest:
        raise SettingError(
            "tuning.xsa.plateau_age",
            f"is {settings.plateau_age}. Choose a true age above any of the power model: "
            f"{spans(stock.true_ages[power_ages:])}.",
        )
    return plateau


def _shrinkage_ages(stock: Stock, shrinkage: FShrinkage) -> int:
    younger_ages = len(stock.true_ages) - 1
    if shrinkage.ages == "auto":
        return min(max(younger_ages // 2, 1), _MOST_SHRINKAGE_AGES, younger_ages)
    return min(shrinkage.ages, younger_ages)


def _catchability_model(stock: Stock, control: Control) -> Message:
    constant = Message(
        "Catchability is constant over the years, and the same at all ages from {age}.",
        age=stock.true_ages[control.plateau],
    )
    power = None
    if control.power_ages:
        power = Message("At {ages} it depends on abundance.", ages=named_ages(stock.true_ages[: control.power_ages]))
    floor = Message("No index counts as more precise than a standard error of {min_se:g}.", min_se=control.min_se)
    return sentences(constant, power, floor)


def _f_shrinkage(stock: Stock, control: Control) -> Message:
    years = plural("the {count} year before", "the {count} years before", count=control.shrinkage_years)
    ages = plural("the {count} age below", "the {count} ages below", count=control.shrinkage_ages)
    if control.shrinkage_se is None:
        return Message(
            "Terminal F is not shrunk. A year class that no index has seen takes the mean of {years}, or at age "
            "{oldest} of {ages}.",
            years=years,
            oldest=stock.true_ages[-1],
            ages=ages,
        )
    return Message(
        "Terminal F is shrunk, with a standard error of {se:g}, towards the mean of {years}, or at age {oldest} of "
        "{ages}.",
        se=control.shrinkage_se,
        years=years,
        oldest=stock.true_ages[-1],
        ages=ages,
    )


def _note_options(stock: Stock, settings: Xsa, power_ages: int, notes: Notes) -> None:
    if settings.population_shrinkage:
        ages = named_ages(stock.true_ages[:power_ages])
        assumption = Message("Survivors at {ages} are shrunk towards their mean.", ages=ages)
        notes.assume(assumption, "tuning.xsa.population_shrinkage")
    if settings.taper:
        assumption = Message(
            "Indices are weighted by a taper of power {power:g} over the last {years} years; earlier values are not "
            "used.",
            power=settings.taper.power,
            years=settings.taper.years,
        )
        notes.assume(assumption, "tuning.xsa.taper")


def _note_series(fit: XsaFit, control: Control, labels: tuple[Label, ...], notes: Notes) -> None:
    assert fit.calibration is not None
    catchability = fit.catchability
    too_short = catchability.wants_power & ~catchability.power
    if too_short.any():
        warning = Message(
            "The power model needs {count} values that differ, so these series have constant catchability: {series}.",
            count=MIN_POWER_OBSERVATIONS,
            series=named_series(labels, too_short),
        )
        notes.warn(warning, severity="low")
    has_own_catchability = catchability.source == np.arange(len(labels))
    late = has_own_catchability & (catchability.age > control.plateau)
    if late.any():
        assumption = Message(
            "Fleets without data at the plateau age start their plateau later: {series}.",
            series=named_series(labels, late),
        )
        notes.assume(assumption)
    inverse = fit.calibration.slope <= 0
    if inverse.any():
        warning = Message(
            "These indices fall as numbers rise, so their power model is meaningless: {series}.",
            series=named_series(labels, inverse),
        )
        notes.warn(warning)


def _note_cohorts(stock: Stock, fit: XsaFit, notes: Notes) -> None:
    assert fit.support is not None
    if fit.collapsing.any():
        warning = Message(
            "The year classes of {years:spans} end with a zero catch, and the indices alone would leave them no "
            "survivors. They are shrunk to mean F at their last age with a catch.",
            years=stock.oldest_year_class + np.flatnonzero(fit.collapsing),
        )
        notes.warn(warning, "data.plus_group")
    mostly_shrunk = fit.support.index_share < _LOW_INDEX_SHARE
    if mostly_shrunk.any():
        warning = Message(
            "At {ages} in {year}, the survivors rest more on shrinkage to the mean than on any index.",
            ages=named_ages(stock.true_ages[mostly_shrunk]),
            year=stock.years[-1],
        )
        notes.warn(warning)
