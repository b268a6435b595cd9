"""What may differ while the results are still the same: rounding always, and more when the code has changed."""

import re
from enum import Enum
from pathlib import Path

ROUNDING = 1e-6  # relative
NOISE = 1e-8  # of a column's largest value; a difference of two near-equal figures keeps none of its digits
UNDETERMINED = ("degenerate", "imprecise", "extrapolated", "at_bound")  # a status under which figures mean little
FLAT_SD = 10.0  # a parameter with a larger standard error rests wherever the search happened to stop
STATE_SPACE_ROUNDING = 1e-4  # its search stops at a gradient of that size, and every later result follows from there

# A search for a flat optimum magnifies rounding. The files that it gives lie beside the advice, not under it.
_SEARCHED = re.compile(
    r"(production/\w+|equilibrium/(stock_recruit\w*|production|msy)|studies/[^/]+/\w+"
    r"|tuning/parameter\w+|bootstrap/forecast_\w+|diagnostics/(jitter|self_test\w*))\.\w+$"
)
_SEARCHED_ROUNDING = 1e-3


class Excuse(Enum):
    """A kind of difference that other code may make without changing a result."""

    COURSE = "the course of a fit"
    WORDING = "wording"
    ADDED = "what this yearclass adds"
    ORDER = "the order of replicates"
    HELD_POINTS = "cases that kept the assessment's simulated reference points, which this yearclass corrects"


# A column or key, alone or after its file. Whatever is declared as a message is wording too, and needs no entry.
_EXCUSED = {
    "iterations.csv": Excuse.COURSE,
    "iterations": Excuse.COURSE,
    "largest_gradient": Excuse.COURSE,
    "fit.json description": Excuse.COURSE,  # it counts the iterations
    "verdicts.csv result": Excuse.COURSE,  # so does this; its other figures are compared in their own files
    "verdicts.csv threshold": Excuse.WORDING,
    "format_version": Excuse.ADDED,
    "reason": Excuse.WORDING,
    "description": Excuse.WORDING,
    "summary.csv basis": Excuse.WORDING,
    "gears.json scenarios": Excuse.WORDING,
    "tables.csv case": Excuse.WORDING,
}


def excuse_for(file: Path, name: str = "") -> Excuse | None:
    """For a whole file, or for its column or key `name`."""
    return _EXCUSED.get(file.name) or _EXCUSED.get(f"{file.name} {name}") or _EXCUSED.get(name)


def corrected_columns(file: Path, recorded_header: list[str]) -> dict[str, Excuse]:
    """Those of a table that an earlier release got wrong for most stocks, though no advice rested on them."""
    if file.as_posix().endswith("sensitivity/cases.csv") and "f_points" not in recorded_header:
        return dict.fromkeys(("fmsy", "catch", "catch_change"), Excuse.HELD_POINTS)
    return {}


def tolerance(file: Path) -> float:
    return _SEARCHED_ROUNDING if _SEARCHED.search(file.as_posix()) else ROUNDING
