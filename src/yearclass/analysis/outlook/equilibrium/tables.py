"""Several curves of yield per recruit in one table."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from yearclass.models.arrays import Array
from yearclass.models.per_recruit import Curve, f_01, f_max


def stacked(tables: list[pd.DataFrame]) -> pd.DataFrame:
    """One below the other. There may be none."""
    return pd.concat(tables, ignore_index=True) if tables else pd.DataFrame()


def yield_curves(key: str, yields: Mapping[str, Curve], fbar: Array, recent_fbar: float) -> pd.DataFrame:
    """Each curve at every `fbar`. Its name is in the column `key`."""
    tables = []
    for name, yield_at in yields.items():
        columns = {key: name, "fbar": fbar, "multiplier": fbar / recent_fbar, "yield": yield_at(fbar)}
        tables.append(pd.DataFrame(columns))
    return stacked(tables)


def yield_points(key: str, yields: Mapping[str, Curve], recent_fbar: float) -> pd.DataFrame:
    """Each curve's F0.1 and Fmax, and its yield at today's F."""
    rows = []
    for name, yield_at in yields.items():
        recent_yield = float(yield_at(np.asarray(recent_fbar)))
        rows.append({key: name, "f0.1": f_01(yield_at), "fmax": f_max(yield_at), "yield": recent_yield})
    return pd.DataFrame(rows)
