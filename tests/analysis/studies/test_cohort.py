import pytest
from studying import run_study, with_bundled_studies
from support import ROOT, edit_line, read_rows, shared, yearclass

from yearclass.errors import InputError

STUDY = "config/studies/mesnil-cohort.yaml"


def run_tables(folder):
    return run_study(folder, "mesnil-cohort", "cohort", page=False).tables


@pytest.fixture
def folder(tmp_path):
    return with_bundled_studies(tmp_path)


@pytest.mark.shared
def test_the_bundled_study_reproduces_mesnils_tables(folder):
    """The paper prints F to 0.01 and N to 0.1, and sometimes truncates."""
    printed = read_rows(shared("papers/tables/cohort-tables-1-to-5.csv"))
    ours = [row for row in run_tables(folder).to_dict("records") if row["experiment"].startswith("Table")]
    assert len(ours) == len(printed) == 256
    for row, paper in zip(ours, printed, strict=True):
        assert row["experiment"].startswith(f"Table {paper['table']}")
        for name in ("m", "terminal_f", "catch_multiplier", "age"):
            assert row[name] == float(paper[name])
        assert (row["published_f"], row["published_numbers"]) == (float(paper["f"]), float(paper["numbers"]))
        assert row["f"] == pytest.approx(row["published_f"], abs=0.011)
        assert row["numbers"] == pytest.approx(row["published_numbers"], abs=0.11, rel=1e-4)


def test_its_other_experiments_bear_out_their_text(folder):
    errors = []
    for _, experiment in run_tables(folder).groupby("experiment", sort=False):
        errors.append([trial["numbers_error"].to_numpy() for _, trial in experiment.groupby("trial")])
    pope, season, steps, summed = errors[5:]
    for trials in (pope, season, steps, summed):
        assert trials[0] == pytest.approx(0, abs=1e-8)
    assert max(abs(pope[1]).max(), abs(season[1]).max()) < 4
    assert min(season[2].min(), summed[1].min()) > 5


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("cohort: Winter", "cohort: Spring", r"line 2\d: `experiments` names the cohort `Spring` in A seasonal"),
        (
            "    season: [0, 0.25]",
            "    seson: [0, 0.25]",
            r"line \d+: `cohorts.Winter.seson` is not a setting. Did you mean `season`",
        ),
        ("lengths: [0.25, ", "lengths: [", r"line \d+: `cohorts.Stepped` needs 8 values"),
        ("kind: cohort", "kind: cohorts", r"line 4: `kind` should be 'cohort'"),
    ],
)
def test_a_faulty_study(folder, old, new, message):
    lines = (folder / STUDY).read_text(encoding="utf-8").split("\n")
    edit_line(
        folder / STUDY, next(i for i, line in enumerate(lines, 1) if old in line), lambda line: line.replace(old, new)
    )
    with pytest.raises(InputError, match=message):
        run_tables(folder)


@pytest.mark.long
def test_a_project_of_one_study(tmp_path):
    for command in (("init", tmp_path, "--study", "mesnil-cohort"), ("check", tmp_path), ("run", tmp_path)):
        done = yearclass(*command)
        assert done.returncode == 0, done.stderr
    assert "studies/mesnil-cohort/index.html" in (tmp_path / "results/site/index.html").read_text(encoding="utf-8")
    assert "10\N{NO-BREAK SPACE}030.3" in (tmp_path / "results/site/studies/mesnil-cohort/index.html").read_text(
        encoding="utf-8"
    )


def test_the_study_in_the_docs_runs(folder):
    shown = (ROOT / "docs/reference/running.md").read_text(encoding="utf-8").split("```yaml\n")[1].split("```")[0]
    (folder / STUDY).write_text(shown)
    errors = run_tables(folder)["numbers_error"].to_numpy()
    assert errors[0] > 0 > errors[-1]
