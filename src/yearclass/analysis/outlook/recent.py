"""The last years of the assessment, which the equilibrium and the forecast take as their basis."""

import numpy as np

from yearclass.errors import SettingError
from yearclass.inputs.stock import Stock
from yearclass.messages import Message, named_ages, plural
from yearclass.models.arrays import Array, IntArray
from yearclass.models.dynamics import mean_f
from yearclass.notes import Notes
from yearclass.settings.outlook import Span
from yearclass.wording import named, spans


def last_years(years: IntArray, count: int, setting: str, notes: Notes) -> IntArray:
    """`setting` is the key that asks for `count` of them."""
    if count > len(years):
        too_few = plural(
            "A mean over {asked} years was asked for, but there are only {count} year.",
            "A mean over {asked} years was asked for, but there are only {count} years.",
            count=len(years),
            asked=count,
        )
        notes.warn(too_few, setting, severity="low")
    return years[-count:]


def chosen_years(years: IntArray, wanted: int | Span, setting: str, notes: Notes, later: int = 0) -> IntArray:
    """A count of the last `years`, or a span of them. A span may also name as many `later` years."""
    if isinstance(wanted, int):
        return last_years(years, wanted, setting, notes)
    first, last = wanted[0] or years[0], wanted[1] or years[-1]
    if not years[0] <= first <= last <= years[-1] + later:
        raise SettingError(
            setting,
            f"is [{first}, {last}], but the assessment gives only {years[0]}-{years[-1] + later}. Name years within "
            "those, or give a count of last years.",
        )
    return np.arange(first, last + 1)


def last_fished_years(stock: Stock, f: Array, count: int, setting: str, notes: Notes) -> IntArray:
    """As `last_years`, but they must show a pattern of fishing."""
    years = last_years(stock.years, count, setting, notes)
    if not mean_f(f[-count:], stock.fbar_positions).any():
        raise SettingError(
            setting,
            f"covers {spans(years)}, when nothing was caught at {named('age', stock.ages[stock.fbar_positions])}, so "
            "there is no pattern of fishing to project. Raise it to reach a year with catches.",
        )
    lacks_a_catch = (stock.catch_numbers[-count:] == 0).any(axis=0)
    if lacks_a_catch.any():
        notes.assume(
            Message(
                "Years without a catch at {ages} are left out of the means of catch weight and landed share.",
                ages=named_ages(stock.ages[lacks_a_catch]),
            )
        )
    return years


def warn_of_pinned_end(last: int | None, years: IntArray, subject: Message, setting: str, notes: Notes) -> None:
    """`last` ends the range of years in `setting`. `subject` is what is fitted to that range, in the plural."""
    if last is not None and last < years[-1]:
        left_out = Message(
            "{subject} leave out {years:spans}. To take in each new year, end the range with null.",
            subject=subject,
            years=years[years > last],
        )
        notes.warn(left_out, setting, severity="low")
