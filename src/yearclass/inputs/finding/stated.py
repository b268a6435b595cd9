"""The ages of mean F, where a stock's files state them."""

from pathlib import Path

from yearclass.errors import InputError
from yearclass.inputs.caveats import OTHER_AGES
from yearclass.inputs.finding.folders import configurations
from yearclass.inputs.finding.offer import Sources
from yearclass.inputs.places import on_line
from yearclass.inputs.sam.cfg import read_cfg
from yearclass.messages import Message, named_ages
from yearclass.notes import Notes
from yearclass.settings.data import Data
from yearclass.settings.types import Auto


def stated_fbar_ages(
    sources: Sources, data: Data, wanted: tuple[int, int] | Auto, notes: Notes
) -> tuple[int, int] | Auto:
    """The setting wins over the file of catches. A configuration of SAM that is not in use only gets a warning."""
    if sources.catches and sources.bundle and sources.bundle.fbar_ages:
        if wanted == "auto":
            return sources.bundle.fbar_ages
        _compare(sources.catches.sheet.path.as_posix(), sources.bundle.fbar_ages, wanted, notes)
    elif not isinstance(data.for_sam, str):
        stated = [found for file in configurations(Path(data.path)) if (found := fbar_ages_in(file))]
        if stated and all(ages != wanted for _, ages in stated):
            _compare(*stated[0], wanted, notes)
    return wanted


def fbar_ages_in(configuration: Path) -> tuple[str, tuple[int, int]] | None:
    """With the place that states them."""
    try:
        cfg = read_cfg(configuration)
        ages = cfg.fbar_ages
    except InputError:  # it is not in use, so its faults do not matter
        return None
    return (on_line(cfg.source, cfg.entries["fbarRange"].line), ages) if ages else None


def _compare(place: str, stated: tuple[int, int], wanted: tuple[int, int] | Auto, notes: Notes) -> None:
    ages = named_ages(range(stated[0], stated[1] + 1))
    if wanted == "auto":
        message = Message(
            "{place} takes mean F over {ages}, but that file is not in use, so the ages are guessed. Give them.",
            place=place,
            ages=ages,
        )
        notes.warn(message, "fbar_ages")
    elif wanted != stated:
        message = Message(
            "{place} takes mean F over {ages}, but the settings win. Check which the reference points refer to.",
            place=place,
            ages=ages,
        )
        notes.warn(message, "fbar_ages", plain=OTHER_AGES)
