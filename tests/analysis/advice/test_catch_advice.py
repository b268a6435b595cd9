"""The step `advice`, from the settings to what its sheet says."""

import re
import shutil

import pytest
import truth
from studying import shown_in_docs
from support import ROOT, run_briefly

from yearclass.analysis.advice.catch_advice import advise
from yearclass.errors import InputError
from yearclass.inputs.supplements.history import History
from yearclass.settings.advice import PastYear


def sheet(results):
    text = (results.folder.parent / "quarto/fish/advice.qmd").read_text(encoding="utf-8")
    return text.replace("\\", "").replace("\N{NO-BREAK SPACE}", " ")


def test_advice_in_memory_is_that_of_the_step(with_tac, history):
    past = History({year: PastYear(**figures) for year, figures in history.items()})
    earlier = (with_tac.stock, with_tac.assessment, with_tac.bootstrap, with_tac.equilibrium, with_tac.forecast)
    advice = advise(*earlier, with_tac.risk, past, with_tac.settings("advice"))
    assert advice.headline == with_tac.advice.headline
    assert advice.scenarios.equals(with_tac.advice.scenarios)


@pytest.mark.slow
def test_the_footnotes_give_each_base_and_the_missed_target(with_tac, tmp_path):
    text = sheet(run_briefly(shutil.copytree(with_tac.root.parent, tmp_path / "copy")))
    for words in (
        "compares the catch with the TAC for 2026, 30 000 t",
        "with the advice for 2026, 20 000 t",
        "Not reached even at F = 5.0: Catch = 1 000 000 t",
        "| 2025 | 21 000 | 25 000 | 39 000 | 39 091 |",
    ):
        assert words in text


@pytest.mark.slow
@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"advice": {"rule": "plan"}}, "needs a `plan`"),
        ({"advice": {"plan": {"target_f": 0.2, "max_change": 10}}}, "needs the TAC of 2026"),
        ({"advice": {"scenarios": [{"tac_change": 10}]}}, "needs the TAC of 2026"),
        ({"advice": {"scenarios": [{"f": 0.2, "ssb": 1000}]}}, "exactly one of"),
        ({"advice": {"history": "data/lanum.txt"}}, "lanum.txt"),
        ({"reference_points": {"fmsy": 0.2, "fmsy_lower": 0.3}}, "below Fmsy lower"),
    ],
)
def test_settings_that_cannot_be_met(advised, settings, message):
    with pytest.raises(InputError, match=message):
        advised(**settings)


@pytest.mark.slow
def test_a_collapsed_stock_gets_zero_catch_advice_that_reads_properly(tmp_path):
    stock = truth.simulate(failing_from=2008)
    settings = {
        "reference_points": {"blim": 30_000, "fmsy": 0.25},
        "advice": {"history": {2020: {"advice": 0, "tac": 0}}},
    }
    text = sheet(run_briefly(truth.project(tmp_path, stock, **settings)))
    assert (
        "Under the MSY approach, there should be zero catch in 2021: even then, the spawning stock stays below Blim in "
        "2022." in text
    )
    assert "Out of reach even with no catch: SSB(2022) = Blim, SSB(2022) = Bpa and SSB(2022) = MSY Btrigger" in text
    assert "The TAC for 2020 was zero" in text
    assert not re.search(
        r"\bnan\b|\binf\b|None|should not exceed|would be landed|the advised catch",
        text.replace("None in the data", "").replace("only the advised catch is advice", ""),
    )


def test_no_year_or_tonnage_is_typed_into_a_template():
    for template in (ROOT / "reports/pages").iterdir():
        assert not re.search(r"\d{4}|\d \d{3}", template.read_text(encoding="utf-8")), template.name


def settings_in_the_docs(*, on_discards_and_profit):
    """Those sections have other gears than the rest."""
    by_catch, *with_discards = shown_in_docs("mesh.md")
    if on_discards_and_profit:
        shown = with_discards + shown_in_docs("economics.md")
    else:
        shown = [by_catch, *shown_in_docs("stock-recruit.md"), *shown_in_docs("forecast.md")]
        shown += shown_in_docs("advice.md")
    return {section: keys for block in shown for section, keys in block.items()}


def test_the_settings_in_the_docs_run(advised):
    headline = advised(**settings_in_the_docs(on_discards_and_profit=False)).advice.headline
    assert headline.basis == "regional plan"
    assert headline.by_catch > 0


def test_the_settings_of_discards_and_profit_in_the_docs_run(advised):
    advice = advised(**settings_in_the_docs(on_discards_and_profit=True)).advice
    assert advice.headline.profit > 0
    assert advice.scenarios["catch"].iloc[-1] == pytest.approx(30_000)
