"""Runs studies without Snakemake."""

import contextlib
import re
import shutil

import yaml
from support import ROOT

from yearclass.pipeline.job import run_step
from yearclass.pipeline.steps import STUDY_PAGE, STUDY_STEPS, code
from yearclass.results.folder import Results


def shown_in_docs(page):
    """The settings in each YAML block of a page."""
    text = next((ROOT / "docs").rglob(page)).read_text(encoding="utf-8")
    return [yaml.safe_load(block) for block in re.findall(r"```yaml\n(.*?)```", text, re.S)]


def with_bundled_studies(folder):
    shutil.copytree(ROOT / "config/studies", folder / "config/studies")
    return folder


def run_study(folder, name, kind, page=True):
    """Its result, as loaded from its files."""
    step = STUDY_STEPS[f"{kind}_study"]
    with contextlib.chdir(folder):
        run_step(step.name, f"studies/{name}")
        if page:
            run_step(STUDY_PAGE, f"studies/{name}")
    return Results(f"studies/{name}", folder / "results").load(code(step.result))


def run_own_study(folder, settings):
    (folder / "config/studies").mkdir(parents=True)
    (folder / "config/studies/own.yaml").write_text(yaml.safe_dump(settings, sort_keys=False))
    return run_study(folder, "own", settings["kind"])
