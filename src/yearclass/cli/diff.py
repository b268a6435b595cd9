"""`yearclass diff`: what changed between two assessments, and why the advice did."""

import contextlib
from collections import defaultdict
from pathlib import Path
from typing import Any

from yearclass.analysis.advice.change.assessment import Assessment
from yearclass.analysis.advice.change.differences import changed_cells, changed_settings
from yearclass.analysis.advice.change.stages import stages
from yearclass.audit.crate import opened
from yearclass.errors import InputError
from yearclass.labels import POINT_LABELS, STAGES
from yearclass.layout import SITE, steps_until
from yearclass.pipeline.state import departures, records
from yearclass.settings.project import load_project
from yearclass.terminal import say
from yearclass.wording import ABSENT, capitalised, counted, listed, named, signed, signed_whole, spans, whole

_MOST_CELLS = 40


def diff(old: Path, new: Path, *, every_cell: bool) -> None:
    with opened(old, leaving_out=SITE.as_posix()) as before, opened(new, leaving_out=SITE.as_posix()) as after:
        earlier, later = _stocks(before, old), _stocks(after, new)
        pairs = [(stock, stock) for stock in later if stock in earlier]
        if not pairs and len(earlier) == len(later) == 1:
            pairs = [(earlier[0], later[0])]
        if not pairs:
            raise InputError(f"{old} and {new} have no stock in common. Give a stock the same ID in both.")
        for first, second in pairs:
            say(second if first == second else f"{first}, against {second}")
            _compare(Assessment.of(before, first, str(old)), Assessment.of(after, second, str(new)), every_cell)
        for path, own, side in ((old, earlier, 0), (new, later, 1)):
            if alone := [stock for stock in own if stock not in {pair[side] for pair in pairs}]:
                say(f"Only in {path}: {listed(alone)}.")


def _stocks(folder: Path, source: Path) -> list[str]:
    with contextlib.chdir(folder):
        project = load_project()
        found = {job: record for job, record in records(project).items() if job.step in steps_until("advice")}
        if faults := departures(project, found):
            raise InputError(f"The results of {source} are out of date. Run `yearclass run` there first.", *faults[:10])
    return list(project.stocks)


def _compare(old: Assessment, new: Assessment, every_cell: bool) -> None:
    cells = list(changed_cells(old, new))
    revised = [cell for cell in cells if cell["status"] == "revised"]
    lines = [f"{_place(cell)}: {cell['old']:.10g} -> {cell['new']:.10g}" for cell in revised]
    if len(lines) > _MOST_CELLS and not every_cell:
        lines = [*_by_quantity(revised), "Add --all to list each cell."]
    if revised and old.settings.data.model_dump(exclude={"path", "years"}) != new.settings.data.model_dump(
        exclude={"path", "years"}
    ):
        lines.append("Some of these may come from the changed data settings below.")
    files = [
        name for name in sorted({*old.raw_files, *new.raw_files}) if old.raw_files.get(name) != new.raw_files.get(name)
    ]
    marks = {name: " (new)" * (name not in old.raw_files) + " (gone)" * (name not in new.raw_files) for name in files}
    _section("Changed files", [name + mark for name, mark in marks.items()])
    _section(f"Revised data ({counted(len(revised), 'cell')})", lines)
    _section("New data", _by_quantity([cell for cell in cells if cell["status"] == "new"]))
    if removed := [cell for cell in cells if cell["status"] == "removed"]:
        ages = {cell["age"] for cell in removed} - {None}
        _section("Removed data" + f", at {named('age', ages)}" * bool(ages), _by_quantity(removed))
    _section("Changed settings", ["{setting}: {before} -> {after}".format(**row) for row in changed_settings(old, new)])
    before, after = old.trial.points, new.trial.points
    moved = [name for name in after if name in before and abs(after[name] - before[name]) > 1e-9 * before[name]]
    _section(
        "Changed reference points", [f"{POINT_LABELS[name]}: {before[name]:.6g} -> {after[name]:.6g}" for name in moved]
    )

    first, last = old.advice["catch"], new.advice["catch"]
    rows = [(f"Advice for {old.advice['year']}", whole(first), "")]
    for stage in stages(old, new):
        reason = f"  (counted in the next step: {stage.reason})" * bool(stage.reason)
        rows.append(
            (f"  {capitalised(STAGES[stage.stage])}", ABSENT if stage.reason else signed_whole(stage.change), reason)
        )
    rows.append(
        (f"Advice for {new.advice['year']}", whole(last), f"  ({signed(100 * (last / first - 1))}%)" if first else "")
    )
    _section("Advised catch, in tonnes", [f"{label:<28}{value:>12}{rest}" for label, value, rest in rows])


def _section(heading: str, lines: list[str]) -> None:
    say("\n".join([f"  {heading}:{' none' * (not lines)}", *(f"    {line}" for line in lines)]))


def _name(cell: dict[str, Any]) -> str:
    return cell["quantity"] + f" of {cell['fleet']}" * bool(cell["fleet"])


def _place(cell: dict[str, Any]) -> str:
    return f"{_name(cell)}, {cell['year']}" + f", age {cell['age']}" * (cell["age"] is not None)


def _by_quantity(cells: list[dict[str, Any]]) -> list[str]:
    years, names = defaultdict(list), defaultdict(list)
    for cell in cells:
        years[_name(cell)].append(cell["year"])
    for name, own in years.items():
        names[spans(own)].append(name)
    return [f"{period}: {'; '.join(own)}" for period, own in names.items()]
