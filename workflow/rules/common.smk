import re
import sys

from yearclass.pipeline import handlers

files = handlers.begin(config, main=workflow.is_main_process)

PYTHON = sys.executable
# -P keeps the project's own files off Python's path.
RUN_STEP = "{PYTHON:q} -P -m yearclass.pipeline {rule} {params.fingerprint}"
RUN_STOCK_STEP = RUN_STEP + " {wildcards.stock}"
RUN_STUDY_STEP = RUN_STEP + " studies/{wildcards.study}"


def one_of(names):
    return "|".join(map(re.escape, names)) or "(?!)"


wildcard_constraints:
    stock=one_of(files.stocks),
    study=one_of(files.studies),
    run=r"[0-9a-f]+-of-\d+",
    part=r"\d+",
