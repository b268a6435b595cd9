"""The settings files of a stock and of the project. docs/reference/settings.md is generated from them."""

from collections.abc import Collection
from typing import TYPE_CHECKING, Annotated, Literal, Self

from pydantic import Field, ValidationInfo, field_validator, model_validator

from yearclass.settings.advice import Advice, ReferencePoints
from yearclass.settings.assessment import Bootstrap, Cohort, Diagnostics, Sensitivity, Tuning
from yearclass.settings.closed_loop import ClosedLoop
from yearclass.settings.data import Data
from yearclass.settings.economics import Economics
from yearclass.settings.fleets import DynamicModel, Fleets, Production
from yearclass.settings.outlook import Equilibrium, Forecast, Gear, Growth, Hindcast, StockRecruit, TacSource
from yearclass.settings.report import Level, StandardGraphs, StockReport
from yearclass.settings.risk import Collapse, LongTerm, Risk, Strategies
from yearclass.settings.types import NOT_BOOLEAN, ORDERED, Age, Auto, FileName, Section, Text

# Keys that the loader fills in. A record that lacks one is older than the key, and the user has changed nothing.
DERIVED_KEYS = ("fbar_ages_from_init", "data.for_external")
# All that a stock of catch and effort alone can use.
_KEYS_WITHOUT_AGES = (
    *("format_version", "name", "simulated", "production", "report", "standard_graphs"),
    *(f"data.{key}" for key in ("path", "kind", "encoding", "fleets", "units", "years", "missing_catches")),
    *(f"data.files.{key}" for key in ("catch_totals", "effort", "tuning")),
)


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
    weight. Unless `model.cfg` settles them they are then a guess, and any mean F that is typed in raises a warning."""
    fbar_ages_from_init: bool = False
    """Follows the file's comments, so leave it out. Release 0.1's `init` wrote its guess as `fbar_ages`, under a
    comment that starts with `Assumed`. While both stand, the ages count as a guess."""
    cohort: Cohort = Cohort()
    tuning: Tuning = Tuning()
    bootstrap: Bootstrap = Bootstrap()
    diagnostics: Diagnostics = Diagnostics()
    growth: Growth = Growth()
    gears: dict[Text, Gear] = {}
    """What is known of each gear, by name. Gears come from the catch by gear. A tuning fleet named here counts as one
    too, and `all` stands for the whole fishery."""
    economics: Economics | None = None
    """[Prices and costs](economics.md), which add value and profit to the equilibrium and the
    scenarios."""
    stock_recruit: StockRecruit = StockRecruit()
    equilibrium: Equilibrium = Field(default=Equilibrium(), validate_default=True)
    forecast: Forecast = Forecast()
    hindcast: Hindcast = Hindcast()
    fleets: Fleets = Fleets()
    """The [gear simulator](gears.md). It runs if the catch is given by gear, or if anything is set here."""
    production: Production = Production()
    risk: Risk = Risk()
    long_term: LongTerm | None = LongTerm()
    """The [simulation](reference-points.md#the-long-term-simulation) behind Fmsy, Fp05 and Flim.
    `null` turns it off."""
    collapse: Collapse | None = Collapse()
    """The [trial of collapse](collapse.md) under constant effort. `null` turns it off."""
    reference_points: ReferencePoints = ReferencePoints()
    """A value given here wins over an estimate."""
    advice: Advice = Advice()
    strategies: Strategies = Strategies()
    closed_loop: ClosedLoop | None = None
    """[Tests advice rules](closed-loop.md) with the assessment inside the simulation. `{}` takes every default."""
    sensitivity: Sensitivity = Sensitivity()
    previous: FileName | None = None
    """An [archive](auditing.md#the-annual-rerun) of the last assessment, relative to the project. The advice sheet then
    says why the advice changed."""
    report: StockReport = StockReport()
    standard_graphs: StandardGraphs = StandardGraphs()
    """What [ICES's Standard Graphs XML](standard-graphs.md) says of the stock."""

    @field_validator("equilibrium")
    @classmethod
    def _last_age_follows_the_catches(cls, equilibrium: Equilibrium, earlier: ValidationInfo) -> Equilibrium:
        summed = earlier.data.get("cohort", Cohort()).oldest_catch == "to_extinction"
        if summed and equilibrium.last_age == "auto":
            return equilibrium.model_copy(update={"last_age": "extinction"})
        return equilibrium

    @model_validator(mode="after")
    def _data_follow_the_method(self) -> Self:
        """So the step `data` is run again for a change to or from `sam` or `external`, and for no other method."""
        if "tuning" in self.model_fields_set:
            for_sam = (self.tuning.sam.config or True) if self.tuning.method == "sam" else False
            for_external = self.tuning.external.numbers if self.tuning.method == "external" else None
            if (for_sam, for_external) != (self.data.for_sam, self.data.for_external):
                vars(self)["data"] = self.data.model_copy(update={"for_sam": for_sam, "for_external": for_external})
        return self

    @model_validator(mode="after")
    def _interim_year_follows_the_tac(self) -> Self:
        """So the forecast is run again for a change in `advice` only if it rests on the TAC."""
        if "advice" in self.model_fields_set and self.forecast.interim.basis == "tac":
            source = TacSource(history=self.advice.history, applies_to=self.advice.tac_applies_to)
            interim = self.forecast.interim.model_copy(update={"tac_source": source})
            vars(self)["forecast"] = self.forecast.model_copy(update={"interim": interim})
        return self

    @model_validator(mode="after")
    def _forecast_weights_follow_the_data(self) -> Self:
        weights = self.forecast.weights
        if weights.choices and weights.unit is None:
            weights = weights.model_copy(update={"unit": self.data.units.weights})
            vars(self)["forecast"] = self.forecast.model_copy(update={"weights": weights})
        return self

    @model_validator(mode="after")
    def _keys_suit_the_kind(self) -> Self:
        """A setting that no step of the stock reads would be ignored in silence."""
        if self.data.kind == "catch_at_age":
            unused = ["production.dynamic"] if self.production.dynamic != DynamicModel() else []
        else:
            given = self.model_dump(exclude_defaults=True)
            data = given.pop("data")
            files = data.pop("files", {})
            keys = [*given, *(f"data.{key}" for key in data), *(f"data.files.{key}" for key in files)]
            unused = [key for key in keys if key not in _KEYS_WITHOUT_AGES]
        if unused:
            raise ValueError(f"sets `{unused[0]}`, which has no use where `data.kind` is {self.data.kind}. Remove it")
        return self

    def only(self, keys: Collection[str]) -> Self:
        """A copy on which any other key raises AttributeError. So a step cannot use one that its fingerprint misses."""
        part = self.model_copy()
        for key in vars(self).keys() - set(keys):
            del vars(part)[key]
        return part

    if not TYPE_CHECKING:  # or mypy would let any misspelt key pass

        def __getattr__(self, name: str) -> object:
            if name in type(self).model_fields:
                raise AttributeError(f"The step was not handed `{name}`. Add it to its `settings` in pipeline/steps.py")
            return super().__getattr__(name)


class Report(Section):
    title: Text = "Stock assessments"
    """The site's title."""
    language: Literal["en", "es", "fr"] = "en"
    """The language of each advice sheet, with its figures and numbers. The other pages are in English."""
    interval: Level | None = None
    """The level of the [intervals](intervals.md) of each stock's estimates, in per cent. `init` writes 95, as ICES
    uses. Without it, SAM's and a stochastic forecast's are 95%, and the others 90%."""
    contact: Text | None = None
    """The email address in the Standard Graphs XML."""
    font: Text | None = None
    """A font for the characters that DejaVu Sans lacks, such as Japanese, in figures and PDFs. It is a .ttf, .otf or
    .ttc file, by its path from the project's folder, or an installed family such as `Noto Sans CJK JP`."""
    engine: Literal["auto", "quarto", "embedded"] = "auto"
    """`auto` uses Quarto where it is installed, and otherwise the embedded Pandoc and Typst."""


class ProjectSettings(Section):
    """config/config.yaml"""

    format_version: Literal[1] = 1
    """Version of this file's layout."""
    report: Report = Report()
    simulation_jobs: Annotated[int, Field(ge=1, le=500), NOT_BOOLEAN] | Auto = "auto"
    """Jobs that share each long simulation. `auto` is one for every 10 000 replicates. It changes no result."""
