"""What the assessment inside the loop is given, and what it hands back."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Protocol

import numpy as np

from yearclass.inputs.records import Fleet
from yearclass.inputs.stock import OtherYears, Stock
from yearclass.models.arrays import Array, Mask
from yearclass.models.cohort import Population
from yearclass.models.dynamics import Biology


@dataclass(frozen=True)
class GrownData:
    """The `real` data, and what each replicate has observed since their last catch.

    `catch` is `(replicate, new year, age)`. `indices` are `(replicate, new year, column)`, by the name of each fleet
    that goes on; one may have a year more than the catch, or fewer. Years that the real data lack take `biology`.
    """

    real: Stock
    biology: Biology
    catch: Array
    indices: dict[str, Array]

    @property
    def count(self) -> int:
        return len(self.catch)

    @property
    def new_years(self) -> int:
        return self.catch.shape[1]

    @cached_property
    def shared(self) -> Stock:
        """The years and the biology, which all replicates share, with the first one's observations."""
        return self._observed_by(self._with_new_years(), 0)

    def stock(self, replicate: int) -> Stock:
        return self._observed_by(self.shared, replicate)

    def _with_new_years(self) -> Stock:
        real = self.real
        if not self.new_years:
            return real
        last_year = int(real.years[-1])
        years = np.arange(real.years[0], last_year + self.new_years + 1)
        surveyed_years = max((values.shape[1] for values in self.indices.values()), default=0)
        last_model_year = last_year + max(self.new_years, surveyed_years if real.whole else 0)
        model_years = np.union1d(real.model_years, np.arange(last_year, last_model_year + 1))

        tables = {}
        for name, known in vars(real.model_biology).items():
            table = np.tile(getattr(self.biology, name), (len(model_years), 1))
            table[np.isin(model_years, real.model_years)] = known
            lacking = np.isnan(table) & (model_years > last_year)[:, None]
            tables[name] = np.where(lacking, getattr(self.biology, name), table)
        caught = np.isin(model_years, years)
        others = Biology(**{name: table[~caught] for name, table in tables.items()})
        return replace(
            real,
            years=years,
            biology=Biology(**{name: table[caught] for name, table in tables.items()}),
            other_years=None if caught.all() else OtherYears(model_years[~caught], others),
            terminal_f=None,
            next_biology={},
            catch_correction=None,
            by_season=None,
        )

    def _observed_by(self, stock: Stock, replicate: int) -> Stock:
        catch = np.vstack([self.real.catch_numbers, self.catch[replicate]])
        fleets = tuple(self._fleet(fleet, replicate) for fleet in self.real.fleets)
        return replace(stock, catch_numbers=catch, fleets=fleets)

    def _fleet(self, fleet: Fleet, replicate: int) -> Fleet:
        if fleet.name not in self.indices or not self.new_years:
            return fleet
        new = self.indices[fleet.name][replicate]
        first_new_year = int(self.real.years[-1]) + 1
        past = fleet.years < first_new_year
        return replace(
            fleet,
            years=np.append(fleet.years[past], first_new_year + np.arange(len(new))),
            effort=np.append(fleet.effort[past], np.ones(len(new))),
            catch=np.vstack([fleet.catch[past], new]),
            lines=None,
        )


@dataclass(frozen=True)
class Refitted:
    """`population` is `(replicate, year, age)`, over the years of the catch.

    `later_numbers` are the method's own in any years after those, `(replicate, year, age)`. A replicate that is not
    `fitted` may hold anything. It has `failed`, unless its data could not inform the method, as in a closed fishery.
    """

    population: Population
    later_numbers: Array | None
    fitted: Mask
    failed: Mask


class Refitter(Protocol):
    """It serves one batch of replicates, whose data only grow. Its first data have no new year."""

    def fit(self, data: GrownData) -> Refitted:
        """Each replicate starts from its own last solution, and afresh if that fails."""
