"""What many tests share: other people's data, small projects, and running steps without Snakemake."""

import contextlib
import csv
import hashlib
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from unittest import mock

import numpy as np
import pytest
import yaml

from yearclass.errors import InputError
from yearclass.models.dynamics import Biology
from yearclass.pipeline.job import run_step
from yearclass.pipeline.jobs import Job
from yearclass.pipeline.plan import Plan
from yearclass.pipeline.steps import STEP_NAMES, STOCK_STEPS, steps_until
from yearclass.results import folder as result_folder
from yearclass.results.records import read_record
from yearclass.results.stock import StockResults
from yearclass.settings.project import load_project

ROOT = Path(__file__).resolve().parents[1]
EXAMPLE = ROOT / "data" / "example"
PELAGIC = ROOT / "data" / "pelagic"
SHARED = ROOT.parent / "shared"
ON_GITHUB = os.environ.get("GITHUB_ACTIONS") == "true"
QUICK = {"risk": {"replicates": 200}, "long_term": None, "collapse": None}
FEW_REFITS = {
    "diagnostics": {"peels": 1},
    "hindcast": {"years": 1},
    "sensitivity": {
        "terminal_f": [1.25],
        "natural_mortality": [1.25],
        "catch": [1.1],
        "recent_catch": [1.2],
        "xsa": {"plateau_ages": [], "shrinkage_se": []},
    },
}

finished_steps = None  # conftest.py sets it to a folder that all the session's workers share
may_read_shared = True  # conftest.py sets it for each test


def _lacking(what):
    """`.ci/run` provides everything, so there an absence is a failure. GitHub's machines set CI too, but do not."""
    is_provided = os.environ.get("CI") == "true" and not ON_GITHUB
    (pytest.fail if is_provided else pytest.skip)(f"needs {what}")


def shared(*parts):
    """A path in ../shared, which holds data that the project may not copy."""
    if not SHARED.is_dir():
        _lacking("the real stocks and reference values in ../shared")
    assert may_read_shared, "mark this test with @pytest.mark.shared"
    return SHARED.joinpath(*parts)


def read_rows(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def column(path, name):
    return np.array([float("nan" if row[name] in ("", "NA") else row[name]) for row in read_rows(path)])


def merged(base, changes):
    return {
        **base,
        **{
            key: merged(base[key], value) if isinstance(value, dict) and isinstance(base.get(key), dict) else value
            for key, value in changes.items()
        },
    }


def write_settings(folder, settings, stock="fish"):
    path = folder / "config" / "stocks" / f"{stock}.yaml"
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(yaml.safe_dump(settings, sort_keys=False), encoding="utf-8")


def example_project(folder, **settings):
    """A project with its own copy of the example's files, as the stock `fish`. It is `QUICK` unless asked."""
    shutil.copytree(EXAMPLE, folder / "data")
    write_settings(
        folder,
        merged({"data": {"path": "data"}, "fbar_ages": [3, 6], "bootstrap": {"replicates": 0}, **QUICK}, settings),
    )
    return folder


def pelagic_project(folder, **settings):
    """The same for the second example, which SAM assesses."""
    shutil.copytree(PELAGIC, folder / "data")
    tuning = {"method": "sam", "sam": {"config": "data/model.cfg"}}
    write_settings(folder, merged({"data": {"path": "data"}, "fbar_ages": [3, 6], "tuning": tuning, **QUICK}, settings))
    return folder


def sketch(draw):
    """Spares the time of a figure. `make test-long` still builds it, to find those that fail on unusual stocks."""
    if os.environ.get("YEARCLASS_DRAW"):
        draw()
    return b'<svg xmlns="http://www.w3.org/2000/svg" width="7in" height="3in"/>'


def copy_checkout(folder):
    """With its `src` on PYTHONPATH, whole runs only sketch their figures, unless under `make test-long`.

    It has the first example alone, since the second would double the time of each run, and no closed loop.
    """
    for name in ("src", "workflow", "profiles", "reports", "config", "data"):
        shutil.copytree(ROOT / name, folder / name)
    shutil.copy(ROOT / "Snakefile", folder)
    (folder / "config/stocks/pelagic.yaml").unlink()
    example = folder / "config/stocks/example.yaml"
    example.write_text(re.sub(r"(?m)^closed_loop:.*\n(?: .*\n)*", "", example.read_text("utf-8")), "utf-8")
    if not os.environ.get("YEARCLASS_DRAW"):
        with (folder / "src/yearclass/report/style.py").open("a") as style:
            style.write(f"\nas_svg = lambda *_: {sketch(list)!r}\n")


_tables = {}


def parse_once(file, content, path, record, parse=result_folder._parsed):
    """Each step would parse the same tables again, which is a third of `run_steps`'s time."""
    if not file.name.endswith(".csv") or record.messages:
        return parse(file, content, path, record)
    if (file, content) not in _tables:
        if len(_tables) > 500:
            _tables.clear()
        _tables[file, content] = parse(file, content, path, record)
    return _tables[file, content].copy()


def _run_step(step, stock):
    if step in ("simulation", "closed_loop"):  # a long one is in parts
        for part in range(len(Plan(load_project(stock, tolerant=True)).parts(Job(step, stock)))):
            run_step(step, stock, part=part)
    run_step(step, None if step == "report" else stock)


def run_or_copy_step(step, stock):
    """Copies the results of a step that any worker has run on the same data, settings and earlier results."""
    job, project = Job(step, stock), load_project(stock, tolerant=True)
    own = job.file.parent
    if finished_steps is None or job.draws or step in ("comparison", "audit") or own.exists():
        _run_step(step, stock)
        return
    earlier = [(Job(name, stock).file.read_bytes()) for name in steps_until(step) if name != step]
    basis = (stock, step, Plan(project).fingerprint(job), job.written_settings(project), job.defaults(project), earlier)
    kept = finished_steps / hashlib.sha256(repr(basis).encode()).hexdigest()[:24]
    if kept.exists():
        shutil.copytree(kept, own, copy_function=shutil.copyfile)
        return
    _run_step(step, stock)
    draft = shutil.copytree(own, Path(tempfile.mkdtemp(dir=finished_steps), step))
    with contextlib.suppress(OSError):  # another worker was first
        draft.rename(kept)


def run_steps(folder, until="advice", stock="fish", drawn=None, *, reuse=False, go_on=False):
    """`pages` stands for every job of pages. Figures are only sketched, unless for the report or if `drawn`.

    Do not `reuse` other tests' results under a mock, after editing a result, or to show that two runs agree.
    A side step's problems are raised, as at the end of a run, unless the steps are to `go_on`.
    """
    drawing = contextlib.nullcontext()
    if until in ("pages", "report") and not (until == "report" if drawn is None else drawn):
        drawing = mock.patch("yearclass.report.style.as_svg", sketch)
    with contextlib.chdir(folder), drawing, mock.patch.object(result_folder, "_parsed", parse_once):
        for step in STEP_NAMES[:-1] if until == "pages" else steps_until(until):
            (run_or_copy_step if reuse else _run_step)(step, stock)
            if step in STOCK_STEPS and not go_on and (problems := read_record(Job(step, stock).file).set_aside):
                raise InputError(*problems)
    return StockResults(stock, folder / "results")


def run_briefly(folder, until="pages", drawn=None):
    """For a test that does not look at the refits. It makes one of each kind, so that a fault in them still shows."""
    settings = yaml.safe_load((folder / "config/stocks/fish.yaml").read_text(encoding="utf-8"))
    write_settings(folder, merged(FEW_REFITS, settings))
    return run_steps(folder, until, drawn=drawn, reuse=True)


def all_notes(results, level=None):
    steps = [step for step in STOCK_STEPS if results.has(step)]
    return "\n".join(note.text for note in results.notes(*steps) if level in (None, note.level))


def yearclass(*arguments, **options):
    command = [sys.executable, "-m", "yearclass", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, encoding="utf-8", check=False, **options)


def contents(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def needs(program):
    """Its path. On GitHub we do not rely on whichever browser or office suite a machine happens to have."""
    if ON_GITHUB or (path := shutil.which(program)) is None:
        _lacking(program)
    return path


def edit_line(path, number, change):
    lines = path.read_text(encoding="utf-8").split("\n")
    lines[number - 1] = change(lines[number - 1]) if callable(change) else change
    path.write_text("\n".join(lines), encoding="utf-8")


def edit_matrix(path, change):
    """Rewrite the values of a Lowestoft data file; `change` alters them in place."""
    lines = path.read_text(encoding="utf-8").splitlines()
    values = np.array([line.split() for line in lines[5:]], dtype=float)
    change(values)
    path.write_text("\n".join([*lines[:5], *(" ".join(map(repr, row)) for row in values.tolist())]), encoding="utf-8")


def simple_biology(n_ages=6, **changes):
    ages = np.arange(1.0, n_ages + 1)
    values = {
        "natural_mortality": 0.2,
        "maturity": np.minimum(1, (ages - 1) / 2),
        "stock_weights": 0.3 * ages,
        "catch_weights": 0.3 * ages,
        "landed_share": 1.0,
        "landings_weights": 0.3 * ages,
        "discards_weights": 0.3 * ages,
        "f_before_spawning": 0.0,
        "m_before_spawning": 0.0,
        "season_start": 0.0,
        "season_end": 1.0,
    }
    return Biology(**{name: np.broadcast_to(value, n_ages).astype(float) for name, value in (values | changes).items()})
