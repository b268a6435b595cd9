"""Another model's intervals, on our own sums of its numbers and F."""

import numpy as np
import pandas as pd

from yearclass.analysis.assessment.levels import standard_errors
from yearclass.analysis.assessment.results import ExternalFiles
from yearclass.analysis.result import as_array
from yearclass.errors import SettingError
from yearclass.inputs.caveats import OTHER_AGES
from yearclass.inputs.stock import Stock
from yearclass.inputs.supplements.external import ExternalResults
from yearclass.messages import Message, named_ages, sentences
from yearclass.models.arrays import Array, ratio
from yearclass.models.cohort import Population
from yearclass.models.correlated_ages import USUAL_CORRELATION, sd_of_log_sum
from yearclass.models.dynamics import spawning_biomass
from yearclass.notes import Notes
from yearclass.settings.assessment import External

_SETTING = "tuning.external.summary"
_RECENT = 5  # years
_ROUNDED_F = 0.006  # as a summary with two decimals has it
_SAME_F, _SAME_SSB = 0.01, 0.02  # relative


def external_files(stock: Stock, given: ExternalResults, settings: External, notes: Notes) -> ExternalFiles:
    interim_year = stock.years[-1] + 1
    interim_numbers = pd.DataFrame()
    if given.interim_numbers is not None:
        interim_numbers = pd.DataFrame({"year": interim_year, "age": stock.ages, "value": given.interim_numbers})
    errors = pd.DataFrame(
        {
            "year": np.repeat([interim_year - 1, interim_year], len(stock.ages)),
            "age": np.tile(stock.ages, 2),
            "numbers": given.numbers_sd[-2:].ravel(),
            "f": given.f_sd[-2:].ravel(),
        }
    ).dropna(subset=["numbers", "f"], how="all")
    if given.summary is not None:
        _compare_with_summary(stock, given.population, given.summary, settings, notes)
    return ExternalFiles(interim_numbers=interim_numbers, errors=errors, intervals=_intervals(stock, given, settings))


def parts_at_age(stock: Stock, population: Population) -> dict[str, Array]:
    """What each age adds to each quantity, `(year, age)`."""
    numbers, f = population.numbers, population.f
    one_age = np.eye(len(stock.ages))
    in_mean = one_age[stock.fbar_positions].sum(axis=0)
    return {
        "recruitment": numbers * one_age[0],
        "ssb": np.column_stack([spawning_biomass(numbers * age, f, stock.biology) for age in one_age]),
        "fbar": f * in_mean / in_mean.sum(),
        "tsb": numbers * stock.biology.stock_weights,
    }


def _intervals(stock: Stock, given: ExternalResults, settings: External) -> pd.DataFrame:
    """Those of the summary, as shares of its own estimates. Where it has none, the errors at age give them."""
    width = standard_errors(settings.interval)
    parts = parts_at_age(stock, given.population)
    tables = []
    for quantity, value in stock.summarise(given.population).items():
        low, high = _stated_factors(stock, given.summary, quantity, value, width)
        stated = high > 0
        errors_at_age = (given.f_sd if quantity == "fbar" else given.numbers_sd)[:-1]
        from_ages = np.exp(width * sd_of_log_sum(parts[quantity], errors_at_age, USUAL_CORRELATION))
        low, high = np.where(stated, low, 1 / from_ages), np.where(stated, high, from_ages)
        # A lower limit of zero has no log, so the upper one alone then gives the error.
        sd_log = np.log(np.where(low > 0, np.sqrt(ratio(high, low)), high)) / width
        columns = {"value": value, "low": low * value, "high": high * value, "sd_log": sd_log}
        source = np.where(stated, "summary", "ages")
        table = pd.DataFrame({"year": stock.years, "quantity": quantity, **columns, "source": source})
        tables.append(table[(value > 0) & np.isfinite(sd_log)])
    return pd.concat(tables)


def _stated_factors(
    stock: Stock, summary: pd.DataFrame | None, quantity: str, our_value: Array, width: float
) -> tuple[Array, Array]:
    """The limits over the estimate, by year; or NaN."""
    if summary is None:
        return np.full(len(stock.years), np.nan), np.full(len(stock.years), np.nan)
    value, low, high, sd_log = (
        as_array(summary[f"{quantity}{part}"].reindex(stock.years)) for part in ("", "_low", "_high", "_sd_log")
    )
    value = np.where(np.isnan(value), our_value, value)
    spread = np.exp(width * sd_log)
    return np.where(np.isnan(low), 1 / spread, ratio(low, value)), np.where(np.isnan(high), spread, ratio(high, value))


def _compare_with_summary(
    stock: Stock, population: Population, summary: pd.DataFrame, settings: External, notes: Notes
) -> None:
    """The reference points go with the model's own SSB and mean F, so ours must be the same."""
    year = stock.years[-1]
    theirs, ours = summary.reindex(stock.years), stock.summarise(population)
    if not theirs["ssb"].iloc[-1] > 0:
        raise SettingError(_SETTING, f"names {settings.summary}, which has no SSB for {year}. Name this model's own.")
    their_f = as_array(theirs["fbar"])
    if not _is_same_f(ours["fbar"], their_f):
        warning = Message(
            "Mean F over {ages} is not that of {file}, so the other model's reference points may refer to other ages.",
            ages=named_ages(stock.ages[stock.fbar_positions]),
            file=settings.summary,
        )
        notes.warn(
            sentences(warning, _ages_that_match(stock, population.f, their_f)),
            "fbar_ages",
            severity="high",
            plain=OTHER_AGES,
        )
    factors = ratio(ours["ssb"], as_array(theirs["ssb"]))[-_RECENT:]
    worst = int(np.nanargmax(np.abs(factors - 1)))
    if abs(factors[worst] - 1) > _SAME_SSB:
        warning = Message(
            "With the stock's own weights and maturity, SSB in {year} is {factor:.2f} times that of {file}. The other "
            "model's reference points may then not apply. Its intervals are scaled to match.",
            year=stock.years[-_RECENT:][worst],
            factor=factors[worst],
            file=settings.summary,
        )
        plain = Message(
            "SSB in {year} is {factor:.2f} times that of the original assessment, whose reference points may then not "
            "apply.",
            year=stock.years[-_RECENT:][worst],
            factor=factors[worst],
        )
        notes.warn(warning, _SETTING, effect=factors[worst] - 1, plain=plain)


def _is_same_f(ours: Array, theirs: Array) -> bool:
    return not (np.abs(ours - theirs) > np.maximum(_SAME_F * theirs, _ROUNDED_F)).any()


def _ages_that_match(stock: Stock, f: Array, their_f: Array) -> Message | None:
    for first in range(len(stock.ages)):
        for end in range(first + 1, len(stock.ages) + 1):
            if _is_same_f(f[:, first:end].mean(axis=1), their_f):
                return Message("It matches the mean over {ages}.", ages=named_ages(stock.ages[first:end]))
    return None
