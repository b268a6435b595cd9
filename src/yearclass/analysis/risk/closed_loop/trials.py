"""One rule on one true stock with one estimator, and how its replicates are kept between jobs."""

import hashlib
from dataclasses import dataclass, fields
from functools import cached_property

import numpy as np

from yearclass.models.arrays import Array
from yearclass.models.closed_loop.loop import Run
from yearclass.models.tally import Tally
from yearclass.settings.closed_loop import BASE, Estimator, Rule

# Replicates are run in batches of a fixed size, so that no result depends on the number of jobs.
FULL_BATCH, SHORTCUT_BATCH = 50, 1000
_MASKS = ("capped", "failed", "below_trigger")


@dataclass(frozen=True)
class Trial:
    """`rule` is spelt out, or else names a function of the user's."""

    rule: Rule | str
    estimator: Estimator
    scenario: str = BASE

    @cached_property
    def key(self) -> str:
        rule = self.rule if isinstance(self.rule, str) else self.rule.model_dump_json()
        return hashlib.sha256(repr((rule, self.estimator, self.scenario)).encode()).hexdigest()[:16]

    def batches(self, replicates: int) -> list[range]:
        size = FULL_BATCH if self.estimator == "full" else SHORTCUT_BATCH
        return [range(first, min(first + size, replicates)) for first in range(0, replicates, size)]

    def key_of(self, batch: range) -> str:
        return f"{self.key}-{batch.start}"

    @property
    def summary_key(self) -> str:
        """A cell of the scan keeps only its statistics, since hundreds of whole runs would fill the memory."""
        return f"{self.key}-summary"

    def is_in(self, tally: Tally) -> bool:
        return self.key_of(range(0)) in tally

    def run_in(self, tally: Tally, replicates: int) -> Run:
        return Run.joined([_unpacked(tally[self.key_of(batch)]) for batch in self.batches(replicates)])


def packed(run: Run) -> Array:
    return np.array([getattr(run, field.name) for field in fields(Run)], dtype=float)


def _unpacked(values: Array) -> Run:
    quantities = dict(zip((field.name for field in fields(Run)), values, strict=True))
    return Run(**quantities | {name: quantities[name] > 0 for name in _MASKS})
