"""The settings of a stock's input files."""

from itertools import pairwise
from typing import Annotated, Literal, Self, TypeAlias

from pydantic import AfterValidator, Field, StrictBool, model_validator

from yearclass.settings.types import (
    NOT_BOOLEAN,
    ORDERED,
    Age,
    Auto,
    CodePage,
    FileName,
    NotNegative,
    Season,
    Section,
    StockKind,
    Text,
    Whole,
)


class Units(Section):
    numbers: Literal["ones", "thousands", "millions"] = "thousands"
    """Unit of the numbers of fish in the files. Results are always in thousands."""
    weights: Literal["g", "kg"] = "kg"
    """Unit of the mean weights in the files."""
    totals: Literal["kg", "tonnes", "thousand_tonnes"] = "tonnes"
    """Unit of the yearly totals in the files."""
    stated: Literal["auto", "use", "ignore"] = "auto"
    """What to do where [a file states another unit](inputs.md#units): weigh it against the values, use it, or ignore
    it."""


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
    labels: Literal["ages", "names"] | None = None
    """Whether labels such as `1` or `LL1` are `ages`, or the `names` of [series](inputs.md#ages-or-names)."""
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
    survey_times: File | None = None
    """The start and end of each survey's season, as in ICES TAF's `surveytime.csv`."""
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


class FleetData(Section):
    ages: Annotated[tuple[Age | None, Age | None], ORDERED] | None = None
    """First and last age to use; `null` leaves an end open. For an index without ages, those that it `follows`."""
    years: Annotated[tuple[Whole | None, Whole | None], ORDERED] = (None, None)
    """First and last year to use."""
    omit_years: tuple[Whole, ...] = ()
    """Single years to leave out."""
    plus_group: StrictBool | Age | None = None
    """The age into which the fleet's older ages are summed. `true` takes its last age in use, and `false` says that
    this is a single age. By default as its file marks it."""
    follows: Literal["ssb", "biomass", "numbers"] | None = None
    """What an index without ages is in proportion to. It also makes such an index of a fleet with a single column.
    `numbers` sums a fleet that has several ages."""


def _in_turn(seasons: dict[str, tuple[float, float]]) -> dict[str, tuple[float, float]]:
    bounds = sorted(seasons.values())
    if any(start == end for start, end in bounds):
        raise ValueError("should give each season some length")
    if any(earlier[1] > later[0] for earlier, later in pairwise(bounds)):
        raise ValueError("should give seasons that do not overlap")
    return seasons


CatchSeasons: TypeAlias = (
    Annotated[int, Field(ge=1, le=12), NOT_BOOLEAN]
    | Annotated[dict[Text, Season], Field(min_length=1, max_length=12), AfterValidator(_in_turn)]
)


class Data(Section):
    path: Text
    """A folder, a Lowestoft index file, a workbook or a long table, relative to the project."""
    kind: StockKind = "catch_at_age"
    """`catch_and_effort` is a stock [without ages](catch-and-effort.md), which production models assess."""
    files: Files = Files()
    """Each is a file's name, relative to the project, or [a part of a file](#a-part-of-a-file). It wins over what
    is found in `path`."""
    further_files: Literal["name", "use"] = "name"
    """For [files that a whole stock can do without](inputs.md#further-files), such as `surveytime.csv`: `name` them in
    a warning, or `use` them. `init` writes `use`."""
    objects: list[Text] = []
    """Where [R files](other-programs.md#r-files) hold several stocks or sets of indices, the names of those to use."""
    encoding: CodePage | None = None
    """The [code page](other-programs.md#text-in-other-code-pages) of this stock's text files that are not Unicode, such
    as `cp932` or `cp1251`. By default Windows-1252."""
    overrides: Overrides = Overrides()
    """Each is one number, or a list with one number an age, youngest first. It holds in every year, and wins over
    any file."""
    seasons: dict[Text, Season] = {}
    """Start and end of a fleet's fishing in fractions of the year, by name: `{IBTS Q3: [0.5, 0.75]}`."""
    fleets: dict[Text, FleetData] = {}
    """[What to use of a fleet](inputs.md#use-part-of-a-fleet), by name: `{SNS: {ages: [1, 6]}}`."""
    fishing_season: Season | Annotated[dict[Whole, Season], Field(min_length=1)] = (0.0, 1.0)
    """When the stock is fished, in fractions of the year; only M acts outside it. A season that changes is given by
    the year from which it holds: `{1990: [0, 1], 2005: [0.2, 0.45]}`."""
    catch_seasons: CatchSeasons | None = None
    """For a [catch at age by season](seasons.md): the number of equal seasons, or each one's start and end by its
    label, as in `{spring: [0.2, 0.5], autumn: [0.6, 0.9]}`."""
    units: Units = Units()
    years: Annotated[tuple[Whole | None, Whole | None], ORDERED] = (None, None)
    """First and last year. `null` at either end follows the latest unbroken run of catches."""
    first_age: Age | Auto = "auto"
    """Younger fish are left out of the catch and the stock. `auto` is the first age of the catch file."""
    plus_group: Age | Auto | None = "auto"
    """Older ages are summed into this one. `null` for none. `auto` takes the oldest age of the catch file,
    or a younger one if the oldest ages have years without a catch. Set it to the youngest if
    [the plus group changes](inputs.md#a-plus-group-that-changes)."""
    missing_catches: Literal["leave_out", "fill"] = "leave_out"
    """For a gap in the catch at age: leave out the years up to it, or [estimate it](inputs.md#gaps-in-the-catch)."""
    missing_discards: Literal["zero", "ratio"] = "zero"
    """For years with landings but no discard numbers: none, or the landings times the ratio of discards
    to landings at that age in the five nearest years that have both."""
    correct_sum_of_products: bool = False
    """Scales each year's numbers so that numbers times weights equal the reported total."""
    for_sam: bool | FileName = False
    """Follows `tuning`, so leave it out of a file. `true` keeps [all the data](inputs.md#all-the-data-for-sam), as only
    `sam` can use them. The name of a `model.cfg` also lets that settle the ages that are `auto`."""
    for_external: File | None = None
    """Follows `tuning` too. It is the other model's table of numbers, whose years are kept even without a catch."""

    @model_validator(mode="after")
    def _one_account_of_the_seasons(self) -> Self:
        if self.catch_seasons is not None and self.fishing_season != (0.0, 1.0):
            raise ValueError("takes either catch_seasons or fishing_season, not both")
        return self
