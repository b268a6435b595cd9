"""Runs Snakemake on the project in the current folder."""

import os
import shutil
import subprocess
import sys
from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path

from yearclass.bundled import ROOT
from yearclass.errors import InputError, YearclassError
from yearclass.layout import LOGS, REPORT_STEP, SITE
from yearclass.settings.project import load_project
from yearclass.terminal import say
from yearclass.workflow.failures import failed_stocks, take_failures
from yearclass.workflow.summary import LAUNCHED, print_stock, print_summary

_LOG = LOGS / "snakemake.log"
_LOG_TAIL = 15


def find_profile(name: str) -> Path:
    """A folder with a config.yaml, or else a bundled one."""
    bundled = ROOT / "workflow" / "profiles" / name
    if (Path(name) / "config.yaml").is_file():
        return Path(name).resolve()
    if not (bundled / "config.yaml").is_file():
        raise InputError(f"--profile: {name} holds no config.yaml. Name a Snakemake profile's folder, or slurm.")
    if find_spec("snakemake_executor_plugin_slurm") is None or shutil.which("sbatch") is None:
        raise InputError(
            "--profile slurm needs Slurm's sbatch on the PATH, and yearclass installed with its `cluster` extra."
        )
    return bundled


def run_workflow(until: str | None, cores: int | None, profile: Path | None, extra: Sequence[str]) -> None:
    """With `extra` arguments Snakemake speaks for itself, since they may ask for anything, such as a dry run."""
    project = load_project()
    take_failures()
    command = [sys.executable, "-P", "-m", "snakemake", "--snakefile", str(ROOT / "Snakefile")]
    command += ["--cores", str(cores or "all"), *(["--until", until] if until else [])]
    command += ["--profile", str(profile)] if profile else []
    command += ["--scheduler", "greedy", "--rerun-incomplete", "--keep-going", *extra]
    if extra:
        status, log = subprocess.run(command, check=False).returncode, ""
    else:
        LOGS.mkdir(exist_ok=True)
        with _LOG.open("wb") as file:
            status = subprocess.run(command, stderr=file, env=os.environ | {LAUNCHED: "1"}, check=False).returncode
        log = _LOG.read_text(encoding="utf-8", errors="replace")
    if status:
        failed = failed_stocks()
        for stock in project.stocks if failed and not extra and not until else ():
            if stock not in failed:
                print_stock(project, stock, "pages")
        error = take_failures() or _snakemake_error(log)
        stale = [f"The report in {SITE.as_posix()} is from an earlier run."] * (SITE / "index.html").exists()
        raise type(error)(*error.problems, *stale)
    if not extra:
        if "Nothing to be done" in log:
            say("Nothing to be done: every result is up to date.")
        print_summary(project, until or REPORT_STEP)


def _snakemake_error(log: str) -> YearclassError:
    if "LockException" in log:
        return YearclassError(
            "Another run is using this folder. Wait for it to end. If it was killed, run `yearclass run -- --unlock`."
        )
    tail = [f"Its log, {_LOG.as_posix()}, ends:", *log.splitlines()[-_LOG_TAIL:]] if log else []
    return YearclassError("Snakemake stopped with an error.", *tail)
