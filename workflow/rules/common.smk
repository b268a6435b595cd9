import re

from yearclass.pipeline import handlers

files = handlers.prepare(config)

# These jobs start before any others that are ready, so that no core is left waiting for them at the end.
ON_THE_LONGEST_PATH = 1


def one_of(names):
    return "|".join(map(re.escape, names)) or "(?!)"


wildcard_constraints:
    stock=one_of(files.stocks),
    study=one_of(files.studies),
    run=r"[0-9a-f]+-of-\d+",
    part=r"\d+",
