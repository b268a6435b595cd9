"""A missing cell in the plus group, followed as far as the equilibrium."""

import numpy as np
import pytest
from support import all_notes, example_project, run_steps

from yearclass.errors import InputError


def test_a_missing_cell_in_the_plus_group_is_filled_openly_or_refused(tmp_path):
    def without_last_value(file):
        path = example_project(tmp_path / file) / "data" / file
        path.write_text(path.read_text().rstrip().rpartition(" ")[0] + " NA\n")
        return run_steps(tmp_path / file, "equilibrium")

    filled = without_last_value("west.txt")
    assert "stock weights are missing for age 10 in 2025" in all_notes(filled)
    assert np.isfinite(filled.equilibrium.curve["ssb_per_recruit"]).all()
    with pytest.raises(InputError, match=r"wela.txt, line 40: .* age 10 in 2025"):
        without_last_value("wela.txt")
