"""SAM's stochastic scenarios, reached through the settings, at the tolerances of the reference."""

from functools import cache

import pandas as pd
import pytest
import sam_cases

import yearclass as yc

pytestmark = pytest.mark.shared

WHITING = {"blim": 1_500_000, "bpa": 2_250_000, "fmsy": 0.32}
COD = {"blim": 69_841, "bpa": 97_777, "fmsy": 0.28}
CASES = {
    # SAM's status quo is the last model year's F, and its defaults average years up to that one.
    "status_quo": (
        "whb-2025",
        WHITING,
        {"f": 0.6783},
        {
            "interim": {"basis": "f", "value": 0.6801},
            "biology_years": [2022, 2026],
            "recruitment": {"method": "resample", "years": [2017, 2026]},
        },
    ),
    "catch_then_f": (
        "whb-2025",
        WHITING,
        {"catch": 851_344},
        {
            "interim": {"basis": "none"},
            "biology_years": [2023, 2025],
            "recruitment": {"method": "resample", "years": [1996, 2024]},
            "simulation": {"f_random_walk": False},
        },
    ),
    "fixed_selection": (
        "cod-ns-2021",
        COD,
        {"f": 0.2},
        {
            "interim": {"basis": "f", "value": 0.3},
            "selectivity_years": [2018, 2020],
            "biology_years": [2018, 2020],
            "recruitment": {"method": "resample", "years": [1998, 2020]},
        },
    ),
}


@cache
def fit_of(name):
    settings = sam_cases.settings_of(name)
    stock = yc.read_stock(settings["data"]["path"])
    return yc.assess(stock, method="sam", **settings["tuning"]["sam"])


@pytest.mark.parametrize(
    ("scenario", "replicates"),
    [
        ("catch_then_f", 2000),
        ("fixed_selection", 2000),
        *(pytest.param(scenario, 10_000, marks=pytest.mark.long) for scenario in CASES),
    ],
)
def test_medians_and_intervals_agree_with_sam(scenario, replicates):
    name, points, target, forecast = CASES[scenario]
    reference = pd.read_csv(sam_cases.folder_of(name) / "forecast.csv").set_index(["scenario", "year", "quantity"])
    advice = yc.advise(
        fit_of(name),
        forecast={"stochastic": True, **forecast},
        reference_points=points,
        advice={"scenarios": [target]},
        risk={"replicates": replicates},
        bootstrap={"replicates": 0},
        long_term=None,
        collapse=None,
    )
    expected = reference.loc[scenario].drop("recruitment", level="quantity")
    differences = (advice.scenario_intervals.loc["own_1"].loc[expected.index] / expected - 1).abs()
    print(differences.max())
    assert len(differences) == 18
    assert differences["median"].max() < 0.02, differences
    assert differences[["low", "high"]].max(axis=None) < 0.05, differences
