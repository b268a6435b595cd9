"""The recruitment that the forecast assumes, and the recent year classes that it replaces."""

from dataclasses import dataclass

import numpy as np

from yearclass.analysis.outlook.recent import last_years
from yearclass.analysis.outlook.stock_recruit import Recruits
from yearclass.errors import SettingError
from yearclass.inputs.stock import Stock
from yearclass.labels import CURVES
from yearclass.models.arrays import Array, IntArray
from yearclass.models.averages import geometric_mean
from yearclass.models.cohort import Population
from yearclass.models.projection import Recruitment
from yearclass.models.recruit_index import MIN_INDEX_YEARS, predict_recruits
from yearclass.models.stock_recruit import Curve
from yearclass.notes import Notes
from yearclass.settings import outlook
from yearclass.wording import named, rounded, spans, whole

FORECAST_YEARS = 3
_KEY = "forecast.recruitment"
_UNLIKELY = 10.0  # times outside the range of past recruitment
_FAR_INDEX = 3.0  # times outside the range of the fitted values
_WEAK_INDEX = 0.5  # correlation


@dataclass(frozen=True)
class Assumed:
    """`log_sd` and `bases` are for the forecast's years. `factors` scale the assessment's recruits, year by year.

    `residuals` are the logs of past recruitment over what the method gives.
    """

    recruitment: Recruitment
    log_sd: Array
    bases: list[str]
    factors: Array
    residuals: Array


@dataclass(frozen=True)
class _Value:
    recruits: float
    log_sd: float
    basis: str


def assume_recruitment(
    stock: Stock,
    population: Population,
    settings: outlook.Recruitment,
    stock_recruit: outlook.StockRecruit,
    notes: Notes,
) -> Assumed:
    assessed, interim = population.numbers[:, 0], int(stock.years[-1]) + 1
    omitted = max(settings.omit_last, settings.replace_last)
    known = stock.years[stock.years < interim - omitted]
    if len(known) < 2:
        key = "omit_last" if omitted == settings.omit_last else "replace_last"
        raise SettingError(f"{_KEY}.{key}", "leaves fewer than two years for the mean. Lower it.")
    if settings.replace_last >= len(stock.ages) - stock.plus_group:
        raise SettingError(
            f"{_KEY}.replace_last",
            f"reaches {interim - settings.replace_last}, whose recruits are no longer a year class of their own. Lower "
            f"it.",
        )
    first, last = stock_recruit.years
    fitted = stock_recruit.model_copy(update={"years": (first, int(min(last or known[-1], known[-1])))})
    pairs = Recruits(stock, population, fitted)
    if settings.method == "curve":
        fit = pairs.for_use(f"{_KEY}.method", notes)
        curve, log_sd, residuals = fit.curve, fit.log_sd, fit.residuals
        basis = f"the {CURVES[curve.model]} curve" + f" of {spans(pairs.years)}" * bool(omitted)
    else:
        years = last_years(known, settings.years, f"{_KEY}.years", notes)
        sample = assessed[np.isin(stock.years, years)]
        kind = settings.method if settings.method in ("arithmetic_mean", "median") else "geometric_mean"
        level = {
            "geometric_mean": geometric_mean(sample),
            "arithmetic_mean": sample.mean(),
            "median": np.median(sample),
        }[kind]
        curve = Curve("constant", float(level))
        residuals = np.log(sample / level)
        log_sd = float(residuals.std(ddof=1))
        basis = f"the {kind.replace('_', ' ')} of {spans(years)}"

    first_replaced = interim - settings.replace_last
    values = _from_index(stock, assessed, known, settings.index, first_replaced, notes) if settings.index else {}
    values |= _given(stock, assessed, settings, log_sd, notes)
    factors = np.ones(len(assessed))
    for position, year in enumerate(stock.years.tolist()):
        if year >= first_replaced or year in values:
            if year not in values and curve.model != "constant" and position < pairs.lag:
                raise SettingError(
                    f"{_KEY}.replace_last", f"reaches {year}, whose parents' SSB is not known. Lower it."
                )
            own = values.get(year) or _Value(
                float(curve.recruits(pairs.past_ssb[max(position - pairs.lag, 0)])), log_sd, basis
            )
            factors[position] = own.recruits / assessed[position]
            notes.assume(
                f"In the forecast, the {whole(assessed[position])} thousand recruits of {year} are replaced by "
                f"{whole(own.recruits)} thousand, from {own.basis}. They keep the assessment's F.",
                _KEY,
            )
    fixed = {year - interim: own for year, own in values.items() if year >= interim}
    usual = _Value(np.nan, log_sd, basis)
    return Assumed(
        Recruitment(
            curve,
            pairs.lag,
            pairs.past_ssb[-max(pairs.lag, 1) :].tolist(),
            {year: own.recruits for year, own in fixed.items()},
        ),
        np.array([fixed.get(year, usual).log_sd for year in range(FORECAST_YEARS)]),
        [fixed.get(year, usual).basis for year in range(FORECAST_YEARS)],
        factors,
        residuals,
    )


def _given(
    stock: Stock, assessed: Array, settings: outlook.Recruitment, log_sd: float, notes: Notes
) -> dict[int, _Value]:
    interim, key = stock.years[-1] + 1, f"{_KEY}.values"
    if gone := [year for year in settings.values if year < max(interim - len(stock.true_ages) + 1, stock.years[0])]:
        raise SettingError(
            key, f"names {spans(gone)}, whose recruits are no longer a year class of their own. Remove it."
        )
    if beyond := [year for year in settings.values if year >= interim + FORECAST_YEARS]:
        notes.warn(f"The recruitment given for {spans(beyond)} has no effect on the advice for {interim + 1}.", key)
    if past := [year for year in settings.values if year < interim]:
        notes.warn(
            f"The settings override the assessment's recruitment in {spans(past)}. Check that this is still meant, "
            "and not left from an earlier year.",
            key,
        )
    if settings.method == "given" and (
        lacking := [year for year in (interim, interim + 1) if year not in settings.values]
    ):
        raise SettingError(key, f"lacks {spans(lacking)}, which the method `given` needs. Add it.")
    if odd := [
        year
        for year, value in settings.values.items()
        if not assessed.min() / _UNLIKELY < value < assessed.max() * _UNLIKELY
    ]:
        notes.warn(
            f"The recruitment given for {spans(odd)} is far outside that of the assessment ({whole(assessed.min())} to "
            f"{whole(assessed.max())}). Check that it is in thousands.",
            key,
        )
    return {year: _Value(value, log_sd, "the settings") for year, value in settings.values.items()}


def _from_index(
    stock: Stock, assessed: Array, known: IntArray, name: str, first: int, notes: Notes
) -> dict[int, _Value]:
    """The years from `first` on that the fleet's youngest age tells of."""
    key = f"{_KEY}.index"
    fleets = {fleet.name: fleet for fleet in stock.fleets if fleet.ages is not None}
    if name not in fleets:
        raise SettingError(key, f"is {name}, but the fleets with ages are: {'; '.join(fleets) or 'none'}.")
    fleet = fleets[name]
    assert fleet.ages is not None
    if fleet.ages[0] > stock.ages[0]:
        raise SettingError(
            key, f"is {name}, which starts at age {fleet.ages[0]}. It must have age {stock.ages[0]} or younger."
        )
    years = fleet.years + stock.ages[0] - fleet.ages[0]
    index = fleet.index[:, 0]
    fitted = np.isin(years, known) & (index > 0)
    ahead = (years >= first) & (index >= 0)
    if fitted.sum() < MIN_INDEX_YEARS or np.ptp(index[fitted]) == 0:
        raise SettingError(
            key, f"is {name}, which needs {MIN_INDEX_YEARS} differing values in {spans(known)}. Use another method."
        )
    source = f"{name}, {named('age', fleet.ages[:1])}"
    lowest = index[fitted].min()
    highest = index[fitted].max()
    if (nothing := ahead & (index == 0)).any():
        index = np.where(nothing, min(lowest, index[ahead & ~nothing].min(initial=lowest)) / 2, index)
        notes.warn(
            f"{source}, is zero for the recruits of {spans(years[nothing])}. Half its lowest other value stands in, "
            "since zero has no log. If it was not measured, leave its cell empty.",
            key,
        )
    if (outside := ahead & ((index < lowest / _FAR_INDEX) | (index > highest * _FAR_INDEX))).any():
        notes.warn(
            f"{source}, is far outside its past range for the recruits of {spans(years[outside])}, so they are "
            f"extrapolated.",
            key,
        )
    found = predict_recruits(index[fitted], assessed[years[fitted] - stock.years[0]], index[ahead])
    if found.slope <= 0:
        raise SettingError(key, f"is {name}, which does not rise with recruitment. Use another fleet or method.")
    if not ahead.any():
        notes.warn(f"{source}, tells of no recruitment from {first} on, so the mean is used throughout.", key)
    else:
        (notes.warn if found.correlation < _WEAK_INDEX else notes.assume)(
            f"Log recruitment is regressed on the log of {source}, over {spans(years[fitted])}: the slope is "
            f"{rounded(found.slope)} and the correlation {found.correlation:.2f}.",
            key,
        )
    return {
        int(year): _Value(float(recruits), float(error), f"the index {name}")
        for year, recruits, error in zip(years[ahead], found.recruits, found.log_sd, strict=True)
    }
