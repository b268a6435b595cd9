"""Arithmetic written out for a calculator."""

from collections.abc import Iterable
from typing import SupportsFloat

from yearclass.wording import TIMES, formatted


def figure(value: SupportsFloat) -> str:
    """Seven figures keep a calculator's answer right to about five."""
    return formatted(float(value), ".7g")


def written(form: str, **values: str | SupportsFloat) -> str:
    """`form` has a blank for each value, and `*` for a product. A string is arithmetic that is already written."""
    return form.replace("*", TIMES).format(**{name: term(value) for name, value in values.items()})


def term(value: str | SupportsFloat) -> str:
    """A negative number has brackets."""
    if isinstance(value, str):
        return value
    return f"({figure(value)})" if float(value) < 0 else figure(value)


def product(*factors: str | SupportsFloat) -> str:
    return f" {TIMES} ".join(term(factor) for factor in factors)


def total(terms: Iterable[str]) -> str:
    return " + ".join(terms) or "0"


def mean(terms: Iterable[str]) -> str:
    summed = list(terms)
    return f"({total(summed)}) / {len(summed)}"
