"""A mean F that is typed in, on ages that nobody has stated."""

import contextlib

import pytest
import yaml
from support import EXAMPLE, QUICK, all_notes, example_project, run_briefly, run_steps, shared

from yearclass.analysis.advice.typed_f import typed_mean_fs
from yearclass.cli.main import main
from yearclass.inputs.load import read_stock_files
from yearclass.notes import Notes
from yearclass.settings.project import load_stock_settings, validate_stock_settings

GUESS = "the ages of mean F are only a guess"
AS_RELEASED = "# Assumed: Mean F is taken over ages 3-6, with 70% of the catch weight in an average year.\n"


@pytest.mark.parametrize(
    ("settings", "keys"),
    [
        ({"reference_points": {"fmsy": "f0.1", "blim": 5}, "advice": {"scenarios": [{"f": 0}, {"catch": 5}]}}, []),
        ({"forecast": {"interim": {"basis": "catch", "value": 2}}}, []),
        ({"reference_points": {"fmsy": 1, "flim": 2}}, ["reference_points.fmsy", "reference_points.flim"]),
        ({"advice": {"plan": {"target_f": 0.2}}}, ["advice.plan.target_f"]),
        ({"advice": {"scenarios": [{"catch": 5}, {"f": 0.2}]}}, ["advice.scenarios"]),
        ({"forecast": {"interim": {"basis": "f", "value": 0.2}}}, ["forecast.interim"]),
        ({"forecast": {"medium_term": {"target": 0.2}}}, ["forecast.medium_term.target"]),
        ({"tuning": {"method": "pattern", "pattern": {"fbar": 0.2}}}, ["tuning.pattern.fbar"]),
    ],
)
def test_every_typed_f_is_found(settings, keys):
    assert typed_mean_fs(validate_stock_settings({"data": {"path": "data"}, **settings})) == keys


@pytest.mark.parametrize(
    ("lines", "guessed"),
    [
        ("fbar_ages: auto", True),
        ("fbar_ages: [3, 6]", False),
        (AS_RELEASED + "fbar_ages: [3, 6]", True),
        (AS_RELEASED + "fbar_ages: [2, 6]", False),
    ],
)
def test_a_guess_is_told_from_a_choice(tmp_path, lines, guessed):
    file = tmp_path / "config/stocks/fish.yaml"
    file.parent.mkdir(parents=True)
    file.write_text(f"data: {{path: {EXAMPLE.as_posix()}}}\n{lines}\n")
    with contextlib.chdir(tmp_path):
        assert read_stock_files(load_stock_settings("fish"), Notes()).stock.fbar_ages_guessed == guessed


@pytest.mark.slow
def test_the_warning_stands_beside_the_headline(tmp_path):
    typed = {"reference_points": {"fmsy": 0.25}, "strategies": {"fixed": [{"f": 0.1}]}}
    results = run_briefly(example_project(tmp_path, fbar_ages="auto", **typed))
    sheet = (tmp_path / "results/quarto/fish/advice.qmd").read_text(encoding="utf-8")
    assert "which is a guess" in sheet.partition("## Stock development")[0]
    assert "A mean F is given in strategies.fixed" in all_notes(results, "warning")


@pytest.mark.slow
@pytest.mark.shared
def test_herring_as_init_leaves_it_and_with_its_own_ages(tmp_path):
    main(["init", str(tmp_path), "--from", str(shared("stocks/nsher"))])
    file = tmp_path / "config/stocks/nsher.yaml"
    settings = yaml.safe_load(file.read_text(encoding="utf-8")) | QUICK | {"bootstrap": {"replicates": 0}}
    settings["reference_points"] = {"blim": 800_000, "bpa": 1_000_000, "fmsy": 0.27}
    del settings["forecast"]
    file.write_text(yaml.safe_dump(settings))
    assert f"{GUESS}: ages 1-5" in all_notes(run_steps(tmp_path, stock="nsher"), "warning")
    file.write_text(yaml.safe_dump(settings | {"fbar_ages": [2, 6]}))
    stated = run_steps(tmp_path, stock="nsher")
    assert GUESS not in all_notes(stated)
    assert stated.advice.headline.catch == pytest.approx(655_690, abs=1)
