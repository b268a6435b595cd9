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


@np.errstate(all="ignore")  # a replicate that overflows is stopped
def settle(update: Update, start: Array, limits: Limits) -> Settled:
    """Iterate each row of `start` until it converges, runs away, or `update` gives it NaN."""
    values = start.copy()
    converged = np.zeros(len(start), dtype=bool)
    iterations = np.zeros(len(start), dtype=np.int64)
    trail, changes = [], []

    # These hold only the replicates that are still running.
    rows, current = np.arange(len(start)), start.copy()
    damping = np.ones((len(start), 1))
    earlier_change = np.full(len(start), np.inf)
    extrapolation = _Anderson(*start.shape)

    for iteration in range(1, limits.max_iterations + 1):
        updated = update(current, rows)
        step = updated - current
        change = np.abs(step).max(axis=-1, initial=0.0)
        sound = np.abs(updated).max(axis=-1, initial=0.0) < _RUNAWAY
        if rows.size and rows[0] == 0 and sound[0]:
            trail.append(current[0])
            changes.append(change[0])

        running = sound & (change > limits.tolerance)
        still_running = np.count_nonzero(running) if iteration < limits.max_iterations else 0
        if still_running < max(len(rows), 1):
            values[rows] = current
            converged[rows] = sound & (change <= limits.tolerance)
            iterations[rows] = np.where(sound, iteration, iteration - 1)
            if not still_running:
                break
            rows, current, step, change = rows[running], current[running], step[running], change[running]
            damping, earlier_change = damping[running], earlier_change[running]
            extrapolation.keep(running)

        if iteration % _PATIENCE == _PATIENCE // 2:
            earlier_change = change
        elif iteration % _PATIENCE == 0:
            # Shorter steps break a cycle, and leave the fixed point where it is.
            stuck = change > 0.99 * earlier_change
            damping[stuck] = np.maximum(damping[stuck] / 2, _SHORTEST_STEP)
        if limits.accelerate and iteration < _PATIENCE:
            current = current + extrapolation.step(current, step, near=change < _NEAR)
        else:
            current = current + damping * step
    return Settled(values, converged, iterations, np.reshape(trail, (len(trail), start.shape[1])), np.array(changes))


class _Anderson:
    """Mixes the last few iterates so as to cancel their steps, which removes the slow modes.

    It remembers how the plain step changed from one iterate to the next, scaled to a length of 1, in `turns`. On the
    same scale, `shifts` has the change in where that step led.
    """

    def __init__(self, replicates: int, unknowns: int) -> None:
        self.memory = max(min(_MEMORY, unknowns), 1)
        self.ridge = 1e-10 * np.eye(self.memory)
        self.shifts, self.turns = np.zeros((2, replicates, self.memory, unknowns))
        self.last_values, self.last_step = np.zeros((2, replicates, unknowns))
        self.last_size = np.zeros(replicates)
        self.was_near = np.zeros(replicates, dtype=bool)
        self.calls = 0

    def keep(self, running: Mask) -> None:
        self.shifts, self.turns = self.shifts[running], self.turns[running]
        self.last_values, self.last_step = self.last_values[running], self.last_step[running]
        self.last_size, self.was_near = self.last_size[running], self.was_near[running]

    def step(self, values: Array, plain: Array, near: Mask) -> Array:
        size = _length(plain)
        steady = near & self.was_near & (size <= 2 * self.last_size)
        remembered = steady
        if np.count_nonzero(steady) < len(steady):
            self.shifts[~steady] = self.turns[~steady] = 0.0
            swung_back = np.vecdot(plain, self.last_step) < -0.9 * size * self.last_size  # the solution lies in between
            remembered = steady | swung_back

        step = plain
        if np.count_nonzero(remembered):
            self._remember(values - self.last_values, plain - self.last_step, remembered)
            step = self._leap(plain, remembered)
        self.last_values, self.last_step = values, plain
        self.last_size, self.was_near = size, near
        self.calls += 1
        return step

    def _remember(self, move: Array, turn: Array, remembered: Mask) -> None:
        scale = (remembered / np.maximum(_length(turn), 1e-100))[:, None]
        slot = self.calls % self.memory
        self.turns[:, slot] = scale * turn
        self.shifts[:, slot] = scale * (move + turn)

    def _leap(self, plain: Array, remembered: Mask) -> Array:
        mix = np.linalg.solve(self.turns @ self.turns.mT + self.ridge, self.turns @ plain[..., None])
        leap = plain - (mix.mT @ self.shifts)[:, 0]
        leap /= np.abs(leap).max(axis=-1, keepdims=True, initial=_LONGEST_LEAP) / _LONGEST_LEAP
        # A leap against the plain step heads for a fixed point that repels the plain iteration.
        return np.where((remembered & (np.vecdot(leap, plain) > 0))[:, None], leap, plain)


def _length(vectors: Array) -> Array:
    return np.sqrt(np.vecdot(vectors, vectors))
