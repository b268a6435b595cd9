"""The stock-recruit curve of a trial of collapse, fitted to pairs in both ways, so that the report can compare them."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from yearclass.analysis.risk.results import CurveFitTables
from yearclass.models.arrays import Array, IntArray
from yearclass.models.collapse import System
from yearclass.models.curve_likelihood import fit_by_likelihood, likelihood_aicc, negative_log_likelihood
from yearclass.models.noise import FittedNoise, Spread, noise_about
from yearclass.models.stock_recruit import Model, degeneracy

_CURVE_POINTS = 60
_Z_90 = 1.6448536269514722


@dataclass(frozen=True)
class Pairs:
    """In the order of their `years`, which are needed only if they have gaps."""

    ssb: Array
    recruits: Array
    years: IntArray | None = None

    def fit_by_likelihood(self, model: Model, spread: Spread | None) -> FittedNoise:
        """Under the `spread`, if one is given."""
        curve, spread = fit_by_likelihood(model, self.ssb, self.recruits, spread)
        return noise_about(curve, spread, self.ssb, self.recruits, self.years)

    def likeliest(self, models: Iterable[Model], spread: Spread | None) -> FittedNoise | None:
        """The fit of the lowest AICc, among those that the pairs determine."""
        best, lowest_aicc = None, np.inf
        for model in models:
            fit = self.fit_by_likelihood(model, spread)
            aicc = likelihood_aicc(self.misfit(fit), model, len(self.ssb), 0 if spread else 2)
            if aicc < lowest_aicc and not degeneracy(fit.mean_curve, self.ssb):
                best, lowest_aicc = fit, aicc
        return best

    def misfit(self, fit: FittedNoise) -> float:
        return negative_log_likelihood(fit.mean_curve, fit.spread, self.ssb, self.recruits)


@dataclass(frozen=True)
class CurveFits:
    """The keys are those of the setting `curve_fit`."""

    pairs: Pairs
    by_method: Mapping[str, FittedNoise]
    used: str

    def tables(self, system: System) -> CurveFitTables:
        ssb = np.linspace(self.pairs.ssb.min(), self.pairs.ssb.max(), _CURVE_POINTS)
        return CurveFitTables(
            pairs=pd.DataFrame({"ssb": self.pairs.ssb, "recruits": self.pairs.recruits}),
            fits=pd.DataFrame([self._row(method, system) for method in self.by_method]),
            curves=pd.concat(_curve(fit, ssb).assign(method=method) for method, fit in self.by_method.items()),
        )

    def _row(self, method: str, system: System) -> dict[str, object]:
        fit = self.by_method[method]
        curve = fit.mean_curve
        system = replace(system, curve=curve)
        lasts = 0 < system.unfished_ssb < np.inf
        return {
            "method": method,
            "status": "used" if method == self.used else "compared",
            "model": curve.model,
            "a": float(curve.a),
            "b": float(curve.b),
            "c": float(curve.c),
            "spread_a": fit.spread.a,
            "spread_b": fit.spread.b,
            "negative_log_likelihood": self.pairs.misfit(fit),
            "unfished_ssb": system.unfished_ssb,
            "critical_effort": system.critical_effort() if lasts else None,
        }


def _curve(fit: FittedNoise, ssb: Array) -> pd.DataFrame:
    mean, sd = fit.mean_curve.recruits(ssb), fit.spread.at(ssb)
    median = mean * np.exp(-(sd**2) / 2)
    low, high = median * np.exp(-_Z_90 * sd), median * np.exp(_Z_90 * sd)
    return pd.DataFrame({"ssb": ssb, "recruits": mean, "low": low, "high": high})
