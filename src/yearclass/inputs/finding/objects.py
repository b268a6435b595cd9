"""Chooses among the named objects of R files: one stock, and any sets of indices."""

from collections.abc import Sequence

from yearclass.errors import InputError
from yearclass.inputs.caveats import UNUSED_INDEX
from yearclass.inputs.places import quoted_problem
from yearclass.inputs.sheets import Sheet
from yearclass.messages import Message
from yearclass.notes import Notes
from yearclass.wording import listed

_SETTING = "data.objects"
_MOST_LISTED = 40


def chosen_objects(sheets: list[Sheet], wanted: Sequence[str], notes: Notes) -> list[Sheet]:
    """The sheets of the objects that are `wanted` or have no rival, and those of no object at all."""
    objects = _by_name(sheets)
    chosen = list(dict.fromkeys(_named(name, objects) for name in wanted))
    stocks = [name for name, parts in objects.items() if _holds(parts, tuning=False)]
    indices = [name for name in objects if name not in stocks]
    problems = []

    chosen_stocks = [name for name in chosen if name in stocks] or stocks
    if len(chosen_stocks) > 1:
        problems.append(_several("stocks", "one", chosen_stocks, objects))
    chosen_indices = [name for name in chosen if name in indices]
    has_its_own = any(_holds(objects[name], tuning=True) for name in chosen_stocks)
    if not chosen_indices and not has_its_own:
        chosen_indices = indices
        if len(indices) > 1:
            problems.append(_several("sets of indices", "one or more", indices, objects))
        elif indices and stocks and (problem := _problem(objects[indices[0]])):
            notes.warn(
                Message("An index is left out. {problem}", problem=quoted_problem(problem)),
                severity="high",
                plain=UNUSED_INDEX,
            )
            chosen_indices = []
    if problems:
        raise InputError(*problems)

    used = chosen_stocks + chosen_indices
    if refusals := [problem for name in used if (problem := _problem(objects[name]))]:
        raise InputError(*refusals)
    if spare := [name for name in objects if name not in used]:
        message = Message("Of the R objects, this uses {used:and}, and not {spare:and}.", used=used, spare=spare)
        notes.assume(message, _SETTING)
    plain = [sheet for sheet in sheets if not (sheet.bundle and sheet.bundle.name)]
    return plain + [sheet for name in used for sheet in objects[name]]


def named_objects(sheets: list[Sheet], wanted: Sequence[str]) -> list[Sheet]:
    """The sheets of those objects alone, whatever they hold."""
    objects = _by_name(sheets)
    return [sheet for name in dict.fromkeys(_named(name, objects) for name in wanted) for sheet in objects[name]]


def _by_name(sheets: list[Sheet]) -> dict[str, list[Sheet]]:
    """A name that two files use is given with its file's, as in `run1.RData:stock`."""
    by_file: dict[tuple[str, str], list[Sheet]] = {}
    for sheet in sheets:
        if sheet.bundle and sheet.bundle.name:
            by_file.setdefault((sheet.path.name, sheet.bundle.name), []).append(sheet)
    names = [name for _, name in by_file]
    return {name if names.count(name) == 1 else f"{file}:{name}": parts for (file, name), parts in by_file.items()}


def _named(wanted: str, objects: dict[str, list[Sheet]]) -> str:
    for name, parts in objects.items():
        if wanted in (name, f"{parts[0].path.name}:{name}"):
            return name
    remedy = f"Choose from {_described(list(objects), objects)}." if objects else "No R file is read, so leave it out."
    raise InputError(f"There is no R object `{wanted}` to choose with {_SETTING} or --object. {remedy}")


def _holds(parts: list[Sheet], *, tuning: bool) -> bool:
    return any((sheet.part.quantity == "tuning") == tuning for sheet in parts if sheet.part)


def _problem(parts: list[Sheet]) -> str:
    return parts[0].bundle.problem if parts[0].bundle else ""


def _several(kind: str, how_many: str, names: list[str], objects: dict[str, list[Sheet]]) -> str:
    files = dict.fromkeys(objects[name][0].path.as_posix() for name in names)
    return (
        f"{listed(files)}: there are several {kind}: {_described(names, objects)}. Choose {how_many}, with "
        f"`--object '{names[0]}'` for init and inspect, or `objects: ['{names[0]}']` under `data` in the settings."
    )


def _described(names: list[str], objects: dict[str, list[Sheet]]) -> str:
    entries = []
    for name in names[:_MOST_LISTED]:
        bundle = objects[name][0].bundle
        assert bundle
        entries.append(f"{name} ({bundle.summary})")
    if len(names) > _MOST_LISTED:
        entries.append(f"{len(names) - _MOST_LISTED} more")
    return "; ".join(entries)
