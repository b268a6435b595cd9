"""The settings of the equilibrium and the forecast."""

from typing import Annotated, Literal, Self, TypeAlias

from pydantic import Field, ValidationInfo, field_validator, model_validator

from yearclass.settings.advice import GearChange, PastYear
from yearclass.settings.data import ByAge, Choice, File
from yearclass.settings.stochastic import Simulation
from yearclass.settings.types import (
    MAX_COUNT,
    NOT_BOOLEAN,
    ORDERED,
    Age,
    Auto,
    Count,
    FileName,
    FishingMortality,
    Fraction,
    NotNegative,
    Positive,
    Section,
    Text,
    Whole,
)

Span: TypeAlias = Annotated[tuple[Whole | None, Whole | None], ORDERED]  # of years; null leaves an end open


class Growth(Section):
    k: Annotated[float, Field(gt=0, le=10), NOT_BOOLEAN] | None = None
    """Von Bertalanffy's K, per year. Without it, Beverton and Holt's model uses a curve fitted to the stock weights."""
    t0: Annotated[float, Field(ge=-20, le=20), NOT_BOOLEAN] = 0.0
    """The age of length zero."""
    winf: Positive | None = None
    """Limiting weight in kg. By default the one that best fits the stock weights."""
    linf: Positive | None = None
    """Limiting length in cm, which a mesh needs."""
    length_cv: Annotated[float, Field(ge=0, le=0.3), NOT_BOOLEAN] = 0.1
    """Coefficient of variation of length at age."""

    @model_validator(mode="after")
    def _needs_k(self) -> Self:
        if self.k is None and (self.winf or self.linf or self.t0):
            raise ValueError("needs k as well")
        return self


class Gear(Section):
    by_catch: bool = False
    """An industrial fishery, whose catch is reported apart and whose F stays the same in every option."""
    mesh: Positive | None = None
    """Today's mesh size, in mm."""
    l50: Positive | None = None
    """The length in cm of which that mesh retains half."""
    selection_range: Positive | None = None
    """The length in cm between retaining a quarter and three quarters."""
    minimum_size: Positive | None = None
    """Today's [minimum landing size](mesh.md#mesh-and-discards) in cm, or the length of which crews keep half.
    With it, a new mesh changes the share discarded."""
    sorting_range: NotNegative = 0.0
    """The length in cm between keeping a quarter and three quarters. 0 is a knife edge."""

    @model_validator(mode="after")
    def _whole_ogive(self) -> Self:
        if len({value is None for value in (self.mesh, self.l50, self.selection_range)}) > 1:
            raise ValueError("needs all of mesh, l50 and selection_range, or none")
        return self


class StockRecruit(Section):
    model: Literal["auto", "ricker", "bevholt", "segreg", "depensatory"] = "auto"
    """The curve for a forecast or an Fmsy that asks for one. `auto` takes the lowest AICc that is not degenerate."""
    lag: Age | Auto = "auto"
    """Years from spawning to recruitment. `auto` is the first age. Autumn spawners aged by winter rings need
    one more."""
    years: Span = (None, None)
    """First and last year of recruitment to fit."""
    exclude_years: list[Whole] = []
    """Single years of recruitment to [leave out of the fit](stock-recruit.md#leave-years-out-of-the-fit)."""
    accept_degenerate: bool = False
    """Uses the `model` named even if the data do not determine it, with a warning."""


class Component(Section):
    share: Positive
    """Its share of the recruits. Shares are scaled to sum to 1."""
    natural_mortality: Positive | Annotated[list[Positive], Field(min_length=2)] | None = None
    """Like the next three, one number or one an age. By default the stock's."""
    maturity: Fraction | Annotated[list[Fraction], Field(min_length=2)] | None = None
    """Proportion mature. 0 leaves the component out of the SSB."""
    weights: ByAge | None = None
    """Mean weights in the stock, in kg. Those of the catch keep their ratio to them."""
    fishing_mortality: ByAge | None = None
    """F at today's effort."""


class Equilibrium(Section):
    average_years: Count = 3
    """Biology and selectivity are means over this many last years."""
    basis: Literal["landings", "catch"] = "landings"
    """The yield that F0.1, Fmax and MSY refer to."""
    last_age: Literal["auto", "plus_group", "extinction", "annual"] = "auto"
    """[How the last age ends](per-recruit.md#the-last-age). `auto` is `plus_group` if the stock has one, `extinction`
    if its last catches are summed to extinction, and otherwise `annual`."""
    age_multipliers: Annotated[list[NotNegative], Field(min_length=2)] | None = None
    """One factor on F for each age, for a second curve by Ricker's model."""
    fecundity: ByAge | None = None
    """Eggs of a mature female, one number or one an age. It adds a curve of eggs per recruit."""
    female_share: Fraction | Annotated[list[Fraction], Field(min_length=2)] = 0.5
    """The share of females, for the eggs."""
    gears: tuple[Text, Text] | None = None
    """The two gears to set against each other. By default the two with the most F."""
    components: Annotated[dict[Text, Component], Field(max_length=6)] = {}
    """Sexes or other parts of the stock that are fished together, by name."""


class Recruitment(Section):
    method: Literal["geometric_mean", "arithmetic_mean", "median", "resample", "curve", "index", "given"] = (
        "geometric_mean"
    )
    """How future recruitment is set. `resample` draws from the `years` in a simulation, and otherwise takes their
    geometric mean. So do the years that `index` or `given` do not reach."""
    years: Annotated[int, Field(ge=2, le=MAX_COUNT), NOT_BOOLEAN] | Span = 10
    """The years of the mean: a count of last years, or the first and last, as in `[1996, 2024]` or `[1996, null]`."""
    omit_last: Annotated[int, Field(ge=0), NOT_BOOLEAN] = 0
    """The mean or the curve's fit ends this many years before the data do, to leave out poorly known year classes."""
    replace_last: Annotated[int, Field(ge=0), NOT_BOOLEAN] | Auto = 0
    """This many of the assessment's last recruitments are replaced by the method's value, and left out of its fit.
    `auto`, the default with no interim year, is 1 if a mean's `years` end just before the last, and otherwise 0."""
    index: Text | None = None
    """The fleet whose youngest age predicts recruitment, for the method `index`."""
    values: dict[Whole, Positive] = {}
    """Recruits in thousands by year, as in `{2026: 52000}`. They win over any method, and may replace a past year's."""

    @model_validator(mode="after")
    def _method_has_its_input(self) -> Self:
        if (self.method == "index") != (self.index is not None):
            raise ValueError("needs both `method: index` and the fleet's name in `index`, or neither")
        if self.method == "given" and not self.values:
            raise ValueError("needs `values` for the method `given`")
        if self.method == "curve" and isinstance(self.years, tuple):
            raise ValueError("cannot fit the curve to a span of `years`. Give that as stock_recruit.years")
        return self


class TacSource(Section):
    history: FileName | dict[Whole, PastYear] | None = None
    """That of `advice.history`."""
    applies_to: Literal["catch", "landings"] = "catch"
    """That of `advice.tac_applies_to`."""


class Interim(Section):
    basis: Literal["status_quo_f", "catch", "landings", "tac", "f", "none"] = "status_quo_f"
    """What is assumed for the year between the data and the advice. `tac` takes that year's TAC from `advice.history`.
    With `none`, the last year of the data is the interim year, and the advice is for the next."""
    value: NotNegative | None = None
    """The catch or the landings in tonnes, or the mean F. For `tac`, it stands in for the history's."""
    year: Whole | None = None
    """The year that the value is for. If it is given, next year's run refuses the old value."""
    tac_source: TacSource | None = None
    """Follows `advice` under the basis `tac`, so leave it out of a file."""

    @field_validator("basis", mode="before")
    @classmethod
    def _null_is_none(cls, basis: object) -> object:
        return "none" if basis is None else basis

    @model_validator(mode="after")
    def _value_goes_with_basis(self) -> Self:
        if self.basis == "none" and self.value is not None:
            raise ValueError("takes no `value` with `basis: none`, since that year's catch is in the data. Remove it")
        needs_value = self.basis in ("catch", "landings", "f")
        if self.basis != "tac" and needs_value != (self.value is not None):
            raise ValueError(
                "needs both `basis: catch` and a `value` in tonnes, or `basis: f` and an F, or neither. "
                "`basis: landings` takes tonnes too"
            )
        if self.basis == "f" and (self.value or 0) > 5:
            raise ValueError("needs an F of at most 5. For tonnes, use `basis: catch`")
        return self

    def year_for(self, last_catch_year: int) -> int:
        """The interim year."""
        return int(last_catch_year) + (self.basis != "none")


class Weights(Section):
    stock: File | None = None
    """A table of mean weights in the stock, by forecast year and age."""
    catch: File | None = None
    """The same for the catch. Without it, they follow from any that are given for the landings and the discards."""
    landings: File | None = None
    """The same for the landings. Without it, they [follow](forecast.md#selectivity-biology-and-weights) the catch's."""
    discards: File | None = None
    """The same for the discards."""
    unit: Literal["g", "kg"] | None = None
    """By default that of `data.units`."""

    @model_validator(mode="after")
    def _files_are_named(self) -> Self:
        if not all(choice.file for choice in self.choices.values()):
            raise ValueError("needs the `file` of each table")
        return self

    @property
    def choices(self) -> dict[str, Choice]:
        """Those that are given, by their key."""
        tables = {"stock": self.stock, "catch": self.catch, "landings": self.landings, "discards": self.discards}
        return {key: Choice(file=table) if isinstance(table, str) else table for key, table in tables.items() if table}


class MediumTerm(Section):
    target: FishingMortality | Literal["fmsy"] = "fmsy"
    """The mean F to reach."""
    steps: Annotated[int, Field(ge=1, le=50), NOT_BOOLEAN] = 4
    """Number of equal yearly steps, the first in the advice year."""
    years: Annotated[int, Field(ge=2, le=100), NOT_BOOLEAN] = 10
    """Years to project after the interim year."""

    @model_validator(mode="after")
    def _target_is_reached(self) -> Self:
        if self.steps > self.years:
            raise ValueError("needs at least as many years as steps")
        return self


class Forecast(Section):
    average_years: Count = 3
    """Biology and F at age are means over this many last years."""
    selectivity_years: Count | Span | None = None
    """The years of the mean F at age, as a count or as in `[2023, 2025]`. By default `average_years`."""
    biology_years: Count | Span | None = None
    """The same for the weights, maturity, M and landed share."""
    latest_biology: Literal["auto", "use", "ignore"] = "auto"
    """Whether the year after the last catch takes the stock weights and maturity that the data give for it. `auto` uses
    them if the assessment has numbers for that year, or if there is no interim year, and otherwise warns."""
    weights: Weights = Weights()
    """Mean weights for single years of the forecast. They win over the means and the data."""
    discard_survival: Annotated[float, Field(ge=0, le=0.95), NOT_BOOLEAN] = 0.0
    """The share of [discards that survive](forecast.md#discards-that-survive). The data must hold only those that die.
    The forecast's discards and catch then include the survivors."""
    status_quo: Literal["mean", "last_year"] = "mean"
    """`last_year` scales the mean F at age to the last year's mean F, as suits an F with a trend."""
    interim: Interim = Interim()
    recruitment: Recruitment = Recruitment()
    f_after_advice: Literal["same", "status_quo"] = "same"
    """The F in the year after the advice, which sets that year's SSB if the stock is fished before it spawns.
    `same` keeps each scenario's own."""
    ssb_target_year: Literal["auto", "advice_year", "year_after"] = "auto"
    """The year whose SSB the rules and scenarios aim at. `auto` is the advice year if over half of F comes before
    spawning."""
    gears: dict[Text, GearChange] = {}
    """Changes to gears, by name. Every option starts from the changed pattern."""
    stochastic: bool = False
    """The advice and its scenarios are medians of a [simulation](stochastic-forecast.md), with `risk.replicates`."""
    simulation: Simulation = Simulation()
    medium_term: MediumTerm = MediumTerm()

    @field_validator("recruitment")
    @classmethod
    def _span_may_replace_the_last_year(cls, recruitment: Recruitment, earlier: ValidationInfo) -> Recruitment:
        no_interim_year = earlier.data.get("interim", Interim()).basis == "none"
        is_unsaid = "replace_last" not in recruitment.model_fields_set
        if no_interim_year and is_unsaid and recruitment.method != "resample":
            return recruitment.model_copy(update={"replace_last": "auto"})
        return recruitment


class Hindcast(Section):
    years: Annotated[int, Field(ge=0, le=20), NOT_BOOLEAN] = 5
    """The data are cut at each of this many last years."""
