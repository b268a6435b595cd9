"""The replicates of the forecast."""

import numpy as np

from yearclass.analysis.risk.futures import Futures
from yearclass.settings.risk import Risk


def blocks(results, **settings):
    futures = Futures(results.stock, results.assessment, results.bootstrap, results.forecast, Risk(**settings))
    return [block for block, _ in futures.blocks()]


def test_replicates_take_the_refits_in_turn(full):
    refits = full.risk.facts.bootstrap_stocks
    (block,) = blocks(full, replicates=2 * refits)
    oldest = block.numbers[:, -1]
    assert len(np.unique(oldest)) == refits
    assert oldest[:refits].tolist() == oldest[refits:].tolist()


def test_more_replicates_leave_the_first_block_alone_and_another_seed_does_not(full):
    def ssb(block):
        return block.project(np.asarray(0.3)).year_after.ssb

    (alone,) = blocks(full, replicates=1000)
    first, second = blocks(full, replicates=1200)
    (reseeded,) = blocks(full, replicates=1000, seed=2)
    assert ssb(first).tolist() == ssb(alone).tolist() != ssb(reseeded).tolist()
    assert len(ssb(second)) == 200
