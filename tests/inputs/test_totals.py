"""Numbers times weights against the reported totals."""

import pytest
from support import run_steps
from truth import WEIGHTS, YEARS, project, simulate, write_table


@pytest.mark.parametrize(
    ("factor", "level", "words"),
    [
        (1.02, "assumption", "In 2017-2019, numbers times weights come to 0.98 times the reported catch."),
        (1.04, "warning", "In those tonnes it would differ by about +4.0%."),
    ],
)
def test_a_small_steady_gap_is_stated_or_warned_of(tmp_path, factor, level, words):
    stock = simulate()
    totals = zip(YEARS, factor * stock.catch @ WEIGHTS, strict=True)
    write_table(tmp_path / "data/catch_totals.csv", ["year", "value"], totals)
    notes = run_steps(project(tmp_path, stock), "data").data.notes
    (note,) = (note for note in notes if note.setting == "data.correct_sum_of_products")
    assert note.level == level
    assert words in note.text
