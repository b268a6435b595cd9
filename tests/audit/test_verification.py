"""Which differences between a recorded file and a recomputed one matter."""

import json
from pathlib import Path

import pytest

from yearclass.analysis.document import Document, Worded
from yearclass.analysis.result import integer, message, number, text
from yearclass.audit.verification.documents import document_differences
from yearclass.audit.verification.edits import misstates_the_catch
from yearclass.audit.verification.files import Agreement
from yearclass.audit.verification.tables import TablePair
from yearclass.messages import verbatim

COLUMNS = (
    *(text(name, "") for name in ("fleet", "status", "reason")),
    *(integer(name, "") for name in ("year", "replicate", "iterations")),
    message("basis", ""),
    number("value", ""),
)


def agree(differences, strict):
    agreement = Agreement()
    for difference in differences:
        agreement.add(difference, strict=strict)
    return agreement.first is None


def tables_agree(recorded, recomputed, columns=COLUMNS):
    """With the same code, and with other code. A space ends each row."""
    pair = TablePair(Path("table.csv"), *(rows.replace(" ", "\n").encode() for rows in (recorded, recomputed)), columns)
    return agree(pair.line_by_line(), True), agree(pair.row_by_row(), False)


@pytest.mark.parametrize(("value", "real"), [("1234.5678000001", False), ("1234.58", True), ("", True)])
def test_rounding_is_told_from_change(value, real):
    assert tables_agree("year,value 2000,1234.5678", f"year,value 2000,{value}") == (not real, not real)


@pytest.mark.parametrize(
    ("recorded", "recomputed"),
    [
        ("value,iterations 1,23", "value,iterations 1,22"),
        ("value,reason,basis 1,old,old", "value,reason,basis 1,new,new"),
        ("year,value 1,5", "year,more,value 1,0,5"),
        ("fleet,value A,1 C,3", "fleet,value A,1 B,2 C,3 D,4"),
        ("value,more 0.0,1 0.2,3", "value,more 0.0,1 0.1,2 0.2,3"),
        ("replicate,iterations,value 1,9,5 2,8,6", "replicate,iterations,value 1,7,6 2,9,5"),
        ("replicate,year,value 1,1,5 1,2,6 2,1,7 2,2,8", "replicate,year,value 1,1,7 1,2,8 2,1,5 2,2,6"),
    ],
)
def test_only_other_code_may_make_these_differences(recorded, recomputed):
    assert tables_agree(recorded, recomputed) == (False, True)


@pytest.mark.parametrize(
    ("recorded", "recomputed"),
    [
        ("fleet,value 007,1", "fleet,value 7,1"),
        ("status,value met,1", "status,value out_of_reach,1"),
        ("year,more,value 1,0,5", "year,value 1,5"),
        ("year,value 1,5", "year,more,value 1,0,6"),
        ("fleet,value A,1 B,2", "fleet,value A,1"),
        ("fleet,value A,1 C,3", "fleet,value A,1 B,2 C,4"),
        ("fleet,value A,1 C,3", "fleet,value A,1 B,2 D,3"),
        ("fleet,year,value A,1,5 A,2,6 B,1,7", "fleet,year,value A,1,5 A,2,6 B,1,7 B,2,8"),
        ("replicate,value 1,5 2,6", "replicate,value 1,6 2,5.1"),
        ("replicate,value 1,5", "replicate,value 1,5 2,6"),
        ("replicate,year,value 1,1,5 1,2,6 2,1,7 2,2,8", "replicate,year,value 1,1,5 1,2,8 2,1,7 2,2,6"),
    ],
)
def test_no_code_may_make_these(recorded, recomputed):
    assert tables_agree(recorded, recomputed) == (False, False)


def test_a_matrix_gains_no_year():
    assert tables_agree("year,age,value 1,1,5", "year,age,value 1,1,5 2,1,6", ()) == (False, False)


class Facts(Document):
    clause: str = "target"
    caution: Worded | None = verbatim("Take care.")
    iterations: int = 22
    fleets: list[str] = ["A", "B"]
    converged: bool = True
    shares: dict[int, float] = {1: 0.5}


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        (lambda facts: facts.update(shares={"1": 0.5 + 1e-9}), (True, True)),
        (lambda facts: facts.update(caution="Beware."), (False, True)),
        (lambda facts: facts.update(iterations=23), (False, True)),
        (lambda facts: facts.pop("fleets"), (False, True)),
        (lambda facts: facts.update(caution=None), (False, False)),
        (lambda facts: facts.update(caution=""), (False, False)),
        (lambda facts: facts.update(clause="zero_catch"), (False, False)),
        (lambda facts: facts.update(fleets=["A"]), (False, False)),
        (lambda facts: facts.update(converged=False), (False, False)),
        (lambda facts: facts.update(shares={"1": float("nan")}), (False, False)),
        (lambda facts: facts.update(unknown=1), (False, False)),
    ],
)
def test_a_documents_keys(change, expected):
    recomputed = Facts(**Facts().model_dump())
    recorded = {"format_version": 1, **recomputed.model_dump()}
    change(recorded)
    differences = list(document_differences(Path("facts.json"), json.dumps(recorded).encode(), recomputed))
    assert (agree(differences, True), agree(differences, False)) == expected


@pytest.mark.parametrize(
    ("clause", "sentence", "misstated"),
    [
        ("target", "In 2027, catch at most 29_215 t.", False),
        ("target", "Catch at most 29_215 tonnes, 120 tonnes of by-catch included.", False),
        ("target", "Catch at most 129_215 tonnes.", True),
        ("target", "Catch at most 1 29_215 tonnes, or 35_000 tonnes.", True),
        ("target", "Catch at most 29_215_000.", True),
        ("target", "There should be zero catch.", True),
        ("zero_catch", "There should be no directed fishing in 2027. By-catch would take 120 tonnes.", False),
        ("zero_catch", "Catch at most 5_000 tonnes.", True),
    ],
)
def test_a_sentence_of_advice_must_state_its_catch(seasonal, clause, sentence, misstated):
    sentence = sentence.replace("_", "\N{NO-BREAK SPACE}")
    advice = {"clause": clause, "sentence": sentence, "catch": 29_214.8, "by_catch": 120.0}
    assert misstates_the_catch(seasonal.advice.headline.model_copy(update=advice), "") == misstated
