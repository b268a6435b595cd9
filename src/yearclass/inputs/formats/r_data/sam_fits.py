"""A fit saved from SAM's R package, stockassessment: its data, its configuration and its weights."""

import csv
import io
import re
from dataclasses import replace

import numpy as np

from yearclass.errors import InputError
from yearclass.inputs.caveats import OTHER_SET_UP
from yearclass.inputs.formats.bundle import Bundle, Part
from yearclass.inputs.formats.r_data.grids import matrix_of, place_of
from yearclass.inputs.formats.r_data.values import Value
from yearclass.inputs.records import MAX_AGE, MAX_FLEETS, MAX_YEARS, Fleet, Follows, Matrix, ages_with_mark
from yearclass.messages import Message
from yearclass.models.arrays import Array
from yearclass.notes import Notes
from yearclass.settings.sam import CATCH
from yearclass.wording import spans

EXPORT = (
    'library(stockassessment); dir.create("export"); write.data.files(fit$data, dir = "export"); '
    'saveConf(fit$conf, "export/model.cfg")'
)

_TABLES = {
    "catchMeanWeight": "catch_weights",
    "landMeanWeight": "landings_weights",
    "disMeanWeight": "discards_weights",
    "landFrac": "landed_share",
    "stockMeanWeight": "stock_weights",
    "natMor": "natural_mortality",
    "propMat": "maturity",
    "propF": "f_before_spawning",
    "propM": "m_before_spawning",
}
_CATCH, _SURVEY, _BIOMASS = 0, 2, 3  # SAM's types of fleet
_FOLLOWS = {0: Follows("ssb"), 5: Follows("biomass")}  # by keyBiomassTreat
_FIXED_BY_SAM = re.compile(r"logFScaleMSY|implicitFunctionDelta|logScaleF.*|splinePenalty|missing")


def is_sam(value: Value) -> bool:
    """A fit, or just what `setup.sam.data` gave."""
    return value.class_name == "sam" or {"fleetTypes", "logobs"} <= value.members.keys()


def read_sam(fit: Value, name: str, file: str) -> Bundle:
    data, conf = fit.members.get("data", fit), fit.member("conf")
    types = data.member("fleetTypes").numbers.tolist()
    if types and (types[0] != _CATCH or not set(types[1:]) <= {_SURVEY, _BIOMASS}):
        raise InputError(
            f"{file}: {name} is a fit by SAM with fleets of the types {', '.join(f'{kind:g}' for kind in types[:20])}. "
            "yearclass fits one catch (0), and surveys (2 and 3). Bring its estimates in with tuning.method: external."
        )
    observations = _observations(data, len(types))
    if observations is None or len(types) != len(data.member("sampleTimes").numbers):
        raise InputError(
            f"{file}: {name} is a fit by SAM, in a layout that yearclass does not know. Load it in R as `fit`, run "
            f"this, and name the folder export: {EXPORT}"
        )
    notes = Notes()
    fleets = [_fleet(data, conf, number, observations, place_of(file, name)) for number in range(len(types))]
    if fleets[0].ages is None:
        raise InputError(f"{file}: the catch of {name} has no ages. Name a fit to catch at age.")
    plus_group = conf.member("maxAgePlusGroup").numbers[:1].tolist() == [1]
    catch = replace(fleets[0].matrix, source=place_of(file, f"{name}$catch"), plus_group=plus_group)
    if np.isnan(catch.values).any():
        message = Message(
            "{place}: SAM keeps a catch of 0 as missing, so any such catch is missing here too.", place=catch.source
        )
        notes.assume(message)
    _warn_of_what_is_not_read(fit, data, place_of(file, name), notes)

    parts = [Part(f"{name}$catch", "catch_numbers", catch, notes)]
    parts += [_table(data, key, name, file) for key in _TABLES if key in data.members]
    if fleets[1:]:
        parts.append(Part(f"{name}$surveys", "tuning", tuple(fleets[1:])))
    sam_files = {}
    if conf.members:
        sam_files["model.cfg"] = _as_cfg(conf)
        message = Message(
            "{place}: the fit's configuration and weights apply only through the files that `yearclass init` writes.",
            place=place_of(file, name),
        )
        notes.assume(message, "tuning.sam.config")
    if np.isfinite(observations[:, 4]).any():
        sam_files["observation_weights.csv"] = _as_weights(observations, fleets)
    return Bundle(
        tuple(parts),
        fbar_ages=_fbar_ages(conf),
        unused=(Message("the estimates of the SAM fit {name}", name=name),) if "pl" in fit.members else (),
        name=name,
        summary=f"SAM, {spans(fleets[0].years)}, {ages_with_mark(fleets[0].ages, plus_group)}",
        sam_files=sam_files,
    )


def _observations(data: Value, fleet_count: int) -> Array | None:
    """A row for each: its year, fleet (from 1), age, value and weight."""
    labels, logs, weights = data.member("aux").array, data.member("logobs").numbers, data.member("weight").numbers
    if labels is None or labels.ndim != 2 or labels.shape[1] < 3 or len(labels) != len(logs):
        return None
    labels = labels[:, :3]
    if not (np.abs(labels) < 10_000).all() or (labels % 1).any() or len(np.unique(labels, axis=0)) < len(labels):
        return None
    if set(labels[:, 1]) != set(range(1, fleet_count + 1)) or fleet_count > MAX_FLEETS + 1:
        return None
    if np.ptp(labels[:, 0]) >= MAX_YEARS or np.ptp(labels[:, 2]) > MAX_AGE + 1:
        return None
    with np.errstate(over="ignore"):
        values = [float(f"{value:.13g}") for value in np.exp(logs)]  # as they were before the logarithm
    return np.column_stack([labels, values, weights if len(weights) == len(logs) else np.full(len(logs), np.nan)])


def _fleet(data: Value, conf: Value, position: int, observations: Array, source: str) -> Fleet:
    names = data.attribute("fleetNames").texts
    name = "".join(names[position : position + 1]) or f"Fleet {position + 1}"
    rows = observations[observations[:, 1] == position + 1]
    years, year_of = np.unique(rows[:, 0].astype(int), return_inverse=True)
    ages, age_of = np.unique(rows[:, 2].astype(int), return_inverse=True)
    values = np.full((len(years), len(ages)), np.nan)
    values[year_of, age_of] = rows[:, 3]
    is_biomass = data.member("fleetTypes").numbers[position] == _BIOMASS
    matrix = matrix_of(values, list(map(str, years)), ["all"] if is_biomass else list(map(str, ages)), source, Notes())
    time = float(data.member("sampleTimes").numbers[position])
    if position and not 0 <= time <= 1:
        raise InputError(f"{source}: {name} is at {time:g} of the year. Give it a time from 0 to 1, in R.")
    treatment = conf.member("keyBiomassTreat").numbers[position : position + 1]
    follows = _FOLLOWS.get(treatment[0]) if is_biomass and treatment.size else None
    assert matrix.years is not None
    effort = np.ones(len(matrix.years))
    name = name if position else CATCH
    return Fleet(name, matrix.years, matrix.ages, time, time, effort, matrix.values, source, follows=follows)


def _table(data: Value, key: str, name: str, file: str) -> Part:
    """Later versions give a table of the catch a third dimension, for its fleets."""
    table, source, notes = data.member(key), place_of(file, f"{name}${key}"), Notes()
    values, labels = table.array, table.labels
    if values is None or values.shape[2:] not in ((), (1,)) or values.ndim < 2 or len(labels) < 2:
        raise InputError(f"{source} is not a table of years by ages. Load the fit in R, and export it: {EXPORT}")
    matrix: Matrix = matrix_of(values.reshape(values.shape[:2]), labels[0], labels[1], source, notes)
    return Part(f"{name}${key}", _TABLES[key], matrix, notes)


def _fbar_ages(conf: Value) -> tuple[int, int] | None:
    ages = conf.member("fbarRange").numbers
    return (int(ages[0]), int(ages[1])) if len(ages) == 2 and 0 <= ages[0] <= ages[1] <= MAX_AGE else None


def _warn_of_what_is_not_read(fit: Value, data: Value, source: str, notes: Notes) -> None:
    """What a script did to the fit, and `model.cfg` cannot say."""
    mapped = fit.member("obj").member("env").member("map").members
    held = [name for name, keys in mapped.items() if keys.numbers.size and not _FIXED_BY_SAM.fullmatch(name)]
    if held:
        message = Message(
            "{place} was fitted with {names:and} fixed or tied, in whole or in part. Give the fixed values here too, "
            "or the fit will differ.",
            place=source,
            names=held,
        )
        notes.warn(message, "tuning.sam.fixed", severity="high", plain=OTHER_SET_UP)
    if data.member("corList").items:
        message = Message(
            "{place} gives correlation matrices by year, which yearclass does not fit. Its results will differ from "
            "the group's.",
            place=source,
        )
        notes.warn(message, "tuning.method", severity="high", plain=OTHER_SET_UP)


def _as_cfg(conf: Value) -> str:
    lines = ["# The configuration of a saved fit. A table has a row for each fleet, and a column for each age."]
    for name, entry in conf.members.items():
        lines += ["", f"${name}"]
        levels, table = entry.attribute("levels").texts, entry.array
        if levels:
            by_code = dict(enumerate(levels, start=1))
            lines.append(" ".join(f'"{by_code[code]}"' if code in by_code else "NA" for code in entry.numbers))
        elif entry.texts:
            lines.append(" ".join(f'"{text}"' for text in entry.texts))
        else:
            rows = table if table is not None and table.ndim == 2 else [entry.numbers]
            lines += [" ".join(map(_as_in_r, row)) for row in rows]
    return "\n".join(lines) + "\n"


def _as_in_r(number: float) -> str:
    return f"{number:.15g}".replace("nan", "NA").replace("inf", "Inf")


def _as_weights(observations: Array, fleets: list[Fleet]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(["fleet", "year", "age", "weight"])
    for year, number, age, value, weight in observations.tolist():
        fleet = fleets[int(number) - 1]
        if np.isfinite(weight) and np.isfinite(value):
            writer.writerow([fleet.name, int(year), "" if fleet.ages is None else int(age), weight])
    return text.getvalue()
