"""Snakemake's `--config` and `--configfile`, which stand in for keys of config/config.yaml during one run."""

import json
import os
from collections.abc import Mapping
from typing import Any

from yearclass.settings.project import Project, load_project

_OVERRIDES = "YEARCLASS_CONFIG"


def set_overrides(overrides: Mapping[str, Any]) -> None:
    """For this process and the jobs that it starts."""
    os.environ[_OVERRIDES] = json.dumps(overrides, default=str)


def load_for_run(only: str | None = None) -> Project:
    """One stock's bad settings do not stop the others."""
    return load_project(only, tolerant=True, overrides=json.loads(os.environ.get(_OVERRIDES, "{}")))
