"""Why the advice differs from that of a previous archive."""

from collections import Counter
from dataclasses import asdict
from pathlib import Path
from typing import Any

from yearclass.analysis.advice.change.assessment import Assessment
from yearclass.analysis.advice.change.differences import CELLS, SETTINGS, changed_cells, changed_settings
from yearclass.analysis.advice.change.stages import stages
from yearclass.audit.crate import opened
from yearclass.errors import InputError, SettingError
from yearclass.labels import STAGES
from yearclass.layout import SITE
from yearclass.legacy.store import StockResults
from yearclass.notes import Notes
from yearclass.wording import named, whole

_HEADERS = {
    "steps": ("stage", "catch", "change", "reason"),
    "cells": CELLS,
    "settings": SETTINGS,
    "previous": ("year", "recruitment", "ssb", "fbar"),
}


def run(results: StockResults, notes: Notes, *, previous: str | None) -> str:
    tables: dict[str, list[dict[str, Any]]] = {name: [] for name in _HEADERS}
    found: dict[str, Any] = {"reason": "no previous archive is given"}
    if previous is not None:
        if not Path(previous).is_file():
            raise missing_archive(previous)
        with opened(Path(previous), leaving_out=SITE.as_posix()) as folder:
            try:
                old = Assessment.of(folder, results.stock, previous, any_single=True)
            except InputError as error:
                raise SettingError("previous", f"cannot be used: {error}") from None
            found, tables = _compare(old, Assessment(Path.cwd(), results), notes)
    for name, header in _HEADERS.items():
        results.write_rows(f"comparison/{name}.csv", header, tables[name])
    results.write_json("comparison/comparison.json", found)
    return (
        found["reason"]
        or f"from {whole(found['old_catch'])} t for {found['old_year']} to {whole(found['new_catch'])} t"
    )


def missing_archive(previous: str) -> SettingError:
    return SettingError("previous", f"names {previous}, which is not a file. Make it with `yearclass archive`.")


def _compare(old: Assessment, new: Assessment, notes: Notes) -> tuple[dict[str, Any], dict[str, list[dict[str, Any]]]]:
    before, after = old.advice, new.advice
    if before["year"] > after["year"]:
        raise SettingError(
            "previous", f"has the advice for {before['year']}, but this is for {after['year']}. Name an earlier one."
        )
    if old.results.stock != new.results.stock:
        notes.warn(
            f"The previous archive is of the stock {old.results.stock}. Check that it is the same stock.", "previous"
        )
    if before["year"] < after["year"] - 1:
        notes.warn(
            f"The previous archive has the advice for {before['year']}, not {after['year'] - 1}. Is there a later one?",
            "previous",
        )
    elif (
        before["year"] < after["year"]
        and after["last_advice"] is not None
        and abs(after["last_advice"] - before["catch"]) > 1
    ):
        notes.warn(
            f"The history gives the advice for {before['year']} as {whole(after['last_advice'])} t, but the previous "
            f"archive has {whole(before['catch'])} t. The scenarios use the first, and the reasons for the change the "
            "second.",
            "previous",
        )
    if old.stock.fbar_ages != new.stock.fbar_ages:
        then, now = (named("age", one.stock.ages[one.stock.fbar_positions]) for one in (old, new))
        notes.warn(
            f"Mean F was over {then}, and is now over {now}. Check that the F reference points refer to these.",
            "fbar_ages",
        )
    steps, cells = stages(old, new), list(changed_cells(old, new))
    for stage in steps:
        if stage.reason:
            notes.assume(
                f"The effect of {STAGES[stage.stage]} could not be set apart, and is counted in the next step: "
                f"{stage.reason}"
            )
    found = {
        "reason": None,
        **{
            f"{side}_{name}": advice[name]
            for side, advice in (("old", before), ("new", after))
            for name in ("year", "catch")
        },
        "change": 100 * (after["catch"] / before["catch"] - 1) if before["catch"] else None,
        "cells": Counter(cell["status"] for cell in cells),
    }
    settings = list(changed_settings(old, new))
    summary = old.results.rows("tuning/summary.csv")
    return found, {"steps": list(map(asdict, steps)), "cells": cells, "settings": settings, "previous": summary}
