"""Iterates x = update(x) for many replicates at once, with Anderson's acceleration."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from yearclass.models.arrays import Array, IntArray, Mask

# Takes the values `(replicate, unknown)` of the replicates still running, and those replicates' rows.
Update: TypeAlias = Callable[[Array, IntArray], Array]

_MEMORY = 8  # past steps that an extrapolation draws on
_NEAR = 0.05  # the largest change from which to extrapolate
_LONGEST_LEAP = 0.5
_PATIENCE = 200  # iterations before extrapolation is given up, and between checks for a cycle
_SHORTEST_STEP = 0.25
_RUNAWAY = 100.0  # logs beyond this are diverging, and would soon overflow


@dataclass(frozen=True)
class Limits:
    """An iteration has converged once an update changes no value by more than `tolerance`."""

    tolerance: float = 1e-12
    max_iterations: int = 10_000
    accelerate: bool = True


@dataclass(frozen=True)
class Settled:
    """Each replicate's last finite values. `trail` and `changes` follow the first replicate's iterations."""

    values: Array
    converged: Mask
    iterations: IntArray
    trail: Array
    changes: Array


def settle(update: Update, start: Array, limits: Limits) -> Settled:
    """Iterate each row of `start` until it converges, runs away, or `update` gives it NaN."""
    values, rows = start.copy(), np.arange(len(start))
    converged = np.zeros(len(start), dtype=bool)
    iterations = np.zeros(len(start), dtype=np.int64)
    damping = np.ones((len(start), 1))
    earlier_change = np.full(len(start), np.inf)
    extrapolation = _Anderson(*start.shape)
    trail, changes = [], []
    for iteration in range(1, limits.max_iterations + 1):
        current = values[rows]
        with np.errstate(all="ignore"):  # a replicate that overflows is stopped below
            updated = update(current, rows)
        sound = (np.abs(updated) < _RUNAWAY).all(axis=-1)
        rows, current, step = rows[sound], current[sound], (updated - current)[sound]
        change = np.abs(step).max(axis=-1, initial=0.0)
        iterations[rows] = iteration
        if rows.size and rows[0] == 0:
            trail.append(current[0])
            changes.append(change[0])
        converged[rows] = done = change <= limits.tolerance
        rows = rows[~done]
        current = current[~done]
        step = step[~done]
        change = change[~done]
        if not rows.size or iteration == limits.max_iterations:
            break
        if limits.accelerate and iteration < _PATIENCE:
            step = extrapolation.step(rows, current, step, near=change < _NEAR)
        elif iteration % _PATIENCE == 0:
            # Shorter steps break a cycle, and leave the fixed point where it is.
            stuck = rows[change > 0.99 * earlier_change[rows]]
            damping[stuck] = np.maximum(damping[stuck] / 2, _SHORTEST_STEP)
        if iteration % _PATIENCE == _PATIENCE // 2:
            earlier_change[rows] = change
        values[rows] = current + damping[rows] * step
    return Settled(values, converged, iterations, np.reshape(trail, (len(trail), start.shape[1])), np.array(changes))


class _Anderson:
    """Mixes the last few iterates so as to cancel their steps, which removes the slow modes."""

    def __init__(self, replicates: int, unknowns: int) -> None:
        self.memory = max(min(_MEMORY, unknowns), 1)
        self.moves, self.turns = np.zeros((2, replicates, self.memory, unknowns))
        self.last_values, self.last_step = np.zeros((2, replicates, unknowns))
        self.was_near = np.zeros(replicates, dtype=bool)
        self.calls = 0

    def step(self, rows: IntArray, values: Array, plain: Array, near: Mask) -> Array:
        last = self.last_step[rows]
        size = np.linalg.norm(plain, axis=-1)
        last_size = np.linalg.norm(last, axis=-1)
        steady = near & self.was_near[rows] & (size <= 2 * last_size)
        swung_back = (plain * last).sum(axis=-1) < -0.9 * size * last_size  # the solution lies in between
        self.moves[rows[~steady]] = self.turns[rows[~steady]] = 0.0
        slot = self.calls % self.memory
        self.calls = self.calls + 1
        kept = (steady | swung_back)[:, None]
        self.moves[rows, slot] = kept * (values - self.last_values[rows])
        self.turns[rows, slot] = kept * (plain - last)
        self.last_values[rows] = values
        self.last_step[rows] = plain
        self.was_near[rows] = near

        all_running = len(rows) == len(self.turns)
        moves, turns = (self.moves, self.turns) if all_running else (self.moves[rows], self.turns[rows])
        scale = np.maximum(np.linalg.norm(turns, axis=-1, keepdims=True), 1e-100)
        unit = turns / scale
        mix = np.linalg.solve(unit @ unit.mT + 1e-10 * np.eye(self.memory), unit @ plain[..., None]) / scale
        leap = plain - (mix * (moves + turns)).sum(axis=1)
        leap /= np.maximum(1.0, np.abs(leap).max(axis=-1, keepdims=True) / _LONGEST_LEAP)
        # A leap against the plain step heads for a fixed point that repels the plain iteration.
        return np.where(kept & ((leap * plain).sum(axis=-1, keepdims=True) > 0), leap, plain)
