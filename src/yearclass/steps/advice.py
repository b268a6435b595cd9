"""The headline catch, the catch scenarios and the stock's status."""

from dataclasses import dataclass

import numpy as np

from yearclass.models.advice import Advice as Advised
from yearclass.models.advice import msy_advice
from yearclass.models.forecast import Forecast
from yearclass.models.risk import probability_below, ssb_replicates
from yearclass.notes import Notes
from yearclass.results.store import StockResults
from yearclass.results.stored import read_forecast, read_recruit_draws, read_stock
from yearclass.settings.schema import Advice
from yearclass.steps.options import option_columns
from yearclass.wording import POINT_LABELS, percent, rounded, whole

BASIS = "MSY approach"
_NOT_CONVERGED = (
    "The assessment did not converge. This advice is given only because the settings accept that, and its figures "
    "depend "
    "on where the calculation stopped."
)
_ACCEPTED_RISK = 0.05
_USUAL_CHANGE = (1 / 3, 2.0)  # times the last observed catch


@dataclass(frozen=True)
class Scenario:
    name: str
    basis: str
    fbar: float
    met: bool = True


def advise(forecast: Forecast, points: dict[str, float], settings: Advice) -> Advised:
    limit = points["blim"] if settings.below_blim == "rebuild" else None
    return msy_advice(forecast, points["fmsy"], points["msy_btrigger"], limit)


def run(results: StockResults, notes: Notes, *, advice: Advice) -> str:
    stock, forecast = read_stock(results), read_forecast(results)
    points = results.points("risk/reference_points.csv")
    year = int(stock.years[-1]) + 2
    rebuild = advice.below_blim == "rebuild"
    advised = advise(forecast, points, advice)
    notes.assume(
        f"If the MSY rule leaves SSB below Blim in {year + 1}, F is "
        + ("lowered until it does not, to zero if need be." if rebuild else "not lowered further."),
        "advice.below_blim",
    )

    scenarios = _scenarios(forecast, advised, points, year)
    fbars = np.array([scenario.fbar for scenario in scenarios])
    columns = option_columns(stock, forecast, fbars)
    # One base for all rows: a row's own SSB falls with its F where fishing comes before spawning.
    columns["ssb_change"] = 100 * (columns["ssb"] / columns["ssb_advice_year"][0] - 1)
    columns["probability_below_blim"] = probability_below(
        ssb_replicates(forecast, read_recruit_draws(results), fbars), points["blim"]
    )
    results.write_table(
        "advice/scenarios.csv",
        {
            "scenario": [scenario.name for scenario in scenarios],
            "basis": [scenario.basis for scenario in scenarios],
            **columns,
            "status": ["met" if scenario.met else "out_of_reach" for scenario in scenarios],
        },
    )

    headline = {name: float(values[0]) for name, values in columns.items()}
    last = results.rows("tuning/summary.csv")[-1]
    _warn(headline, last, year, notes)
    sentence = _sentence(advised, headline["catch"], year, forecast)
    status = _status(last["fbar"], float(forecast.interim.ssb), points, year)
    converged = results.json("tuning/fit.json")["converged"]
    words = {"sentence": sentence, "status": status, "caution": None if converged else _NOT_CONVERGED}
    results.write_json(
        "advice/advice.json",
        {"year": year, "basis": BASIS, "clause": advised.clause, **headline, "converged": converged, **words},
    )
    return f"{whole(headline['catch'])} t in {year}"


def _scenarios(forecast: Forecast, advised: Advised, points: dict[str, float], year: int) -> list[Scenario]:
    rule = {
        "fmsy": "Fmsy",
        "below_trigger": f"Fmsy \N{MULTIPLICATION SIGN} SSB({year}) / MSY Btrigger",
        "rebuild_to_blim": f"SSB({year + 1}) = Blim",
        "zero_catch": "F = 0",
    }[advised.clause]
    scenarios = [
        Scenario("advice", f"{BASIS}: {rule}", advised.fbar),
        Scenario("fmsy", "F = Fmsy", points["fmsy"]),
        Scenario("zero", "F = 0", 0.0),
        *(Scenario(name, f"F = {POINT_LABELS[name]}", points[name]) for name in ("fpa", "flim") if name in points),
    ]
    for name in ("blim", "bpa", "msy_btrigger"):
        target = forecast.fbar_for_ssb(points[name])
        scenarios.append(
            Scenario(name, f"SSB({year + 1}) = {POINT_LABELS[name]}", float(target.fbar), bool(target.met))
        )
    scenarios.append(Scenario("interim_f", f"F = F({year - 1})", float(forecast.interim_target.fbar)))
    same_catch = forecast.fbar_for_catch(float(forecast.interim.catch))
    scenarios.append(
        Scenario("interim_catch", f"Catch = catch({year - 1})", float(same_catch.fbar), bool(same_catch.met))
    )
    return scenarios


def _sentence(advised: Advised, catch: float, year: int, forecast: Forecast) -> str:
    if advised.clause == "zero_catch":
        proviso = " if fishing then resumes at the recent rate" * bool(forecast.biology.f_before_spawning.any())
        return (
            f"Under the {BASIS}, there should be zero catch in {year}: even without it, the spawning stock stays "
            f"below Blim in {year + 1}{proviso}."
        )
    return f"Under the {BASIS}, the catch in {year} should not exceed {whole(catch)} tonnes."


def _status(fbar: float, ssb: float, points: dict[str, float], year: int) -> str:
    def side(value: float, point: str) -> str:
        return (
            f"{'above' if value > points[point] else 'below' if value < points[point] else 'at'} {POINT_LABELS[point]}"
        )

    pressure, size = side(fbar, "fmsy"), side(ssb, "msy_btrigger")
    if ssb < points["msy_btrigger"]:
        size += f" {'and' if ssb < points['blim'] else 'but'} {side(ssb, 'blim')}"
    return (
        f"Fishing mortality in {year - 2} ({rounded(fbar)}) was {pressure}. "
        f"Spawning biomass in {year - 1} ({whole(ssb)} t) is {size}."
    )


def _warn(headline: dict[str, float], last: dict[str, float], year: int, notes: Notes) -> None:
    if headline["probability_below_blim"] > _ACCEPTED_RISK:
        notes.warn(
            f"With the advised catch, SSB in {year + 1} is below Blim with a probability of "
            f"{percent(headline['probability_below_blim'])}%; the usual limit is {100 * _ACCEPTED_RISK:g}%."
        )
    if last["catch"] > 0 and headline["catch"] > 0:
        factor = headline["catch"] / last["catch"]
        if not _USUAL_CHANGE[0] <= factor <= _USUAL_CHANGE[1]:
            notes.warn(
                f"The advised catch is {rounded(factor)} times the catch of {year - 2}. Check the assessment's last "
                "years and the reference points before acting on it."
            )
