"""How numbers are written, in the terminal, the notes, the site and the PDF alike."""

import math
from collections.abc import Callable, Iterable
from decimal import ROUND_HALF_UP, Decimal
from typing import SupportsFloat, SupportsInt

THOUSANDS = "\N{NO-BREAK SPACE}"
ABSENT = "\N{EN DASH}"
TIMES = "\N{MULTIPLICATION SIGN}"

_WITHOUT_EXPONENT = range(-7, 15)  # powers of ten
_HUGE = 10.0**_WITHOUT_EXPONENT.stop
_NOISE = 1e-6


def whole(value: SupportsFloat | None) -> str:
    """Tonnes and numbers of fish: whole units, with thousands spaced. Below 10 that would say too little."""
    if value is None or math.isnan(value):
        return ABSENT
    if abs(float(value)) >= _HUGE or (abs(float(value)) < 10 and not float(value).is_integer()):
        return rounded(value)
    return f"{int(_decimal(value).to_integral_value(ROUND_HALF_UP)):,}".replace(",", THOUSANDS)


def rounded(value: SupportsFloat | None) -> str:
    """ICES rounding: three significant figures if the first digit is 1, otherwise two."""
    if value is None or math.isnan(value):
        return ABSENT
    if float(value) == 0 or math.isinf(value):
        return f"{float(value):zg}"
    exact = _decimal(value)
    figures = 3 if exact.as_tuple().digits[0] == 1 else 2
    short = exact.quantize(Decimal(1).scaleb(exact.adjusted() - figures + 1), ROUND_HALF_UP)
    return f"{short:f}" if exact.adjusted() in _WITHOUT_EXPONENT else f"{short:e}"


def decimals(value: float, places: int = 2) -> str:
    """For statistics, which ICES rounding would make ragged."""
    return f"{value:z.{places}f}" if abs(value) < _HUGE else rounded(value)


def formatted(value: float, form: str = "g") -> str:
    """In one of Python's formats, but `g` gives an exponent only where the zeros would be too many to count.

    Thousands are not spaced, since the user may copy the number into a setting.
    """
    if form.endswith("f") and abs(value) >= _HUGE:
        return rounded(value)
    text = format(value, form)
    if not (form.endswith("g") and "e" in text and Decimal(text).adjusted() in _WITHOUT_EXPONENT):
        return text
    if "." not in form and abs(value) >= 1:  # no precision was asked for, so no digit becomes a zero
        return format(value, f"{form[:-1]}.0f")
    return format(Decimal(text), "+f" if "+" in form else "f")


def spaced(value: float, figures: int = 6) -> str:
    """So many significant figures, or all the whole units. From 10 000 on, thousands are spaced."""
    if not 10_000 <= abs(value) < _HUGE:
        return formatted(value, f".{figures}g")
    figures = max(figures, _decimal(value).adjusted() + 1)
    return f"{Decimal(f'{value:.{figures}g}'):,f}".replace(",", THOUSANDS)


def without_noise(value: float) -> float:
    """A relative difference that is only the arithmetic's rounding is none."""
    return 0.0 if abs(value) < _NOISE else value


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
