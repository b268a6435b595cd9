"""verify, archive, explain and diff, on plaice cut at 2016 against 2017 with one old catch revised."""

import contextlib
import json
import os
import re
import shutil
import zipfile

import pytest
import yaml
from support import QUICK, contents, edit_line, example_project, merged, run_steps, shared, write_settings, yearclass

from yearclass.analysis.advice.change.assessment import Assessment
from yearclass.analysis.advice.change.differences import changed_settings
from yearclass.analysis.advice.change.stages import stages
from yearclass.audit.cells import ROUNDING, compare
from yearclass.cli.main import main
from yearclass.legacy.store import StockResults
from yearclass.pipeline.job import run_step

NEW = {"tuning": {"xsa": {"plateau_age": 5}}, "forecast": {"average_years": 5}, "reference_points": {"fmsy": 0.21}}


def assessed(folder, last_year, revised=True, **settings):
    shutil.copytree(shared("stocks/ple4"), folder / "data", copy_function=shutil.copyfile)
    if revised:
        edit_line(
            folder / CATCHES,
            62,
            lambda line: " ".join(str(float(cell) * (1 + (age == 4))) for age, cell in enumerate(line.split(), 1)),
        )
    base = {
        "data": {"path": "data", "years": [None, last_year]},
        "fbar_ages": [2, 6],
        "bootstrap": {"replicates": 0},
        **QUICK,
    }
    write_settings(folder, merged(base, settings))
    return run_steps(folder)


CATCHES = "data/ple4-CANUM.txt"


@pytest.fixture(scope="module")
def projects(tmp_path_factory):
    old, new = (tmp_path_factory.mktemp(name) for name in ("old", "new"))
    assessed(old, 2016, revised=False)
    assert main(["archive", str(old), "-o", str(new / "2016.zip")]) == 0
    assessed(new, None, previous="2016.zip", **NEW)
    with contextlib.chdir(new):
        run_step("comparison", "fish")
    return old, new


@pytest.fixture
def copy(projects, tmp_path):
    return shutil.copytree(projects[0], tmp_path / "copy")


def command(capsys, *words):
    status = main(list(map(str, words)))
    return status, "".join(capsys.readouterr())


def test_each_stage_is_what_a_whole_run_of_it_gives(projects, tmp_path):
    old, new = (StockResults("fish", folder / "results") for folder in projects)
    held = {
        "reference_points": {
            name: old.points("risk/reference_points.csv")[name] for name in ("fmsy", "blim", "bpa", "msy_btrigger")
        }
    }
    runs = {
        "revised_data": (2016, held),
        "new_year": (None, held),
        "assessment_settings": (None, {"tuning": NEW["tuning"], **held}),
        "forecast_assumptions": (None, NEW | held),
    }
    expected = {
        name: assessed(tmp_path / name, year, **own).json("advice/advice.json")["catch"]
        for name, (year, own) in runs.items()
    }
    expected["reference_points"] = new.json("advice/advice.json")["catch"]
    rows = new.rows("comparison/steps.csv")
    assert {row["stage"]: row["catch"] for row in rows} == pytest.approx(expected, rel=1e-9)
    assert all(abs(row["change"]) > 100 for row in rows)
    assert sum(row["change"] for row in rows) == pytest.approx(
        expected["reference_points"] - old.json("advice/advice.json")["catch"], rel=1e-9
    )


def test_diff_lists_the_revised_cell_the_new_year_and_the_settings(projects, capsys):
    old, new = projects
    status, printed = command(capsys, "diff", new / "2016.zip", new)
    assert (status, printed) == command(capsys, "diff", old, new)
    assert status == 0
    assert re.findall(r"catch_numbers, (\d+), age (\d+)", printed) == [("2013", "4")]
    for line in (
        "2017: catch_numbers",
        'tuning.xsa.plateau_age: "auto" -> 5',
        "forecast.average_years: 3 -> 5",
        "Advice for 2019",
    ):
        assert line in printed


def test_a_project_does_not_differ_from_itself(projects, capsys):
    printed = command(capsys, "diff", projects[0], projects[0])[1]
    assert printed.count(": none") == 5
    assert len(re.findall(r"  0$", printed, re.MULTILINE)) == 5


def test_a_project_and_its_archive_verify_and_stay_untouched(projects, capsys):
    before = contents(projects[1])
    for path in (projects[1], projects[1] / "2016.zip"):
        status, printed = command(capsys, "verify", path)
        assert (status, printed.splitlines()[-1]) == (
            0,
            "Verified: the results follow from the inputs and settings, exactly.",
        )
    assert contents(projects[1]) == before


@pytest.mark.parametrize(
    ("file", "line", "change", "expected"),
    [
        (
            "results/fish/tuning/numbers.csv",
            25,
            lambda line: line.replace("1959,4,", "1959,4,9"),
            r"was edited.*fish tuning: results/fish/tuning/numbers.csv, line 25 \(year 1959, age 4\)",
        ),
        (
            CATCHES,
            6,
            lambda line: line.strip().replace("0", "1", 1),
            r"The input data/\S+ has changed.*fish data: results/fish/data/catch_numbers.csv, line \d+ \(year 1957",
        ),
        ("config/stocks/fish.yaml", 8, "- 5", r"`fbar_ages` was \[2, 6\]"),
        ("results/fish/advice/step.json", 1, "{{", "step.json is damaged"),
    ],
)
def test_verify_names_what_was_edited_and_others_refuse_it(copy, capsys, file, line, change, expected):
    edit_line(copy / file, line, change)
    status, printed = command(capsys, "verify", copy)
    assert status == 1
    assert re.search(expected, printed, re.DOTALL), printed
    for words in (("archive", copy), ("explain", copy, "advice.catch"), ("diff", copy, copy)):
        assert command(capsys, *words)[0] != 0


def test_verify_recomputes_a_result_whose_hash_was_forged(copy, capsys):
    own = StockResults("fish", copy / "results")
    record = (own.folder / "advice/step.json").read_text(encoding="utf-8")
    advice = own.json("advice/advice.json")
    before = own.inputs["advice/advice.json"]
    own.write_json("advice/advice.json", advice | {"catch": advice["catch"] + 5})
    own.read("advice/advice.json")
    (own.folder / "advice/step.json").write_text(
        record.replace(before, own.inputs["advice/advice.json"]), encoding="utf-8"
    )
    status, printed = command(capsys, "verify", copy)
    assert status == 1
    assert "as recorded" in printed
    assert "fish advice: results/fish/advice/advice.json, catch: recorded" in printed


@pytest.mark.parametrize(("value", "real"), [("1234.5678000001", False), ("1234.58", True), ("", True)])
def test_rounding_is_told_from_change(tmp_path, value, real):
    for name, cell in (("a.csv", "1234.5678"), ("b.csv", value)):
        (tmp_path / name).write_text(f"year,value\n2000,{cell}\n")
    assert (compare(tmp_path / "a.csv", tmp_path / "b.csv").size > ROUNDING) == real


def test_another_processors_rounding_passes(projects):
    older = {"NPY_DISABLE_CPU_FEATURES": "X86_V3 X86_V4 AVX512_ICL AVX512_SPR", "OPENBLAS_CORETYPE": "Nehalem"}
    done = yearclass("verify", projects[1], env=os.environ | older)
    assert done.returncode == 0, done.stderr


def test_an_archive_is_an_ro_crate_and_an_edited_one_fails(projects, tmp_path, capsys):
    with zipfile.ZipFile(projects[1] / "2016.zip") as crate, zipfile.ZipFile(tmp_path / "edited.zip", "w") as edited:
        graph = {one["@id"]: one for one in json.loads(crate.read("ro-crate-metadata.json"))["@graph"]}
        assert {part["@id"] for part in graph["./"]["hasPart"]} == set(crate.namelist()) - {"ro-crate-metadata.json"}
        assert graph["ro-crate-metadata.json"]["conformsTo"] == {"@id": "https://w3id.org/ro/crate/1.1"}
        assert b"numpy==" in crate.read("packages.txt")
        for name in crate.namelist():
            edited.writestr(name, crate.read(name) + b"\n" * (name == CATCHES))
    status, printed = command(capsys, "verify", tmp_path / "edited.zip")
    assert status == 1
    assert f"{CATCHES} was edited" in printed
    assert "never overwritten" in command(capsys, "archive", projects[0], "-o", projects[1] / "2016.zip")[1]


def test_explain_goes_from_the_advice_to_the_raw_files(projects, capsys):
    results = StockResults("fish", projects[1] / "results")
    status, printed = command(capsys, "explain", projects[1], "advice.catch")
    assert status == 0
    assert f"advice.catch = {results.json('advice/advice.json')['catch']!r}" in printed
    steps = re.findall(r"^Step (\w+)", printed, re.MULTILINE)
    assert [step for step in steps if step in ("advice", "forecast", "tuning", "data")] == [
        "advice",
        "forecast",
        "tuning",
        "data",
    ]
    assert f"Raw file: {CATCHES}" in printed
    assert (
        repr(float(results.matrix("tuning/numbers.csv")[3, 1]))
        in command(capsys, "explain", projects[1], "tuning.numbers.1960.2")[1]
    )
    assert command(capsys, "explain", projects[1], "advice.cach")[1].startswith(
        "`advice.cach` is not a result of fish. Try advice.catch"
    )


def test_a_later_archive_is_no_previous_one(projects, copy, capsys):
    main(["archive", str(projects[1]), "-o", str(copy / "2017.zip")])
    write_settings(copy, yaml.safe_load((copy / "config/stocks/fish.yaml").read_text()) | {"previous": "2017.zip"})
    with contextlib.chdir(copy), pytest.raises(Exception, match="has the advice for 2019, but this is for 2018"):
        run_step("comparison", "fish")


@pytest.mark.parametrize(
    ("change", "named"),
    [
        (lambda folder: (folder / "data/more.csv").write_text("year,1\n"), "data/more.csv was added"),
        (lambda folder: (folder / "results/fish/bootstrap/step.json").unlink(), "bootstrap/step.json is missing"),
    ],
)
def test_no_command_takes_such_results_as_current(copy, capsys, change, named):
    change(copy)
    for words in (("verify", copy), ("archive", copy), ("explain", copy, "advice.catch"), ("diff", copy, copy)):
        status, printed = command(capsys, *words)
        assert status
        assert named in printed


def rename_survey(folder):
    file = folder / "data/fleet.txt"
    file.write_text(file.read_text().replace("Autumn survey", "Q4").replace("Trawl", "Otter"))


@pytest.mark.parametrize(
    ("old", "new", "edit", "moved"),
    [
        ({}, {"data": {"seasons": {"Autumn survey": [0.1, 0.2]}}}, None, "assessment_settings"),
        ({"fbar_ages": [2, 4]}, {"fbar_ages": "auto"}, None, "assessment_settings"),
        ({"gears": {"Trawl": {}}}, {"gears": {"Otter": {}}}, rename_survey, None),
        (
            {
                "data": {"years": [None, 2024]},
                "forecast": {"recruitment": {"method": "given", "values": {2025: 9e4, 2026: 9e4}}},
            },
            {},
            None,
            "new_year",
        ),
    ],
)
def test_a_change_falls_to_its_own_step(tmp_path, old, new, edit, moved):
    points = {"reference_points": {"fmsy": 0.25, "blim": 3e4, "bpa": 4e4}}
    folders = [example_project(tmp_path / name, **own, **points) for name, own in (("old", old), ("new", new))]
    if edit:
        edit(folders[1])
    found = stages(*(Assessment(folder, run_steps(folder)) for folder in folders))
    assert [one.stage for one in found if one.change or one.reason] == [moved] * bool(moved)


def test_an_inferred_age_that_moves_is_a_changed_setting_and_no_revision(tmp_path):
    old, new = (tmp_path / str(year) for year in (2006, 2007))
    for folder in (old, new):
        data = {"path": str(shared("stocks/nsher")), "years": [None, int(folder.name)]}
        write_settings(
            folder, {"data": data, "reference_points": {"fmsy": 0.25}, "bootstrap": {"replicates": 0}, **QUICK}
        )
    pair = [Assessment(folder, run_steps(folder)) for folder in (old, new)]
    assert {"setting": "fbar_ages", "before": "[1, 4]", "after": "[1, 5]"} in changed_settings(*pair)
    changes = {one.stage: one.change for one in stages(*pair)}
    assert changes["revised_data"] == 0 > changes["assessment_settings"]
