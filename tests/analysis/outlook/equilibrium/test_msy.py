import pytest
from known_outlook import in_memory, outlook
from truth import YEARS, simulate

from yearclass.analysis.outlook.equilibrium import msy
from yearclass.analysis.outlook.equilibrium.per_recruit import PerRecruit
from yearclass.analysis.outlook.stock_recruit import Recruits
from yearclass.notes import Notes
from yearclass.settings.outlook import Equilibrium, StockRecruit


@pytest.mark.parametrize(("first_age", "lag", "expected"), [(0, "auto", 0), (1, "auto", 1), (3, "auto", 3), (0, 1, 1)])
def test_recruits_are_paired_with_their_parents(tmp_path, first_age, lag, expected):
    stock = simulate(first_age)
    results = outlook(tmp_path, stock, "equilibrium", stock_recruit={"lag": lag, "years": [1995, None]})
    pairs = results.equilibrium.stock_recruit_pairs
    assert pairs["recruits"].to_numpy() == pytest.approx(stock.numbers[5:, 0])
    assert pairs["ssb"].to_numpy() == pytest.approx(stock.ssb[5 - expected : len(YEARS) - expected])


def test_no_f_gives_more_than_the_msy():
    stock, population = in_memory(simulate())
    curves = PerRecruit(stock, population.f, Equilibrium(), Notes())
    recruits = Recruits(stock, population, StockRecruit())
    points = msy.msy_points(curves, recruits)
    highest = msy.production_table(curves, recruits, points).groupby("model")["yield"].max()
    assert len(points) > 1
    for curve in points:
        assert 0.999 * curve.msy < highest[curve.model] <= curve.msy


def test_too_few_pairs_give_no_curves():
    stock, population = in_memory(simulate())
    recruits, notes = Recruits(stock, population, StockRecruit(years=(2012, 2015))), Notes()
    msy.note_pairing(stock, recruits, notes)
    assert msy.fit_table(recruits).empty
    assert msy.curve_table(recruits).empty
    assert [note.text for note in notes] == [
        "The stock-recruit curves leave out 2016-2019. To take in each new year, end the range with null.",
        "No stock-recruit curve is fitted: that takes 6 pairs, with SSB that varies.",
    ]
