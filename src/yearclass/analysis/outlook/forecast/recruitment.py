"""The recruitment that the forecast assumes, and the recent year classes that it replaces."""

from dataclasses import dataclass

import numpy as np

from yearclass.analysis.outlook.forecast.start import surveyed_recruits
from yearclass.analysis.outlook.forecast.year_classes import (
    YearClass,
    given_year_classes,
    indexed_year_classes,
    warn_of_unused_indices,
)
from yearclass.analysis.outlook.recent import chosen_years, last_years, warn_of_pinned_end
from yearclass.analysis.outlook.stock_recruit import Recruits
from yearclass.errors import SettingError
from yearclass.inputs.stock import Stock
from yearclass.labels import CURVES
from yearclass.messages import Message
from yearclass.models.arrays import Array, IntArray
from yearclass.models.averages import geometric_means
from yearclass.models.cohort import Population
from yearclass.models.projection import Recruitment
from yearclass.models.stock_recruit import Curve
from yearclass.notes import Notes
from yearclass.settings import outlook

FORECAST_YEARS = 3
_KEY = "forecast.recruitment"
_ESTIMATE = Message("the assessment")


@dataclass(frozen=True)
class Assumed:
    """`log_sd` and `bases` are for the forecast's years. `factors` scale the assessment's recruits, year by year.

    `residuals` are the logs of past recruitment over what the method gives.
    """

    recruitment: Recruitment
    log_sd: Array
    bases: list[Message]
    factors: Array
    residuals: Array


@dataclass(frozen=True)
class _Method:
    """What gives the recruits of any year that has no figure of its own. A mean is a constant curve."""

    curve: Curve
    log_sd: float
    residuals: Array
    basis: Message


def assume_recruitment(
    stock: Stock,
    population: Population,
    estimated: dict[int, float],
    interim_year: int,
    settings: outlook.Recruitment,
    stock_recruit: outlook.StockRecruit,
    notes: Notes,
    *,
    warns_of_indices: bool = True,
) -> Assumed:
    """`estimated` has the assessment's recruits in any years after the last catch.

    The warning of unused indices takes most of the time, so a simulation does without it.
    """
    assessed = population.numbers[:, 0]
    first_year = int(stock.years[-1]) + 1
    replace_last = _years_to_replace(stock, settings, notes)
    trusted_years = _trusted_years(stock, settings.omit_last, replace_last)
    pairs = Recruits(stock, population, _ending_by(stock_recruit, int(trusted_years[-1])))
    if settings.method == "curve":
        method = _fitted_curve(pairs, len(trusted_years) < len(stock.years), notes)
    else:
        years = _years_of_mean(stock, trusted_years, len(estimated), settings.years, notes)
        all_recruits = np.append(assessed, list(estimated.values()))
        method = _average(all_recruits[years - stock.years[0]], years, settings)

    year_classes: dict[int, YearClass] = {}
    first_replaced = first_year - replace_last
    if settings.index:
        year_classes = indexed_year_classes(stock, assessed, settings.index, trusted_years, first_replaced, notes)
    year_classes |= given_year_classes(stock, assessed, settings, interim_year + 1, method.log_sd, notes)
    for year in range(first_replaced, first_year):
        if year not in year_classes:
            year_classes[year] = _by_method(stock, year, method, pairs)

    factors = _replacement_factors(stock, assessed, year_classes, notes)
    trusted_estimates = [] if replace_last else list(estimated)
    if interim_year < first_year and stock.whole:  # the advice year's are assumed, unless a survey has seen them
        trusted_estimates = surveyed_recruits(stock, trusted_estimates)
    year_classes |= _estimates_to_keep(estimated, trusted_estimates, year_classes, method, notes)
    if warns_of_indices:
        warn_of_unused_indices(stock, assessed, trusted_years, year_classes.keys(), notes)
    if interim_year < first_year:  # it stays as assessed, and any replacement scales its survivors
        year_classes[interim_year] = YearClass(float(assessed[-1]), method.log_sd, _ESTIMATE)
    return _assumed(method, pairs, year_classes, interim_year, first_year, factors)


def years_of_mean(stock: Stock, settings: outlook.Recruitment, later: int) -> IntArray:
    """Those that `assume_recruitment` averages, if the assessment has recruits for `later` years after the catch."""
    trusted_years = _trusted_years(stock, settings.omit_last, _years_to_replace(stock, settings, Notes()))
    return _years_of_mean(stock, trusted_years, later, settings.years, Notes())


def is_only_a_mean(stock: Stock, settings: outlook.Recruitment) -> bool:
    """Whether the settings give no year class a size of its own, and use no curve."""
    has_own_sizes = settings.index or settings.values or _years_to_replace(stock, settings, Notes())
    return settings.method != "curve" and not has_own_sizes


def _years_to_replace(stock: Stock, settings: outlook.Recruitment, notes: Notes) -> int:
    if settings.replace_last != "auto":
        return settings.replace_last
    last_year = stock.years[-1]
    if settings.method == "resample":  # as in SAM, whose replicates carry that estimate's error
        return 0
    if isinstance(settings.years, int) or settings.years[1] != last_year - 1:
        return 0
    if last_year not in settings.values:
        replaced = Message(
            "The years of mean recruitment stop short of {year}, so the assessment's recruits of that year are taken "
            "to be poorly known, and are replaced. Set this key to 1 to confirm that, or to 0 to keep them.",
            year=last_year,
        )
        notes.warn(replaced, f"{_KEY}.replace_last")
    return 1


def _trusted_years(stock: Stock, omit_last: int, replace_last: int) -> IntArray:
    """Those whose assessed recruitment is neither omitted nor replaced."""
    first_year = stock.years[-1] + 1
    left_out = max(omit_last, replace_last)
    years = stock.years[stock.years < first_year - left_out]
    if len(years) < 2:
        key = "omit_last" if left_out == omit_last else "replace_last"
        raise SettingError(f"{_KEY}.{key}", "leaves fewer than two years for the mean. Lower it.")
    if replace_last >= len(stock.true_ages):
        raise SettingError(
            f"{_KEY}.replace_last",
            f"reaches {first_year - replace_last}, whose recruits are no longer a year class of their own. Lower it.",
        )
    return years


def _years_of_mean(
    stock: Stock, trusted_years: IntArray, later: int, wanted: int | outlook.Span, notes: Notes
) -> IntArray:
    """A span may name the `later` years that the assessment has after the last catch."""
    key = f"{_KEY}.years"
    if isinstance(wanted, int):
        return last_years(trusted_years, wanted, key, notes)
    years = chosen_years(stock.years, wanted, key, notes, later)
    if len(trusted_years) < len(stock.years):
        years = years[years <= trusted_years[-1]]
    if len(years) < 2:
        raise SettingError(key, "leaves fewer than two years for the mean. Widen it.")
    warn_of_pinned_end(wanted[1], trusted_years, Message("The years of mean recruitment"), key, notes)
    return years


def _ending_by(settings: outlook.StockRecruit, year: int) -> outlook.StockRecruit:
    first, last = settings.years
    return settings.model_copy(update={"years": (first, min(last or year, year))})


def _fitted_curve(pairs: Recruits, omits_years: bool, notes: Notes) -> _Method:
    fit = pairs.for_use(f"{_KEY}.method", notes)
    name = CURVES[fit.curve.model]
    if omits_years:
        basis = Message("the {curve} curve of {years:spans}", curve=name, years=pairs.years)
    else:
        basis = Message("the {curve} curve", curve=name)
    return _Method(fit.curve, fit.log_sd, fit.residuals, basis)


def average_recruits(recruits: Array, settings: outlook.Recruitment) -> Array:
    """Over the last axis. The methods `index` and `given` fall back on the geometric mean."""
    if settings.method == "arithmetic_mean":
        return np.asarray(recruits.mean(axis=-1))
    if settings.method == "median":
        return np.asarray(np.median(recruits, axis=-1))
    return geometric_means(recruits)


def _average(recruits: Array, years: IntArray, settings: outlook.Recruitment) -> _Method:
    average = float(average_recruits(recruits, settings))
    if settings.method == "arithmetic_mean":
        basis = Message("the arithmetic mean of {years:spans}", years=years)
    elif settings.method == "median":
        basis = Message("the median of {years:spans}", years=years)
    elif settings.method == "resample":
        basis = Message("the geometric mean of {years:spans}, which simulations resample", years=years)
    else:
        basis = Message("the geometric mean of {years:spans}", years=years)
    residuals = np.log(recruits / average)
    return _Method(Curve("constant", average), float(residuals.std(ddof=1)), residuals, basis)


def _by_method(stock: Stock, year: int, method: _Method, pairs: Recruits) -> YearClass:
    """The recruits that the method gives for an assessed year."""
    parents_position = year - pairs.lag - stock.years[0]
    if parents_position < 0 and method.curve.model != "constant":
        raise SettingError(f"{_KEY}.replace_last", f"reaches {year}, whose parents' SSB is not known. Lower it.")
    recruits = method.curve.recruits(pairs.past_ssb[max(parents_position, 0)])
    return YearClass(float(recruits), method.log_sd, method.basis)


def _replacement_factors(stock: Stock, assessed: Array, year_classes: dict[int, YearClass], notes: Notes) -> Array:
    """For each assessed year, the recruits that the forecast takes over the assessment's."""
    factors = np.ones(len(assessed))
    for position, year in enumerate(stock.years.tolist()):
        if year not in year_classes:
            continue
        replacement = year_classes[year]
        factors[position] = replacement.recruits / assessed[position]
        replaced = Message(
            "In the forecast, the {assessed:whole} thousand recruits of {year} are replaced by {recruits:whole} "
            "thousand, from {source}. They keep the assessment's F.",
            assessed=assessed[position],
            year=year,
            recruits=replacement.recruits,
            source=replacement.basis,
        )
        notes.assume(replaced, _KEY, audience="manager")
    return factors


def _estimates_to_keep(
    estimated: dict[int, float],
    trusted: list[int],
    year_classes: dict[int, YearClass],
    method: _Method,
    notes: Notes,
) -> dict[int, YearClass]:
    """The settings win. Whoever replaces the last catch year's recruits trusts the later ones still less."""
    kept = {}
    for year, recruits in estimated.items():
        if year in year_classes or year not in trusted:
            set_aside = Message(
                "The forecast does not use the assessment's {recruits:whole} thousand recruits of {year}.",
                recruits=recruits,
                year=year,
            )
            notes.assume(set_aside, _KEY, audience="manager")
        else:
            kept[year] = YearClass(recruits, method.log_sd, _ESTIMATE)
    return kept


def _assumed(
    method: _Method,
    pairs: Recruits,
    year_classes: dict[int, YearClass],
    interim_year: int,
    first_year: int,
    factors: Array,
) -> Assumed:
    """The model counts its years from the interim year. `first_year` is the one after the last catch."""
    fixed = {year - interim_year: size.recruits for year, size in year_classes.items() if year >= first_year}
    earlier_ssb = pairs.past_ssb if interim_year == first_year else pairs.past_ssb[:-1]
    parents_ssb = earlier_ssb[-max(pairs.lag, 1) :].tolist()
    sources: list[YearClass | _Method] = [
        year_classes.get(year, method) for year in range(interim_year, interim_year + FORECAST_YEARS)
    ]
    return Assumed(
        recruitment=Recruitment(method.curve, pairs.lag, parents_ssb, fixed),
        log_sd=np.array([source.log_sd for source in sources]),
        bases=[source.basis for source in sources],
        factors=factors,
        residuals=method.residuals,
    )
