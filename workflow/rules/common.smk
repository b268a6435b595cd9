import re
import sys

from yearclass.layout import PAGES, RECORD
from yearclass.workflow.plan import Plan
from yearclass.workflow.summary import announce

plan = Plan.of_current_folder(config)

PYTHON = sys.executable
# -P keeps the project's own files off Python's path.
RUN_STEP = "{PYTHON:q} -P -m yearclass.steps {rule} {params.fingerprint}"
RUN_STOCK_STEP = RUN_STEP + " {wildcards.stock}"
RUN_STUDY_STEP = RUN_STEP + " studies/{wildcards.study}"


wildcard_constraints:
    stock="|".join(map(re.escape, plan.stocks)) or "(?!)",
    study="|".join(map(re.escape, plan.studies)) or "(?!)",
