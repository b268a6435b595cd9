"""How far the equilibrium fits of a production study are from the truth, over runs with random phases and noise."""

from itertools import product

import numpy as np
import pandas as pd

from yearclass.analysis.studies.production_fishery import CyclicFishery, History
from yearclass.analysis.studies.production_fits import BASES, OPTIMUM, equilibrium_fit
from yearclass.analysis.studies.results import BIAS_PERCENTILES, TrueOptimum
from yearclass.models.arrays import Array
from yearclass.models.tally import Blocks
from yearclass.settings.fleet_studies import Basis, ProductionCase
from yearclass.settings.studies import ProductionStudy

_BLOCK_SIZE = 100


def bias_table(fishery: CyclicFishery, truth: TrueOptimum) -> pd.DataFrame:
    study = fishery.study
    rows = []
    for name, case in study.cases.items():
        blocks = _random_histories(fishery, case)
        for years, basis in product(study.fitted_years, BASES):
            for quantity, errors in _errors(study, blocks, basis, years, truth).items():
                rows.append({"case": name, "years": years, "basis": basis, "quantity": quantity, **_spread(errors)})
    return pd.DataFrame(rows)


def _random_histories(fishery: CyclicFishery, case: ProductionCase) -> list[History]:
    """In blocks of runs. Every case meets the same random numbers."""
    blocks = Blocks(fishery.study.replicates, fishery.study.seed).each(_BLOCK_SIZE, stream=0)
    return [fishery.random_histories(case, len(replicates), random) for replicates, random in blocks]


def _errors(
    study: ProductionStudy, blocks: list[History], basis: Basis, years: int, truth: TrueOptimum
) -> dict[str, Array]:
    """By quantity, each run's error in per cent. It is NaN where the fit has no optimum."""
    fits = [equilibrium_fit(study, block, basis, years) for block in blocks]
    msy = np.concatenate([fit.msy for fit in fits])
    optimum = np.concatenate([fit.optimal_effort for fit in fits])
    true_optimum = truth.optimal_f if basis == "biomass" else truth.optimal_effort
    return {"msy": 100 * (msy / truth.msy - 1), OPTIMUM[basis]: 100 * (optimum / true_optimum - 1)}


def _spread(errors: Array) -> dict[str, float]:
    """By column: the runs that failed, and the percentiles of the others."""
    estimated = errors[np.isfinite(errors)]
    columns: dict[str, float] = {"failed": len(errors) - len(estimated)}
    if estimated.size:
        for column, percentile in BIAS_PERCENTILES.items():
            columns[column] = np.quantile(estimated, percentile / 100)
    return columns
