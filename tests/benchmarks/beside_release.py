"""`make beside-release`: plaice under this checkout and under the first release, in turn, with the same libraries."""

import compileall
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from pathlib import Path

from yearclass.pipeline.pool import SWITCH

ROOT = Path(__file__).resolve().parents[2]
PLAICE = ROOT.parent / "shared/stocks/ple4"
RELEASE = "87115c1"
ROUNDS = 3


def seconds(checkout, *arguments, **variables):
    environment = os.environ | {"PYTHONPATH": str(checkout / "src")} | variables
    start = time.perf_counter()
    subprocess.run([sys.executable, "-m", "yearclass", *arguments], env=environment, check=True, capture_output=True)
    return time.perf_counter() - start


def new_project(checkout, scratch):
    project = Path(tempfile.mkdtemp(dir=scratch))
    seconds(checkout, "init", project, "--from", PLAICE)
    (project / "config/config.yaml").write_text("report: {engine: embedded}")
    return project


def main(scratch):
    release = scratch / "release"
    subprocess.run(["git", "clone", "--quiet", "--no-checkout", ROOT, release], check=True)
    subprocess.run(["git", "checkout", "--quiet", RELEASE], cwd=release, check=True)
    checkouts = {RELEASE: release, "this checkout": ROOT}
    for checkout in checkouts.values():
        compileall.compile_dir(checkout / "src", quiet=1)

    times = defaultdict(list)
    for _ in range(ROUNDS):
        for name, checkout in checkouts.items():
            run = ("run", new_project(checkout, scratch), "--cores", "2")
            times["raw files to the site", name].append(seconds(checkout, *run))
            times["nothing to do", name] += [seconds(checkout, *run) for _ in range(3)]
    run = ("run", new_project(ROOT, scratch), "--cores", "2")
    times["raw files to the site", "without workers"].append(seconds(ROOT, *run, **{SWITCH: "off"}))
    for (task, name), runs in sorted(times.items()):
        print(f"{task}, {name}: {statistics.median(runs):.2f} s ({min(runs):.2f} to {max(runs):.2f})")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder))
