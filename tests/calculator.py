"""Redoes the audit's worked cells as a reviewer would."""

import math

import pytest


def assert_worked(results):
    lines = [line for own in results.json("audit/worked.json")["steps"].values() for line in own]
    assert len(lines) >= 15
    for line in lines:
        answer = eval(line["expression"].replace("\N{MULTIPLICATION SIGN}", "*"), {"exp": math.exp})
        assert answer == pytest.approx(line["value"], rel=1e-5, abs=1e-4), line
