"""Each tuning method, from files to results, on stocks whose truth is known."""

import numpy as np
import pytest
import truth
from support import all_notes, example_project, run_steps
from truth import YEARS, simulate, write_matrix, write_table

from yearclass.errors import InputError, YearclassError
from yearclass.pipeline.summary import print_summary
from yearclass.settings.project import load_project

UNSHRUNK = {"xsa": {"f_shrinkage": None}}


def tuned(folder, stock, method, fleets=("Trawl", "Nets", "Survey"), until="tuning", **settings):
    settings["tuning"] = {"method": method, **settings.get("tuning", {})}
    return run_steps(truth.project(folder, stock, fleets, **settings), until)


def assert_true(results, stock, rel=1e-6):
    assert results.json("tuning/fit.json")["converged"]
    assert results.matrix("tuning/fishing_mortality.csv") == pytest.approx(stock.f, rel=rel)
    assert results.matrix("tuning/numbers.csv") == pytest.approx(stock.numbers, rel=rel)
    assert results.table("tuning/numbers.csv")["age"][0] == stock.ages[0]


@pytest.mark.parametrize("first_age", [0, 1, 3])
class TestExactDataGiveTheTruth:
    @pytest.mark.parametrize("method", ["effort", "cpue", "survey", "adapt"])
    def test_fitted_methods(self, tmp_path, first_age, method):
        stock = simulate(first_age)
        results = tuned(tmp_path, stock, method)
        assert_true(results, stock)
        history = results.table("tuning/iterations.csv")
        assert history["fbar"][-1] == pytest.approx(stock.f[-1, 2:6].mean())
        assert history["fbar"][0] != pytest.approx(history["fbar"][-1], rel=0.05)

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


def test_xsa_on_a_stock_fished_all_year_errs_only_by_popes_approximation(tmp_path):
    stock = simulate()
    assert_true(tuned(tmp_path, stock, "xsa"), stock, rel=0.04)


@pytest.mark.parametrize("method", ["survey", "adapt"])
def test_indices_at_age_see_a_change_of_selectivity(tmp_path, method):
    stock = simulate(last_pattern=np.array([0.2, 0.5, 1.4, 1.2, 1, 1, 1, 1, 1]))
    assert_true(tuned(tmp_path, stock, method, ["Survey"]), stock)


@pytest.mark.parametrize(
    ("method", "fleets", "follows"),
    [
        ("survey", ["Eggs"], {}),
        ("survey", ["Eggs", "Nursery"], {}),
        ("survey", ["Acoustic"], {"Acoustic": "tsb"}),
        ("cpue", ["LPUE"], {}),
        ("adapt", ["Eggs"], {}),
        ("adapt", ["Survey", "Eggs", "LPUE", "Acoustic", "Nursery"], {"Acoustic": "tsb", "Eggs": "ssb"}),
    ],
)
def test_biomass_indices(tmp_path, method, fleets, follows):
    stock = simulate()
    results = tuned(
        tmp_path, stock, method, fleets, "pages" if len(fleets) != 1 else "tuning", tuning={"biomass_indices": follows}
    )
    assert_true(results, stock)
    assert sorted(results.json("tuning/fit.json")["fleets"]) == sorted(fleets)
    assert ("is taken to follow" in all_notes(results, "warning")) == bool({"Eggs", "LPUE"} & {*fleets} - {*follows})


def test_a_pre_recruit_index_sizes_the_last_year_class(tmp_path):
    stock = simulate(3, last_pattern=np.array([0.1, 1, 1, 1, 1, 1, 1, 1, 1]))
    with_it, without = (
        tuned(tmp_path / str(len(fleets)), stock, "survey", fleets) for fleets in (["Eggs", "Nursery"], ["Eggs"])
    )
    assert_true(with_it, stock)
    assert without.table("tuning/summary.csv")["recruitment"][-1] == pytest.approx(stock.numbers[-1, 0] / 10, rel=0.05)
    last = [row for row in with_it.rows("tuning/residuals.csv") if row["fleet"] == "Nursery"][-1]
    assert (last["year"], last["age"], last["fitted"]) == (2018, 2, pytest.approx(0.02 * stock.numbers[-1, 0]))
    assert "age 2 in year 2019, which have not yet recruited" in all_notes(with_it)


def test_indices_that_disagree_are_weighted_by_their_variance(tmp_path):
    stock, random = simulate(), np.random.default_rng(3)
    for name, sd, late in (("Eggs", 0.05, 1.0), ("Larvae", 0.5, 2.0)):
        stock.biomass_indices[name] = stock.ssb * random.lognormal(0, sd, len(YEARS)) * np.where(YEARS > 2015, late, 1)
    results = tuned(tmp_path, stock, "survey", ["Eggs", "Larvae"], tuning={"survey": {"min_se": 0.01}})
    errors = {row["fleet"]: row["standard_error"] for row in results.rows("tuning/catchability.csv")}
    shares = {row["fleet"]: row["share"] for row in results.rows("tuning/survivor_weights.csv") if row["age"] == 4}
    assert shares["Eggs"] / shares["Larvae"] == pytest.approx((errors["Larvae"] / errors["Eggs"]) ** 2)
    assert results.table("tuning/summary.csv")["ssb"][-1] == pytest.approx(stock.ssb[-1], rel=0.1)


@pytest.mark.parametrize("method", ["effort", "cpue", "survey", "adapt"])
def test_a_fishing_season(tmp_path, method):
    stock = simulate(season=(0.1, 0.35))
    assert_true(tuned(tmp_path, stock, method, data={"fishing_season": [0.1, 0.35]}), stock)


def test_the_forecast_keeps_to_the_latest_season(tmp_path):
    stock = simulate(steady=True, season=(0, 0.2))
    seasons = {1990: [0, 1], 1991: [0, 0.2]}
    results = tuned(tmp_path, stock, "survey", until="forecast", data={"fishing_season": seasons})
    numbers, f = results.table("forecast/inputs.csv")["numbers"], stock.f[-1]
    z = f + 0.2 * truth.M
    expected = (numbers * f / z * (1 - np.exp(-z))) @ truth.WEIGHTS
    assert results.json("forecast/assumptions.json")["interim"]["catch"] == pytest.approx(expected, rel=0.005)
    assert "from 0 to 1 of the year in 1990 and from 0 to 0.2 of the year in 1991-2019" in all_notes(results)


def test_one_reference_fleet_is_a_plain_regression(tmp_path):
    stock = simulate()
    results = tuned(tmp_path, stock, "effort", tuning={"effort": {"fleets": ["Trawl"], "intercept": True}})
    fbar, effort = results.table("tuning/summary.csv")["fbar"], stock.fleets["Trawl"][1]
    converged = results.json("tuning/fit.json")["last_converged_year"] >= YEARS
    assert fbar[-1] == pytest.approx(np.polyval(np.polyfit(effort[converged], fbar[converged], 1), effort[-1]))
    assert fbar[~converged].sum() - fbar[-1] < 2 <= fbar[converged][-1] + fbar[~converged].sum() - fbar[-1]


def test_daans_index_bridges_a_fleet_that_starts_late(tmp_path):
    stock = simulate()
    stock.fleets["Nets"][1][:12] = stock.fleets["Nets"][3][:12] = np.nan
    assert_true(tuned(tmp_path, stock, "effort"), stock)


def test_effort_alone_from_its_own_table(tmp_path):
    stock = simulate()
    write_table(tmp_path / "data/effort.csv", ["year", "Days"], zip(YEARS, (800 * stock.f[:, 4]).tolist(), strict=True))
    assert_true(tuned(tmp_path, stock, "effort", [], "pages"), stock)


def test_the_pattern_takes_any_level_it_is_given(tmp_path):
    stock = simulate()
    for level in (0.2, 0.9):
        f = tuned(tmp_path / str(level), stock, "pattern", tuning={"pattern": {"fbar": level}}).matrix(
            "tuning/fishing_mortality.csv"
        )
        assert f[-1, 2:6].mean() == pytest.approx(level)
        assert f[-1] / level == pytest.approx(stock.f[-1] / stock.f[-1, 2:6].mean(), rel=0.2)


@pytest.mark.parametrize("oldest_f", [{"ratio": 0.6}, "given"])
def test_old_fish_that_escape_the_gear(tmp_path, monkeypatch, oldest_f):
    monkeypatch.setattr(truth, "SELECTIVITY", np.array([0.15, 0.5, 0.8, 1, 1, 1, 1, 0.6, 0.6]))
    stock = simulate()
    write_matrix(tmp_path / "f.csv", stock.ages, stock.f * np.where(stock.ages < 8, 3, 1))
    assert_true(tuned(tmp_path, stock, "adapt", tuning={"oldest_f": oldest_f}, cohort={"terminal_f": "f.csv"}), stock)


@pytest.mark.parametrize("method", ["pattern", "effort", "cpue", "survey", "adapt"])
def test_ages_that_go_unfished_in_some_years(tmp_path, method):
    """The oldest true age in 2000 and the youngest in the last year, whose year class is then never caught."""
    stock = simulate(steady=method == "pattern")
    stock.catch[10, 7] = stock.catch[-1, 0] = 0
    results = tuned(tmp_path, stock, method, data={"plus_group": 9})
    assert results.matrix("tuning/fishing_mortality.csv")[-1, 1:] == pytest.approx(stock.f[-1, 1:], rel=0.02)
    indexed = method in ("survey", "adapt")
    assert ("geometric mean numbers" in all_notes(results, "warning")) != indexed
    if indexed:
        assert results.matrix("tuning/numbers.csv")[-1, 0] == pytest.approx(stock.numbers[-1, 0], rel=0.06)


def test_terminal_f_from_an_exploitation_rate(tmp_path):
    results = tuned(tmp_path, simulate(), "none", cohort={"exploitation_rate": 0.6})
    f = results.matrix("tuning/fishing_mortality.csv")[-1]
    assert f / (f + truth.M) == pytest.approx(0.6)


def test_catches_summed_to_extinction(tmp_path):
    stock = simulate()
    results = tuned(
        tmp_path, stock, "none", data={"plus_group": None}, cohort={"terminal_f": 0.4, "oldest_catch": "to_extinction"}
    )
    assert results.matrix("tuning/numbers.csv")[:, -1] == pytest.approx(stock.catch[:, -1] * 0.6 / 0.4)


def test_cumulative_f_tells_how_far_an_error_reaches(tmp_path):
    """Equation 30, which is exact for small errors under Pope's form."""
    first, second = (
        tuned(tmp_path / str(f), simulate(), "none", cohort={"terminal_f": f, "equation": "pope"})
        for f in (0.4, 0.400001)
    )
    error = (first.matrix("cohort/numbers.csv") / second.matrix("cohort/numbers.csv") - 1)[:, :-1]
    for offset in (0, -22, -26):
        along, cumulative = error.diagonal(offset), first.matrix("cohort/cumulative_f.csv")[:, :-1].diagonal(offset)
        assert along / along[-1] == pytest.approx(np.exp(-cumulative), rel=1e-4)
    assert "beyond its range" in "".join(note.text for note in first.notes("cohort").of("warning"))


def test_mean_f_weighted_by_numbers(tmp_path):
    stock = simulate()
    expected = np.average(stock.f[:, 2:6], weights=stock.numbers[:, 2:6], axis=1)
    assert tuned(tmp_path, stock, "adapt").table("tuning/summary.csv")["fbar_weighted"] == pytest.approx(expected)


def test_data_that_a_method_cannot_use_are_named(tmp_path):
    fleets = ["Trawl", "Survey", "Eggs", "Nursery"]
    for method in ("pattern", "effort", "cpue", "survey", "xsa"):
        results = tuned(tmp_path / method, simulate(), method, fleets)
        unused = set(fleets) - set(results.json("tuning/fit.json")["fleets"])
        assert unused
        assert all(name in "".join(note.text for note in results.notes("tuning")) for name in unused)


@pytest.mark.parametrize("method", ["xsa", "adapt"])
def test_a_fit_that_does_not_converge_stops_the_advice(tmp_path, method):
    with pytest.raises(YearclassError, match=r"did not converge.*No advice.*accept_unconverged") as caught:
        run_steps(example_project(tmp_path, tuning={"method": method, "max_iterations": 3}))
    assert caught.value.exit_status == 1
    assert not (tmp_path / "results/fish/tuning").exists()


def test_an_accepted_failure_opens_every_output(tmp_path, capsys, monkeypatch):
    example_project(tmp_path, tuning={"max_iterations": 8, "accept_unconverged": True})
    run_steps(tmp_path, "report", drawn=False)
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


def test_a_fleet_that_lacks_only_its_last_effort_is_not_dropped_in_silence(tmp_path):
    stock = simulate()
    stock.fleets["Trawl"][1][-1] = np.nan
    assert "these are not used: Trawl" in all_notes(tuned(tmp_path, stock, "effort"), "warning")


def test_a_surveys_hauls_are_not_effort_but_a_seasonal_fleets_days_are(tmp_path):
    stock = simulate(season=(0.1, 0.35))
    stock.fleets["Trawl"] = ((0.1, 0.35), *stock.fleets["Trawl"][1:])
    stock.fleets["Survey"][1][::2] = 2
    results = tuned(tmp_path, stock, "effort", data={"fishing_season": [0.1, 0.35]})
    assert results.json("tuning/fit.json")["fleets"] == ["Nets", "Trawl"]


def test_a_stock_too_lightly_fished_to_converge_says_so(tmp_path, monkeypatch):
    monkeypatch.setattr(truth, "SELECTIVITY", 0.35 * truth.SELECTIVITY)
    assert "rests on the F assumed at age 8" in all_notes(tuned(tmp_path, simulate(), "survey"), "warning")


@pytest.mark.parametrize("method", ["none", "xsa", "adapt"])
def test_after_a_zero_last_catch_the_f_is_that_of_the_age_last_caught(tmp_path, method):
    stock = simulate(steady=True, last_pattern=np.array([1, 0, 1, 1, 1, 1, 1, 1, 1]))
    stock.fleets["Survey"][3][:, :2] = np.nan
    write_matrix(tmp_path / "f.csv", stock.ages, stock.f)
    results = tuned(tmp_path, stock, method, ["Survey"], cohort={"terminal_f": "f.csv"})
    assert results.matrix("tuning/numbers.csv")[-1] == pytest.approx(stock.numbers[-1], rel=0.04)
    assert "Nothing was caught at age 2 in 2019" in all_notes(results, "warning")


@pytest.mark.parametrize("method", ["survey", "adapt"])
def test_an_index_that_asks_for_fewer_fish_than_were_caught(tmp_path, method):
    stock = simulate()
    survey = 0.01 * stock.numbers[:, :-1]
    np.fill_diagonal(survey[-5:], survey[-5:].diagonal() / 20)
    stock.fleets["Survey"] = ((0, 0), np.ones(len(YEARS)), stock.ages[:-1], survey)
    results = tuned(tmp_path, stock, method, ["Survey"])
    assert "than were caught of the year classes of 2014" in all_notes(results, "warning")
    assert_true(results, stock)


def test_a_tiny_old_catch_is_named_and_stops_nothing(tmp_path):
    stock = simulate()
    stock.catch[8, 7] = 1e-5
    assert "F is above 3" in all_notes(tuned(tmp_path, stock, "adapt", data={"plus_group": 9}), "warning")


class TestExternalFiles:
    @pytest.fixture
    def read(self, tmp_path):
        def read(change, **settings):
            stock = simulate()
            ages, numbers, f = change(stock.ages, stock.numbers.copy(), stock.f.copy())
            write_matrix(tmp_path / "n.csv", ages, numbers)
            write_matrix(tmp_path / "f.csv", ages, f)
            files = {"numbers": "n.csv", "fishing_mortality": "f.csv"}
            return stock, tuned(tmp_path, stock, "external", tuning={"external": files}, **settings)

        return read

    def test_mid_year_numbers_are_suspected(self, read):
        _, results = read(lambda ages, n, f: (ages, 0.85 * n, f))
        assert "typically 0.85 times those observed" in all_notes(results, "warning")

    def test_tables_that_another_method_leaves_aside(self, tmp_path):
        stock, files = simulate(), {"external": {"numbers": "n.csv", "fishing_mortality": "f.csv"}}
        with pytest.raises(InputError, match=r"n\.csv does not exist"):
            tuned(tmp_path, stock, "xsa", tuning=files)
        write_matrix(tmp_path / "n.csv", stock.ages, stock.numbers)
        write_matrix(tmp_path / "f.csv", stock.ages, stock.f)
        assert "are only compared with the assessment" in all_notes(
            tuned(tmp_path, stock, "xsa", tuning=files), "warning"
        )

    def test_older_ages_are_summed_into_the_plus_group(self, read):
        stock, results = read(lambda *same: same, data={"plus_group": 7})
        assert results.matrix("tuning/numbers.csv")[:, -1] == pytest.approx(stock.numbers[:, 6:].sum(axis=1))
        assert results.matrix("tuning/fishing_mortality.csv")[:, -1] == pytest.approx(stock.f[:, -1])

    @pytest.mark.parametrize(
        ("change", "message"),
        [
            (lambda ages, n, f: (ages, f, n), r"f.csv, line 2: F is above 10.*swapped"),
            (lambda ages, n, f: (ages, 1000 * n, f), r"typically 1000 times those observed"),
            (
                lambda ages, n, f: (ages[:-1], n[:, :-1], f[:, :-1]),
                r"n.csv, line 1: the last age is 8.*data.plus_group to 8",
            ),
            (lambda ages, n, f: (ages[1:], n[:, 1:], f[:, 1:]), r"does not cover age 1"),
            (
                lambda ages, n, f: (ages, n, np.where(f == f[4, 0], np.nan, f)),
                r"f.csv, line 6: F is missing for age 1 in 1994",
            ),
        ],
    )
    def test_files_that_do_not_fit_the_stock(self, read, change, message):
        with pytest.raises(InputError, match=message):
            read(change)
