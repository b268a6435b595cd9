"""The quick run over evenly spaced Fs, against the projection that everything else uses."""

import numpy as np
import pytest
from support import simple_biology

from yearclass.models.dynamics import Biology
from yearclass.models.long_term import Conditions, Futures, simulate, yield_of
from yearclass.models.long_term_grid import run_targets
from yearclass.models.stock_recruit import Curve

PAST_YEARS, YEARS, KEPT, REPLICATES = 4, 14, 5, 3
VARYING = ("natural_mortality", "maturity", "stock_weights", "catch_weights", "landed_share", "landings_weights")


def random_stock(lag, plus_group, **changes):
    random = np.random.default_rng(1)
    biology = {name: np.tile(values, (PAST_YEARS, 1)) for name, values in vars(simple_biology(**changes)).items()}
    for name in VARYING:
        biology[name] = biology[name] * random.uniform(0.6, 1, biology[name].shape)
    conditions = Conditions(Biology(**biology), random.uniform(0.2, 1.3, (PAST_YEARS, 6)), plus_group, lag, 1000.0)
    shape = (YEARS, REPLICATES)
    noise = random.lognormal(0, 0.3, (2, *shape))
    return conditions, Futures(Curve("bevholt", 1500.0, 300.0), *noise, *random.integers(PAST_YEARS, size=(2, *shape)))


@pytest.mark.parametrize("trigger", [0, 1500])
@pytest.mark.parametrize(
    ("lag", "plus_group", "basis"), [(0, True, "catch"), (1, False, "landings"), (3, True, "catch")]
)
@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"f_before_spawning": 0.6, "m_before_spawning": 0.5},
        {"f_before_spawning": 0.3, "maturity": 0.4},
        {"season_start": 0.25, "season_end": 0.5, "maturity": 0.4},
        {"season_start": 0.5, "season_end": 0.5},
    ],
)
def test_it_gives_the_ssb_and_yield_of_the_projection(trigger, lag, plus_group, basis, changes):
    conditions, futures = random_stock(lag, plus_group, **changes)
    for targets in (np.linspace(0, 1.2, 5), np.array([0.5, 0.7]), np.array([0.4])):
        steps = list(simulate(conditions, futures, targets, trigger))[-KEPT:]
        kept = run_targets(conditions, futures, targets, KEPT, trigger, basis)
        np.testing.assert_allclose(kept.ssb, np.stack([step.ssb for step in steps], axis=1), rtol=1e-9)
        np.testing.assert_allclose(kept.yields, np.stack([yield_of(step, basis) for step in steps], axis=1), rtol=1e-9)


def test_unevenly_spaced_targets_are_refused():
    with pytest.raises(ValueError, match="evenly spaced"):
        run_targets(*random_stock(1, True), np.array([0, 0.1, 0.3]), KEPT)
