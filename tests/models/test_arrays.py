import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from yearclass.models.arrays import solve_increasing

SHAPES = {
    "line": lambda x: x,
    "saturating": lambda x: -np.expm1(-8 * x),
    "steep": lambda x: np.expm1(30 * x),
    "flat at the root": lambda x: x**3,
    "jump": lambda x: np.where(x < 0, -1.0, 1.0),
    "zero from the root on": lambda x: np.minimum(x, 0),
}


@pytest.mark.parametrize("shape", SHAPES)
@given(root=st.floats(1e-9, 4.999))
def test_the_root_is_found_to_a_doubles_precision(shape, root):
    assert solve_increasing(lambda x: SHAPES[shape](x - root), 0.0, 5.0) == pytest.approx(root, rel=2e-15, abs=1e-18)


def test_without_a_crossing_the_result_is_the_nearer_end():
    assert solve_increasing(lambda x: x - np.array([-1, 0.25, 5, 9]), 0.25, 5.0).tolist() == [0.25, 0.25, 5, 5]


def test_no_element_depends_on_the_others():
    def solve(targets):
        return solve_increasing(lambda x: x / (0.2 + x) - targets, 0.0, 5.0)

    targets = np.random.default_rng(0).uniform(-0.1, 1.1, 50)
    assert solve(targets).tolist() == [solve(one) for one in targets]


def test_a_smooth_function_takes_few_trials():
    trials = []
    solve_increasing(lambda x: trials.append(x) or -np.expm1(-x) - 0.3, 0.0, 5.0)
    assert len(trials) < 16
