"""The forecast's by-catch, and its changes by gear."""

import numpy as np
import pytest
from known_outlook import GEARS, aged, catch_weight, outlook, retained, trawl_share
from support import all_notes, example_project, run_steps
from truth import YEARS, simulate, write_table

from yearclass.errors import InputError


@pytest.mark.slow
def test_gears_from_a_table_of_catch_by_gear(tmp_path):
    """The industrial fishery takes 60 % of the youngest age, and nothing else. The forecast stops the rest."""
    stock, share = simulate(), np.array([0.6, *[0] * 8])
    rows = []
    for gear, gear_share in (("Human", 1 - share), ("Meal", share)):
        rows += [[gear, year, *(stock.catch[i] * gear_share).tolist()] for i, year in enumerate(YEARS)]
    write_table(tmp_path / "data/catch_by_gear.csv", ["gear", "year", *stock.ages], rows)
    results = outlook(tmp_path, stock, "pages", gears={"Meal": {"by_catch": True}}, reference_points={"blim": 1e6})
    now, recruits = stock.f[-3:].mean(axis=0), results.forecast.assumptions.recruits[0]
    by_catch = catch_weight(aged(aged(stock.numbers[-1], stock.f[-1], recruits), now, recruits), now * share)
    closed, headline = results.forecast.multipliers.iloc[0], results.advice.headline
    assert (closed["catch"], closed["by_catch"], closed["landings"], headline.catch) == pytest.approx(
        (by_catch, by_catch, 0, by_catch)
    )
    assert "there should be no directed fishing in 2021" in headline.sentence
    assert results.advice.gears["by_catch"].tolist() == pytest.approx([0, by_catch])


def test_a_by_catch_that_the_landings_cannot_hold(tmp_path):
    results = run_steps(example_project(tmp_path, gears={"Trawl": {"by_catch": True}}))
    assert "the by-catch exceeds the landings" in all_notes(results, "warning")


def test_changes_by_gear_start_in_the_advice_year(tmp_path):
    stock = simulate()
    changes = {"Trawl": {"mesh": 120}, "Nets": {"multiplier": 0.5}}
    results = outlook(tmp_path, stock, "advice", forecast={"gears": changes}, **GEARS)
    now, share, assumed = stock.f[-3:].mean(axis=0), trawl_share(stock), results.forecast.assumptions
    interim = aged(stock.numbers[-1], stock.f[-1], assumed.recruits[0])
    changed = now * (share * retained(120) / retained(100) + 0.5 * (1 - share))
    assert assumed.interim.catch == pytest.approx(catch_weight(interim, now))
    assert results.forecast.multipliers["catch"].iloc[10] == pytest.approx(
        catch_weight(aged(interim, now, interim[0]), changed)
    )
    advice = results.advice
    assert advice.gears["catch"].sum(skipna=False) == pytest.approx(advice.headline.catch)
    assert advice.year_classes["catch"].sum(skipna=False) == pytest.approx(advice.headline.catch)
    assert (
        "for Trawl, its mesh goes from 100 to 120 mm; for Nets, its F is multiplied by 0.5. Every option, and the "
        "advice, holds only if that happens"
    ) in all_notes(results, "warning")


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"gears": {"all": {"by_catch": True}}}, "marks all fishing as by-catch"),
        ({"forecast": {"gears": {"Trawl": {"multiplier": 0.5}}}}, "must be listed under `gears` first"),
        ({"gears": {"Nets": {}}, "forecast": {"gears": {"Nets": {"mesh": 90}}}}, "gives no selection for Nets"),
        ({"forecast": {"gears": {"all": {"multiplier": 0}}}}, "leaves no directed fishing"),
    ],
)
def test_settings_that_do_not_suit_the_stock(tmp_path, settings, message):
    with pytest.raises(InputError, match=message):
        outlook(tmp_path, simulate(), **settings)
