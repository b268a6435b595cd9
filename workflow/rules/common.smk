import re
import sys

from yearclass.layout import ASSESSMENT_STEPS, PAGE_JOBS, PAGES, RECORD
from yearclass.workflow.plan import Plan
from yearclass.workflow.summary import announce

plan = Plan.of_current_folder(config)

PYTHON = sys.executable
# -P keeps the project's own files off Python's path.
RUN_STEP = "{PYTHON:q} -P -m yearclass.steps {rule} {params.fingerprint}"
RUN_STOCK_STEP = RUN_STEP + " {wildcards.stock}"
RUN_STUDY_STEP = RUN_STEP + " studies/{wildcards.study}"
COLLAPSE_FILES = ("collapse.csv", "critical.csv", "survivors.csv", "histograms.csv", "runs.csv", "recovery.csv")
GEAR_FILES = (
    "catch.csv",
    "scenarios.csv",
    "groups.csv",
    "fecundity.csv",
    "catchability.csv",
    "alone.csv",
    "maxima.csv",
    "ranking.csv",
    "gears.json",
)


def one_of(names):
    return "|".join(map(re.escape, names)) or "(?!)"


wildcard_constraints:
    stock=one_of(plan.stocks),
    study=one_of(plan.studies),
    run=r"[0-9a-f]+-of-\d+",
    part=r"\d+",
