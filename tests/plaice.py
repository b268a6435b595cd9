"""Two editions of the plaice advice: one cut at 2016, and one with 2017, a revised catch and other settings."""

import contextlib
import shutil

from support import QUICK, edit_line, merged, run_steps, shared, write_settings

from yearclass.cli.main import main
from yearclass.pipeline.job import run_step

CATCHES = "data/ple4-CANUM.txt"
NEW = {"tuning": {"xsa": {"plateau_age": 5}}, "forecast": {"average_years": 5}, "reference_points": {"fmsy": 0.21}}


def assessed(folder, last_year, revised=True, *, reuse=False, **settings):
    shutil.copytree(shared("stocks/ple4"), folder / "data", copy_function=shutil.copyfile)
    if revised:
        edit_line(folder / CATCHES, 62, _age_4_doubled)
    base = {
        "data": {"path": "data", "years": [None, last_year]},
        "fbar_ages": [2, 6],
        "bootstrap": {"replicates": 0},
        **QUICK,
    }
    write_settings(folder, merged(base, settings))
    return run_steps(folder, reuse=reuse)


def _age_4_doubled(line):
    catches = [float(cell) for cell in line.split()]
    catches[3] *= 2
    return " ".join(map(str, catches))


def two_editions(tmp_path_factory):
    """Their folders. The later one holds the earlier as 2016.zip, and has been compared with it."""
    old, new = (tmp_path_factory.mktemp(name) for name in ("old", "new"))
    assessed(old, 2016, revised=False, reuse=True)
    assert main(["archive", str(old), "-o", str(new / "2016.zip")]) == 0
    assessed(new, None, reuse=True, previous="2016.zip", **NEW)
    with contextlib.chdir(new):
        run_step("comparison", "fish")
    return old, new
