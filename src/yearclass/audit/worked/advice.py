"""The worked lines of the steps `advice`, `sensitivity` and `comparison`."""

from collections.abc import Iterator

import numpy as np

from yearclass.analysis.advice.results import Advice
from yearclass.analysis.advice.stochastic_results import StochasticFiles
from yearclass.analysis.result import as_array
from yearclass.audit.arithmetic import figure, mean, product, term, total, written
from yearclass.audit.by_hand import Array, Biology, TwoYears, baranov
from yearclass.audit.result import WorkedLine
from yearclass.audit.worked.cells import baranov_catch, file_of, per_cent_change, survivors
from yearclass.audit.worked.outlook import main_age
from yearclass.labels import FACTORS
from yearclass.results.stock import StockResults
from yearclass.wording import TIMES


def work_advice(results: StockResults) -> Iterator[WorkedLine]:
    advice, headline = results.advice, results.advice.headline
    if headline.rule == "msy" and headline.clause in ("target", "below_trigger"):
        yield _msy_rule(advice, results.risk.points)
    if advice.stochastic is not None:
        yield from _median_catch(advice, advice.stochastic)
        return
    yield from _main_year_class(advice, TwoYears(results.forecast))
    yield WorkedLine(
        text=f"The advised catch for {headline.year}: the sum over the ages",
        expression=total(map(figure, _catch_at_age(advice))),
        value=headline.catch,
        file=file_of(advice, headline),
    )


def _median_catch(advice: Advice, stochastic: StochasticFiles) -> Iterator[WorkedLine]:
    """From the middle replicate's largest catch at age to the advice."""
    middle, number = stochastic.middle_replicate, stochastic.facts.middle_replicate
    numbers, f, biology = as_array(middle["numbers"]), as_array(middle["f"]), Biology.of_the_catch(middle)
    at_age = baranov(numbers, f, biology) * biology.catch_weights
    main = int(at_age.argmax())
    yield WorkedLine(
        text=f"The catch at age {middle['age'][main]} in replicate {number}: Baranov's equation, times the weight",
        expression=product(baranov_catch(numbers[main], f[main], biology.at(main)), biology.catch_weights[main]),
        value=at_age[main],
        file="",
    )
    catches = as_array(stochastic.replicates["catch"])
    yield WorkedLine(
        text="That replicate's catch: the sum over the ages",
        expression=total(map(figure, at_age)),
        value=catches[number - 1],
        file=file_of(advice, stochastic.replicates),
    )
    in_the_middle = np.sort(catches)[(len(catches) - 1) // 2 : len(catches) // 2 + 1]
    yield WorkedLine(
        text=f"The advised catch for {advice.headline.year}: the middle of the {len(catches)} replicates' catches",
        expression=mean(map(figure, in_the_middle)),
        value=advice.headline.catch,
        file=file_of(advice, advice.headline),
    )


def _catch_at_age(advice: Advice) -> Array:
    """In tonnes. The table's first year class is not yet recruited in the advice year."""
    return as_array(advice.year_classes["catch"])[1:]


def _msy_rule(advice: Advice, points: dict[str, float]) -> WorkedLine:
    headline = advice.headline
    return WorkedLine(
        text=f"Mean F in {headline.year}: Fmsy, lowered if SSB is under MSY Btrigger",
        expression=written(
            "{fmsy} * min(1, {ssb} / {trigger})",
            fmsy=points["fmsy"],
            ssb=headline.ssb_advice_year,
            trigger=points["msy_btrigger"],
        ),
        value=headline.fbar,
        file=file_of(advice, headline),
    )


def _main_year_class(advice: Advice, future: TwoYears) -> Iterator[WorkedLine]:
    """Its numbers, its F and its catch in the advice year."""
    headline, position = advice.headline, main_age(future)
    numbers = future.advice_year_numbers(headline.recruitment)[position]
    f = future.planned.f(headline.multiplier)[position]
    is_plus_group = future.plus_group and position == len(future.ages) - 1
    if future.interim_is_assessed:
        yield WorkedLine(
            text=f"Numbers at age {future.ages[position]} in {headline.year}, from which the forecast starts",
            expression=figure(numbers),
            value=numbers,
            file="",
        )
    elif not is_plus_group:
        younger = position - 1
        yield WorkedLine(
            text=f"Numbers at age {future.ages[position]} in {headline.year}: the survivors of {headline.year - 1}",
            expression=survivors(
                future.interim_numbers[younger],
                future.interim_f[younger],
                future.interim_biology.natural_mortality[younger],
            ),
            value=numbers,
            file="",
        )

    partial_f = [product(future.planned.directed[position], headline.multiplier)]
    if future.planned.by_catch[position]:
        partial_f.append(term(future.planned.by_catch[position]))
    yield WorkedLine(
        text="Their F: that at status quo, times the multiplier that gives the advised mean F",
        expression=total(partial_f),
        value=f,
        file="",
    )

    biology = future.biology.at(position)
    yield WorkedLine(
        text="Their catch in tonnes: Baranov's equation, times their weight",
        expression=product(baranov_catch(numbers, f, biology), np.nan_to_num(biology.catch_weights)),
        value=_catch_at_age(advice)[position],
        file=file_of(advice, advice.year_classes),
    )


def work_sensitivity(results: StockResults) -> Iterator[WorkedLine]:
    cases = results.sensitivity.cases
    unchanged, others = cases.iloc[0], cases.iloc[1:]
    advised = others[np.isfinite(others["catch_change"])]
    if advised.empty:
        return
    case = advised.iloc[0]
    name = f"{FACTORS[case['factor']]} {TIMES} {case['multiplier']:g}"
    yield WorkedLine(
        text=f"The change in the advice, in per cent, in the case {name}",
        expression=per_cent_change(case["catch"], unchanged["catch"]),
        value=case["catch_change"],
        file=file_of(results.sensitivity, cases),
    )


def work_comparison(results: StockResults) -> Iterator[WorkedLine]:
    comparison, facts = results.comparison, results.comparison.facts
    if facts.old_catch is None or facts.new_catch is None:
        return
    yield WorkedLine(
        text="This advice: the previous one, plus each step's change",
        expression=total(map(term, [facts.old_catch, *comparison.steps["change"]])),
        value=facts.new_catch,
        file=file_of(results.advice, results.advice.headline),
    )
