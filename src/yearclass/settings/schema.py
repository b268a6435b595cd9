"""The settings files, and the sections that follow the assessment. docs/settings.md is generated from them."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from yearclass.settings.assessment import Bootstrap, Cohort, Diagnostics, Sensitivity, Tuning
from yearclass.settings.data import Data
from yearclass.settings.types import (
    MAX_REPLICATES,
    NOT_BOOLEAN,
    ORDERED,
    Age,
    Auto,
    Count,
    FishingMortality,
    NotNegative,
    Positive,
    Section,
    Seed,
    Text,
)


class Equilibrium(Section):
    average_years: Count = 3
    """Biology and selectivity are means over this many last years."""
    basis: Literal["landings", "catch"] = "landings"
    """The yield that F0.1 and Fmax refer to."""


class Recruitment(Section):
    method: Literal["geometric_mean"] = "geometric_mean"
    """How future recruitment is set."""
    years: Annotated[int, Field(ge=2), NOT_BOOLEAN] = 10
    """The mean covers this many years."""
    omit_last: Annotated[int, Field(ge=0), NOT_BOOLEAN] = 0
    """The mean ends this many years before the data do, to leave out poorly known year classes."""


class Interim(Section):
    basis: Literal["status_quo_f", "catch"] = "status_quo_f"
    """What is assumed for the year between the data and the advice."""
    value: NotNegative | None = None
    """The catch in tonnes, for `basis: catch`."""

    @model_validator(mode="after")
    def _value_goes_with_catch(self) -> Self:
        if (self.basis == "catch") != (self.value is not None):
            raise ValueError("needs both `basis: catch` and a `value` in tonnes, or neither")
        return self


class Forecast(Section):
    average_years: Count = 3
    """Biology and F at age are means over this many last years."""
    recruitment: Recruitment = Recruitment()
    interim: Interim = Interim()


class Risk(Section):
    replicates: Annotated[int, Field(ge=100, le=MAX_REPLICATES), NOT_BOOLEAN] = 1000
    """Number of random futures."""
    seed: Seed = 1
    """The same seed gives the same results."""


class ReferencePoints(Section):
    blim: Positive | None = None
    """Limit SSB in tonnes. By default the lowest SSB of the assessment."""
    bpa: Positive | None = None
    """Precautionary SSB in tonnes. By default Blim x exp(1.645 x 0.2)."""
    msy_btrigger: Positive | None = None
    """SSB in tonnes below which the advised F falls. By default Bpa."""
    fmsy: FishingMortality | None = None
    """Target Fbar. By default F0.1, or Fpa or Flim if a given one is lower."""
    fpa: FishingMortality | None = None
    """Precautionary Fbar. Adds a catch scenario."""
    flim: FishingMortality | None = None
    """Limit Fbar. Adds a catch scenario."""


class Advice(Section):
    below_blim: Literal["rebuild", "ignore"] = "rebuild"
    """If the MSY rule leaves SSB under Blim after the advice year, `rebuild` lowers F until it does not,
    and advises zero catch if no F is low enough."""


class StockSettings(Section):
    """config/stocks/<stock>.yaml"""

    format_version: Literal[1] = 1
    """Version of this file's layout."""
    name: Text | None = None
    """The stock's name in the report. By default the name of this file."""
    simulated: bool = False
    """Labels every page as simulated data."""
    data: Data
    fbar_ages: Annotated[tuple[Age, Age], ORDERED] | Auto = "auto"
    """First and last age of mean F. `auto` takes the true ages that hold the middle 60 % of the catch
    weight."""
    cohort: Cohort = Cohort()
    tuning: Tuning = Tuning()
    bootstrap: Bootstrap = Bootstrap()
    diagnostics: Diagnostics = Diagnostics()
    equilibrium: Equilibrium = Equilibrium()
    forecast: Forecast = Forecast()
    risk: Risk = Risk()
    reference_points: ReferencePoints = ReferencePoints()
    """A value given here wins over an estimate."""
    advice: Advice = Advice()
    sensitivity: Sensitivity = Sensitivity()


class Report(Section):
    title: Text = "Stock assessments"
    """The site's title."""
    engine: Literal["auto", "quarto", "embedded"] = "auto"
    """`auto` uses Quarto where it is installed, and otherwise the embedded Pandoc and Typst."""


class ProjectSettings(Section):
    """config/config.yaml"""

    format_version: Literal[1] = 1
    """Version of this file's layout."""
    report: Report = Report()
