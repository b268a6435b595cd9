"""Notes on labels that could have been read in another way."""

from yearclass.inputs.caveats import DOUBTFUL_READING
from yearclass.inputs.formats.tables.grid import Row
from yearclass.inputs.formats.tables.labels import age_of, is_age_word, is_split_year, role_of, words_in, year_of
from yearclass.inputs.formats.tables.layout import Layout
from yearclass.inputs.formats.tables.series import Reading, is_run
from yearclass.inputs.places import on_line
from yearclass.messages import Message, sentences
from yearclass.notes import Notes

_SETTING = "data.files.tuning"
_MOST_QUOTED = 4
_OLDEST_FIRST_AGE = 11
_IF_NAMES = Message(
    "If each is a series without ages, list the file in the settings with `labels: names`. To confirm the ages, write "
    "`labels: ages`."
)


def note_split_years(rows: list[Row], layout: Layout, source: str, notes: Notes) -> None:
    label = next(filter(is_split_year, _labels(rows, layout, layout.year_column)), None)
    if label:
        notes.assume(
            Message(
                "{file}: a fishing year goes by the year in which it starts, so {label} is {year}. Seasons and "
                "spawning are timed from its start, which stands for 1 January.",
                file=source,
                label=label,
                year=year_of(label),
            )
        )


def note_numbered_labels(
    rows: list[Row], layout: Layout, reading: Reading, captions: tuple[str, ...], source: str, notes: Notes
) -> None:
    if reading not in ("at_age", "indices"):
        return
    column = layout.name_column if layout.kind == "series_by_year" else layout.age_column
    if column is not None and role_of(layout.header.text(column)) == "age":
        return
    ages = {label: age for label in _labels(rows, layout, column) if (age := age_of(label))}
    place = on_line(source, layout.header.line)
    if layout.kind == "series_by_year":
        if reading == "indices" and ages and is_run(list(ages.values())):
            _note_names(list(ages), place, notes)
    elif doubtful := [label for label, age in ages.items() if not age.is_plain]:
        message = Message("{place}: read as ages: {labels:commas}.", place=place, labels=_quoted(doubtful))
        if reading == "indices":
            notes.warn(sentences(message, _IF_NAMES), _SETTING, severity="high", plain=DOUBTFUL_READING)
        elif column is not None or layout.kind == "wide_years_as_rows":
            notes.assume(message)
    elif ages and all(map(str.isdecimal, ages)) and min(map(int, ages)) > _OLDEST_FIRST_AGE:
        message = Message(
            "{place}: read as ages, though they start at {age}. If they are lengths, convert them to ages first.",
            place=place,
            age=min(map(int, ages)),
        )
        notes.warn(message, severity="high", plain=DOUBTFUL_READING)
    elif reading == "indices" and _may_be_numbered_series(list(ages), layout, captions):
        message = Message(
            "{place}: read as ages, though nothing says that they are: {labels:commas}.",
            place=place,
            labels=_quoted(list(ages)),
        )
        notes.warn(
            sentences(message, _IF_NAMES),
            _SETTING,
            severity="high" if len(ages) == 1 else "medium",
            plain=DOUBTFUL_READING,
        )


def _labels(rows: list[Row], layout: Layout, column: int | None) -> list[str]:
    """Those down a column, or without one the headings of the data."""
    if column is None:
        return [layout.header.text(index) for index in layout.values]
    return list(dict.fromkeys(row.text(column) for row in rows))


def _note_names(labels: list[str], place: Message, notes: Notes) -> None:
    message = Message(
        "{place}: read as the names of series without ages: {labels:commas}. If they are ages, list the file in the "
        "settings with `labels: ages`.",
        place=place,
        labels=_quoted(labels),
    )
    if len(labels) > 2:
        notes.warn(message, _SETTING)
    else:
        notes.assume(message, _SETTING)


def _may_be_numbered_series(labels: list[str], layout: Layout, captions: tuple[str, ...]) -> bool:
    """R numbers the rows of a table from 1, and frasyr keeps one index to a row."""
    headings = [layout.header.text(index) for index in range(layout.header.width)]
    names_ages = any(is_age_word(word) for caption in captions for word in words_in(caption))
    if not labels or names_ages or "fleet" in map(role_of, headings):
        return False
    if len(labels) == 1:
        return labels[0].isdecimal() and labels != ["0"]
    return layout.kind == "wide_ages_as_rows" and labels == [str(number + 1) for number in range(len(labels))]


def _quoted(labels: list[str]) -> list[str]:
    quoted = [f"`{label[:30]}`" for label in labels]
    return quoted if len(quoted) <= _MOST_QUOTED else [*quoted[:2], "...", quoted[-1]]
