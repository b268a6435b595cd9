"""True recruitment: a curve fitted to each replicate's own past, and its residuals."""

from dataclasses import dataclass

import numpy as np

from yearclass.analysis.outlook.stock_recruit import Recruits
from yearclass.models.arrays import Array, IntArray
from yearclass.models.closed_loop.true_stocks import TrueStocks
from yearclass.models.noise import BOOTSTRAPPED, best_curves, lag_one_correlation, lognormal_factors
from yearclass.models.projection import Relation
from yearclass.models.stock_recruit import Model, fit_curve


@dataclass(frozen=True)
class TrueCurves:
    """`residuals` are of the logs, `(replicate, pair)`, in the years at `positions`.

    `last_residual` is that of the latest recruits, whether or not they were fitted.
    """

    curves: Relation
    lag: int
    positions: IntArray
    residuals: Array
    last_residual: Array | None

    @classmethod
    def of(cls, stocks: TrueStocks, pairs: Recruits, positions: IntArray, models: tuple[Model, ...]) -> "TrueCurves":
        """`pairs` are the assessment's own. Without enough of them, recruitment does not follow SSB."""
        all_recruits, lag = stocks.past.numbers[..., 0], pairs.lag
        if not pairs.fits:
            mean = fit_curve("constant", stocks.past_ssb, all_recruits)
            return cls(mean, lag, np.arange(all_recruits.shape[1]), np.log(all_recruits.T / mean.a).T, None)
        if stocks.later_numbers is not None and lag:
            all_recruits = np.hstack([all_recruits, stocks.later_numbers[:, :1]])

        ssb, recruits = stocks.past_ssb[:, positions - lag], all_recruits[:, positions]
        model = pairs.settings.model
        curves: Relation
        if model == "auto" or model in BOOTSTRAPPED:
            curves = best_curves(ssb, recruits, models if model == "auto" else (model,)).curves
        else:
            curves = fit_curve(model, ssb, recruits)
        last_residual = None
        if pairs.last_pair is not None:
            last_parents = stocks.past_ssb[:, all_recruits.shape[1] - 1 - lag]
            last_residual = np.log(all_recruits[:, -1] / curves.recruits(last_parents))
        return cls(curves, lag, positions, np.log(recruits.T / curves.recruits(ssb.T)).T, last_residual)

    def normal_factors(self, shocks: Array, before: Array | None) -> Array:
        """`(year, replicate)`, going on from the residuals `before`, if any."""
        log_sd = np.sqrt((self.residuals**2).mean(axis=1))
        autocorrelation = lag_one_correlation(self.residuals, self.positions).clip(-0.99, 0.99)
        return lognormal_factors(shocks, log_sd, autocorrelation, before)

    def resampled_factors(self, shares: Array, shocks: Array | None) -> Array:
        """`shares` are uniform, and choose the residuals. `shocks` smooth them, by Silverman's rule."""
        replicates, pairs = self.residuals.shape
        drawn = self.residuals[np.arange(replicates), (shares * pairs).astype(np.int64)]
        if shocks is None:
            return np.exp(drawn)
        lower, upper = np.quantile(self.residuals, [0.25, 0.75], axis=1)
        bandwidth = 0.9 * np.minimum(self.residuals.std(axis=1, ddof=1), (upper - lower) / 1.34) * pairs**-0.2
        return np.exp(drawn + bandwidth * shocks)
