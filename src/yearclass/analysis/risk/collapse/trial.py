"""A trial of collapse: a stock, the efforts to try on it, and the cases of random variation."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from yearclass.analysis.risk.collapse.fits import CurveFits
from yearclass.analysis.risk.results import CurveFitTables
from yearclass.errors import SettingError
from yearclass.labels import CURVES
from yearclass.models.arrays import Array, IntArray
from yearclass.models.collapse import Run, System, Variation
from yearclass.models.noise import Spread
from yearclass.models.stock_recruit import Curve
from yearclass.models.tally import Blocks
from yearclass.settings.risk import CollapseCase, CollapseTrial, CurveValues, Recovery
from yearclass.settings.risk import Spread as SpreadValues
from yearclass.wording import capitalised, listed

_BLOCK, _STREAM = 500, 2
_CURVE_STREAM = 200  # apart, so that a case with a random curve leaves the others' draws as they are
_EARLY_YEARS = (5, 10)


@dataclass(frozen=True)
class Case:
    """`number` counts from 0. Only the one case in which effort is cut has a `recovery`."""

    number: int
    name: str
    description: str
    system: System
    variation: Variation
    recovery: Recovery | None


@dataclass(frozen=True)
class Block:
    """Some replicates, by number, and their standard normal `shocks`, `(source, year, replicate)`."""

    replicates: IntArray
    shocks: Array


@dataclass(frozen=True)
class Trial:
    """`key` is the settings' path to `settings`. `autocorrelation` is the stock's own, if it has been estimated.

    The random runs take any `starts` in turn, `(stock, age)`, in place of the numbers that the system starts from.
    Their noise in recruitment goes on from any `last_residual`. `fits` are those that the report is to compare.
    """

    system: System
    spread: Spread
    efforts: Array
    settings: CollapseTrial
    key: str = ""
    autocorrelation: float | None = None
    starts: Array | None = None
    last_residual: float | None = None
    fits: CurveFits | None = None

    def fit_tables(self) -> CurveFitTables | None:
        return self.fits.tables(self.system) if self.fits else None

    @property
    def snapshots(self) -> list[int]:
        """The years of full effort after which SSB is counted: the horizons, and a few before them."""
        horizons = self.settings.horizons
        early_years = [year for year in _EARLY_YEARS if year < max(horizons)]
        return sorted({*horizons, *early_years})

    def cases(self) -> list[Case]:
        cases = []
        for number, (name, settings) in enumerate(self.settings.cases.items()):
            system = self._system(name, settings)
            variation = self._variation(name, settings, system.curve)
            description = settings.text or _describe(settings, variation.autocorrelation)
            cases.append(Case(number, name, description, system, variation, self._recovery(name)))
        return cases

    def blocks(self, blocks: Blocks) -> Iterator[Block]:
        """Every case meets the same."""
        years = max(self.settings.horizons)
        recovery = self.settings.recovery
        if recovery:
            years = max(years, recovery.after + recovery.years)
        varies_curve = any(case.alpha_sd or case.beta_sd for case in self.settings.cases.values())
        for replicates, random in blocks.each(_BLOCK, _STREAM):
            # Drawn year by year, so that a longer trial starts with the same ones.
            shocks = random.standard_normal((len(self.system.lead_in) + years + 1, 2, len(replicates)))
            if varies_curve:
                of_curve = blocks.random(_CURVE_STREAM, int(replicates[0]) // _BLOCK).standard_normal(shocks.shape)
                shocks = np.concatenate([shocks, of_curve], axis=1)
            yield Block(replicates, shocks.swapaxes(0, 1))

    def run(self, case: Case, efforts: Array, block: Block) -> Run:
        system = case.system
        if self.starts is not None and system.start:
            _, past_ssb = system.start
            system = replace(system, start=(self.starts[block.replicates % len(self.starts)], past_ssb))
        return Run(system, case.variation, efforts, block.shocks)

    def _system(self, name: str, case: CollapseCase) -> System:
        system = self.system
        if case.curve or case.density_dependence != system.density_dependence:
            curve = curve_of(case.curve) if case.curve else system.curve
            system = replace(system, curve=curve, density_dependence=case.density_dependence)
        if not system.unfished_ssb > 0:
            raise SettingError(
                f"{self.key}cases.{name}", "has a curve by which even an unfished stock dies out. Raise its a."
            )
        return system

    def _variation(self, name: str, case: CollapseCase, curve: Curve) -> Variation:
        if case.beta_sd and curve.model == "constant":
            raise SettingError(
                f"{self.key}cases.{name}.beta_sd", "cannot vary a constant recruitment, which has no beta. Remove it."
            )
        autocorrelation = self.autocorrelation if case.autocorrelation == "estimated" else case.autocorrelation
        if autocorrelation is None:
            raise SettingError(
                f"{self.key}cases.{name}.autocorrelation", "cannot be estimated without an assessment. Give a number."
            )
        return Variation(
            recruitment=self.spread if case.recruitment else None,
            catchability_sd=case.catchability_sd,
            autocorrelation=autocorrelation,
            correlation=case.correlation,
            last_residual=self.last_residual,
            alpha_sd=case.alpha_sd,
            beta_sd=case.beta_sd,
            catchability_sd_power=case.catchability_sd_power,
        )

    def _recovery(self, name: str) -> Recovery | None:
        recovery = self.settings.recovery
        first_case = next(iter(self.settings.cases))
        if recovery and name == (recovery.case or first_case):
            return recovery
        return None


def curve_of(values: CurveValues) -> Curve:
    return Curve(values.model, values.a, values.b or np.nan, values.c or np.nan)


def given_spread(values: SpreadValues | None, key: str, *, to_fit_under: bool) -> Spread | None:
    if values is None:
        return None
    if to_fit_under and not (values.a or values.b):
        raise SettingError(
            key, "is 0, so no curve can be fitted under it. Raise it, or remove it to have it estimated."
        )
    return Spread(values.a, values.b)


def _describe(case: CollapseCase, autocorrelation: float) -> str:
    features = []
    if autocorrelation:
        features.append(f"random recruitment with an autocorrelation of {autocorrelation:.2g}")
    elif case.recruitment:
        features.append("random recruitment")
    if case.catchability_sd_power:
        widening = f"s.d. {case.catchability_sd:g} unfished, widening as biomass falls"
        features.append(f"random catchability ({widening}, with a power of {case.catchability_sd_power:g})")
    elif case.catchability_sd:
        features.append(f"random catchability (s.d. {case.catchability_sd:g})")
    if case.correlation:
        features.append(f"a correlation of {case.correlation:g} between them")
    if case.alpha_sd:
        features.append(f"a random alpha (s.d. {case.alpha_sd:g})")
    if case.beta_sd:
        features.append(f"a random beta (s.d. {case.beta_sd:g})")
    if case.density_dependence:
        features.append(f"catchability that rises as biomass falls (power {case.density_dependence:g})")
    if case.curve:
        features.append(f"a {CURVES[case.curve.model]} curve")
    return capitalised(listed(features) or "no noise")
