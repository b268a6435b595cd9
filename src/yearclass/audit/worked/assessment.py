"""The worked lines of the steps `data`, `cohort`, `tuning`, `bootstrap` and `diagnostics`."""

from collections.abc import Iterator
from statistics import NormalDist

import numpy as np

from yearclass.analysis.assessment.results import Assessment, Estimates
from yearclass.analysis.data.result import StockData
from yearclass.analysis.result import as_array
from yearclass.audit import by_hand
from yearclass.audit.arithmetic import figure, mean, product, total, written
from yearclass.audit.by_hand import Biology
from yearclass.audit.result import WorkedLine
from yearclass.audit.worked import state_space
from yearclass.audit.worked.cells import baranov_catch, file_of, pope_catch, survivors
from yearclass.results.stock import StockResults


def work_data(results: StockResults) -> Iterator[WorkedLine]:
    data = results.data
    catch, weights = as_array(data.catch_numbers)[-1], as_array(data.catch_weights)[-1]
    if np.isnan(catch).any() or np.isnan(weights[catch > 0]).any():
        return
    yield WorkedLine(
        text=f"The catch of {data.extent.years[1]} in tonnes: thousands of fish times kg, summed over the ages",
        expression=total(product(fish, weight) for fish, weight in zip(catch, weights, strict=True) if fish),
        value=np.nansum(catch * weights),
        file=file_of(data, data.catch_numbers),
    )


def work_cohort(results: StockResults) -> Iterator[WorkedLine]:
    if results.data.extent.whole or not results.cohort.was_made:  # under `sam`, its SSB would pass for the fit's
        return
    yield from _one_cohort(results.data, results.cohort, results.settings("cohort").cohort.equation)
    yield _last_ssb(results.data, results.cohort, Biology.past(results.data).at(-1))
    yield _last_mean_f(results.data, results.cohort)


def work_tuning(results: StockResults) -> Iterator[WorkedLine]:
    data, assessment = results.data, results.assessment
    if assessment.fit.equation is not None:
        yield from _one_cohort(data, assessment, assessment.fit.equation)
    if assessment.state_space is not None:
        yield from state_space.work_fit(results, assessment.state_space)
    yield _last_ssb(data, assessment, Biology.assessed(results).at(-1))
    yield _last_mean_f(data, assessment)
    yield from _xsa_survivors(assessment)


def _one_cohort(data: StockData, estimates: Estimates, equation: str) -> Iterator[WorkedLine]:
    """Its catch in the year before last, and its survivors."""
    position = _best_caught_cohort(data)
    if position is None:
        return
    year, age = data.extent.years[1] - 1, data.extent.ages[0] + position
    numbers, f = as_array(estimates.numbers), as_array(estimates.fishing_mortality)
    biology = Biology.past(data, estimates).at(-2, position)
    catch_equation = baranov_catch if equation == "baranov" else pope_catch
    yield WorkedLine(
        text=f"The catch at age {age} in {year}, from N, F and M by {by_hand.EQUATIONS[equation]}",
        expression=catch_equation(numbers[-2, position], f[-2, position], biology),
        value=as_array(data.catch_numbers)[-2, position],
        file=file_of(data, data.catch_numbers),
    )
    yield WorkedLine(
        text=f"Those fish a year later, at age {age + 1}",
        expression=survivors(numbers[-2, position], f[-2, position], float(biology.natural_mortality)),
        value=numbers[-1, position + 1],
        file=file_of(estimates, estimates.numbers),
    )


def _best_caught_cohort(data: StockData) -> int | None:
    """Its position among the ages of the year before last. None if no cohort was caught both then and a year on."""
    catch, true_ages = as_array(data.catch_numbers), by_hand.true_ages(data.extent)
    if len(catch) < 2 or true_ages < 2:
        return None
    smaller_catch = np.minimum(catch[-2, : true_ages - 1], catch[-1, 1:true_ages])
    return int(smaller_catch.argmax()) if smaller_catch.any() else None


def _last_ssb(data: StockData, estimates: Estimates, biology: Biology) -> WorkedLine:
    numbers = as_array(estimates.numbers)[-1]
    z_before = by_hand.z_before_spawning(as_array(estimates.fishing_mortality)[-1], biology)
    terms = []
    for age in np.flatnonzero(biology.maturity):
        spawners = product(numbers[age], biology.stock_weights[age], biology.maturity[age])
        if z_before[age]:
            spawners = written("{spawners} * exp(-{z})", spawners=spawners, z=z_before[age])
        terms.append(spawners)
    text = f"SSB in {data.extent.years[1]}: numbers times weight times maturity"
    if z_before.any():
        text += ", less the deaths before spawning"
    return WorkedLine(
        text=text,
        expression=total(terms),
        value=estimates.summary["ssb"].iloc[-1],
        file=file_of(estimates, estimates.summary),
    )


def _last_mean_f(data: StockData, estimates: Estimates) -> WorkedLine:
    f = as_array(estimates.fishing_mortality)[-1, by_hand.fbar_positions(data.extent)]
    return WorkedLine(
        text=f"Mean F in {data.extent.years[1]}",
        expression=mean(map(figure, f)),
        value=estimates.summary["fbar"].iloc[-1],
        file=file_of(estimates, estimates.summary),
    )


def _xsa_survivors(assessment: Assessment) -> Iterator[WorkedLine]:
    """Those of the youngest year class. No other method has estimates to average."""
    if assessment.survivors.empty:
        return
    youngest = assessment.survivors.iloc[0]
    year, age = int(youngest["year"]), int(youngest["age"])
    estimates = assessment.survivor_estimates[assessment.survivor_estimates["year_class"] == year - age]
    weights, logs = as_array(estimates["weight"]), as_array(estimates["log_survivors"])
    if weights.sum() > 0:
        yield WorkedLine(
            text=f"XSA's survivors at age {age} in {year}: the weighted mean of the logs of their estimates",
            expression=f"exp(({total(map(product, weights, logs))}) / ({total(map(figure, weights))}))",
            value=youngest["value"],
            file=file_of(assessment, assessment.survivors),
        )


def _external_limit(results: StockResults) -> WorkedLine:
    bootstrap = results.bootstrap
    last_year = bootstrap.intervals.iloc[-1]
    return WorkedLine(
        text=f"The 5th percentile of SSB in {bootstrap.facts.year}, from the other model's standard error of its log",
        expression=written(
            "{ssb} * exp(-{width} * {sd})",
            ssb=last_year["ssb_median"],
            width=NormalDist().inv_cdf(0.95),
            sd=bootstrap.facts.log_sd["ssb"],
        ),
        value=last_year["ssb_low"],
        file=file_of(bootstrap, bootstrap.intervals),
    )


def work_bootstrap(results: StockResults) -> Iterator[WorkedLine]:
    bootstrap = results.bootstrap
    if bootstrap.facts.reason is not None:
        return
    if results.assessment.state_space is not None:
        yield from state_space.work_interval(results, results.assessment.state_space)
        return
    if results.assessment.external is not None:
        yield _external_limit(results)
        return
    converged = bootstrap.replicates[bootstrap.replicates["status"] == "converged"]
    ssb = np.sort(as_array(converged["ssb"]))
    # The 5th percentile lies a twentieth of the way up the ranks.
    rank, share = divmod((len(ssb) - 1) / 20, 1)
    below, above = ssb[int(rank) : int(rank) + 2]
    last_year = bootstrap.intervals.iloc[-1]
    yield WorkedLine(
        text=f"The lower limit of SSB in {int(last_year['year'])}: between the replicates ranked {rank + 1:g} and "
        f"{rank + 2:g} of {len(ssb)}",
        expression=written("{below} + {share} * ({above} - {below})", below=below, share=share, above=above),
        value=last_year["ssb_low"],
        file=file_of(bootstrap, bootstrap.intervals),
    )


def work_diagnostics(results: StockResults) -> Iterator[WorkedLine]:
    diagnostics = results.diagnostics
    rho = by_hand.mohn_rho_of_ssb(diagnostics)
    if rho is None:
        return
    pairs = by_hand.peels_last_ssb(diagnostics)
    ratios = [written("{peeled} / {today}", peeled=peeled, today=today) for peeled, today in pairs]
    yield WorkedLine(
        text="Mohn's rho of SSB: each peel's last estimate over today's for that year",
        expression=f"{mean(ratios)} - 1",
        value=rho,
        file=file_of(diagnostics, diagnostics.mohn_rho),
    )
