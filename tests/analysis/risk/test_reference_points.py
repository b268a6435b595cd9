"""Which reference points are in force: those given, those of the simulation, or stand-ins."""

import numpy as np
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


def choose(results, simulated, pairs=None, **given):
    population, notes = results.assessment.population, Notes()
    curves = PerRecruit(results.stock, population.f, Equilibrium(), Notes())
    recruits = Recruits(results.stock, population, pairs or StockRecruit())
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


@pytest.mark.slow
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


def test_the_range_of_a_capped_fmsy_ends_at_95_per_cent_of_its_own_yield(full):
    by_f = full.simulation.long_term
    points, _ = choose(full, Simulated.of(full.simulation), fpa=0.22, fmsy="simulation")
    assert points["fmsy"].value == points["fmsy_upper"].value == 0.22 < full.simulation.points["fmsy"]
    at_lower, at_fmsy = np.interp([points["fmsy_lower"].value, 0.22], by_f["fbar"], by_f["yield_median"])
    assert at_lower / at_fmsy == pytest.approx(0.95, abs=0.005)


@pytest.mark.parametrize(("given", "fpa"), [({}, 0.5), ({"fpa": "fp05"}, 0.55), ({"fpa": "fp05", "flim": 0.52}, 0.52)])
def test_an_estimated_flim_caps_fpa_unless_that_is_to_be_fp05(full, given, fpa):
    simulated = Simulated(full.simulation.points | {"fp05": 0.55, "flim": 0.5}, None, full.simulation.long_term)
    points, notes = choose(full, simulated, **given)
    assert points["fpa"].value == fpa
    assert "is safe only under a rule that lowers F" in points["fpa"].basis
    assert not any(note.setting == "reference_points.fpa" for note in notes)


def test_a_given_range_above_fp05_is_warned_of(full):
    _, notes = choose(full, Simulated.of(full.simulation), fmsy_upper=0.9)
    assert any(note.text.startswith("Fmsy upper, 0.90, is above Fp05") for note in notes.of("warning"))


def test_a_clear_breakpoint_is_blim_under_auto_and_a_warning_by_default(full):
    breakpoint = full.equilibrium.stock_recruit.set_index("model").loc["segreg", "b"]
    points, notes = choose(full, UNSIMULATED, blim="auto")
    assert points["blim"].value == breakpoint
    assert "provisional: Blim is the SSB below which" in notes[-1].text
    assert not any("AICc" in note.text for note in notes)

    points, notes = choose(full, UNSIMULATED)
    assert points["blim"].value == full.assessment.summary["ssb"].min() < breakpoint
    assert any("With that breakpoint as Blim" in note.text for note in notes.of("warning"))


def test_without_a_clear_breakpoint_auto_takes_the_lowest_ssb(full):
    points, notes = choose(full, UNSIMULATED, StockRecruit(years=(2016, None)), blim="auto")
    assert points["blim"].value == full.assessment.summary["ssb"].min()
    assert "provisional: Blim is the lowest SSB" in notes[-1].text


@pytest.mark.parametrize(("error", "level"), [(0.002, "assumption"), (0.02, "warning")])
def test_the_simulations_own_error_is_stated(full, error, level):
    _, notes = choose(full, Simulated(full.simulation.points, None, standard_errors={"fmsy": error}))
    (note,) = [note for note in notes if note.setting == "risk.replicates"]
    assert (note.level, f"standard error of {error:.4f}" in note.text) == (level, True)


@pytest.mark.slow
def test_wide_steps_of_f_are_warned_of_and_the_remedy_works(tmp_path):
    def warnings(highest_f):
        settings = {"long_term": {"years": 40, "highest_f": highest_f}, "risk": {"replicates": 100}}
        notes = run_steps(example_project(tmp_path / str(highest_f), **settings), "risk").risk.notes
        return [note for note in notes if note.setting == "long_term.highest_f"]

    (warning,) = warnings(4.0)
    assert warnings(warning.message.values["enough"]) == []


@pytest.mark.long
def test_the_sheet_shows_a_flim_that_is_given(tmp_path):
    results = run_steps(example_project(tmp_path, reference_points={"flim": 0.7}), "pages")
    sheet = (tmp_path / "results/quarto/fish/advice.qmd").read_text(encoding="utf-8")
    assert "| F = Flim" in sheet
    assert "| Flim |" in sheet
    assert "Flim" in results.advice.headline.status
