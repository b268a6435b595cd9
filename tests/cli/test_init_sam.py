"""`init`, `check` and `inspect` on a working group's folder."""

import json
import shutil
from pathlib import Path

import pytest
import sam_cases
import yaml
from support import PELAGIC, run_steps, shared

import yearclass as yc
from yearclass.cli.main import main

WEIGHTS = "fleet,year,age,weight\ncatch,2001,2,4\n"


@pytest.fixture(autouse=True)
def _in_a_new_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def lay_out(data, conf):
    data, conf = Path("group", data), Path("group", conf)
    shutil.copytree(PELAGIC, data, ignore=shutil.ignore_patterns("truth", "model.cfg"))
    conf.mkdir(parents=True, exist_ok=True)
    shutil.copy(PELAGIC / "model.cfg", conf)
    (conf / "observation_weights.csv").write_text(WEIGHTS)
    return data, conf


def init(source="group", *flags):
    assert main(["init", "project", "--from", str(source), "--stock", "fish", *flags]) == 0
    return yaml.safe_load(Path("project/config/stocks/fish.yaml").read_text(encoding="utf-8"))


@pytest.mark.parametrize(
    ("data", "conf", "named"),
    [
        ("", "", ""),
        ("data", "conf", ""),
        ("data", "conf", "data"),
        ("boot/data/sam_data", "boot/data/sam_config", ""),
        ("boot/data/sam_data", "boot/data/sam_config", "boot/data/sam_data"),
        ("bootstrap/initial/data/vpa_files", "bootstrap/initial/data", ""),
    ],
)
def test_the_configuration_and_the_weights_are_found(data, conf, named, monkeypatch):
    lay_out(data, conf)
    settings = init(Path("group", named))
    assert (settings["tuning"]["method"], settings["fbar_ages"]) == ("sam", [3, 6])
    shutil.rmtree("group")
    monkeypatch.chdir("project")
    case = sam_cases.read(settings)
    assert case.labelled.years[[0, -1]].tolist() == [1988, 2026]
    assert case.set_up.fleets[0].weights == ((2001, 2, 4.0),)
    assert case.model.fleets[1].correlation == "AR"


def test_another_method_can_be_asked_for(capsys):
    lay_out("data", "conf")
    settings = init("group", "--method", "xsa")
    assert (settings["tuning"]["method"], settings["fbar_ages"]) == ("xsa", [3, 6])
    assert "sam" not in settings["tuning"]
    assert "Only the method sam could use group/conf/model.cfg" in capsys.readouterr().out


def test_without_a_configuration_sam_must_be_asked_for(capsys):
    data, conf = lay_out("data", "conf")
    shutil.rmtree(conf)
    (data / "acousticCV.dat").write_text("0.2 0.3\n")
    Path("group/model.R").write_text('attr(surveys[[1]], "weight") <- w\nfit <- sam.fit(dat, conf, par, map=list(x))\n')
    assert init()["tuning"]["method"] == "xsa"
    assert "model.R, line 2 fits SAM" in capsys.readouterr().out

    shutil.rmtree("project")
    assert init("group", "--method", "sam")["tuning"]["sam"]["config"] is None
    said = capsys.readouterr().out
    assert "data/fish/conf/acousticCV.dat is not read" in said
    assert "model.R, line 1 attaches weights" in said
    assert "model.R, line 2 may hold parameters fixed" in said


def test_rival_configurations_are_not_chosen_between_in_silence(capsys):
    _, conf = lay_out("data", "conf")
    (conf / "trial.cfg").write_text("$corFlag\n0\n")
    assert init()["tuning"]["sam"]["config"] == "data/fish/conf/model.cfg"
    assert "and not group/conf/trial.cfg" in capsys.readouterr().out
    (conf / "model.cfg").rename(conf / "base.cfg")
    assert main(["init", "other", "--from", "group"]) == 2


def test_a_bad_configuration_leaves_the_project_to_mend(capsys):
    _, conf = lay_out("data", "conf")
    (conf / "model.cfg").write_text("#\n$corFlag\n7\n")
    assert main(["init", "project", "--from", "group", "--stock", "fish"]) == 2
    assert "data/fish/conf/model.cfg, line 3: `corFlag` has `7`" in capsys.readouterr().err
    settings = Path("project/config/stocks/fish.yaml")
    shutil.copy(PELAGIC / "model.cfg", "project/data/fish/conf")
    text = settings.read_text(encoding="utf-8")
    settings.write_text(text.replace("fixed: []", "fixed: [{name: q, value: 1}]"), encoding="utf-8")
    line = text[: text.index("fixed: []")].count("\n") + 1
    assert main(["check", "project"]) == 2
    assert f"fish.yaml, line {line}: `tuning.sam.fixed.0` names q" in capsys.readouterr().err


def test_the_example_for_sam_is_checked(capsys):
    assert main(["init", "project", "--method", "sam"]) == 0
    assert main(["check", "project"]) == 0
    assert "pelagic: 1988-2025, ages 1-8+, 3 tuning fleets" in capsys.readouterr().out
    assert main(["init", "other", "--method", "SAM"]) == 2


def test_inspect_shows_a_configuration_and_weights(capsys):
    _, conf = lay_out("data", "conf")
    assert main(["inspect", str(conf / "model.cfg")]) == 0
    assert " 0  1  2  3  4  5  5  5" in capsys.readouterr().out
    assert main(["inspect", str(conf / "observation_weights.csv"), "--csv"]) == 0
    assert "catch,2001,2,4.0" in capsys.readouterr().out


@pytest.mark.slow
@pytest.mark.shared
@pytest.mark.parametrize("name", [*sam_cases.GROUPS[:3], pytest.param("cod-ns-2021", marks=pytest.mark.long)])
def test_init_and_the_library_give_the_groups_fit(name):
    folder, sam = shared("working-groups", name), sam_cases.settings_of(name)["tuning"]["sam"]
    settings = init(folder)
    settings["tuning"]["sam"]["fixed"] = sam["fixed"]
    Path("project/config/stocks/fish.yaml").write_text(yaml.safe_dump(settings))
    assessment = run_steps(Path("project").resolve(), "tuning").assessment
    official = json.loads((sam_cases.folder_of(name) / "fit.json").read_text())
    assert assessment.fit.negative_log_likelihood == pytest.approx(official["nll"], abs=1e-4)

    fit = yc.assess(yc.read_stock(folder), method="sam", **sam)
    assert fit.summary.equals(assessment.summary.set_index("year"))
