"""The settings of the state-space assessment. docs/reference/sam-settings.md explains them."""

import re
from typing import Annotated, Any, Literal, Self, TypeAlias

from pydantic import BeforeValidator, Field, model_validator

from yearclass.settings.types import NOT_BOOLEAN, ORDERED, Age, FileName, Section, Text, Whole

CATCH = "catch"  # the catch's name among the fleets

_SPAN = re.compile(r"([0-9]{1,4})(?:(\+)|-([0-9]{1,4}))?")


def span_limits(span: str) -> tuple[int, int | None]:
    """The first and last of `3`, `3-5` or `3+`, which has no last."""
    match = _SPAN.fullmatch(span)
    if not match or int(match[3] or match[1]) < int(match[1]):
        raise ValueError("should be one number, a span such as 3-5, or 3+ for all from there on")
    return int(match[1]), None if match[2] else int(match[3] or match[1])


def _as_span(value: Any) -> str:
    span = str(value).replace(" ", "")
    span_limits(span)
    return span


Span: TypeAlias = Annotated[str, BeforeValidator(_as_span, json_schema_input_type=int | str)]
Groups: TypeAlias = tuple[Span, ...]
IndexOf: TypeAlias = Literal[
    "ssb", "catch_index", "fishable_biomass", "total_catch", "total_landings", "total_biomass", "total_numbers", "fbar"
]


class ParameterValue(Section):
    """A value of one of SAM's parameters"""

    name: Text
    """SAM's name for it, as in `tuning/parameters.csv`."""
    index: Annotated[int, Field(ge=0), NOT_BOOLEAN] = 0
    """Its position among those of that name, from 0."""
    value: Annotated[float, NOT_BOOLEAN]
    """On SAM's scale, which is usually the logarithm."""


class SamFleet(Section):
    ages: Annotated[tuple[Age, Age], ORDERED] | None = None
    """First and last age of a survey to use. By default all."""
    years: Annotated[tuple[Whole | None, Whole | None], ORDERED] = (None, None)
    """First and last year of a survey to use. By default all."""
    plus_group: bool | None = None
    """Whether a survey's last age holds all older fish too. By default only if it is the stock's plus group, or its
    file marks it so."""
    catchability_groups: Groups | None = None
    """Ages that share a catchability, as in `[2-3, 4+]`. Any other age has its own. By default the two oldest share."""
    power_groups: Groups | None = None
    """Ages whose index follows a power of abundance, with one power for each group. By default none."""
    sd_groups: Groups | None = None
    """Ages that share an observation SD. Any other age has its own. By default all share."""
    correlation: Literal["independent", "ar", "unstructured"] | None = None
    """Of the errors of one year's ages. Under `ar` it fades with the distance between them. By default independent."""
    correlation_groups: Groups | None = None
    """Under `ar`, spans of ages within which neighbours are equally correlated, as in `[1-3, 3+]`. By default all."""
    measures: IndexOf | None = None
    """What an index without ages follows. It offers more than `tuning.biomass_indices`."""
    weights: FileName | None = None
    """A table of this fleet's weights, years by ages."""
    cvs: FileName | None = None
    """A table of its CVs, years by ages, in place of `weights`."""
    weights_are_variances: bool | None = None
    """Takes each weight as the variance of the log observation, and a CV as a variance of ln(1 + CV²)."""

    @model_validator(mode="after")
    def _weights_or_cvs(self) -> Self:
        if self.weights and self.cvs:
            raise ValueError("takes either weights or cvs, not both")
        return self


class Sam(Section):
    config: FileName | None = None
    """SAM's `model.cfg`, relative to the project. `null` takes SAM's defaults. The
    [options below](sam-settings.md) win over either."""
    weights: FileName | None = None
    """A CSV file of `fleet,year,age,weight`, in which the catch is called `catch`. The variance of that log observation
    is its estimated variance over the weight."""
    cvs: FileName | None = None
    """A CSV file of `fleet,year,age,cv`. Each gives a weight of 1/CV²."""
    fixed: tuple[ParameterValue, ...] = ()
    """Parameters to hold at [a value](#a-value-of-one-of-sams-parameters), as in
    `[{name: logSdLogN, index: 1, value: -5}]`."""
    start: tuple[ParameterValue, ...] = ()
    """Start values for the search, in the same form."""
    unfished_ages: Groups | None = None
    """Ages whose F is 0, and whose catch is not used. By default those that were never caught."""
    f_groups: Groups | None = None
    """Ages that have the same F, as in `[7+]`. Any other age has its own. By default the two oldest share."""
    f_sd_groups: Groups | None = None
    """Ages whose yearly steps of log F have the same SD. By default all."""
    f_correlation: Literal["independent", "equal", "by_distance", "separable", "parallel"] | None = None
    """How the steps of log F are related between ages: SAM's `corFlag` 0 to 4. By default `by_distance`."""
    numbers_sd_groups: Groups | None = None
    """Ages whose process errors in log numbers have the same SD. By default all but the recruits."""
    recruitment: (
        Literal["random_walk", "ricker", "beverton_holt", "constant", "hockey_stick", "autoregressive"] | None
    ) = None
    """What predicts recruitment within the fit. By default `random_walk`."""
    recruitment_breaks: tuple[Whole, ...] | None = None
    """Under `constant` recruitment, the years in which a new mean starts."""
    modelled: tuple[Literal["stock_weights", "catch_weights", "maturity", "natural_mortality"], ...] | None = None
    """Tables that the model estimates from their noisy values. They may have gaps."""
    scaled_catch_years: Groups | None = None
    """Years whose catch is taken to be misreported, with one multiplier for each entry, as in `[1993, 1994-1998]`."""
    fleets: dict[Text, SamFleet] = {}
    """Options by fleet name. The catch is called `catch`."""
