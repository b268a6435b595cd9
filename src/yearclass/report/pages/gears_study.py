"""What a study of gears shows beside the simulator's own tables and figures."""

import math

from yearclass.analysis.studies.results import GearExperiments
from yearclass.report.markdown import Markdown
from yearclass.report.pages.gears.tables import amount
from yearclass.report.tables import number_column, table, text_column
from yearclass.wording import ABSENT, decimals

_QUANTITIES = {
    "catch": "Catch (t)",
    "catch_rate": "Catch rate",
    "fecundity": "Fecundity (%)",
    "maximum_catch": "Greatest catch alone (t)",
    "effort_at_maximum": "Effort of the greatest catch alone",
}


def domes(result: GearExperiments) -> Markdown:
    fits = result.domes
    return table(
        "domes",
        "Estimated catchability. Ages and widths are in years. A peak before the first age means that it only falls.",
        text_column("Gear", fits["gear"]),
        number_column("Catchability at the peak", fits["level"], "{:.3g}".format),
        number_column("Age of the peak", fits["peak_age"], decimals),
        number_column("Width before", fits["rise"], decimals),
        number_column("Width after", fits["fall"], decimals),
    )


def published(result: GearExperiments, status: str, caption: str) -> Markdown:
    """Nothing, if no published figure has that `status`."""
    figures = result.published[result.published["status"] == status]
    if figures.empty:
        return Markdown("")
    dated = figures["year"].fillna(0) > 0
    if (figures["reason"] != "").any():
        caption += " *Here the catch is still rising at an F of 5, and these are its figures there."
    return table(
        f"published-{status}",
        caption,
        text_column("Figure", map(_name, figures["quantity"], dated & (figures["basis"] == "equilibrium"))),
        text_column("Of", figures["part"]),
        text_column("Scenario", figures["scenario"].where(dated, "")),
        number_column("Year", figures["year"].astype(object).where(dated, "")),
        number_column("Here", map(_starred, figures["value"], figures["reason"])),
        number_column("Published", figures["published"], amount),
        number_column("Difference (%)", figures["change"], _difference),
    )


def _name(quantity: str, at_equilibrium: bool) -> str:
    return f"{_QUANTITIES[quantity]}, equilibrium" if at_equilibrium else _QUANTITIES[quantity]


def _starred(value: float, reason: str) -> str:
    return f"{amount(value)}*" if reason else amount(value)


def _difference(change: float) -> str:
    return f"{change:+z.0f}" if math.isfinite(change) else ABSENT
