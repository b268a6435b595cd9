"""The sheet's warnings are plain and complete, and the analyst finds every note on one page."""

import ast
import re
from dataclasses import replace
from pathlib import Path
from string import Formatter

import pytest
from support import example_project, run_steps

import yearclass
from yearclass.messages import Language, Message, verbatim
from yearclass.notes import Notes
from yearclass.pipeline.steps import STOCK_STEPS
from yearclass.report.caveats import caveats
from yearclass.report.markdown import escape
from yearclass.report.stock_pages import write_pages
from yearclass.report.view import StockView
from yearclass.results.records import RecordedNote
from yearclass.wording import NUMBER_FORMATS

SOURCE = Path(yearclass.__file__).parent
JARGON = re.compile(
    r"`|[a-z]_[a-z]|[a-z]\.[a-z]|\b(files?|lines?|settings?|keys?|mesnil|mohn|rho|hessian|shrink\w*|xsa|sam|adapt|"
    r"pope|aicc|bootstrap|hindcast|retrospective|peels?|residuals?|likelihood|catchability|tun(ed|ing)|terminal|"
    r"plus group|replicates?|refits?|converge\w*|segmented|breakpoint|prob3|jitter|seed|interim|ind(ex|ices))\b",
    re.IGNORECASE,
)
# Whole numbers and our own labels. Any other blank without a number's format could hold the name of a file or fleet.
SAFE_BLANKS = {"year", "count", "misses", "ages", "part", "quantity", "point", "limit", "status", "rule"}


def parsed(path):
    return ast.parse(path.read_text(encoding="utf-8"))


def definitions(statements):
    found = {}
    for node in statements:
        if isinstance(node, ast.FunctionDef):
            found[node.name] = node
        elif isinstance(node, ast.Assign) and isinstance(node.targets[0], ast.Name):
            found[node.targets[0].id] = node.value
    return found


def templates(node, known):
    """Of the messages that an expression may give, following its names."""
    if isinstance(node, ast.Call) and ast.unparse(node.func) == "Message":
        return [node.args[0].value]
    if isinstance(node, ast.Name):
        return templates(known.pop(node.id), known) if node.id in known else []
    parts = [node.func] if isinstance(node, ast.Call) else ast.iter_child_nodes(node)
    return [template for part in parts for template in templates(part, known)]


@pytest.fixture(scope="module")
def warnings_in_the_source():
    """Each call of `warn`: its place, its keywords, and the templates of its plain wording."""
    shared = definitions([*parsed(SOURCE / "inputs/caveats.py").body, *parsed(SOURCE / "analysis/caveats.py").body])
    found = []
    for path in (*SOURCE.glob("inputs/**/*.py"), *SOURCE.glob("analysis/**/*.py")):
        if ".warn(" not in path.read_text(encoding="utf-8"):
            continue
        module = parsed(path)
        nodes = sorted((node for node in ast.walk(module) if hasattr(node, "lineno")), key=lambda node: node.lineno)
        for position, call in enumerate(nodes):
            if isinstance(call, ast.Call) and getattr(call.func, "attr", None) == "warn":
                keywords = {keyword.arg: keyword.value for keyword in call.keywords}
                known = shared | definitions(module.body) | definitions(nodes[:position])
                plain = templates(keywords["plain"], known) if "plain" in keywords else []
                found.append((f"{path.relative_to(SOURCE)}:{call.lineno}", keywords, plain))
    assert len(found) > 250
    return found


def test_each_warning_that_may_be_high_has_its_own_plain_wording(warnings_in_the_source):
    lacking = []
    for place, keywords, plain in warnings_in_the_source:
        severity = ast.unparse(keywords["severity"]) if "severity" in keywords else "'medium'"
        may_be_high = "effect" in keywords or "high" in severity or "'" not in severity
        if (may_be_high or "plain" in keywords) and not plain:
            lacking.append(place)
    assert lacking == []


def test_no_plain_wording_has_jargon_or_a_blank_for_the_users_own_text(warnings_in_the_source):
    faults = []
    for place, _, plain in warnings_in_the_source:
        for template in plain:
            for words, blank, form, _ in Formatter().parse(template):
                faults += [(place, found[0]) for found in JARGON.finditer(words)]
                is_number = form in (*NUMBER_FORMATS, "spans", "g", ".1f", ".2f")
                if blank and not is_number and blank not in SAFE_BLANKS:
                    faults.append((place, blank))
    assert faults == []


@pytest.mark.parametrize("step", [*STOCK_STEPS, "a new step"])
@pytest.mark.parametrize("severity", ["high", "medium"])
def test_a_warning_without_a_plain_wording_is_told_but_not_quoted(step, severity):
    notes = Notes()
    notes.warn(verbatim("data/cn.dat, line 4: `rho` is odd."), "data.units", severity=severity)
    (line,) = caveats({step: notes})
    assert (line.severity, line.setting) == (severity, None)
    assert "doubts about the " in line.text
    assert not JARGON.search(str(line))


def test_caveats_merge_and_go_by_the_size_of_their_effect():
    data, later = Notes(), Notes()
    data.warn(verbatim("an old slip"), severity="low", plain=verbatim("Slip."))
    data.assume(verbatim("a choice"), audience="manager")
    data.warn(verbatim("two files"))
    data.warn(verbatim("kg?"), plain=verbatim("Unit."))
    later.warn(verbatim("rho"), effect=0.21, plain=verbatim("21%."))
    later.warn(verbatim("noise"), effect=0.01, plain=verbatim("1%."))
    later.warn(verbatim("hindcast"), effect=0.46, plain=verbatim("46%."))
    later.warn(verbatim("methods"), effect=-0.61, plain=verbatim("-61%."))
    later.warn(verbatim("grams?"), severity="high", plain=verbatim("Unit."))
    later.warn(verbatim("unknown size"), effect=float("nan"))
    assert [(line.severity, line.text) for line in caveats({"data": data, "forecast": later})] == [
        ("high", "Unit."),
        ("high", "-61%."),
        ("high", "46%."),
        ("medium", "21%."),
        (
            "medium",
            "Detailed checks raise doubts about the input data and the forecast that may move the advice. The "
            "technical report gives them.",
        ),
    ]


def test_a_record_keeps_the_plain_wording_and_one_of_the_first_release_has_none():
    notes = Notes()
    notes.warn(verbatim("rho"), effect=0.3, plain=Message("the assessment"))
    kept = RecordedNote.model_validate_json(RecordedNote.of(notes[0]).model_dump_json()).note
    assert kept == notes[0]
    assert Language("fr")(kept.plain).endswith("évaluation")
    old = RecordedNote(level="warning", text="cn.dat is odd.", setting=None).note
    (line,) = caveats({"data": Notes([old])})
    assert "the input data" in line.text


@pytest.mark.slow
def test_guessed_ages_reach_the_sheet_and_the_analyst_has_every_note(tmp_path, monkeypatch):
    folder = example_project(tmp_path, fbar_ages="auto", reference_points={"fmsy": 0.3})
    results = run_steps(folder, "audit")
    monkeypatch.chdir(folder)
    risk_aside = STOCK_STEPS | {"risk": replace(STOCK_STEPS["risk"], bears_on_advice=False)}
    view = StockView(results, None, False, tuple(STOCK_STEPS.values()))
    assert [line.severity for line in view.caveats if "which is a guess" in line.text] == ["high"]
    assert any("provisional" in line.text for line in view.caveats)
    assert not JARGON.search(" ".join(map(str, view.caveats)))

    write_pages(StockView(results, None, False, tuple(risk_aside.values())), folder / "pages", "test", ["notes"], [])
    page = (folder / "pages/notes.qmd").read_text(encoding="utf-8")
    assert all(escape(note.text) in page for note in results.notes(*STOCK_STEPS))
    bearing, others = page.split("## Warnings of the other analyses")
    assert re.search(
        r"[12]\. \*\*High\.\*\* A mean F is given .* \*Step: advice\. Setting: fbar\\?_ages\.\*\n", bearing
    )
    assert "provisional" in others
    assert "provisional" not in bearing
