"""The front page's lines on studies, and its card of a failure."""

import shutil

from support import ROOT, read_rows

from yearclass.pipeline.job import run_step
from yearclass.report.pages.index import Failed, front_page
from yearclass.wording import signed


def test_a_study_has_a_line_from_its_results_and_a_failure_its_problem(tmp_path, monkeypatch):
    (tmp_path / "config/studies").mkdir(parents=True)
    shutil.copy(ROOT / "config/studies/mesnil-cohort.yaml", tmp_path / "config/studies")
    monkeypatch.chdir(tmp_path)
    run_step("cohort_study", "studies/mesnil-cohort")
    rows = read_rows(tmp_path / "results/studies/mesnil-cohort/tables.csv")
    first_errors = [float(row["numbers_error"]) for row in rows if row["step"] == rows[0]["step"]]

    page = front_page("Stocks", [], {"mesnil-cohort": "Cohorts"}, [Failed("Sole", ("It has no catches.",))])
    assert f"Over {len(first_errors)} trials" in page
    assert f"from {signed(min(first_errors))}% to {signed(max(first_errors))}% at the youngest" in page
    assert page.index("It has no catches.") < page.index("[Cohorts](studies/mesnil-cohort/index.qmd)")
