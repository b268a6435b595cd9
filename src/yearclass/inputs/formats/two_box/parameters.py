"""The control and parameter files beside a VPA-2BOX data file. The first names the second, which holds M."""

import re
from dataclasses import dataclass, replace
from pathlib import Path, PureWindowsPath

import numpy as np

from yearclass.errors import InputError, at
from yearclass.files import in_order, read_bytes
from yearclass.inputs.formats.bundle import Part
from yearclass.inputs.formats.free_format import Block, Extent, Line, all_lines, first_lines, whole
from yearclass.inputs.formats.two_box.layout import data_lines, leading, quoted
from yearclass.inputs.records import MAX_COLUMNS

_CONTROL_SUFFIX = re.compile(r"\.(c[0-9]*|ctl|con|txt|dat|inp)", re.IGNORECASE)
_PARAMETER_SUFFIX = re.compile(r"\.(p[0-9]*|par)", re.IGNORECASE)
_LARGEST_FILE = 200_000  # bytes
_NAMES = 7  # lines: the title, then the files of data, parameters, three kinds of results, and tags
_RECRUITMENT_PARAMETERS = 5


@dataclass(frozen=True)
class Control:
    path: Path
    parameter_file: str
    n_stocks: int


@dataclass(frozen=True)
class _Parameter:
    """Its method is 0 if it is fixed at its value."""

    value: float
    method: float
    line: int


def find_controls(data_file: Path) -> list[Control]:
    """Those that name it as their data."""
    controls = []
    for path in _beside(data_file):
        if not _CONTROL_SUFFIX.fullmatch(path.suffix):
            continue
        try:
            lines = data_lines(first_lines(read_bytes(path, _LARGEST_FILE), path))
        except InputError:
            continue
        if len(lines) > _NAMES and lines[_NAMES].values and _file_name(lines[1]) == data_file.name.casefold():
            controls.append(Control(path, _file_name(lines[2]), int(lines[_NAMES].values[0])))
    return controls


def find_parameter_file(data_file: Path, controls: list[Control]) -> Path:
    """Without a control file, it is the one with the data file's stem."""
    if controls:
        names = {control.parameter_file for control in controls}
        found = [path for path in _beside(data_file) if path.name.casefold() in names]
    else:
        same_stem = [path for path in _beside(data_file) if path.stem.casefold() == data_file.stem.casefold()]
        found = [path for path in same_stem if _PARAMETER_SUFFIX.fullmatch(path.suffix)]
    if len(found) != 1:
        problem = (
            f"several lie beside it ({', '.join(path.name for path in found)})" if found else "none lies beside it"
        )
        raise InputError(
            f"{data_file.as_posix()}: VPA-2BOX keeps natural mortality in a parameter file, and {problem}. Keep the "
            "run's one control file and parameter file in that folder."
        )
    return found[0]


def mortality_part(path: Path, extent: Extent, n_indices: int) -> Part:
    """M follows one terminal parameter for each age but the last, and one F ratio a year."""
    source = path.as_posix()
    lines = all_lines(read_bytes(path, _LARGEST_FILE), path)
    parameters = _parameters(data_lines(lines), source)
    n_ages = len(extent.ages)
    start = n_ages - 1 + len(extent.years)
    chosen = parameters[start : start + n_ages]
    # Then come mixing by age and recruitment, and for each index a variance and perhaps a catchability.
    n_others = len(parameters) - (start + 2 * n_ages + _RECRUITMENT_PARAMETERS)
    if n_others < 0:
        in_place = False
    elif headings := [line.number for line in lines if _heads_mortality(line, parameters[0].line)]:
        in_place = parameters[start - 1].line < headings[0] < chosen[0].line
    else:
        in_place = n_others in (n_indices, 2 * n_indices) and parameters[start - 1].line < chosen[0].line
    if not in_place:
        raise InputError(
            f"{source}: its {len(parameters)} parameters do not suit the {len(extent.years)} years, {n_ages} ages and "
            f"{n_indices} indices of {extent.source}, so natural mortality cannot be told from the rest. Use that "
            "run's own parameter file."
        )
    for parameter in chosen:
        if parameter.method != 0:
            raise InputError(
                f"{at(source, parameter.line)}: this run estimates natural mortality, so this is only a starting "
                "value. Use a parameter file that fixes it, with method 0."
            )
    values = np.array([[parameter.value for parameter in chosen]])
    at_lines = np.array([[parameter.line for parameter in chosen]])
    f_ratios = {(parameter.value, parameter.method) for parameter in parameters[n_ages - 1 : start]}
    notes = extent.plus_group_notes(has_f_ratio=f_ratios != {(1, 0)})
    return replace(extent, source=source).part("natural_mortality", Block(values, at_lines), notes)


def _heads_mortality(line: Line, first_parameter: int) -> bool:
    return line.number > first_parameter and not data_lines([line]) and "natural mortality" in line.text.lower()


def _parameters(lines: list[Line], source: str) -> list[_Parameter]:
    """`$ 10` before a line's values repeats it ten times."""
    parameters: list[_Parameter] = []
    what = "a parameter's lower bound, value, upper bound and method"
    for line in lines:
        if line.text.startswith("$"):
            written, _, value, _, method = leading(Line(line.number, line.text[1:]), 5, f"a count and {what}", source)
            count = whole(written, range(MAX_COLUMNS + 1), "the count after $", at(source, line.number))
        else:
            _, value, _, method = leading(line, 4, what, source)
            count = 1
        parameters += [_Parameter(value, method, line.number)] * count
        if len(parameters) > _LARGEST_FILE:
            raise InputError(f"{at(source, line.number)}: there are too many parameters. Correct the counts after $.")
    return parameters


def _file_name(line: Line) -> str:
    """Only the folder of the data is searched, whatever folder the name has."""
    name = quoted(line.text) if re.search("['\"]", line.text) else line.words[0]
    return PureWindowsPath(name).name.casefold()


def _beside(data_file: Path) -> list[Path]:
    try:
        return in_order(path for path in data_file.parent.iterdir() if path.name != data_file.name and path.is_file())
    except OSError:
        return []
