"""The tables of the closed loop."""

import pandas as pd

from yearclass.report import style
from yearclass.report.markdown import Markdown
from yearclass.report.pages.closed_loop.loop import ESTIMATORS, Loop, scenario_name
from yearclass.report.tables import Column, number_column, table, text_column
from yearclass.settings.closed_loop import BASE
from yearclass.wording import ABSENT, decimals, rounded, whole

_MOST_CELLS = 25
_LONGEST_NAME = 24  # in a table of many columns


def share(value: float) -> str:
    """In per cent."""
    return decimals(100 * value, 1)


def risk_in_words(row: "pd.Series[float]") -> str:
    interval = f"95% interval {share(row['prob3_low'])} to {share(row['prob3_high'])}%"
    return f"Prob3 is {share(row['prob3'])}% ({interval}) and Prob1 is {share(row['prob1'])}%"


def rules(loop: Loop) -> Markdown:
    return table("rules", "The rules.", text_column("Rule", loop.rules), text_column("TAC", loop.rules.values()))


def verdicts(loop: Loop) -> Markdown:
    rows, best = loop.judged, loop.facts.best_rule if len(loop.fishing_rules) > 1 else None
    return table(
        "verdicts",
        f"The true stock in {loop.years()}. Catch, SSB, F and change are medians, and weights are in tonnes."
        f"{' The best rule is in bold.' if best else ''}{loop.label}",
        text_column("Rule", rows["rule"].map(_short)),
        _verdict(rows),
        *_risks(rows),
        *_medians(rows),
        bold_row=rows["rule"].tolist().index(best) if best else None,
        wrap=True,
    )


def periods(loop: Loop) -> Markdown:
    rows = loop.performance[loop.performance["scenario"] == BASE]
    prob1, *prob3 = _risks(rows)
    return table(
        "periods",
        f"Each period. Prob2 is the risk of SSB below Blim in at least one of its years.{loop.label}",
        text_column("Rule", _once(rows["rule"]).map(_short)),
        number_column("Years", rows["period"], loop.years),
        prob1,
        number_column("Prob2 (%)", rows["prob2"], share),
        *prob3,
        *_medians(rows),
    )


def spread(loop: Loop) -> Markdown:
    rows = loop.judged
    return table(
        "spread",
        f"The 5th to 95th percentiles of all years and replicates in {loop.years()}.{loop.label}",
        text_column("Rule", rows["rule"]),
        number_column("Catch (t)", _ranges(rows["catch_p05"].map(whole), rows["catch_p95"].map(whole))),
        number_column("SSB (t)", _ranges(rows["ssb_p05"].map(whole), rows["ssb_p95"].map(whole))),
        number_column("F", _ranges(rows["fbar_p05"].map(rounded), rows["fbar_p95"].map(rounded))),
    )


def simulation_error(loop: Loop) -> Markdown:
    rows = loop.judged
    return table(
        "simulation-error",
        f"Standard errors of the figures of {loop.years()}, from the random numbers alone. Another seed may move a "
        "figure by twice as much. The rules meet the same futures, so their differences are surer than this.",
        text_column("Rule", rows["rule"]),
        number_column("Prob1 (points)", 100 * rows["prob1_se"], decimals),
        number_column("Median catch (t)", rows["catch_se"].round(6), whole),
        number_column("Median SSB (t)", rows["ssb_se"], whole),
        number_column("Median F", rows["fbar_se"], lambda error: decimals(error, 4)),
    )


def hard_years(loop: Loop) -> Markdown:
    rows = loop.performance[(loop.performance["scenario"] == BASE) & loop.performance["rule"].isin(loop.fishing_rules)]
    return table(
        "hard-years",
        "Per cent of the years with a TAC of 0, in which the fleet could not take its tonnes at its highest F "
        f"(capped), and in which the rule saw the stock below its trigger.{loop.label}",
        text_column("Rule", _once(rows["rule"])),
        number_column("Years", rows["period"], loop.years),
        number_column("Closed", rows["closed"], share),
        number_column("Capped", rows["capped"], share),
        number_column("Below the trigger", rows["below_trigger"], share),
    )


def depleted_runs(loop: Loop) -> pd.DataFrame:
    """Empty if no replicate starts below MSY Btrigger."""
    runs = loop.tables.runs
    return runs[(runs["scenario"] == BASE) & (runs["depleted"] > 0)]


def recovery(loop: Loop) -> Markdown:
    runs = depleted_runs(loop)
    return table(
        "recovery",
        f"The replicates that are below MSY Btrigger in {loop.facts.interim_year}, and how many reach it during the "
        f"run. There is no median time unless at least half do.{loop.label}",
        text_column("Rule", runs["rule"]),
        number_column("Start below (%)", runs["depleted"], share),
        number_column("Of those, recover (%)", runs["recovered"], share),
        number_column("Median years to recover", runs["years_to_recover"], whole),
    )


def estimators(loop: Loop) -> Markdown:
    rows = loop.tables.estimators
    return table(
        "estimators",
        f"The same rules and futures under each estimator, in {loop.years()}. Weights are in tonnes.",
        text_column("Rule", _once(rows["rule"])),
        text_column("Estimator", rows["estimator"].map(ESTIMATORS)),
        number_column("Prob1 (%)", rows["prob1"], share),
        number_column("Prob3 (%)", rows["prob3"], share),
        *_medians(rows),
    )


def assessments(loop: Loop) -> Markdown:
    runs = loop.tables.runs[loop.tables.runs["assessments"] > 0]
    runs = runs[runs["scenario"].isin(loop.assessed_scenarios)]
    runs = runs[(runs["scenario"] == BASE) | (runs["rule"] == loop.stressed_rule) | (runs["failed"] > 0)]
    caption = "The error is ln(estimated SSB / true SSB), over the whole run. A mean above 0 overstates the stock."
    columns = [
        text_column("True stock", _once(runs["scenario"].map(scenario_name))),
        text_column("Rule", runs["rule"]),
        number_column("Mean error", runs["bias"], lambda bias: decimals(bias, 3)),
        number_column("S.d.", runs["sd"], lambda sd: decimals(sd, 3)),
        number_column("Lag-1 correlation", runs["autocorrelation"], decimals),
    ]
    if loop.facts.estimator == "full":
        caption += " After a failed fit the replicate keeps its last TAC, and is not dropped."
        columns += [
            number_column("Fits", runs["assessments"], whole),
            number_column("Failed", runs["failed"], whole),
            number_column("Failed (%)", 100 * runs["failed"] / runs["assessments"], decimals),
        ]
    return table("assessments", caption + loop.label, *columns)


def best_cells(loop: Loop) -> Markdown:
    grid = loop.tables.grid
    top = grid[grid["verdict"].isin(["best", "near_best"])].sort_values(["verdict", "catch"], ascending=[True, False])
    shown = top.head(_MOST_CELLS)
    which = "The best cell, in bold, and any precautionary ones within 1% of its catch"
    if len(shown) < len(top):
        which += f" (the first {len(shown)} of {len(top)})"
    return table(
        "best-cells",
        f"{which}, in {loop.years()}. Estimator: {ESTIMATORS[shown['estimator'].iloc[0]].lower()}.",
        number_column("Target F", shown["target_f"], "{:g}".format),
        number_column("Trigger (t)", shown["trigger"], whole),
        number_column("Prob1 (%)", shown["prob1"], share),
        number_column("Prob3 (%)", shown["prob3"], share),
        *_medians(shown),
        bold_row=0,
    )


def boundary(loop: Loop) -> Markdown:
    triggers = sorted(loop.tables.grid["trigger"].unique())
    columns = [number_column("Trigger (t)", triggers, whole)]
    for estimator in loop.grid_estimators:
        cells = loop.cells(estimator)
        safe = cells[cells["verdict"] != "not_precautionary"].sort_values("target_f")
        highest = safe.drop_duplicates("trigger", keep="last").set_index("trigger").reindex(triggers)
        fs = [ABSENT if pd.isna(f) else f"{f:g}" for f in highest["target_f"]]
        columns += [
            number_column(f"{ESTIMATORS[estimator]}: F", fs),
            number_column("Its Prob3 (%)", highest["prob3"], share),
            number_column("Its catch (t)", highest["catch"], whole),
        ]
    return table("boundary", "For each trigger, the highest target F that was found precautionary, if any.", *columns)


def true_stocks(loop: Loop) -> Markdown:
    return table(
        "true-stocks",
        "The true stocks, and the Blim by which each is judged.",
        text_column("True stock", map(scenario_name, loop.scenarios)),
        text_column("Is", loop.scenarios.values()),
        number_column("Blim (t)", [loop.facts.blims[name] for name in loop.scenarios], whole),
    )


def robustness(loop: Loop) -> Markdown:
    rows = loop.stressed
    worst = loop.performance[loop.performance["rule"] == loop.stressed_rule].groupby("scenario")["prob3"].max()
    return table(
        "robustness",
        f"The rule “{loop.stressed_rule}” on each true stock, in {loop.years()}. The last column is the highest "
        f"risk in any year of advice, which shows a danger that has passed by then.{loop.label}",
        text_column("True stock", rows["scenario"].map(scenario_name)),
        _verdict(rows),
        *_risks(rows),
        *_medians(rows)[:2],
        number_column("Worst year (%)", rows["scenario"].map(worst), share),
    )


def _verdict(rows: pd.DataFrame) -> Column:
    words = rows["precautionary"].map({True: "Yes", False: "No"})
    return text_column("Precautionary", words.where(~rows["in_doubt"], words + ", in doubt"))


def _risks(rows: pd.DataFrame) -> list[Column]:
    return [
        number_column("Prob1 (%)", rows["prob1"], share),
        number_column("Prob3 (%)", rows["prob3"], share),
        number_column("Its 95% interval", _ranges(rows["prob3_low"].map(share), rows["prob3_high"].map(share))),
    ]


def _medians(rows: pd.DataFrame) -> list[Column]:
    return [
        number_column("Catch", rows["catch"], whole),
        number_column("SSB", rows["ssb"], whole),
        number_column("F", rows["fbar"], rounded),
        number_column("Change (%)", rows["change"], share),
    ]


def _ranges(lows: "pd.Series[str]", highs: "pd.Series[str]") -> list[str]:
    return [f"{low} to {high}" for low, high in zip(lows, highs, strict=True)]


def _short(name: str) -> str:
    return style.shortened(name, _LONGEST_NAME)


def _once(names: "pd.Series[str]") -> "pd.Series[str]":
    """A name heads its rows."""
    return names.where(names != names.shift(), "")
