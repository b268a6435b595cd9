"""Writes a simulation as Lowestoft files, with its true state beside them."""

from pathlib import Path

import numpy as np

from yearclass.analysis.assessment.estimates import yearly_summary
from yearclass.analysis.result import by_year_and_age
from yearclass.example.simulate import AGES, FBAR_AGES, Simulation
from yearclass.files import write_bytes, write_text
from yearclass.inputs.quantities import QUANTITIES
from yearclass.inputs.stock import Stock
from yearclass.models.arrays import Array
from yearclass.models.dynamics import catch_numbers
from yearclass.results.tables import matrix_bytes

_TITLE = "SIMULATED example stock"
_LAYOUTS = {(True, True): 1, (False, True): 2, (False, False): 3, (True, False): 5}


def write_example(simulation: Simulation, folder: Path) -> None:
    write_inputs(simulation, folder)
    truth = simulation.truth
    biology = simulation.biology
    years = simulation.years
    caught = catch_numbers(truth.numbers, truth.f, biology.natural_mortality)
    stock = Stock(years, AGES, True, FBAR_AGES, caught, biology)
    for name, values in (("numbers", truth.numbers), ("fishing_mortality", truth.f)):
        write_bytes(folder / "truth" / f"{name}.csv", matrix_bytes(by_year_and_age(years, AGES, values)))
    write_text(folder / "truth/summary.csv", yearly_summary(stock, truth).to_csv(index=False, lineterminator="\n"))


def write_inputs(simulation: Simulation, folder: Path) -> None:
    biology, years = simulation.biology, simulation.years
    files = {
        "laton.txt": ("landings_totals", simulation.landings_totals[:, None]),
        "lanum.txt": ("landings_numbers", simulation.landings),
        "wela.txt": ("landings_weights", biology.landings_weights),
        "west.txt": ("stock_weights", biology.stock_weights),
        "natmor.txt": ("natural_mortality", biology.natural_mortality[:1]),
        "matprop.txt": ("maturity", biology.maturity[:1]),
        "fprop.txt": ("f_before_spawning", biology.f_before_spawning[:1, :1]),
        "mprop.txt": ("m_before_spawning", biology.m_before_spawning[:1, :1]),
        "diston.txt": ("discards_totals", simulation.discards_totals[:, None]),
        "disnum.txt": ("discards_numbers", simulation.discards),
        "wedis.txt": ("discards_weights", biology.discards_weights),
    }
    for name, (key, values) in files.items():
        quantity = QUANTITIES[key]
        unit = {"numbers": " (thousands)", "weights": " (kg)", "totals": " (tonnes)"}.get(quantity.kind, "")
        header = [
            f"{_TITLE}: {quantity.label}{unit}",
            f"1 {quantity.code}",
            f"{years[0]} {years[-1]}",
            f"{AGES[0]} {AGES[-1]}",
        ]
        write_lines(
            folder / name, [*header, str(_LAYOUTS[values.shape[0] > 1, values.shape[1] > 1]), *number_rows(values)]
        )

    tuning = [
        f"{_TITLE}: effort (thousand days) and catch (thousands), then surveys",
        str(100 + len(simulation.fleets)),
    ]
    for fleet in simulation.fleets:
        assert fleet.ages is not None
        tuning += [fleet.name, f"{fleet.years[0]} {fleet.years[-1]}", f"1 1 {fleet.start:g} {fleet.end:g}"]
        tuning += [f"{fleet.ages[0]} {fleet.ages[-1]}", *number_rows(np.column_stack([fleet.effort, fleet.catch]))]
    write_lines(folder / "fleet.txt", tuning)
    write_lines(folder / "index.txt", [_TITLE, "1", *files, "fleet.txt"])


def number_rows(values: Array) -> list[str]:
    return [" ".join("NA" if np.isnan(value) else f"{value:.6g}" for value in row) for row in values]


def write_lines(path: Path, lines: list[str]) -> None:
    write_text(path, "\n".join(lines) + "\n")
