"""What a stochastic forecast draws from a state-space fit, as files. Later steps then need no fit."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from yearclass.analysis.columns import AGE
from yearclass.analysis.result import OptionalFiles, as_array, integer, number, table, text
from yearclass.models.arrays import IntArray
from yearclass.models.normal import Normal

_PART = text("part", "`stock`, `survival`, `f_step`, or a modelled table of biology. The parts are independent")


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ForecastErrors(OptionalFiles):
    """Under `sam`"""

    variables: pd.DataFrame = table(
        "forecast_errors.csv",
        "The normal variables that a stochastic forecast draws",
        _PART,
        integer("variable", "Its number within the part"),
        text("quantity", "`numbers` or `f`, or the table of biology"),
        integer("year", "Empty for what is drawn anew each year", gaps=True),
        AGE,
        number("mean", "Of its log, or of the logit of maturity"),
        number("sd", "Its standard deviation"),
    )
    correlations: pd.DataFrame = table(
        "forecast_correlations.csv",
        "Their correlations",
        _PART,
        integer("variable", "One's number"),
        integer("other", "The other's"),
        number("value", "The correlation"),
    )

    @classmethod
    def of(cls, parts: dict[str, Normal], first_year: int, ages: IntArray) -> Self:
        """`parts` are those of `models.state_space.uncertainty.forecast_errors`."""
        variables, correlations = [], []
        for part, normal in parts.items():
            numbers = np.arange(1, normal.mean.size + 1)
            labels = _labels(part, normal, first_year, ages)
            variables.append(labels.assign(part=part, variable=numbers, mean=normal.mean.ravel(), sd=normal.sd))
            pairs = {"variable": numbers.repeat(len(numbers)), "other": np.tile(numbers, len(numbers))}
            correlations.append(pd.DataFrame({"part": part, **pairs, "value": normal.correlations.ravel()}))
        return cls(variables=pd.concat(variables), correlations=pd.concat(correlations))

    @property
    def parts(self) -> dict[str, Normal]:
        parts = {}
        for part, variables in self.variables.groupby("part", sort=False):
            sd = as_array(variables["sd"])
            correlations = as_array(self.correlations["value"][self.correlations["part"] == part])
            mean = as_array(variables["mean"])
            if variables["year"].notna().all():
                mean = mean.reshape(-1, variables["age"].nunique())
            if part == "stock":
                mean = np.stack(np.split(mean, 2))
            parts[str(part)] = Normal(mean, correlations.reshape(len(sd), len(sd)) * np.outer(sd, sd))
        return parts


def _labels(part: str, normal: Normal, first_year: int, ages: IntArray) -> pd.DataFrame:
    quantities = {"stock": ["numbers", "f"], "survival": ["numbers"], "f_step": ["f"]}.get(part, [part])
    years = [pd.NA] if normal.mean.ndim == 1 else list(first_year + np.arange(normal.mean.shape[-2]))
    cells = [(quantity, year, age) for quantity in quantities for year in years for age in ages]
    return pd.DataFrame(cells, columns=["quantity", "year", "age"]).astype({"year": "Int64"})
