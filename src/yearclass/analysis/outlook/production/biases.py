"""When a production model misleads (Fonteneau, Le modèle global et la dynamique du listao), and the signs of it."""

from itertools import combinations

import numpy as np
import pandas as pd
from scipy.special import stdtr

from yearclass.analysis.caveats import ASSUMED_SIZE, NARROW_INTERVALS
from yearclass.analysis.data.catch_effort import CatchEffortData
from yearclass.analysis.outlook.production.biomass import Observed
from yearclass.analysis.outlook.production.fits import SOUND
from yearclass.analysis.outlook.production.result import BiomassFiles
from yearclass.analysis.result import as_array
from yearclass.analysis.verdicts import Doubts
from yearclass.messages import Message
from yearclass.models.arrays import Array
from yearclass.models.production_biomass import autocorrelation
from yearclass.notes import Notes

_FEWEST_PAIRS = 6
_STEADY = 0.01  # the spread of logs that rounding alone may give
SIGNIFICANT = 0.05
LASTING = 0.5  # autocorrelation
RECOVERY = 1.1  # times the lowest biomass
RECENT_YEARS = 3
RECENT_MISFIT = 0.2  # on the log scale
_OTHER_MSY = 1.05
OTHER_STATUS = 1.3


def warn_of_biases(
    data: CatchEffortData, observed: Observed, biomass: BiomassFiles, fits: pd.DataFrame, notes: Notes
) -> Doubts:
    message = Message(
        "The catch rate is taken to follow the stock, and these data cannot test that. If catchability varies, MSY and "
        "optimal effort are very doubtful. If fishing grows more efficient, the stock is lower than it seems."
    )
    plain = Message(
        "The catch rate is taken to follow the stock, which these data cannot test. If fishing has grown more "
        "efficient, the stock is lower than it seems."
    )
    notes.warn(message, plain=plain)
    message = Message(
        "The model has no strong or weak year classes. Variable recruitment biases MSY little, but makes it less "
        "certain."
    )
    notes.assume(message, audience="manager")
    if len(observed.names) > 1:
        notes.assume(Message("Each value of each index has the same weight."), "production.fleets")
    doubts = Doubts(notes)
    residuals = as_array(biomass.fitted["residual"]).reshape(observed.indices.shape)
    with doubts.watching("effort_follows"):
        _warn_of_effort_that_follows_the_rate(data, observed, notes)
    with doubts.watching("contrast"):
        _warn_of_little_contrast(biomass.summary, notes)
    with doubts.watching("runs"):
        _warn_of_runs(residuals, notes)
    with doubts.watching("recent_fit"):
        _warn_of_recent_misfit(observed, residuals, notes)
    with doubts.watching("conflicts"):
        _warn_of_conflicts(observed, notes)
    _warn_of_equilibrium_fit(biomass, fits, notes)
    with doubts.watching("shapes"):
        _warn_of_other_shapes(biomass, notes)
    return doubts


def _correlation(first: Array, second: Array) -> tuple[float, float]:
    """With its one-sided p-value. There is none between too few pairs, or with a steady series."""
    known = np.isfinite(first) & np.isfinite(second)
    if known.sum() < _FEWEST_PAIRS or min(first[known].std(), second[known].std()) < _STEADY:
        return 0.0, 1.0
    correlation, freedom = np.corrcoef(first[known], second[known])[0, 1], known.sum() - 2
    t = abs(correlation) * np.sqrt(freedom / max(1 - correlation**2, 1e-12))
    return float(correlation), float(stdtr(freedom, -t))


def effort_correlations(data: CatchEffortData, observed: Observed) -> dict[str, tuple[float, float]]:
    """By fleet, between the yearly changes in its effort and in its catch rate."""
    correlations = {}
    for name, rate in zip(observed.names, observed.indices, strict=True):
        recorded = data.indices[data.indices["fleet"] == name].set_index("year")["effort"].reindex(observed.years)
        effort = as_array(recorded) if recorded.notna().any() else observed.catch / rate
        log_effort = np.log(np.where(effort > 0, effort, np.nan))
        correlations[name] = _correlation(np.diff(log_effort), np.diff(np.log(rate)))
    return correlations


def index_correlations(observed: Observed) -> dict[tuple[str, str], tuple[float, float]]:
    logs = dict(zip(observed.names, np.log(observed.indices), strict=True))
    return {(first, second): _correlation(logs[first], logs[second]) for first, second in combinations(logs, 2)}


def _warn_of_effort_that_follows_the_rate(data: CatchEffortData, observed: Observed, notes: Notes) -> None:
    """The paper's worst case, section 7. Fishing itself, and errors in the effort, give the opposite sign."""
    for name, (correlation, p_value) in effort_correlations(data, observed).items():
        if correlation > 0 and p_value < SIGNIFICANT:
            message = Message(
                "Effort rises in the years when the catch rate of {fleet} does. If it is catchability that varies, and "
                "not the stock, MSY and optimal effort may be far too high.",
                fleet=name,
            )
            plain = Message(
                "Effort rises in the years when catch rates do. If the fish were only easier to catch then, MSY and "
                "the advice may be far too high."
            )
            notes.warn(message, severity="high", plain=plain)


def _warn_of_little_contrast(summary: pd.DataFrame, notes: Notes) -> None:
    relative = as_array(summary["relative_biomass"])
    if relative.min() > 1:
        message = Message(
            "The stock has never been fished down to the biomass that gives MSY, so MSY and optimal effort are "
            "extrapolated."
        )
        notes.warn(message, plain=message)
    elif (relative <= RECOVERY * np.minimum.accumulate(relative)).all():
        message = Message(
            "The stock has only fallen, and never recovered. Such data hardly tell a small, productive stock from a "
            "large, unproductive one."
        )
        notes.warn(message, plain=message)


def _warn_of_runs(residuals: Array, notes: Notes) -> None:
    if autocorrelation(residuals) > LASTING:
        message = Message(
            "The catch rates stay above or below the model for years on end, as they do when recruitment or "
            "catchability varies. The intervals may then be too narrow."
        )
        notes.warn(message, plain=NARROW_INTERVALS)


def _warn_of_recent_misfit(observed: Observed, residuals: Array, notes: Notes) -> None:
    recent = residuals[:, -RECENT_YEARS:]
    if np.isnan(recent).all():
        message = Message(
            "No index is fitted in {years:spans}, so the status rests on the catches.",
            years=observed.years[-RECENT_YEARS:],
        )
        notes.warn(message, severity="high", plain=ASSUMED_SIZE)
    elif abs(misfit := np.nanmean(recent)) > RECENT_MISFIT:
        message = Message(
            "In {years:spans} the catch rates were {ratio:rounded} times the model's, so it may be as far out on the "
            "stock and on the catch to advise.",
            years=observed.years[-RECENT_YEARS:],
            ratio=np.exp(misfit),
        )
        notes.warn(message, severity="high", plain=message)


def _warn_of_conflicts(observed: Observed, notes: Notes) -> None:
    for (first, second), (correlation, p_value) in index_correlations(observed).items():
        if correlation < 0 and p_value < SIGNIFICANT:
            message = Message(
                "{fleets:and} move in opposite ways, so both cannot follow the stock.", fleets=[first, second]
            )
            plain = Message(
                "Two measures of the stock's abundance move in opposite ways. One of them misleads, so the status and "
                "the advice may be wrong."
            )
            notes.warn(message, "production.fleets", severity="high", plain=plain)


def _warn_of_equilibrium_fit(biomass: BiomassFiles, fits: pd.DataFrame, notes: Notes) -> None:
    lead = biomass.fit
    in_equilibrium = fits.loc[(fits["method"] == "equilibrium") & (fits["model"] == lead.model), "msy"]
    if in_equilibrium.max() > _OTHER_MSY * lead.msy:
        message = Message(
            "The equilibrium fit gives an MSY of {equilibrium:whole} tonnes, and the dynamic model {dynamic:whole}. "
            "The first flatters a stock that is being fished down, so the advice follows the second.",
            equilibrium=in_equilibrium.max(),
            dynamic=lead.msy,
        )
        notes.warn(message, severity="low")


def _warn_of_other_shapes(biomass: BiomassFiles, notes: Notes) -> None:
    lead, estimates = biomass.fit, biomass.estimates
    trusted = (estimates["status"] == SOUND) | (estimates["model"] == lead.model)
    status = estimates.loc[trusted & (estimates["quantity"] == "relative_biomass"), "value"]
    if status.max() > OTHER_STATUS * status.min():
        message = Message(
            "The status depends on the shape of the curve: the biomass is from {low:rounded} to {high:rounded} times "
            "Bmsy.",
            low=status.min(),
            high=status.max(),
        )
        plain = Message(
            "The status depends on the choice of model: the biomass is from {low:rounded} to {high:rounded} times "
            "Bmsy.",
            low=status.min(),
            high=status.max(),
        )
        notes.warn(message, "production.shapes", plain=plain)
    msy = estimates[estimates["quantity"] == "msy"]
    leading, sound = msy.iloc[0], msy.loc[msy["status"] == SOUND, "value"]
    if not sound.between(leading["low"], leading["high"]).all():
        message = Message(
            "MSY depends on the shape of the curve by more than its interval shows: it is from {low:whole} to "
            "{high:whole} tonnes.",
            low=min(sound.min(), lead.msy),
            high=max(sound.max(), lead.msy),
        )
        plain = Message(
            "MSY depends on the choice of model: it is from {low:whole} to {high:whole} tonnes.",
            low=min(sound.min(), lead.msy),
            high=max(sound.max(), lead.msy),
        )
        notes.warn(message, "production.shapes", plain=plain)
