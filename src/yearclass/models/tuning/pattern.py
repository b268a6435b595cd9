"""Terminal F from the mean exploitation pattern of the converged years (Mesnil's first procedure)."""

from dataclasses import replace

import numpy as np

from yearclass.models.arrays import Array, IntArray
from yearclass.models.cohort import Fishery
from yearclass.models.tuning.fit import Fit, single_fit
from yearclass.models.tuning.fixed_point import settle
from yearclass.models.tuning.terminal import Rules, Terminal


def pattern(fishery: Fishery, rules: Rules, fbar: float | None = None) -> Fit:
    """The last year takes the pattern at a mean F of `fbar`, or else at that of the pattern's own years.

    This always settles, and so is no evidence for the level of F.
    """
    terminal = Terminal(fishery, rules)

    def update(log_survivors: Array, rows: IntArray) -> Array:
        population = terminal.population(log_survivors)
        level = terminal.pattern_level(population) if fbar is None else np.asarray(fbar)
        return terminal.survivors_at(terminal.pattern(population) * level[..., None], population)

    fit = single_fit(settle(update, terminal.start(), rules.limits), terminal.population, terminal.unsized())
    return replace(fit, support=terminal.support())
