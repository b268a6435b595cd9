"""`yearclass verify`: on this code's results, under a later release, and on the first release's results once edited."""

import os
import re
import shutil

import plaice
import pytest
from auditing import CORRECTION, VERIFIED, bring_hashes_into_line, command, edit_json, released_project
from support import contents, copy_checkout, edit_line, example_project, run_steps, yearclass

from yearclass.cli.main import main
from yearclass.results.headline import read_headline
from yearclass.wording import THOUSANDS, signed, whole

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def projects(tmp_path_factory):
    return plaice.two_editions(tmp_path_factory)


@pytest.fixture(scope="module")
def example(tmp_path_factory):
    """A project of this code, with its archive in it."""
    folder = example_project(tmp_path_factory.mktemp("example"), diagnostics={"peels": 1})
    run_steps(folder, reuse=True)
    run_steps(folder, "diagnostics", reuse=True)
    assert main(["archive", str(folder), "-o", str(folder / "archive.zip")]) == 0
    return folder


def replace_text(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), encoding="utf-8")


@pytest.mark.shared
def test_a_project_and_its_archive_verify_and_stay_untouched(projects, capsys):
    before = contents(projects[1])
    for path in (projects[1], projects[1] / "2016.zip"):
        status, printed = command(capsys, "verify", path)
        assert (status, printed.splitlines()[-1]) == (0, f"{VERIFIED}, exactly.")
    assert contents(projects[1]) == before


@pytest.mark.shared
def test_another_processors_rounding_passes(projects):
    older = {"NPY_DISABLE_CPU_FEATURES": "X86_V3 X86_V4 AVX512_ICL AVX512_SPR", "OPENBLAS_CORETYPE": "Nehalem"}
    done = yearclass("verify", projects[1], env=os.environ | older)
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize(
    ("file", "line", "change", "expected"),
    [
        (
            "results/fish/tuning/numbers.csv",
            25,
            lambda line: line.replace("1959,4,", "1959,4,9"),
            r"was edited.*fish tuning: results/fish/tuning/numbers.csv, line 25 \(year 1959, age 4\)",
        ),
        (
            plaice.CATCHES,
            6,
            lambda line: line.strip().replace("0", "1", 1),
            r"The input data/\S+ has changed.*fish data: results/fish/data/catch_numbers.csv, line \d+ \(year 1957"
            r".*these differ too: cohort \(numbers.csv\) and tuning",
        ),
        ("config/stocks/fish.yaml", 8, "- 5", r"`fbar_ages` was \[2, 6\]"),
        ("results/fish/advice/step.json", 1, "{{", "step.json is damaged"),
    ],
)
@pytest.mark.shared
def test_verify_names_what_was_edited_and_others_refuse_it(projects, tmp_path, capsys, file, line, change, expected):
    copy = shutil.copytree(projects[0], tmp_path / "copy")
    edit_line(copy / file, line, change)
    status, printed = command(capsys, "verify", copy)
    assert status == 1
    assert re.search(expected, printed, re.DOTALL), printed
    for words in (("archive", copy), ("explain", copy, "advice.catch")):
        assert command(capsys, *words)[0] != 0


@pytest.mark.parametrize(
    ("change", "named"),
    [
        (lambda folder: (folder / "data/more.csv").write_text("year,1\n"), "data/more.csv was added"),
        (lambda folder: (folder / "results/fish/bootstrap/step.json").unlink(), "bootstrap/step.json is missing"),
    ],
)
@pytest.mark.long
def test_no_command_takes_such_results_as_current(example, tmp_path, capsys, change, named):
    copy = shutil.copytree(example, tmp_path / "copy")
    change(copy)
    for words in (("verify", copy), ("archive", copy), ("explain", copy, "advice.catch")):
        status, printed = command(capsys, *words)
        assert status
        assert named in printed


@pytest.mark.parametrize(
    ("file", "change", "expected"),
    [
        ("advice/advice.json", lambda advice: advice.update(catch=advice["catch"] + 5), "advice.json, catch: recorded"),
        ("advice/advice.json", lambda advice: advice.update(status="All is well."), "advice.json, status: recorded"),
        ("advice/advice.json", lambda advice: advice.pop("tsb"), "advice.json, tsb: recorded nothing"),
        ("tuning/fit.json", lambda fit: fit.update(iterations=1), "fit.json, iterations: recorded 1,"),
        ("risk/step.json", lambda record: record["notes"].pop(), "the notes in results/fish/risk/step.json"),
        ("risk/step.json", lambda record: record["notes"][0].update(setting="x"), "the notes in results/fish/risk"),
    ],
)
def test_with_the_same_code_everything_is_compared(example, tmp_path, capsys, file, change, expected):
    copy = shutil.copytree(example, tmp_path / "copy")
    edit_json(copy / "results/fish" / file, change)
    bring_hashes_into_line(copy)
    status, printed = command(capsys, "verify", copy)
    assert status == 1
    assert "as recorded" in printed
    assert f"The first step that differs is fish {file.partition('/')[0]}: " in printed
    assert expected in printed
    assert "correct" not in printed


def later_release(folder, *changes):
    """Runs the program of a checkout in which each of the `changes` replaces some text of a source file."""
    copy_checkout(folder)
    for file, old, new in changes:
        replace_text(folder / "src/yearclass" / file, old, new)
    return lambda *words: yearclass(*words, env=os.environ | {"PYTHONPATH": str(folder / "src")})


LOOSER_SOLVER = ("models/tuning/fixed_point.py", "tolerance: float = 1e-12", "tolerance: float = 1e-11")


def test_an_archive_verifies_after_a_harmless_change_to_the_solver(example, tmp_path):
    done = later_release(tmp_path, LOOSER_SOLVER)("verify", example / "archive.zip")
    assert done.returncode == 0, done.stderr
    assert re.search("Not compared, as the course of a fit: .*tuning/iterations.csv", done.stdout)
    assert done.stdout.splitlines()[-1] == f"{VERIFIED}, to within rounding."


def test_an_archive_verifies_after_rewording_and_additions(example, tmp_path):
    program = later_release(
        tmp_path,
        ("analysis/advice/sentences.py", "should not exceed {catch:whole} tonnes.", "is at most {catch:whole} t."),
        ("analysis/advice/headline.py", "    year: int\n", "    year: int\n    season: str | None = None\n"),
        ("analysis/advice/catch_advice.py", "return Headline(", "return Headline(season='winter',"),
        ("analysis/columns.py", "(YEAR, RECRUITMENT, SSB,", "(YEAR, number('eggs', ''), RECRUITMENT, SSB,"),
        (
            "pipeline/steps.py",
            "    # A new step goes here",
            "Step('extra', '', 'analysis.data.tables:tabulate_stock', 'analysis.data.result:StockData'),  #",
        ),
    )
    done = program("verify", example / "archive.zip")
    assert done.returncode == 0, done.stderr
    assert re.search(r"sentence was: .* should not exceed .*\n.*It is now: .* is at most", done.stdout)
    assert re.search("what this yearclass adds: .*tuning/summary.csv.*advice/advice.json", done.stdout)
    assert "fish extra" in done.stdout
    assert done.stdout.splitlines()[-1] == f"{VERIFIED}, exactly."


def test_a_correction_is_named_with_how_far_the_advice_moves(example, tmp_path):
    correction = ("models/averages.py", "np.exp(np.log(values)", "1.2 * np.exp(np.log(values)")
    program = later_release(tmp_path / "checkout", correction)
    done = program("verify", example / "archive.zip")
    assert done.returncode == 1
    assert "Verified" not in done.stdout
    assert "The first step that differs is fish forecast: results/fish/forecast/" in done.stderr
    assert CORRECTION in done.stderr
    assert "cannot tell this from an edit" in done.stderr

    rerun = shutil.copytree(example, tmp_path / "rerun")
    assert program("run", rerun, "--until", "advice", "--cores", 1).returncode == 0
    before, after = (read_headline(folder / "results/fish/advice").catch for folder in (example, rerun))
    move = f"from {whole(before)} to {whole(after)} tonnes, by {signed(100 * (after / before - 1))}%."
    assert move.replace(THOUSANDS, " ") in done.stderr


@pytest.mark.long
def test_a_correction_beside_the_advice_does_not_move_it(example, tmp_path):
    correction = ("models/consistency.py", "np.corrcoef(logs)[0, 1]", "np.corrcoef(np.exp(logs))[0, 1]")
    done = later_release(tmp_path, correction)("verify", example)
    assert done.returncode == 1
    assert "results/fish/data/consistency.csv, line 2" in done.stderr
    assert CORRECTION in done.stderr
    assert "does not move" in done.stderr


def test_an_edit_to_a_step_whose_code_is_unchanged_is_no_correction(example, tmp_path, capsys):
    copy = shutil.copytree(example, tmp_path / "copy")
    edit_json(copy / "results/fish/tuning/step.json", lambda record: record.update(code="another"))
    edit_json(copy / "results/fish/advice/advice.json", lambda advice: advice.update(tsb=1.0))
    bring_hashes_into_line(copy)
    status, printed = command(capsys, "verify", copy)
    assert status == 1
    assert "fish advice has the code that it had then" in printed
    assert CORRECTION not in printed


@pytest.fixture
def released(tmp_path):
    """The first release's project as far as its advice."""
    folder = released_project(tmp_path / "released")
    for step in ("diagnostics", "hindcast", "fleets", "production", "strategies", "sensitivity", "audit"):
        shutil.rmtree(folder / "results/example" / step)
    return folder


ADVICE = "results/example/advice/advice.json"


def more_catch(folder):
    edit_json(folder / ADVICE, lambda advice: advice.update(catch=1.1 * advice["catch"]))


def another_sentence(folder):
    catch = read_headline((folder / ADVICE).parent).catch
    replace_text(folder / ADVICE, f"exceed {whole(catch)} tonnes", f"exceed {whole(100_000 + catch)} tonnes")


def without_the_catch(folder):
    edit_json(folder / ADVICE, lambda advice: advice.pop("catch"))


def without_the_last_year(folder):
    summary = folder / "results/example/tuning/summary.csv"
    summary.write_bytes(b"".join(summary.read_bytes().splitlines(keepends=True)[:-1]))


def other_numbers(folder):
    edit_line(folder / "results/example/tuning/numbers.csv", 10, lambda line: line.rpartition(",")[0] + ",1000.0")


def other_landings(folder):
    edit_line(folder / "data/example/lanum.txt", 30, lambda line: f"9{line.strip()}")


def another_clause(folder):
    edit_json(folder / ADVICE, lambda advice: advice.update(clause="keep_bpa"))


def another_scenario(folder):
    replace_text(folder / "results/example/advice/scenarios.csv", "\nfmsy,", "\nfpa,")


def another_status(folder):
    replace_text(folder / "results/example/advice/scenarios.csv", ",met\n", ",out_of_reach\n")


@pytest.mark.parametrize("edit", [more_catch, another_sentence, other_landings])
@pytest.mark.long
def test_an_edit_whose_hash_is_out_of_line_is_no_correction(released, capsys, edit):
    edit(released)
    status, printed = command(capsys, "verify", released)
    assert status == 1
    assert re.search("was edited|has changed", printed)
    assert CORRECTION not in printed


@pytest.mark.parametrize(
    ("edit", "evidence"),
    [
        (more_catch, "example advice fail a check"),
        (other_numbers, "example tuning fail a check"),
        (without_the_last_year, "example tuning fail a check"),
        (another_sentence, "does not state the recorded catch"),
        (without_the_catch, "does not hold a whole advice"),
    ],
)
@pytest.mark.long
def test_results_that_contradict_themselves_are_no_correction(released, capsys, edit, evidence):
    edit(released)
    bring_hashes_into_line(released)
    status, printed = command(capsys, "verify", released)
    assert status == 1
    assert "Hashes and settings: as recorded" in printed
    assert evidence in printed
    assert CORRECTION not in printed


@pytest.mark.parametrize("edit", [other_landings, another_clause, another_scenario, another_status])
def test_an_edit_that_could_be_a_correction_is_not_verified_and_the_doubt_is_told(released, capsys, edit):
    edit(released)
    bring_hashes_into_line(released)
    status, printed = command(capsys, "verify", released)
    assert status == 1
    assert "cannot tell this from an edit" in printed or "points to an edit" in printed


def test_an_archive_of_edited_results_is_not_verified(released, tmp_path, capsys):
    more_catch(released)
    bring_hashes_into_line(released)
    assert command(capsys, "archive", released, "-o", tmp_path / "edited.zip")[0] == 0
    status, printed = command(capsys, "verify", tmp_path / "edited.zip")
    assert status == 1
    assert "points to an edit" in printed


def test_a_record_that_an_older_result_rests_on_must_be_there(released, capsys):
    (record,) = released.glob("results/*/bootstrap/step.json")
    record.unlink()
    assert main(["archive", str(released)]) == 1
    assert "bootstrap/step.json is missing, and the step" in capsys.readouterr().err


def test_a_file_and_a_step_that_did_not_exist_then_are_passed_over(released, capsys):
    (released / "results/example/advice/criteria.csv").unlink()
    shutil.rmtree(released / "results/example/equilibrium")
    bring_hashes_into_line(released)
    status, printed = command(capsys, "verify", released)
    assert status == 0, printed
    (added,) = [line for line in printed.splitlines() if "what this yearclass adds" in line]
    assert "advice/criteria.csv" in added
    assert "an edit of it would look the same" in printed
    assert "Not run, so not verified: example diagnostics, example equilibrium" in printed
