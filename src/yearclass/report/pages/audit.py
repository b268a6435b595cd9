"""The audit page: the graph of the steps, what their records say, and why the advice changed."""

import json
from collections.abc import Mapping
from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from yearclass.analysis.advice.results import Advice
from yearclass.analysis.risk.closed_loop.results import ClosedLoop
from yearclass.audit import arithmetic
from yearclass.audit.provenance import flattened, is_raw
from yearclass.audit.result import Audit
from yearclass.audit.trail import chain, drew_on, methods_of
from yearclass.labels import STAGES
from yearclass.layout import RECORD
from yearclass.report import style
from yearclass.report.folder import shows
from yearclass.report.markdown import Markdown, blocks
from yearclass.report.style import BLUE, GREY, INK, SKY
from yearclass.report.tables import number_column, table, text_column
from yearclass.report.view import Step, StockView
from yearclass.results.records import Record
from yearclass.wording import capitalised, listed, signed_whole, whole

_Place = tuple[float, float]  # column and row

_RAW = "raw files"
# The steps of the advice keep to the middle. Any other step is placed by `lay_out`.
_PLACES: dict[str, _Place] = {
    _RAW: (0, 2),
    "data": (1, 2),
    "cohort": (2, 2),
    "tuning": (3, 2),
    "diagnostics": (3, 4),
    "bootstrap": (4, 1),
    "simulation": (5, 1),
    "reruns": (6, 0.6),
    "equilibrium": (4, 3),
    "production": (5, 3.5),
    "forecast": (5, 2),
    "fleets": (6, 3),
    "hindcast": (2, 3.6),
    "risk": (6, 1.4),
    "advice": (7, 2),
    "strategies": (8, 1.2),
    "sensitivity": (7, 0.6),
    "comparison": (8, 2.6),
    "closed_loop": (8, 4),
}
_TOP_ROW, _ROW_GAP = 0.5, 0.5
_MOST_NAMED_FILES = 5
_MOST_CELLS = 30


def _audited(view: StockView) -> list[Step]:
    left_out = [Audit.folder] if view.has_closed_loop else [Audit.folder, ClosedLoop.folder]
    return [step for step in view.steps if step.name not in left_out]


class Trail:
    """The steps' records. `chain` has the steps that the advice rests on, the latest first."""

    def __init__(self, view: StockView) -> None:
        results = view.results
        self.steps = _audited(view)
        self.methods = methods_of(results)
        self.worked = results.load(Audit).worked.steps
        self.chain = chain(results, Advice.folder)
        self.checks = sum(len(results.record(step.name).checks) for step in self.steps)
        versions = results.record(Advice.folder).versions
        self.versions = listed(f"{package} {version}" for package, version in versions.items())
        self.raw_files: dict[str, tuple[str, str]] = {}  # the step that read each, and its hash
        for step in self.chain:
            inputs = results.record(step).inputs
            self.raw_files |= {file: (step, digest) for file, digest in inputs.items() if is_raw(file)}


def worked_figure(value: float) -> str:
    return arithmetic.figure(value)


def raw_files(trail: Trail) -> Markdown:
    files = sorted(trail.raw_files)
    readings = [trail.raw_files[file] for file in files]
    return table(
        "raw",
        "The raw files that the steps could read. Each step's record has the whole hashes.",
        text_column("File", files),
        text_column("Step", [step for step, _ in readings]),
        text_column("SHA-256 begins", [digest[:16] for _, digest in readings]),
    )


def files_read(record: Record) -> str:
    by_origin: dict[str, list[str]] = {}
    for file in record.inputs:
        origin = _RAW if is_raw(file) else Path(file).parent.name
        by_origin.setdefault(origin, []).append(Path(file).name)
    parts = []
    for origin, names in by_origin.items():
        files = listed(names) if len(names) <= _MOST_NAMED_FILES else f"{len(names)} files"
        parts.append(f"from {origin}, {files}")
    return "; ".join(parts) or "nothing"


def settings(record: Record, *, default: bool) -> str:
    """Those that were left at their default, or those that were not."""
    return "; ".join(
        f"{key} = {json.dumps(value, ensure_ascii=False)}"
        for key, value in flattened(record.settings).items()
        if (key in record.defaults) == default
    )


def changes(view: StockView) -> Markdown:
    """Since the previous advice: their effects, the changed settings and the revised data."""
    comparison = view.results.comparison
    facts, steps, cells = comparison.facts, comparison.steps, comparison.cells
    effects = table(
        "stages",
        f"From the advice for {facts.old_year}, {whole(facts.old_catch)} t. Each share depends on this order.",
        text_column("Change", [capitalised(STAGES[stage]) for stage in steps["stage"]]),
        number_column("Effect (t)", steps["change"], signed_whole),
        number_column("Advice after it (t)", steps["catch"], whole),
    )
    tables = [effects]
    if not comparison.settings.empty:
        tables.append(_changed_settings(comparison.settings))
    revised = cells[cells["status"] == "revised"]
    if not revised.empty:
        tables.append(_revised_cells(revised))
    return blocks(tables)


def _changed_settings(changed: pd.DataFrame) -> Markdown:
    return table(
        "settings",
        "Changed settings.",
        text_column("Setting", changed["setting"]),
        text_column("Before", changed["before"]),
        text_column("Now", changed["after"]),
    )


def _revised_cells(revised: pd.DataFrame) -> Markdown:
    shown = revised.head(_MOST_CELLS)
    caption = "Revised data."
    if len(shown) < len(revised):
        caption = f"Revised data: the first {len(shown)} of {len(revised)} cells."
    return table(
        "revised",
        caption,
        text_column("Quantity", [quantity.replace("_", " ") for quantity in shown["quantity"]]),
        text_column("Fleet", shown["fleet"]),
        number_column("Year", shown["year"]),
        number_column("Age", shown["age"].astype(float), whole),
        number_column("Before", shown["old"], "{:.6g}".format),
        number_column("Now", shown["new"], "{:.6g}".format),
    )


@shows(f"{Advice.folder}/{RECORD}")
def workflow(view: StockView) -> Figure:
    sources = _nearest_sources(view)
    in_a_row: dict[str, _Place] = {step: (column, 1.0) for column, step in enumerate([_RAW, *sources])}
    places = lay_out(sources) if view.results.has_ages else in_a_row
    behind_advice = chain(view.results, Advice.folder)
    figure, (axes,) = style.panels(1, height=2.5 if view.results.has_ages else 0.7)
    boxes = {}
    for step, place in places.items():
        ink, fill = ("white", BLUE) if step in behind_advice else (INK, SKY)
        box = {"boxstyle": "round,pad=0.35", "linewidth": 0, "facecolor": fill}
        boxes[step] = axes.text(
            *place, step, ha="center", va="center", fontsize=7, color=ink, bbox=box
        ).get_bbox_patch()
    for step, earlier in sources.items():
        for source in earlier:
            arrow = {"arrowstyle": "-|>", "color": GREY, "patchA": boxes[source], "patchB": boxes[step]}
            axes.annotate("", places[step], places[source], arrowprops=arrow, zorder=4)
    columns, rows = zip(*places.values(), strict=True)
    axes.set(xlim=(-0.5, max(columns) + 0.6), ylim=(max(rows) + 0.4, 0.2))
    axes.axis("off")
    return figure


def _nearest_sources(view: StockView) -> dict[str, list[str]]:
    """The steps whose files each one read, without those that a longer path implies."""
    first, *later = _audited(view)
    sources = {first.name: [_RAW]}
    for step in later:
        read = drew_on(view.results, step.name)
        implied: set[str] = set()
        for source in read:
            implied.update(chain(view.results, source)[1:])
        sources[step.name] = sorted(read - implied)
    return sources


def lay_out(sources: Mapping[str, list[str]]) -> dict[str, _Place]:
    """`sources` are those of each step, in running order. A step with no set place follows its latest source."""
    places = {step: place for step, place in _PLACES.items() if step == _RAW or step in sources}
    for step, earlier in sources.items():
        if step not in places:
            column, row = max((places[source] for source in earlier), default=places[_RAW])
            places[step] = column + 1, _nearest_free_row(row, _taken_rows(column + 1, places, sources))
    return places


def _taken_rows(column: float, places: Mapping[str, _Place], sources: Mapping[str, list[str]]) -> list[float]:
    """Those of the column's boxes, and of the arrows that pass through it."""
    rows = [row for box_column, row in places.values() if box_column == column]
    for step, (end_column, end_row) in places.items():
        for start_column, start_row in (places[source] for source in sources.get(step, []) if source in places):
            if start_column == column == end_column:
                rows.append((start_row + end_row) / 2)
            elif start_column < column < end_column:
                rows.append(float(np.interp(column, (start_column, end_column), (start_row, end_row))))
    return rows


def _nearest_free_row(wanted: float, taken: list[float]) -> float:
    def has_room(row: float) -> bool:
        return row >= _TOP_ROW and all(round(abs(row - other), 6) >= _ROW_GAP for other in taken)

    candidates = [wanted, *(row + _ROW_GAP for row in taken), *(row - _ROW_GAP for row in taken)]
    return min(filter(has_room, candidates), key=lambda row: abs(row - wanted))
