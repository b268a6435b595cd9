"""What differs between two assessments of a stock without ages."""

import math

from yearclass.analysis.advice.catch_effort import advise_from_production
from yearclass.analysis.advice.change.differences import ChangedCell
from yearclass.analysis.data.catch_effort import CatchEffortData
from yearclass.analysis.outlook.production.catch_effort import assess_catch_and_effort
from yearclass.analysis.outlook.production.result import BiomassFiles
from yearclass.errors import InputError
from yearclass.settings.schema import StockSettings

_ROUNDING = 1e-9  # relative
_ESTIMATES = {"msy": "MSY", "bmsy": "Bmsy", "fmsy": "Fmsy", "relative_biomass": "B / Bmsy", "relative_f": "F / Fmsy"}


def changed_series(old: CatchEffortData, new: CatchEffortData) -> list[ChangedCell]:
    before, after = _cells(old), _cells(new)
    changed = []
    for place, value in after.items():
        if place not in before:
            changed.append(ChangedCell("new", *place, None, None, value))
        elif not math.isclose(before[place], value, rel_tol=_ROUNDING):
            changed.append(ChangedCell("revised", *place, None, before[place], value))
    changed += [ChangedCell("removed", *place, None, before[place], None) for place in before if place not in after]
    return changed


def _cells(data: CatchEffortData) -> dict[tuple[str, str, int], float]:
    """By quantity, fleet and year."""
    cells = {("catch", "", row["year"]): row["catch"] for row in data.catch.to_dict("records")}
    for row in data.indices.to_dict("records"):
        cells["catch rate", row["fleet"], row["year"]] = row["value"]
        if not math.isnan(row["effort"]):
            cells["effort", row["fleet"], row["year"]] = row["effort"]
    return cells


def changed_estimates(old: BiomassFiles, new: BiomassFiles) -> list[tuple[str, float, float]]:
    """Those of the fit that each advice follows."""
    before, after = (
        files.estimates[files.estimates["model"] == files.fit.model].set_index("quantity")["value"].to_dict()
        for files in (old, new)
    )
    moved = [name for name in _ESTIMATES if not math.isclose(before[name], after[name], rel_tol=_ROUNDING)]
    return [(_ESTIMATES[name], before[name], after[name]) for name in moved]


def advised_catch(data: CatchEffortData, settings: StockSettings) -> float | None:
    """None if those settings do not suit those data."""
    try:
        return advise_from_production(assess_catch_and_effort(data, settings), settings).headline.catch
    except InputError:
        return None
