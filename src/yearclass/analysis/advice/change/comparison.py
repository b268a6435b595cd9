"""Why the advice differs from that of a previous edition."""

from collections import Counter

import pandas as pd

from yearclass.analysis.advice.change.differences import changed_cells, changed_model, changed_settings
from yearclass.analysis.advice.change.edition import Edition
from yearclass.analysis.advice.change.stages import Stage, stages
from yearclass.analysis.advice.headline import Headline
from yearclass.analysis.advice.results import Comparison, ComparisonFacts
from yearclass.errors import SettingError
from yearclass.inputs.caveats import OTHER_AGES
from yearclass.inputs.places import quoted_problem
from yearclass.labels import STAGES
from yearclass.messages import Message, named_ages
from yearclass.notes import Notes, gathering
from yearclass.wording import whole

_ROUNDING = 1.0  # tonnes


def no_comparison(reason: str) -> Comparison:
    empty = pd.DataFrame()
    return Comparison(
        facts=ComparisonFacts(reason=reason), steps=empty, cells=empty, settings=empty, previous=empty, finding=reason
    )


def compare_editions(old: Edition, new: Edition) -> Comparison:
    before, after = old.headline, new.headline
    if before.year > after.year:
        raise SettingError(
            "previous", f"has the advice for {before.year}, but this is for {after.year}. Name an earlier one."
        )
    with gathering() as notes:
        _check_same_stock(old, new, notes)
        _check_last_years_advice(before, after, notes)
        _check_same_fbar_ages(old, new, notes)
        steps = stages(old, new)
    _note_merged_stages(steps, notes)
    cells = changed_cells(old.stock, new.stock)
    return Comparison(
        facts=_facts(before, after, Counter(cell.status for cell in cells)),
        steps=pd.DataFrame(steps),
        cells=pd.DataFrame(cells),
        settings=pd.DataFrame(changed_settings(old.settings, new.settings) + changed_model(old, new)),
        previous=old.summary[["year", "recruitment", "ssb", "fbar"]],
        notes=notes,
        finding=f"from {whole(before.catch)} t for {before.year} to {whole(after.catch)} t",
    )


def per_cent_change(before: Headline, after: Headline) -> float | None:
    """Of the advised catch. There is none from zero."""
    return 100 * (after.catch / before.catch - 1) if before.catch else None


def _facts(before: Headline, after: Headline, cells_by_status: dict[str, int]) -> ComparisonFacts:
    return ComparisonFacts(
        reason=None,
        old_year=before.year,
        old_catch=before.catch,
        new_year=after.year,
        new_catch=after.catch,
        change=per_cent_change(before, after),
        cells=cells_by_status,
    )


def _check_same_stock(old: Edition, new: Edition, notes: Notes) -> None:
    if old.stock_id != new.stock_id:
        message = Message(
            "The previous archive is of the stock {stock}. Check that it is the same stock.", stock=old.stock_id
        )
        notes.warn(message, "previous", severity="low")


def _check_last_years_advice(before: Headline, after: Headline, notes: Notes) -> None:
    last_year = after.year - 1
    in_history = after.last_advice
    if before.year < last_year:
        message = Message(
            "The previous archive has the advice for {year}, not {last_year}. Is there a later one?",
            year=before.year,
            last_year=last_year,
        )
        notes.warn(message, "previous", severity="low")
    elif before.year == last_year and in_history is not None and abs(in_history - before.catch) > _ROUNDING:
        message = Message(
            "The history gives the advice for {year} as {in_history:whole} t, but the previous archive has "
            "{in_archive:whole} t. The scenarios use the first, and the reasons for the change the second.",
            year=before.year,
            in_history=in_history,
            in_archive=before.catch,
        )
        notes.warn(message, "previous", severity="low")


def _check_same_fbar_ages(old: Edition, new: Edition, notes: Notes) -> None:
    if old.stock.fbar_ages != new.stock.fbar_ages:
        message = Message(
            "Mean F was over {before}, and is now over {after}. Check that the F reference points refer to these.",
            before=named_ages(old.stock.ages[old.stock.fbar_positions]),
            after=named_ages(new.stock.ages[new.stock.fbar_positions]),
        )
        notes.warn(message, "fbar_ages", severity="high", plain=OTHER_AGES)


def _note_merged_stages(steps: list[Stage], notes: Notes) -> None:
    for stage in steps:
        if stage.reason:
            message = Message(
                "The effect of {stage} could not be set apart, and is counted in the next step: {reason}",
                stage=STAGES[stage.stage],
                reason=quoted_problem(stage.reason),
            )
            notes.warn(message, "previous", severity="low")
