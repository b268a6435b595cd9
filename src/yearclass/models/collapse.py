"""The risk that a self-regenerating stock collapses under constant effort.

After Laurec, Fonteneau and Champagnat, Étude de la stabilité de modèles stochastiques autorégénérants.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice

import numpy as np

from yearclass.models.arrays import Array, minimise, ratio
from yearclass.models.dynamics import Biology, Outcome, biomass
from yearclass.models.noise import Spread, autocorrelated, with_mean_one
from yearclass.models.per_recruit import per_recruit
from yearclass.models.projection import Recruitment, Step, Year, age_major, at_age, project
from yearclass.models.stock_recruit import Curve, equilibrium_recruits

_HIGHEST_F = 10.0  # at the most fished age; no critical effort is sought beyond it
_EXHAUSTING_F = 50.0  # keeps F finite as the biomass vanishes
_WIDEST_SD = 2.0  # of log catchability; with a mean of 1, a wider one would all but stop the fishing in most years


@dataclass(frozen=True)
class Variation:
    """Lognormal noise with a mean of 1, on recruitment and on catchability.

    `autocorrelation` is that of recruitment's from year to year. `correlation` is between a year's new deviation in
    recruitment and that in its catchability.

    `alpha_sd` and `beta_sd` are those of the logs of two more such factors, on the curve's recruits per spawner and on
    its density dependence. The spread of catchability is `catchability_sd` x (B0 / B)^`catchability_sd_power`.
    """

    recruitment: Spread | None = None
    catchability_sd: float = 0.0
    autocorrelation: float = 0.0
    correlation: float = 0.0
    last_residual: float | None = None  # standardised; the noise in recruitment goes on from it
    alpha_sd: float = 0.0
    beta_sd: float = 0.0
    catchability_sd_power: float = 0.0

    @property
    def varies_curve(self) -> bool:
        return bool(self.alpha_sd or self.beta_sd)

    def catchability_sd_at(self, depletion: Array) -> Array:
        widened = self.catchability_sd / np.maximum(depletion, 1e-100) ** self.catchability_sd_power
        return np.minimum(widened, _WIDEST_SD)


def varied_curve(curve: Curve, alpha: Array, beta: Array) -> Curve:
    """With its alpha and beta multiplied by these. Ricker's are his a and b, with or without depensation.

    Beverton and Holt's curve is alpha S / (1 + beta S), and the segmented one alpha min(S, 1 / beta). A constant has
    only an alpha.
    """
    if curve.model == "bevholt":
        return replace(curve, a=curve.a * alpha / beta, b=curve.b / beta)
    if curve.model == "segreg":
        return replace(curve, a=curve.a * alpha, b=curve.b / beta)
    return replace(curve, a=curve.a * alpha, b=curve.b * beta)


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
    """Every effort on the same random numbers. `shocks` are standard normal, `(source, year, replicate)`.

    The sources are recruitment and catchability, and then alpha and beta if those vary.
    """

    def __init__(self, system: System, variation: Variation, efforts: Array, shocks: Array) -> None:
        self.system, self.efforts = system, efforts[:, None]
        self._variation, self._shocks = variation, shocks
        self._standard = autocorrelated(shocks[0], variation.autocorrelation, variation.last_residual)
        mixed = variation.correlation * shocks[0] + np.sqrt(1 - variation.correlation**2) * shocks[1]
        self._catchability_shocks = mixed if variation.catchability_sd else mixed[:, :1]
        is_random = variation.recruitment or variation.varies_curve
        self._recruitment = Recruitment(system.curve, system.lag, noise=self._recruitment_factor if is_random else None)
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
            effort_share = share * system.effort_share(year.index)
            level = self.efforts * (effort_share * self._catchability_factor(year, effort_share))
            if system.density_dependence:
                depletion = system.depletion(year.numbers(at_age(level, system.catchability)))
                level = level / np.maximum(depletion, 1e-100) ** system.density_dependence
                level = np.minimum(level, _EXHAUSTING_F / system.catchability.max())
            return at_age(level, system.catchability)

        return project(first, fishing, count, plus_group=system.plus_group)

    def _catchability_factor(self, year: Year, effort_share: float) -> Array:
        system, variation, shocks = self.system, self._variation, self._catchability_shocks[year.index]
        if not variation.catchability_sd_power:
            return with_mean_one(variation.catchability_sd, shocks)
        numbers = year.numbers(at_age(self.efforts * effort_share, system.catchability))
        return with_mean_one(variation.catchability_sd_at(system.depletion(numbers)), shocks)

    def _recruitment_factor(self, year: int, ssb: Array) -> Array:
        variation, curve = self._variation, self.system.curve
        factor = np.ones(())
        if variation.recruitment:
            factor = with_mean_one(variation.recruitment.at(ssb), self._standard[year])
        if variation.varies_curve:
            alpha = with_mean_one(variation.alpha_sd, self._shocks[2, year])
            beta = with_mean_one(variation.beta_sd, self._shocks[3, year])
            factor = factor * ratio(varied_curve(curve, alpha, beta).recruits(ssb), curve.recruits(ssb), 1.0)
        return factor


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
