"""The method `external`, and the reading of its files."""

import numpy as np
import pytest
from assessing import tuned
from support import all_notes
from truth import simulate, write_matrix

from yearclass.errors import InputError


class TestExternalFiles:
    @pytest.fixture
    def read(self, tmp_path):
        def read(change, **settings):
            stock = simulate()
            ages, numbers, f = change(stock.ages, stock.numbers.copy(), stock.f.copy())
            write_matrix(tmp_path / "n.csv", ages, numbers)
            write_matrix(tmp_path / "f.csv", ages, f)
            files = {"numbers": "n.csv", "fishing_mortality": "f.csv"}
            return stock, tuned(tmp_path, stock, "external", tuning={"external": files}, **settings)

        return read

    def test_mid_year_numbers_are_suspected(self, read):
        _, results = read(lambda ages, n, f: (ages, 0.85 * n, f))
        assert "typically 0.85 times those observed" in all_notes(results, "warning")

    def test_tables_that_another_method_leaves_aside(self, tmp_path):
        stock, files = simulate(), {"external": {"numbers": "n.csv", "fishing_mortality": "f.csv"}}
        with pytest.raises(InputError, match=r"n\.csv does not exist"):
            tuned(tmp_path, stock, "xsa", tuning=files)
        write_matrix(tmp_path / "n.csv", stock.ages, stock.numbers)
        write_matrix(tmp_path / "f.csv", stock.ages, stock.f)
        assert "are only compared with the assessment" in all_notes(
            tuned(tmp_path, stock, "xsa", tuning=files), "warning"
        )

    def test_older_ages_are_summed_into_the_plus_group(self, read):
        stock, results = read(lambda *same: same, data={"plus_group": 7})
        assert results.assessment.population.numbers[:, -1] == pytest.approx(stock.numbers[:, 6:].sum(axis=1))
        assert results.assessment.population.f[:, -1] == pytest.approx(stock.f[:, -1])

    @pytest.mark.parametrize(
        ("change", "message"),
        [
            (lambda ages, n, f: (ages, f, n), r"f.csv, line 2: F is above 10.*swapped"),
            (lambda ages, n, f: (ages, 1000 * n, f), r"typically 1000 times those observed"),
            (
                lambda ages, n, f: (ages[:-1], n[:, :-1], f[:, :-1]),
                r"n.csv, line 1: the last age is 8.*data.plus_group to 8",
            ),
            (lambda ages, n, f: (ages[1:], n[:, 1:], f[:, 1:]), r"does not cover age 1"),
            (
                lambda ages, n, f: (ages, n, np.where(f == f[4, 0], np.nan, f)),
                r"f.csv, line 6: F is missing for age 1 in 1994",
            ),
        ],
    )
    def test_files_that_do_not_fit_the_stock(self, read, change, message):
        with pytest.raises(InputError, match=message):
            read(change)
