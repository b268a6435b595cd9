"""`python same_advice.py PROJECT PROJECT` fails unless the two give the same advice, in numbers and on the sheet."""

import json
import sys
from pathlib import Path

import pytest
from pypdf import PdfReader


def stocks(project):
    return sorted(settings.stem for settings in (project / "config/stocks").glob("*.yaml"))


def advice(project, stock):
    return json.loads((project / "results" / stock / "advice/advice.json").read_text(encoding="utf-8"))


def sheet(project, stock):
    pages = PdfReader(project / "results/site" / stock / "advice.pdf").pages
    return [line for page in pages for line in page.extract_text().splitlines()]


one, other = map(Path, sys.argv[1:])
assert stocks(one) == stocks(other) != []
for stock in stocks(one):
    ours, theirs = advice(one, stock), advice(other, stock)
    print(f"{stock}: {ours['catch']} t in {one}, and {theirs['catch']} t in {other}")
    assert ours == pytest.approx(theirs, rel=1e-6), (ours, theirs)
    lines = zip(sheet(one, stock), sheet(other, stock), strict=True)
    different = [pair for pair in lines if pair[0] != pair[1]]
    assert not different, different
