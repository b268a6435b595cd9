"""`import yearclass as yc`, against the pipeline on the same files and settings."""

import contextlib
import json
import pickle
import shutil
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from support import EXAMPLE, QUICK, contents, edit_line, example_project, run_steps, write_settings

import yearclass as yc
from yearclass.cli.main import main
from yearclass.pipeline.steps import steps_until

SECTIONS = {
    "bootstrap": {"replicates": 100},
    "risk": {"replicates": 200},
    "long_term": {"years": 40},
    "collapse": None,
    "gears": {"Trawl": {}},
    "reference_points": {"blim": 30_000, "bpa": 45_000},
    "advice": {"history": "history.csv"},
}


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    folder = tmp_path_factory.mktemp("library")
    tuning = {"exclude_fleets": ["Gillnet"], "xsa": {"plateau_age": 6}}
    example_project(folder, data={"plus_group": 9}, tuning=tuning, cohort={"terminal_f": 0.4}, **SECTIONS)
    (folder / "history.csv").write_text("year,advice,tac\n2026,34000,35000\n")
    run_steps(folder, reuse=True)
    return folder


@pytest.fixture(scope="module")
def advice(project):
    before = contents(project)
    with contextlib.chdir(project):
        stock = yc.read_stock("data", fbar_ages=(3, 6), plus_group=9)
        fit = yc.assess(stock, method="xsa", plateau_age=6, exclude_fleets=["Gillnet"], cohort={"terminal_f": 0.4})
        advice = yc.advise(fit, **SECTIONS)
    assert contents(project) == before
    return advice


@pytest.fixture(scope="module")
def fit(advice):
    return advice.assessment


def read(project, name):
    return pd.read_csv(project / "results/fish" / name)


def test_the_numbers_are_the_pipelines_to_the_last_digit(project, advice, fit):
    pd.testing.assert_frame_equal(fit.summary, read(project, "tuning/summary.csv").set_index("year"), check_exact=True)
    for table, name in (
        (fit.numbers, "tuning/numbers"),
        (fit.fishing_mortality, "tuning/fishing_mortality"),
        (fit.stock.catch_numbers, "data/catch_numbers"),
    ):
        written = read(project, f"{name}.csv").pivot(index="year", columns="age", values="value")
        pd.testing.assert_frame_equal(table, written, check_exact=True)
    for table, name, key in (
        (advice.scenarios, "advice/scenarios", "scenario"),
        (advice.reference_points, "risk/reference_points", "point"),
    ):
        written = read(project, f"{name}.csv").set_index(key)
        if "above_limit" in written:
            written["above_limit"] = written["above_limit"].fillna("")  # pandas reads an empty text as missing
        pd.testing.assert_frame_equal(table, written, check_exact=True)
    converged = json.loads((project / "results/fish/bootstrap/bootstrap.json").read_bytes())["last_converged_year"]
    written = read(project, "bootstrap/intervals.csv").set_index("year")
    pd.testing.assert_frame_equal(advice.intervals.loc[converged + 1 :], written.loc[converged + 1 :], check_exact=True)
    assert advice.intervals.loc[:converged].isna().all(axis=None)
    headline = json.loads((project / "results/fish/advice/advice.json").read_text(encoding="utf-8"))
    assert (advice.year, advice.catch, advice.sentence) == (2027, headline["catch"], headline["sentence"])


def test_the_notes_are_the_pipelines(project, advice, fit):
    for made, last in ((fit.stock, "data"), (fit, "tuning"), (advice, "advice")):
        records = [project / f"results/fish/{step}/step.json" for step in steps_until(last)]
        notes = [note for record in records for note in json.loads(record.read_text(encoding="utf-8"))["notes"]]
        recorded = dict.fromkeys((note["level"], note["text"], note["setting"]) for note in notes)
        assert [(note.level, note.text, note.setting) for note in made.notes] == list(recorded)


def test_opened_results_are_of_the_same_types_and_advise_alike(project, advice, fit):
    results = yc.open_results(project, "fish")
    assert (type(results.stock), type(results.assessment), type(results.advice)) == (yc.Stock, yc.Assessment, yc.Advice)
    assert results.assessment.numbers.equals(fit.numbers)
    assert results.advice.scenarios.equals(advice.scenarios)
    assert results.advice.notes == advice.notes
    assert results.table("risk", "multipliers.csv").equals(read(project, "risk/multipliers.csv"))
    assert yc.advise(results.assessment).scenarios.equals(advice.scenarios)


def test_a_key_takes_the_place_of_the_projects_and_the_rest_stay(project):
    changed = yc.advise(yc.open_results(project).assessment, reference_points={"fmsy": 0.1}, long_term=None)
    assert changed.reference_points.loc[["blim", "fmsy"], "value"].tolist() == [30_000, 0.1]
    assert changed.fbar == pytest.approx(0.1)


def test_steps_that_have_not_run_take_the_projects_settings(project, advice, tmp_path):
    shutil.copytree(project, tmp_path, dirs_exist_ok=True)
    for step in steps_until("advice")[3:]:
        shutil.rmtree(tmp_path / "results/fish" / step)
    assert yc.advise(yc.open_results(tmp_path).assessment).scenarios.equals(advice.scenarios)


def test_one_advices_keywords_do_not_reach_the_next(project, advice):
    for fit in (advice.assessment, yc.assess(advice.assessment.stock), yc.assess(yc.open_results(project).stock)):
        points = yc.advise(fit, bootstrap={"replicates": 0}, **QUICK).reference_points
        assert points.loc["blim", "source"] == "estimated"


def test_an_archives_history_outlasts_its_unpacking(project, advice, tmp_path):
    assert main(["archive", str(project), "-o", str(tmp_path / "fish.zip")]) == 0
    again = yc.advise(yc.open_results(tmp_path / "fish.zip").assessment, long_term=None, bootstrap={"replicates": 0})
    assert again.scenarios.loc["tac_same", "catch"] == pytest.approx(35_000)


def test_an_archive_opens():
    assert yc.open_results(EXAMPLE / "previous.zip").advice.catch == pytest.approx(34_273, abs=0.5)


def test_results_that_are_not_as_recorded_are_never_given_in_silence(project, tmp_path):
    shutil.copytree(project, tmp_path, dirs_exist_ok=True)
    with pytest.raises(yc.InputError, match="no results of the step diagnostics yet"):
        yc.open_results(tmp_path).table("diagnostics", "mohn_rho")
    with pytest.raises(yc.InputError, match=r"no stock cod\. Name fish"):
        yc.open_results(tmp_path, "cod")
    edit_line(tmp_path / "data/natmor.txt", 6, lambda line: line.replace("0.35", "0.36"))
    with pytest.warns(UserWarning, match=r"(?s)out of date.*data/natmor\.txt has changed"):
        yc.open_results(tmp_path)
    edit_line(tmp_path / "results/fish/tuning/numbers.csv", 2, "1991,1,5")
    with pytest.raises(yc.YearclassError, match=r"tuning/numbers\.csv was edited"):
        yc.open_results(tmp_path)


@pytest.mark.parametrize(
    ("call", "settings"),
    [
        (lambda _: yc.read_stock("data", plusgroup=9), {"data": {"path": "data", "plusgroup": 9}}),
        (lambda _: yc.read_stock("data", fbar_ages=(6, 3)), {"fbar_ages": [6, 3]}),
        (lambda _: yc.read_stock("data", fbar_ages=(3, 30)), {"fbar_ages": [3, 30]}),
        (lambda _: yc.read_stock("gone"), {"data": {"path": "gone"}}),
        (lambda stock: yc.assess(stock, "xas"), {"tuning": {"method": "xas"}}),
        (lambda stock: yc.assess(stock, plateau=6), {"tuning": {"xsa": {"plateau": 6}}}),
        (lambda stock: yc.assess(stock, plateau_age=60), {"tuning": {"xsa": {"plateau_age": 60}}}),
        (lambda stock: yc.assess(stock, "none"), {"tuning": {"method": "none"}}),
        (lambda stock: yc.advise(yc.assess(stock), forcast={}), {"forcast": {}}),
        (lambda stock: yc.advise(yc.assess(stock), risk={"replicates": 5}), {"risk": {"replicates": 5}}),
    ],
)
def test_the_errors_are_those_of_the_command_line(tmp_path, monkeypatch, capsys, call, settings):
    monkeypatch.chdir(example_project(tmp_path))
    write_settings(tmp_path, {"data": {"path": "data"}} | settings)
    assert main(["check"]) == 2
    with pytest.raises(yc.InputError) as raised:
        call(yc.read_stock("data"))
    assert capsys.readouterr().err.endswith(f"{raised.value}\n")
    sent = pickle.loads(pickle.dumps(raised.value))
    assert (type(sent), str(sent), sent.problems) == (type(raised.value), str(raised.value), raised.value.problems)


def test_keywords_may_be_paths_and_numpys_numbers(fit):
    stock = yc.read_stock(EXAMPLE, fbar_ages=np.array([3, 6]), plus_group=np.int64(9))
    assert stock.catch_numbers.equals(fit.stock.catch_numbers)


def test_an_edit_that_would_be_ignored_is_refused(fit):
    stock = yc.read_stock(EXAMPLE)
    with pytest.raises(yc.InputError, match=r"`stock\.fbar_ages` was edited"):
        yc.assess(replace(stock, fbar_ages=(1, 2)))
    stock.natural_mortality.loc[2025] *= 2
    with pytest.raises(yc.InputError, match=r"`stock\.natural_mortality` was edited"):
        yc.assess(stock)
    with pytest.raises(yc.InputError, match=r"`fit\.numbers` was edited"):
        yc.advise(replace(fit, numbers=2 * fit.numbers))
    with pytest.raises(yc.InputError, match="Give it to `read_stock`"):
        yc.advise(fit, fbar_ages=(2, 4))
    with pytest.raises(yc.InputError, match="Give it to `read_stock`"):
        yc.assess(fit.stock, plus_group=8)
    with pytest.raises(yc.InputError, match="Give it as `cohort="):
        yc.assess(fit.stock, "none", terminal_f=0.4)
    assert yc.assess(fit.stock, "pattern", years=4).method == "pattern"
    with pytest.raises(yc.InputError, match="needs the fit that `assess` returns"):
        yc.advise(fit.stock)


def test_a_notebook_shows_a_short_summary_with_the_warnings(project, advice, fit):
    for shown in (fit.stock, fit, advice, yc.open_results(project)):
        assert len(repr(shown).splitlines()) < 20
        assert f".notes has {len(shown.notes.of('warning'))} warning" in shown._repr_html_()
    assert f"{fit.summary.loc[2025, 'ssb']:,.0f}".replace(",", " ") in repr(fit)
    assert advice.sentence in advice._repr_html_()


def test_a_users_name_is_no_markup_in_a_notebook(tmp_path):
    shutil.copytree(EXAMPLE, tmp_path, dirs_exist_ok=True)
    fleets = tmp_path / "fleet.txt"
    fleets.write_text(fleets.read_text().replace("Gillnet", "<b>Gillnet"))
    assert "&lt;b&gt;Gillnet" in yc.read_stock(tmp_path)._repr_html_()


def test_each_plot_draws_the_objects_own_numbers(advice, fit):
    landings = [bar.get_height() for bar in fit.stock.plot().axes[0].containers[0]]
    assert landings == pytest.approx(fit.summary["landings"].tolist())
    for figure in (fit.plot(), advice.plot()):
        assert figure.axes[3].lines[0].get_ydata()[: len(fit.summary)] == pytest.approx(fit.summary["ssb"].to_numpy())
    assert "Blim" in [line.get_label() for line in figure.axes[3].lines]
    assert figure._repr_png_().startswith(b"\x89PNG")


def test_a_fit_can_be_sent_to_another_process(advice):
    again = pickle.loads(pickle.dumps(advice))
    assert again.scenarios.equals(advice.scenarios)
    assert again.notes == advice.notes
