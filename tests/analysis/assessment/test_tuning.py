"""What holds for every tuning method, from files to results, on stocks whose truth is known."""

import numpy as np
import pytest
from assessing import assert_true, tuned
from support import all_notes, example_project, run_briefly, run_steps
from truth import simulate, write_matrix

from yearclass.errors import InputError, YearclassError
from yearclass.pipeline.summary import print_summary
from yearclass.settings.project import load_project

pytestmark = pytest.mark.slow

UNSHRUNK = {"xsa": {"f_shrinkage": None}}


@pytest.mark.parametrize("first_age", [0, 1, 3])
class TestExactDataGiveTheTruth:
    @pytest.mark.parametrize("method", ["effort", "cpue", "survey", "adapt"])
    def test_fitted_methods(self, tmp_path, first_age, method):
        stock = simulate(first_age)
        results = tuned(tmp_path, stock, method)
        assert_true(results, stock)
        history = results.assessment.iterations
        assert history["fbar"].iloc[-1] == pytest.approx(stock.f[-1, 2:6].mean())
        assert history["fbar"].iloc[0] != pytest.approx(history["fbar"].iloc[-1], rel=0.05)

    def test_pattern(self, tmp_path, first_age):
        stock = simulate(first_age, steady=True)
        results = tuned(tmp_path, stock, "pattern")
        assert_true(results, stock)
        assert "fixes the shape of F at age in 2019, not its level" in all_notes(results, "warning")

    def test_xsa(self, tmp_path, first_age):
        """XSA takes the catch at mid-season. FLXSA's least length of a survey, 1e-5 of a year, limits the match."""
        stock = simulate(first_age, season=(0.5, 0.5))
        results = tuned(tmp_path, stock, "xsa", data={"fishing_season": [0.5, 0.5]}, tuning=UNSHRUNK)
        assert_true(results, stock, rel=1e-5)

    def test_external(self, tmp_path, first_age):
        stock = simulate(first_age)
        write_matrix(tmp_path / "n.csv", stock.ages, stock.numbers)
        write_matrix(tmp_path / "f.csv", stock.ages, stock.f)
        results = tuned(
            tmp_path, stock, "external", tuning={"external": {"numbers": "n.csv", "fishing_mortality": "f.csv"}}
        )
        assert_true(results, stock, rel=1e-14)
        assert not results.notes("tuning").of("warning")


@pytest.mark.parametrize("method", ["effort", "cpue", "survey", "adapt"])
def test_a_fishing_season(tmp_path, method):
    stock = simulate(season=(0.1, 0.35))
    assert_true(tuned(tmp_path, stock, method, data={"fishing_season": [0.1, 0.35]}), stock)


@pytest.mark.parametrize("method", ["pattern", "effort", "cpue", "survey", "adapt"])
def test_ages_that_go_unfished_in_some_years(tmp_path, method):
    """The oldest true age in 2000 and the youngest in the last year, whose year class is then never caught."""
    stock = simulate(steady=method == "pattern")
    stock.catch[10, 7] = stock.catch[-1, 0] = 0
    results = tuned(tmp_path, stock, method, data={"plus_group": 9})
    assert results.assessment.population.f[-1, 1:] == pytest.approx(stock.f[-1, 1:], rel=0.02)
    indexed = method in ("survey", "adapt")
    assert ("geometric mean numbers" in all_notes(results, "warning")) != indexed
    if indexed:
        assert results.assessment.population.numbers[-1, 0] == pytest.approx(stock.numbers[-1, 0], rel=0.06)


def test_mean_f_weighted_by_numbers(tmp_path):
    stock = simulate()
    expected = np.average(stock.f[:, 2:6], weights=stock.numbers[:, 2:6], axis=1)
    assert tuned(tmp_path, stock, "adapt").assessment.summary["fbar_weighted"].to_numpy() == pytest.approx(expected)


def test_an_excluded_fleet_is_left_out_and_named(tmp_path):
    results = run_steps(example_project(tmp_path, tuning={"exclude_fleets": ["Trawl"]}), "tuning")
    assert set(results.assessment.residuals["fleet"]) == {"Gillnet", "Autumn survey", "Recruit index"}
    assert "leaves out Trawl" in all_notes(results)


def test_data_that_a_method_cannot_use_are_named(tmp_path):
    fleets = ["Trawl", "Survey", "Eggs", "Nursery"]
    for method in ("pattern", "effort", "cpue", "survey", "xsa"):
        results = tuned(tmp_path / method, simulate(), method, fleets)
        unused = set(fleets) - set(results.assessment.fit.fleets)
        assert unused
        assert all(name in "".join(note.text for note in results.notes("tuning")) for name in unused)


@pytest.mark.parametrize("method", ["xsa", "adapt"])
def test_a_fit_that_does_not_converge_stops_the_advice(tmp_path, method):
    with pytest.raises(YearclassError, match=r"did not converge.*No advice.*accept_unconverged") as caught:
        run_steps(example_project(tmp_path, tuning={"method": method, "max_iterations": 3}))
    assert caught.value.exit_status == 1
    assert not (tmp_path / "results/fish/tuning").exists()


@pytest.mark.slow
def test_an_accepted_failure_opens_every_output(tmp_path, capsys, monkeypatch):
    example_project(tmp_path, tuning={"max_iterations": 8, "accept_unconverged": True})
    run_briefly(tmp_path, "report", drawn=False)
    monkeypatch.chdir(tmp_path)
    print_summary(load_project())
    sheet = (tmp_path / "results/site/fish/advice.html").read_text(encoding="utf-8")
    for text in (capsys.readouterr().out, sheet):
        assert 0 < text.index("The assessment did not converge") < text.index("should not exceed")
    assert "did not converge" in (tmp_path / "results/site/index.html").read_text(encoding="utf-8")
    assert '"converged": false' in (tmp_path / "results/fish/advice/advice.json").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("method", "fleets", "settings", "message"),
    [
        ("effort", ["Survey"], {}, "is effort, but no commercial fleet has effort that varies"),
        ("effort", ["Trawl"], {"tuning": {"effort": {"fleets": ["Seine"]}}}, "names Seine, but there is no such fleet"),
        ("survey", ["Survey"], {"tuning": {"calibration": {"omit_last": 28}}}, "fewer than 3 years count as converged"),
        ("effort", ["Survey"], {"tuning": {"effort": {"fleets": ["Survey"]}}}, "whose effort never varies"),
        ("cpue", ["Trawl"], {"tuning": {"cpue": {"fleets": ["Trawl"]}, "exclude_fleets": ["Trawl"]}}, "leaves out"),
        ("pattern", [], {"tuning": {"pattern": {"years": 1997}}}, "less than or equal to 500"),
        ("cpue", [], {}, "there is no index to use"),
        ("xsa", ["Eggs"], {}, "use adapt for a biomass index"),
        ("adapt", ["Survey"], {"tuning": {"biomass_indices": {"Survey": "ssb"}}}, "no such biomass series"),
        ("adapt", ["Survey"], {"tuning": {"oldest_f": "given"}}, "is given, but no terminal F is"),
        ("adapt", ["Survey"], {"cohort": {"oldest_catch": "to_extinction"}}, "set data.plus_group to null"),
        ("adapt", ["Survey"], {"cohort": {"terminal_f": 0.3, "exploitation_rate": 0.5}}, "not both"),
        ("adapt", ["Survey"], {"data": {"fishing_season": {1995: [0, 0.5]}}}, "the catches start in 1990"),
        ("external", [], {}, "no other model's results are given"),
    ],
)
def test_methods_that_do_not_suit_the_data(tmp_path, method, fleets, settings, message):
    with pytest.raises(InputError, match=rf"config/stocks/fish.yaml, line \d+: .*{message}"):
        tuned(tmp_path, simulate(), method, fleets, **settings)
