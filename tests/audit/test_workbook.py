"""The audit workbook's formulas, as a spreadsheet calculates them."""

import numpy as np
import pytest
from auditing import recalculated

pytestmark = pytest.mark.slow


def test_libreoffice_recalculates_the_workbook_to_our_values(audited, tmp_path_factory):
    book = recalculated(audited, tmp_path_factory)
    caught, yearly = (np.array(list(book[sheet].values)[1:], dtype=float) for sheet in ("Recomputed", "Summary"))
    assert caught[:, 1:] == pytest.approx(audited.data.catch_numbers.to_numpy(), rel=1e-9)
    assert yearly[:, 1:4] == pytest.approx(audited.assessment.summary[["catch", "ssb", "fbar"]].to_numpy(), rel=1e-9)
    advice = audited.advice.headline
    calculated = [book["Forecast"][f"B{row}"].value for row in (7, 8, 9)]
    assert calculated == pytest.approx([advice.catch, advice.ssb_advice_year, advice.ssb], rel=1e-9)
