import math

import pytest

from yearclass.audit.arithmetic import figure
from yearclass.messages import Message
from yearclass.wording import THOUSANDS, decimals, formatted, rounded, signed, spaced, whole, without_noise


@pytest.mark.parametrize(
    ("value", "form", "text"),
    [
        (1234567.0, "g", "1234567"),
        (12345.0, ".3g", "12300"),
        (0.00002, "g", "0.00002"),
        (0.00002, "+g", "+0.00002"),
        (-2e6, "+g", "-2000000"),
        (3e-20, "g", "3e-20"),
        (4e30, "g", "4e+30"),
        (4.2e30, ".2f", "4.2e+30"),
        (0.256, ".2f", "0.26"),
        (math.nan, "g", "nan"),
    ],
)
def test_an_exponent_stands_only_for_too_many_zeros(value, form, text):
    assert formatted(value, form) == text
    assert Message.build(f"{{value:{form}}}", {"value": value}) == text


def test_large_amounts_are_spaced_and_keep_their_units():
    written = [spaced(value).replace(THOUSANDS, " ") for value in (2900123.4, 2e6, 57499.26, 0.3125, 1.5e-5)]
    assert written == ["2 900 123", "2 000 000", "57 499.3", "0.3125", "0.000015"]


def test_no_number_runs_to_dozens_of_digits():
    assert [whole(4.2e30), decimals(4.2e30), figure(4.2e30), figure(4.2e-30)] == [*["4.2e+30"] * 3, "4.2e-30"]
    assert [whole(math.inf), rounded(-math.inf), signed(without_noise(2e-16))] == ["inf", "-inf", "0"]
