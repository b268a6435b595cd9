"""The project and archive that the first release wrote must keep working. README.md says what they are."""

import contextlib
import csv
import hashlib
import json
import re
import shutil

import pytest
import yaml
from auditing import RELEASED, RELEASED_ARCHIVE, VERIFIED, command, released_project
from support import contents, run_steps, write_settings

from yearclass.analysis.result import DocumentFile, TableFile
from yearclass.audit.provenance import flattened
from yearclass.audit.verification.files import compare_result
from yearclass.pipeline.job import run_step
from yearclass.pipeline.state import records
from yearclass.pipeline.steps import STOCK_STEPS, STUDY_STEPS, code
from yearclass.results.folder import Results
from yearclass.results.stock import StockResults
from yearclass.settings.project import load_project

STUDY = "studies/cohorts"
STEPS = [
    *("data", "cohort", "tuning", "bootstrap", "diagnostics", "equilibrium", "forecast", "hindcast", "fleets"),
    *("production", "simulation", "risk", "advice", "strategies", "sensitivity", "comparison", "audit"),
]
EACH_RESULT = [*(("example", step) for step in STEPS), (STUDY, "cohort_study")]
HASHES = {"archive.zip": "34b457ebca8f7fad", "project.tar.xz": "ab391c825f5043eb"}


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    return released_project(tmp_path_factory.mktemp("released"))


@pytest.fixture(scope="module")
def rerun(project, tmp_path_factory):
    """Each step is run again over the release's results."""
    folder = shutil.copytree(project, tmp_path_factory.mktemp("rerun") / "project")
    run_steps(folder, "audit", "example")
    with contextlib.chdir(folder):
        run_step("cohort_study", STUDY)
    return folder


def load(folder, subject, step):
    """The result, its folder, and the names of the files that its record lists."""
    results, kind = Results(subject, folder / "results"), code((STOCK_STEPS | STUDY_STEPS)[step].result)
    written = {file.name for file in results.files(kind.folder)} - {"step.json"}
    return results.load(kind), results.folder / kind.folder, written


def header(path):
    with path.open(encoding="utf-8", newline="") as file:
        return next(csv.reader(file))


def keys(path):
    return flattened(json.loads(path.read_bytes())).keys()


def test_the_files_are_those_that_the_release_wrote():
    assert {name: hashlib.sha256((RELEASED / name).read_bytes()).hexdigest()[:16] for name in HASHES} == HASHES


def test_its_settings_and_records_load(project):
    with contextlib.chdir(project):
        settings = load_project()
        recorded = records(settings)
    assert (list(settings.stocks), list(settings.studies)) == (["example"], ["cohorts"])
    assert {(job.subject, job.step) for job, record in recorded.items() if record} == set(EACH_RESULT)


@pytest.mark.parametrize(("subject", "step"), EACH_RESULT)
def test_each_result_loads_whole(project, tmp_path, subject, step):
    """Saved again, it has lost no file, column, key or digit."""
    result, folder, written = load(project, subject, step)
    saved = {file.name: file for file in Results(subject, tmp_path).save(result)}
    assert written <= saved.keys()
    agreement = compare_result(result, folder, written, strict=False)
    assert (agreement.first, agreement.rounding) == (None, None)
    assert {difference.excuse.name for difference in agreement.excused} <= {"ADDED"}


def test_the_project_and_the_archive_verify(project, capsys):
    before = contents(project)
    for path in (project, RELEASED_ARCHIVE):
        status, printed = command(capsys, "verify", path)
        assert status == 0, printed
        assert "example: 16 steps to recompute" in printed
        assert f"{STUDY}: 1 step to recompute" in printed
        assert printed.splitlines()[-1].startswith(VERIFIED)
    assert contents(project) == before


@pytest.mark.long
def test_verify_names_the_correction_of_the_sensitivity_runs(project, rerun, capsys):
    """The release kept the assessment's simulated Fmsy in every case."""
    before, after = (load(folder, "example", "sensitivity")[0].cases for folder in (project, rerun))
    assert before["fmsy"].nunique() == 1 < after["fmsy"].nunique()
    _, printed = command(capsys, "verify", RELEASED_ARCHIVE)
    assert "which this yearclass corrects: in sensitivity/cases.csv." in printed


def test_explain_traces_the_advice(project, capsys):
    catch = StockResults("example", project / "results").advice.headline.catch
    for path in (project, RELEASED_ARCHIVE):
        status, printed = command(capsys, "explain", path, "advice.catch")
        assert status == 0
        assert f"advice.catch = {catch!r}" in printed
        assert "Raw file: data/example/lanum.txt" in printed
    status, printed = command(capsys, "explain", project, "audit")
    assert (status, re.findall(r"^Step (\w+)", printed, re.MULTILINE)) == (0, STEPS[::-1])


def test_diff_finds_no_change_from_the_archive_to_a_rerun(rerun, capsys):
    status, printed = command(capsys, "diff", RELEASED_ARCHIVE, rerun)
    assert status == 0
    assert printed.count(": none") == 5, printed
    assert "newer yearclass" not in printed


def test_the_archive_serves_as_the_previous_one(project, tmp_path):
    shutil.copytree(project / "data", tmp_path / "data")
    shutil.copy(RELEASED_ARCHIVE, tmp_path / "previous.zip")
    settings = yaml.safe_load((project / "config/stocks/example.yaml").read_bytes())
    settings["data"]["years"] = [2009, 2025]
    write_settings(tmp_path, settings | {"previous": "previous.zip"}, "example")
    results = run_steps(tmp_path, "comparison", "example")
    facts, stages = results.comparison.facts, results.comparison.steps.set_index("stage")["change"]
    assert (facts.old_year, facts.new_year) == (2026, 2027)
    assert facts.old_catch == StockResults("example", project / "results").advice.headline.catch
    assert "software" not in stages
    assert stages["new_year"] != 0


@pytest.mark.parametrize(("subject", "step"), EACH_RESULT)
def test_a_rerun_gives_the_same_files_columns_and_numbers(project, rerun, subject, step):
    """To within rounding, since this may be another processor. A later release may add to them."""
    _, old_folder, old_files = load(project, subject, step)
    result, new_folder, new_files = load(rerun, subject, step)
    assert old_files <= new_files
    for file in result.files():
        old, new = old_folder / file.name, new_folder / file.name
        if isinstance(file, TableFile) and file.name in old_files:
            assert [name for name in header(new) if name in header(old)] == header(old)
        elif isinstance(file, DocumentFile) and file.name in old_files:
            assert keys(old) <= keys(new)
    if step == "audit":
        recorded = load(project, subject, step)[0].worked.steps
        for name, lines in recorded.items():
            if name == "sensitivity":  # corrected since; see below
                continue
            values = [line.value for line in result.worked.steps[name]]
            assert values == pytest.approx([line.value for line in lines], rel=1e-3 if name == "production" else 1e-6)
    else:
        assert compare_result(result, old_folder, old_files, strict=False).first is None
