"""The example as it stood a year earlier, assessed and archived."""

import contextlib
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import yaml

from yearclass.cli.archive import archive
from yearclass.example.simulate import Simulation
from yearclass.example.write import write_inputs
from yearclass.files import write_text
from yearclass.models.dynamics import Biology
from yearclass.pipeline.job import run_step
from yearclass.pipeline.steps import steps_until
from yearclass.settings.project import stock_file

_PROVISIONAL = 0.9  # the share of the last year's landings that had been reported by then
_SETTINGS = {
    "name": "Example stock",
    "simulated": True,
    "data": {"path": "data/example", "plus_group": 10},
    "fbar_ages": [3, 6],
    "tuning": {"xsa": {"plateau_age": 7}},
    "forecast": {"average_years": 5},
    # These keep the archive small.
    "bootstrap": {"replicates": 100},
    "risk": {"replicates": 200},
    "collapse": None,
}


def write_previous(simulation: Simulation, target: Path) -> None:
    target.unlink(missing_ok=True)
    with TemporaryDirectory() as scratch, contextlib.chdir(scratch):
        write_inputs(_a_year_earlier(simulation), Path("data/example"))
        write_text(stock_file("example"), yaml.safe_dump(_SETTINGS, sort_keys=False))
        for step in steps_until("advice"):
            run_step(step, "example")
        archive(target)


def _a_year_earlier(now: Simulation) -> Simulation:
    series = {
        name: getattr(now, name)[:-1].copy()
        for name in ("years", "landings", "discards", "landings_totals", "discards_totals")
    }
    for name in ("landings", "landings_totals"):
        series[name][-1] *= _PROVISIONAL
    fleets = tuple(
        replace(one, years=one.years[:-1], effort=one.effort[:-1], catch=one.catch[:-1]) for one in now.fleets
    )
    return replace(
        now, biology=Biology(**{name: own[:-1] for name, own in vars(now.biology).items()}), fleets=fleets, **series
    )
