"""The last years of the assessment, which the equilibrium and the forecast take as their basis."""

from yearclass.errors import SettingError
from yearclass.inputs.stock import Stock
from yearclass.models.arrays import Array, IntArray
from yearclass.models.dynamics import mean_f
from yearclass.notes import Notes
from yearclass.wording import counted, named, spans


def last_years(years: IntArray, count: int, setting: str, notes: Notes) -> IntArray:
    if count > len(years):
        notes.warn(
            f"A mean over {count} years was asked for, but there are only {counted(len(years), 'year')}.", setting
        )
    return years[-count:]


def last_fished_years(stock: Stock, f: Array, count: int, setting: str, notes: Notes) -> IntArray:
    """As `last_years`, but they must show a pattern of fishing."""
    years = last_years(stock.years, count, setting, notes)
    if not mean_f(f[-count:], stock.fbar_positions).any():
        raise SettingError(
            setting,
            f"covers {spans(years)}, when nothing was caught at {named('age', stock.ages[stock.fbar_positions])}, so "
            "there is no pattern of fishing to project. Raise it to reach a year with catches.",
        )
    if (uncaught := stock.catch_numbers[-count:] == 0).any():
        notes.assume(
            f"Years without a catch at {named('age', stock.ages[uncaught.any(axis=0)])} are left out of the means of "
            "catch weight and landed share."
        )
    return years


def warn_of_pinned_end(last: int | None, years: IntArray, subject: str, setting: str, notes: Notes) -> None:
    if last is not None and last < years[-1]:
        notes.warn(
            f"{subject} leave out {spans(years[years > last])}. To take in each new year, end the range with null.",
            setting,
        )
