"""Reads every source of a stock, carrying on past a bad one so that all problems are heard at once."""

from dataclasses import dataclass, field

from yearclass.errors import InputError, Problems
from yearclass.inputs.finding.offer import Sources
from yearclass.inputs.formats.survey_times import SurveyTime, read_survey_times
from yearclass.inputs.places import quoted_problem
from yearclass.inputs.quantities import QUANTITIES
from yearclass.inputs.records import Fleet, Matrix
from yearclass.inputs.seasons.catch import Seasons
from yearclass.inputs.seasons.tables import SeasonalTables
from yearclass.messages import Message, sentences
from yearclass.notes import Notes
from yearclass.settings.data import CatchSeasons


@dataclass
class Contents:
    """By quantity. A `broken` quantity has a source, whose problem is already reported."""

    matrices: dict[str, Matrix] = field(default_factory=dict)
    fleets: dict[str, list[Fleet]] = field(default_factory=dict)
    survey_times: list[SurveyTime] = field(default_factory=list)
    broken: set[str] = field(default_factory=set)
    by_season: SeasonalTables | None = None


def read_sources(
    sources: Sources, notes: Notes, problems: Problems, *, whole: bool = False, seasons: CatchSeasons | None = None
) -> Contents:
    """With `seasons`, a table that is by season becomes a yearly one, and is kept in `by_season` too."""
    by_season = SeasonalTables(Seasons.of(seasons)) if seasons else None
    contents = Contents(broken=set(sources.broken), by_season=by_season)
    for name, files in sources.found.items():
        kind = QUANTITIES[name].kind
        ages_expected = kind != "totals" and name not in ("effort", "oldest_f")
        for source in files:
            try:
                if by_season and (tables := by_season.split(name, source, notes)):
                    if kind == "fleets":
                        contents.fleets[name] = by_season.fleets(name, tables, source.sheet.name, notes)
                    else:
                        contents.matrices[name] = by_season.matrix(name, tables, notes)
                elif kind == "fleets":
                    fleets = source.fleets(
                        notes, ages_expected=ages_expected, every_fleet=whole, catches=name == "gear_catch"
                    )
                    contents.fleets.setdefault(name, []).extend(fleets)
                elif kind == "seasons":
                    contents.survey_times = read_survey_times(source.sheet)
                else:
                    contents.matrices[name] = source.matrix(notes, ages_expected=ages_expected)
            except InputError as error:
                if kind == "terminal":  # only a starting value
                    outcome = Message("Until then this file of terminal F is not used.")
                    notes.warn(sentences(quoted_problem(error.problems[0]), outcome), severity="low")
                else:
                    contents.broken.add(name)
                    problems.add(*error.problems)
    if by_season:
        with problems.gather():
            by_season.weigh(contents.matrices, notes)
    if not sources.complete:
        contents.broken |= QUANTITIES.keys() - sources.found.keys()
    return contents
