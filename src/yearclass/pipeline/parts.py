"""The counts of a simulation that several jobs share."""

from pathlib import Path

import numpy as np

from yearclass.models.tally import Tally, merged


def save_part(path: Path, tally: Tally) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    np.savez_compressed(path, allow_pickle=False, **tally)


def gather_parts(paths: list[Path]) -> Tally:
    return merged(map(_load, paths))


def _load(path: Path) -> Tally:
    with np.load(path) as stored:
        return dict(stored)
