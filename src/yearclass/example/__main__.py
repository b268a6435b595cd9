"""`python -m yearclass.example FOLDER [SEED]` writes the example's files."""

import argparse
from pathlib import Path

from yearclass.example.previous import write_previous
from yearclass.example.simulate import SEED, simulate
from yearclass.example.write import write_example

parser = argparse.ArgumentParser(description="Write a simulated stock as Lowestoft files, with its true state.")
parser.add_argument("folder", type=Path)
parser.add_argument("seed", type=int, nargs="?", default=SEED)
options = parser.parse_args()
simulation, folder = simulate(options.seed), options.folder.resolve()
write_example(simulation, folder)
write_previous(simulation, folder / "previous.zip")
