"""How numbers are written, in the terminal, the notes, the site and the PDF alike."""

import math
from collections.abc import Callable, Iterable
from decimal import ROUND_HALF_UP, Decimal
from typing import SupportsFloat, SupportsInt

THOUSANDS = "\N{NO-BREAK SPACE}"
ABSENT = "\N{EN DASH}"
TIMES = "\N{MULTIPLICATION SIGN}"

_WITHOUT_EXPONENT = range(-7, 15)  # powers of ten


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
    short = exact.quantize(Decimal(1).scaleb(exact.adjusted() - figures + 1), ROUND_HALF_UP)
    return f"{short:f}" if exact.adjusted() in _WITHOUT_EXPONENT else f"{short:e}"


def decimals(value: float, places: int = 2) -> str:
    """For statistics, which ICES rounding would make ragged."""
    return ABSENT if math.isnan(value) else f"{value:z.{places}f}"


def significant(value: float) -> str:
    """Three significant figures, for parameters of any size."""
    if math.isnan(value):
        return ABSENT
    return whole(float(f"{value:.3g}")) if 100 <= abs(value) < 1e12 else f"{value:z#.3g}"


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
    return listed(runs(values))


def runs(values: Iterable[SupportsInt]) -> list[str]:
    bounds: list[list[int]] = []
    for value in sorted({int(value) for value in values}):
        if bounds and value == bounds[-1][1] + 1:
            bounds[-1][1] = value
        else:
            bounds.append([value, value])
    return [str(first) if first == last else f"{first}-{last}" for first, last in bounds]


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


NUMBER_FORMATS: dict[str, Callable[[float], str]] = {
    "whole": whole,
    "rounded": rounded,
    "signed": signed,
    "signed_whole": signed_whole,
    "percent": percent,
}
