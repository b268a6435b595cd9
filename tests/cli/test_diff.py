"""`yearclass diff`."""

import re
import shutil

import plaice
import pytest
from support import EXAMPLE, edit_line, example_project, run_steps, write_settings

from yearclass.cli.main import main


@pytest.fixture(scope="module")
def projects(tmp_path_factory):
    return plaice.two_editions(tmp_path_factory)


@pytest.fixture(scope="module")
def example(tmp_path_factory):
    folder = example_project(tmp_path_factory.mktemp("example"))
    run_steps(folder, reuse=True)
    return folder


def diff(capsys, *words):
    status = main(["diff", *map(str, words)])
    return status, "".join(capsys.readouterr())


@pytest.mark.slow
@pytest.mark.shared
def test_diff_lists_the_revised_cell_the_new_year_and_the_settings(projects, capsys):
    old, new = projects
    status, printed = diff(capsys, new / "2016.zip", new)
    assert (status, printed) == diff(capsys, old, new)
    assert status == 0
    assert re.findall(r"catch_numbers, (\d+), age (\d+)", printed) == [("2013", "4")]
    for line in (
        "2017: catch_numbers",
        'tuning.xsa.plateau_age: "auto" -> 5',
        "forecast.average_years: 3 -> 5",
        "Advice for 2019",
    ):
        assert line in printed


@pytest.mark.shared
def test_a_project_does_not_differ_from_itself(projects, capsys):
    printed = diff(capsys, projects[0], projects[0])[1]
    assert printed.count(": none") == 5
    assert len(re.findall(r"  0$", printed, re.MULTILINE)) == 5


@pytest.mark.parametrize(
    ("change", "named"),
    [
        (lambda folder: (folder / "data/more.csv").write_text("year,1\n"), "data/more.csv was added"),
        (lambda folder: (folder / "results/fish/bootstrap/step.json").unlink(), "bootstrap/step.json is missing"),
        (lambda folder: edit_line(folder / "results/fish/advice/step.json", 1, "{{"), "step.json is damaged"),
        (lambda folder: edit_line(folder / "results/fish/tuning/numbers.csv", 25, "1959,4,9"), "was edited"),
        (lambda folder: edit_line(folder / plaice.CATCHES, 6, lambda line: line.replace("0", "1", 1)), "has changed"),
        (lambda folder: edit_line(folder / "config/stocks/fish.yaml", 8, "- 5"), "`fbar_ages` was [2, 6]"),
    ],
)
@pytest.mark.shared
def test_results_that_are_not_current_are_refused(projects, tmp_path, capsys, change, named):
    copy = shutil.copytree(projects[0], tmp_path / "copy")
    change(copy)
    status, printed = diff(capsys, copy, copy)
    assert status
    assert named in printed


def test_single_stocks_are_compared_whatever_their_ids(example, capsys):
    status, printed = diff(capsys, EXAMPLE / "previous.zip", example)
    assert status == 0
    assert printed.startswith("example, against fish\n")


def test_a_stock_without_a_counterpart_is_named(example, tmp_path, capsys):
    copy = shutil.copytree(example, tmp_path / "copy")
    write_settings(copy, {"data": {"path": "data"}}, "other")
    assert diff(capsys, example, copy)[1].endswith(f"Only in {copy}: other.\n")
    assert "have no stock in common" in diff(capsys, EXAMPLE / "previous.zip", copy)[1]
    assert "holds no advice for other" in diff(capsys, copy, copy)[1]


def test_many_revised_cells_are_listed_only_on_request(example, tmp_path, capsys):
    run_steps(example_project(tmp_path, data={"overrides": {"natural_mortality": 0.33}}))
    brief, full = diff(capsys, example, tmp_path)[1], diff(capsys, example, tmp_path, "--all")[1]
    assert "Add --all to list each cell." in brief
    assert "Some of these may come from the changed data settings below." in brief
    assert full.count("natural_mortality, ") == int(re.search(r"Revised data \((\d+) cells", brief)[1])
