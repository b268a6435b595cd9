"""Settings that give values by age or by season, as arrays."""

from collections.abc import Sequence

import numpy as np

from yearclass.errors import SettingError
from yearclass.models.arrays import Array
from yearclass.settings.fleets import ByClass
from yearclass.wording import counted


def by_class(values: ByClass | Sequence[float | Sequence[float]], ages: int, seasons: int, key: str) -> Array:
    """A value for each season of each age. The setting is one number, or one an age, which may itself be a list."""
    by_age = values if isinstance(values, Sequence) else [values] * ages
    wrong_seasons = any(isinstance(at_age, Sequence) and len(at_age) != seasons for at_age in by_age)
    if len(by_age) != ages or wrong_seasons:
        raise SettingError(
            key, f"needs {counted(ages, 'value')}, one an age. An age may have a list of {seasons}, one a season."
        )
    return np.concatenate([np.full(seasons, at_age, dtype=float) for at_age in by_age])


def by_season(values: Sequence[float] | None, seasons: int, key: str) -> Array:
    """Without `values`, every season has 1."""
    if values is None:
        return np.ones(seasons)
    if len(values) != seasons or not any(values):
        raise SettingError(key, f"needs {counted(seasons, 'value')}, one a season, and not all zero.")
    return np.array(values, dtype=float)


def first_season_only(seasons: int) -> Array:
    return np.eye(seasons)[0]
