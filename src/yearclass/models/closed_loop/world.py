"""The true stock and its fishery, with every random number already drawn, and what is observed of them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from yearclass.models.arrays import Array
from yearclass.models.closed_loop.rules import Part
from yearclass.models.closed_loop.true_stocks import TrueSurvey
from yearclass.models.dynamics import Biology, Outcome
from yearclass.models.forecast import Exploitation
from yearclass.models.projection import Year, age_major


@dataclass(frozen=True)
class Survey:
    """A fleet that goes on. Its values of a year are first seen `lag` years later.

    `log_errors` are `(year, replicate, column)`, and NaN in a year when it is not run. The real data may already hold
    the first new years, which are `known`, `(year, column)`. A rule's index of biomass is the columns times `weights`,
    and in the real years `past_biomass`.
    """

    truth: TrueSurvey
    lag: int
    log_errors: Array
    known: Array
    weights: Array
    past_biomass: Array

    def sample(self, year: int, outcome: Outcome, biology: Biology) -> Array:
        truth = self.truth
        index: Array = np.exp(truth.log_q + self.log_errors[year]) * truth.measure(outcome, biology) ** truth.power
        return index


@dataclass(frozen=True)
class World:
    """Years count from 0, the interim year, which is `start`. Arrays are `(year, replicate, ...)`.

    `survival` multiplies the survivors that reach each year, `implementation` the tonnes that are allowed, and
    `reporting` the catch at age. The interim year is allowed `first_tonnes`, under the TAC `first_tac`.

    The catch of a year is first seen `catch_lag` years later. With a lag of 0, the real data hold the interim year.
    """

    start: Year
    biology: Sequence[Biology]
    fishing: Sequence[Exploitation]
    survival: Array
    implementation: Array
    reporting: Array
    first_tonnes: Array
    first_tac: Array
    plus_group: bool
    surveys: Mapping[str, Survey] = field(default_factory=dict)
    part: Part = "catch"
    highest_fbar: float = 2.0
    catch_lag: int = 1

    @property
    def years(self) -> int:
        """Of advice, after the interim year."""
        return len(self.biology) - 1

    @property
    def replicates(self) -> int:
        return len(self.first_tac)

    @property
    def first_new_year(self) -> int:
        """The first after the real catches."""
        return 1 - self.catch_lag

    def conditions(self, year: Year) -> tuple[Year, Exploitation]:
        index = year.index
        survivors = age_major(year.survivors * self.survival[index])
        return replace(year, survivors=survivors, biology=self.biology[index]), self.fishing[index]


class Observations:
    """What the scientists have seen since the real catches end, in the latest year of `outcomes`."""

    def __init__(self, world: World, outcomes: Sequence[Outcome]) -> None:
        self._world = world
        self._outcomes = outcomes
        self.fleets = tuple(world.surveys)
        self._samples: dict[str, list[Array]] = {name: [] for name in world.surveys}

    def catch(self) -> Array:
        """`(replicate, new year, age)`."""
        world = self._world
        years = range(world.first_new_year, len(self._outcomes) - world.catch_lag)
        reported = [self._outcomes[year].catch_numbers * world.reporting[year] for year in years]
        return self._by_replicate(reported, world.reporting.shape[-1])

    def indices(self) -> dict[str, Array]:
        return {fleet: self.index(fleet) for fleet in self.fleets}

    def index(self, fleet: str) -> Array:
        """`(replicate, new year, column)`."""
        world, survey, samples = self._world, self._world.surveys[fleet], self._samples[fleet]
        if not samples:
            samples += [np.tile(values, (world.replicates, 1)) for values in survey.known]
        for year in range(world.first_new_year + len(samples), len(self._outcomes) - survey.lag):
            samples.append(survey.sample(year, self._outcomes[year], world.biology[year]))
        return self._by_replicate(samples, len(survey.weights))

    def biomass_index(self, fleet: str) -> Array:
        """`(replicate, year)`, with the real years first."""
        survey = self._world.surveys[fleet]
        counted = survey.weights > 0
        new = (self.index(fleet)[..., counted] * survey.weights[counted]).sum(axis=-1)
        biomass = np.hstack([np.tile(survey.past_biomass, (len(new), 1)), new])
        return biomass[:, np.isfinite(biomass).all(axis=0)]

    def _by_replicate(self, years: list[Array], columns: int) -> Array:
        return np.stack(years, axis=1) if years else np.empty((self._world.replicates, 0, columns))
