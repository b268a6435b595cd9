"""The stock's recruitment curves, and the one to use."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from yearclass.errors import SettingError
from yearclass.inputs.stock import Stock
from yearclass.labels import CURVES
from yearclass.models.arrays import Array, IntArray
from yearclass.models.cohort import Population
from yearclass.models.stock_recruit import MIN_PAIRS, PARAMETERS, Curve, Model, aicc, degeneracy, fit_curve, pairs
from yearclass.notes import Notes
from yearclass.settings.outlook import StockRecruit
from yearclass.wording import spans


@dataclass(frozen=True)
class CurveFit:
    curve: Curve
    residuals: Array
    aicc: float
    degeneracy: str | None

    @property
    def log_sd(self) -> float:
        return float(np.sqrt((self.residuals**2).sum() / (len(self.residuals) - PARAMETERS[self.curve.model])))


class Recruits:
    """The assessment's pairs of SSB and recruitment. `years` are those of the recruits."""

    def __init__(self, stock: Stock, population: Population, settings: StockRecruit) -> None:
        self.settings = settings
        self.lag = int(stock.ages[0]) if settings.lag == "auto" else settings.lag
        summary = stock.summarise(population)
        ssb, recruits = pairs(summary["ssb"], summary["recruitment"], self.lag)
        years, (first, last) = stock.years[self.lag :], settings.years
        kept = (years >= (first or years.min(initial=0))) & (years <= (last or stock.years[-1])) & (ssb > 0)
        self.years: IntArray = years[kept]
        self.ssb = ssb[kept]
        self.recruits = recruits[kept]
        self.past_ssb = summary["ssb"]

    @cached_property
    def fits(self) -> dict[Model, CurveFit]:
        """None, if the pairs are too few or SSB never changes."""
        if len(self.years) < MIN_PAIRS or np.ptp(np.log(self.ssb)) < 1e-6:
            return {}
        return {model: self._fit(model) for model in PARAMETERS}

    def _fit(self, model: Model) -> CurveFit:
        curve = fit_curve(model, self.ssb, self.recruits)
        residuals = np.log(self.recruits / curve.recruits(self.ssb))
        return CurveFit(curve, residuals, aicc(residuals, model), degeneracy(curve, self.ssb))

    @property
    def best(self) -> CurveFit | None:
        """The curve that the settings name, or else the best that the data determine."""
        if self.settings.model != "auto":
            return self.fits.get(self.settings.model)
        sound = [fit for model, fit in self.fits.items() if model != "constant" and not fit.degeneracy]
        return min(sound, key=lambda fit: fit.aicc, default=None)

    def for_use(self, setting: str, notes: Notes) -> CurveFit:
        """`setting` is the key that asks for a curve."""
        if not self.fits:
            raise SettingError(
                setting,
                f"needs a stock-recruit curve, but there are only {len(self.years)} pairs to fit; it takes "
                f"{MIN_PAIRS}, with SSB that varies. Widen stock_recruit.years, or do without the curve.",
            )
        if (fit := self.best) is None:
            raise SettingError(
                setting,
                "needs a stock-recruit curve, but every one is degenerate. Do without it, or name one in "
                "stock_recruit.model and set stock_recruit.accept_degenerate.",
            )
        name = CURVES[fit.curve.model]
        if fit.degeneracy:
            if not self.settings.accept_degenerate:
                raise SettingError(
                    "stock_recruit.model",
                    f"is {fit.curve.model}, which is degenerate for this stock: {fit.degeneracy}. Choose another, or "
                    "set stock_recruit.accept_degenerate.",
                )
            notes.warn(
                f"The {name} curve is used although it is degenerate: {fit.degeneracy}.",
                "stock_recruit.accept_degenerate",
            )
        if fit.aicc > self.fits["constant"].aicc:
            notes.warn(
                f"The {name} curve is used, but describes the recruitment of {spans(self.years)} no better than a "
                f"constant.",
                "stock_recruit.model",
            )
        return fit
