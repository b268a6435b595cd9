"""The tables around the advised catch."""

import numpy as np
import pytest

from yearclass.analysis.advice.breakdown import past_advice
from yearclass.inputs.supplements.history import History
from yearclass.settings.advice import PastYear


def test_the_medium_term_steps_evenly_and_starts_as_the_advice_does(with_tac):
    paths, headline = with_tac.advice.medium_term.set_index("path"), with_tac.advice.headline
    start = with_tac.forecast.assumptions.interim.fbar
    stepwise = [*np.linspace(start, headline.fbar, 5), *[headline.fbar] * 6]
    assert paths.loc["stepwise", "fbar"].tolist() == pytest.approx(stepwise)
    at_once = paths.loc["at_once"]
    assert (at_once["catch"].iloc[1], at_once["ssb"].iloc[2]) == pytest.approx((headline.catch, headline.ssb))


def test_the_year_classes_add_up_to_the_advice(with_tac):
    totals, headline = with_tac.advice.year_classes[["catch", "ssb"]].sum(skipna=False), with_tac.advice.headline
    assert totals.tolist() == pytest.approx([headline.catch, headline.ssb])


def test_past_advice_is_in_order_and_ends_with_this_one(with_tac):
    summary = with_tac.assessment.summary
    history = History({2026: PastYear(tac=3), 2028: PastYear(tac=4), 2025: PastYear(catch=2)})
    table = past_advice(history, summary, 2027, 5.0).set_index("year")
    assert table.index.tolist() == [2025, 2026, 2027]
    assert table["catch"].dropna().to_dict() == {2025: summary["catch"].iloc[-1]}
    assert (table.loc[2025, "official_catch"], table.loc[2026, "tac"], table.loc[2027, "advice"]) == (2, 3, 5)
    assert past_advice(History(), summary, 2027, 5.0).empty
