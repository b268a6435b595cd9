"""Which reference points are in force: those given, those of the simulation, or stand-ins."""

import pytest
from support import all_notes, example_project, run_steps

from yearclass.analysis.outlook.equilibrium.per_recruit import PerRecruit
from yearclass.analysis.outlook.stock_recruit import Recruits
from yearclass.analysis.risk.points.point import TerminalErrors
from yearclass.analysis.risk.points.simulated import Simulated
from yearclass.analysis.risk.reference_points import choose_reference_points
from yearclass.errors import InputError
from yearclass.messages import Language, Message
from yearclass.notes import Notes
from yearclass.settings.advice import ReferencePoints
from yearclass.settings.outlook import Equilibrium, StockRecruit

SHORT = {"years": 60}
AT_BLIM = "The F that holds SSB at Blim"
UNSIMULATED = Simulated({}, Message("the long-term simulation is turned off"))


def choose(results, simulated, **given):
    population, notes = results.assessment.population, Notes()
    curves = PerRecruit(results.stock, population.f, Equilibrium(), Notes())
    recruits = Recruits(results.stock, population, StockRecruit())
    errors = TerminalErrors()
    return choose_reference_points(curves, recruits, errors, simulated, ReferencePoints(**given), notes), notes


def test_the_simulation_sets_the_default_points(full):
    simulated, points = full.simulation.points, full.risk.points
    for name in ("fmsy", "fmsy_lower", "fmsy_upper", "fp05", "flim"):
        assert points[name] == simulated[name]
    assert points["fpa"] == min(points["fp05"], points["flim"])
    assert "stands in for Fmsy" not in all_notes(full)


def test_fmsy_is_capped_at_fp05_and_given_points_win(tmp_path):
    given = {"blim": 95_000, "bpa": 96_000, "flim": 0.7}
    results = run_steps(example_project(tmp_path, long_term=SHORT, reference_points=given), "risk")
    points = results.risk.points
    assert points["fmsy"] == points["fmsy_upper"] == points["fp05"] < results.simulation.points["fmsy"]
    assert points["flim"] == 0.7


@pytest.mark.parametrize(
    ("settings", "reason"),
    [
        ({"long_term": SHORT, "stock_recruit": {"years": [2015, None]}}, "needs 15 stock-recruit pairs"),
        ({"long_term": SHORT, "reference_points": {"blim": 450_000}}, "however low F is"),
        ({"long_term": SHORT | {"highest_f": 0.2}}, "no clear peak for F up to 0.20"),
        ({"long_term": SHORT, "equilibrium": {"last_age": "annual"}}, "cannot end the last age"),
    ],
)
def test_without_support_f01_stands_in_and_the_reason_is_given(tmp_path, settings, reason):
    results = run_steps(example_project(tmp_path / "default", **settings), "risk")
    assert "F0.1" in results.risk.reference_points.set_index("point").loc["fmsy", "basis"]
    assert reason in all_notes(results, "warning")
    settings = settings | {"reference_points": settings.get("reference_points", {}) | {"fmsy": "simulation"}}
    with pytest.raises(InputError, match=f"is simulation, but .*{reason}"):
        run_steps(example_project(tmp_path / "asked", **settings), "risk")


@pytest.mark.parametrize(("flim", "limit"), [(0.5, "Fp05"), (0.3, AT_BLIM), (0.25, AT_BLIM)])
def test_a_capped_fmsy_names_the_lowest_limit_rather_than_its_copy_in_fpa(full, flim, limit):
    simulated = Simulated({"fmsy": 0.4, "fmsy_lower": 0.2, "fmsy_upper": 0.6, "fp05": 0.3, "flim": flim}, None)
    points, _ = choose(full, simulated)
    assert points["fmsy"].value == points["fpa"].value == min(flim, 0.3)
    assert points["fmsy"].basis == f"{limit}, since the long-term simulation gives a higher F (0.40)"
    assert points["fmsy_lower"].value == 0.2


def test_a_limit_below_f01_is_named_as_the_stand_in_in_both_languages(full):
    points, notes = choose(full, UNSIMULATED, blim=40_000, fpa=0.05)
    assert (points["fmsy"].value, points["fmsy"].basis) == (0.05, "Fpa, since F0.1 is higher")
    assert "provisional: Fpa stands in for Fmsy, since the long-term simulation is turned off." in notes[-1].text
    assert "Fpa tient lieu de Fmsy, car la simulation à long terme est désactivée." in Language("fr")(notes[-1].message)
