"""Finds what a working group keeps beside its data: SAM's configuration, weights, and scripts that bear on the fit."""

import re
from dataclasses import dataclass
from pathlib import Path

from yearclass.errors import InputError
from yearclass.files import in_order, read_text
from yearclass.inputs.caveats import OTHER_SET_UP
from yearclass.inputs.finding.folders import CONFIG_FOLDER, DATA_FOLDERS, configurations, data_files, subfolders
from yearclass.inputs.formats.lowestoft.heading import is_cfg
from yearclass.inputs.places import on_line
from yearclass.inputs.quantities import quantity_suggested
from yearclass.inputs.sam.weight_files import listed_by_fleet
from yearclass.messages import Message
from yearclass.notes import Notes
from yearclass.wording import listed

_DATA_FOLDER = re.compile(r"(sam[_-]?)?(data|input)s?|vpa[_-]?files", re.IGNORECASE)
_SCRIPT_FOLDERS = ("", "src", "scripts", "R")
_OF_ERRORS = re.compile(r"cvs?(?![a-z])|(?<![a-z])(var|variances?|sds?|se|w|weights?)(?![a-z])", re.IGNORECASE)
_LARGEST_TEXT = 2_000_000
_FITS_SAM = re.compile(r"\bsam\.fit\(")
# What a script can do to a fit, and `model.cfg` cannot say.
_ATTACHES_WEIGHTS = re.compile(r"""attr\(.*["']weight["']\s*\)\s*(<-|=)|\$weight\b.*<-""")
_FIXES_PARAMETERS = re.compile(r"\bmap\s*(=|<-)\s*(list\b|\w*map\w*)|\bmap\$\w+\s*<-", re.IGNORECASE)
_GIVES_CORRELATIONS = re.compile(r"""attr\(.*["']co(r|v|v-weight)["']\s*\)\s*(<-|=)""")
_EDITS_CONFIGURATION = re.compile(r"\b(conf|cfg)\w*\$\w+.*<-")


@dataclass(frozen=True)
class SamFiles:
    config: Path | None = None
    weights: Path | None = None
    cvs: Path | None = None

    @property
    def by_key(self) -> dict[str, Path]:
        """Those that were found, by their keys under `tuning.sam`."""
        return {key: file for key, file in vars(self).items() if file}


def is_laid_out_for_sam(path: Path) -> bool:
    folders = _nearby_folders(path) if path.exists() else []
    return any(
        file.name.lower().endswith("cn.dat") or _is_config(file) for folder in folders for file in data_files(folder)
    )


def find_sam_files(source: Path, notes: Notes) -> SamFiles:
    """`source` is the stock's folder, or a file in it."""
    files = [file for folder in dict.fromkeys(_nearby_folders(source)) for file in data_files(folder)]
    if not any(map(_is_config, files)):
        deeper = dict.fromkeys(file.parent for file in configurations(source) if file not in files)
        files += [file for folder in deeper for file in data_files(folder)]
    config = _chosen([file for file in files if _is_config(file)], "model.cfg", "config", notes)
    if config is None:
        for file in files:
            if file.name.lower() == "model.cfg":
                message = Message(
                    "{file} is not read, since it is no configuration of the R package stockassessment. One for the "
                    "earlier ADMB program must be given again as settings.",
                    file=file.as_posix(),
                )
                notes.warn(message, "tuning.method")
    weights = _chosen([file for file in files if _lists(file, "weights")], "observation_weights.csv", "weights", notes)
    cvs = (
        None
        if weights
        else _chosen([file for file in files if _lists(file, "cvs")], "observation_cvs.csv", "cvs", notes)
    )
    return SamFiles(config, weights, cvs)


def _nearby_folders(path: Path) -> list[Path]:
    """The folder, its folders of data and of configuration, and those of configuration beside a folder of data."""
    top, *above = _tops(path)
    folders = [top, *_config_folders(top)]
    for name in DATA_FOLDERS:
        if (top / name).is_dir():
            folders += [top / name, *(_config_folders(top / name) if name == "data" else subfolders(top / name))]
    for parent in above:
        folders += [parent, *_config_folders(parent)]
    return folders


def _tops(path: Path) -> list[Path]:
    """The folder, and the one above it if this is only the assessment's data."""
    top = path if path.is_dir() else path.parent
    if not _DATA_FOLDER.fullmatch(top.resolve().name):
        return [top]
    return [top, top.parent if top.name == top.resolve().name else top.resolve().parent]


def _config_folders(folder: Path) -> list[Path]:
    return [inner for inner in subfolders(folder) if CONFIG_FOLDER.fullmatch(inner.name)]


def _text(file: Path) -> str:
    try:
        return read_text(file, _LARGEST_TEXT)
    except InputError:
        return ""


def _is_config(file: Path) -> bool:
    return is_cfg(_text(file))


def _lists(file: Path, key: str) -> bool:
    """Fish have weights too, so a table of those needs a name or a folder that speaks for it."""
    speaks_for_it = re.search("obs|sam|survey|^weights$", file.stem.lower()) or CONFIG_FOLDER.fullmatch(
        file.parent.name
    )
    return listed_by_fleet(_text(file)) == key and bool(key == "cvs" or speaks_for_it)


def _chosen(files: list[Path], usual_name: str, key: str, notes: Notes) -> Path | None:
    """Copies of one file, as TAF makes them, count once."""
    by_content: dict[str, Path] = {}
    for file in sorted(files, key=lambda file: file.name.lower() != usual_name):
        by_content.setdefault(_text(file), file)
    if not by_content:
        return None
    best, *others = by_content.values()
    if others and best.name.lower() != usual_name:
        raise InputError(
            f"{listed(file.as_posix() for file in (best, *others))} could each be tuning.sam.{key}. Call the one to "
            f"use {usual_name}."
        )
    if others:
        message = Message(
            "{file} is used, and not {others:and}.", file=best.as_posix(), others=[file.as_posix() for file in others]
        )
        notes.warn(message, f"tuning.sam.{key}")
    return best


def files_of_errors(data_folder: Path, used: set[Path]) -> list[Path]:
    """Those left out whose names suggest the CVs, variances or weights of a fleet."""
    unused = [file for file in data_files(data_folder) if file not in used]
    return [file for file in unused if _OF_ERRORS.search(file.stem) and not quantity_suggested(file.stem)]


def note_left_out(file: str, found: SamFiles, notes: Notes) -> None:
    """Of one of `files_of_errors`. Only the group's script knows which fleet it is for, and how it is used."""
    if found.weights or found.cvs:
        notes.assume(
            Message("{file} is not read, since another file gives the weights.", file=file), "tuning.sam.weights"
        )
        return
    message = Message(
        "{file} is not read. If it holds CVs or weights that the group uses, name it under its fleet in "
        "tuning.sam.fleets, as cvs or weights.",
        file=file,
    )
    notes.warn(message, "tuning.sam.fleets", plain=OTHER_SET_UP)


def note_unused(source: Path, files: list[Path], notes: Notes) -> None:
    """Under a method other than `sam`."""
    if files:
        names = [file.as_posix() for file in files]
        notes.assume(Message("Only the method sam could use {files:and}.", files=names), "tuning.method")
    if place := _first_line(_scripts(source), _FITS_SAM):
        message = Message(
            "{place} fits SAM, but the method here is another. To use sam, give its model.cfg or its options too.",
            place=place,
        )
        notes.warn(message, "tuning.method")


def warn_of_scripts(source: Path, found: SamFiles, notes: Notes) -> None:
    """No script is run. One that does more than `model.cfg` can say would make the group's fit differ from ours."""
    scripts = _scripts(source)
    if not (found.weights or found.cvs) and (place := _first_line(scripts, _ATTACHES_WEIGHTS)):
        message = Message("{place} attaches weights to observations. Give them here too.", place=place)
        notes.warn(message, "tuning.sam.weights", severity="high", plain=OTHER_SET_UP)
    if place := _first_line(scripts, _FIXES_PARAMETERS):
        message = Message("{place} may hold parameters fixed. If so, give them here too.", place=place)
        notes.warn(message, "tuning.sam.fixed", severity="high", plain=OTHER_SET_UP)
    if place := _first_line(scripts, _EDITS_CONFIGURATION):
        message = Message("{place} changes the configuration. Check that the change is in the file.", place=place)
        notes.warn(message, "tuning.sam.config", plain=OTHER_SET_UP)
    if place := _first_line(scripts, _GIVES_CORRELATIONS):
        message = Message(
            "{place} gives correlation matrices by year, which yearclass does not fit. Its results will differ from "
            "the group's.",
            place=place,
        )
        notes.warn(message, "tuning.method", severity="high", plain=OTHER_SET_UP)


def _scripts(source: Path) -> list[Path]:
    """Those that prepare the data and fit the model come first."""
    folders = [top / name for top in _tops(source) for name in _SCRIPT_FOLDERS]
    scripts = [script for folder in folders for script in in_order(folder.glob("*.[Rr]"))]
    return sorted(scripts, key=lambda script: not script.name.lower().startswith(("data", "model")))


def _first_line(scripts: list[Path], pattern: re.Pattern[str]) -> Message | None:
    for script in scripts:
        for number, line in enumerate(_text(script).split("\n"), start=1):
            if pattern.search(line.partition("#")[0][:1000]):
                return on_line(script.as_posix(), number)
    return None
