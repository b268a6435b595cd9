from itertools import groupby

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from support import read_rows, shared

from yearclass.models.cohort import baranov_f, cohort_analysis


def forward(recruits, f, m):
    """One cohort's numbers and catches, written out apart from the models."""
    z = f + m
    numbers = recruits * np.exp(-np.concatenate([[0], np.cumsum(z)[:-1]]))
    return numbers, numbers * f / z * (1 - np.exp(-z))


def analyse_one_cohort(catches, m, terminal_f, equation="baranov"):
    catch = np.ones((len(catches), len(catches)))
    np.fill_diagonal(catch, catches)
    result = cohort_analysis(catch, np.full(catch.shape, m), terminal_f, plus_group=False, equation=equation)
    return result.numbers.diagonal(), result.f.diagonal()


@pytest.mark.parametrize(("table", "row_count"), [("1", 60), ("2", 60), ("3", 55), ("4", 33), ("5", 48)])
def test_mesnil_tables(table, row_count):
    """The paper prints F to 0.01 and N to 0.1, and sometimes truncates."""
    reference = read_rows(shared("papers/tables/cohort-reference.csv"))
    rows = [row for row in read_rows(shared("papers/tables/cohort-tables-1-to-5.csv")) if row["table"] == table]
    assert len(rows) == row_count
    for (cohort, m, terminal_f, multiplier), case in groupby(
        rows, lambda row: (row["cohort"], row["m"], row["terminal_f"], row["catch_multiplier"])
    ):
        true_f = np.array([float(row["f"]) for row in reference if row["cohort"] == cohort])
        catches = forward(10_000, true_f, 0.2)[1] * float(multiplier)
        numbers, f = analyse_one_cohort(catches, float(m), float(terminal_f))
        printed = list(case)
        assert f == pytest.approx([float(row["f"]) for row in printed], abs=0.011)
        assert numbers == pytest.approx([float(row["numbers"]) for row in printed], abs=0.11, rel=1e-4)


def test_mesnil_worked_cohort():
    numbers, f = analyse_one_cohort([100, 1020, 2000, 1450, 580, 170], 0.2, 0.7)
    assert f == pytest.approx([0.01106, 0.14876, 0.48132, 0.78686, 0.87640, 0.7], abs=5e-6)
    assert numbers == pytest.approx([10030.1, 8121.6, 5730.3, 2899.2, 1080.7, 368.3], abs=0.05)


@given(arrays(float, 7, elements=st.floats(1e-6, 4)), st.floats(0.01, 1.5))
def test_the_true_terminal_f_recovers_the_cohort(true_f, m):
    true_numbers, catches = forward(1e6, true_f, m)
    numbers, f = analyse_one_cohort(catches, m, true_f[-1])
    assert f == pytest.approx(true_f, rel=1e-8)
    assert numbers == pytest.approx(true_numbers, rel=1e-8)


def test_pope_follows_equation_17():
    catches, m = [100, 1020, 2000, 1450], 0.25
    numbers, f = analyse_one_cohort(catches, m, 0.7, "pope")
    expected = [catches[-1] * 0.95 / (0.7 * (1 - np.exp(-0.95)))]
    for catch in catches[-2::-1]:
        expected.insert(0, expected[0] * np.exp(m) + catch * np.exp(m / 2))
    assert numbers == pytest.approx(expected, rel=1e-12)
    assert f == pytest.approx([*(-np.diff(np.log(expected)) - m), 0.7], rel=1e-10)


@given(arrays(float, 6, elements=st.floats(0.01, 1.2)), st.floats(0.01, 0.3))
def test_pope_is_within_four_per_cent_in_its_range(true_f, m):
    true_numbers, catches = forward(1e4, true_f, m)
    assert analyse_one_cohort(catches, m, true_f[-1], "pope")[0] == pytest.approx(true_numbers, rel=0.04)


@given(st.floats(1e-9, 1e9), st.floats(0.01, 3))
def test_the_root_is_never_the_false_one(catch, m):
    f = baranov_f(np.array(catch), np.array(1.0), np.array(m))
    assert f > 0
    assert f / (f + m) * np.expm1(f + m) == pytest.approx(catch, rel=1e-10)


@pytest.mark.parametrize("true_f", [[0.3, 0.0, 0.4, 0.5], [0.3, 0.4, 0.5, 0.0], [0.0, 0.5, 0.0, 0.0]])
def test_a_zero_catch_means_zero_f_even_in_the_last_cell(true_f):
    true_numbers, catches = forward(1e4, np.array(true_f), 0.2)
    numbers, f = analyse_one_cohort(catches, 0.2, 0.5)
    assert f == pytest.approx(true_f, abs=1e-12)
    assert numbers == pytest.approx(true_numbers, rel=1e-10)


def test_a_cohort_never_caught_takes_the_mean_of_the_others():
    catch = np.array([[0, 50, 20], [0, 200, 30], [0, 70, 90], [0, 60, 25.0]])
    numbers = cohort_analysis(catch, np.full(catch.shape, 0.2), 0.5, plus_group=False).numbers
    assert numbers[-1, 0] == pytest.approx(np.prod(numbers[:-1, 0]) ** (1 / 3))


def test_the_plus_group_uses_its_own_catch_and_m_or_else_last_years_survivors():
    catch = np.array([[90, 50, 20], [80, 40, 0], [70, 60, 10.0]])
    m = np.tile([0.3, 0.2, 0.6], (3, 1))
    result = cohort_analysis(catch, m, 0.4, plus_group=True)
    assert result.numbers[0, 2] == pytest.approx(20 * 1.0 / (0.4 * (1 - np.exp(-1.0))))
    assert result.numbers[1, 2] == pytest.approx(
        result.numbers[0, 1] * np.exp(-0.6) + result.numbers[0, 2] * np.exp(-1.0)
    )
    assert result.f[1, 2] == 0
