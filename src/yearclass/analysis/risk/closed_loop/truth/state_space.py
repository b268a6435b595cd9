"""True stocks from a state-space fit: each is one normal draw of all its states and parameters."""

from collections.abc import Callable

import numpy as np

from yearclass.analysis.assessment.case import Case
from yearclass.analysis.assessment.results import Assessment, Bootstrap
from yearclass.analysis.assessment.sam.fit import SamFit
from yearclass.analysis.caveats import KIND_TEST
from yearclass.errors import SettingError
from yearclass.messages import Message, verbatim
from yearclass.models.arrays import Array, IntArray
from yearclass.models.closed_loop.true_stocks import TrueStocks, TrueSurvey
from yearclass.models.cohort import Population
from yearclass.models.dynamics import Biology, Outcome, spawning_biomass
from yearclass.models.state_space import future
from yearclass.models.state_space.model import UNUSED
from yearclass.models.state_space.parameters import linked_sd_keys
from yearclass.models.state_space.solution import biology_of, population_of
from yearclass.models.state_space.uncertainty import draw_unknowns
from yearclass.notes import Notes


def true_stocks(
    case: Case, assessment: Assessment, bootstrap: Bootstrap, notes: Notes
) -> Callable[[int, np.random.Generator], TrueStocks]:
    """The bootstrap's own draws have no parameters, so they are not used."""
    sam = case.sam_fit
    assert sam is not None, "the assessment is not by sam"
    if not assessment.fit.converged or not np.isfinite(sam.fit.covariance).all():
        raise SettingError(
            "closed_loop",
            "draws its true stocks from the state-space fit, which has not converged. Mend the fit, or remove the "
            "section.",
        )
    _note_the_draws(sam, notes)
    _note_the_fleets(sam, notes)
    return _Draws(case, sam).draw


class _Draws:
    def __init__(self, case: Case, sam: SamFit) -> None:
        self._sam = sam
        self._layout = layout = sam.fit.mode.layout
        self._past = sam.rows_of(case.stock.years)
        self._held = [layout.slot_of(parameter) for parameter in future.undrawable(sam.fit)]
        self._errors = [future.FutureErrors(sam.fit, observations) for observations in layout.observations]
        self._ages_in_files = {fleet.name: fleet.ages for fleet in case.stock.fleets}
        assert case.sam is not None
        last_year = int(case.stock.years[-1])
        ended = [fleet.name for fleet in case.sam.fleets if (fleet.years[1] or last_year) < last_year]
        self._surveys = [number for number, name in enumerate(sam.fleet_names) if number and name not in ended]

    def draw(self, count: int, generator: np.random.Generator) -> TrueStocks:
        fit, layout, past = self._sam.fit, self._layout, self._past
        unknowns = draw_unknowns(fit, count, generator)
        unknowns[:, self._held] = fit.mode.unknowns[self._held]
        population = population_of(layout, unknowns)
        ssb = spawning_biomass(population.numbers, population.f, biology_of(layout, unknowns))
        catch_errors = self._errors[0].roots(unknowns)
        return TrueStocks(
            past=Population(population.numbers[:, past], population.f[:, past]),
            past_ssb=ssb[:, past],
            later_numbers=population.numbers[:, past.stop] if past.stop < fit.model.year_count else None,
            survival_sd=np.exp(future.drawn(layout, unknowns, "logSdLogN", fit.model.numbers.sd_keys)),
            catch_error_root=_roots_among(fit.model.age_count, fit.model.fleets[0].ages, catch_errors),
            surveys=tuple(self._survey(number, unknowns) for number in self._surveys),
        )

    def _survey(self, number: int, unknowns: Array) -> TrueSurvey:
        """The model may use only some of the columns of the fleet's file."""
        name, fleet = self._sam.fleets[number]
        ages = self._ages_in_files[name]
        width = 1 if ages is None else len(ages)
        used = fleet.ages if ages is None else np.searchsorted(ages, self._sam.ages[fleet.ages])
        model = self._sam.fit.model

        def measure(year: Outcome, biology: Biology) -> Array:
            return _among(width, used, future.measured(model, fleet, year, biology), 1.0)

        return TrueSurvey(
            name=name,
            measure=measure,
            log_q=_among(width, used, future.log_catchability(self._layout, unknowns, fleet), np.nan),
            power=_among(width, used, future.power_of_abundance(self._layout, unknowns, fleet), 1.0),
            error_root=_roots_among(width, used, self._errors[number].roots(unknowns)),
        )


def _among(width: int, used: IntArray, values: Array, blank: float) -> Array:
    table = np.full((*values.shape[:-1], width), blank)
    table[..., used] = values
    return table


def _roots_among(width: int, used: IntArray, roots: Array) -> Array:
    table = np.zeros((len(roots), width, width))
    table[:, used[:, None], used] = roots
    return table


def _note_the_draws(sam: SamFit, notes: Notes) -> None:
    model = sam.fit.model
    notes.assume(
        Message(
            "Each true stock is one draw of the state-space fit's states and parameters together. It has its own "
            "catchabilities, errors of the catch and the indices, and noise in survival."
        )
    )
    if held := future.undrawable(sam.fit):
        message = Message(
            "The fit says too little about {parameters:and} for a normal draw, so every true stock has the estimate.",
            parameters=[verbatim(str(parameter)) for parameter in held],
        )
        notes.assume(message)
    if model.processes:
        notes.assume(
            Message(
                "The assessment inside the loop does not model the biology again. It takes today's estimates of the "
                "past as known."
            )
        )
    has_heavy_tails = model.numbers.heavy_tails is not None or any(fleet.heavy_tails for fleet in model.fleets)
    if has_heavy_tails:
        message = Message(
            "The fitted model has heavy tails, but the simulated errors are normal. Outliers are then too rare, and "
            "the risk may be too low."
        )
        notes.warn(message, severity="low")
    if model.numbers.mean_assumption[1]:
        notes.assume(Message("The simulated noise in survival has a median of 1, whatever logNMeanAssumption says."))


def _note_the_fleets(sam: SamFit, notes: Notes) -> None:
    uneven = []
    for name, fleet in sam.fleets:
        if fleet.weights is not None or fleet.extra_sd_keys is not None or linked_sd_keys(fleet):
            uneven.append(name)
    if uneven:
        message = Message(
            "The precision of {fleets:and} varies from year to year. Future values have the median precision of the "
            "last {count} at each age.",
            fleets=uneven,
            count=future.RECENT_VALUES,
        )
        notes.assume(message)
    scale_keys = sam.fit.model.fleets[0].scale_keys
    if scale_keys is None:
        return
    reported = Message("The fit scales some years' catches, but the loop takes all future catches as reported in full.")
    if (scale_keys[-1] != UNUSED).any():
        notes.warn(reported, plain=KIND_TEST)
    else:
        notes.assume(reported)
