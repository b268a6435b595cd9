"""Names keep the characters that were typed."""

import contextlib
from types import SimpleNamespace

import pytest

from yearclass.inputs.formats.lowestoft.tuning import read_fleets
from yearclass.notes import Notes
from yearclass.pipeline.jobs import Job
from yearclass.pipeline.state import _changed_settings
from yearclass.settings.project import Project, load_stock_settings
from yearclass.settings.schema import ProjectSettings, StockSettings


def test_a_setting_that_is_text_is_not_read_as_a_number(tmp_path):
    (tmp_path / "config/stocks").mkdir(parents=True)
    (tmp_path / "config/stocks/fish.yaml").write_text(
        "name: 27.10\ndata: {path: 2024.10}\nfbar_ages: [02, 4]\ncohort: {terminal_f: 0.50}\n"
        "tuning: {exclude_fleets: [007, 1e3, +4]}\n"
    )
    with contextlib.chdir(tmp_path):
        settings = load_stock_settings("fish")
    assert (settings.name, settings.data.path) == ("27.10", "2024.10")
    assert settings.tuning.exclude_fleets == ("007", "1e3", "+4")
    numbers = (*settings.fbar_ages, settings.cohort.terminal_f)
    assert [(number, type(number)) for number in numbers] == [(2, int), (4, int), (0.5, float)]


@pytest.mark.parametrize(
    ("line", "name"),
    [
        ('"Thalassa" survey', '"Thalassa" survey'),
        ('"Tridens" and "Isis"', '"Tridens" and "Isis"'),
        ('Trawl of 3"', 'Trawl of 3"'),
        ('"IBTS, Q1"', "IBTS, Q1"),
        ('"IBTS";"";""', "IBTS"),
        ('"""Thalassa"" survey",,,', '"Thalassa" survey'),
    ],
)
def test_quotes_go_only_if_they_enclose_a_fleet_s_whole_name(line, name):
    text = f"Title\n101\n{line}\n2000 2001\n1 1 0 1\n1 2\n1 5 3\n1 6 4\n"
    assert [fleet.name for fleet in read_fleets(text, "fleet.txt", Notes())] == [name]


def test_a_name_that_the_first_release_recorded_as_a_number_is_no_change():
    project = Project(ProjectSettings(), {"fish": StockSettings(name="27.10", data={"path": "data"})})
    job = Job("outlook_pages", "fish")

    def changes(name, code):
        settings = job.written_settings(project) | {"name": name}
        return list(_changed_settings(project, job, SimpleNamespace(settings=settings, code=code), []))

    assert changes("27.1", "older") == []
    assert len(changes("27.2", "older")) == len(changes("27.1", job.code_hash)) == 1
