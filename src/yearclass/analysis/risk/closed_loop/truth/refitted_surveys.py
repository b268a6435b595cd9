"""The surveys of a true stock that is a bootstrap refit: what each measures, its catchability and its error.

Catchability is the mean over each series of the refit's own data, and the error is their scatter about it. That is the
method's own estimate, except above XSA's plateau. There each age keeps its own, so that its index goes on at its level.
"""

from dataclasses import dataclass, replace

import numpy as np

from yearclass.analysis.assessment.case import Case, Label, Tuned
from yearclass.analysis.assessment.fleets import on_stock
from yearclass.analysis.assessment.measures import followed_by
from yearclass.analysis.assessment.series import named_series
from yearclass.inputs.records import Fleet
from yearclass.messages import Message
from yearclass.models.arrays import Array, IntArray, ratio
from yearclass.models.closed_loop.true_stocks import Measure, TrueSurvey
from yearclass.models.cohort import Fishery, Population
from yearclass.models.dynamics import Biology, Outcome, Season
from yearclass.models.tuning.indices import Survival
from yearclass.notes import Notes

_YEARS_TO_END = 5  # an age that a fleet has not given for so many of its last years has been dropped


@dataclass(frozen=True)
class _Column:
    """One column of a fleet, in the years that calibrate it. `observations` are its places among the fit's."""

    position: int
    years: IntArray
    weights: Array
    observations: IntArray | None = None
    has_power: bool = False


class RefittedSurveys:
    def __init__(self, case: Case, tuned: Tuned, notes: Notes) -> None:
        assert tuned.fit.calibration is not None
        self.case = case
        self.calibration = tuned.fit.calibration
        self.fleets = [fleet for fleet in case.stock.fleets if fleet.name in tuned.fleets]
        self.columns: dict[str, list[_Column]] = {fleet.name: [] for fleet in self.fleets}
        by_name = {fleet.name: fleet for fleet in self.fleets}
        for series, label in enumerate(tuned.labels):
            if not label.lead:
                self.columns[label.fleet] += self._columns(by_name[label.fleet], series, label)
        if pre_recruits := [label for label in tuned.labels if label.lead]:
            warning = Message(
                "The closed loop cannot simulate indices of fish that are too young for the catches, so its "
                "assessment gets no new values of these: {series}.",
                series=named_series(pre_recruits),
            )
            notes.warn(warning)

    def of(self, past: Population, residuals: Array) -> tuple[TrueSurvey, ...]:
        """For the refits `past`, which were fitted to indices with these `residuals`."""
        observations = self.calibration.observations
        change = (residuals - self.calibration.residuals) / observations.spread(self.calibration.slope)
        log_index = observations.log_index + change
        return tuple(self._survey(fleet, past, log_index) for fleet in self.fleets if self.columns[fleet.name])

    def _columns(self, fleet: Fleet, series: int, label: Label) -> list[_Column]:
        stock, observations = self.case.stock, self.calibration.observations
        in_catch_years = observations.year < len(stock.years)
        places = np.flatnonzero((observations.series == series) & (observations.weight > 0) & in_catch_years)
        years, weights = observations.year[places], observations.weight[places]
        if label.measure == "selected":  # the fit saw only the sum in weight, so each age is calibrated on real values
            assert fleet.ages is not None
            present = on_stock(stock, fleet, fleet.index, fleet.ages)[years] > 0
            usable = np.flatnonzero(np.isin(fleet.ages, stock.true_ages) & (present.sum(axis=0) > 1))
            columns = [_Column(age, years[present[:, age]], weights[present[:, age]]) for age in usable.tolist()]
        else:
            position = 0 if fleet.ages is None else fleet.ages.tolist().index(label.age)
            columns = [_Column(position, years, weights, places, self.calibration.form[series] == "power")]
        given = np.isfinite(fleet.index)
        values_lately = given[given.any(axis=1)][-_YEARS_TO_END:].sum(axis=0)
        return [column for column in columns if values_lately[column.position]]

    def _survey(self, fleet: Fleet, past: Population, log_index: Array) -> TrueSurvey:
        stock = self.case.stock
        measured = _measured(self.case, fleet, past)
        log_q = np.full((len(past.f), fleet.catch.shape[1]), np.nan)
        power, sd = np.ones(log_q.shape), np.zeros(log_q.shape)
        for column in self.columns[fleet.name]:
            if column.observations is None:
                assert fleet.ages is not None
                observed = np.log(on_stock(stock, fleet, fleet.index, fleet.ages)[column.years, column.position])
            else:
                observed = log_index[:, column.observations]
            log_measured = np.log(measured[:, column.years, column.position])
            if column.has_power:
                assert fleet.ages is not None
                log_numbers = np.log(past.numbers[:, column.years, stock.position(fleet.ages[column.position])])
                on_1_january = observed - log_measured + log_numbers
                power[:, column.position] = _slope(on_1_january, log_numbers, column.weights)
            log_ratio = observed - power[:, column.position, None] * log_measured
            log_q[:, column.position] = np.average(log_ratio, axis=-1, weights=column.weights)
            squares = (column.weights * (log_ratio - log_q[:, column.position, None]) ** 2).sum(axis=-1)
            sd[:, column.position] = np.sqrt(ratio(squares, column.weights.sum() - 1 - column.has_power, 0.0))
        error_root = sd[..., None] * np.eye(sd.shape[1])
        return TrueSurvey(fleet.name, _in_a_true_year(self.case, fleet), log_q, power, error_root)


def _slope(y: Array, x: Array, weights: Array) -> Array:
    dx = x - np.average(x, axis=-1, weights=weights, keepdims=True)
    return np.asarray((weights * dx * y).sum(axis=-1) / (weights * dx * dx).sum(axis=-1))


def _measured(case: Case, fleet: Fleet, population: Population) -> Array:
    """What the method compares each of the fleet's columns with, `(..., year, column)`. NaN at other ages."""
    stock = case.stock
    if fleet.ages is None:
        return followed_by(case, fleet, Notes(), interim_year=False).measure(population)[..., None]
    fishery = Fishery(
        stock.catch_numbers, stock.biology.natural_mortality, stock.plus_group, season=stock.biology.season
    )
    numbers = Survival(fishery, ..., Season(fleet.start, fleet.end)).numbers(population)
    at_fleet_ages = numbers.take(fleet.ages - stock.ages[0], axis=-1, mode="clip")
    return np.where(np.isin(fleet.ages, stock.true_ages), at_fleet_ages, np.nan)


def _in_a_true_year(case: Case, fleet: Fleet) -> Measure:
    def measure(outcome: Outcome, biology: Biology) -> Array:
        """The method's measures go row by row, so the replicates can take the place of its years."""
        shape = outcome.numbers.shape
        by_replicate = Biology(**{name: np.broadcast_to(values, shape) for name, values in vars(biology).items()})
        stock = replace(case.stock, catch_numbers=outcome.catch_numbers, biology=by_replicate)
        return _measured(replace(case, stock=stock), fleet, Population(outcome.numbers, outcome.f))

    return measure
