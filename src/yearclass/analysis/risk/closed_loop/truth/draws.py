"""The random numbers of a range of replicates. Each block and each source of noise has a stream of its own."""

import zlib
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from yearclass.models.arrays import Array
from yearclass.models.closed_loop.true_stocks import TrueStocks
from yearclass.models.cohort import Population
from yearclass.models.tally import Blocks

BLOCK = 25


@dataclass(frozen=True)
class Draws:
    """Of the `replicates`, which start a block, over `years`. More years or replicates leave the first as they were."""

    seed: int
    replicates: range
    years: int

    def normal(self, source: str, *columns: int) -> Array:
        """`(year, replicate, *columns)`."""
        return self._joined(source, lambda random: random.standard_normal((self.years, BLOCK, *columns)))

    def uniform(self, source: str) -> Array:
        return self._joined(source, lambda random: random.random((self.years, BLOCK)))

    def stocks(self, draw: Callable[[int, np.random.Generator], TrueStocks]) -> TrueStocks:
        blocks = [draw(BLOCK, random) for random in self._streams("stocks")]
        first = blocks[0]

        def joined(of: Callable[[TrueStocks], Array | None]) -> Array:
            return np.concatenate([np.asarray(of(block)) for block in blocks])[: len(self.replicates)]

        surveys = []
        for number, survey in enumerate(first.surveys):
            by_replicate: dict[str, Any] = {}
            for name in ("log_q", "power", "error_root"):
                parts = [getattr(block.surveys[number], name) for block in blocks]
                by_replicate[name] = np.concatenate(parts)[: len(self.replicates)]
            surveys.append(replace(survey, **by_replicate))
        return TrueStocks(
            past=Population(joined(lambda block: block.past.numbers), joined(lambda block: block.past.f)),
            past_ssb=joined(lambda block: block.past_ssb),
            later_numbers=None if first.later_numbers is None else joined(lambda block: block.later_numbers),
            survival_sd=joined(lambda block: block.survival_sd),
            catch_error_root=None if first.catch_error_root is None else joined(lambda block: block.catch_error_root),
            surveys=tuple(surveys),
        )

    def _joined(self, source: str, draw: Callable[[np.random.Generator], Array]) -> Array:
        return np.concatenate([draw(random) for random in self._streams(source)], axis=1)[:, : len(self.replicates)]

    def _streams(self, source: str) -> list[np.random.Generator]:
        blocks, stream = Blocks(self.replicates.stop, self.seed), zlib.crc32(f"closed loop {source}".encode())
        return [blocks.random(stream, first // BLOCK) for first in self.replicates[::BLOCK]]
