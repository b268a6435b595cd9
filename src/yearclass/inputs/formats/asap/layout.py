"""An ASAP 3 file, value by value. Only their order tells what they are, since the comments' words vary."""

import re
from dataclasses import dataclass, replace

import numpy as np

from yearclass.errors import InputError, at
from yearclass.inputs.formats.free_format import Block, Extent, Line, Stream
from yearclass.inputs.records import MAX_AGE, MAX_FLEETS, MAX_YEARS, year_range
from yearclass.models.arrays import Array

END_MARK = -23456
_FLAG = range(2)
_CURVE_PARAMETERS = 6  # of the logistic and the double logistic, which follow those by age


@dataclass(frozen=True)
class Removals:
    """A fleet's catch or its discards. `at_age` may be numbers in any unit, or proportions."""

    fleet: str
    at_age: Block
    totals: Block
    weights: Block


@dataclass(frozen=True)
class Index:
    """A row of `table` has the year, the total, its CV, the ages and their sample size.

    `selectivity` is by age, and NaN where the program estimates it.
    """

    name: str
    used: bool
    total_in_weight: bool
    ages_in_weight: bool
    has_ages: bool
    weights: Array
    month: float
    ages: tuple[float, float]
    selectivity: Array
    table: Block
    emphasis: float = 1.0


@dataclass(frozen=True)
class Contents:
    """`released` is the share of each fleet's catch that is thrown back, `(fleet, year, age)`.

    `sample_sizes` are those of the catch's ages, `(fleet, year)`.
    """

    extent: Extent
    natural_mortality: Block
    maturity: Block
    maturity_is_fecundity: bool
    before_spawning: Block
    spawning_weights: Block
    fbar_ages: tuple[int, int]
    fbar_is_weighted: bool
    catches: list[Removals]
    discards: list[Removals]
    released: Array
    release_mortality: Array
    sample_sizes: Array
    indices: list[Index]


def data_lines(lines: list[Line]) -> list[Line]:
    return [Line(line.number, line.text.partition("#")[0]) for line in lines if not line.text.startswith("#")]


def read_contents(source: str, lines: list[Line]) -> Contents:
    stream = Stream(source, data_lines(lines), lines[-1].number)
    n_years = stream.whole(range(2, MAX_YEARS + 1), "the number of years")
    first_year = stream.whole(range(10_000), "the first year")
    years = year_range(first_year, first_year + n_years - 1, source, stream.line)
    n_ages = stream.whole(range(2, MAX_AGE + 1), "the number of ages")
    n_fleets = stream.whole(range(1, MAX_FLEETS + 1), "the number of fleets")
    n_blocks = stream.whole(range(1, n_fleets * n_years + 1), "the number of selectivity blocks")
    n_indices = stream.whole(range(MAX_FLEETS + 1), "the number of indices")
    extent = Extent(source, years, np.arange(1, n_ages + 1))

    natural_mortality = stream.rows(n_years, n_ages, "natural mortality")
    maturity_is_fecundity = bool(stream.whole(_FLAG, "the fecundity option"))
    before_spawning = stream.rows(1, 1, "the share of the year before spawning")
    maturity = stream.rows(n_years, n_ages, "maturity")
    n_matrices = stream.whole(range(1, 4 * MAX_FLEETS), "the number of weight matrices")
    weights = [stream.rows(n_years, n_ages, f"weight matrix {number + 1}") for number in range(n_matrices)]
    pointers = stream.wholes(2 * n_fleets + 4, range(1, n_matrices + 1), "a pointer to a weight matrix")
    # Each fleet's catch and discards; then all catch, all discards, SSB and 1 January.
    pointed = [weights[pointer - 1] for pointer in pointers]

    stream.wholes(n_fleets * n_years, range(1, n_blocks + 1), "a fleet's selectivity block")
    stream.take(n_blocks, "the forms of selectivity")
    stream.rows(n_blocks * (n_ages + _CURVE_PARAMETERS), 4, "the fleets' selectivity")
    stream.take(2 * n_fleets, "the fleets' first and last ages")
    fbar_first = stream.whole(range(1, n_ages + 1), "the first age of mean F")
    fbar_last = stream.whole(range(fbar_first, n_ages + 1), "the last age of mean F")
    fbar_is_weighted = stream.whole(range(1, 4), "the weighting of mean F") > 1
    stream.value("the option of likelihood constants")
    release_mortality = stream.take(n_fleets, "release mortality").values[0]

    fleets = _names(lines, "fleet", n_fleets) or [f"Fleet {number + 1}" for number in range(n_fleets)]
    catches = [_removals(stream, name, "catch", pointed[2 * place]) for place, name in enumerate(fleets)]
    discards = [_removals(stream, name, "discards", pointed[2 * place + 1]) for place, name in enumerate(fleets)]
    released = np.array([stream.rows(n_years, n_ages, f"the share that {name} releases").values for name in fleets])
    names = _names(lines, "survey|index", n_indices) or [f"Index {number + 1}" for number in range(n_indices)]
    indices = _indices(stream, names, extent, weights)

    stream.take(8 + n_years, "the phases and the CVs of recruitment")
    emphasis = stream.take(n_indices, "the indices' lambdas").values[0]
    stream.take(2 * n_fleets + 2 * n_fleets * n_years, "the lambdas and CVs of the catch")
    sample_sizes = stream.take(n_years * n_fleets, "the sample sizes of the catch").values.reshape(n_years, n_fleets).T
    _to_end_mark(stream, extent, n_fleets, n_indices)
    return Contents(
        extent,
        natural_mortality,
        maturity,
        maturity_is_fecundity,
        before_spawning,
        pointed[-2],
        (fbar_first, fbar_last),
        fbar_is_weighted,
        catches,
        discards,
        released,
        release_mortality,
        sample_sizes,
        [replace(index, emphasis=float(value)) for index, value in zip(indices, emphasis, strict=True)],
    )


def _removals(stream: Stream, fleet: str, kind: str, weights: Block) -> Removals:
    n_years, n_ages = weights.values.shape
    table = stream.rows(n_years, n_ages + 1, f"the {kind} of {fleet}")
    return Removals(fleet, table.columns(slice(-1)), table.columns(slice(-1, None)), weights)


def _indices(stream: Stream, names: list[str], extent: Extent, weights: list[Block]) -> list[Index]:
    count, n_ages = len(names), len(extent.ages)
    total_units = stream.wholes(count, range(1, 3), "the unit of an index's total")
    age_units = stream.wholes(count, range(3), "the unit of an index's ages")
    pointers = stream.wholes(count, range(1, len(weights) + 1), "an index's weight matrix")
    months = stream.take(count, "the indices' months").values[0]
    linked_fleets = stream.take(count, "the indices' links to fleets").values[0]
    forms = stream.take(count, "the forms of the indices' selectivity").values[0]
    first_ages = stream.take(count, "the indices' first ages").values[0]
    last_ages = stream.take(count, "the indices' last ages").values[0]
    has_ages = stream.wholes(count, _FLAG, "the switch for an index's ages")
    used = stream.wholes(count, _FLAG, "the switch for an index")
    parameters = [stream.rows(n_ages + _CURVE_PARAMETERS, 4, f"the selectivity of {name}") for name in names]

    indices = []
    for place, name in enumerate(names):
        table = stream.rows(len(extent.years), n_ages + 4, f"the index {name}")
        if used[place]:
            _check_years(table, name, extent)
        start, phase = parameters[place].values[:n_ages, :2].T
        by_age = forms[place] == 1 and linked_fleets[place] <= 0
        indices.append(
            Index(
                name,
                used=bool(used[place]),
                total_in_weight=total_units[place] == 1,
                ages_in_weight=age_units[place] == 1,
                has_ages=bool(has_ages[place]),
                weights=weights[pointers[place] - 1].known,
                month=months[place],
                ages=(first_ages[place], last_ages[place]),
                selectivity=np.where(by_age & (phase <= 0), start, np.nan),
                table=table,
            )
        )
    return indices


def _check_years(table: Block, name: str, extent: Extent) -> None:
    for year, written, line in zip(extent.years, table.values[:, 0], table.lines[:, 0], strict=True):
        if written != year:
            raise InputError(
                f"{at(extent.source, line)}: this row of {name} should be that of {year}, but starts with {written:g}. "
                "Give one row for each year, in order, with -999 where there is no value."
            )


def _to_end_mark(stream: Stream, extent: Extent, n_fleets: int, n_indices: int) -> None:
    """Nothing here is used, but the mark proves that no value before it was lost or doubled."""
    stream.take(n_fleets * len(extent.years), "the sample sizes of the discards")
    stream.take(4 * n_fleets + 4 * n_indices + 7, "the penalties")
    stream.take(len(extent.ages) + n_fleets + n_indices + 6, "the starting values")
    stream.take(1 + n_fleets, "the options of the projection")
    last_year = stream.whole(range(10_000), "the last year of the projection")
    stream.take(5 * max(last_year - int(extent.years[-1]), 0), "the projection")
    stream.take(9, "the options of MCMC and export")
    found = stream.value(f"the end of the file, which is the test value {END_MARK}")
    if found != END_MARK:
        raise InputError(
            f"{stream.place}: the test value {END_MARK} should be here, but {found:g} is. Look for a missing or "
            "surplus value above, or save the file from ASAP 3 again."
        )


def _names(lines: list[Line], kind: str, count: int) -> list[str]:
    """They follow the end mark under `# Fleet Names` and `# Survey Names`, bare or after `#$`. All, or none."""
    names: list[str] = []
    in_list = False
    for line in lines:
        if line.text.startswith("#") and not line.text.startswith("#$"):
            in_list = re.fullmatch(rf"#+\s*({kind}) names", line.text, re.IGNORECASE) is not None
        elif in_list:
            names.append(" ".join(line.text.removeprefix("#$").split()))
    return names if len(names) == len(set(names)) == count and all(names) else []
