"""Fits a dome of catchability by age to each gear of a study that gives only a guess of its peak.

It is least squares of the log catches, of the logs of the published figures marked `fit`, and of weak priors. The
parameters are, dome after dome: the log of its level, its peak age, and the logs of its widths before and after that.
They are `(..., parameter)`, so that one simulation can try many sets of them.
"""

from dataclasses import replace

import numpy as np
import pandas as pd
from scipy.optimize import least_squares

from yearclass.analysis.outlook.fleets.fishery import Fishery
from yearclass.analysis.outlook.fleets.run import Run
from yearclass.analysis.studies.gears_published import SimulatedFigures, is_of_maximum
from yearclass.errors import SettingError, YearclassError
from yearclass.models.arrays import Array, ratio
from yearclass.models.seasonal import dome, highest_effort, maximum_alone
from yearclass.settings.fleet_studies import Dome, PublishedFigure
from yearclass.settings.fleets import BASE
from yearclass.settings.studies import GearsStudy

_CATCH_SD = 0.3  # of a log catch
_FIGURE_SD = 0.1  # of the log of a published figure
_PRIOR_SD = np.array([3.0, 1.0, 0.7, 0.7])  # of a dome's parameters
_PRIOR_F = 0.3  # at the peak age, in the year of the gear's highest effort
_PRIOR_WIDTHS = 8  # span all the ages
_STEP = 1e-7
_ALMOST_NONE = 1e-30


def fit_domes(fishery: Fishery, study: GearsStudy) -> tuple[Fishery, pd.DataFrame]:
    """The fishery with its fitted catchability, and a row for each dome."""
    priors = _priors(fishery, study)
    if not priors:
        return fishery, pd.DataFrame()
    problem = _DomeFit(fishery, priors, [figure for figure in study.published if figure.fit])
    fit = least_squares(problem.residuals, problem.prior, problem.jacobian, max_nfev=300)
    if not fit.success:
        raise YearclassError(
            "The fit of catchability did not converge. Try other peak ages, or check the catches' units."
        )
    level, peak_age, rise, fall = _dome_shapes(fit.x)
    domes = pd.DataFrame({"gear": list(priors), "level": level, "peak_age": peak_age, "rise": rise, "fall": fall})
    return problem.fishery_with(fit.x), domes


def _priors(fishery: Fishery, study: GearsStudy) -> dict[str, list[float]]:
    """The parameters that the fit starts from and is drawn to, for each gear that has a dome."""
    log_width = np.log(len(study.stock.weights) / _PRIOR_WIDTHS)
    priors = {}
    for name, gear in study.gears.items():
        if isinstance(gear.catchability, Dome):
            _check_can_be_fitted(name, fishery, study)
            log_level = np.log(_PRIOR_F / max(gear.effort))
            priors[name] = [log_level, gear.catchability.peak_age, log_width, log_width]
    return priors


def _check_can_be_fitted(gear: str, fishery: Fishery, study: GearsStudy) -> None:
    has_effort = any(study.gears[gear].effort)
    has_catch = (fishery.observed[:, fishery.gears.index(gear)] > 0).any()
    # A maximum is the same at any level of catchability.
    has_figure = any(figure.fit and figure.of == gear and not is_of_maximum(figure) for figure in study.published)
    if not (has_effort and (has_catch or has_figure)):
        raise SettingError(
            f"gears.{gear}.catchability", "has nothing to be fitted to. Give the gear's effort and catch."
        )


def _dome_shapes(parameters: Array) -> tuple[Array, Array, Array, Array]:
    """The level, the peak age and the two widths, each `(..., dome)`."""
    by_dome = parameters.reshape(*parameters.shape[:-1], -1, len(_PRIOR_SD))
    log_level, peak_age, log_rise, log_fall = np.moveaxis(by_dome, -1, 0)
    return np.exp(log_level), peak_age, np.exp(log_rise), np.exp(log_fall)


class _DomeFit:
    def __init__(self, fishery: Fishery, priors: dict[str, list[float]], figures: list[PublishedFigure]) -> None:
        self.fishery = fishery
        self.figures = figures
        self.has_dome = np.isin(fishery.gears, list(priors))
        self.prior = np.concatenate(list(priors.values()))
        self.prior_sd = np.tile(_PRIOR_SD, len(priors))
        needed = {BASE, *(figure.scenario for figure in figures)}
        self.scenarios = [scenario for scenario in fishery.scenarios if scenario in needed]

    def fishery_with(self, parameters: Array) -> Fishery:
        fishery = self.fishery
        mid_season_ages = fishery.ages + 0.5 / fishery.seasons
        factors = np.ones((*parameters.shape[:-1], len(fishery.gears), len(fishery.ages)))
        factors[..., self.has_dome, :] = dome(mid_season_ages, *_dome_shapes(parameters))
        catchability = fishery.today.catchability * factors[..., None, :]
        return fishery.changed(lambda year: replace(year, catchability=catchability))

    def residuals(self, parameters: Array, peak_shares: Array | None = None) -> Array:
        """In standard deviations: those of the catches, then of the figures, then of the priors."""
        fishery = self.fishery_with(parameters)
        runs = {scenario: Run(fishery, scenario) for scenario in self.scenarios}
        simulated = SimulatedFigures(runs, peak_shares)

        residuals = [_catch_residuals(runs[BASE])]
        for figure in self.figures:
            value = np.fmax(simulated.value(figure), _ALMOST_NONE)
            residuals.append(np.log(value / figure.value)[..., None] / _FIGURE_SD)
        residuals.append((parameters - self.prior) / self.prior_sd)
        return np.concatenate(residuals, axis=-1)

    def jacobian(self, parameters: Array) -> Array:
        """By forward differences, `(residual, parameter)`.

        A maximum moves as the catch at its effort does, so one search for it serves every step. That effort is held as
        a share of its limit, since it may be at the limit.
        """
        today = Run(self.fishery_with(parameters)).today
        _, peak_efforts = maximum_alone(today)
        peak_shares = ratio(peak_efforts, highest_effort(today), 0.0)
        steps = np.vstack([np.zeros(len(parameters)), _STEP * np.eye(len(parameters))])
        residuals = self.residuals(parameters + steps, peak_shares)
        return (residuals[1:] - residuals[0]).T / _STEP


def _catch_residuals(base: Run) -> Array:
    observed = base.fishery.observed
    known = observed > 0
    simulated = np.stack([year.catch for year in base.years[: base.fishery.past_years]], axis=-2)
    return np.log(np.maximum(simulated[..., known], _ALMOST_NONE) / observed[known]) / _CATCH_SD
