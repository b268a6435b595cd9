"""Means over recent years, which stand for the future in the equilibrium and the forecast."""

import numpy as np

from yearclass.models.arrays import Array, Mask, ratio
from yearclass.models.dynamics import Biology, mean_f


def recent_biology(biology: Biology, catch: Array, years: int) -> Biology:
    """Arithmetic means at age over the last `years` years of `(year, age)` matrices.

    A year in which an age had no catch, landings or discards says nothing of their weight or share,
    whatever its file holds, and is left out of that mean. With no such year in the period, the latest
    earlier one stands in; with none at all, the stock weight does, and the age counts as landed.
    A catch that is not known (NaN) is not one of zero, so its year counts if its weights are given.
    """
    means = {name: getattr(biology, name)[-years:].mean(axis=0) for name in Biology.names()}
    for name, informative in _informative(biology, catch).items():
        otherwise = 1.0 if name == "landed_share" else means["stock_weights"]
        means[name] = _informed_mean(getattr(biology, name), informative, years, otherwise)
    return Biology(**means)


def yearly_biology(biology: Biology, catch: Array, years: Mask, usual: Biology) -> Biology:
    """The rows of `years`. Where a year says nothing of a weight or share, that of `usual` stands in."""
    informative = _informative(biology, catch)
    return Biology(
        **{
            name: np.where(informative.get(name, True), own, getattr(usual, name))[years]
            for name, own in vars(biology).items()
        }
    )


def _informative(biology: Biology, catch: Array) -> dict[str, Mask]:
    caught = catch > 0
    weighed = np.isnan(catch) & (biology.catch_weights > 0)
    landed = caught | (weighed & (biology.landings_weights > 0))
    discarded = caught | (weighed & (biology.discards_weights > 0))
    return {
        "catch_weights": caught | weighed,
        "landings_weights": landed & (biology.landed_share > 0),
        "discards_weights": discarded & (biology.landed_share < 1),
        "landed_share": caught | (weighed & np.isfinite(biology.landed_share)),
    }


def _informed_mean(values: Array, informative: Mask, years: int, otherwise: Array | float) -> Array:
    latest = len(values) - 1 - informative[::-1].argmax(axis=0)
    fallback = np.where(informative.any(axis=0), values[latest, np.arange(values.shape[1])], otherwise)
    recent = informative[-years:]
    return ratio(np.where(recent, values[-years:], 0.0).sum(axis=0), recent.sum(axis=0), fallback)


def recent_selectivity(f: Array, fbar_ages: slice, years: int) -> Array:
    """The mean of F at age over Fbar, in those of the last `years` years that had any fishing."""
    fbar = mean_f(f[-years:], fbar_ages)
    return (f[-years:][fbar > 0] / fbar[fbar > 0, None]).mean(axis=0)


def geometric_mean(values: Array) -> float:
    return float(geometric_means(np.ravel(values)))


def geometric_means(values: Array) -> Array:
    """Over the last axis."""
    return np.asarray(np.exp(np.log(values).mean(axis=-1)))
