"""Writes the pelagic simulation as SAM's files, with its true state beside them."""

from pathlib import Path

import numpy as np
import pandas as pd

from yearclass.analysis.result import by_year_and_age
from yearclass.example.pelagic import AGES, FBAR_AGES, YEARS, PelagicSimulation
from yearclass.example.write import number_rows, write_lines
from yearclass.files import write_bytes, write_text
from yearclass.inputs.quantities import QUANTITIES
from yearclass.models.dynamics import spawning_biomass
from yearclass.results.tables import matrix_bytes

_TITLE = "SIMULATED pelagic stock"


def write_pelagic(simulation: PelagicSimulation, folder: Path) -> None:
    _write_tables(simulation, folder)
    _write_surveys(simulation, folder)
    _write_truth(simulation, folder / "truth")


def _write_tables(simulation: PelagicSimulation, folder: Path) -> None:
    biology = simulation.biology
    files = {
        "cn.dat": ("catch_numbers", 2, simulation.catch),
        "cw.dat": ("catch_weights", 3, biology.catch_weights[:-1]),
        "sw.dat": ("stock_weights", 4, biology.stock_weights),
        "mo.dat": ("maturity", 6, biology.maturity),
        "nm.dat": ("natural_mortality", 5, biology.natural_mortality),
        "pf.dat": ("f_before_spawning", 7, biology.f_before_spawning),
        "pm.dat": ("m_before_spawning", 8, biology.m_before_spawning),
    }
    for name, (key, code, values) in files.items():
        quantity = QUANTITIES[key]
        unit = {"numbers": " (thousands)", "weights": " (kg)"}.get(quantity.kind, "")
        header = [
            f"{_TITLE}: {quantity.label}{unit}",
            f"1 {code}",
            f"{YEARS[0]} {YEARS[len(values) - 1]}",
            f"{AGES[0]} {AGES[-1]}",
            "1",
        ]
        write_lines(folder / name, [*header, *number_rows(values)])


def _write_surveys(simulation: PelagicSimulation, folder: Path) -> None:
    lines = [f"{_TITLE}: surveys", str(100 + len(simulation.fleets))]
    for fleet in simulation.fleets:
        ages = "-1 -1" if fleet.ages is None else f"{fleet.ages[0]} {fleet.ages[-1]}"
        lines += [fleet.name, f"{fleet.years[0]} {fleet.years[-1]}", f"1 1 {fleet.start:g} {fleet.end:g}", ages]
        lines += number_rows(np.column_stack([fleet.effort, fleet.catch]))
    write_lines(folder / "survey.dat", lines)


def _write_truth(simulation: PelagicSimulation, folder: Path) -> None:
    truth = simulation.truth
    for name, values in (("numbers", truth.numbers), ("fishing_mortality", truth.f)):
        write_bytes(folder / f"{name}.csv", matrix_bytes(by_year_and_age(YEARS, AGES, values)))
    in_fbar = (FBAR_AGES[0] <= AGES) & (FBAR_AGES[1] >= AGES)
    summary = {
        "year": YEARS,
        "recruitment": truth.numbers[:, 0],
        "ssb": spawning_biomass(truth.numbers, truth.f, simulation.biology),
        "fbar": truth.f[:, in_fbar].mean(axis=1),
    }
    write_text(folder / "summary.csv", pd.DataFrame(summary).to_csv(index=False, lineterminator="\n"))
