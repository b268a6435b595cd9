import numpy as np
import pytest
from support import EXAMPLE, PELAGIC, column, pelagic_project, run_steps, write_settings

from yearclass.example.pelagic import simulate_pelagic
from yearclass.example.simulate import FBAR_AGES, simulate
from yearclass.example.write import write_example
from yearclass.example.write_pelagic import write_pelagic

SEEDS = range(40)


def log_errors(folder, data):
    """ln(estimate / truth) of SSB and Fbar, (quantity, year)."""
    write_settings(folder, {"data": {"path": str(data)}, "fbar_ages": list(FBAR_AGES)})
    summary = run_steps(folder, "tuning").assessment.summary
    return np.log([summary[name] / column(data / "truth/summary.csv", name) for name in ("ssb", "fbar")])


def simulated_errors(folder, **options):
    write_example(simulate(**options), folder / "data")
    return log_errors(folder, folder / "data")


def test_the_bundled_files_are_the_generators(tmp_path):
    write_example(simulate(), tmp_path / "example")
    for made in sorted((tmp_path / "example").glob("*.txt")):
        assert made.read_text() == (EXAMPLE / made.name).read_text()
        assert made.read_text().startswith("SIMULATED")
    for name in ("numbers.csv", "fishing_mortality.csv"):
        assert column(tmp_path / "example/truth" / name, "value") == pytest.approx(
            column(EXAMPLE / "truth" / name, "value")
        )


def test_the_bundled_example_recovers_its_truth(tmp_path):
    """The bounds follow from the noise that was put in.

    An age's landings come from two gears, each with an error of 0.08, so their error is at most 0.08. Numbers
    and F are ratios and sums of such catches, and SSB and Fbar average several ages, so over the series
    their root mean square error should be below 0.08. The last year's survivors rest on three or more index
    values of error 0.25 or less: at most 0.25 / sqrt(3) = 0.14 for one age. No year may miss by two of those.
    """
    errors = log_errors(tmp_path, EXAMPLE)
    assert np.sqrt((errors**2).mean(axis=1)).max() < 0.08
    assert np.abs(errors).max() < 2 * 0.25 / np.sqrt(3)


def test_the_bundled_pelagic_files_are_the_generators(tmp_path):
    write_pelagic(simulate_pelagic(), tmp_path / "pelagic")
    for bundled in PELAGIC.glob("*.dat"):
        assert bundled.read_text() == (tmp_path / "pelagic" / bundled.name).read_text()
        assert bundled.read_text().startswith("SIMULATED")
    assert column(tmp_path / "pelagic/truth/summary.csv", "ssb") == pytest.approx(
        column(PELAGIC / "truth/summary.csv", "ssb")
    )


def test_the_pelagic_stocks_bands_hold_its_truth(tmp_path):
    """A 95% band should, in most years. Neighbouring years err together, so one stock cannot be held to 95%."""
    bands = run_steps(pelagic_project(tmp_path), "tuning").assessment.state_space.bands
    for quantity in ("ssb", "fbar", "recruitment"):
        band, true = bands[bands["quantity"] == quantity], column(PELAGIC / "truth/summary.csv", quantity)
        assert ((band["low"] < true) & (true < band["high"])).mean() > 0.8


@pytest.mark.long
def test_tuning_is_unbiased_over_many_simulated_stocks(tmp_path):
    """Pope's form overstates numbers by up to 4 % (Mesnil), which is allowed on top of three standard errors."""
    last_year = np.array([simulated_errors(tmp_path, seed=seed)[:, -1] for seed in SEEDS])
    standard_error = last_year.std(axis=0, ddof=1) / np.sqrt(len(SEEDS))
    assert (np.abs(last_year.mean(axis=0)) < 0.04 + 3 * standard_error).all()
    assert (last_year.std(axis=0) < 0.25 / np.sqrt(3)).all()
