"""What every tuning method hands back, so that nothing downstream knows which one ran."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from yearclass.models.cohort import Equation, Population

# A method that has no such table leaves it with its header only.
TABLES = {
    "iterations": ("iteration", "change"),
    "catchability": ("fleet", "age", "model", "log_q", "intercept", "slope", "standard_error", "observations"),
    "residuals": ("fleet", "year", "age", "value"),
    "survivors": ("year", "age", "value", "index_share"),
    "survivor_estimates": ("year_class", "source", "fleet", "year", "age", "log_survivors", "weight"),
}


@dataclass(frozen=True)
class Tuned:
    population: Population
    equation: Equation
    description: str
    fleets: tuple[str, ...] = ()
    tables: Mapping[str, Mapping[str, Iterable[Any]]] = field(default_factory=dict)
