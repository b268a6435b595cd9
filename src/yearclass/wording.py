"""How numbers are written, in the terminal, the notes, the site and the PDF alike."""

import math
from collections.abc import Iterable
from decimal import ROUND_HALF_UP, Decimal
from itertools import groupby
from typing import SupportsFloat, SupportsInt

THOUSANDS = "\N{NO-BREAK SPACE}"
ABSENT = "\N{EN DASH}"
TIMES = "\N{MULTIPLICATION SIGN}"
NOT_CONVERGED = (
    "The assessment did not converge. This advice is given only because the settings accept that, and its figures "
    "depend on where the calculation stopped."
)
POINT_LABELS = {
    "blim": "Blim",
    "bpa": "Bpa",
    "msy_btrigger": "MSY Btrigger",
    "fmsy": "Fmsy",
    "fmsy_lower": "Fmsy lower",
    "fmsy_upper": "Fmsy upper",
    "fp05": "Fp05",
    "fpa": "Fpa",
    "flim": "Flim",
    "f0.1": "F0.1",
    "fmax": "Fmax",
    **{f"spr.{share}": f"F{share}%SPR" for share in (20, 30, 35, 40)},
}
CURVES = {
    "ricker": "Ricker",
    "bevholt": "Beverton-Holt",
    "segreg": "segmented",
    "depensatory": "depensatory",
    "constant": "constant",
}
YIELD_MODELS = {
    "jones": "Jones",
    "ricker": "Ricker",
    "ricker_multiplied": "Ricker, with multipliers by age",
    "beverton_holt": "Beverton and Holt",
}
QUANTITY_LABELS = {"ssb": "SSB", "fbar": "mean F", "recruitment": "recruitment"}
FACTORS = {"terminal_f": "Terminal F", "natural_mortality": "M", "catch": "Catch", "recent_catch": "Recent catch"}
STAGES = {
    "software": "a newer yearclass",
    "revised_data": "revised data",
    "new_year": "the new year",
    "assessment_settings": "assessment settings",
    "forecast_assumptions": "forecast assumptions",
    "reference_points": "reference points",
    "advice_rule": "the advice rule",
    "unexplained": "other causes",
}
MEASURES = {
    "numbers": "numbers at age",
    "recruitment": "recruitment",
    "ssb": "SSB",
    "tsb": "total biomass",
    "exploitable": "exploitable biomass",
    "selected": "the biomass that it selects",
    "fbar": "mean F",
}


def whole(value: SupportsFloat | None) -> str:
    """Tonnes and numbers of fish: whole units, with thousands spaced. Below 10 that would say too little."""
    if value is None or math.isnan(value):
        return ABSENT
    if abs(float(value)) < 10 and not float(value).is_integer():
        return rounded(value)
    return f"{int(_decimal(value).to_integral_value(ROUND_HALF_UP)):,}".replace(",", THOUSANDS)


def rounded(value: SupportsFloat | None) -> str:
    """ICES rounding: three significant figures if the first digit is 1, otherwise two."""
    if value is None or math.isnan(value):
        return ABSENT
    if float(value) == 0:
        return "0"
    exact = _decimal(value)
    figures = 3 if exact.as_tuple().digits[0] == 1 else 2
    return f"{exact.quantize(Decimal(1).scaleb(exact.adjusted() - figures + 1), ROUND_HALF_UP):f}"


def decimals(value: float, places: int = 2) -> str:
    """For statistics, which ICES rounding would make ragged."""
    return ABSENT if math.isnan(value) else f"{value:z.{places}f}"


def signed(value: SupportsFloat | None) -> str:
    """A change, with ICES rounding and its sign."""
    return ("+" if value is not None and float(value) > 0 else "") + rounded(value)


def signed_whole(value: float) -> str:
    return ("+" if value > 0 else "") + whole(value)


def percent(share: SupportsFloat) -> str:
    """A share between 0 and 1, as a percentage without the sign."""
    return rounded(100 * float(share))


def spans(values: Iterable[SupportsInt]) -> str:
    """Years or ages as runs: 1957-1960, 1978 and 1990-1991."""
    ordered = sorted({int(value) for value in values})
    runs = [[value for _, value in run] for _, run in groupby(enumerate(ordered), lambda p: p[1] - p[0])]
    return listed(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)


def named(noun: str, values: Iterable[SupportsInt]) -> str:
    """`age 3` or `ages 1-4`."""
    distinct = {int(value) for value in values}
    return f"{noun}{'s' if len(distinct) > 1 else ''} {spans(distinct)}"


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def listed(items: Iterable[str], last: str = "and") -> str:
    words = list(items)
    return f"{', '.join(words[:-1])} {last} {words[-1]}" if len(words) > 1 else "".join(words)


def _decimal(value: SupportsFloat) -> Decimal:
    # Twelve figures drop binary noise, so that 0.19999999999999998 rounds as 0.2 does.
    return Decimal(f"{float(value):.12g}")
