"""The audit workbook's formulas, as a spreadsheet calculates them."""

import subprocess

import numpy as np
import pytest
from openpyxl import load_workbook
from support import needs


def test_libreoffice_recalculates_the_workbook_to_our_values(audited, tmp_path, tmp_path_factory):
    file = audited.folder / "audit/audit.xlsx"
    assert load_workbook(file, data_only=True)["Forecast"]["B7"].value is None
    profile = f"-env:UserInstallation={(tmp_path_factory.getbasetemp() / 'libreoffice').as_uri()}"
    subprocess.run(
        [needs("soffice"), profile, "--headless", "--convert-to", "xlsx", "--outdir", tmp_path, file],
        check=True,
        capture_output=True,
    )
    book = load_workbook(tmp_path / file.name, data_only=True)
    caught, yearly = (np.array(list(book[sheet].values)[1:], dtype=float) for sheet in ("Recomputed", "Summary"))
    assert caught[:, 1:] == pytest.approx(audited.data.catch_numbers.to_numpy(), rel=1e-9)
    assert yearly[:, 1:4] == pytest.approx(audited.assessment.summary[["catch", "ssb", "fbar"]].to_numpy(), rel=1e-9)
    advice = audited.advice.headline
    calculated = [book["Forecast"][f"B{row}"].value for row in (7, 8, 9)]
    assert calculated == pytest.approx([advice.catch, advice.ssb_advice_year, advice.ssb], rel=1e-9)
