"""The reference cases of the state-space assessment, by name, read as the pipeline reads them.

    case = sam_cases.load("whb-2025")
    case.model, case.folder / "fit.json"

They are in ../shared, so a test that loads one needs the mark `shared`.
"""

import json
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from support import shared

from yearclass.analysis.data.tables import tabulate_stock
from yearclass.inputs.load import read_stock_files
from yearclass.inputs.sam.build import LabelledModel, build_model
from yearclass.inputs.sam.read import read_sam
from yearclass.inputs.sam.set_up import SamSetUp
from yearclass.inputs.stock import Stock
from yearclass.notes import Notes
from yearclass.settings.project import validate_stock_settings

GROUPS = ("whb-2025", "tur-ns-2018", "her-wbss-2026", "cod-ns-2021")
PLAIN = ("nscod-default", "nscod-own", "nsher-default", "nsher-own")
OPTIONS = (
    *("ar", "unstructured", "logistic-normal", "weights", "variance-link", "biomass-indices", "heavy-tails"),
    *("recruitment-periods", "recruitment-ar1", "ricker", "beverton-holt", "stock-weights", "all-biology"),
    *("coastal-cod", "spring-herring", "separable"),
)
CONVERGING = (*GROUPS, *PLAIN, *OPTIONS)
NAMES = (*CONVERGING, "ple4")

# What configuration.json has, in the settings' own words.
_OWN_OPTIONS = {
    "nscod-own": {
        "f_groups": [],
        "f_sd_groups": ["2+"],
        "scaled_catch_years": list(range(1993, 2006)),
        "fleets": {
            "catch": {"sd_groups": ["3+"]},
            "IBTS_Q1_gam": {"catchability_groups": [], "sd_groups": ["2+"]},
            "IBTS_Q3_gam": {"catchability_groups": [], "sd_groups": ["2+"]},
        },
    },
    "nsher-own": {"f_correlation": "equal", "fleets": {"HERAS": {"catchability_groups": []}}},
}


@dataclass(frozen=True)
class SamCase:
    """`folder` holds SAM's results. `settings` are those of a stock's file, with absolute paths."""

    folder: Path
    settings: dict
    stock: Stock
    set_up: SamSetUp
    labelled: LabelledModel
    notes: Notes

    @property
    def model(self):
        return self.labelled.model


def folder_of(name):
    if name in GROUPS:
        return shared("reference", name, "sam", "official")
    if name in OPTIONS:
        return shared("reference", "state-space-options", name)
    stock, _, run = name.partition("-")
    return shared("reference", stock, "sam", run or "default")


def settings_of(name):
    folder = folder_of(name)
    if not (folder / "case.json").exists():
        return {
            "data": {"path": str(shared("stocks", name.partition("-")[0]))},
            "fbar_ages": json.loads((folder / "configuration.json").read_text())["fbarRange"],
            "tuning": {"method": "sam", "sam": _OWN_OPTIONS.get(name, {})},
        }
    case = json.loads((folder / "case.json").read_text())
    inputs = (folder / case["data"]).resolve()
    conf = inputs / "conf" if name in GROUPS else folder
    data = {"path": str(inputs)}
    if (folder / "survey.dat").exists():
        data["files"] = {"tuning": str(folder / "survey.dat")}
    sam = {"config": str(conf / "model.cfg"), "fixed": case.get("fixed", []), "start": case.get("start", [])}
    if (conf / "observation_weights.csv").exists():
        sam["weights"] = str(conf / "observation_weights.csv")
    return {"data": data, "tuning": {"method": "sam", "sam": sam}}


def read(settings, folder=None):
    """Any stock's settings, as a case."""
    validated, notes = validate_stock_settings(settings), Notes()
    stock = tabulate_stock(read_stock_files(validated, notes), validated).stock
    set_up = read_sam(stock, validated, notes)
    labelled = build_model(stock, set_up, validated.tuning.exclude_fleets)
    return SamCase(folder, settings, stock, set_up, labelled, notes)


def load(name):
    return _load(name, folder_of(name))  # outside the cache, which would hide a test without the mark


@cache
def _load(name, folder):
    return read(settings_of(name), folder)


def read_here(sam=None, data=None, **tuning):
    """The files in `data`, under the current folder, with these keys of `tuning.sam`."""
    return read({"data": {"path": "data", **(data or {})}, "tuning": {"method": "sam", "sam": sam or {}, **tuning}})


def told(case, level=None):
    return "\n".join(str(note) for note in case.notes if level in (None, note.level))
