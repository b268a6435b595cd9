"""A state-space fit with the years, ages and names that its positions stand for, and that fit from saved results."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from yearclass.analysis.assessment.assessed import with_modelled_biology
from yearclass.analysis.assessment.results import Assessment
from yearclass.analysis.assessment.sam.results import StateSpaceFiles
from yearclass.analysis.result import as_array, by_year_and_age
from yearclass.errors import YearclassError
from yearclass.inputs.sam.build import build_model
from yearclass.inputs.stock import Stock
from yearclass.models.arrays import Array, IntArray
from yearclass.models.cohort import Population
from yearclass.models.dynamics import biomass, mean_f, spawning_biomass
from yearclass.models.state_space.fit import StateSpaceFit, fit_at, parameters_of
from yearclass.models.state_space.model import Fleet, Parameter
from yearclass.models.state_space.parameters import MEASURES_BY_AGE, youngest_ages_of_states

_SAME_LIKELIHOOD = 1e-4


@dataclass(frozen=True)
class SamFit:
    """`years` are the model's, which may reach beyond those of the catch. The first of `fleet_names` is the catch."""

    fit: StateSpaceFit
    years: IntArray
    ages: IntArray
    fleet_names: tuple[str, ...]

    @property
    def is_sound(self) -> bool:
        """The search can come to rest with no error in the catches, but that is no state-space assessment."""
        finite = np.isfinite(self.fit.population.numbers).all()
        return bool(self.fit.converged and finite and not self.catch_is_exact)

    @property
    def early_surveys(self) -> list[str]:
        """Those that start before the first catch."""
        return [name for name, fleet in self.fleets[1:] if (self.years[fleet.years] < self.first_caught_year).any()]

    @property
    def first_caught_year(self) -> int:
        catch = self.fit.model.fleets[0]
        return int(self.years[catch.years[(catch.values > 0).any(axis=1)][0]])

    @property
    def has_estimates(self) -> bool:
        """Whether it has numbers to show, even if it failed."""
        return bool(np.isfinite(self.fit.negative_log_likelihood) and not self.fit.undetermined.any())

    @property
    def catch_is_exact(self) -> bool:
        return 0 in self.fit.exact_fleets

    @property
    def exact_fleets(self) -> list[str]:
        return [self.fleet_names[number] for number in self.fit.exact_fleets]

    @property
    def fleets(self) -> list[tuple[str, Fleet]]:
        return list(zip(self.fleet_names, self.fit.model.fleets, strict=True))

    @property
    def catch_years(self) -> IntArray:
        positions = self.fit.model.fleets[0].years
        return self.years[positions[0] : positions[-1] + 1]

    @property
    def last_indexed_year(self) -> int:
        positions = [survey.years[(survey.values > 0).any(axis=1)] for survey in self.fit.model.fleets[1:]]
        return int(self.years[np.concatenate(positions).max()])

    @property
    def population(self) -> Population:
        """In the years of the catch."""
        rows = self.rows_of(self.catch_years)
        return Population(self.fit.population.numbers[rows], self.fit.population.f[rows])

    @property
    def later_numbers(self) -> Array | None:
        """In the years after the last catch."""
        later = self.years > self.catch_years[-1]
        return self.fit.population.numbers[later] if later.any() else None

    @cached_property
    def summary(self) -> dict[str, Array]:
        """By model year."""
        population, biology = self.fit.population, self.fit.biology
        return {
            "recruitment": population.numbers[:, 0],
            "ssb": spawning_biomass(population.numbers, population.f, biology),
            "fbar": mean_f(population.f, self.fit.model.fbar_ages),
            "tsb": biomass(population.numbers, biology.stock_weights),
        }

    @property
    def youngest_of_f_states(self) -> IntArray:
        """For each state of F, the position of the youngest age that takes it."""
        return youngest_ages_of_states(self.fit.model)

    @property
    def modelled_biology(self) -> dict[str, pd.DataFrame]:
        """Each modelled table by year and age, with the years that the model foresees."""
        tables: dict[str, pd.DataFrame] = {}
        for name, later in self.fit.later_biology.items():
            rows = self.fit.model.weighed_years if name == "catch_weights" else slice(None)
            values = np.concatenate([getattr(self.fit.biology, name)[rows], later])
            tables[name] = by_year_and_age(self.years[rows][0] + np.arange(len(values)), self.ages, values)
        return tables

    def rows_of(self, years: IntArray) -> slice:
        return slice(int(years[0] - self.years[0]), int(years[-1] - self.years[0]) + 1)

    def ages_of(self, fleet: Fleet) -> list[int | None]:
        """One for each of its columns. An index without ages has None."""
        if fleet.measures in MEASURES_BY_AGE:
            return self.ages[fleet.ages].tolist()
        return [None]

    def assessed(self, stock: Stock) -> Stock:
        return with_modelled_biology(stock, self.modelled_biology)

    def labelling(self, fit: StateSpaceFit) -> Self:
        """Another fit, with the same first year and fleets."""
        return replace(self, fit=fit, years=self.years[: fit.model.year_count])


def saved_fit(stock: Stock, assessment: Assessment) -> SamFit:
    """The fit of the step `tuning`, from its files. `stock` must be as observed, and not as assessed."""
    files = assessment.state_space
    assert files is not None, "the assessment is not by sam"
    excluded = [fleet.name for fleet in stock.fleets if fleet.name not in assessment.fit.fleets]
    labelled = build_model(stock, files.saved.set_up, excluded)
    model = labelled.model
    values = dict(model.fixed)
    for name, index, value in files.parameters[["name", "index", "value"]].itertuples(index=False):
        values[Parameter(name, int(index))] = float(value)
    parameters = {parameter: values[parameter] for parameter in parameters_of(model)}
    shape = (model.year_count, model.age_count)
    states = Population(*(as_array(files.states[name]).reshape(shape) for name in ("numbers", "f")))
    fit = fit_at(model, parameters, _covariance(files), near=states)

    saved_likelihood = assessment.fit.negative_log_likelihood
    assert saved_likelihood is not None
    if assessment.fit.converged and not abs(fit.negative_log_likelihood - saved_likelihood) < _SAME_LIKELIHOOD:
        raise YearclassError(
            "The saved parameters of the state-space fit do not give its likelihood with these data. Make the results "
            "again with `yearclass run`."
        )
    return SamFit(fit, labelled.years, labelled.ages, tuple(labelled.fleet_names))


def _covariance(files: StateSpaceFiles) -> Array | None:
    sd = as_array(files.parameters["sd"])
    correlations = as_array(files.parameter_correlations["value"]).reshape(len(sd), len(sd))
    covariance = correlations * np.outer(sd, sd)
    return covariance if np.isfinite(covariance).all() else None
