"""Weights on observations, from files of weights or of CVs."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from yearclass.errors import InputError, Problems, at
from yearclass.inputs.cells import describe, place
from yearclass.inputs.formats.tables.labels import squeezed
from yearclass.inputs.records import Cells, Fleet, Matrix
from yearclass.inputs.sam.observations import observations
from yearclass.inputs.sam.set_up import FleetSetUp, SamSetUp
from yearclass.inputs.sam.weight_files import read_by_fleet, read_for_one
from yearclass.inputs.stock import Stock
from yearclass.messages import Message
from yearclass.models.arrays import Array
from yearclass.notes import Notes
from yearclass.settings.sam import CATCH, Sam

_SAMS_NAME_FOR_THE_CATCH = "residualcatch"


@dataclass(frozen=True)
class _Given:
    """One fleet's table, and the setting that names its file."""

    matrix: Matrix
    setting: str

    @property
    def are_cvs(self) -> bool:
        return self.setting.endswith(".cvs")


def with_weights(set_up: SamSetUp, stock: Stock, settings: Sam, notes: Notes) -> SamSetUp:
    problems = Problems()
    for name, given in _read(stock, settings, notes).items():
        for fleet in set_up.fleets:
            if fleet.name == name:
                with problems.gather():
                    set_up = set_up.with_fleet(_weighted(fleet, given, stock, notes))
    problems.raise_any()
    return set_up


def _read(stock: Stock, settings: Sam, notes: Notes) -> dict[str, _Given]:
    catch = Fleet(CATCH, stock.years, stock.ages, 0.0, 1.0, np.ones(len(stock.years)), stock.catch_numbers)
    fleets = {fleet.name: fleet for fleet in (catch, *stock.fleets)}
    found: list[tuple[str, _Given]] = []
    for key in ("weights", "cvs"):
        if file := getattr(settings, key):
            for name, matrix in read_by_fleet(Path(file), key, notes, stock.encoding).items():
                fleet = fleets[_fleet_called(name, list(fleets), matrix)]
                _check_ages(matrix, fleet)
                found.append((fleet.name, _Given(matrix, f"tuning.sam.{key}")))
        for name, options in settings.fleets.items():
            if file := getattr(options, key):
                matrix = read_for_one(Path(file), key, fleets[name], notes, stock.encoding)
                found.append((name, _Given(matrix, f"tuning.sam.fleets.{name}.{key}")))

    by_fleet: dict[str, _Given] = {}
    for name, given in found:
        if name in by_fleet:
            raise InputError(
                f"{_start_of(given.matrix)}: {name} has weights from {_start_of(by_fleet[name].matrix)} already. Keep "
                "one set."
            )
        by_fleet[name] = given
    return by_fleet


def _check_ages(matrix: Matrix, fleet: Fleet) -> None:
    """One fleet's own table may cover more ages than are used, but a row that names an age means it."""
    if matrix.ages is None or fleet.ages is None:
        return
    strays = ~np.isin(matrix.ages, fleet.ages) & ~np.isnan(matrix.values)
    if strays.any():
        age = matrix.ages[strays.any(axis=0)][0]
        line = matrix.lines[:, age - matrix.ages[0]][strays[:, age - matrix.ages[0]]].min()
        raise InputError(f"{at(matrix.source, line)}: {fleet.name} has no age {age}. Correct the row, or remove it.")


def _start_of(matrix: Matrix) -> str:
    return at(matrix.source, int(min(matrix.lines[matrix.lines > 0], default=0)))


def _fleet_called(name: str, names: list[str], matrix: Matrix) -> str:
    """R often changes the spaces and dots in a name."""
    if name in names:
        return name
    alike = [other for other in names if squeezed(other) == squeezed(name)]
    if len(alike) == 1:
        return alike[0]
    if squeezed(name) == _SAMS_NAME_FOR_THE_CATCH:
        return CATCH
    raise InputError(f"{_start_of(matrix)}: there is no fleet {name[:80]}. Name one of: {'; '.join(names)}.")


def _weighted(fleet: FleetSetUp, given: _Given, stock: Stock, notes: Notes) -> FleetSetUp:
    matrix = given.matrix
    observed = observations(stock, fleet)
    if not fleet.ages and matrix.ages is not None:
        if len(matrix.ages) > 1:
            raise InputError(f"{_start_of(matrix)}: {fleet.name} has no ages. Give one value a year.")
        matrix = replace(matrix, ages=None)
    cells = matrix.on(observed.years, np.array(fleet.ages or [0]))
    used = observed.known & ~np.isnan(cells.values)
    if not used.any():
        raise InputError(
            f"{_start_of(matrix)}: none of these values is for a year and age that {fleet.name} has observed. Correct "
            "the years and ages, or remove the rows."
        )
    if (zero := used & (cells.values == 0)).any():
        raise InputError(
            f"{place(cells, zero)}: {fleet.name} has a {'CV' if given.are_cvs else 'weight'} of 0 for "
            f"{describe(cells, zero)}. Give a positive number. To leave an observation out, write NA in its own file."
        )
    _note(fleet, given, cells, observed.known & ~used, notes)
    weights = _as_weights(np.where(cells.values > 0, cells.values, np.nan), given, fleet)
    ages: tuple[int | None, ...] = fleet.ages or (None,)
    by_cell = []
    for row, column in np.argwhere(~np.isnan(weights)):
        by_cell.append((int(observed.years[row]), ages[column], float(weights[row, column])))
    return fleet.changed(weights=by_cell)


def _as_weights(values: Array, given: _Given, fleet: FleetSetUp) -> Array:
    if not given.are_cvs:
        return values
    return np.log1p(values**2) if fleet.weights_are_variances else 1 / values**2


def _note(fleet: FleetSetUp, given: _Given, cells: Cells, unweighted: np.ndarray, notes: Notes) -> None:
    blanks = {"fleet": fleet.name, "file": cells.source}
    if fleet.proportions_and_total:
        message = Message(
            "As in SAM, {fleet} takes no weights from {file}, since it is fitted as proportions.", **blanks
        )
        notes.warn(message, given.setting)
        return
    if given.are_cvs and fleet.weights_are_variances:
        message = Message("The log observations of {fleet} have variances of ln(1 + CV²), from {file}.", **blanks)
    elif given.are_cvs:
        message = Message("The observations of {fleet} have weights of 1/CV², from {file}.", **blanks)
    elif fleet.weights_are_variances:
        message = Message("The log observations of {fleet} have the variances in {file}.", **blanks)
    else:
        message = Message("The observations of {fleet} have the weights in {file}.", **blanks)
    notes.assume(message, given.setting)
    if unweighted.any():
        notes.warn(
            Message(
                "{file} has no value for {fleet} for {cells}, so those observations have the fleet's plain variance.",
                cells=describe(cells, unweighted),
                **blanks,
            ),
            given.setting,
            severity="low",
        )
