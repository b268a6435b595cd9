"""The headline catch, the catch scenarios and the stock's status."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from yearclass.analysis.advice import breakdown, doubts, sentences
from yearclass.analysis.advice.rules import Rules
from yearclass.analysis.advice.scenarios import Scenario, criteria, scenarios
from yearclass.analysis.outlook.forecast.options import option_columns
from yearclass.inputs.history import History, read_history
from yearclass.labels import NOT_CONVERGED
from yearclass.legacy.store import StockResults
from yearclass.legacy.stored import read_stock
from yearclass.legacy.stored_forecast import read_capacity, read_forecast
from yearclass.models.arrays import Array, ratio
from yearclass.models.risk import Capacity
from yearclass.notes import Notes
from yearclass.settings.advice import Advice
from yearclass.settings.outlook import Forecast
from yearclass.wording import whole


def run(results: StockResults, notes: Notes, *, advice: Advice, forecast: Forecast) -> str:
    stock = read_stock(results)
    future = read_forecast(results)
    summary = results.table("tuning/summary.csv")
    points = results.points("risk/reference_points.csv")
    year = int(stock.years[-1]) + 2
    history = read_history(advice.history, stock, notes)
    rules = Rules(future, points, advice, year, history.of(year - 1, "tac"))
    advised = {rule: rules.apply(rule) for rule in rules.available}
    chosen = advised[advice.rule]
    notes.assume(
        f"If a rule leaves SSB below Blim in {year + 1}, F is "
        + (
            "lowered until it does not, to zero if need be."
            if advice.below_blim == "rebuild"
            else "not lowered further."
        ),
        "advice.below_blim",
    )

    capacity = read_capacity(results)
    largest = results.json("risk/risk.json")["largest_catch"]
    table = _table("scenario", scenarios(rules, advised, largest), rules, capacity, history, chosen.fbar)
    results.write_table("advice/scenarios.csv", table)
    per_recruit = results.points("equilibrium/reference_points.csv")
    results.write_table(
        "advice/criteria.csv", _table("criterion", criteria(rules, per_recruit), rules, capacity, history, chosen.fbar)
    )
    row = {name: values[0].item() for name, values in table.items() if isinstance(values, np.ndarray)}
    breakdown.write_year_classes(results, stock, future, chosen.fbar)
    breakdown.write_gears(results, future, chosen.fbar)
    breakdown.write_medium_term(results, future, forecast.medium_term, points["fmsy"], year - 1)
    results.write_rows("advice/history.csv", History.COLUMNS, history.rows(summary, year, row["catch"]))
    results.write_table(
        "advice/status.csv",
        {
            "year": stock.years,
            "relative_ssb": summary["ssb"] / points["msy_btrigger"],
            "relative_f": summary["fbar"] / points["fmsy"],
        },
    )

    doubts.about_the_advice(results, rules, row, summary["catch"][-1], notes)
    doubts.about_the_interim_year(rules, history, forecast.interim, notes)
    converged = results.json("tuning/fit.json")["converged"]
    results.write_json(
        "advice/advice.json",
        {
            "year": year,
            "basis": rules.name(advice.rule),
            "rule": advice.rule,
            "clause": chosen.clause,
            **{name: None if np.isnan(value) else value for name, value in row.items()},
            "recruitment": future.project(chosen.fbar).advice_year.numbers[0],
            "largest_catch": largest,
            "last_tac": rules.tac,
            "last_advice": history.of(year - 1, "advice"),
            "converged": converged,
            "sentence": sentences.headline(rules, chosen, row),
            "reasoning": sentences.reasoning(rules, chosen, row),
            "status": sentences.status(rules, summary["fbar"][-1]),
            "caution": None if converged else NOT_CONVERGED,
        },
    )
    return f"{whole(row['catch'])} t in {year}"


def _table(
    key: str, rows: Iterable[Scenario], rules: Rules, capacity: Capacity, history: History, advised: float
) -> dict[str, Any]:
    rows = list(rows)
    fbars = np.array([row.fbar for row in rows])
    columns = option_columns(rules.forecast, fbars)
    quota = columns["catch"] * (columns["multiplier"] > 0)

    def change(values: Array, base: Array | float | None) -> Array:
        return 100 * (ratio(values, np.asarray(base or 0.0)) - 1)

    return {
        key: [row.name for row in rows],
        "basis": [row.basis for row in rows],
        **columns,
        # One base for all rows: a row's own SSB falls with its F where fishing comes before spawning.
        "ssb_change": change(columns["ssb"], rules.forecast.project(advised).advice_year.ssb),
        "tac_change": change(columns[rules.settings.tac_applies_to], rules.tac),
        "advice_change": change(columns["catch"], history.of(rules.year - 1, "advice")),
        "probability_below_blim": capacity.risk(quota),
        "capped": capacity.undelivered(quota).astype(int),
        "status": ["met" if row.met else "out_of_reach" for row in rows],
    }
