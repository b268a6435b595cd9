"""The worked lines of the steps `simulation`, `risk`, `strategies` and `closed_loop`."""

from collections.abc import Iterator

from yearclass.audit.arithmetic import figure, mean
from yearclass.audit.result import WorkedLine
from yearclass.audit.worked.cells import file_of
from yearclass.results.stock import StockResults
from yearclass.settings.closed_loop import BASE
from yearclass.wording import spans


def work_simulation(results: StockResults) -> Iterator[WorkedLine]:
    """The trial whose chance of collapse is nearest to a half."""
    trials = results.simulation.collapse.collapse
    if trials.empty:
        return
    runs = results.settings("simulation").risk.replicates
    trial = trials.iloc[int((trials["probability"] - 0.5).abs().argmin())]
    yield WorkedLine(
        text=f"The probability of collapse in {trial['years']} years at {trial['effort']:g} times recent F: runs that "
        "did, over all",
        expression=f"{round(trial['probability'] * runs)} / {runs}",
        value=trial["probability"],
        file=file_of(results.simulation, trials),
    )


def work_risk(results: StockResults) -> Iterator[WorkedLine]:
    """The option whose risk is nearest to 5%, and of several the largest catch. The first option has no catch."""
    risk = results.risk
    options = risk.multipliers.iloc[1:]
    options = options.assign(distance=(options["probability_below_blim"] - 0.05).abs())
    option = options.sort_values(["distance", "catch"], ascending=[True, False]).iloc[0]
    unsafe = risk.replicates["safe_catch"] < option["catch"]
    yield WorkedLine(
        text=f"The risk of a catch of {figure(option['catch'])} t: futures whose safe catch is less, over all",
        expression=f"{unsafe.sum()} / {len(unsafe)}",
        value=option["probability_below_blim"],
        file=file_of(risk, risk.multipliers),
    )


def work_strategies(results: StockResults) -> Iterator[WorkedLine]:
    """The riskiest strategy."""
    summary, fans = results.strategies.summary, results.strategies.fans
    if summary.empty:
        return
    riskiest = summary.iloc[int(summary["prob3"].argmax())]
    years = fans[(fans["strategy"] == riskiest["strategy"]) & (fans["year"] >= results.advice.headline.year)]
    yield WorkedLine(
        text=f"Prob1 under {riskiest['basis']}: the mean of the yearly risks",
        expression=mean(map(figure, years["probability_below_blim"])),
        value=riskiest["prob1"],
        file=file_of(results.strategies, summary),
    )


def work_closed_loop(results: StockResults) -> Iterator[WorkedLine]:
    """The rule that the advice sheet reports, in the period by which it is judged."""
    if (tables := results.closed_loop.tables) is None:
        return
    facts, risks = tables.facts, tables.yearly_risk
    first, last = facts.periods[facts.period]
    risks = risks[(risks["scenario"] == BASE) & (risks["rule"] == facts.rule) & risks["year"].between(first, last)]
    found = tables.performance.set_index(["scenario", "rule", "period"]).to_dict("index")[
        BASE, facts.rule, facts.period
    ]
    worst = risks.iloc[int(risks["probability_below_blim"].argmax())]
    file = file_of(results.closed_loop, tables.performance)
    yield WorkedLine(
        text=f"Prob3 under the rule {facts.rule}: replicates below Blim in the worst year, {worst['year']}, over all",
        expression=f"{round(worst['probability_below_blim'] * facts.replicates)} / {facts.replicates}",
        value=found["prob3"],
        file=file,
    )
    yield WorkedLine(
        text=f"Its Prob1: the mean of the yearly risks of {spans(risks['year'])}",
        expression=mean(map(figure, risks["probability_below_blim"])),
        value=found["prob1"],
        file=file,
    )
