"""What the values themselves say of their units: files must agree with each other, and fish have a usual size."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from yearclass.inputs.checks.slips import known_median, positive_log
from yearclass.inputs.checks.suspicions import HEAVIEST_FISH, LARGEST_CATCH
from yearclass.inputs.quantities import QUANTITIES
from yearclass.inputs.records import Cells
from yearclass.models.arrays import Array

_CLOSE = 1.5  # a sum of products within this factor of its total confirms the units
_FAR = 30.0  # halfway to 1000, on a log scale
_LIGHTEST_FISH = 0.002  # kg, at the heaviest age
_FEWEST_DISCARDS = 1 / 300  # of the landings


@dataclass(frozen=True)
class Comparison:
    """A `size`, from the values as written, that should lie between `low` and `high` in standard units.

    Each file's values enter it to the power that `powers` gives.
    """

    size: float
    powers: dict[str, int]
    low: float
    high: float
    confirms: bool = False

    def holds(self, factors: Mapping[str, float]) -> bool:
        size = self.size
        for name, power in self.powers.items():
            size *= factors[name] ** power
        return self.low <= size <= self.high


def comparisons(files: Mapping[str, Cells], silent: set[str]) -> list[Comparison]:
    """`files` are by quantity, on the same years and ages. The `silent` ones state no unit."""
    found = _of_weights(files) + _of_numbers(files, silent)
    for part in ("catch", "landings", "discards"):
        found += _of_products(files, part)
    return [comparison for comparison in found if 0 < comparison.size < np.inf]


def _of_weights(files: Mapping[str, Cells]) -> list[Comparison]:
    weights = [name for name in files if QUANTITIES[name].kind == "weights"]
    found = []
    for name in weights:
        heaviest = float(np.fmax.reduce(known_median(files[name].values, axis=0)))
        found.append(Comparison(heaviest, {name: 1}, _LIGHTEST_FISH, HEAVIEST_FISH))
    for first, second in combinations(weights, 2):
        size = _typical_ratio(files[first].values, files[second].values)
        found.append(Comparison(size, {first: 1, second: -1}, 1 / _FAR, _FAR))
    return found


def _of_numbers(files: Mapping[str, Cells], silent: set[str]) -> list[Comparison]:
    """Discards may really be a tiny part of the catch, so their size never overrules two stated units."""
    found = []
    for part, whole, low in (
        ("landings_numbers", "catch_numbers", 1 / _FAR),
        ("gear_catch", "catch_numbers", 1 / _FAR),
        ("gear_catch", "landings_numbers", 1 / _FAR),
        ("discards_numbers", "catch_numbers", _FEWEST_DISCARDS),
        ("discards_numbers", "landings_numbers", _FEWEST_DISCARDS),
    ):
        if part in files and whole in files and (part != "discards_numbers" or silent & {part, whole}):
            size = _typical_ratio(np.nansum(files[part].values, axis=1), np.nansum(files[whole].values, axis=1))
            found.append(Comparison(size, {part: 1, whole: -1}, low, _FAR))
    return found


def _of_products(files: Mapping[str, Cells], part: str) -> list[Comparison]:
    """The catch and the landings stand in for each other, since many stocks give them under either name."""
    parts = [part] if part == "discards" else [part, "catch", "landings"]
    counts = [f"{one}_numbers" for one in parts] + (["gear_catch"] if part != "discards" else [])
    numbers = next((name for name in counts if name in files), None)
    weights = next((name for one in (*parts, "catch") if (name := f"{one}_weights") in files), None)
    if numbers is None or weights is None:
        return []
    tonnes = np.nansum(files[numbers].values * files[weights].values, axis=1)
    found = [Comparison(float(tonnes.max()), {numbers: 1, weights: 1}, 0, LARGEST_CATCH)]
    if (totals := f"{part}_totals") in files:
        size = _typical_ratio(tonnes, np.fmax.reduce(files[totals].values, axis=1))
        powers = {numbers: 1, weights: 1, totals: -1}
        found.append(Comparison(size, powers, 1 / _FAR, _FAR))
        found.append(Comparison(size, powers, 1 / _CLOSE, _CLOSE, confirms=True))
    return found


def _typical_ratio(values: Array, others: Array) -> float:
    return float(np.exp(known_median(positive_log(values) - positive_log(others))))
