"""`python same_advice.py PROJECT PROJECT` fails unless the two give the same advice, in numbers and on the sheet."""

import json
import math
import sys
from pathlib import Path

from pypdf import PdfReader


def stocks(project):
    return sorted(settings.stem for settings in (project / "config/stocks").glob("*.yaml"))


def advice(project, stock):
    return json.loads((project / "results" / stock / "advice/advice.json").read_text(encoding="utf-8"))


def sheet(project, stock):
    pages = PdfReader(project / "results/site" / stock / "advice.pdf").pages
    return [line for page in pages for line in page.extract_text().splitlines()]


def agree(ours, theirs):
    """The systems' mathematical libraries differ in the last digits."""
    return math.isclose(ours, theirs, rel_tol=1e-6) if isinstance(ours, float) else ours == theirs


one, other = map(Path, sys.argv[1:])
assert stocks(one) == stocks(other) != []
for stock in stocks(one):
    ours, theirs = advice(one, stock), advice(other, stock)
    print(f"{stock}: {ours['catch']} t in {one}, and {theirs['catch']} t in {other}")
    assert ours.keys() == theirs.keys()
    for name in ours:
        assert agree(ours[name], theirs[name]), (name, ours[name], theirs[name])
    lines = zip(sheet(one, stock), sheet(other, stock), strict=True)
    different = [pair for pair in lines if pair[0] != pair[1]]
    assert not different, different
