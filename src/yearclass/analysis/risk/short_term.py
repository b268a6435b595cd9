"""The reference points, and each catch's chance of leaving SSB under Blim."""

from dataclasses import asdict

import numpy as np

from yearclass.analysis.outlook.equilibrium.per_recruit import PerRecruit
from yearclass.analysis.outlook.stock_recruit import Recruits
from yearclass.analysis.risk.futures import Futures
from yearclass.analysis.risk.reference_points import Simulated, choose_reference_points, terminal_errors
from yearclass.legacy.store import StockResults
from yearclass.legacy.stored import read_population, read_stock
from yearclass.models.risk import Capacity, capacity
from yearclass.notes import Notes
from yearclass.settings.advice import ReferencePoints
from yearclass.settings.outlook import Equilibrium, StockRecruit
from yearclass.settings.risk import Risk
from yearclass.wording import whole

ACCEPTED_RISK = 0.05
_QUANTILES = {"ssb_low": 0.05, "ssb_median": 0.5, "ssb_high": 0.95}


def run(
    results: StockResults,
    notes: Notes,
    *,
    risk: Risk,
    reference_points: ReferencePoints,
    equilibrium: Equilibrium,
    stock_recruit: StockRecruit,
) -> str:
    stock = read_stock(results)
    population = read_population(results, "tuning")
    curves = PerRecruit(stock, population.f, equilibrium, Notes())
    recruits = Recruits(stock, population, stock_recruit)
    points = choose_reference_points(
        curves, recruits, terminal_errors(results), Simulated.read(results), reference_points, notes
    )
    results.write_rows("risk/reference_points.csv", ("point", "value", "source", "basis"), map(asdict, points.values()))

    futures = Futures(results, risk)
    options = results.table("forecast/multipliers.csv")
    blim = points["blim"].value
    capacities, ssb, capped = [], [], 0
    for block, _ in futures.blocks():
        capacities.append(capacity(block, blim))
        fbars = [block.fbar_for_catch(catch).fbar for catch in options["catch"][1:]]
        ssb.append([block.project(fbar).year_after.ssb for fbar in [np.asarray(block.future.lowest_fbar), *fbars]])
        capped += int((~block.interim_target.met).sum())
    found = Capacity(*(np.concatenate([getattr(one, name) for one in capacities]) for name in ("safe", "greatest")))
    results.write_table(
        "risk/replicates.csv",
        {"replicate": range(1, risk.replicates + 1), "safe_catch": found.safe, "greatest_catch": found.greatest},
    )
    results.write_table(
        "risk/multipliers.csv",
        {
            **{name: options[name] for name in ("multiplier", "fbar", "catch")},
            "probability_below_blim": found.risk(options["catch"] * (options["multiplier"] > 0)),
            **{name: np.quantile(np.concatenate(ssb, axis=1), share, axis=-1) for name, share in _QUANTILES.items()},
            "capped": found.undelivered(options["catch"]).astype(int),
        },
    )
    largest = found.largest_catch(ACCEPTED_RISK)
    results.write_json(
        "risk/risk.json",
        {
            "replicates": risk.replicates,
            "bootstrap_stocks": futures.stocks,
            "capped_in_interim": capped,
            "largest_catch": largest,
        },
    )

    start = "starts from one of the bootstrap's stocks, and " * bool(futures.stocks)
    notes.assume(
        f"Risk comes from {whole(risk.replicates)} futures (seed {risk.seed}). Each {start}resamples past recruitment "
        "about the forecast's. It then takes the scenario's catch in tonnes, at whatever F that needs.",
        "risk",
    )
    if not futures.stocks:
        notes.warn(
            "The probabilities of SSB below Blim allow for future recruitment only. They leave out the error of the "
            "assessment, so the real uncertainty is greater."
        )
    if capped:
        notes.warn(
            f"{whole(capped)} of {whole(risk.replicates)} replicates cannot deliver the interim catch, so their F is "
            f"held at its limit.",
            "forecast.interim",
        )
    return f"at most {whole(largest)} t has a risk under 5%" if largest is not None else "no catch has a risk under 5%"
