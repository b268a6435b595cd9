"""From raw files through the steps, against FLAssess, FLXSA, FLBRP and FLash at their stated tolerances."""

import json
from functools import cache

import numpy as np
import pytest
from support import QUICK, all_notes, column, merged, read_rows, run_steps, shared, write_settings

pytestmark = pytest.mark.shared

STOCKS = ("ple4", "nscod", "nsher")
SUMMARY = ("recruitment", "ssb", "fbar", "tsb")


def reference_settings(stock, run):
    recorded = json.loads(shared("reference", stock, "xsa", run, "settings.json").read_text())
    control = recorded["control"]
    return {
        "data": {"path": str(shared("stocks", stock))},
        "fbar_ages": recorded["data"]["fbar_ages"],
        "tuning": {
            "xsa": {
                "plateau_age": control["qage"],
                "power_model_to_age": control["rage"] if control["rage"] >= 0 else None,
                "min_se": control["min.nse"],
                "f_shrinkage": {"se": control["fse"], "years": control["shk.yrs"], "ages": control["shk.ages"]},
                "population_shrinkage": control["shk.n"],
                "taper": {"years": control["tsrange"], "power": control["tspower"]} if control["tspower"] else None,
            }
        },
    }


@pytest.fixture(scope="module")
def assess(tmp_path_factory):
    def assess(stock, run="plain", until="forecast", **changes):
        folder = tmp_path_factory.mktemp(stock)
        write_settings(folder, merged(reference_settings(stock, run), changes))
        return run_steps(folder, until)

    return assess


@pytest.fixture(scope="module")
def assessed(assess):
    return cache(assess)


def assert_columns(ours, theirs, names, **tolerance):
    for name in names:
        assert column(ours, name) == pytest.approx(column(theirs, name), nan_ok=True, **tolerance), name


@pytest.mark.parametrize("stock", STOCKS)
def test_vpa(assess, stock):
    reference = shared("reference", stock, "vpa")
    ours = assess(stock, until="cohort", cohort={"terminal_f": str(reference / "terminal_f.csv")}).folder / "cohort"
    assert_columns(ours / "numbers.csv", reference / "n.csv", ("year", "age", "value"), rel=1e-8)
    assert_columns(ours / "fishing_mortality.csv", reference / "f.csv", ["value"], rel=1e-8)
    assert_columns(ours / "summary.csv", reference / "summary.csv", SUMMARY, rel=1e-8)


@pytest.mark.parametrize("run", ["plain", "shrunk"])
@pytest.mark.parametrize("stock", STOCKS)
class TestXsa:
    def test_numbers_f_and_summary(self, assessed, stock, run):
        """In all three stocks the plus group has the M of the age below, so our own-M rule changes nothing."""
        ours, reference = assessed(stock, run).folder / "tuning", shared("reference", stock, "xsa", run)
        assert_columns(ours / "numbers.csv", reference / "n.csv", ("year", "age", "value"), rel=1e-6)
        assert_columns(ours / "fishing_mortality.csv", reference / "f.csv", ["value"], rel=1e-6)
        assert_columns(ours / "summary.csv", reference / "summary.csv", SUMMARY, rel=1e-6)

    def test_survivors_catchability_and_residuals(self, assessed, stock, run):
        results, reference = assessed(stock, run), shared("reference", stock, "xsa", run)
        ours = results.folder / "tuning"
        assert_columns(ours / "survivors.csv", reference / "survivors.csv", ("year", "age", "value"), rel=1e-6)
        assert_columns(
            ours / "catchability.csv", reference / "catchability.csv", ("age", "log_q", "intercept", "slope"), abs=1e-6
        )

        names = [fleet.name for fleet in results.stock.fleets]
        slopes = {
            (row["fleet"], row["age"]): np.nan_to_num(row["slope"], nan=1)
            for row in results.assessment.catchability.to_dict("records")
        }
        # FLXSA multiplies the power model's residuals by its slope.
        found = {
            (names.index(row["fleet"]) + 1, row["year"], row["age"]): row["value"] * slopes[row["fleet"], row["age"]]
            for row in results.assessment.residuals.to_dict("records")
        }
        first_weighted = results.stock.years[-1] - (19 if run == "shrunk" else 99)
        expected = {
            (int(row["fleet"]), int(row["year"]), int(row["age"])): float(row["value"])
            for row in read_rows(reference / "residuals.csv")
            if row["value"] != "NA" and int(row["year"]) >= first_weighted
        }
        assert found == pytest.approx(expected, abs=1e-6)

    def test_survivor_estimates(self, assessed, stock, run):
        """The reference lists population shrinkage for the youngest cohort only, though it applies it to more."""
        reference = shared("reference", stock, "xsa", run)
        ours, theirs = (
            read_rows(folder / "survivor_estimates.csv")
            for folder in (assessed(stock, run).folder / "tuning", reference)
        )

        def terms(rows):
            return np.array(
                sorted([float(row[key]) for key in ("year_class", "log_survivors", "weight")] for row in rows)
            )

        youngest = ours[-1]["year_class"]
        listed = terms(row for row in ours if row["source"] != "population_shrinkage" or row["year_class"] == youngest)
        assert listed[:, :2] == pytest.approx(terms(theirs)[:, :2], abs=1e-6)
        assert listed[:, 2] == pytest.approx(terms(theirs)[:, 2], rel=1e-6)
        year_class, log_survivors, weight = terms(ours).T
        means = [
            np.average(log_survivors, weights=weight * (year_class == born)) for born in np.unique(year_class)[::-1]
        ]
        assert np.exp(means) == pytest.approx(column(reference / "survivors.csv", "value"), rel=1e-6)

    def test_an_earlier_last_year(self, assess, stock, run):
        peel = [row for row in read_rows(shared("reference", stock, "xsa", run, "retro.csv")) if row["peel"] == "3"]
        summary = assess(stock, run, "tuning", data={"years": [None, int(peel[-1]["year"])]}).assessment.summary
        for name in ("recruitment", "fbar"):
            assert summary[name].to_numpy() == pytest.approx([float(row[name]) for row in peel], rel=1e-6)


@pytest.mark.parametrize("basis", ["landings", "catch"])
@pytest.mark.parametrize("stock", STOCKS)
def test_per_recruit(assess, stock, basis):
    results = assess(stock, until="equilibrium", equilibrium={"basis": basis})
    reference = shared("reference", stock, "per_recruit")
    curve = results.equilibrium.curve
    for name in ("fbar", "ypr_landings", "ypr_discards", "ypr_catch", "ssb_per_recruit"):
        assert curve[name].to_numpy()[:151] == pytest.approx(column(reference / "curve.csv", name), rel=1e-8), name
    points = results.equilibrium.points
    for file, tolerance in (("exact_roots.csv", 1e-6), ("reference_points.csv", 2e-3)):
        expected = {
            row["point"]: float(row["fbar"])
            for row in read_rows(reference / file)
            if row["basis"] == basis and row["point"] != "virgin"
        }
        assert {name: points[name] for name in expected} == pytest.approx(expected, rel=tolerance)


@pytest.mark.parametrize("stock", STOCKS)
def test_stock_recruit_curves(assessed, stock):
    ours, reference = assessed(stock, "plain"), shared("reference", stock, "stock_recruit")
    assert_columns(
        ours.folder / "equilibrium/stock_recruit_pairs.csv",
        reference / "input.csv",
        ("ssb_year", "recruit_year", "ssb", "recruits"),
        rel=1e-6,
    )
    fits = {row["model"]: row for row in ours.equilibrium.stock_recruit.to_dict("records")}
    for optimum in read_rows(reference / "least_squares_optimum.csv"):
        fit = fits[optimum["model"]]
        assert fit["rss_log"] <= float(optimum["rss_log"]) + 1e-6
        assert (fit["status"] == "sound") == (optimum["where"] == "interior")
        if optimum["where"] != "b tends to infinity":
            assert (fit["a"], fit["b"]) == pytest.approx((float(optimum["a"]), float(optimum["b"])), rel=2e-3)


def scenario(stock, name):
    return [row for row in read_rows(shared("reference", stock, "forecast/summary.csv")) if row["scenario"] == name]


@pytest.mark.parametrize("stock", STOCKS)
class TestForecast:
    def test_multipliers(self, assessed, stock):
        ours = {row["multiplier"]: row for row in assessed(stock, "plain").forecast.multipliers.to_dict("records")}
        assert list(ours) == [tenths / 10 for tenths in range(21)]
        for name, multiplier in (("f_zero", 0), ("f_half", 0.5), ("f_status_quo", 1), ("f_one_and_half", 1.5)):
            _, advice_year, year_after = scenario(stock, name)
            expected = {key: float(advice_year[key]) for key in ("fbar", "catch", "landings", "discards")}
            assert ours[multiplier] == pytest.approx(
                {"multiplier": multiplier, **expected, "ssb": float(year_after["ssb"])}, rel=1e-7
            )

    def test_a_catch_in_the_interim_year(self, assess, stock):
        interim, advice_year, year_after = scenario(stock, "catch_then_f")
        results = assess(stock, forecast={"interim": {"basis": "catch", "value": float(interim["target_value"])}})
        assumed = results.forecast.assumptions.interim.model_dump()
        status_quo = results.forecast.multipliers.to_dict("records")[10]
        for name in ("fbar", "catch", "landings", "discards", "ssb"):
            assert assumed[name] == pytest.approx(float(interim[name]), rel=1e-7)
        assert (status_quo["catch"], status_quo["ssb"]) == pytest.approx(
            (float(advice_year["catch"]), float(year_after["ssb"])), rel=1e-7
        )

    def test_a_catch_in_the_advice_year_at_age(self, assessed, stock):
        forecast = assessed(stock, "plain").forecast.future
        target = forecast.fbar_for_catch(float(scenario(stock, "f_then_catch")[1]["target_value"]))
        years = forecast.follow([target.fbar, forecast.status_quo])
        rows = [
            row
            for row in read_rows(shared("reference", stock, "forecast/at_age.csv"))
            if row["scenario"] == "f_then_catch"
        ]
        for ours, theirs in (("numbers", "n"), ("f", "f"), ("catch_numbers", "catch_n")):
            found = np.concatenate([getattr(year, ours) for year in years])
            assert found == pytest.approx([float(row[theirs]) for row in rows], rel=1e-7)


@pytest.mark.parametrize("run", ["plain", "shrunk"])
@pytest.mark.parametrize("stock", STOCKS)
def test_retrospectives_and_rho(assess, stock, run):
    ours = assess(stock, run, "diagnostics", bootstrap={"replicates": 0}).folder / "diagnostics"
    reference = shared("reference", stock, "xsa", run)
    assert_columns(ours / "retrospective.csv", reference / "retro.csv", ("peel", "year", *SUMMARY), rel=1e-6)
    assert [row["quantity"] for row in read_rows(ours / "mohn_rho.csv")] == ["ssb", "fbar", "recruitment"]
    assert_columns(ours / "mohn_rho.csv", reference / "mohn_rho.csv", ["rho"], abs=1e-6)


@pytest.mark.parametrize("stock", STOCKS)
def test_survivors_errors_and_fleet_weights_follow_from_the_references_estimates(assessed, stock):
    results, terms = assessed(stock, "plain"), read_rows(shared("reference", stock, "xsa/plain/survivor_estimates.csv"))
    names, weights = (
        [fleet.name for fleet in results.stock.fleets],
        results.assessment.survivor_weights.to_dict("records"),
    )
    for row in results.assessment.survivors.to_dict("records"):
        own = [term for term in terms if int(term["year_class"]) == row["year"] - row["age"]]
        x, w = (np.array([float(term[name]) for term in own]) for name in ("log_survivors", "weight"))
        assert row["internal_se"] == pytest.approx(w.sum() ** -0.5, rel=1e-6)
        assert row["external_se"] == pytest.approx(np.sqrt(np.cov(x, aweights=w, ddof=0) / (len(x) - 1)), rel=1e-5)
        for share in weights:
            if share["age"] == row["age"] and share["fleet"]:
                of_fleet = [term["fleet"] == str(names.index(share["fleet"]) + 1) for term in own]
                assert share["share"] == pytest.approx(w[of_fleet].sum() / w.sum(), abs=1e-6)


@pytest.mark.slow
def test_another_models_result_reaches_the_advice(assess):
    sam = shared("reference/nscod/sam/own")
    files = {"numbers": str(sam / "n.csv"), "fishing_mortality": str(sam / "f.csv"), "model": "SAM"}
    results = assess("nscod", until="pages", tuning={"method": "external", "external": files}, **QUICK)
    for name in SUMMARY:
        assert results.assessment.summary[name].to_numpy() == pytest.approx(
            column(sam / "summary.csv", name)[:-1], rel=1e-8
        )
    assert results.advice.headline.year == 2016
    assert "is not used for 2015" not in all_notes(results)
    assert "has no confidence intervals" not in all_notes(results)
    assert "errors are given only by age" in all_notes(results, "warning")
    assert "xsa" in results.diagnostics.methods["method"].tolist()


@pytest.mark.parametrize("method", ["effort", "cpue"])
@pytest.mark.long
def test_hakes_commercial_fleets(tmp_path, method):
    settings = {"tuning": {"method": method}, "bootstrap": {"replicates": 100}, **QUICK}
    write_settings(tmp_path, {"data": {"path": str(shared("stocks/shake"))}, **settings})
    results = run_steps(tmp_path, "pages" if method == "effort" else "advice")
    fit = results.assessment.fit
    assert fit.converged
    assert fit.fleets == ["P-Tr-95", "SP-CORUTR8c-94", "SP-CORUTRP8c-94", "SP-SANTR", "SP-VIMATR"]
    for fleet in results.stock.fleets:
        assert fleet.name in fit.fleets or fleet.name in "".join(note.text for note in results.notes("tuning"))
    assert results.advice.headline.catch > 0
    if method == "effort":
        assert "No index follows the assessment well" in all_notes(results, "warning")


def test_eqsims_reference_points(assess):
    settings = {"reference_points": {"blim": 196_000, "bpa": 274_400}, "long_term": {"highest_f": 1.0}}
    results = assess("ple4", until="risk", bootstrap={"replicates": 0}, collapse=None, **settings)
    ours = results.risk.points
    for name, tolerance in (("fmsy", 0.025), ("fp05", 0.015), ("flim", 0.015)):
        theirs = column(shared("reference/ple4/eqsim/reference_points.csv"), name)
        assert theirs == pytest.approx([ours[name]] * 3, abs=tolerance), name
    assert ours["fpa"] == ours["fp05"]
