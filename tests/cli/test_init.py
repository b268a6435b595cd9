import shutil

import pytest
from support import EXAMPLE, edit_line

from yearclass.cli.main import main

pytestmark = pytest.mark.slow


@pytest.fixture
def source(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return shutil.copytree(EXAMPLE, tmp_path / "Sole du Gâvre")


def test_the_example_under_another_id(source, capsys):
    assert main(["init", "project", "--stock", "demo"]) == 0
    assert main(["check", "project"]) == 0
    assert "demo: 1991-2025, ages 1-10+, 4 tuning fleets" in capsys.readouterr().out


@pytest.mark.parametrize("part", ["", "index.txt"])
def test_a_folder_or_an_index_file_is_copied(source, part):
    assert main(["init", "project", "--from", str(source / part)]) == 0
    copy = source.parent / "project/data/Sole-du-Gavre/lanum.txt"
    assert copy.read_bytes() == (source / "lanum.txt").read_bytes()
    shutil.rmtree(source)
    assert main(["check", "project"]) == 0


def test_nothing_is_overwritten(source, capsys):
    main(["init", "project"])
    settings = source.parent / "project/config/stocks/example.yaml"
    settings.write_text("mine")
    assert main(["init", "project"]) == 2
    assert "already exists" in capsys.readouterr().err
    assert settings.read_text() == "mine"


def test_an_unreadable_file_leaves_no_project(source, capsys):
    edit_line(source / "west.txt", 7, "1 2 3")
    assert main(["init", "project", "--from", source.name]) == 2
    assert "Sole du Gâvre/west.txt, line 7: 3 values" in capsys.readouterr().err
    assert not (source.parent / "project").exists()


def test_a_problem_that_a_setting_can_mend_leaves_the_project_to_mend(source):
    edit_line(source / "natmor.txt", 3, "1995 2025")
    assert main(["init", "project", "--from", source.name, "--stock", "a"]) == 2
    settings = source.parent / "project/config/stocks/a.yaml"
    settings.write_text(settings.read_text().replace("[null, null]", "[1995, null]"))
    assert main(["check", "project"]) == 0


@pytest.mark.parametrize(
    "arguments",
    [["run", "nowhere"], ["run"], ["check"], ["init", "p", "--from", "nowhere"], ["init", "p", "--stock", "../x"]],
)
def test_wrong_arguments_exit_with_2(source, arguments):
    assert main(arguments) == 2


def test_the_blank_template_says_what_is_left_and_works_once_filled(source, capsys):
    assert main(["init", "project", "--blank"]) == 0
    assert main(["check", "project"]) == 2
    assert capsys.readouterr().err.count("the table has a header but no rows") == 4
    rows = {
        "catch_numbers.csv": [f"{year},{year % 7 + 90},80,70,60,50,40,30,20" for year in range(2010, 2020)],
        "catch_weights.csv": [f"{year},1,2,3,4,5,6,7,8" for year in range(2010, 2020)],
        "biology.csv": [f"{age},0.2,1,{age}" for age in range(1, 9)],
        "tuning.csv": [f"Survey,{year},0.5,0.6,1,9,8,7,6,5,4,3" for year in range(2010, 2020)],
    }
    for name, lines in rows.items():
        with (source.parent / "project/data/stock" / name).open("a") as file:
            file.write("\n".join(lines))
    assert main(["check", "project"]) == 0
    assert "stock: 2010-2019, ages 1-8+, 1 tuning fleet" in capsys.readouterr().out


def test_check_refuses_what_run_would_refuse(source, capsys):
    edit_line(source / "index.txt", 14, "*")
    (source / "fleet.txt").unlink()
    assert main(["init", "project", "--from", source.name]) == 0
    assert main(["check", "project"]) == 2
    assert "a terminal F that nobody chose" in capsys.readouterr().err


def test_rival_tuning_files_leave_a_project_in_which_to_choose(source, capsys):
    edit_line(source / "index.txt", 14, "*")
    shutil.copy(source / "fleet.txt", source / "fleet-old.txt")
    assert main(["init", "project", "--from", source.name, "--stock", "a"]) == 2
    assert "data.files.tuning" in capsys.readouterr().err
    settings = source.parent / "project/config/stocks/a.yaml"
    settings.write_text(settings.read_text().replace("\ndata:\n", "\ndata:\n  files: {tuning: data/a/fleet.txt}\n"))
    assert main(["check", "project"]) == 0
