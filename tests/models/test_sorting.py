"""Sorting by length, against closed forms and against a catch that is sorted class by class."""

from statistics import NormalDist

import numpy as np
import pytest
from support import simple_biology

from yearclass.models.forecast import with_surviving_discards
from yearclass.models.sorting import Sorting, discarded_share, ogive, spread_of_lengths, undersized_share

MEANS, CV = np.array([22.0, 30.0, 38.0]), 0.12
LENGTHS = spread_of_lengths(MEANS, CV)


def under(size):
    return np.array([NormalDist(mean, CV * mean).cdf(size) for mean in MEANS])


def test_the_undersized_share_is_the_normal_distributions():
    assert undersized_share(ogive(LENGTHS, None, None), ogive(LENGTHS, 29, 0)) == pytest.approx(under(29), abs=1e-5)


@pytest.mark.parametrize("survival", [0, 0.4])
def test_a_larger_minimum_size_saves_only_the_fish_that_survive(survival):
    everything = ogive(LENGTHS, None, None)
    sorting = Sorting.by_length(
        LENGTHS, (everything, everything), (everything, ogive(LENGTHS, 29, 0)), 0 * MEANS, survival
    )
    assert sorting.f_factor(np.ones(3)) == pytest.approx(1 - survival * under(29), abs=1e-5)


def test_no_change_leaves_everything_as_it_is():
    mesh, kept = ogive(LENGTHS, 26, 6), ogive(LENGTHS, 29, 2)
    biology = simple_biology(3, landed_share=np.array([0.1, 0.9, 0.5]), discards_weights=np.array([0.1, 0.2, 0.3]))
    sorting = Sorting.by_length(LENGTHS, (mesh, mesh), (kept, kept), 1 - biology.landed_share, 0.0)
    assert sorting.f_factor(biology.landed_share) == pytest.approx(1)
    for name, values in vars(sorting.applied_to(biology)).items():
        assert values == pytest.approx(getattr(biology, name)), name


def by_class(l50, size, survival, unwanted):
    """Deaths, and the biology of the catch, summed over classes of 0.01 cm."""
    lengths = np.arange(0.005, 80, 0.01)
    on_deck = np.exp(-(((lengths / MEANS[:, None] - 1) / CV) ** 2) / 2) / (1 + 9 ** (-(lengths - l50) / (0.25 * l50)))
    landed = on_deck * (lengths >= size) * (1 - unwanted)
    dead_discards, weights = (on_deck - landed) * (1 - survival), 1e-5 * lengths**3
    dead = landed + dead_discards
    biology = simple_biology(
        3,
        landed_share=landed.sum(axis=1) / dead.sum(axis=1),
        landings_weights=(landed * weights).sum(axis=1) / landed.sum(axis=1),
        discards_weights=(dead_discards * weights).sum(axis=1) / dead_discards.sum(axis=1),
        catch_weights=(dead * weights).sum(axis=1) / dead.sum(axis=1),
    )
    return dead.sum(axis=1), with_surviving_discards(biology, survival)


@pytest.mark.parametrize(
    ("l50", "size", "survival", "unwanted"), [(32, 27, 0, 0), (32, 27, 0.5, 0.2), (26, 28, 0.5, 0), (30, 25, 0.3, 0.1)]
)
def test_a_new_mesh_and_size_give_what_length_classes_do(l50, size, survival, unwanted):
    old_deaths, old = by_class(26, 27, survival, unwanted)
    new_deaths, new = by_class(l50, size, survival, unwanted)
    retained = ogive(LENGTHS, 26, 6.5), ogive(LENGTHS, l50, 0.25 * l50)
    kept = ogive(LENGTHS, 27, 0), ogive(LENGTHS, size, 0)
    sorting = Sorting.by_length(LENGTHS, retained, kept, discarded_share(old.landed_share, survival), survival)
    assert sorting.f_factor(old.landed_share) == pytest.approx(new_deaths / old_deaths, rel=5e-3)
    for name, values in vars(sorting.applied_to(old)).items():
        assert values == pytest.approx(getattr(new, name), rel=5e-3), name
