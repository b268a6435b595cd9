import sys

from yearclass.layout import PAGES, RECORD
from yearclass.settings.project import STOCK_ID
from yearclass.workflow.plan import Plan
from yearclass.workflow.summary import announce

plan = Plan.of_current_folder(config)

PYTHON = sys.executable
# -P keeps the project's own files off Python's path.
RUN_STEP = "{PYTHON:q} -P -m yearclass.steps {rule} {params.fingerprint}"
RUN_STOCK_STEP = RUN_STEP + " {wildcards.stock}"


wildcard_constraints:
    stock=STOCK_ID,
