"""`python -m yearclass.example FOLDER [SEED] [--pelagic]` writes an example's files."""

import argparse
from pathlib import Path

from yearclass.example.pelagic import simulate_pelagic
from yearclass.example.previous import write_previous
from yearclass.example.simulate import simulate
from yearclass.example.write import write_example
from yearclass.example.write_pelagic import write_pelagic

parser = argparse.ArgumentParser(description="Write a simulated stock as Lowestoft files, with its true state.")
parser.add_argument("folder", type=Path)
parser.add_argument("seed", type=int, nargs="?")
parser.add_argument("--pelagic", action="store_true", help="the stock for the state-space model, as SAM's files")
options = parser.parse_args()
folder = options.folder.resolve()
seed = {} if options.seed is None else {"seed": options.seed}
if options.pelagic:
    write_pelagic(simulate_pelagic(**seed), folder)
else:
    simulation = simulate(**seed)
    write_example(simulation, folder)
    write_previous(simulation, folder / "previous.zip")
