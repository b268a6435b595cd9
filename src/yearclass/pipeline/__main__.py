"""Runs one job: `python -m yearclass.pipeline STEP FINGERPRINT [STOCK | studies/STUDY] [PART]`, in a project."""

import sys

from yearclass.pipeline.client import hand_over

if (status := hand_over(sys.argv[1:])) is None:
    from yearclass.pipeline.job import main, tune_memory

    tune_memory()
    status = main(*sys.argv[1:])
sys.exit(status)
