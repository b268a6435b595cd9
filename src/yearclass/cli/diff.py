"""`yearclass diff`: what changed between two assessments, and why the advice did."""

import contextlib
from collections import defaultdict
from pathlib import Path

from yearclass.analysis.advice.change.catch_effort import advised_catch, changed_estimates, changed_series
from yearclass.analysis.advice.change.comparison import per_cent_change
from yearclass.analysis.advice.change.differences import ChangedCell, changed_cells, changed_model, changed_settings
from yearclass.analysis.advice.change.edition import Edition
from yearclass.analysis.advice.change.stages import stages
from yearclass.analysis.risk.closed_loop.results import ClosedLoop
from yearclass.audit.crate import opened
from yearclass.audit.provenance import is_raw
from yearclass.errors import InputError
from yearclass.labels import POINT_LABELS, STAGES
from yearclass.layout import RESULTS, SITE
from yearclass.pipeline.previous import advised_results, load_edition
from yearclass.pipeline.state import departures, records
from yearclass.pipeline.steps import steps_until
from yearclass.results.headline import read_gist
from yearclass.results.stock import StockResults
from yearclass.settings.project import load_project
from yearclass.terminal import say
from yearclass.wording import (
    ABSENT,
    capitalised,
    counted,
    formatted,
    listed,
    named,
    signed,
    signed_whole,
    spaced,
    spans,
    whole,
)

_MOST_CELLS = 40
_ROUNDING = 1e-9  # relative


def diff(old: Path, new: Path, *, every_cell: bool) -> None:
    """Each is a project's folder, or an archive."""
    with opened(old, leaving_out=SITE.as_posix()) as old_folder, opened(new, leaving_out=SITE.as_posix()) as new_folder:
        old_ids, new_ids = _current_stocks(old_folder, old), _current_stocks(new_folder, new)
        pairs = _paired(old_ids, new_ids)
        if not pairs:
            raise InputError(f"{old} and {new} have no stock in common. Give a stock the same ID in both.")
        for old_id, new_id in pairs.items():
            say(new_id if old_id == new_id else f"{old_id}, against {new_id}")
            before = advised_results(old_folder, old_id, str(old))
            after = advised_results(new_folder, new_id, str(new))
            _section("Changed files", _changed_files(before, after))
            if before.has_ages and after.has_ages:
                _compare(load_edition(before, old_folder), load_edition(after, new_folder), every_cell)
            else:
                _compare_without_ages(before, after, every_cell)
            loops = _closed_loop(old_folder, old_id), _closed_loop(new_folder, new_id)
            if any(loops):
                _section("Closed loop", [f"Before: {loops[0] or 'not run'}", f"Now: {loops[1] or 'not run'}"])
    _say_unpaired(old, [stock_id for stock_id in old_ids if stock_id not in pairs])
    _say_unpaired(new, [stock_id for stock_id in new_ids if stock_id not in pairs.values()])


def _current_stocks(folder: Path, source: Path) -> list[str]:
    with contextlib.chdir(folder):
        project = load_project()
        recorded = {
            job: record
            for job, record in records(project).items()
            if job.step in steps_until("advice", job.kind(project))
        }
        if faults := departures(project, recorded):
            raise InputError(f"The results of {source} are out of date. Run `yearclass run` there first.", *faults[:10])
    return list(project.stocks)


def _closed_loop(folder: Path, stock_id: str) -> str | None:
    """Its answer, if it was run."""
    results = StockResults(stock_id, folder / RESULTS)
    if not results.has(ClosedLoop.folder) or results.record(ClosedLoop.folder).settings.get("closed_loop") is None:
        return None
    with contextlib.chdir(folder):
        project, steps = load_project(), steps_until(ClosedLoop.folder)
        recorded = {job: record for job, record in records(project).items() if job.subject == stock_id}
        if departures(project, {job: record for job, record in recorded.items() if job.step in steps}):
            return "out of date"
    tables = results.closed_loop.tables
    return tables.facts.sentence if tables else None


def _paired(old_ids: list[str], new_ids: list[str]) -> dict[str, str]:
    """Each old ID with its new one. Two projects of one stock each are compared, whatever the IDs."""
    if len(old_ids) == len(new_ids) == 1:
        return {old_ids[0]: new_ids[0]}
    return {stock_id: stock_id for stock_id in new_ids if stock_id in old_ids}


def _say_unpaired(source: Path, stock_ids: list[str]) -> None:
    if stock_ids:
        say(f"Only in {source}: {listed(stock_ids)}.")


def _section(heading: str, lines: list[str]) -> None:
    if lines:
        say("\n    ".join([f"  {heading}:", *lines]))
    else:
        say(f"  {heading}: none")


def _changed_files(old: StockResults, new: StockResults) -> list[str]:
    before, after = _raw_file_hashes(old), _raw_file_hashes(new)
    lines = []
    for name in sorted(before | after):
        if name not in before:
            lines.append(f"{name} (new)")
        elif name not in after:
            lines.append(f"{name} (gone)")
        elif before[name] != after[name]:
            lines.append(name)
    return lines


def _raw_file_hashes(results: StockResults) -> dict[str, str]:
    hashes = {}
    for step in steps_until("advice", results.kind):
        hashes.update(results.record(step).inputs)
    return {name: digest for name, digest in hashes.items() if is_raw(name)}


def _compare(old: Edition, new: Edition, every_cell: bool) -> None:
    _compare_cells(changed_cells(old.stock, new.stock), every_cell, read_differently=_read_differently(old, new))
    settings = changed_settings(old.settings, new.settings) + changed_model(old, new)
    _section("Changed settings", [f"{key}: {before} -> {after}" for key, before, after in settings])
    points = _changed_points(old.points, new.points)
    if old.stock.fbar_ages != new.stock.fbar_ages:
        points.append("The F points refer to other ages. The old ones are converted to these until their own step.")
    _section("Changed reference points", points)
    _section("Advised catch, in tonnes", _from_advice_to_advice(old, new))


def _compare_without_ages(old: StockResults, new: StockResults, every_cell: bool) -> None:
    before, after = read_gist(old.folder / "advice"), read_gist(new.folder / "advice")
    stage_rows = []
    if old.kind != new.kind:
        say(f"  Only the {'older' if old.has_ages else 'newer'} one has ages, so only the advice can be compared.")
    else:
        old_settings, new_settings = old.settings("data", "production"), new.settings("data", "production")
        cells = changed_series(old.catch_and_effort, new.catch_and_effort)
        _compare_cells(cells, every_cell, read_differently=old_settings.data.units != new_settings.data.units)
        settings = changed_settings(old_settings, new_settings)
        _section("Changed settings", [f"{key}: {was} -> {now}" for key, was, now in settings])
        estimates = changed_estimates(old.biomass, new.biomass)
        _section("Changed estimates", [f"{name}: {spaced(was)} -> {spaced(now)}" for name, was, now in estimates])
        if (with_new_data := advised_catch(new.catch_and_effort, old_settings)) is not None:
            stage_rows = [
                _row("  New and revised data", signed_whole(with_new_data - before.catch)),
                _row("  Settings and code", signed_whole(after.catch - with_new_data)),
            ]
    first, last = (_row(f"Advice for {advice.year}", whole(advice.catch)) for advice in (before, after))
    _section("Advised catch, in tonnes", [first, *stage_rows, last])


def _compare_cells(cells: list[ChangedCell], every_cell: bool, *, read_differently: bool) -> None:
    revised = [cell for cell in cells if cell.status == "revised"]
    if len(revised) > _MOST_CELLS and not every_cell:
        lines = [*_by_quantity(revised), "Add --all to list each cell."]
    else:
        lines = [f"{_place(cell)}: {_value(cell.old)} -> {_value(cell.new)}" for cell in revised]
    if revised and read_differently:
        lines.append("Some of these may come from the changed data settings below.")
    _section(f"Revised data ({counted(len(revised), 'cell')})", lines)
    _section("New data", _by_quantity([cell for cell in cells if cell.status == "new"]))
    if removed := [cell for cell in cells if cell.status == "removed"]:
        ages = [cell.age for cell in removed if cell.age is not None]
        _section(f"Removed data, at {named('age', ages)}" if ages else "Removed data", _by_quantity(removed))


def _read_differently(old: Edition, new: Edition) -> bool:
    no_effect_on_values = {"path", "years", "for_external"}
    before = old.settings.data.model_dump(exclude=no_effect_on_values)
    return before != new.settings.data.model_dump(exclude=no_effect_on_values)


def _value(value: float | None) -> str:
    return ABSENT if value is None else formatted(value, ".10g")


def _series(cell: ChangedCell) -> str:
    return f"{cell.quantity} of {cell.fleet}" if cell.fleet else cell.quantity


def _place(cell: ChangedCell) -> str:
    place = f"{_series(cell)}, {cell.year}"
    return place if cell.age is None else f"{place}, age {cell.age}"


def _by_quantity(cells: list[ChangedCell]) -> list[str]:
    """One line for each period, with the series that changed in just those years."""
    years_of_series = defaultdict(list)
    for cell in cells:
        years_of_series[_series(cell)].append(cell.year)
    series_of_period = defaultdict(list)
    for series, years in years_of_series.items():
        series_of_period[spans(years)].append(series)
    return [f"{period}: {'; '.join(series)}" for period, series in series_of_period.items()]


def _changed_points(before: dict[str, float], after: dict[str, float]) -> list[str]:
    moved = [name for name in after if name in before and abs(after[name] - before[name]) > _ROUNDING * before[name]]
    return [f"{POINT_LABELS[name]}: {spaced(before[name])} -> {spaced(after[name])}" for name in moved]


def _from_advice_to_advice(old: Edition, new: Edition) -> list[str]:
    before, after = old.headline, new.headline
    lines = [_row(f"Advice for {before.year}", whole(before.catch))]
    for stage in stages(old, new):
        label = f"  {capitalised(STAGES[stage.stage])}"
        if stage.reason:
            lines.append(_row(label, ABSENT, f"counted in the next step: {stage.reason}"))
        else:
            lines.append(_row(label, signed_whole(stage.change)))
    change = per_cent_change(before, after)
    lines.append(_row(f"Advice for {after.year}", whole(after.catch), "" if change is None else f"{signed(change)}%"))
    return lines


def _row(label: str, tonnes: str, remark: str = "") -> str:
    row = f"{label:<28}{tonnes:>12}"
    return f"{row}  ({remark})" if remark else row
