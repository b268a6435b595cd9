"""Every setting, with its type, default and meaning. docs/settings.md is generated from this."""

from typing import Annotated, Any, Literal, Self, TypeAlias

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, model_validator

FORMAT_VERSION = 1
MAX_REPLICATES = 100_000


def _not_boolean(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError("should be a number, not true or false")
    return value


def _ordered(pair: tuple[float | None, float | None]) -> tuple[float | None, float | None]:
    first, last = pair
    if first is not None and last is not None and first > last:
        raise ValueError("should give the smaller number first")
    return pair


_NOT_BOOLEAN = BeforeValidator(_not_boolean)  # last in an Annotated, or the JSON Schema loses its bounds
Whole: TypeAlias = Annotated[int, _NOT_BOOLEAN]
Age: TypeAlias = Annotated[int, Field(ge=0), _NOT_BOOLEAN]
Count: TypeAlias = Annotated[int, Field(ge=1), _NOT_BOOLEAN]
Positive: TypeAlias = Annotated[float, Field(gt=0), _NOT_BOOLEAN]
NotNegative: TypeAlias = Annotated[float, Field(ge=0), _NOT_BOOLEAN]
FishingMortality: TypeAlias = Annotated[float, Field(gt=0, le=5), _NOT_BOOLEAN]
Fraction: TypeAlias = Annotated[float, Field(ge=0, le=1), _NOT_BOOLEAN]
Text: TypeAlias = Annotated[str, Field(min_length=1)]
FileName: TypeAlias = Annotated[str, Field(min_length=1, strict=True)]
Auto: TypeAlias = Literal["auto"]


class Section(BaseModel):
    model_config = ConfigDict(
        extra="forbid", frozen=True, allow_inf_nan=False, coerce_numbers_to_str=True, use_attribute_docstrings=True
    )

    @model_validator(mode="before")
    @classmethod
    def _empty_section_takes_defaults(cls, value: Any) -> Any:
        return {} if value is None else value


class Units(Section):
    numbers: Literal["ones", "thousands", "millions"] = "thousands"
    """Unit of the numbers of fish in the files. Results are always in thousands."""
    weights: Literal["g", "kg"] = "kg"
    """Unit of the mean weights in the files."""
    totals: Literal["kg", "tonnes", "thousand_tonnes"] = "tonnes"
    """Unit of the yearly totals in the files."""


class Choice(Section):
    """A part of a file"""

    file: Text | None = None
    """The file, relative to the project. By default `data.path`, if that is a workbook or a table."""
    sheet: Text | None = None
    """The sheet of a workbook."""
    slot: Text | None = None
    """The quantity to take from a long table with a `slot` or `quantity` column."""
    column: Text | None = None
    """The column to take, where several hold data."""
    column_prefix: Text | None = None
    """The text before the ages, where a table has several blocks of them."""
    where: dict[Text, Text] = {}
    """Keeps only the rows with these labels, as in `{season: 1}`."""
    combine: Literal["sum", "mean"] | None = None
    """`sum` or `mean` merges rows that have the same year and age but other labels."""
    decimal: Literal["point", "comma"] | None = None
    """`point` or `comma`, for a table whose numbers could be read either way."""


File: TypeAlias = FileName | Choice
ByAge: TypeAlias = NotNegative | Annotated[list[NotNegative], Field(min_length=2)]


class Files(Section):
    catch_numbers: File | None = None
    """Catch in numbers at age, discards included."""
    catch_weights: File | None = None
    """Mean weights at age in the catch."""
    catch_totals: File | None = None
    """Total weight of the catch by year."""
    landings_numbers: File | None = None
    """Landings in numbers at age."""
    landings_weights: File | None = None
    """Mean weights at age in the landings."""
    landings_totals: File | None = None
    """Total weight of the landings by year."""
    discards_numbers: File | None = None
    """Discards in numbers at age."""
    discards_weights: File | None = None
    """Mean weights at age in the discards."""
    discards_totals: File | None = None
    """Total weight of the discards by year."""
    landed_share: File | None = None
    """Landed share of the catch in numbers."""
    stock_weights: File | None = None
    """Mean weights at age in the stock."""
    natural_mortality: File | None = None
    """M, per year."""
    maturity: File | None = None
    """Proportion mature."""
    f_before_spawning: File | None = None
    """Share of the year's F that comes before spawning."""
    m_before_spawning: File | None = None
    """Share of the year's M that comes before spawning."""
    oldest_f: File | None = None
    """Terminal F at the oldest age, by year (Lowestoft's FO file)."""
    last_year_f: File | None = None
    """Terminal F at age in the last year (FN)."""
    tuning: File | list[File] | None = None
    """Abundance indices: one source, or a list of them."""
    effort: File | None = None
    """Effort by gear and year."""
    gear_catch: File | None = None
    """Catch in numbers at age by gear. A gear that has effort too is a tuning fleet."""


class Overrides(Section):
    natural_mortality: ByAge | None = None
    """M, per year."""
    maturity: ByAge | None = None
    """Proportion mature."""
    stock_weights: ByAge | None = None
    """Mean weights in the stock."""
    catch_weights: ByAge | None = None
    """Mean weights in the catch."""
    landings_weights: ByAge | None = None
    """Mean weights in the landings."""
    discards_weights: ByAge | None = None
    """Mean weights in the discards."""
    landed_share: ByAge | None = None
    """Landed share of the catch in numbers."""
    f_before_spawning: ByAge | None = None
    """Share of F before spawning."""
    m_before_spawning: ByAge | None = None
    """Share of M before spawning."""


class Data(Section):
    path: Text
    """A folder, a Lowestoft index file, a workbook or a long table, relative to the project."""
    files: Files = Files()
    """Each is a file's name, relative to the project, or [a part of a file](#a-part-of-a-file). It wins over what
    is found in `path`."""
    overrides: Overrides = Overrides()
    """Each is one number, or a list with one number an age, youngest first. It holds in every year, and wins over
    any file."""
    seasons: dict[Text, Annotated[tuple[Fraction, Fraction], AfterValidator(_ordered)]] = {}
    """Start and end of a fleet's fishing in fractions of the year, by name: `{IBTS Q3: [0.5, 0.75]}`."""
    units: Units = Units()
    years: Annotated[tuple[Whole | None, Whole | None], AfterValidator(_ordered)] = (None, None)
    """First and last year. `null` at either end follows the latest unbroken run of catches."""
    plus_group: Age | Auto | None = "auto"
    """Older ages are summed into this one. `null` for none. `auto` takes the oldest age of the catch file,
    or a younger one if the oldest ages have years without a catch."""
    missing_discards: Literal["zero", "ratio"] = "zero"
    """For years with landings but no discard numbers: none, or the landings times the ratio of discards
    to landings at that age in the five nearest years that have both."""
    correct_sum_of_products: bool = False
    """Scales each year's numbers so that numbers times weights equal the reported total."""


class Cohort(Section):
    equation: Literal["baranov", "pope"] = "baranov"
    """The exact catch equation, or Pope's approximation."""
    terminal_f: FishingMortality | FileName | None = None
    """One number, or a table (such as `year,age,value`) covering the last year and the oldest true age. By default
    the stock's FO and FN files. Without those the untuned analysis uses 0.5, and `tuning.method: none` is refused."""


class FShrinkage(Section):
    se: Positive = 2.0
    """Standard error of the log survivors implied by mean F. Larger is weaker."""
    years: Count = 5
    """In the last year, F shrinks to its mean over this many earlier years."""
    ages: Count | Auto = "auto"
    """At the oldest true age, F shrinks to its mean over this many younger ages.
    `auto` takes half of them, and at most 5."""


class Taper(Section):
    years: Annotated[int, Field(ge=3), _NOT_BOOLEAN] = 20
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


class Tuning(Section):
    method: Literal["xsa", "none"] = "xsa"
    """`none` passes on the cohort analysis as it is."""
    exclude_fleets: tuple[Text, ...] = ()
    """Fleets to leave out, by name."""
    xsa: Xsa = Xsa()


class Equilibrium(Section):
    average_years: Count = 3
    """Biology and selectivity are means over this many last years."""
    basis: Literal["landings", "catch"] = "landings"
    """The yield that F0.1 and Fmax refer to."""


class Recruitment(Section):
    method: Literal["geometric_mean"] = "geometric_mean"
    """How future recruitment is set."""
    years: Annotated[int, Field(ge=2), _NOT_BOOLEAN] = 10
    """The mean covers this many years."""
    omit_last: Annotated[int, Field(ge=0), _NOT_BOOLEAN] = 0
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
    replicates: Annotated[int, Field(ge=100, le=MAX_REPLICATES), _NOT_BOOLEAN] = 1000
    """Number of random futures."""
    seed: Annotated[int, Field(ge=0), _NOT_BOOLEAN] = 1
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
    fbar_ages: Annotated[tuple[Age, Age], AfterValidator(_ordered)] | Auto = "auto"
    """First and last age of mean F. `auto` takes the true ages that hold the middle 60 % of the catch
    weight."""
    cohort: Cohort = Cohort()
    tuning: Tuning = Tuning()
    equilibrium: Equilibrium = Equilibrium()
    forecast: Forecast = Forecast()
    risk: Risk = Risk()
    reference_points: ReferencePoints = ReferencePoints()
    """A value given here wins over an estimate."""
    advice: Advice = Advice()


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
