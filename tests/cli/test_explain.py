"""`yearclass explain`."""

import re

import pytest
from auditing import command
from support import example_project, run_steps


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    folder = example_project(tmp_path_factory.mktemp("example"))
    run_steps(folder, "diagnostics", reuse=True)
    return run_steps(folder, reuse=True)


@pytest.fixture
def explain(results, capsys):
    return lambda name: command(capsys, "explain", results.folder.parents[1], name)


def test_explain_goes_from_the_advice_to_the_raw_files(results, explain):
    status, printed = explain("advice.catch")
    assert status == 0
    assert f"advice.catch = {results.advice.headline.catch!r}" in printed
    main_steps = ["advice", "forecast", "tuning", "data"]
    assert [step for step in re.findall(r"^Step (\w+)", printed, re.MULTILINE) if step in main_steps] == main_steps
    assert "Raw file: data/lanum.txt" in printed


@pytest.mark.parametrize(
    ("name", "figure"),
    [
        ("tuning.numbers.1994.2", lambda results: results.assessment.numbers.loc[1994, 2]),
        ("tuning.ssb", lambda results: results.assessment.summary["ssb"].iloc[-1]),
        ("fish.tuning.ssb.1991", lambda results: results.assessment.summary["ssb"].iloc[0]),
        ("equilibrium.f0.1", lambda results: results.equilibrium.points["f0.1"]),
        ("diagnostics.rho.ssb", lambda results: results.diagnostics.mohn_rho.set_index("quantity").at["ssb", "rho"]),
    ],
)
def test_a_figure_stands_on_the_line_that_is_cited(results, explain, name, figure):
    value = repr(float(figure(results)))
    printed = explain(name)[1]
    assert f" = {value}" in printed.splitlines()[0]
    file, line = re.fullmatch(r"  in results/fish/(\S+), line (\d+)", printed.splitlines()[1]).groups()
    assert value in (results.folder / file).read_text(encoding="utf-8").splitlines()[int(line) - 1].split(",")


@pytest.mark.parametrize(
    ("name", "answer"),
    [
        ("advice.cach", "`advice.cach` is not a result of fish. Try advice.catch"),
        ("catch", "`catch` is not a result of a stock. Name a step"),
        ("hindcast", "fish has no results of the step hindcast yet"),
    ],
)
def test_a_wrong_name_is_answered(explain, name, answer):
    status, printed = explain(name)
    assert status == 2
    assert printed.startswith(answer)
