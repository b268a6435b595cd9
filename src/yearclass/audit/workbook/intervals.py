"""The sheet of the intervals that the report shows."""

from collections.abc import Iterator

from yearclass.analysis.assessment.levels import Intervals
from yearclass.audit.workbook.sheets import Row

_HEADINGS = {"recruitment": "Recruits (thousands)", "ssb": "SSB (t)", "tsb": "Total biomass (t)", "fbar": "Mean F"}


def interval_rows(intervals: Intervals) -> Iterator[Row]:
    ends = [(quantity, side) for quantity in _HEADINGS for side in ("low", "high")]
    yield ["Year", *(f"{_HEADINGS[quantity]}, {side} ({intervals.level}%)" for quantity, side in ends)]
    yield from intervals.limits[[f"{quantity}_{side}" for quantity, side in ends]].itertuples(name=None)
