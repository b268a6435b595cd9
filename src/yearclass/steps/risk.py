"""The reference points, and each forecast option's chance of leaving SSB under Blim."""

from dataclasses import asdict, replace

import numpy as np

from yearclass.models.risk import draw_recruits, probability_below, ssb_replicates
from yearclass.notes import Notes
from yearclass.results.store import StockResults
from yearclass.results.stored import read_forecast, write_recruit_draws
from yearclass.settings.schema import ReferencePoints, Risk
from yearclass.steps.reference_points import choose_reference_points
from yearclass.wording import rounded, spans, whole

_QUANTILES = {"ssb_low": 0.05, "ssb_median": 0.5, "ssb_high": 0.95}


def run(results: StockResults, notes: Notes, *, risk: Risk, reference_points: ReferencePoints) -> str:
    summary, f01 = results.table("tuning/summary.csv"), results.points("equilibrium/reference_points.csv").get("f0.1")
    points = choose_reference_points(summary["year"], summary["ssb"], f01, reference_points, notes)
    results.write_rows("risk/reference_points.csv", ("point", "value", "source", "basis"), map(asdict, points.values()))

    forecast, assumed = read_forecast(results), results.json("forecast/assumptions.json")
    first, last = assumed["recruitment_years"]
    recent = (summary["year"] >= first) & (summary["year"] <= last)
    log_sd = float(np.log(summary["recruitment"][recent]).std(ddof=1))
    recruits = draw_recruits(forecast.recruits, log_sd, risk.replicates, np.random.default_rng(risk.seed))
    write_recruit_draws(results, assumed["interim_year"], recruits)
    notes.assume(
        f"Risk comes from {whole(risk.replicates)} lognormal draws of future recruitment (seed {risk.seed}), with the "
        f"median and log standard deviation ({rounded(log_sd)}) of {spans(summary['year'][recent])}.",
        "risk",
    )
    notes.warn(
        "The probabilities of SSB below Blim allow for future recruitment only. They leave out the error of the "
        "assessment, so the real uncertainty is greater."
    )
    if capped := int((~replace(forecast, recruits=recruits).interim_target.met).sum()):
        notes.warn(
            f"{whole(capped)} of {whole(risk.replicates)} replicates cannot deliver the interim catch, so their F is "
            "capped.",
            "forecast.interim",
        )

    options = results.table("forecast/multipliers.csv")
    ssb = ssb_replicates(forecast, recruits, options["fbar"])
    results.write_table(
        "risk/multipliers.csv",
        {
            **{name: options[name] for name in ("multiplier", "fbar", "catch")},
            "probability_below_blim": probability_below(ssb, points["blim"].value),
            **{name: np.quantile(ssb, share, axis=-1) for name, share in _QUANTILES.items()},
        },
    )
    return f"{whole(risk.replicates)} replicates against a Blim of {whole(points['blim'].value)} t"
