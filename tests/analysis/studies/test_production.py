"""Studies of the production model."""

import pytest
from studying import run_own_study, run_study, with_bundled_studies

from yearclass.errors import InputError


@pytest.mark.slow
def test_skipjack_gives_the_recomputed_optima(tmp_path):
    skipjack = run_study(with_bundled_studies(tmp_path), "skipjack", "production")
    optima = skipjack.fits.query("basis == 'biomass'")["optimal_f"].tolist()
    assert optima == pytest.approx([0.98, 1.11, 1.02, 1.19, 1.12, 1.28, 1.14, 1.30, 1.43, 1.65], abs=0.01)
    assert skipjack.truth.optimal_f == pytest.approx(1.61, abs=0.005)
    assert (tmp_path / "results/quarto/studies/skipjack/index.qmd").read_text("utf-8").count("Does not hold") == 2


@pytest.mark.parametrize(
    ("years", "case", "message"),
    [(2, {"recruitment": 0.8}, "has no effect"), (4, {"catchability": 1}, "without any catch")],
)
def test_a_cycle_that_the_seasons_cannot_follow(tmp_path, years, case, message):
    stock = {"seasons": 1, "m": 0.2, "recruits": 100, "weights": [0.1, 1, 2, 3, 4, 5]}
    settings = {"kind": "production", "stock": stock, "catchability": 0.05, "effort": list(range(1, 13))}
    with pytest.raises(InputError, match=message):
        run_own_study(tmp_path, settings | {"cycle_years": years, "cases": {"one": case}})
