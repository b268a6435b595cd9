"""A stock without ages, through the commands."""

import contextlib
import shutil
from dataclasses import replace
from unittest import mock

import pytest
from support import example_project, shared, sketch
from surplus_stock import simulate, write_table

import yearclass as yc
from yearclass.audit.checks.run import check_step
from yearclass.cli.main import main
from yearclass.errors import YearclassError
from yearclass.messages import Language, Message
from yearclass.pipeline.job import run_step
from yearclass.pipeline.steps import GRAPHS
from yearclass.results.stock import StockResults

TRUTH = simulate()
STEPS = ["advice", "audit", "data", "production"]
PAGES = ["advice", "audit", "data", "notes", "production"]


def run(project):
    with contextlib.chdir(project), mock.patch("yearclass.report.style.as_svg", sketch):
        for step in GRAPHS["catch_and_effort"].names[:-1]:
            run_step(step, "listao")


def edit(file, old, new):
    text = file.read_text("utf-8")
    assert old in text
    file.write_text(text.replace(old, new), "utf-8")


def start(folder):
    write_table(folder / "listao/data/fishery.csv", {"year": TRUTH.years, "catch": TRUTH.catch, "effort": TRUTH.effort})
    assert main(["init", str(folder / "project"), "--from", str(folder / "listao")]) == 0
    edit(folder / "project/config/stocks/listao.yaml", "[fox, schaefer, estimated]", "[schaefer]")
    return folder / "project"


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    folder = start(tmp_path_factory.mktemp("without_ages"))
    (folder / "config/config.yaml").write_text("report: {language: fr}")
    run(folder)
    return folder


def test_init_says_that_it_found_no_ages(tmp_path, capsys):
    start(tmp_path)
    assert "No catch at age was found" in capsys.readouterr().out.partition("Warnings:")[2]


def test_it_has_only_its_own_steps_and_pages(project):
    assert sorted(step.name for step in (project / "results/listao").iterdir()) == STEPS
    assert sorted(page.stem for page in (project / "results/quarto/listao").glob("*.qmd")) == PAGES


def test_the_sheet_is_wholly_in_french(project):
    sheet = (project / "results/quarto/listao/advice.qmd").read_text("utf-8")
    assert "moins sûr" in sheet
    assert Language("fr")(Message("Sentences that have no translation are left in English.")) not in sheet


def test_the_library_gives_the_same_advice(project):
    saved = yc.open_results(project).advice
    computed = yc.advise(yc.assess(yc.read_stock(project / "data/listao"), shapes=["schaefer"]))
    assert saved.scenarios.equals(computed.scenarios)
    assert saved.sentence.split() == repr(computed).split("\n")[0].split()
    with pytest.raises(yc.InputError, match="no step tuning"):
        yc.open_results(project).table("tuning", "numbers")


def test_it_is_explained_archived_and_verified(project, tmp_path, capsys):
    assert main(["explain", str(project), "advice.catch"]) == 0
    assert "Raw file: data/listao/fishery.csv" in capsys.readouterr().out
    assert main(["explain", str(project), "tuning.ssb"]) == 2
    assert main(["archive", str(project), "--output", str(tmp_path / "old.zip")]) == 0
    assert main(["verify", str(tmp_path / "old.zip")]) == 0


def test_diff_names_a_revised_catch(project, tmp_path, capsys):
    shutil.copytree(project, tmp_path / "new")
    edit(tmp_path / "new/data/listao/fishery.csv", f"{TRUTH.catch[-1]:.8g}", "500")
    assert main(["verify", str(tmp_path / "new")]) == 1
    run(tmp_path / "new")
    assert main(["diff", str(project), str(tmp_path / "new")]) == 0
    printed = capsys.readouterr().out
    assert f"catch, 2019: {TRUTH.catch[-1]:.8g} -> 500" in printed
    assert "New and revised data" in printed


def test_its_check_catches_a_wrong_biomass(project):
    results = StockResults("listao", project / "results")
    summary = results.biomass.summary.assign(biomass=lambda table: table["biomass"] * 1.001)
    results.keep(replace(results.production, biomass=replace(results.biomass, summary=summary)))
    with pytest.raises(YearclassError, match="Each year's biomass"):
        check_step("production", results, results.settings("production"), "catch_and_effort")


@pytest.mark.long
def test_a_project_with_both_kinds_of_stock(tmp_path):
    project = example_project(tmp_path / "project")
    start(tmp_path)
    assert main(["run", str(project)]) == 0
    site = project / "results/site"
    assert sorted(page.stem for page in (site / "listao").glob("*.html")) == PAGES
    assert all(f"{stock}/advice.pdf" in (site / "index.html").read_text("utf-8") for stock in ("fish", "listao"))
    for deleted in (project / "results/fish/data/catch_numbers.csv", project / "results/listao/data/catch.csv"):
        deleted.unlink()
    assert main(["run", str(project)]) == 0
    assert main(["verify", str(project)]) == 0


@pytest.mark.shared
def test_the_case_of_foxs_curve():
    fit = yc.assess(yc.read_stock(shared("cases/science/catch-and-effort")), shapes=["fox"], average_years=1)
    assert fit.fits.loc[0, ["optimal_effort", "msy"]].astype(float).round().tolist() == [80, 1472]
