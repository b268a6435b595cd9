"""`make coverage`: how often the state-space model's 95% intervals hold the truth. See docs/methods/state-space.md."""

import numpy as np
from state_space_stocks import simulate

from yearclass.models.state_space.fit import fit_model
from yearclass.models.state_space.uncertainty import uncertainty

SEEDS = range(1, 201)


def main():
    distances, failed = [], 0
    for seed in SEEDS:
        stock = simulate(seed)
        fit = fit_model(stock.model)
        if not fit.converged or fit.exact_fleets:
            failed += 1
            continue
        errors = uncertainty(fit)
        truth = {"ssb": stock.ssb, "fbar": stock.fbar, "recruitment": stock.numbers[:, 0]}
        distances.append([np.log(errors.summary[name] / truth[name]) / errors.summary_sd_log[name] for name in truth])
    held = 100 * (np.abs(distances) < 2).mean(axis=0)
    print(f"{failed} of {len(SEEDS)} fits failed")
    for name, by_year in zip(truth, held, strict=True):
        print(f"{name}: {by_year[-1]:.1f}% in the last year, and {by_year[-11]:.1f}% ten years earlier")


if __name__ == "__main__":
    main()
