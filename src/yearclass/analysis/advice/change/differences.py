"""The cells and settings in which two assessments differ."""

import json
import math
import textwrap
from collections.abc import Iterator
from typing import Any

from yearclass.analysis.advice.change.assessment import Assessment
from yearclass.models.dynamics import Biology

CELLS = ("status", "quantity", "fleet", "year", "age", "old", "new")
SETTINGS = ("setting", "before", "after")

_LONGEST = 100  # characters of a value


def changed_cells(old: Assessment, new: Assessment) -> Iterator[dict[str, Any]]:
    """As the data step assembled them, so a revised landing shows as a revised catch, weight and landed share."""
    before, after = _cells(old), _cells(new)
    for key in {**after, **before}:
        one, other = before.get(key), after.get(key)
        if one is None or other is None or not math.isclose(one, other, rel_tol=1e-12):
            status = "new" if one is None else "removed" if other is None else "revised"
            yield dict(zip(CELLS, (status, *key, one, other), strict=True))


def _cells(assessment: Assessment) -> dict[tuple[str, str, int, int | None], float]:
    found: dict[tuple[str, str, int, int | None], float] = {}
    for name in ("catch_numbers", *Biology.names(), "terminal_f", "indices", "gears"):
        for row in assessment.results.rows(f"data/{name}.csv"):
            quantity = {"indices": "index", "gears": "gear_catch"}.get(name, name)
            fleet = row.get("fleet", "")
            found[quantity, fleet, row["year"], None if math.isnan(row["age"]) else int(row["age"])] = row["value"]
            if fleet:
                found["effort", fleet, row["year"], None] = row["effort"]
    return {key: value for key, value in found.items() if not math.isnan(value)}


def changed_settings(old: Assessment, new: Assessment) -> Iterator[dict[str, str]]:
    """Those that the advice rests on."""
    return _differences(old.settings.model_dump(mode="json"), new.settings.model_dump(mode="json"), "")


def _differences(before: Any, after: Any, key: str) -> Iterator[dict[str, str]]:
    if isinstance(before, dict) and isinstance(after, dict):
        for name in {**after, **before}:
            yield from _differences(before.get(name), after.get(name), f"{key}.{name}" if key else name)
    elif before != after:
        yield dict(zip(SETTINGS, (key, _written(before), _written(after)), strict=True))


def _written(value: Any) -> str:
    return textwrap.shorten(json.dumps(value, ensure_ascii=False), _LONGEST, placeholder=" ...")
