"""The catch equation solved for F, and one cohort worked back through steps of any length.

Equation numbers are those of Mesnil, Théorie et pratique de l'analyse de cohortes.
"""

from typing import Literal, TypeAlias

import numpy as np

from yearclass.models.arrays import Array
from yearclass.models.dynamics import ALL_YEAR, Season, mean_survival, numbers_from_catch, survivors

Equation: TypeAlias = Literal["baranov", "pope"]

# Within these limits Pope's numbers are within 4 % of the exact ones.
POPE_MAX_F = 1.2
POPE_MAX_M = 0.3

_MOST_NEWTON_STEPS = 50
_LAST_NEWTON_STEP = 1e-8  # relative; the error left is its square


def pope_f(catch: Array, left: Array, m: Array, season: Season = ALL_YEAR) -> Array:
    """F that takes `catch` at once, in mid-season, and leaves `left` at the step's end; equations 17 and 18."""
    return np.log1p(carried_to_end(catch, m, season) / left)


def carried_to_end(catch: Array, m: Array, season: Season) -> Array:
    """How many of the fish caught in mid-season would otherwise have lived to the step's end."""
    return survivors(catch, m * (1 - season.start - season.length / 2))


def baranov_f(catch: Array, left: Array, m: Array, season: Season = ALL_YEAR) -> Array:
    """F that takes `catch` through the season and leaves `left` at the step's end; equation 9, solved exactly.

    Newton's method runs on ln F, in which the equation is convex and increasing. It therefore converges from
    any start, and F stays positive, so the false root F = -M of equation 26 cannot be reached.
    """
    caught, m = catch > 0, np.asarray(m)
    per_survivor = survivors(np.where(caught, catch, left), m * (1 - season.end)) / left
    m = m * season.length
    f = pope_f(per_survivor, np.ones(()), m)
    for _ in range(_MOST_NEWTON_STEPS):
        z = f + m
        alive = mean_survival(z)
        step = (np.log(f * alive / per_survivor) + z) / (1 + f / z * (1 / alive - 1))
        f = f * np.exp(-step)
        if not (np.abs(step) > _LAST_NEWTON_STEP).any():
            break
    return np.where(caught, f, 0.0)


def f_from_exploitation_rate(rate: Array | float, m: Array) -> Array:
    """F = M E / (1 - E), for an exploitation rate E = F/Z; equation 11."""
    return m * rate / (1 - rate)


def numbers_from_last_catch(catch: Array, f: Array, m: Array, season: Season, to_extinction: Array | bool) -> Array:
    """Numbers from one step's catch (equation 12), or from all that the cohort gave until it died out (13)."""
    return numbers_from_catch(catch, f, m, season) * np.where(to_extinction, -np.expm1(-f - m), 1.0)


def analyse_cohort(
    catch: Array,
    m: Array | float,
    terminal_f: float,
    *,
    lengths: Array | float = 1.0,
    equation: Equation = "baranov",
    season: Season = ALL_YEAR,
    to_extinction: bool = False,
) -> tuple[Array, Array]:
    """One cohort's numbers at the start of each step, and its F, from its `catch` in each.

    Steps last `lengths` years, which need not be equal. `m`, `terminal_f` and the F returned are rates per year.
    `terminal_f` applies to the last step with a catch. `season` is in fractions of each step.
    """
    if not ((catch > 0).any() and terminal_f > 0):
        raise ValueError("A cohort needs a catch and a positive terminal F")
    lengths = np.broadcast_to(lengths, catch.shape)
    m, last = m * lengths, np.flatnonzero(catch)[-1]
    numbers, f = np.zeros(catch.shape), np.zeros(catch.shape)
    f[last] = terminal_f * lengths[last]
    numbers[last] = numbers_from_last_catch(catch[last], f[last], m[last], season, to_extinction)
    numbers[last + 1 :] = survivors(numbers[last], np.cumsum((f + m)[last:-1]))
    solve = baranov_f if equation == "baranov" else pope_f
    for step in reversed(range(last)):
        f[step] = solve(catch[step], numbers[step + 1], m[step], season)
        numbers[step] = numbers[step + 1] * np.exp(f[step] + m[step])
    return numbers, f / lengths
