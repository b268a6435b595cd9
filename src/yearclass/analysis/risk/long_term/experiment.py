"""The set-up of the long-term simulation: the conditions that it draws from, and the Fs that it tries."""

from dataclasses import dataclass, replace

import numpy as np

from yearclass.analysis.outlook.equilibrium.per_recruit import PerRecruit
from yearclass.analysis.outlook.recent import last_fished_years
from yearclass.analysis.outlook.stock_recruit import Recruits
from yearclass.analysis.risk.points.limits import f_holding_ssb_at
from yearclass.inputs.stock import Stock
from yearclass.messages import Message
from yearclass.models.arrays import Array, IntArray
from yearclass.models.averages import recent_biology, yearly_biology
from yearclass.models.dynamics import MAX_FBAR, mean_f
from yearclass.models.long_term import Conditions
from yearclass.models.tally import Scale
from yearclass.notes import Notes
from yearclass.settings.risk import LongTerm

MIN_PAIRS = 15
_STEPS_OF_F = 40
_COARSE_BINS = 600


@dataclass(frozen=True)
class Experiment:
    """`grid` has the target Fs, and `points` Blim, Bpa and MSY Btrigger. `yield_basis` is `catch` or `landings`."""

    settings: LongTerm
    conditions: Conditions
    recruits: Recruits
    grid: Array
    points: dict[str, float]
    yield_basis: str

    @property
    def kept_years(self) -> int:
        """The last ones, by which a run has forgotten its start."""
        return self.settings.years // 4

    @property
    def scale(self) -> Scale:
        """Of the histograms of SSB and yield."""
        return Scale(float(self.recruits.past_ssb.mean()))

    @property
    def f_scale(self) -> Scale:
        """Of the histograms of the realised F."""
        return Scale(float(self.grid[-1]))

    @property
    def coarse_scale(self) -> Scale:
        """Of the histograms of each group of replicates, which are many."""
        return replace(self.scale, bins=_COARSE_BINS)


def set_up_experiment(
    stock: Stock,
    f: Array,
    curves: PerRecruit,
    recruits: Recruits,
    points: dict[str, float],
    settings: LongTerm | None,
    notes: Notes,
) -> Experiment | Message:
    """Or the reason that there can be none."""
    if settings is None:
        return Message("the long-term simulation is turned off")
    if curves.last_age != ("plus_group" if stock.plus_group else "annual"):
        return Message("the long-term simulation cannot end the last age as equilibrium.last_age does")
    if len(recruits.years) < MIN_PAIRS or not recruits.fits:
        return Message(
            "the long-term simulation needs {needed} stock-recruit pairs with SSB that varies, and has {pairs}",
            needed=MIN_PAIRS,
            pairs=len(recruits.years),
        )
    conditions, drawn_years = _recent_conditions(stock, f, recruits, settings.biology_years)
    highest_f = _highest_f(curves, recruits, points["blim"]) if settings.highest_f == "auto" else settings.highest_f
    grid = np.arange(_STEPS_OF_F + 1) * highest_f / _STEPS_OF_F
    notes.assume(_what_is_drawn(drawn_years, settings), "long_term")
    return Experiment(settings, conditions, recruits, grid, points, curves.basis)


def _recent_conditions(stock: Stock, f: Array, recruits: Recruits, count: int) -> tuple[Conditions, IntArray]:
    """Also the years that give them: those of the last `count` that were fished, and so have a selectivity."""
    years = last_fished_years(stock, f, count, "long_term.biology_years", Notes())
    fbar = mean_f(f[-len(years) :], stock.fbar_positions)
    fished = np.isin(stock.years, years[fbar > 0])
    mean_biology = recent_biology(stock.biology, stock.catch_numbers, len(years))
    conditions = Conditions(
        biology=yearly_biology(stock.biology, stock.catch_numbers, fished, mean_biology),
        selectivity=f[fished] / fbar[fbar > 0, None],
        plus_group=stock.plus_group,
        lag=recruits.lag,
        mean_recruits=float(recruits.recruits.mean()),
    )
    return conditions, stock.years[fished]


def _highest_f(curves: PerRecruit, recruits: Recruits, blim: float) -> float:
    """Well beyond both the limit of F and the peak of yield, to two significant figures."""
    flim = f_holding_ssb_at(blim, curves, recruits) or MAX_FBAR / 4
    f01 = curves.point("f0.1") or 0
    return min(float(f"{max(2 * flim, 3 * f01):.2g}"), MAX_FBAR)


def _what_is_drawn(years: IntArray, settings: LongTerm) -> Message:
    return Message(
        "The long-term simulation draws biology and selectivity from {years:spans}. Its advice error has a CV of "
        "{cv:g} and an autocorrelation of {autocorrelation:g}.",
        years=years,
        cv=settings.advice_cv,
        autocorrelation=settings.advice_autocorrelation,
    )
