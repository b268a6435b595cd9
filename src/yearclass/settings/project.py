"""Loads a project's settings, and explains what is wrong with them. Paths are relative to the project."""

import re
from collections.abc import Collection, Container, Iterator
from dataclasses import dataclass, field
from difflib import get_close_matches
from pathlib import Path
from typing import Any, TypeAlias, TypeVar, cast, get_args

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from yearclass.errors import InputError, Problems, SettingProblem, at
from yearclass.layout import STUDIES
from yearclass.settings.document import Location, read_yaml
from yearclass.settings.schema import ProjectSettings, StockSettings
from yearclass.settings.studies import STUDY_KINDS, Study
from yearclass.settings.types import FORMAT_VERSION, Section
from yearclass.wording import listed

PROJECT_FILE = Path("config/config.yaml")
STOCKS_FOLDER = Path("config/stocks")
STUDIES_FOLDER = Path("config", STUDIES)
STOCK_ID = r"[A-Za-z0-9][A-Za-z0-9_-]*(?:\.[A-Za-z0-9_-]+)*"
# Folders of results/ and of the site that are not stocks.
RESERVED_IDS = frozenset({"site", "quarto", STUDIES, "site_libs", "theme", "index.html", "index.qmd"})
# The advised catch rests on none of these, if the stock has ages.
SIDE_SECTIONS = (
    *("diagnostics", "hindcast", "fleets", "production", "collapse"),
    *("strategies", "closed_loop", "sensitivity", "previous"),
)
_GUESS_OF_INIT = re.compile(r"^# Assumed: Mean F is taken over ages? (\d+)(?:-(\d+))?,", re.MULTILINE)

S = TypeVar("S", bound=Section)
SetAside: TypeAlias = dict[tuple[str, str], tuple[str, ...]]


@dataclass(frozen=True)
class Project:
    """`broken` has the problems of each stock, or `studies/<study>`, whose settings could not be loaded.

    `set_aside` has those of each stock and side section that was left out of its settings.
    """

    settings: ProjectSettings
    stocks: dict[str, StockSettings]
    studies: dict[str, Study] = field(default_factory=dict)
    broken: dict[str, tuple[str, ...]] = field(default_factory=dict)
    set_aside: SetAside = field(default_factory=dict)


def stock_file(stock: str) -> Path:
    """The settings of a stock, or of `studies/<study>`."""
    return (STUDIES_FOLDER.parent if "/" in stock else STOCKS_FOLDER) / f"{stock}.yaml"


def check_stock_id(stock: str, place: str) -> None:
    if not re.fullmatch(STOCK_ID, stock):
        raise InputError(
            f"{place}: `{stock}` cannot identify a stock or a study. Use unaccented letters, digits, `-`, `_` and `.`; "
            "the `name` setting takes any text."
        )
    if stock.lower() in RESERVED_IDS:
        raise InputError(f"{place}: `{stock}` is the name of one of the project's own folders. Choose another.")


def load_project(
    only: str | None = None, *, tolerant: bool = False, overrides: dict[str, Any] | None = None
) -> Project:
    """The settings of the project in the current folder: all of them, or `only` a stock's or `studies/<study>`'s.

    If `tolerant`, one stock's bad settings do not stop the others, nor do those of a side step stop their stock.
    The `overrides` stand in for keys of the project's own file.
    """
    set_aside: SetAside = {}
    tolerated = set_aside if tolerant else None
    if only is not None and "/" in only:
        return Project(load_project_settings(overrides), {}, {Path(only).name: _load(stock_file(only), Study)})
    if only is not None:
        settings = load_project_settings(overrides)
        stock_settings = _with_interval(_load(stock_file(only), StockSettings, tolerated), settings)
        return Project(settings, {only: stock_settings}, set_aside=set_aside)
    problems, settings = Problems(), ProjectSettings()
    with problems.gather():
        settings = load_project_settings(overrides)
    broken: dict[str, tuple[str, ...]] = {}
    stocks = _load_all(STOCKS_FOLDER, StockSettings, problems, broken, tolerated)
    studies = _load_all(STUDIES_FOLDER, Study, problems, broken)
    if problems.found or not (tolerant and (stocks or studies)):
        problems.add(*(line for lines in broken.values() for line in lines))
    if not (stocks or studies or problems.found):
        problems.add(
            f"{Path.cwd()} holds no {STOCKS_FOLDER.as_posix()}/<stock>.yaml. "
            "Name a project's folder, or make one with `yearclass init`."
        )
    problems.raise_any()
    stocks = {stock: _with_interval(stock_settings, settings) for stock, stock_settings in stocks.items()}
    return Project(settings, stocks, studies, broken, set_aside)


def _with_interval(stock: StockSettings, project: ProjectSettings) -> StockSettings:
    """A stock that sets no level for its intervals takes the project's."""
    if stock.report.interval is not None or project.report.interval is None:
        return stock
    return stock.model_copy(update={"report": stock.report.model_copy(update={"interval": project.report.interval})})


def _load_all(
    folder: Path,
    model: type[S],
    problems: Problems,
    broken: dict[str, tuple[str, ...]],
    set_aside: SetAside | None = None,
) -> dict[str, S]:
    for path in sorted(folder.glob("*.yml")):
        problems.add(f"{path.as_posix()} would be ignored. Rename it to end in .yaml.")
    found = {}
    for path in sorted(path for path in folder.glob("*.yaml") if not path.name.startswith(".")):
        with problems.gather():
            check_stock_id(path.stem, path.as_posix())
            try:
                found[path.stem] = _load(path, model, set_aside)
            except InputError as error:
                subject = f"{STUDIES}/{path.stem}" if model is Study else path.stem
                broken[subject] = error.problems
    return found


def load_project_settings(overrides: dict[str, Any] | None = None) -> ProjectSettings:
    settings = _load(PROJECT_FILE, ProjectSettings) if PROJECT_FILE.exists() else ProjectSettings()
    return _with_overrides(settings, overrides) if overrides else settings


def load_stock_settings(stock: str) -> StockSettings:
    return _load(stock_file(stock), StockSettings)


def locate(error: InputError, stock: str) -> InputError:
    """The same problems. Those of a setting open with the settings file, and its line if the key is written there."""
    path = stock_file(stock)
    lines = {".".join(map(str, location)): line for location, line in read_yaml(path).lines.items()}
    return InputError(
        *(
            f"{at(path.as_posix(), lines.get(problem.key))}: {problem}"
            if isinstance(problem, SettingProblem)
            else problem
            for problem in error.problems
        )
    )


def _load(path: Path, model: type[S], set_aside: SetAside | None = None) -> S:
    """With `set_aside`, a stock's faulty side sections are left out, and their problems put there."""
    document = read_yaml(path)
    version = document.value.get("format_version") if isinstance(document.value, dict) else None
    if isinstance(version, int) and version > FORMAT_VERSION:
        raise InputError(
            f"{at(path.as_posix(), document.lines['format_version',])}: format version {version} is newer than "
            f"this yearclass, which reads version {FORMAT_VERSION}. Upgrade yearclass."
        )
    content = document.value
    if model is Study and isinstance(content, dict):
        # Without a known kind, there is no telling which other keys are right.
        model = cast(type[S], STUDY_KINDS.get(str(content.get("kind")), Study))
        content = {key: value for key, value in content.items() if model is not Study or key == "kind"}
    if model is StockSettings and isinstance(content, dict) and _keeps_inits_guess(content, document.text):
        content = content | {"fbar_ages_from_init": True}
    try:
        return model.model_validate(content)
    except ValidationError as error:
        errors = error.errors()
    by_section: dict[str, tuple[str, ...]] = {}
    for location, problem in _explain(errors, document.lines, model):
        section = str(location[0]) if location else ""
        placed = f"{at(path.as_posix(), document.lines.get(location))}: {problem}"
        by_section[section] = (*by_section.get(section, ()), placed)
    if set_aside is not None and (settings := _without_side_sections(content, by_section.keys())):
        set_aside |= {(path.stem, section): problems for section, problems in by_section.items()}
        return cast(S, settings)
    raise InputError(*(problem for problems in by_section.values() for problem in problems))


def _without_side_sections(content: Any, faulty: Collection[str]) -> StockSettings | None:
    """None if the advice may rest on any of them."""
    if not set(faulty) <= set(SIDE_SECTIONS):
        return None
    try:
        settings = StockSettings.model_validate({key: value for key, value in content.items() if key not in faulty})
    except ValidationError:
        return None
    return settings if settings.data.kind == "catch_at_age" else None


def _keeps_inits_guess(content: dict[str, Any], text: str) -> bool:
    """Release 0.1 wrote its guess of `fbar_ages` as a choice, and only its comment tells the two apart."""
    comment = _GUESS_OF_INIT.search(text)
    if comment is None:
        return False
    first, last = comment.groups()
    return content.get("fbar_ages") == [int(first), int(last or first)]


def validate_stock_settings(content: dict[str, Any]) -> StockSettings:
    """Settings that come from no file, as the library's keywords do."""
    try:
        return StockSettings.model_validate(content)
    except ValidationError as error:
        problems = _explain(error.errors(), set(_locations(content)), StockSettings)
        raise InputError(*(problem for _, problem in problems)) from None


def _with_overrides(settings: ProjectSettings, overrides: dict[str, Any]) -> ProjectSettings:
    """The project's settings, with some of their keys given another value."""
    content = settings.model_dump(exclude_unset=True)
    for key, value in overrides.items():
        is_section = isinstance(value, dict) and isinstance(content.get(key), dict)
        content[key] = content[key] | value if is_section else value
    try:
        return ProjectSettings.model_validate(content)
    except ValidationError as error:
        problems = _explain(error.errors(), set(_locations(content)), ProjectSettings)
        raise InputError(*(f"--config or --configfile: {problem}" for _, problem in problems)) from None


def _locations(value: Any, location: Location = ()) -> Iterator[Location]:
    yield location
    if isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _locations(item, (*location, key))


def _explain(
    errors: list[ErrorDetails], written: Container[Location], model: type[Section]
) -> Iterator[tuple[Location, str]]:
    """Each problem, at the nearest location that is `written`."""
    # A union reports once for each of its members, under locations that are not in the file.
    by_location: dict[Location, list[ErrorDetails]] = {}
    for error in errors:
        location: Location = ()
        for part in error["loc"]:
            if (*location, part) in written:
                location = (*location, part)
        by_location.setdefault(location, []).append(error)
    for location, its_errors in by_location.items():
        if any(other[: len(location)] == location and len(other) > len(location) for other in by_location):
            its_errors = [error for error in its_errors if error["type"] == "missing"]
        if its_errors:
            key = ".".join(part for part in location if isinstance(part, str))
            yield location, _problem(key, its_errors, model)


def _problem(key: str, errors: list[ErrorDetails], model: type[Section]) -> str:
    first = errors[0]
    if first["type"] == "extra_forbidden":
        return f"`{key}` is not a setting. {_suggest(key, model)}"
    if first["type"] == "missing" and isinstance(name := first["loc"][-1], str):
        return f"`{f'{key}.{name}'.lstrip('.')}` is required. Add it; docs/reference/settings.md shows how."
    requirements = dict.fromkeys(_requirement(error) for error in errors)
    wanted = listed(requirements, "or").replace(" or should be ", " or ")
    given = first["input"]
    nested = isinstance(given, dict) or (isinstance(given, list) and any(isinstance(item, dict) for item in given))
    shown = "" if nested else f" It is now {_as_written(given)}."
    return f"{f'`{key}`' if key else 'the file'} {wanted}.{shown}"


def _requirement(error: ErrorDetails) -> str:
    plain = {
        "model_type": "should hold `key: value` lines",
        "list_type": "should be a list in square brackets",
        "tuple_type": "should be a list in square brackets",
        "missing": "should be a list of two values",
        "int_parsing": "should be a whole number",
        "int_from_float": "should be a whole number",
        "int_type": "should be a whole number",
        "float_parsing": "should be a number (with a decimal point, and no spaces)",
        "float_type": "should be a number",
        "string_type": "should be text",
    }
    if error["type"] in ("too_long", "too_short"):
        limit = error["ctx"].get("max_length")
        if limit == 2:
            return "should be a list of two values"
        if limit:
            return f"should have at most {limit} entries"
        return f"should have {error['ctx']['min_length']} or more entries"
    return plain.get(error["type"]) or re.sub(r"^(Input|String|Value error,) ", "", error["msg"])


def _as_written(value: Any) -> str:
    return "empty" if value is None else f"`{str(value)[:60]}`"


def keys_of(model: type[Section], prefix: str = "") -> Iterator[str]:
    for name, setting in model.model_fields.items():
        yield prefix + name
        if section := section_of(setting.annotation):
            yield from keys_of(section, f"{prefix}{name}.")


def section_of(annotation: Any) -> type[Section] | None:
    """The group of settings that a field holds, if it holds one."""
    if isinstance(annotation, type) and issubclass(annotation, Section):
        return annotation
    return next(filter(None, map(section_of, get_args(annotation))), None)


def _suggest(key: str, model: type[Section]) -> str:
    parent, _, name = key.rpartition(".")
    known = list(keys_of(model))
    if parent and parent not in known:  # its last part is a name of the user's
        parent = parent.rpartition(".")[0]
    siblings = [other.rpartition(".")[2] for other in known if other.rpartition(".")[0] == parent]
    if close := get_close_matches(name.lower(), siblings, n=1):
        return f"Did you mean `{close[0]}`?"
    if elsewhere := [f"`{other}`" for other in known if other.rpartition(".")[2] == name]:
        return f"Did you mean {listed(elsewhere[:3], 'or')}?"
    other = ProjectSettings if model is StockSettings else StockSettings
    if not issubclass(model, Study) and key in keys_of(other):
        return f"It belongs in {other.__doc__}."
    return f"The keys here are {listed(siblings)}."
