"""The fishery of a production study: one gear, on a stock whose recruitment and catchability go in cycles."""

from dataclasses import dataclass

import numpy as np

from yearclass.analysis.studies.results import TrueOptimum
from yearclass.analysis.studies.seasonal_stock import seasonal_stock
from yearclass.errors import SettingError
from yearclass.models import seasonal
from yearclass.models.arrays import Array
from yearclass.models.cycles import following_catch_rate, sine_wave
from yearclass.settings.fleet_studies import Basis, ProductionCase
from yearclass.settings.studies import ProductionStudy


@dataclass(frozen=True)
class History:
    """Each is `(..., year)`."""

    effort: Array
    catch: Array
    f: Array
    biomass: Array

    @property
    def catch_rate(self) -> Array:
        return self.catch / self.effort

    def series(self, basis: Basis, years: int) -> tuple[Array, Array]:
        """The effort and the rate that a production model is fitted to, over the first `years`."""
        if basis == "biomass":
            return self.f[..., :years], self.biomass[..., :years]
        return self.effort[..., :years], self.catch_rate[..., :years]


class CyclicFishery:
    def __init__(self, study: ProductionStudy) -> None:
        self.study = study
        self.stock = seasonal_stock(study.stock)

    def true_optimum(self) -> TrueOptimum:
        """At equilibrium, without any cycle."""
        steady = self._conditions(np.ones(self.stock.seasons), 1.0)
        (msy,), (optimal_effort,) = seasonal.maximum_alone(steady)
        if optimal_effort > seasonal.highest_effort(steady)[0] * (1 - 1e-6):
            raise SettingError(
                "stock", "has a yield that never stops rising with F, so there is no optimum. Lower its M."
            )
        optimal_biomass = self._biomass(seasonal.alone(steady, np.array([[optimal_effort]]))).item()
        optimal_f = optimal_effort * self.study.catchability
        return TrueOptimum(
            msy=msy,
            optimal_effort=optimal_effort,
            optimal_biomass=optimal_biomass,
            optimal_f=optimal_f,
            overstated=optimal_f * optimal_biomass / msy - 1,
        )

    def history(self, case: ProductionCase) -> History:
        """Both waves start at their mean, and there is no noise."""
        effort = np.array(self.study.effort)
        if case.effort is not None:
            effort = effort * np.resize(case.effort, len(effort))
        return self._fish(effort, self._wave(case.recruitment), self._wave(case.catchability))

    def random_histories(self, case: ProductionCase, runs: int, random: np.random.Generator) -> History:
        """`(run, year)`. Each run has its own phases and noise, and a cycle of effort follows its catch rates."""
        recruitment = self._random_wave(case.recruitment, self.study.recruitment_sd, runs, random)
        catchability = self._random_wave(case.catchability, self.study.catchability_sd, runs, random)
        effort = np.array(self.study.effort)
        history = self._fish(effort, recruitment, catchability)
        if case.effort is None:
            return history
        multipliers = following_catch_rate(np.array(case.effort), history.catch_rate)
        return self._fish(effort * multipliers, recruitment, catchability)

    def _wave(self, amplitude: float, phase: Array | float = 0.0) -> Array:
        return sine_wave(len(self.study.effort), self.stock.seasons, self.study.cycle_years, amplitude, phase)

    def _random_wave(self, amplitude: float, log_sd: float, runs: int, random: np.random.Generator) -> Array:
        phase = random.uniform(0, 2 * np.pi, (runs, 1, 1))
        noise = random.lognormal(-(log_sd**2) / 2, log_sd, (runs, len(self.study.effort), 1))
        return self._wave(amplitude, phase) * noise

    def _fish(self, effort: Array, recruitment: Array, catchability: Array) -> History:
        """From an unfished start. `effort` is `(..., year)`, and the two multipliers are `(..., year, season)`."""
        start = seasonal.equilibrium_numbers(self._conditions(np.zeros(self.stock.seasons), 1.0))
        conditions = [
            self._conditions(effort[..., year, None] * catchability[..., year, :], recruitment[..., year, :])
            for year in range(len(self.study.effort))
        ]
        catch, f, biomass = [], [], []
        for fished in seasonal.simulate(start, conditions):
            catch.append(fished.catch[..., 0])
            f.append(fished.f[..., 0, :, 0].sum(axis=-1))  # it is the same in every class
            biomass.append(self._biomass(fished))
        catches = np.stack(catch, axis=-1)
        return History(
            np.broadcast_to(effort, catches.shape), catches, np.stack(f, axis=-1), np.stack(biomass, axis=-1)
        )

    def _conditions(self, effort: Array, recruitment: Array | float) -> seasonal.Conditions:
        """`effort` is a rate per year, `(..., season)`. `recruitment` multiplies the usual recruits."""
        return seasonal.Conditions(
            self.stock,
            catchability=np.full((1, 1, self.stock.classes), self.study.catchability),
            effort=effort[..., None, :] / self.stock.seasons,
            recruits=self.study.stock.recruits * recruitment,
        )

    def _biomass(self, year: seasonal.FishedYear) -> Array:
        return year.mean_biomass if self.study.biomass == "mean" else year.opening_biomass
