"""The settings of a study: a simulation that needs no stock."""

from typing import Annotated, Literal, Self, TypeAlias

from pydantic import Field, ValidationInfo, field_validator, model_validator

from yearclass.settings.types import NOT_BOOLEAN, Age, FishingMortality, NotNegative, Positive, Season, Section, Text

_MOST_STEPS = 200
Rate: TypeAlias = Annotated[float, Field(gt=0, le=10), NOT_BOOLEAN]
Rates: TypeAlias = Rate | Annotated[list[Rate], Field(min_length=2)]


class TrueCohort(Section):
    """A cohort of a study"""

    f: Annotated[list[Annotated[float, Field(ge=0, le=5), NOT_BOOLEAN]], Field(min_length=2, max_length=_MOST_STEPS)]
    """True F per year in each step, youngest first."""
    m: Rates = 0.2
    """True M per year: one number, or one a step."""
    recruits: Annotated[float, Field(gt=0, le=1e15), NOT_BOOLEAN] = 10_000
    """Numbers at the start of the first step."""
    first_age: Age = 1
    """Age at the start of the first step."""
    lengths: list[Annotated[float, Field(gt=0, le=10), NOT_BOOLEAN]] | None = None
    """Each step's length in years. By default 1."""
    season: Season = (0.0, 1.0)
    """The part of each step in which fishing takes place."""
    oldest_catch: Literal["annual", "to_extinction"] = "annual"
    """`to_extinction` repeats the last step until the cohort dies out, and sums those catches."""

    @model_validator(mode="after")
    def _one_value_a_step(self) -> Self:
        if any(isinstance(values, list) and len(values) != len(self.f) for values in (self.m, self.lengths)):
            raise ValueError(f"needs {len(self.f)} values in each list, as many as in f")
        if not self.f[-1]:
            raise ValueError("needs a positive f in its last step")
        return self


class Trial(Section):
    """A trial of a study"""

    label: Text | None = None
    """Its name in the report. By default, what it changes."""
    terminal_f: FishingMortality | None = None
    """F assumed in the last step. Like the next three, it is the true value unless given."""
    m: Rate | None = None
    """M assumed at every age."""
    season: Season | None = None
    """The fishing season assumed."""
    oldest_catch: Literal["annual", "to_extinction"] | None = None
    """What the last catch is assumed to be."""
    catch: Annotated[Positive, Field(le=100)] = 1.0
    """Multiplier of the true catches."""
    equation: Literal["baranov", "pope"] = "baranov"
    """The exact catch equation, or Pope's approximation."""
    published_f: list[NotNegative] | None = None
    """F at each step in a publication, to compare with."""
    published_numbers: list[NotNegative] | None = None
    """Likewise, the numbers."""


class Experiment(Section):
    """An experiment of a study"""

    name: Text
    """Its heading in the report."""
    text: Text | None = None
    """What it shows."""
    cohort: Text
    """The name of one of `cohorts`."""
    trials: Annotated[list[Trial], Field(min_length=1, max_length=8)]
    """Up to 8 [analyses](#a-trial-of-a-study) of that cohort's catches."""


class CohortStudy(Section):
    """config/studies/<study>.yaml"""

    format_version: Literal[1] = 1
    """Version of this file's layout."""
    kind: Literal["cohort"]
    """`cohort` simulates single cohorts, and analyses their catches under right or wrong assumptions."""
    name: Text | None = None
    """The study's name in the report. By default the name of this file."""
    source: Text | None = None
    """The publication that its published figures come from."""
    cohorts: Annotated[dict[Text, TrueCohort], Field(min_length=1)]
    """The [simulated cohorts](#a-cohort-of-a-study), by name."""
    experiments: Annotated[list[Experiment], Field(min_length=1, max_length=50)]
    """A list of [experiments](#an-experiment-of-a-study)."""

    @field_validator("experiments")
    @classmethod
    def _fit_their_cohorts(cls, experiments: list[Experiment], found: ValidationInfo) -> list[Experiment]:
        if len({experiment.name for experiment in experiments}) < len(experiments):
            raise ValueError("needs a different name for each experiment")
        for experiment in experiments if "cohorts" in found.data else ():
            if experiment.cohort not in found.data["cohorts"]:
                raise ValueError(f"names the cohort `{experiment.cohort}` in {experiment.name}. Add it to `cohorts`")
            steps = len(found.data["cohorts"][experiment.cohort].f)
            for trial in experiment.trials:
                if any(one is not None and len(one) != steps for one in (trial.published_f, trial.published_numbers)):
                    raise ValueError(f"needs {steps} published values in each list of {experiment.name}, one a step")
        return experiments
