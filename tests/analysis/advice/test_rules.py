"""The advice rules."""

import pytest

from yearclass.analysis.advice.rules import Rules, advised_catch
from yearclass.analysis.outlook.forecast.set_up import Options
from yearclass.errors import SettingError
from yearclass.settings.advice import Advice, Plan

pytestmark = pytest.mark.slow


@pytest.mark.parametrize(
    ("plan", "part", "clause", "tonnes"),
    [
        ({"target_f": 0.1, "max_change": 15}, "catch", "limited_cut", 25_500),
        ({"target_f": 0.8, "max_change": 15}, "landings", "limited_rise", 34_500),
        ({"target_f": 0.1, "max_change": 15, "trigger": 2e5}, "catch", "below_trigger", None),
        (
            {"target_f": 0.1, "max_change": 15, "trigger": 2e5, "limit_below_trigger": True},
            "catch",
            "limited_cut",
            25_500,
        ),
    ],
)
def test_a_management_plan(advised, history, plan, part, clause, tonnes):
    settings = {"rule": "plan", "plan": {"name": "EU plan", **plan}, "history": history, "tac_applies_to": part}
    advice = advised(advice=settings).advice
    headline = advice.headline
    assert (headline.clause, headline.basis) == (clause, "EU plan")
    if tonnes:
        assert getattr(headline, part) == pytest.approx(tonnes, rel=1e-8)
    else:
        assert headline.fbar == pytest.approx(0.1 * headline.ssb_advice_year / 2e5)
    assert advice.scenarios["scenario"].tolist()[:3] == ["advice", "msy", "precautionary"]


def test_blim_overrides_a_plans_limit(advised, history):
    settings = {"rule": "plan", "plan": {"target_f": 0.1, "max_change": 5, "trigger": 1000}, "history": history}
    headline = advised(advice=settings, reference_points={"blim": 100_000}).advice.headline
    assert (headline.clause, headline.ssb) == ("rebuild_to_blim", pytest.approx(100_000))


def test_the_precautionary_rule(advised):
    results = advised("sensitivity", advice={"rule": "precautionary"}, reference_points={"bpa": 95_000, "fpa": 0.5})
    headline = results.advice.headline
    assert (headline.basis, headline.clause) == ("precautionary approach", "keep_bpa")
    assert headline.ssb == pytest.approx(95_000)
    assert results.sensitivity.cases["catch"].iloc[0] == pytest.approx(headline.catch, rel=1e-12)


def catch_under(results, settings, points, tac):
    options = Options.of(results.settings("forecast"))
    return advised_catch(results.stock, results.assessment.population, points, options, settings, tac)


def test_the_advised_catch_alone_is_that_of_the_step(with_tac):
    catch = catch_under(with_tac, Advice(), with_tac.risk.points, None)
    assert catch == pytest.approx(with_tac.advice.headline.catch, rel=1e-12)


def test_a_closed_fishery_can_reopen(with_tac):
    limited, free = (Advice(rule="plan", plan=Plan(target_f=0.2, max_change=limit)) for limit in (10, None))
    points = with_tac.risk.points
    assert catch_under(with_tac, limited, points, 0) == catch_under(with_tac, free, points, 0) > 0


def test_the_precautionary_rule_needs_fpa(with_tac):
    points = {name: value for name, value in with_tac.risk.points.items() if name != "fpa"}
    assert Rules(with_tac.forecast.future, points, Advice(), 2027, None).available == ["msy"]
    with pytest.raises(SettingError, match="no Fpa could be derived"):
        catch_under(with_tac, Advice(rule="precautionary"), points, None)
