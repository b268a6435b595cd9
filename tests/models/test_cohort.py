from itertools import groupby

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from support import read_rows, shared

from yearclass.models.catch_equation import analyse_cohort, baranov_f
from yearclass.models.cohort import Fishery, cohort_analysis, with_terminal_f_scaled
from yearclass.models.dynamics import Season


def forward(recruits, f, m):
    """One cohort's numbers and catches, written out apart from the models."""
    z = f + m
    numbers = recruits * np.exp(-np.concatenate([[0], np.cumsum(z)[:-1]]))
    return numbers, numbers * f / z * (1 - np.exp(-z))


def analyse_one_cohort(catches, m, terminal_f, equation="baranov", **options):
    catch = np.ones((len(catches), len(catches)))
    np.fill_diagonal(catch, catches)
    result = cohort_analysis(Fishery(catch, np.full(catch.shape, m), False, equation, **options), terminal_f)
    return result.numbers.diagonal(), result.f.diagonal()


@pytest.mark.parametrize(("table", "row_count"), [("1", 60), ("2", 60), ("3", 55), ("4", 33), ("5", 48)])
@pytest.mark.shared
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
    numbers = cohort_analysis(Fishery(catch, np.full(catch.shape, 0.2), False), 0.5).numbers
    assert numbers[-1, 0] == pytest.approx(np.prod(numbers[:-1, 0]) ** (1 / 3))


def test_the_plus_group_uses_its_own_catch_and_m_or_else_last_years_survivors():
    catch = np.array([[90, 50, 20], [80, 40, 0], [70, 60, 10.0]])
    m = np.tile([0.3, 0.2, 0.6], (3, 1))
    result = cohort_analysis(Fishery(catch, m, True), 0.4)
    assert result.numbers[0, 2] == pytest.approx(20 * 1.0 / (0.4 * (1 - np.exp(-1.0))))
    assert result.numbers[1, 2] == pytest.approx(
        result.numbers[0, 1] * np.exp(-0.6) + result.numbers[0, 2] * np.exp(-1.0)
    )
    assert result.f[1, 2] == 0


def by_days(recruits, f, m, start, end, days=4000):
    """One cohort stepped through each year in small equal parts, with no closed form."""
    time = (np.arange(days) + 0.5) / days
    fishing = ((time > start) & (time < end)) / (end - start)
    numbers, catches = [recruits], []
    for year_f in f:
        z = (year_f * fishing + m) / days
        alive = numbers[-1] * np.exp(z / 2 - np.cumsum(z))
        catches.append((alive * year_f * fishing).sum() / days)
        numbers.append(numbers[-1] * np.exp(-z.sum()))
    return np.array(numbers[:-1]), np.array(catches)


@pytest.mark.parametrize("season", [(0, 0.25), (0.3, 0.55), (0.9, 1)])
def test_a_fishing_season(season):
    true_f = np.array([0.1, 0.6, 1.1, 0.8])
    true_numbers, catches = by_days(1e4, true_f, 0.6, *season)
    numbers, f = analyse_one_cohort(catches, 0.6, 0.8, season=Season(*season))
    assert f == pytest.approx(true_f, rel=1e-5)
    assert numbers == pytest.approx(true_numbers, rel=1e-5)


@pytest.mark.parametrize("k", [0, 0.2, 1])
@pytest.mark.parametrize("equation", ["baranov", "pope"])
def test_a_catch_taken_at_one_time_follows_equation_18(k, equation):
    catches, m = np.array([100, 1020, 2000, 1450.0]), 0.4
    numbers, _ = analyse_one_cohort(catches, m, 0.7, equation, season=Season(k, k))
    assert numbers[:-1] == pytest.approx(catches[:-1] * np.exp(k * m) + numbers[1:] * np.exp(m), rel=1e-12)
    assert numbers[-1] == pytest.approx(1450 * np.exp(k * m) / (1 - np.exp(-0.7)))


@given(arrays(float, 6, elements=st.floats(0.05, 2)), arrays(float, 6, elements=st.floats(0.01, 2)))
def test_steps_of_unequal_length(lengths, true_f):
    m = np.linspace(0.6, 0.2, 6)
    true_numbers, catches = forward(1e6, true_f * lengths, m * lengths)
    numbers, f = analyse_cohort(catches, m, true_f[-1], lengths=lengths)
    assert f == pytest.approx(true_f, rel=1e-8)
    assert numbers == pytest.approx(true_numbers, rel=1e-8)


def test_a_year_in_three_steps_is_a_year_with_a_season():
    catches = [300.0, 900.0, 400.0]
    yearly, _ = analyse_one_cohort(catches, 0.3, 0.5, season=Season(0.2, 0.6))
    in_steps = np.array([[0, catch, 0] for catch in catches]).ravel()
    numbers, _ = analyse_cohort(in_steps, 0.3, 0.5 / 0.4, lengths=np.tile([0.2, 0.4, 0.4], 3))
    assert numbers[::3] == pytest.approx(yearly, rel=1e-12)


def test_catches_summed_to_extinction_follow_equation_13():
    true_numbers, catches = forward(1e4, np.array([0.1, 0.3, *[0.5] * 80]), 0.2)
    summed = np.array([*catches[:3], catches[3:].sum()])
    for numbers, _ in (
        analyse_one_cohort(summed, 0.2, 0.5, to_extinction=True),
        analyse_cohort(summed, 0.2, 0.5, to_extinction=True),
    ):
        assert numbers == pytest.approx(true_numbers[:4], rel=1e-10)
    assert analyse_one_cohort(summed, 0.2, 0.5)[0][-1] > 1.9 * true_numbers[3]


@pytest.mark.parametrize("equation", ["baranov", "pope"])
def test_several_terminal_f_at_once_and_by_scaling(equation):
    catch = np.array([[90, 50, 20, 9], [80, 40, 0, 0], [70, 60, 10, 5], [60, 0, 30, 7.0]])
    fishery = Fishery(catch, np.full(catch.shape, 0.2), True, equation)
    together = cohort_analysis(fishery, np.array([0.3, 0.6])[:, None, None])
    low, high = cohort_analysis(fishery, 0.3), cohort_analysis(fishery, 0.6)
    assert together.numbers == pytest.approx(np.array([low.numbers, high.numbers]), rel=1e-12)
    assert with_terminal_f_scaled(fishery, low, 2).numbers == pytest.approx(high.numbers, rel=1e-12)
