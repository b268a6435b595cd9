"""What the advice sheet says of doubts about the data. Warnings that share a wording make one line there."""

from collections.abc import Iterable
from typing import SupportsInt

from yearclass.messages import Message

DOUBTFUL_UNIT = Message(
    "The unit of some of the data is in doubt. If it is wrong, the stock's size or the advised catch is on the wrong "
    "scale."
)
DOUBTFUL_READING = Message(
    "Some of the data may not have been read as they were meant. If so, the status and the advice may be wrong."
)
OTHER_AGES = Message(
    "Fishing mortality may not be averaged in the way for which its reference points were set. If so, the status and "
    "the advice are wrong."
)
UNUSED_INDEX = Message("Some data on the stock's abundance are not used. Using them might change the advice.")
OTHER_SET_UP = Message(
    "This assessment may not be set up as the original one was, so its status and advice may differ from those."
)


def assumed_catches(years: Iterable[SupportsInt]) -> Message:
    return Message(
        "Some catch data are missing in {years:spans} and had to be assumed, so the assessment is less certain than "
        "it appears.",
        years=years,
    )


def unused_years(last_year: int) -> Message:
    return Message(
        "The assessment uses no catches after {year}, though the data have later years. The advice may be out of date.",
        year=last_year,
    )
