"""How often the 90% intervals of a stock without ages hold the truth, on simulated stocks."""

import sys

import numpy as np
from surplus_stock import CATCHABILITY, DOWN_AND_UP, FMSY, MSY, ONE_WAY, simulate

from yearclass.analysis.outlook.production.biomass import Observed, fit_all_indices

QUANTITIES = ("msy", "optimal_effort", "relative_biomass", "relative_f")
INDEX_SD = 0.2
CASES = {
    "fished down and rebuilt": {},
    "only fished down": {"relative_f": ONE_WAY},
    "start estimated": {"start": None},
    "biomass varies by 10% a year": {"process_sd": 0.1},
    "Fox fitted to Schaefer's stock": {"shape": "fox"},
    "catchability rises by 2% a year": {"creep": 0.02},
}


def coverage(replicates, relative_f=DOWN_AND_UP, process_sd=0.0, shape="schaefer", start=1.0, creep=0.0):
    """The share of the replicates, by quantity, and the median of the estimated over the true MSY."""
    rng, held, msy = np.random.default_rng(1), [], []
    truth = simulate(relative_f)
    for _ in range(replicates):
        if process_sd:
            truth = simulate(relative_f, process_sd=process_sd, rng=rng)
        efficiency = (1 + creep) ** (truth.years - truth.years[-1])
        index = truth.rate * efficiency * rng.lognormal(0, INDEX_SD, len(truth.rate))
        fit = fit_all_indices(Observed(truth.years, truth.catch, ["index"], index[None]), [shape], start)
        estimates = fit.estimates.set_index("quantity").loc[list(QUANTITIES)]
        true_values = [MSY, FMSY / CATCHABILITY, truth.last_biomass, relative_f[-1]]
        held.append((estimates["low"] <= true_values) & (true_values <= estimates["high"]))
        msy.append(fit.fit.msy / MSY)
    return np.mean(held, axis=0), np.median(msy)


if __name__ == "__main__":
    print(*QUANTITIES, "median MSY / truth", sep=", ")
    for name, case in CASES.items():
        shares, bias = coverage(int(sys.argv[1]) if sys.argv[1:] else 100, **case)
        print(f"{name}: {', '.join(f'{share:.0%}' for share in shares)}, {bias:.2f}", flush=True)
