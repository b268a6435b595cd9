"""The forecast's weights, maturity and M: means over recent years, and single years' own values."""

from dataclasses import replace

import numpy as np

from yearclass.errors import InputError, SettingError
from yearclass.inputs.cells import describe, place
from yearclass.inputs.records import Cells
from yearclass.inputs.stock import Stock
from yearclass.messages import Message
from yearclass.models.arrays import Array, IntArray, ratio
from yearclass.models.averages import recent_biology, yearly_biology
from yearclass.models.dynamics import Biology
from yearclass.notes import Notes
from yearclass.settings import outlook

# The biology that an assessment has in a year without a catch.
OF_THE_STOCK = ("natural_mortality", "maturity", "stock_weights", "f_before_spawning", "m_before_spawning")

_WRONG_UNIT = 30.0  # times the mean weights
_UNLIKELY = 2.0


def mean_biology(stock: Stock, years: IntArray) -> Biology:
    """The `years` follow one another, and may reach those that the assessment has after the last catch."""
    model_years = stock.model_years
    catch = np.full((len(model_years), len(stock.ages)), np.nan)
    catch[np.isin(model_years, stock.years)] = stock.catch_numbers
    kept = (model_years >= stock.years[0]) & (model_years <= years[-1])
    tables = {name: table[kept] for name, table in vars(stock.model_biology).items()}
    return recent_biology(Biology(**tables), catch[kept], len(years))


def last_biology(stock: Stock, means: Biology) -> Biology:
    """That of the last year of the catch. The means stand in for the weights of fish that it did not catch."""
    last_year = yearly_biology(stock.biology, stock.catch_numbers, stock.years == stock.years[-1], means)
    return Biology(**{name: table[0] for name, table in vars(last_year).items()})


def latest_biology(
    stock: Stock, means: Biology, settings: outlook.Forecast, is_estimated: bool, notes: Notes
) -> Biology | None:
    """That of the year after the last catch, as far as the data give it. The catch takes the means.

    `is_estimated` says that the assessment has numbers for that year. Its own biology then makes the two SSBs agree.
    """
    year = int(stock.years[-1]) + 1
    if year in stock.model_years:
        row = stock.model_years.tolist().index(year)
        given = {name: getattr(stock.model_biology, name)[row] for name in OF_THE_STOCK}
    else:
        given = {name: np.where(np.isnan(row), getattr(means, name), row) for name, row in stock.next_biology.items()}
    if not given:
        return None

    key, by_default = "forecast.latest_biology", is_estimated or settings.interim.basis == "none"
    if settings.latest_biology == "use" or (settings.latest_biology == "auto" and by_default):
        used = Message("The forecast takes the stock weights and maturity that are given for {year}.", year=year)
        notes.assume(used, key)
        return replace(means, **given)
    unused = Message(
        "The data give stock weights or maturity for {year}, but the forecast takes the means of earlier years. To use "
        "them, set this key to `use`.",
        year=year,
    )
    differs = any(not np.allclose(row, getattr(means, name), rtol=1e-3) for name, row in given.items())
    if settings.latest_biology == "auto" and differs:
        notes.warn(unused, key)
    else:
        notes.assume(unused, key)
    return None


def with_given_weights(
    by_year: dict[int, Biology], means: Biology, weights: dict[str, Cells], needed: range, notes: Notes
) -> dict[int, Biology]:
    """`by_year` holds the years that have biology of their own already. `needed` are the years of the forecast."""
    given: dict[int, dict[str, Array]] = {}
    for key, cells in weights.items():
        name = f"{key}_weights"
        _check_sizes(key, cells, getattr(means, name), notes)
        _note_coverage(key, cells, needed if key == "stock" else needed[:-1], notes)
        for year, row in zip(cells.years.tolist(), cells.values, strict=True):
            usual = getattr(by_year.get(year, means), name)
            given.setdefault(year, {})[name] = np.where(np.isnan(row), usual, row)
    if 0 < len(weights.keys() - {"stock"}) < 3 and (means.landed_share < 1).any():
        derived = Message(
            "Only some of the weights of the catch, the landings and the discards are given. The others are set "
            "so that the landings and the discards still make up the catch."
        )
        notes.assume(derived, "forecast.weights")
    return by_year | {year: _with_weights(by_year.get(year, means), rows) for year, rows in given.items()}


def _with_weights(biology: Biology, given: dict[str, Array]) -> Biology:
    """The weights of the catch and of its two parts follow one another, where only some are given."""
    changed, landed = replace(biology, **given), biology.landed_share
    has_landings, has_discards = "landings_weights" in given, "discards_weights" in given
    landings, discards = landed * changed.landings_weights, (1 - landed) * changed.discards_weights  # per fish caught
    if "catch_weights" not in given:
        return replace(changed, catch_weights=landings + discards) if has_landings or has_discards else changed
    if has_landings and has_discards:
        return changed
    if has_landings:
        rest = np.maximum(changed.catch_weights - landings, 0.0)
        return replace(changed, discards_weights=ratio(rest, 1 - landed, biology.discards_weights))
    if has_discards:
        rest = np.maximum(changed.catch_weights - discards, 0.0)
        return replace(changed, landings_weights=ratio(rest, landed, biology.landings_weights))
    growth = ratio(changed.catch_weights, biology.catch_weights, 1.0)
    return replace(
        changed, landings_weights=biology.landings_weights * growth, discards_weights=biology.discards_weights * growth
    )


def _check_sizes(key: str, cells: Cells, means: Array, notes: Notes) -> None:
    compared = (cells.values > 0) & (means > 0)
    factors = ratio(cells.values, means, 1.0)
    if compared.any() and not 1 / _WRONG_UNIT < (factor := np.median(factors[compared])) < _WRONG_UNIT:
        raise InputError(
            f"{place(cells, compared)}: these weights are about {factor:.4g} times those of recent years. Check that "
            f"forecast.weights.{key} names the right file, and set forecast.weights.unit to its unit."
        )
    may_be_zero = key in ("landings", "discards")  # at an age that has none
    unlikely = (means > 0) & ((factors > _UNLIKELY) | (factors < 1 / _UNLIKELY))
    if may_be_zero:
        unlikely &= compared
    if unlikely.any():
        message = Message(
            "{place}: the weights for {cells} are over twice, or under half, the means of recent years. Check them.",
            place=place(cells, unlikely),
            cells=describe(cells, unlikely),
        )
        notes.warn(message, f"forecast.weights.{key}", severity="low" if may_be_zero else "medium")


def _note_coverage(key: str, cells: Cells, needed: range, notes: Notes) -> None:
    setting = f"forecast.weights.{key}"
    given = Message(
        "The forecast takes the weights of {years:spans} from {file}.", years=cells.years, file=cells.source
    )
    notes.assume(given, setting)
    complete = cells.years[np.isfinite(cells.values).all(axis=1)]
    if lacking := [year for year in needed if year not in complete]:
        message = Message(
            "{file} lacks weights for {years:spans}, so the forecast's usual ones stand in.",
            file=cells.source,
            years=lacking,
        )
        notes.warn(message, setting)


def note_surviving_discards(means: Biology, survival: float, has_by_catch: bool, is_sorted: bool, notes: Notes) -> None:
    """A catch that `is_sorted` by size can come to have discards."""
    key = "forecast.discard_survival"
    if has_by_catch:
        raise SettingError(key, "cannot be used with an industrial by-catch. Remove it, or unmark that gear.")
    if (means.landed_share == 1).all() and not is_sorted:
        raise SettingError(
            key,
            "is given, but the data have no recent discards. Add them to the data, or remove it. To try a larger "
            "minimum size, give today's as a gear's minimum_size.",
        )
    surviving = Message(
        "The data are taken to hold only the discards that die, and {share:percent}% of all discards to survive. The "
        "forecast's discards and catches include the survivors, and its F does not.",
        share=survival,
    )
    notes.assume(surviving, key, audience="manager")
