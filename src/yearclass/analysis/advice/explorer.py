"""The table that the site's catch explorer looks up: round catches, round Fs, and the scenarios themselves."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pandas as pd

from yearclass.analysis.advice import sentences
from yearclass.analysis.advice.results import EXPLORED
from yearclass.analysis.advice.rules import Rules
from yearclass.analysis.result import as_array
from yearclass.messages import Message
from yearclass.models.arrays import Array
from yearclass.models.dynamics import MAX_FBAR
from yearclass.models.forecast import Forecast
from yearclass.models.production_biomass import Dynamics, follow, next_year

_F_STEPS, _CATCH_STEPS = 15, 40  # at least so many, up to the usual F and its catch
_FAR_STEPS = 30  # at least so many beyond twice that, where the steps may be wider
_AT_ONCE = 20  # rows; each holds every replicate of a stochastic forecast
_REFINEMENTS = 3
_HIGHEST_RELATIVE_F = 3.0


def explore(
    rules: Rules,
    scenarios: pd.DataFrame,
    outcomes: Callable[[Array], pd.DataFrame],
    sheet_points: dict[str, float],
    provisional: set[str],
) -> pd.DataFrame:
    """`scenarios` are those with the planned gears, the advice first. `outcomes` gives such rows for any Fs."""
    forecast, points = rules.forecast, rules.points
    reached = scenarios[(scenarios["status"] == "met") | (scenarios["scenario"] == "advice")]
    if "flim" not in sheet_points:
        reached = reached[reached["scenario"] != "flim"]
    lowest = float(forecast.future.lowest_fbar)
    usual = min(max(reached["fbar"].iloc[0], points["fmsy"], 2 * lowest), MAX_FBAR)
    highest = min(max(2 * usual, 1.1 * reached["fbar"].max()), MAX_FBAR)

    fbars = round_values(usual, highest, _F_STEPS)
    by_f = _in_batches(outcomes, np.append(lowest, fbars[fbars > lowest]))
    known_fbars, known_catches = as_array(by_f["fbar"]), as_array(by_f["catch"])
    catches = round_values(float(np.interp(usual, known_fbars, known_catches)), known_catches[-1], _CATCH_STEPS)
    catches = catches[(catches > known_catches[0]) & (catches < known_catches[-1])]
    by_catch = _in_batches(lambda tonnes: outcomes(_fbars_taking(forecast, tonnes, by_f)), catches)

    rows = pd.concat([reached.assign(source="scenario"), by_f.assign(source="f"), by_catch.assign(source="catch")])
    figures = zip(rows["fbar"], rows["ssb_advice_year"], rows["ssb"], strict=True)
    rows["standing"] = [sentences.standing(rules, *each, sheet_points, provisional) for each in figures]
    return rows[[column.name for column in EXPLORED]]


def explore_production(dynamics: Dynamics, biomass: float, scenarios: pd.DataFrame, year: int) -> pd.DataFrame:
    """The same for a stock without ages, from its `biomass` on 1 January of the advice `year`."""
    possible = scenarios[scenarios["relative_f"].notna()]
    highest = max(_HIGHEST_RELATIVE_F, possible["relative_f"].max())
    rows = []
    for relative_f in np.append(0.0, round_values(1.0, highest, _F_STEPS)):
        catch, left = next_year(dynamics, biomass, f=relative_f * dynamics.fmsy)
        rows.append({"source": "f", "catch": catch, "relative_f": relative_f, "relative_biomass": left / dynamics.bmsy})
    catch_at_fmsy = next_year(dynamics, biomass, f=dynamics.fmsy)[0]
    largest_catch = next_year(dynamics, biomass, f=highest * dynamics.fmsy)[0]
    for catch in round_values(catch_at_fmsy, largest_catch, _CATCH_STEPS):
        course = follow(replace(dynamics, start=biomass / dynamics.unfished), np.array([catch]))
        if not course.is_gone:
            relative_f, left = catch / course.mean[0] / dynamics.fmsy, course.january[1] / dynamics.bmsy
            rows.append({"source": "catch", "catch": catch, "relative_f": relative_f, "relative_biomass": left})
    columns = ["scenario", "basis", "catch", "relative_f", "relative_biomass"]
    explored = pd.concat([possible[columns].assign(source="scenario"), pd.DataFrame(rows)])
    figures = zip(explored["relative_f"], explored["relative_biomass"], strict=True)
    explored["standing"] = [_against_msy(relative_f, left, year) for relative_f, left in figures]
    return explored


def round_values(usual: float, highest: float, steps: int) -> Array:
    """Above zero and up to `highest`: close together up to twice the `usual` value, and further apart from there."""
    if not usual > 0:
        return np.empty(0)
    near_end = min(2 * usual, highest)
    fine = _round_step(usual / steps)
    wide = _round_step(max(fine, (highest - near_end) / _FAR_STEPS))
    near, far = _multiples(fine, near_end), _multiples(wide, highest)
    return np.append(near, far[far > near.max(initial=0.0)])


def _round_step(most: float) -> float:
    """The largest of 1, 2 or 5 times a power of ten."""
    power = 10.0 ** np.floor(np.log10(most) + 1e-9)
    return float(max(factor for factor in (1, 2, 5) if factor * power <= most * (1 + 1e-6)) * power)


def _multiples(step: float, highest: float) -> Array:
    count = int(highest / step + 1e-9)
    return np.array([float(f"{number * step:.10g}") for number in range(1, count + 1)])


def _in_batches(rows_for: Callable[[Array], pd.DataFrame], values: Array) -> pd.DataFrame:
    batches = [rows_for(values[first : first + _AT_ONCE]) for first in range(0, len(values), _AT_ONCE)]
    return pd.concat(batches) if batches else pd.DataFrame()


def _fbars_taking(forecast: Forecast, catches: Array, by_f: pd.DataFrame) -> Array:
    """Interpolated in `by_f`, and then corrected. A search from nothing would take ten times as long.

    Every figure of a row is calculated at the F that results, so none is itself interpolated.
    """
    known_fbars, known_catches = as_array(by_f["fbar"]), as_array(by_f["catch"])
    first_guess = np.interp(catches, known_catches, known_fbars)
    fbars = first_guess
    for _ in range(_REFINEMENTS):
        fbars = fbars + first_guess - np.interp(forecast.advice_year(fbars).catch, known_catches, known_fbars)
    return fbars


def _against_msy(relative_f: float, relative_biomass: float, year: int) -> Message:
    return Message(
        "F is {f_sides}. The biomass at the end of {year} is {biomass_sides}.",
        year=year,
        f_sides=sentences.against(relative_f, 1.0, Message("Fmsy")),
        biomass_sides=sentences.against(relative_biomass, 1.0, Message("Bmsy")),
    )
