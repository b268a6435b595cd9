"""Names keep the characters that were typed."""

import contextlib

import pytest

from yearclass.inputs.formats.lowestoft.tuning import read_fleets
from yearclass.notes import Notes
from yearclass.settings.project import load_stock_settings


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
