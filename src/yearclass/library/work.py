"""The steps that lie behind one of the library's objects."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from yearclass.notes import Notes, gathering
from yearclass.pipeline.compute import compute_step
from yearclass.pipeline.steps import GRAPHS, result_type, steps_until
from yearclass.results.stock import StockResults
from yearclass.settings.project import validate_stock_settings
from yearclass.settings.report import StockReport
from yearclass.settings.types import StockKind


@dataclass(frozen=True)
class Work:
    """`results` holds those of `steps`. `settings` are laid out as in a stock's file."""

    results: StockResults
    settings: Mapping[str, Any]
    steps: tuple[str, ...] = ()

    @property
    def kind(self) -> StockKind:
        return self.settings.get("data", {}).get("kind", "catch_at_age")

    @property
    def interval(self) -> int | None:
        """The setting `report.interval`."""
        return StockReport.model_validate(self.settings.get("report")).interval

    @property
    def notes(self) -> Notes:
        """As `yearclass run --until` its last step gives them."""
        notes = Notes()
        for step in self.steps:
            notes.include(self.results.load(result_type(step, self.kind)).notes)
        return notes

    def as_far_as(self, last: str) -> "Work":
        """Without the results of later steps."""
        steps = tuple(step for step in steps_until(last, self.kind) if step in self.steps)
        results = StockResults(self.results.subject, None)
        for step in steps:
            results.keep(self.results.load(result_type(step, self.kind)))
        return Work(results, self.settings, steps)

    def carried_to(self, last: str, settings: Mapping[str, Any]) -> "Work":
        """With the steps that are still to do, under other `settings`. This work stays as it is."""
        settings = as_in_a_file(settings)
        validated = validate_stock_settings(settings)
        kind = validated.data.kind
        results = self.as_far_as(last).results
        with gathering() as notes:
            notes.include(self.notes)
            for step in steps_until(last, kind):
                if step not in self.steps:
                    notes.include(compute_step(GRAPHS[kind].steps[step], results, validated).result.notes)
        return Work(results, settings, steps_until(last, kind))


def as_in_a_file(value: Any) -> Any:
    """Paths, tuples, and NumPy's and pandas's types, as YAML would give them."""
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if hasattr(value, "items"):  # a mapping, or a Series such as recruits by year
        return {as_in_a_file(key): as_in_a_file(item) for key, item in value.items()}
    if hasattr(value, "tolist"):
        return value.tolist()
    if isinstance(value, list | tuple | range):
        return [as_in_a_file(item) for item in value]
    return value
