"""Each convention of the forecast, on a stock whose truth is known, against arithmetic done here."""

from dataclasses import replace

import numpy as np
import pytest
from known_outlook import aged, catch_weight, in_memory, outlook
from truth import MATURITY, WEIGHTS, M, simulate, write_table

from yearclass.analysis.advice.rules import Rules
from yearclass.analysis.outlook.forecast import hindcast
from yearclass.analysis.outlook.forecast.options import multipliers_past
from yearclass.analysis.outlook.forecast.set_up import Options, set_up
from yearclass.errors import InputError
from yearclass.inputs.supplements.forecast_files import read_forecast_files
from yearclass.models import risk
from yearclass.notes import Notes
from yearclass.settings.advice import Advice
from yearclass.settings.project import validate_stock_settings

TRUTH = simulate(last_pattern=np.linspace(0.5, 1.5, 9))
RECRUITS = np.exp(np.log(TRUTH.numbers[-10:, 0]).mean())
STATUS_QUO = TRUTH.f[-3:].mean(axis=0)
SURVIVORS = aged(TRUTH.numbers[-1], TRUTH.f[-1], RECRUITS)
ADVICE_YEAR = aged(SURVIVORS, STATUS_QUO, RECRUITS)


def at(fbar, pattern=STATUS_QUO):
    return pattern * fbar / pattern[2:6].mean()


def caught(numbers, f):
    return numbers * f / (f + M) * (1 - np.exp(-f - M))


def forecast_of(biology=None, advice=None, next_biology=None, **forecast):
    """The model, and its notes. `biology` changes the stock's tables."""
    stock, population = in_memory(TRUTH)
    tables = {name: np.broadcast_to(value, TRUTH.f.shape) for name, value in (biology or {}).items()}
    stock = replace(stock, biology=replace(stock.biology, **tables), fleets=(), next_biology=next_biology or {})
    settings = validate_stock_settings({"data": {"path": "."}, "forecast": forecast, "advice": advice or {}})
    notes = Notes()
    options = Options.of(settings, read_forecast_files(stock, settings, notes))
    return set_up(stock, population, options, notes).forecast, notes


def warnings(notes):
    return " ".join(note.text for note in notes.of("warning"))


def test_with_no_interim_year_the_advice_is_for_the_survivors():
    forecast, _ = forecast_of(interim={"basis": "none"})
    projection = forecast.project(0.3)
    assert forecast.interim.catch == pytest.approx(TRUTH.catch[-1] @ WEIGHTS)
    assert projection.advice_year.catch == pytest.approx(catch_weight(SURVIVORS, at(0.3)))
    assert projection.year_after.ssb == pytest.approx(aged(SURVIVORS, at(0.3), RECRUITS) @ (WEIGHTS * MATURITY))
    course = risk.follow(forecast, [risk.fixed_f(0.3)] * 2)
    assert course.ssb == pytest.approx([TRUTH.ssb[-1], projection.advice_year.ssb, projection.year_after.ssb])


def test_with_no_interim_year_a_curve_takes_the_right_parents():
    forecast, _ = forecast_of(interim={"basis": "none"})
    parents = []
    curve = type("Curve", (), {"recruits": lambda _, ssb: parents.append(float(ssb)) or np.asarray(1.0)})()
    replace(forecast, recruitment=replace(forecast.recruitment, curve=curve)).follow([0.3])
    assert parents == pytest.approx([TRUTH.ssb[-1]])
    assert forecast.recruitment.past_ssb == pytest.approx([TRUTH.ssb[-2]])


@pytest.mark.parametrize(
    ("keys", "replaced"), [({}, True), ({"replace_last": 0}, False), ({"method": "resample"}, False)]
)
def test_a_span_that_stops_short_of_an_assessed_interim_year(keys, replaced):
    forecast, notes = forecast_of(interim={"basis": "none"}, recruitment={"years": [2000, 2018], **keys})
    mean = np.exp(np.log(TRUTH.numbers[10:-1, 0]).mean())
    last_recruits = mean if replaced else TRUTH.numbers[-1, 0]
    numbers = forecast.project(0.3).advice_year.numbers
    assert numbers[:2] == pytest.approx([mean, last_recruits * np.exp(-TRUTH.f[-1, 0] - M[0])])
    assert ("poorly known" in warnings(notes)) == replaced


@pytest.mark.long
def test_every_later_step_follows_an_assessed_interim_year(tmp_path):
    stock = simulate(recruitment_sd=0)
    settings = {"forecast": {"interim": {"basis": "none"}, "biology_years": [2017, 2019]}}
    results = outlook(tmp_path, stock, "audit", advice={"history": {2019: {"tac": 30000}}}, **settings)
    headline = results.advice.headline
    assert (headline.year, headline.last_tac) == (2020, 30000)
    numbers = aged(stock.numbers[-1], stock.f[-1], 1e5)
    assert headline.catch == pytest.approx(catch_weight(numbers, at(headline.fbar, stock.f[-1])))

    fan = results.strategies.fans.query("strategy == 'rule'").set_index("year")
    assert fan["ssb_p50"][[2019, 2020, 2021]].tolist() == pytest.approx(
        [stock.ssb[-1], headline.ssb_advice_year, headline.ssb]
    )
    errors = results.hindcast.errors
    assert (errors["year"] - errors["last_year"]).tolist() == errors["years_ahead"].tolist() == [1, *[1, 2] * 4]
    assert errors["ssb"].to_numpy() == pytest.approx(stock.ssb[errors["year"] - 1990])
    assert results.sensitivity.cases["catch"].iloc[0] == pytest.approx(headline.catch)


@pytest.mark.parametrize(
    ("interim", "advice", "part"),
    [
        ({"basis": "landings", "value": 9000}, {}, "landings"),
        ({"basis": "tac"}, {"history": {2020: {"tac": 9000}}}, "catch"),
        ({"basis": "tac"}, {"history": {2020: {"tac": 9000}}, "tac_applies_to": "landings"}, "landings"),
        ({"basis": "tac", "value": 9000}, {"tac_applies_to": "landings"}, "landings"),
    ],
)
def test_an_interim_year_fixed_by_landings_or_the_tac(interim, advice, part):
    forecast, _ = forecast_of({"landed_share": 0.75}, advice, interim=interim)
    catch = catch_weight(SURVIVORS, at(forecast.interim_target.fbar))
    assert catch == pytest.approx(9000 if part == "catch" else 12000)


def test_selectivity_and_biology_have_their_own_years():
    weights = WEIGHTS * np.linspace(1, 2, 30)[:, None]
    forecast, notes = forecast_of({"catch_weights": weights}, selectivity_years=1, biology_years=[2010, 2014])
    assert forecast.interim.catch == pytest.approx(caught(SURVIVORS, TRUTH.f[-1]) @ weights[20:25].mean(axis=0))
    assert "leave out the data of 2015-2019" in warnings(notes)
    forecast, _ = forecast_of(selectivity_years=[2000, 2001])
    assert forecast.interim.f == pytest.approx(TRUTH.f[10:12].mean(axis=0))


@pytest.mark.parametrize(("choice", "factor"), [("auto", 1), ("ignore", 1), ("use", 0.9)])
def test_the_datas_stock_weights_for_the_interim_year(choice, factor):
    forecast, notes = forecast_of(next_biology={"stock_weights": 0.9 * WEIGHTS}, latest_biology=choice)
    assert forecast.interim.ssb == pytest.approx(factor * SURVIVORS @ (WEIGHTS * MATURITY))
    assert forecast.project(0.3).advice_year.ssb == pytest.approx(ADVICE_YEAR @ (WEIGHTS * MATURITY))
    assert bool(notes.of("warning")) == (choice == "auto")


def weights_file(folder, factors, ages=TRUTH.ages):
    rows = ([year, *(factor * WEIGHTS[: len(ages)]).tolist()] for year, factor in factors.items())
    write_table(folder / "weights.csv", ["year", *ages], rows)
    return str(folder / "weights.csv")


def test_weights_for_each_year(tmp_path):
    file = weights_file(tmp_path, {2020: 1.1, 2021: 1.2, 2022: 1.3})
    forecast, notes = forecast_of({"landed_share": 0.75}, weights={"stock": file, "catch": file})
    advice_year, year_after, later = forecast.follow([0.3] * 3)[1:]
    assert forecast.interim.catch == pytest.approx(1.1 * catch_weight(SURVIVORS, STATUS_QUO))
    assert advice_year.landings == pytest.approx(0.75 * 1.2 * catch_weight(ADVICE_YEAR, at(0.3)))
    assert year_after.ssb == pytest.approx(1.3 * aged(ADVICE_YEAR, at(0.3), RECRUITS) @ (WEIGHTS * MATURITY))
    assert risk.follow(forecast, [risk.fixed_f(0.3)] * 3).ssb[2:] == pytest.approx([year_after.ssb, later.ssb])
    assert not notes.of("warning")


def test_the_catch_follows_the_weights_of_its_parts_and_a_lacking_year_is_named(tmp_path):
    forecast, notes = forecast_of({"landed_share": 0.75}, weights={"landings": weights_file(tmp_path, {2020: 1.2})})
    assert forecast.interim.catch == pytest.approx(1.15 * catch_weight(SURVIVORS, STATUS_QUO))
    assert "lacks weights for 2021," in warnings(notes)


@pytest.mark.parametrize(("part", "landings", "discards"), [("landings", 0.9, 0.2), ("discards", 0.8, 0.3)])
def test_the_part_without_weights_is_the_rest_of_the_catch(tmp_path, part, landings, discards):
    (tmp_path / part).mkdir()
    files = {"catch": weights_file(tmp_path, {2020: 1.1}), part: weights_file(tmp_path / part, {2020: 1.2})}
    forecast, notes = forecast_of({"landed_share": 0.75}, weights=files)
    taken = np.array([forecast.interim.catch, forecast.interim.landings, forecast.interim.discards])
    assert taken / catch_weight(SURVIVORS, STATUS_QUO) == pytest.approx([1.1, landings, discards])
    assert any("still make up the catch" in str(note) for note in notes)


@pytest.mark.parametrize(
    ("factors", "ages", "message"),
    [
        ({2018: 1, 2019: 1}, TRUTH.ages, "line 1: this covers 2018-2019, but the forecast starts in 2020"),
        ({2020: 1}, TRUTH.ages[:-1], "line 1: this covers ages 1-8, but the stock has ages 1-9"),
        ({2020: 1000}, TRUTH.ages, "line 2: these weights are about 1000 times those of recent years"),
    ],
)
def test_weights_that_cannot_be_meant(tmp_path, factors, ages, message):
    with pytest.raises(InputError, match=message):
        forecast_of(weights={"stock": weights_file(tmp_path, factors, ages)})


def test_surviving_discards_are_caught_but_do_not_die():
    forecast, _ = forecast_of({"landed_share": 0.7}, discard_survival=0.4)
    projection, dead = forecast.project(0.3), catch_weight(ADVICE_YEAR, at(0.3))
    taken = projection.advice_year
    assert (taken.landings, taken.discards, taken.catch) == pytest.approx((0.7 * dead, 0.5 * dead, 1.2 * dead))
    assert projection.year_after.ssb == pytest.approx(aged(ADVICE_YEAR, at(0.3), RECRUITS) @ (WEIGHTS * MATURITY))


@pytest.mark.parametrize(("choice", "f_after"), [("same", at(0.1)), ("status_quo", STATUS_QUO)])
def test_the_f_of_the_year_after(choice, f_after):
    forecast, _ = forecast_of({"f_before_spawning": 0.5}, f_after_advice=choice)
    spawners = aged(ADVICE_YEAR, at(0.1), RECRUITS) * np.exp(-0.5 * f_after)
    assert forecast.guarded_ssb(0.1) == pytest.approx(spawners @ (WEIGHTS * MATURITY))


@pytest.mark.parametrize("before_spawning", [0.4, 0.7])
def test_the_blim_clause_and_its_simulation_guard_the_same_year(before_spawning):
    forecast, _ = forecast_of({"f_before_spawning": before_spawning})
    numbers = ADVICE_YEAR if before_spawning > 0.5 else aged(ADVICE_YEAR, at(0.2), RECRUITS)
    blim = (numbers * np.exp(-before_spawning * at(0.2))) @ (WEIGHTS * MATURITY)
    rules = Rules(forecast, {"fmsy": 0.5, "msy_btrigger": 1.0, "blim": blim}, Advice(), 2021, None)
    assert rules.apply("msy").fbar == pytest.approx(0.2)
    simulated = risk.by_rule(forecast, rules.rule("msy"), np.ones((2, 1)))
    assert simulated(forecast.year_following([forecast.interim]), np.ones(1)).fbar == pytest.approx([0.2])


@pytest.mark.parametrize(("ssb_over_trigger", "ends"), [(2.0, (0.2, 0.4)), (0.5, (0.1, 0.15))])
def test_a_plans_range_ends_at_its_target_below_the_trigger(ssb_over_trigger, ends):
    trigger = ADVICE_YEAR @ (WEIGHTS * MATURITY) / ssb_over_trigger
    points = {"blim": 1.0, "msy_btrigger": trigger, "fmsy_lower": 0.2, "fmsy_upper": 0.4}
    settings = Advice(rule="plan", plan={"target_f": 0.3, "f_range": "fmsy"})
    found = Rules(forecast_of()[0], points, settings, 2021, None).ends_of_range()
    assert (found["lower"].fbar, found["upper"].fbar) == pytest.approx(ends)


def test_the_headline_is_a_range_and_the_options_reach_past_it(tmp_path):
    plan = {"target_f": 2.0, "f_range": [1.0, 3.0], "trigger": 1}
    settings = {"rule": "plan", "plan": plan, "below_blim": "ignore"}
    stock = simulate()
    advice = outlook(tmp_path, stock, "advice", advice=settings).advice
    status_quo = stock.f[-3:].mean(axis=0)
    numbers = aged(aged(stock.numbers[-1], stock.f[-1], RECRUITS), status_quo, RECRUITS)
    headline = advice.headline
    expected = [catch_weight(numbers, at(fbar, status_quo)) for fbar in (1, 2, 3)]
    assert [headline.catch_lower, headline.catch, headline.catch_upper] == pytest.approx(expected)
    assert "that correspond to its range of F are between" in headline.sentence
    assert advice.options["catch"].max() > headline.catch_upper


@pytest.mark.parametrize("advised", [0, 0.4, 1.9, 2.07, 7, 28, 400, 3e5])
def test_the_options_have_status_quo_and_pass_the_advice(advised):
    multipliers = multipliers_past(advised)
    assert (multipliers[0], 1.0 in multipliers) == (0, True)
    assert max(2, 1.09 * advised) <= multipliers[-1] <= max(2, 1.3 * advised)
    assert 12 <= len(multipliers) <= 32


@pytest.mark.parametrize(("bias", "size", "words"), [(6, 33, "one way or the other"), (40, 40, "+40%"), (6, 20, None)])
def test_the_hindcast_warns_of_errors_that_cancel(bias, size, words):
    notes = Notes()
    hindcast._warn_of_errors(hindcast._MeanErrors(2, 4, bias, size, 0, 0), notes)
    assert words in warnings(notes) if words else not notes


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"interim": {"basis": "tac"}}, "needs the TAC of 2020"),
        ({"interim": {"basis": "none", "value": 5}}, "takes no `value`"),
        ({"biology_years": [2018, 2021]}, r"is \[2018, 2021\], but the assessment gives only 1990-2019"),
        ({"recruitment": {"years": [2019, 2019]}}, "fewer than two years"),
        ({"discard_survival": 0.3}, "the data have no recent discards"),
        ({"ssb_target_year": "advice_year"}, "no F can change that year's SSB"),
    ],
)
def test_settings_that_are_refused(settings, message):
    with pytest.raises(InputError, match=message):
        forecast_of(**settings)
