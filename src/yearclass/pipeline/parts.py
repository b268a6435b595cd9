"""The counts of a simulation that several jobs share."""

from pathlib import Path

import numpy as np

from yearclass.files import replacing
from yearclass.models.tally import Tally, merged


def save_part(path: Path, tally: Tally) -> None:
    """Whole or not at all, since a later run takes any part that it finds as finished."""
    with replacing(path) as partial, partial.open("wb") as file:
        np.savez_compressed(file, allow_pickle=False, **tally)


def drop_other_parts(folder: Path, kept: list[Path]) -> None:
    """They were left by a killed run of other data or settings."""
    for path in set(folder.glob("*.npz")).difference(kept):
        path.unlink(missing_ok=True)


def gather_parts(paths: list[Path]) -> Tally:
    return merged(map(_load, paths))


def _load(path: Path) -> Tally:
    with np.load(path) as stored:
        return dict(stored)
