"""Cycles in recruitment, catchability and effort (Fonteneau, Le modèle global et la dynamique du listao)."""

import numpy as np

from yearclass.models.arrays import Array


def sine_wave(years: int, seasons: int, cycle_years: int, amplitude: float, phase: Array | float = 0.0) -> Array:
    """1 + amplitude sin(2 pi t / cycle_years + phase), for t in years at the start of each season.

    It is `(..., year, season)`, for a `phase` in radians that is `(..., 1, 1)`.
    """
    angle = 2 * np.pi * np.arange(years * seasons).reshape(years, seasons) / (cycle_years * seasons)
    return 1 + amplitude * np.sin(angle + phase)


def following_catch_rate(multipliers: Array, catch_rate: Array) -> Array:
    """A multiplier of effort for each `(run, year)`: in every cycle, the highest goes to the best `catch_rate`.

    There are as many `multipliers` as years in a cycle. The years after the last whole cycle have 1.
    """
    runs, years = catch_rate.shape
    cycle_years = len(multipliers)
    covered = years // cycle_years * cycle_years
    by_cycle = catch_rate[:, :covered].reshape(runs, -1, cycle_years)
    ranks = by_cycle.argsort(axis=-1).argsort(axis=-1)
    following = np.ones((runs, years))
    following[:, :covered] = np.sort(multipliers)[ranks].reshape(runs, covered)
    return following
