"""The worked cells."""

import pytest
from calculator import assert_worked

from yearclass.audit.arithmetic import mean, total, written
from yearclass.audit.worked.steps import worked_lines

pytestmark = pytest.mark.slow


def test_the_worked_cells_can_be_redone(audited):
    assert_worked(audited)


def test_a_step_need_not_have_worked_lines(seasonal):
    assert worked_lines("ageing", seasonal) == []


def test_arithmetic_is_written_for_a_calculator():
    assert written("{a} * {b}", a=1234.56789, b=-1e-5) == "1234.568 \N{MULTIPLICATION SIGN} (-0.00001)"
    assert (total([]), mean(["1", "2"])) == ("0", "(1 + 2) / 2")
