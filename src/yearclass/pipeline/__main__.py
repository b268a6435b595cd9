"""Runs one job: `python -m yearclass.pipeline STEP FINGERPRINT [STOCK | studies/STUDY] [PART]`, in a project."""

import sys

from yearclass.pipeline.fork_client import run_in_fork

if (status := run_in_fork(sys.argv[1:])) is None:
    from yearclass.pipeline.job import main, tune_memory

    tune_memory()
    status = main(*sys.argv[1:])
sys.exit(status)
