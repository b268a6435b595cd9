import ast
import inspect

import pytest
from support import all_notes, example_project, run_steps

from yearclass.analysis.outlook.stock_recruit import DEGENERACIES
from yearclass.errors import InputError
from yearclass.messages import Language
from yearclass.models.stock_recruit import PARAMETERS, degeneracy


def test_every_reason_that_the_model_can_give_is_a_message():
    """The reasons are read from the model's source, so that one which is added there fails here."""
    (function,) = ast.parse(inspect.getsource(degeneracy)).body
    constants = {node.value for node in ast.walk(function) if isinstance(node, ast.Constant)}
    texts = {constant for constant in constants if isinstance(constant, str)}
    assert texts - {ast.get_docstring(function), *PARAMETERS} == set(DEGENERACIES)
    french = Language("fr")
    assert all(french(reason) != reason for reason in DEGENERACIES.values())


def test_a_degenerate_curve_is_not_used_unawares(tmp_path):
    settings = {"forecast": {"recruitment": {"method": "curve"}}, "stock_recruit": {"model": "depensatory"}}
    with pytest.raises(InputError, match="is depensatory, which is degenerate for this stock"):
        run_steps(example_project(tmp_path / "refused", **settings), "forecast")
    settings["stock_recruit"]["accept_degenerate"] = True
    results = run_steps(example_project(tmp_path / "accepted", **settings), "forecast")
    assert "used although it is degenerate" in all_notes(results, "warning")
    assert "depensatory" not in results.equilibrium.msy["model"].tolist()
