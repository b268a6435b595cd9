"""Single year classes whose size the settings give, or an index of young fish predicts."""

from collections.abc import Collection
from dataclasses import dataclass, replace

import numpy as np

from yearclass.errors import SettingError
from yearclass.inputs.caveats import DOUBTFUL_UNIT
from yearclass.inputs.stock import Stock
from yearclass.messages import Message
from yearclass.models.arrays import Array, IntArray
from yearclass.models.recruit_index import MIN_INDEX_YEARS, Prediction, predict_recruits
from yearclass.notes import Notes
from yearclass.settings import outlook
from yearclass.wording import spans

_VALUES = "forecast.recruitment.values"
_INDEX = "forecast.recruitment.index"
_UNLIKELY = 10.0  # times outside the range of past recruitment
_FAR_INDEX = 3.0  # times outside the range of the fitted values
_WEAK_INDEX = 0.5  # correlation
_SETTINGS = Message("the settings")


@dataclass(frozen=True)
class YearClass:
    """Its recruits in thousands, the standard deviation of their log, and where the figure comes from."""

    recruits: float
    log_sd: float
    basis: Message


def given_year_classes(
    stock: Stock, assessed: Array, settings: outlook.Recruitment, advice_year: int, log_sd: float, notes: Notes
) -> dict[int, YearClass]:
    """By year of recruitment. `assessed` is the assessment's recruitment."""
    first_year = stock.years[-1] + 1
    earliest = max(first_year - len(stock.true_ages) + 1, stock.years[0])
    too_old = [year for year in settings.values if year < earliest]
    if too_old:
        raise SettingError(
            _VALUES, f"names {spans(too_old)}, whose recruits are no longer a year class of their own. Remove it."
        )
    _warn_of_odd_years(list(settings.values), first_year, advice_year, notes)
    lacking = [year for year in range(first_year, advice_year + 1) if year not in settings.values]
    if settings.method == "given" and lacking:
        raise SettingError(_VALUES, f"lacks {spans(lacking)}, which the method `given` needs. Add it.")
    _warn_of_odd_sizes(settings.values, assessed, notes)
    return {year: YearClass(recruits, log_sd, _SETTINGS) for year, recruits in settings.values.items()}


def _warn_of_odd_years(years: list[int], first_year: int, advice_year: int, notes: Notes) -> None:
    beyond_forecast = [year for year in years if year > advice_year + 1]
    if beyond_forecast:
        no_effect = Message(
            "The recruitment given for {years:spans} has no effect on the advice for {advice_year}.",
            years=beyond_forecast,
            advice_year=advice_year,
        )
        notes.warn(no_effect, _VALUES, severity="low")
    assessed_years = [year for year in years if year < first_year]
    if assessed_years:
        overridden = Message(
            "The settings override the assessment's recruitment in {years:spans}. Check that this is still meant, and "
            "not left from an earlier year.",
            years=assessed_years,
        )
        notes.warn(overridden, _VALUES)


def _warn_of_odd_sizes(given: dict[int, float], assessed: Array, notes: Notes) -> None:
    lowest, highest = assessed.min(), assessed.max()
    years = [year for year, recruits in given.items() if not lowest / _UNLIKELY < recruits < highest * _UNLIKELY]
    if years:
        unlikely = Message(
            "The recruitment given for {years:spans} is far outside that of the assessment ({lowest:whole} to "
            "{highest:whole}). Check that it is in thousands.",
            years=years,
            lowest=lowest,
            highest=highest,
        )
        notes.warn(unlikely, _VALUES, severity="high", plain=DOUBTFUL_UNIT)


@dataclass(frozen=True)
class _Index:
    """One age of a fleet. `years` are those in which its fish recruit."""

    fleet: str
    age: int
    years: IntArray
    values: Array


def indexed_year_classes(
    stock: Stock, assessed: Array, fleet: str, trusted_years: IntArray, first_year: int, notes: Notes
) -> dict[int, YearClass]:
    """Those from `first_year` on that the fleet's youngest age tells of, by a regression over `trusted_years`."""
    index = _youngest_age(stock, fleet)
    fitted = np.isin(index.years, trusted_years) & (index.values > 0)
    past = replace(index, years=index.years[fitted], values=index.values[fitted])
    if len(past.years) < MIN_INDEX_YEARS or np.ptp(past.values) == 0:
        raise SettingError(
            _INDEX,
            f"is {fleet}, which needs {MIN_INDEX_YEARS} differing values in {spans(trusted_years)}. Use another "
            "method.",
        )
    predicted = (index.years >= first_year) & (index.values >= 0)
    recent = replace(index, years=index.years[predicted], values=index.values[predicted])
    recent = _without_zeros(recent, past, notes)
    _warn_of_extrapolation(recent, past, notes)

    prediction = predict_recruits(past.values, assessed[past.years - stock.years[0]], recent.values)
    if prediction.slope <= 0:
        raise SettingError(_INDEX, f"is {fleet}, which does not rise with recruitment. Use another fleet or method.")
    if not predicted.any():
        _warn_of_no_use(index, first_year, notes)
        return {}
    _note_regression(past, prediction, notes)
    basis = Message("the index {fleet}", fleet=fleet)
    by_year = zip(recent.years.tolist(), prediction.recruits.tolist(), prediction.log_sd.tolist(), strict=True)
    return {year: YearClass(recruits, log_sd, basis) for year, recruits, log_sd in by_year}


def warn_of_unused_indices(
    stock: Stock, assessed: Array, trusted_years: IntArray, settled: Collection[int], notes: Notes
) -> None:
    """Of recruits after the last catch that a fleet has seen, in years that are not `settled` by other means."""
    for fleet in stock.fleets:
        if fleet.ages is None or fleet.ages[0] > stock.ages[0]:
            continue
        try:
            predicted = indexed_year_classes(stock, assessed, fleet.name, trusted_years, stock.years[-1] + 1, Notes())
        except SettingError:  # too short, or it does not follow recruitment
            continue
        for year in sorted(predicted.keys() - set(settled)):
            unused = Message(
                "{fleet} has surveyed the recruits of {year}, and points to {recruits:whole} thousand, but the "
                "forecast does not use it. To do so, choose the method `index`.",
                fleet=fleet.name,
                year=year,
                recruits=predicted[year].recruits,
            )
            plain = Message(
                "A survey has already measured the recruitment of {year}, but the forecast does not use it. Using it "
                "may change the advice.",
                year=year,
            )
            notes.warn(unused, "forecast.recruitment", plain=plain)


def _youngest_age(stock: Stock, name: str) -> _Index:
    fleets = {fleet.name: fleet for fleet in stock.fleets if fleet.ages is not None}
    if name not in fleets:
        raise SettingError(_INDEX, f"is {name}, but the fleets with ages are: {'; '.join(fleets) or 'none'}.")
    fleet = fleets[name]
    assert fleet.ages is not None
    age, recruit_age = int(fleet.ages[0]), int(stock.ages[0])
    if age > recruit_age:
        raise SettingError(_INDEX, f"is {name}, which starts at age {age}. It must have age {recruit_age} or younger.")
    return _Index(name, age, fleet.years + recruit_age - age, fleet.index[:, 0])


def _without_zeros(recent: _Index, past: _Index, notes: Notes) -> _Index:
    zero = recent.values == 0
    if not zero.any():
        return recent
    halved = Message(
        "{fleet}, age {age}, is zero for the recruits of {years:spans}. Half its lowest other value stands in, since "
        "zero has no log. If it was not measured, leave its cell empty.",
        fleet=recent.fleet,
        age=recent.age,
        years=recent.years[zero],
    )
    notes.warn(halved, _INDEX)
    lowest = recent.values[~zero].min(initial=past.values.min())
    return replace(recent, values=np.where(zero, lowest / 2, recent.values))


def _warn_of_extrapolation(recent: _Index, past: _Index, notes: Notes) -> None:
    outside = (recent.values < past.values.min() / _FAR_INDEX) | (recent.values > past.values.max() * _FAR_INDEX)
    if outside.any():
        extrapolated = Message(
            "{fleet}, age {age}, is far outside its past range for the recruits of {years:spans}, so they are "
            "extrapolated.",
            fleet=recent.fleet,
            age=recent.age,
            years=recent.years[outside],
        )
        plain = Message(
            "The recruitment of {years:spans} rests on a survey result far outside its past range, and carries into "
            "the advised catch.",
            years=recent.years[outside],
        )
        notes.warn(extrapolated, _INDEX, plain=plain)


def _warn_of_no_use(index: _Index, first_year: int, notes: Notes) -> None:
    unused = Message(
        "{fleet}, age {age}, tells of no recruitment from {year} on, so the mean is used throughout.",
        fleet=index.fleet,
        age=index.age,
        year=first_year,
    )
    notes.warn(unused, _INDEX, severity="low")


def _note_regression(past: _Index, prediction: Prediction, notes: Notes) -> None:
    regression = Message(
        "Log recruitment is regressed on the log of {fleet}, age {age}, over {years:spans}: the slope is "
        "{slope:rounded} and the correlation {correlation:.2f}.",
        fleet=past.fleet,
        age=past.age,
        years=past.years,
        slope=prediction.slope,
        correlation=prediction.correlation,
    )
    if prediction.correlation < _WEAK_INDEX:
        notes.warn(regression, _INDEX)
    else:
        notes.assume(regression, _INDEX)
