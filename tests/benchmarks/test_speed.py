"""`make benchmark`. docs/validation.md holds the figures."""

import pytest
from oversized import PAST_LIMITS
from support import shared, yearclass
from yearclass.models.xsa import Control, xsa

from yearclass.inputs.load import load_stock
from yearclass.notes import Notes
from yearclass.settings.data import Data
from yearclass.steps.tuning.fleets import indices_at_age


def test_xsa_fit_on_plaice(benchmark):
    stock = load_stock(Data(path=str(shared("stocks/ple4"))), (2, 6), Notes()).stock
    indices, control = indices_at_age(stock, list(stock.fleets), Notes()), Control(plateau=5, shrinkage_ages=5)
    fit = benchmark(xsa, stock.catch_numbers, stock.biology.natural_mortality, indices, control, plus_group=True)
    assert fit.converged


@pytest.fixture(scope="module")
def plaice(tmp_path_factory):
    folder = tmp_path_factory.mktemp("plaice")
    yearclass("init", folder, "--from", shared("stocks/ple4"))
    (folder / "config/config.yaml").write_text("report: {engine: embedded}")
    assert yearclass("run", folder).returncode == 0
    return folder


@pytest.mark.parametrize("arguments", [("--", "--forceall"), ()], ids=["everything", "nothing_changed"])
def test_run_on_plaice(benchmark, plaice, arguments):
    done = benchmark.pedantic(yearclass, ("run", plaice, "--cores", 2, *arguments), rounds=3)
    assert done.returncode == 0


@pytest.mark.parametrize("name", PAST_LIMITS)
def test_refusing_a_file_past_a_limit(benchmark, tmp_path, name):
    PAST_LIMITS[name][0](tmp_path / name)
    assert benchmark.pedantic(yearclass, ("inspect", tmp_path / name), rounds=3).returncode == 2
