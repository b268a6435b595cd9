"""The settings of the cohort analysis, its tuning and their diagnostics."""

from typing import Annotated, Literal, Self, TypeAlias

from pydantic import Field, model_validator

from yearclass.settings.data import Choice, File
from yearclass.settings.sam import Sam
from yearclass.settings.types import (
    MAX_COUNT,
    MAX_REPLICATES,
    NOT_BOOLEAN,
    ORDERED,
    Age,
    Auto,
    Count,
    FileName,
    FishingMortality,
    NotNegative,
    Positive,
    Section,
    Seed,
    Text,
    Whole,
)

Method: TypeAlias = Literal["none", "pattern", "effort", "cpue", "survey", "xsa", "adapt", "sam", "external"]
Multipliers: TypeAlias = Annotated[tuple[Annotated[float, Field(ge=0.1, le=10), NOT_BOOLEAN], ...], Field(max_length=8)]


class Cohort(Section):
    equation: Literal["baranov", "pope"] = "baranov"
    """The exact catch equation, or Pope's approximation. XSA always uses Pope's."""
    terminal_f: FishingMortality | FileName | None = None
    """One number, or a table (such as `year,age,value`) covering the last year and the oldest true age. By default
    the stock's FO and FN files. Without those the untuned analysis uses 0.5, and `tuning.method: none` is refused."""
    exploitation_rate: Annotated[float, Field(gt=0, lt=1), NOT_BOOLEAN] | None = None
    """F/Z, between 0 and 1. It gives the terminal F from each cell's M, in place of `terminal_f`."""
    oldest_catch: Literal["annual", "to_extinction"] = "annual"
    """`to_extinction` says that the last age holds all that one year class gave from that age on. That is not the
    usual plus group, and needs `data.plus_group: null`."""
    converged_f: Positive = 2.0
    """An estimate counts as converged once its cohort has met this much F since. Mesnil advises 2 to 3."""

    @model_validator(mode="after")
    def _one_terminal_f(self) -> Self:
        if self.terminal_f is not None and self.exploitation_rate is not None:
            raise ValueError("takes either terminal_f or exploitation_rate, not both")
        return self


class FShrinkage(Section):
    se: Positive = 2.0
    """Standard error of the log survivors implied by mean F. Larger is weaker."""
    years: Count = 5
    """In the last year, F shrinks to its mean over this many earlier years."""
    ages: Count | Auto = "auto"
    """At the oldest true age, F shrinks to its mean over this many younger ages.
    `auto` takes half of them, and at most 5."""


class Taper(Section):
    years: Annotated[int, Field(ge=3, le=MAX_COUNT), NOT_BOOLEAN] = 20
    """Years this far back, and earlier ones, get no weight."""
    power: NotNegative = 3
    """1 is linear, 2 bisquare and 3 tricubic. 0 weights the years in range equally."""


class Xsa(Section):
    plateau_age: Age | Auto = "auto"
    """Older ages share this age's catchability (FLXSA's `qage`). `auto` is two thirds of the way through
    the true ages, and below the oldest."""
    power_model_to_age: Age | None = None
    """Up to this age, catchability depends on abundance (`rage`)."""
    min_se: Positive = 0.3
    """Floor on the standard error of an index's estimate (`min.nse`)."""
    f_shrinkage: FShrinkage | None = FShrinkage()
    """`null` uses mean F only for year classes that no index has seen."""
    population_shrinkage: bool = False
    """Shrink the ages of the power model towards their mean numbers (`shk.n`)."""
    taper: Taper | None = None
    """Down-weights early years. `null` weights all years equally."""

    @model_validator(mode="after")
    def _shrinkage_needs_power_ages(self) -> Self:
        if self.population_shrinkage and self.power_model_to_age is None:
            raise ValueError("needs power_model_to_age, which sets the ages that population_shrinkage acts on")
        return self


class OldestF(Section):
    ages: Count | Auto = "auto"
    """The mean covers this many ages below the oldest. `auto` takes a third of them, and at most 3."""
    ratio: Annotated[float, Field(ge=0.05, le=5), NOT_BOOLEAN] = 1.0
    """F at the oldest true age over that mean. Below 1, old fish escape the fishery."""


class Calibration(Section):
    omit_last: Count | Auto = "auto"
    """For `pattern`, `effort`, `cpue` and `survey`: this many last years count as not converged. `auto` goes back until
    mean F sums to `cohort.converged_f`."""
    years: Annotated[int, Field(ge=3, le=MAX_COUNT), NOT_BOOLEAN] | None = None
    """Indices and effort are calibrated over this many last converged years. `null` takes them all."""


class MeshChange(Section):
    factors: Annotated[list[Positive], Field(min_length=2)] | None = None
    """What the change multiplies F by, one factor an age, youngest first. Or else give the next four keys."""
    mesh: tuple[Positive, Positive] | None = None
    """The mesh size before and after, in mm."""
    l50: Positive | None = None
    """The length in cm of which the old mesh retains half."""
    selection_range: Positive | None = None
    """The length in cm between retaining a quarter and three quarters, with the old mesh."""
    lengths: Annotated[list[Positive], Field(min_length=2)] | None = None
    """The mean length in cm of each age while it is fished, youngest first."""
    length_cv: Annotated[float, Field(ge=0, le=0.3), NOT_BOOLEAN] = 0.1
    """Coefficient of variation of length at age."""
    share: Annotated[float, Field(gt=0, le=1), NOT_BOOLEAN] = 1.0
    """The share of F, before the change, of the gears whose mesh changed."""

    @model_validator(mode="after")
    def _factors_or_ogive(self) -> Self:
        ogive = (self.mesh, self.l50, self.selection_range, self.lengths)
        if self.factors is None and None in ogive:
            raise ValueError("needs either factors, or all of mesh, l50, selection_range and lengths")
        if self.factors is not None and (any(ogive) or self.share != 1):
            raise ValueError("takes either factors or a mesh and its selection, not both")
        return self


class Pattern(Section):
    years: Count = 5
    """The exploitation pattern is the mean of this many last converged years, for every method that uses one."""
    fbar: FishingMortality | None = None
    """Mean F in the last year, for the method `pattern`. By default that of the pattern's years."""
    changes: dict[Whole, MeshChange] = {}
    """[Known changes of mesh](tuning.md#a-known-change-of-mesh), by the first year of the new one:
    `{2022: {factors: [0.3, 0.7, 1, 1]}}`."""


class Effort(Section):
    fleets: tuple[Text, ...] = ()
    """One reference fleet, or several to combine by Daan's index. By default those whose effort varies."""
    intercept: bool = False
    """Fits F = a + b x effort, in place of F in proportion to effort."""
    age: Age | None = None
    """Fits the F of this one age to effort, in place of mean F."""


class Calibrated(Section):
    fleets: tuple[Text, ...] = ()
    """By default the commercial fleets for `cpue`, and the others for `survey`; or all, if there are none such."""
    min_se: Positive = 0.3
    """Floor on the standard error by which an index is weighted."""


class Adapt(Section):
    weights: Literal["variance", "equal"] = "variance"
    """`variance` weights each fleet and age by the inverse variance of its residuals."""
    min_se: Positive = 0.3
    """Floor on the standard error by which an index is weighted."""
    interim_survey: bool | None = None
    """`true` also fits the indices of the year after the last catch, and `init` writes that. `false` leaves them out.
    So does `null`, with a warning."""


class External(Section):
    numbers: File | None = None
    """A table of numbers at age on 1 January, in the unit of `data.units`. A long one may have a column `sd_log`."""
    fishing_mortality: File | None = None
    """A table of F at age, likewise."""
    summary: FileName | None = None
    """A table of the model's SSB, mean F and recruitment by year, with their [intervals](external.md)."""
    interval: Annotated[int, Field(ge=50, le=99), NOT_BOOLEAN] = 95
    """The level of those intervals, in per cent. As in SAM, 95 is two standard errors either side."""
    retrospective: FileName | None = None
    """A table of the model's peels, with the columns `peel`, `year`, `ssb`, `fbar` and `recruitment`."""
    interim_numbers: Literal["auto", "model", "survivors"] = "auto"
    """What the forecast starts from: the `model`'s numbers in the year after the last catch, or the `survivors` of
    the last catch year. `auto` takes the model's if the table has them, unless nothing shows them to rest on data."""
    model: Text = "another model"
    """The model's name in the report."""

    @model_validator(mode="after")
    def _two_files(self) -> Self:
        if (self.numbers is None) != (self.fishing_mortality is None):
            raise ValueError("needs both numbers and fishing_mortality")
        if any(isinstance(one, Choice) and not one.file for one in (self.numbers, self.fishing_mortality)):
            raise ValueError("needs the `file` of each table")
        if self.numbers is None and (self.summary or self.retrospective):
            raise ValueError("needs numbers and fishing_mortality as well")
        return self

    @property
    def choices(self) -> list[Choice]:
        """Numbers and F, or nothing."""
        return [
            Choice(file=one) if isinstance(one, str) else one for one in (self.numbers, self.fishing_mortality) if one
        ]


class Tuning(Section):
    method: Method = "xsa"
    """See [tuning](tuning.md). `none` passes on the cohort analysis as it is."""
    exclude_fleets: tuple[Text, ...] = ()
    """Fleets to leave out, by name."""
    biomass_indices: dict[Text, Literal["ssb", "tsb", "exploitable"]] = {}
    """What each index without ages follows, as in `{Egg survey: ssb}`; or `tsb`, or `exploitable`. By default
    `exploitable` for a commercial catch rate and `ssb` for others, with a warning."""
    max_iterations: Annotated[int, Field(ge=1, le=100_000), NOT_BOOLEAN] | Auto = "auto"
    """`auto` is 10 000 for XSA and 300 for the other methods."""
    accept_unconverged: bool = False
    """Gives advice from a fit that did not converge. The advice sheet then opens by saying so."""
    oldest_f: OldestF | Literal["given"] = OldestF()
    """Except in XSA, F at the oldest true age follows the mean of younger ages. `given` takes the terminal F of
    `cohort` instead."""
    calibration: Calibration = Calibration()
    pattern: Pattern = Pattern()
    effort: Effort = Effort()
    cpue: Calibrated = Calibrated()
    survey: Calibrated = Calibrated()
    xsa: Xsa = Xsa()
    adapt: Adapt = Adapt()
    sam: Sam = Sam()
    external: External = External()


_Cv: TypeAlias = Annotated[float, Field(gt=0, le=2), NOT_BOOLEAN]


class Bootstrap(Section):
    replicates: Annotated[int, Field(ge=0, le=MAX_REPLICATES), NOT_BOOLEAN] = 1000
    """Number of refits: at least 100, or 0 for none."""
    seed: Seed = 1
    """The same seed gives the same results."""
    catch_cv: _Cv | Annotated[list[_Cv], Field(min_length=2)] | None = None
    """The [sampling error of the catch at age](bootstrap.md#sampling-error-of-the-catch), as one CV or one an age. By
    default the catches are taken as exact."""

    @model_validator(mode="after")
    def _enough_for_percentiles(self) -> Self:
        if 0 < self.replicates < 100:
            raise ValueError("needs at least 100 replicates for its intervals, or 0 for none")
        return self


class Diagnostics(Section):
    peels: Annotated[int, Field(ge=0, le=20), NOT_BOOLEAN] = 5
    """Number of retrospective runs."""
    rho_limits: Annotated[tuple[Annotated[float, NOT_BOOLEAN], Annotated[float, NOT_BOOLEAN]], ORDERED] = (-0.15, 0.2)
    """A Mohn's rho of SSB or F outside these gives a warning. For short-lived stocks, -0.22 and 0.30 are usual."""
    jitters: Annotated[int, Field(ge=0, le=1000), NOT_BOOLEAN] = 10
    """Under `sam`, the number of refits from random start values."""
    self_tests: Annotated[int, Field(ge=0, le=1000), NOT_BOOLEAN] = 10
    """Under `sam`, the number of refits to data that are simulated from the fit."""
    seed: Seed = 1
    """Under `sam`, the same seed gives the same jitter, self-test and process residuals."""


class XsaChoices(Section):
    plateau_ages: Annotated[tuple[Age, ...], Field(max_length=12)] | Auto = "auto"
    """Other plateau ages. `auto` takes the ages either side of the assessment's, and one halfway to the youngest."""
    shrinkage_se: Annotated[tuple[Positive, ...], Field(max_length=8)] | Auto = "auto"
    """Other standard errors of the shrinkage to mean F. `auto` takes 0.5, or 2 if the assessment's is under 1."""
    taper: bool = True
    """Tries a tricubic taper of 20 years, or no taper if the assessment has one."""


class Sensitivity(Section):
    terminal_f: Multipliers = (0.5, 0.75, 1.25, 1.5)
    """Multipliers of the tuned terminal F. Each list takes up to 8, or none."""
    natural_mortality: Multipliers = (0.5, 0.75, 1.25, 1.5)
    """Multipliers of M."""
    catch: Multipliers = (0.8, 0.9, 1.1, 1.2)
    """Multipliers of every year's catch."""
    recent_catch: Multipliers = (0.8, 1.2)
    """Multipliers of the catch of the last `recent_years` only."""
    recent_years: Count = 5
    """See `recent_catch`."""
    xsa: XsaChoices | None = XsaChoices()
    """Other settings of XSA to try, under that method. `null` tries none."""
