"""Each step's checks on the files that it has just written. A failed check stops the run."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from yearclass.audit import by_hand
from yearclass.errors import YearclassError
from yearclass.legacy.store import StockResults, select, split

TOLERANCE = 1e-6  # relative

Settings: TypeAlias = dict[str, Any]


@dataclass(frozen=True)
class Check:
    """`found` should equal `expected`, cell by cell. `floor` is the size under which values count as small."""

    text: str
    found: Any
    expected: Any
    floor: float = 1e-300

    def differences(self) -> Any:
        found, expected = np.broadcast_arrays(
            *(np.array(one, dtype=float, ndmin=1) for one in (self.found, self.expected))
        )
        return np.abs(found - expected) / np.maximum(np.abs(expected), self.floor)


def at_most(text: str, values: Any, limits: Any) -> Check:
    return Check(text, np.maximum(values, limits), limits)


def run_checks(step: str, results: StockResults, settings: Settings) -> list[dict[str, Any]]:
    """Returns the checks that had anything to test, for the record."""
    passed = []
    for check in _CHECKS[step](results, step, settings):
        differences = check.differences()
        if not (differences <= TOLERANCE).all():
            raise YearclassError(
                f"Its own check failed: {check.text} {int((~(differences <= TOLERANCE)).sum())} of {differences.size} "
                f"values are out, by up to {100 * differences.max():.3g}%. Its results must not be used. This is a "
                "fault in yearclass: please report it, with the settings and data."
            )
        if differences.size:
            passed.append({"check": check.text, "values": differences.size, "tolerance": TOLERANCE})
    return passed


def _data(results: StockResults, step: str, settings: Settings) -> Iterator[Check]:
    catch, weights = (results.matrix(f"data/{name}.csv") for name in ("catch_numbers", "catch_weights"))
    yield at_most("Every year and age has a catch, and none is negative.", 0.0, catch)
    yield at_most("Every catch has a weight.", 0.0, weights[catch > 0])
    shares = np.array(
        [results.matrix(f"data/{name}.csv") for name in ("maturity", "f_before_spawning", "m_before_spawning")]
    )
    yield Check(
        "Maturity, and the shares of mortality before spawning, lie between 0 and 1.", shares, shares.clip(0, 1)
    )


def _analysis(results: StockResults, step: str, settings: Settings) -> Iterator[Check]:
    extent = results.json("data/stock.json")
    biology = by_hand.past_biology(results)
    summary = results.table(f"{step}/summary.csv")
    numbers, f, catch = map(
        results.matrix, (f"{step}/numbers.csv", f"{step}/fishing_mortality.csv", "data/catch_numbers.csv")
    )
    equation = results.json("tuning/fit.json")["equation"] if step == "tuning" else settings["cohort"]["equation"]
    true = catch.shape[1] - extent["plus_group"]
    z = f + biology["natural_mortality"]
    if equation:
        exact = by_hand.baranov(numbers, f, biology)
        if settings["cohort"]["oldest_catch"] == "to_extinction":
            exact[:, -1] /= -np.expm1(-z[:, -1])
        implied = exact if equation == "baranov" else by_hand.pope(numbers, f, biology)
        # Under Pope's form, a cohort's last catch and the plus group may still be raised by the exact equation.
        last = np.ones(catch.shape, dtype=bool)
        for age in reversed(range(true - 1)):
            last[:-1, age] = last[1:, age + 1] & (catch[1:, age + 1] == 0)
        implied = np.where(last & (np.abs(exact - catch) < np.abs(implied - catch)), exact, implied)
        fished = (np.arange(catch.shape[1]) < true) | (f > 0)
        name = "Baranov's equation" if equation == "baranov" else "Pope's form"
        yield Check(f"The catches recomputed from N and F by {name} equal the input.", implied[fished], catch[fished])
        yield Check("Each cohort decays as Z says.", (numbers * np.exp(-z))[:-1, : true - 1], numbers[1:, 1:true])
    first, last_age = np.array(extent["fbar_ages"]) - extent["ages"][0]
    yield Check("The ages' spawners sum to SSB.", by_hand.spawners(numbers, f, biology).sum(axis=1), summary["ssb"])
    yield Check("Mean F is the mean over its ages.", f[:, first : last_age + 1].mean(axis=1), summary["fbar"])
    yield Check(
        "The ages' catches sum to the year's.", (catch * biology["catch_weights"]).sum(axis=1), summary["catch"]
    )


def _bootstrap(results: StockResults, step: str, settings: Settings) -> Iterator[Check]:
    if results.json("bootstrap/bootstrap.json")["reason"] is None:
        runs = results.table("bootstrap/replicates.csv")
        last = results.rows("bootstrap/intervals.csv")[-1]
        found = np.quantile(runs["ssb"][runs["status"] == "converged"], [0.05, 0.5, 0.95])
        ends = [last[f"ssb_{end}"] for end in ("low", "median", "high")]
        yield Check("The last SSB's interval is that of the replicates that converged.", found, ends)


def _diagnostics(results: StockResults, step: str, settings: Settings) -> Iterator[Check]:
    full, *peels = split(results.table("diagnostics/retrospective.csv"), "peel").values()
    for row in results.rows("diagnostics/mohn_rho.csv"):
        if np.isfinite(row["rho"]) and row["quantity"] == "ssb":
            errors = [peel["ssb"][-1] / full["ssb"][len(peel["ssb"]) - 1] for peel in peels]
            yield Check("Mohn's rho is the mean relative error of the peels.", np.mean(errors), 1 + row["rho"])


def _equilibrium(results: StockResults, step: str, settings: Settings) -> Iterator[Check]:
    biology = results.table("equilibrium/inputs.csv")
    curve = results.table("equilibrium/curve.csv")
    f = np.outer(curve["fbar"], biology["selectivity"])
    last_age = results.json("equilibrium/equilibrium.json")["last_age"]
    z = f + biology["natural_mortality"]
    numbers = np.exp(z - z.cumsum(axis=1))
    numbers[:, -1] /= 1 if last_age == "annual" else -np.expm1(-z[:, -1])
    yield Check(
        "The ages' catches sum to the yield per recruit.",
        by_hand.tonnes(numbers, f, biology).sum(axis=1),
        curve["ypr_catch"],
    )
    rows = [
        row for row in results.rows("equilibrium/reference_points.csv") if "spr." in row["point"] and row["value"] > 0
    ]
    yield Check(
        "Each F%SPR leaves its share of the spawners.",
        [100 * row["spr"] for row in rows],
        [row["point"][4:] for row in rows],
    )


def _forecast(results: StockResults, step: str, settings: Settings) -> Iterator[Check]:
    future = by_hand.TwoYears(results)
    options = results.table("forecast/multipliers.csv")
    assumed, interim = future.assumed, future.assumed["interim"]
    numbers, f, m = by_hand.last_year(results)
    left = by_hand.a_year_older(
        numbers * by_hand.replacement_factors(results), f + m, 0, plus_group=assumed["plus_group"]
    )
    yield Check("The forecast starts from the assessment's survivors.", left[1:], future.numbers[1:])
    found = [own(future.numbers, future.f, future.biology).sum() for own in (by_hand.tonnes, by_hand.spawners)]
    yield Check("The interim year's catch and SSB follow from N and F.", found, [interim["catch"], interim["ssb"]])
    for target, name in ((assumed["interim_catch"], "catch"), (assumed["interim_fbar"], "fbar")):
        if target is not None:
            yield Check("The interim year meets its target.", interim[name], target, floor=1e-3)
    later = future.following(future.numbers, future.f, assumed["recruits"][1])
    same = by_hand.tonnes(later, future.planned_f(1), future.biology).sum()
    yield Check("The catch at status quo follows from N and F.", same, options["catch"][options["multiplier"] == 1])


def _hindcast(results: StockResults, step: str, settings: Settings) -> Iterator[Check]:
    errors = results.table("hindcast/errors.csv")
    today = results.table("tuning/summary.csv")
    known = select(errors, np.isin(errors["year"], today["year"]))
    yield Check(
        "Each forecast is set against its own year.",
        known["estimated_ssb"],
        np.interp(known["year"], today["year"], today["ssb"]),
    )


def _gears(results: StockResults, step: str, settings: Settings) -> Iterator[Check]:
    folder, own = ("fleets/", settings["fleets"]) if step == "fleets" else ("", settings)
    runs = split(results.table(f"{folder}scenarios.csv"), "scenario")
    groups = results.table(f"{folder}groups.csv")
    sums = [year["catch"].sum() for run in runs.values() for year in split(run, "year").values()]
    yield Check("The gears sum to the total.", sums, groups["catch"][groups["group"] == "total"])
    for column in ("catch", "effort"):
        for name, scenario in own["scenarios"].items():
            start = scenario.get("start") or results.json(f"{folder}gears.json")["past_years"][1] + 1
            for gear, quota in scenario[f"{column}_quota"].items():
                used = runs[name][column][(runs[name]["gear"] == gear) & (runs[name]["year"] >= start)]
                yield at_most(f"In {name}, {gear} keeps to its {column} quota.", used, quota)


def _production(results: StockResults, step: str, settings: Settings) -> Iterator[Check]:
    fits = results.table("production/fits.csv" if step == "production" else "fits.csv")
    found = select(fits, fits["optimal_f"] > 0)
    yield Check(
        "Each MSY is its optimal F times its optimal biomass.",
        found["optimal_f"] * found["optimal_biomass"],
        found["msy"],
    )


def _collapse(results: StockResults, step: str, settings: Settings) -> Iterator[Check]:
    table = results.table("simulation/collapse.csv" if step == "simulation" else "collapse.csv")
    yield Check(
        "Each probability of collapse lies within its interval.",
        table["probability"],
        table["probability"].clip(table["low"], table["high"]),
    )
    if step == "simulation":
        runs = results.table("simulation/long_term.csv")
        yield at_most(
            "In the long term, the median SSB is at most its 95th percentile.", runs["ssb_median"], runs["ssb_high"]
        )


def _risk(results: StockResults, step: str, settings: Settings) -> Iterator[Check]:
    points = results.points("risk/reference_points.csv")
    largest = results.json("risk/risk.json")["largest_catch"]
    yield at_most("Blim is at most Bpa.", points["blim"], points["bpa"])
    if largest is not None:
        risk = (results.table("risk/replicates.csv")["safe_catch"] < largest).mean()
        yield at_most("The largest safe catch has a risk of at most 5%.", risk, 0.05)


def _advice(results: StockResults, step: str, settings: Settings) -> Iterator[Check]:
    future = by_hand.TwoYears(results)
    advice = results.json("advice/advice.json")
    points = results.points("risk/reference_points.csv")
    numbers = future.following(future.numbers, future.f, advice["recruitment"])
    f = future.planned_f(advice["multiplier"])
    found = [own(numbers, f, future.biology).sum() for own in (by_hand.tonnes, by_hand.spawners)]
    yield Check(
        "The advised catch and that year's SSB follow from N and F.",
        found,
        [advice["catch"], advice["ssb_advice_year"]],
    )
    for name, parts in (("year_classes", "year classes"), ("gears", "gears")):
        yield Check(
            f"The {parts} sum to the advised catch.",
            results.table(f"advice/{name}.csv")["catch"].sum(),
            advice["catch"],
        )
    if advice["rule"] == "msy" and advice["clause"] in ("target", "below_trigger"):
        rule = points["fmsy"] * min(1, advice["ssb_advice_year"] / points["msy_btrigger"])
        yield Check("The advice follows the MSY rule.", advice["fbar"], rule)
    targets = {name: ("fbar" if name.startswith("f") else "ssb", value) for name, value in points.items()}
    own, base = settings["advice"], advice["last_tac"]
    kind, part, base = (
        ("catch", "catch", future.assumed["interim"]["catch"]) if base is None else ("tac", own["tac_applies_to"], base)
    )
    targets |= {
        f"{kind}_{name}": (part, base * (1 + sign * own["tac_change"] / 100))
        for name, sign in (("same", 0), ("up", 1), ("down", -1))
    }
    for number, wanted in enumerate(own["scenarios"], start=1):
        ((key, value),) = ((key, value) for key, value in wanted.items() if value is not None)
        targets[f"own_{number}"] = (
            (part, base * (1 + value / 100)) if key == "tac_change" else ({"f": "fbar"}.get(key, key), value)
        )
    targets["safe"] = "catch", advice["largest_catch"]
    rows = [
        row for row in results.rows("advice/scenarios.csv") if row["status"] == "met" and row["scenario"] in targets
    ]
    pairs = [(row[targets[row["scenario"]][0]], targets[row["scenario"]][1]) for row in rows]
    yield Check(
        "Each scenario that is marked as met meets its target.",
        [found for found, _ in pairs],
        [target for _, target in pairs],
        floor=1e-3,
    )


def _strategies(results: StockResults, step: str, settings: Settings) -> Iterator[Check]:
    table = results.table("strategies/summary.csv")
    yield at_most(
        "Prob1 is at most Prob3, which is at most Prob2.",
        [table["prob1"], table["prob3"]],
        [table["prob3"], table["prob2"]],
    )


def _sensitivity(results: StockResults, step: str, settings: Settings) -> Iterator[Check]:
    unchanged = results.rows("sensitivity/cases.csv")[0]["catch"]
    yield Check(
        "With nothing changed, the whole calculation gives the advice again.",
        unchanged,
        results.json("advice/advice.json")["catch"],
    )


def _comparison(results: StockResults, step: str, settings: Settings) -> Iterator[Check]:
    if (found := results.json("comparison/comparison.json"))["reason"] is None:
        total = found["old_catch"] + results.table("comparison/steps.csv")["change"].sum()
        advised = results.json("advice/advice.json")["catch"]
        yield Check("The steps lead from the previous advice to this one.", total, advised, floor=1.0)


_CHECKS: dict[str, Callable[[StockResults, str, Settings], Iterator[Check]]] = {
    "data": _data,
    "cohort": _analysis,
    "tuning": _analysis,
    "bootstrap": _bootstrap,
    "diagnostics": _diagnostics,
    "equilibrium": _equilibrium,
    "forecast": _forecast,
    "hindcast": _hindcast,
    "fleets": _gears,
    "production": _production,
    "simulation": _collapse,
    "risk": _risk,
    "advice": _advice,
    "strategies": _strategies,
    "sensitivity": _sensitivity,
    "comparison": _comparison,
    "collapse_study": _collapse,
    "gears_study": _gears,
    "production_study": _production,
}
CHECKED = frozenset(_CHECKS)
