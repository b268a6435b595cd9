"""The search for the highest precautionary target F of one trigger, in few runs. Risk is taken to rise with F."""

import math
from collections.abc import Mapping


def next_trial(is_safe: Mapping[int, bool], guess: int, count: int) -> int | None:
    """The position among `count` Fs to try next, given those tried. None once a safe one lies beside an unsafe one.

    It starts at `guess`, moves away in steps that double, and halves the gap once the boundary is bracketed.
    """
    unsafe = min((position for position, safe in is_safe.items() if not safe), default=count)
    safe = max((position for position in is_safe if is_safe[position] and position < unsafe), default=-1)
    if unsafe - safe == 1:
        return None
    if safe < guess < unsafe:
        return guess
    if safe == -1:
        return max(unsafe - max(guess - unsafe + 1, 1), 0)
    if unsafe == count:
        return min(safe + max(safe - guess + 1, 1), count - 1)
    return (safe + unsafe) // 2


def most_trials(count: int) -> int:
    """That `next_trial` can need."""
    return min(count, 2 * math.ceil(math.log2(count + 1)))
