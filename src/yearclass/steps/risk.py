"""The reference points, and each forecast option's chance of leaving SSB under Blim."""

from dataclasses import asdict

import numpy as np

from yearclass.models.risk import draw_deviations, probability_below, replicated, ssb_replicates
from yearclass.notes import Notes
from yearclass.results.store import StockResults
from yearclass.results.stored import read_population, read_stock
from yearclass.results.stored_forecast import read_forecast, write_deviations
from yearclass.settings.advice import ReferencePoints, Risk
from yearclass.settings.outlook import Equilibrium, StockRecruit
from yearclass.steps.equilibrium.per_recruit import PerRecruit
from yearclass.steps.reference_points import choose_reference_points, terminal_errors
from yearclass.steps.stock_recruit import Recruits
from yearclass.wording import listed, rounded, whole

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
    stock, population = read_stock(results), read_population(results, "tuning")
    curves, recruits = PerRecruit(stock, population.f, equilibrium, Notes()), Recruits(stock, population, stock_recruit)
    points = choose_reference_points(curves, recruits, terminal_errors(results), reference_points, notes)
    results.write_rows("risk/reference_points.csv", ("point", "value", "source", "basis"), map(asdict, points.values()))

    assumed = results.json("forecast/assumptions.json")
    log_sd = np.array(assumed["recruit_log_sd"])
    deviations = draw_deviations(log_sd, risk.replicates, np.random.default_rng(risk.seed))
    write_deviations(results, assumed["interim_year"], deviations)
    futures = replicated(read_forecast(results), deviations)
    notes.assume(
        f"Risk comes from {whole(risk.replicates)} lognormal draws of future recruitment (seed {risk.seed}), with the "
        f"forecast's value as their median and a log standard deviation of "
        f"{listed(dict.fromkeys(map(rounded, log_sd)), 'or')}.",
        "risk",
    )
    notes.warn(
        "The probabilities of SSB below Blim allow for future recruitment only. They leave out the error of the "
        "assessment, so the real uncertainty is greater."
    )
    if capped := int((~futures.interim_target.met).sum()):
        notes.warn(
            f"{whole(capped)} of {whole(risk.replicates)} replicates cannot deliver the interim catch, so their F is "
            f"held at its limit.",
            "forecast.interim",
        )

    options = results.table("forecast/multipliers.csv")
    ssb = ssb_replicates(futures, options["fbar"])
    results.write_table(
        "risk/multipliers.csv",
        {
            **{name: options[name] for name in ("multiplier", "fbar", "catch")},
            "probability_below_blim": probability_below(ssb, points["blim"].value),
            **{name: np.quantile(ssb, share, axis=-1) for name, share in _QUANTILES.items()},
        },
    )
    return f"{whole(risk.replicates)} replicates against a Blim of {whole(points['blim'].value)} t"
