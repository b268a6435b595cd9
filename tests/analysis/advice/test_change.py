"""Why the advice differs from the previous one."""

import contextlib
import shutil
from dataclasses import replace

import plaice
import pytest
import yaml
from support import EXAMPLE, QUICK, example_project, run_steps, shared, write_settings

from yearclass.analysis.advice.change.comparison import compare_editions
from yearclass.analysis.advice.change.differences import ChangedCell, changed_cells, changed_settings
from yearclass.analysis.advice.change.stages import stages
from yearclass.cli.main import main
from yearclass.errors import InputError
from yearclass.pipeline.job import run_step
from yearclass.pipeline.previous import load_edition
from yearclass.results.records import read_record
from yearclass.results.stock import StockResults

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def projects(tmp_path_factory):
    return plaice.two_editions(tmp_path_factory)


def edition(folder):
    return load_edition(run_steps(folder), folder)


@pytest.mark.shared
@pytest.mark.long
def test_each_stage_is_what_a_whole_run_of_it_gives(projects, tmp_path):
    old, new = (StockResults("fish", folder / "results") for folder in projects)
    held = {"reference_points": {name: old.risk.points[name] for name in ("fmsy", "blim", "bpa", "msy_btrigger")}}
    runs = {
        "revised_data": (2016, held),
        "new_year": (None, held),
        "assessment_settings": (None, {"tuning": plaice.NEW["tuning"], **held}),
        "forecast_assumptions": (None, plaice.NEW | held),
    }
    expected = {
        stage: plaice.assessed(tmp_path / stage, year, **settings).advice.headline.catch
        for stage, (year, settings) in runs.items()
    }
    expected["reference_points"] = new.advice.headline.catch
    steps = new.comparison.steps.set_index("stage")
    assert steps["catch"].to_dict() == pytest.approx(expected, rel=1e-9)
    assert (steps["change"].abs() > 100).all()
    assert steps["change"].sum() == pytest.approx(new.advice.headline.catch - old.advice.headline.catch, rel=1e-9)


@pytest.mark.shared
def test_a_later_archive_is_no_previous_one(projects, tmp_path):
    copy = shutil.copytree(projects[0], tmp_path / "copy")
    main(["archive", str(projects[1]), "-o", str(copy / "2017.zip")])
    write_settings(copy, yaml.safe_load((copy / "config/stocks/fish.yaml").read_text()) | {"previous": "2017.zip"})
    with contextlib.chdir(copy):
        run_step("comparison", "fish")
    (problem,) = read_record(copy / "results/fish/comparison/step.json").set_aside
    assert "has the advice for 2019, but this is for 2018" in problem


def test_an_archive_of_the_first_release_opens(advised):
    comparison = advised("comparison", previous=str(EXAMPLE / "previous.zip")).comparison
    assert (comparison.facts.old_year, comparison.facts.new_year) == (2026, 2027)
    assert not {"software", "unexplained"} & set(comparison.steps["stage"])
    assert "is of the stock example" in comparison.notes[0].text


def under_a_plan(tac):
    return {"advice": {"rule": "plan", "plan": {"target_f": 0.4, "max_change": 5}, "history": {2026: {"tac": tac}}}}


def rename_survey(folder):
    file = folder / "data/fleet.txt"
    file.write_text(file.read_text().replace("Autumn survey", "Q4").replace("Trawl", "Otter"))


@pytest.mark.parametrize(
    ("old", "new", "edit", "moved"),
    [
        ({}, {"data": {"seasons": {"Autumn survey": [0.1, 0.2]}}}, None, ["assessment_settings"]),
        ({"fbar_ages": [2, 4]}, {"fbar_ages": "auto"}, None, ["reference_points"]),
        (under_a_plan(tac=30_000), under_a_plan(tac=36_000), None, ["tac"]),
        ({"gears": {"Trawl": {}}}, {"gears": {"Otter": {}}}, rename_survey, []),
        (
            {
                "data": {"years": [None, 2024]},
                "forecast": {"recruitment": {"method": "given", "values": {2025: 9e4, 2026: 9e4}}},
            },
            {},
            None,
            ["new_year"],
        ),
    ],
)
def test_a_change_falls_to_its_own_step(tmp_path, old, new, edit, moved):
    points = {"reference_points": {"fmsy": 0.25, "blim": 3e4, "bpa": 4e4}}
    old_folder = example_project(tmp_path / "old", **old, **points)
    new_folder = example_project(tmp_path / "new", **new, **points)
    if edit:
        edit(new_folder)
    steps = stages(edition(old_folder), edition(new_folder))
    assert [step.stage for step in steps if step.change or step.reason] == moved


@pytest.mark.shared
def test_an_inferred_age_that_moves_is_a_changed_setting_and_no_revision(tmp_path):
    for year in (2006, 2007):
        data = {"path": str(shared("stocks/nsher")), "years": [None, year]}
        settings = {"data": data, "reference_points": {"fmsy": 0.25}, "bootstrap": {"replicates": 0}, **QUICK}
        write_settings(tmp_path / str(year), settings)
    old, new = edition(tmp_path / "2006"), edition(tmp_path / "2007")
    assert ("fbar_ages", "[1, 4]", "[1, 5]") in changed_settings(old.settings, new.settings)
    changes = {step.stage: step.change for step in stages(old, new)}
    assert changes["revised_data"] == changes["assessment_settings"] == 0 > changes["reference_points"]


def test_a_stage_that_fails_is_counted_in_the_next(with_tac):
    def unreadable(settings):
        raise InputError("`data.plus_group` is too high.")

    old = load_edition(with_tac, with_tac.root.parent)
    other_choice = old.settings.model_copy(update={"fbar_ages": (2, 6)})
    comparison = compare_editions(old, replace(old, settings=other_choice, read=replace(old.read, stock=unreadable)))
    steps = comparison.steps
    assert steps.loc[steps["reason"] != "", "stage"].tolist() == ["revised_data", "new_year"]
    assert comparison.notes[0].text == (
        "The effect of revised data could not be set apart, and is counted in the next step: data.plus_group is too "
        "high."
    )


def test_a_failure_of_the_old_inputs_is_listed_and_warned_of(with_tac):
    def unreadable(stock, settings):
        raise InputError("The file is gone.")

    new = load_edition(with_tac, with_tac.root.parent)
    comparison = compare_editions(replace(new, read=replace(new.read, external=unreadable)), new)
    assert comparison.steps.iloc[0][["stage", "reason"]].tolist() == ["software", "The file is gone."]
    assert [note.level for note in comparison.notes] == ["warning"]


def test_cells_are_new_revised_or_removed(with_tac):
    stock = with_tac.stock
    catches = stock.catch_numbers.copy()
    catches[0, 1] += 1
    revised = ChangedCell(
        "revised", "catch_numbers", "", stock.years[0], stock.ages[1], stock.catch_numbers[0, 1], catches[0, 1]
    )
    assert changed_cells(stock, replace(stock, catch_numbers=catches)) == [revised]
    assert {(cell.status, cell.year) for cell in changed_cells(stock.until(2024), stock)} == {("new", 2025)}
    without_a_fleet = changed_cells(stock, replace(stock, fleets=stock.fleets[1:]))
    assert {(cell.status, cell.quantity, cell.fleet) for cell in without_a_fleet} == {
        ("removed", quantity, stock.fleets[0].name) for quantity in ("index", "effort")
    }


def test_a_fleet_or_its_last_year_is_neither_a_new_year_nor_a_revision(with_tac):
    def without(edition, fleets):
        """The edition of a project whose files have only these."""
        fewer = replace(edition, stock=replace(edition.stock, fleets=fleets))
        catch = fewer.trial.catch(fewer.trial.assess())
        return replace(fewer, headline=fewer.headline.model_copy(update={"catch": catch}))

    def moved(old, new):
        return [step.stage for step in stages(old, new) if step.change or step.reason]

    whole = load_edition(with_tac, with_tac.root.parent)
    first, *others = whole.stock.fleets
    assert moved(without(whole, tuple(others)), whole) == moved(whole, without(whole, tuple(others))) == ["fleets"]
    shorter = replace(first, years=first.years[:-2], effort=first.effort[:-2], catch=first.catch[:-2])
    assert moved(without(whole, (shorter, *others)), whole) == ["new_data"]


@pytest.mark.shared
def test_other_ages_of_mean_f_change_only_its_scale(tmp_path):
    for first, last in ((1, 5), (2, 6)):
        points = {"blim": 800_000, "fmsy": "f0.1"}
        settings = {"data": {"path": str(shared("stocks/nsher"))}, "reference_points": points, **QUICK}
        write_settings(tmp_path / str(first), settings | {"fbar_ages": [first, last], "bootstrap": {"replicates": 0}})
    changes = {step.stage: step.change for step in stages(edition(tmp_path / "1"), edition(tmp_path / "2"))}
    assert {stage: change for stage, change in changes.items() if change} == {
        "reference_points": pytest.approx(-6_546, abs=1)
    }
