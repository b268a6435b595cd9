import re
import sys

from yearclass.layout import ASSESSMENT_STEPS, PAGE_JOBS, RECORD, steps_until
from yearclass.workflow import handlers

plan = handlers.begin(config, main=workflow.is_main_process)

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


def results_of(*steps):
    return [file for step in steps for file in getattr(rules, step).output]


def one_of(names):
    return "|".join(map(re.escape, names)) or "(?!)"


wildcard_constraints:
    stock=one_of(plan.stocks),
    study=one_of(plan.studies),
    run=r"[0-9a-f]+-of-\d+",
    part=r"\d+",
