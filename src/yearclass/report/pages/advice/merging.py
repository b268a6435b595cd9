"""One row for all the scenarios that come to the same."""

from collections.abc import Sequence

import pandas as pd

from yearclass.messages import Language, joined
from yearclass.report.tables import Column


def merge_equal_rows(scenarios: pd.DataFrame, outcomes: Sequence[Column], language: Language) -> pd.DataFrame:
    """The first of the rows whose `outcomes` are written alike, with all their bases in its own, in `language`."""
    positions_by_outcome: dict[tuple[str, ...], list[int]] = {}
    for position, cells in enumerate(zip(*(column.cells for column in outcomes), strict=True)):
        positions_by_outcome.setdefault(cells, []).append(position)
    first_rows, bases = [], []
    for positions in positions_by_outcome.values():
        names: list[str] = []
        for basis in map(language, scenarios["basis"].iloc[positions]):
            if not any(name == basis or name.endswith(f": {basis}") for name in names):  # a rule's clause may repeat it
                names.append(basis)
        first_rows.append(positions[0])
        bases.append(str(language(joined(names))))
    return scenarios.iloc[first_rows].assign(basis=bases)
