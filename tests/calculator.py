"""Redoes the audit's worked cells as a reviewer would."""

import math

import pytest

from yearclass.audit.result import Audit


def assert_worked(results):
    lines = [line for of_step in results.load(Audit).worked.steps.values() for line in of_step]
    assert len(lines) >= 15
    for line in lines:
        answer = eval(line.expression.replace("\N{MULTIPLICATION SIGN}", "*"), {"exp": math.exp})
        assert answer == pytest.approx(line.value, rel=1e-5, abs=1e-4), line
        assert not line.file or (results.folder / line.file).is_file()
