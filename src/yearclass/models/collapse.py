"""The risk that a self-regenerating stock collapses under constant effort.

After Laurec, Fonteneau and Champagnat, Étude de la stabilité de modèles stochastiques autorégénérants.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice

import numpy as np

from yearclass.models.arrays import Array, minimise
from yearclass.models.dynamics import Biology, Outcome, biomass
from yearclass.models.noise import Spread, autocorrelated, with_mean_one
from yearclass.models.per_recruit import per_recruit
from yearclass.models.projection import Recruitment, Step, Year, age_major, at_age, project
from yearclass.models.stock_recruit import Curve, equilibrium_recruits

_HIGHEST_F = 10.0  # at the most fished age; no critical effort is sought beyond it
_EXHAUSTING_F = 50.0  # keeps F finite as the biomass vanishes


@dataclass(frozen=True)
class Variation:
    """Lognormal noise with a mean of 1, on recruitment and on catchability.

    `autocorrelation` is that of recruitment's from year to year. `correlation` is between a year's new deviation in
    recruitment and that in its catchability.
    """

    recruitment: Spread | None = None
    catchability_sd: float = 0.0
    autocorrelation: float = 0.0
    correlation: float = 0.0
    last_residual: float | None = None  # standardised; the noise in recruitment goes on from it


@dataclass(frozen=True)
class System:
    """F at age is effort x `catchability` x (B0 / B)^`density_dependence`, B being the biomass of the fished ages.

    `curve` gives the mean recruitment. The run starts from `start`, the numbers on 1 January and the SSBs before them,
    or else unfished. `lead_in` is the share of the effort in each year before it is applied in full.
    """

    biology: Biology
    catchability: Array
    curve: Curve
    plus_group: bool = False
    lag: int = 1
    density_dependence: float = 0.0
    lead_in: tuple[float, ...] = ()
    start: tuple[Array, Array] | None = None

    def equilibrium(self, f: Array) -> Outcome:
        """Per recruit."""
        return per_recruit(f, self.biology, "plus_group" if self.plus_group else "annual")

    @cached_property
    def unfished_ssb(self) -> float:
        return float(self.curve.equilibrium_ssb(self.equilibrium(0 * self.catchability).ssb))

    @cached_property
    def unfished_numbers(self) -> Array:
        return self.equilibrium(0 * self.catchability).numbers * self.curve.recruits(np.asarray(self.unfished_ssb))

    def depletion(self, numbers: Array) -> Array:
        weights = self.biology.stock_weights * (self.catchability > 0)
        return biomass(numbers, weights) / biomass(self.unfished_numbers, weights)

    def critical_effort(self) -> float | None:
        """The highest effort that has an equilibrium without noise. None if even an F of 10 has one."""

        def sustained(level: Array) -> Array:
            outcome = self.equilibrium(np.multiply.outer(level, self.catchability))
            recruits = equilibrium_recruits(self.curve, outcome.ssb)
            return np.where(
                recruits > 0,
                level * self.depletion(outcome.numbers * recruits[..., None]) ** self.density_dependence,
                0.0,
            )

        highest = _HIGHEST_F / self.catchability.max()
        level = minimise(lambda level: -sustained(level), 0.0, highest, points=1001)
        return float(sustained(level)) if level < highest * (1 - 1e-6) else None

    def effort_share(self, year: int) -> float:
        return self.lead_in[year] if year < len(self.lead_in) else 1.0


class Run:
    """Every effort on the same random numbers. `shocks` are standard normal, `(2, year, replicate)`."""

    def __init__(self, system: System, variation: Variation, efforts: Array, shocks: Array) -> None:
        self.system, self.efforts = system, efforts[:, None]
        standard = autocorrelated(shocks[0], variation.autocorrelation, variation.last_residual)
        mixed = variation.correlation * shocks[0] + np.sqrt(1 - variation.correlation**2) * shocks[1]
        self._catchability = with_mean_one(
            variation.catchability_sd, mixed if variation.catchability_sd else mixed[:, :1]
        )
        self._recruitment = Recruitment(system.curve, system.lag)
        if spread := variation.recruitment:
            self._recruitment = replace(
                self._recruitment, noise=lambda year, ssb: with_mean_one(spread.at(ssb), standard[year])
            )
        self._shape = (len(efforts), shocks.shape[-1], len(system.catchability))

    def steps(self, years: int) -> Iterator[Step]:
        """The lead-in, `years` at full effort, and one more. Arrays are `(effort, replicate, age)`."""
        system = self.system
        numbers, parents = system.start or (system.unfished_numbers, np.full(max(system.lag, 1), system.unfished_ssb))
        first = Year(
            0, age_major(np.broadcast_to(numbers, self._shape)), tuple(parents), system.biology, self._recruitment
        )
        return self.onward(first, len(system.lead_in) + years + 1, 1.0)

    def onward(self, first: Year, count: int, share: float) -> Iterator[Step]:
        """From any year of the run, at a `share` of the efforts."""
        system = self.system

        def fishing(year: Year) -> Array:
            level = self.efforts * (share * system.effort_share(year.index) * self._catchability[year.index])
            if system.density_dependence:
                depletion = system.depletion(year.numbers(at_age(level, system.catchability)))
                level = level / np.maximum(depletion, 1e-100) ** system.density_dependence
                level = np.minimum(level, _EXHAUSTING_F / system.catchability.max())
            return at_age(level, system.catchability)

        return project(first, fishing, count, plus_group=system.plus_group)


def without_noise(system: System, efforts: Array, years: int) -> Iterator[Step]:
    return Run(system, Variation(), efforts, np.zeros((2, len(system.lead_in) + years + 1, 1))).steps(years)


def collapsing_effort(system: System, years: int, threshold: float) -> float | None:
    """The lowest effort that, without noise, leaves SSB under `threshold` of unfished after `years`."""
    low, high = 0.0, _HIGHEST_F / system.catchability.max()
    for _ in range(4):
        efforts = np.linspace(low, high, 101)
        (last,) = islice(without_noise(system, efforts, years), len(system.lead_in) + years, None)
        collapsed = np.flatnonzero(last.ssb[:, 0] < threshold * system.unfished_ssb)
        if not collapsed.size:
            return None
        low, high = efforts[max(collapsed[0] - 1, 0)], efforts[collapsed[0]]
    return float(high)
