"""One cell of each step, worked through with the stock's own numbers, to be redone on a calculator."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from yearclass.audit import by_hand
from yearclass.labels import FACTORS
from yearclass.legacy.store import StockResults, select, split
from yearclass.wording import TIMES


@dataclass(frozen=True)
class Line:
    """`expression` is arithmetic. `value` is the figure that it should give, as found in the result `file`."""

    text: str
    expression: str
    value: float
    file: str


def worked(step: str, results: StockResults) -> list[Line]:
    return list(_WORKED[step](results, step)) if step in _WORKED else []


def figure(value: Any) -> str:
    """Seven figures keep a calculator's answer right to about five."""
    return np.format_float_positional(float(value), 7, unique=False, fractional=False, trim="-")


def _arithmetic(form: str, *values: Any) -> str:
    """`form` has `{}` for each value, and `*` for a product."""
    written = (one if isinstance(one, str) else f"({figure(one)})" if one < 0 else figure(one) for one in values)
    return form.replace("*", TIMES).format(*written)


def _sum(terms: Iterable[str]) -> str:
    return " + ".join(terms) or "0"


def _catch(numbers: float, f: float, biology: dict[str, Any], equation: str = "baranov") -> str:
    m, start, end = (biology[name] for name in ("natural_mortality", "season_start", "season_end"))
    if equation == "pope":
        return _arithmetic("{} * exp(-{} * {}) * (1 - exp(-{}))", numbers, m, (start + end) / 2, f)
    z = _arithmetic("({} + {})", f, m) if end - start == 1 else _arithmetic("({} + {} * {})", f, m, end - start)
    alive = _arithmetic("{} * exp(-{} * {})", numbers, m, start) if start else figure(numbers)
    return _arithmetic("{} * {} / {} * (1 - exp(-{}))", alive, f, z, z) if f else "0"


def _data(results: StockResults, step: str) -> Iterator[Line]:
    catch, weights = (results.matrix(f"data/{name}.csv")[-1] for name in ("catch_numbers", "catch_weights"))
    terms = (_arithmetic("{} * {}", number, weight) for number, weight in zip(catch, weights, strict=True) if number)
    year = results.json("data/stock.json")["years"][1]
    text = f"The catch of {year} in tonnes: thousands of fish times kg, summed over the ages"
    yield Line(text, _sum(terms), np.nansum(catch * weights), "data/catch_numbers.csv")


def _analysis(results: StockResults, step: str) -> Iterator[Line]:
    extent = results.json("data/stock.json")
    biology = by_hand.past_biology(results)
    numbers, f, catch = map(
        results.matrix, (f"{step}/numbers.csv", f"{step}/fishing_mortality.csv", "data/catch_numbers.csv")
    )
    equation = (
        results.json("tuning/fit.json")["equation"]
        if step == "tuning"
        else results.json("cohort/step.json")["settings"]["cohort"]["equation"]
    )
    year, true = extent["years"][1], catch.shape[1] - extent["plus_group"]
    if (
        equation
        and len(catch) > 1
        and true > 1
        and (pairs := np.minimum(catch[-2, : true - 1], catch[-1, 1:true])).any()
    ):
        at = int(pairs.argmax())
        age = extent["ages"][0] + at
        own = {name: values[-2, at] for name, values in biology.items()}
        form = "Baranov's equation" if equation == "baranov" else "Pope's form"
        text = f"The catch at age {age} in {year - 1}, from N, F and M by {form}"
        yield Line(text, _catch(numbers[-2, at], f[-2, at], own, equation), catch[-2, at], "data/catch_numbers.csv")
        left = _arithmetic("{} * exp(-({} + {}))", numbers[-2, at], f[-2, at], own["natural_mortality"])
        yield Line(f"Those fish a year later, at age {age + 1}", left, numbers[-1, at + 1], f"{step}/numbers.csv")
    last = {name: values[-1] for name, values in biology.items()}
    summary = results.rows(f"{step}/summary.csv")[-1]
    before = last["f_before_spawning"] * f[-1] + last["m_before_spawning"] * last["natural_mortality"]
    terms = (
        _arithmetic("{} * {} * {}", *own) + _arithmetic(" * exp(-{})", z) * bool(z)
        for *own, z in zip(numbers[-1], last["stock_weights"], last["maturity"], before, strict=True)
        if own[-1]
    )
    text = (
        f"SSB in {year}: numbers times weight times maturity{', less the deaths before spawning' * bool(before.any())}"
    )
    yield Line(text, _sum(terms), summary["ssb"], f"{step}/summary.csv")
    first, oldest = np.array(extent["fbar_ages"]) - extent["ages"][0]
    mean = f"({_sum(map(figure, f[-1, first : oldest + 1]))}) / {oldest - first + 1}"
    yield Line(f"Mean F in {year}", mean, summary["fbar"], f"{step}/summary.csv")
    if step == "tuning":
        yield from _survivors(results, year)


def _survivors(results: StockResults, year: int) -> Iterator[Line]:
    estimates = split(results.table("tuning/survivor_estimates.csv"), "year_class")
    left = results.rows("tuning/survivors.csv")
    for row in left[:1]:
        if (own := estimates.get(row["year"] - row["age"])) and own["weight"].sum() > 0:
            terms = (_arithmetic("{} * {}", *pair) for pair in zip(own["weight"], own["log_survivors"], strict=True))
            mean = f"exp(({_sum(terms)}) / ({_sum(map(figure, own['weight']))}))"
            text = (
                f"XSA's survivors at age {row['age']} in {year + 1}: the weighted mean of the logs of their estimates"
            )
            yield Line(text, mean, row["value"], "tuning/survivors.csv")


def _bootstrap(results: StockResults, step: str) -> Iterator[Line]:
    if results.json("bootstrap/bootstrap.json")["reason"] is None:
        runs = results.table("bootstrap/replicates.csv")
        last = results.rows("bootstrap/intervals.csv")[-1]
        ssb = np.sort(runs["ssb"][runs["status"] == "converged"])
        rank, share = divmod((len(ssb) - 1) / 20, 1)
        low, high = ssb[int(rank) : int(rank) + 2]
        text = (
            f"The lower limit of SSB in {last['year']}: between the replicates ranked {rank + 1:g} and {rank + 2:g} "
            f"of {len(ssb)}"
        )
        yield Line(
            text, _arithmetic("{} + {} * ({} - {})", low, share, high, low), last["ssb_low"], "bootstrap/intervals.csv"
        )


def _diagnostics(results: StockResults, step: str) -> Iterator[Line]:
    full, *peels = split(results.table("diagnostics/retrospective.csv"), "peel").values()
    for row in results.rows("diagnostics/mohn_rho.csv"):
        if row["quantity"] == "ssb" and np.isfinite(row["rho"]):
            terms = (_arithmetic("{} / {}", peel["ssb"][-1], full["ssb"][len(peel["ssb"]) - 1]) for peel in peels)
            text = "Mohn's rho of SSB: each peel's last estimate over today's for that year"
            yield Line(text, f"({_sum(terms)}) / {len(peels)} - 1", row["rho"], "diagnostics/mohn_rho.csv")


def _equilibrium(results: StockResults, step: str) -> Iterator[Line]:
    biology = results.table("equilibrium/inputs.csv")
    unfished = results.rows("equilibrium/curve.csv")[0]
    m = biology["natural_mortality"]
    deaths = m.cumsum() - m + biology["m_before_spawning"] * m
    terms = [
        _arithmetic("exp(-{}) * {} * {}", *own)
        for own in zip(deaths, biology["stock_weights"], biology["maturity"], strict=True)
        if own[-1]
    ]
    if results.json("equilibrium/equilibrium.json")["last_age"] == "plus_group" and biology["maturity"][-1]:
        terms[-1] += _arithmetic(" / (1 - exp(-{}))", m[-1])
    text = "SSB per recruit without fishing: survival to spawning times weight times maturity"
    yield Line(text, _sum(terms), unfished["ssb_per_recruit"], "equilibrium/curve.csv")


def _forecast(results: StockResults, step: str) -> Iterator[Line]:
    future = by_hand.TwoYears(results)
    factors = by_hand.replacement_factors(results)
    year, ages = future.assumed["interim_year"], future.biology["age"]
    numbers, f, m = by_hand.last_year(results)
    at = max(_main_age(future) - 1, 1)
    if at < len(ages) - 1:
        left = _arithmetic("{} * exp(-({} + {}))", numbers[at - 1] * factors[at - 1], f[at - 1], m[at - 1])
        yield Line(
            f"Numbers at age {ages[at]} in {year}: the survivors of {year - 1}",
            left,
            future.numbers[at],
            "forecast/inputs.csv",
        )
    caught = by_hand.baranov(future.numbers, future.f, future.biology)
    own = {name: values[at] for name, values in future.biology.items()}
    yield Line(f"Their catch in {year}, in thousands", _catch(future.numbers[at], future.f[at], own), caught[at], "")
    terms = (
        _arithmetic("{} * {}", *pair) for pair in zip(caught, future.biology["catch_weights"], strict=True) if pair[0]
    )
    yield Line(
        f"The catch of {year}, in tonnes", _sum(terms), future.assumed["interim"]["catch"], "forecast/assumptions.json"
    )


def _main_age(future: by_hand.TwoYears) -> int:
    """The position of the true age, after the first, that gives most in the advice year."""
    later = future.following(future.numbers, future.f, 0.0)
    return int(by_hand.tonnes(later, future.planned_f(1), future.biology)[: max(len(later) - 1, 2)][1:].argmax()) + 1


def _hindcast(results: StockResults, step: str) -> Iterator[Line]:
    for row in [row for row in results.rows("hindcast/errors.csv") if np.isfinite(row["ssb_error"])][:1]:
        text = f"The error in per cent of the SSB of {row['year']}, as forecast from the data to {row['last_year']}"
        yield Line(
            text,
            _arithmetic("100 * ({} / {} - 1)", row["ssb"], row["estimated_ssb"]),
            row["ssb_error"],
            "hindcast/errors.csv",
        )


def _fleets(results: StockResults, step: str) -> Iterator[Line]:
    for row in [row for row in results.rows("fleets/scenarios.csv") if row["catch"] > 0][:1]:
        text = f"The simulated catch rate of {row['gear']} in {row['year']}: its catch over its effort"
        yield Line(text, _arithmetic("{} / {}", row["catch"], row["effort"]), row["catch_rate"], "fleets/scenarios.csv")


def _production(results: StockResults, step: str) -> Iterator[Line]:
    for row in [row for row in results.rows("production/fits.csv") if row["optimal_f"] > 0][:1]:
        product = _arithmetic("{} * {}", row["optimal_f"], row["optimal_biomass"])
        yield Line(
            "The MSY of the first fit: its optimal F times its optimal biomass",
            product,
            row["msy"],
            "production/fits.csv",
        )


def _simulation(results: StockResults, step: str) -> Iterator[Line]:
    count = results.json("simulation/step.json")["settings"]["risk"]["replicates"]
    for row in sorted(results.rows("simulation/collapse.csv"), key=lambda row: abs(row["probability"] - 0.5))[:1]:
        text = (
            f"The probability of collapse in {row['years']} years at {row['effort']:g} times recent F: runs that did, "
            "over all"
        )
        yield Line(
            text, f"{round(row['probability'] * count)} / {count}", row["probability"], "simulation/collapse.csv"
        )


def _risk(results: StockResults, step: str) -> Iterator[Line]:
    safe = results.table("risk/replicates.csv")["safe_catch"]
    options = results.rows("risk/multipliers.csv")[1:]
    row = min(options, key=lambda row: (abs(row["probability_below_blim"] - 0.05), -row["catch"]))
    text = f"The risk of a catch of {figure(row['catch'])} t: futures whose safe catch is less, over all"
    yield Line(
        text, f"{(safe < row['catch']).sum()} / {len(safe)}", row["probability_below_blim"], "risk/multipliers.csv"
    )


def _advice(results: StockResults, step: str) -> Iterator[Line]:
    future = by_hand.TwoYears(results)
    advice = results.json("advice/advice.json")
    points = results.points("risk/reference_points.csv")
    year = advice["year"]
    at = _main_age(future)
    parts = results.table("advice/year_classes.csv")["catch"][1:]
    if advice["rule"] == "msy" and advice["clause"] in ("target", "below_trigger"):
        rule = _arithmetic("{} * min(1, {} / {})", points["fmsy"], advice["ssb_advice_year"], points["msy_btrigger"])
        yield Line(
            f"Mean F in {year}: Fmsy, lowered if SSB is under MSY Btrigger", rule, advice["fbar"], "advice/advice.json"
        )
    numbers = future.following(future.numbers, future.f, advice["recruitment"])
    f = future.planned_f(advice["multiplier"])
    own = {name: values[at] for name, values in future.biology.items()}
    if at < len(numbers) - future.assumed["plus_group"]:
        left = _arithmetic(
            "{} * exp(-({} + {}))",
            future.numbers[at - 1],
            future.f[at - 1],
            future.biology["natural_mortality"][at - 1],
        )
        yield Line(f"Numbers at age {own['age']} in {year}: the survivors of {year - 1}", left, numbers[at], "")
    rate = _arithmetic("{} * {}", future.planned[0][at], advice["multiplier"]) + _arithmetic(
        " + {}", future.planned[1][at]
    ) * bool(future.planned[1][at])
    yield Line("Their F: that at status quo, times the multiplier that gives the advised mean F", rate, f[at], "")
    weight = _arithmetic("{} * {}", _catch(numbers[at], f[at], own), np.nan_to_num(own["catch_weights"]))
    yield Line(
        "Their catch in tonnes: Baranov's equation, times their weight", weight, parts[at], "advice/year_classes.csv"
    )
    yield Line(
        f"The advised catch for {year}: the sum over the ages",
        _sum(map(figure, parts)),
        advice["catch"],
        "advice/advice.json",
    )


def _strategies(results: StockResults, step: str) -> Iterator[Line]:
    fans = results.table("strategies/fans.csv")
    year = results.json("advice/advice.json")["year"]
    for row in sorted(results.rows("strategies/summary.csv"), key=lambda row: -row["prob3"])[:1]:
        risks = select(fans, (fans["strategy"] == row["strategy"]) & (fans["year"] >= year))["probability_below_blim"]
        text = f"Prob1 under {row['basis']}: the mean of the yearly risks"
        yield Line(text, f"({_sum(map(figure, risks))}) / {len(risks)}", row["prob1"], "strategies/summary.csv")


def _sensitivity(results: StockResults, step: str) -> Iterator[Line]:
    own, *others = results.rows("sensitivity/cases.csv")
    for row in [row for row in others if np.isfinite(row["catch_change"])][:1]:
        text = (
            f"The change in the advice, in per cent, in the case {FACTORS[row['factor']]} {TIMES} {row['multiplier']:g}"
        )
        yield Line(
            text,
            _arithmetic("100 * ({} / {} - 1)", row["catch"], own["catch"]),
            row["catch_change"],
            "sensitivity/cases.csv",
        )


def _comparison(results: StockResults, step: str) -> Iterator[Line]:
    if (found := results.json("comparison/comparison.json"))["reason"] is None:
        terms = (
            _arithmetic("{}", value) for value in (found["old_catch"], *results.table("comparison/steps.csv")["change"])
        )
        yield Line(
            "This advice: the previous one, plus each step's change",
            _sum(terms),
            found["new_catch"],
            "advice/advice.json",
        )


_WORKED: dict[str, Callable[[StockResults, str], Iterator[Line]]] = {
    "data": _data,
    "cohort": _analysis,
    "tuning": _analysis,
    "bootstrap": _bootstrap,
    "diagnostics": _diagnostics,
    "equilibrium": _equilibrium,
    "forecast": _forecast,
    "hindcast": _hindcast,
    "fleets": _fleets,
    "production": _production,
    "simulation": _simulation,
    "risk": _risk,
    "advice": _advice,
    "strategies": _strategies,
    "sensitivity": _sensitivity,
    "comparison": _comparison,
}
