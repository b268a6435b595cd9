"""The catch scenarios, and Mesnil's criteria."""

import pytest


def test_targets_and_changes(with_tac):
    rows = with_tac.advice.scenarios.set_index("scenario")
    catches = rows.loc[["tac_same", "tac_up", "tac_down"], "catch"].tolist()
    assert catches == pytest.approx([30_000, 34_500, 25_500], rel=1e-8)
    assert rows.loc["tac_up", ["tac_change", "advice_change"]].tolist() == pytest.approx([15, 72.5])
    asked_for = (rows.loc["own_1", "fbar"], rows.loc["own_3", "ssb"], rows.loc["own_4", "catch"])
    assert asked_for == pytest.approx((0.25, 90_000, 0), rel=1e-8)
    assert rows.index[rows["status"] != "met"].tolist() == ["own_2"]


def test_mesnils_three_criteria(with_tac):
    rows = with_tac.advice.criteria.set_index("criterion")
    assert rows.loc["yield", "fbar"] == with_tac.equilibrium.points["fmax"]
    assert rows.loc["ssb", "ssb"] == pytest.approx(with_tac.risk.points["bpa"], rel=1e-8)
    assert rows.loc["tsb", "tsb"] == pytest.approx(with_tac.advice.medium_term["tsb"].iloc[1], rel=1e-8)
