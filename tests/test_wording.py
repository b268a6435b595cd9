import pytest

from yearclass.wording import rounded, signed, spans, whole


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (0.35776, "0.36"),
        (0.202, "0.20"),
        (0.12665, "0.127"),
        (0.001567, "0.00157"),
        (1.168, "1.17"),
        (2.15678, "2.2"),
        (1, "1.00"),
        (0, "0"),
        (0.3 - 0.1, "0.20"),
        (3.14e-31, "3.1e-31"),
        (1.234e40, "1.23e+40"),
    ],
)
def test_ices_rounding(value, text):
    assert rounded(value) == text


@pytest.mark.parametrize(("value", "text"), [(9.546, "+9.5"), (-1.482, "-1.48"), (584, "+580"), (0, "0")])
def test_changes_carry_their_sign(value, text):
    assert signed(value) == text


def test_tonnes_are_whole_and_spaced():
    assert whole(26007.5) == "26\N{NO-BREAK SPACE}008"


def test_spans_join_runs():
    assert spans([1991, 1957, 1958, 1959, 1978, 1990]) == "1957-1959, 1978 and 1990-1991"


def test_a_small_catch_is_not_rounded_to_a_closure():
    assert [whole(value) for value in (0, 0.31, 3, 12.4)] == ["0", "0.31", "3", "12"]
