"""The stock's recruitment curves, and the one to use."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from yearclass.analysis.caveats import DOUBTFUL_RECRUITMENT
from yearclass.errors import SettingError
from yearclass.inputs.stock import Stock
from yearclass.labels import CURVES
from yearclass.messages import Message
from yearclass.models.arrays import Array, IntArray
from yearclass.models.cohort import Population
from yearclass.models.stock_recruit import MIN_PAIRS, PARAMETERS, Curve, Model, aicc, degeneracy, fit_curve, pairs
from yearclass.notes import Notes
from yearclass.settings.outlook import StockRecruit

# The model gives its reasons in plain English. These are the same reasons as messages, by that English.
DEGENERACIES = {
    str(reason): reason
    for reason in (
        Message("it is a straight line over the observed SSB, and sets no limit to recruitment"),
        Message("it is flat over the observed SSB, so its slope at low SSB is not determined"),
        Message("its b is negative, so recruitment rises without limit"),
        Message("any depensation lies below the observed SSB"),
        Message("its a and c cannot be told apart"),
    )
}
_CONSTANT_SSB = 1e-6  # range of its log


@dataclass(frozen=True)
class CurveFit:
    """`residuals` are the logs of the recruits over the curve's. `degeneracy` is why the data do not determine it."""

    curve: Curve
    residuals: Array
    aicc: float
    degeneracy: Message | None
    years: IntArray

    @classmethod
    def of(cls, model: Model, ssb: Array, recruits: Array, years: IntArray) -> Self:
        curve = fit_curve(model, ssb, recruits)
        residuals = np.log(recruits / curve.recruits(ssb))
        reason = degeneracy(curve, ssb)
        return cls(curve, residuals, aicc(residuals, model), None if reason is None else DEGENERACIES[reason], years)

    @property
    def log_sd(self) -> float:
        degrees_of_freedom = len(self.residuals) - PARAMETERS[self.curve.model]
        return float(np.sqrt((self.residuals**2).sum() / degrees_of_freedom))

    @property
    def sum_of_squares(self) -> float:
        return float(self.residuals @ self.residuals)

    @property
    def autocorrelation(self) -> float:
        """Of residuals a year apart. NaN for a perfect fit."""
        if not self.sum_of_squares:
            return np.nan
        consecutive = np.diff(self.years) == 1
        return float(self.residuals[1:][consecutive] @ self.residuals[:-1][consecutive]) / self.sum_of_squares


@dataclass(frozen=True)
class ExcludedPairs:
    years: IntArray
    ssb: Array
    recruits: Array


class Recruits:
    """The assessment's pairs of SSB and recruitment, within the years of the settings.

    `years` are those of the recruits. `past_ssb` and `past_recruits` have every year of the assessment, paired or not.
    `last_pair` is the latest SSB and its recruits, whether or not they are in that span, unless they are excluded.
    """

    def __init__(self, stock: Stock, population: Population, settings: StockRecruit) -> None:
        self.settings = settings
        self.lag = int(stock.ages[0]) if settings.lag == "auto" else settings.lag
        summary = stock.summarise(population)
        self.past_ssb, self.past_recruits = summary["ssb"], summary["recruitment"]

        ssb, recruits = pairs(summary["ssb"], summary["recruitment"], self.lag)
        years = stock.years[self.lag :]
        first, last = settings.years
        self.last_pair = (float(ssb[-1]), float(recruits[-1])) if len(ssb) and ssb[-1] * recruits[-1] > 0 else None
        if stock.years[-1] in settings.exclude_years:
            self.last_pair = None
        kept = (years >= (first or stock.years[0])) & (years <= (last or stock.years[-1])) & (ssb > 0)
        excluded = kept & np.isin(years, settings.exclude_years)
        kept &= ~excluded
        self.excluded = ExcludedPairs(years[excluded], ssb[excluded], recruits[excluded])
        self.years: IntArray = years[kept]
        self.ssb = ssb[kept]
        self.recruits = recruits[kept]

    @cached_property
    def fits(self) -> dict[Model, CurveFit]:
        """Empty, if the pairs are too few or SSB never changes."""
        if len(self.years) < MIN_PAIRS or np.ptp(np.log(self.ssb)) < _CONSTANT_SSB:
            return {}
        return {model: CurveFit.of(model, self.ssb, self.recruits, self.years) for model in PARAMETERS}

    @property
    def sound_fits(self) -> dict[Model, CurveFit]:
        """Those that are not degenerate."""
        return {model: fit for model, fit in self.fits.items() if not fit.degeneracy}

    @property
    def best(self) -> CurveFit | None:
        """The curve that the settings name, or else the best that the data determine."""
        if self.settings.model != "auto":
            return self.fits.get(self.settings.model)
        candidates = [fit for model, fit in self.sound_fits.items() if model != "constant"]
        return min(candidates, key=lambda fit: fit.aicc, default=None)

    def for_use(self, setting: str, notes: Notes) -> CurveFit:
        """The best curve, with any doubts noted. `setting` is the key that asks for a curve."""
        if not self.fits:
            raise SettingError(
                setting,
                f"needs a stock-recruit curve, but there are only {len(self.years)} pairs to fit; it takes "
                f"{MIN_PAIRS}, with SSB that varies. Widen stock_recruit.years, or do without the curve.",
            )
        fit = self.best
        if fit is None:
            raise SettingError(
                setting,
                "needs a stock-recruit curve, but every one is degenerate. Do without it, or name one in "
                "stock_recruit.model and set stock_recruit.accept_degenerate.",
            )
        if fit.degeneracy and not self.settings.accept_degenerate:
            raise SettingError(
                "stock_recruit.model",
                f"is {fit.curve.model}, which is degenerate for this stock: {fit.degeneracy}. Choose another, or "
                "set stock_recruit.accept_degenerate.",
            )
        self._note_doubts(fit, notes)
        return fit

    def _note_doubts(self, fit: CurveFit, notes: Notes) -> None:
        curve = CURVES[fit.curve.model]
        if fit.degeneracy:
            degenerate = Message(
                "The {curve} curve is used although it is degenerate: {reason}.", curve=curve, reason=fit.degeneracy
            )
            notes.warn(degenerate, "stock_recruit.accept_degenerate", severity="high", plain=DOUBTFUL_RECRUITMENT)
        if fit.aicc > self.fits["constant"].aicc:
            no_better = Message(
                "The {curve} curve is used, but describes the recruitment of {years:spans} no better than a constant.",
                curve=curve,
                years=self.years,
            )
            notes.warn(no_better, "stock_recruit.model", plain=DOUBTFUL_RECRUITMENT)
