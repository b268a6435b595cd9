"""One seed, one result: on one core, or shared among the jobs of a cluster. `make slurm` does this with real Slurm."""

import contextlib
import sys

import pytest
import yaml
from support import ROOT, example_project, run_steps, yearclass

from yearclass.pipeline.job import run_step

pytestmark = pytest.mark.slow

PROFILE = {
    "executor": "cluster-generic",
    "cluster-generic-submit-cmd": "echo 1; sh",  # a scheduler prints the job's ID
    "jobs": 4,
    "seconds-between-status-checks": 1,
}


def project(folder, jobs):
    example_project(
        folder, risk={"replicates": 600}, long_term={"years": 40}, collapse={"horizons": [10], "recovery": None}
    )
    (folder / "config/config.yaml").write_text(f"simulation_jobs: {jobs}")
    study = (ROOT / "config/studies/laurec-stock-2.yaml").read_text(encoding="utf-8")
    (folder / "config/studies").mkdir()
    (folder / "config/studies/small.yaml").write_text(f"{study}replicates: 700\n", encoding="utf-8")
    return folder


def results(folder):
    return {path.relative_to(folder): path.read_bytes() for path in (folder / "results").rglob("*") if path.is_file()}


@pytest.mark.skipif(sys.platform == "win32", reason="a cluster's job is a shell script")
@pytest.mark.long
def test_a_cluster_gives_the_bytes_of_a_local_run(tmp_path):
    (tmp_path / "profile").mkdir()
    (tmp_path / "profile/config.yaml").write_text(yaml.safe_dump(PROFILE))
    local, shared = project(tmp_path / "local", 1), project(tmp_path / "shared", 2)
    run_steps(local, "simulation")
    with contextlib.chdir(local):
        run_step("collapse_study", "studies/small")
    yearclass("run", shared, "--until", "bootstrap")
    done = yearclass("run", shared, "--profile", tmp_path / "profile", "--", "--until", "simulation", "collapse_study")
    assert done.returncode == 0, done.stderr
    assert done.stderr.count("Submitted job") == 6
    assert results(local) == results(shared)
    assert len(results(local)) > 50


def test_an_unknown_profile(tmp_path):
    done = yearclass("run", tmp_path, "--profile", "pbs")
    assert (done.returncode, done.stderr) == (
        2,
        "--profile: pbs holds no config.yaml. Name a Snakemake profile's folder, or slurm.\n",
    )
