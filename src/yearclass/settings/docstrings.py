"""The docstrings of a model's fields, for the manuals. Pydantic can find them, but would at the start of every run."""

import ast
import inspect
from functools import cache
from itertools import pairwise

from pydantic import BaseModel


@cache
def field_docstrings(model: type[BaseModel]) -> dict[str, str]:
    docstrings: dict[str, str] = {}
    for parent in model.__bases__:
        if issubclass(parent, BaseModel) and parent is not BaseModel:
            docstrings = field_docstrings(parent) | docstrings
    (definition,) = ast.parse(inspect.getsource(model)).body
    assert isinstance(definition, ast.ClassDef)
    for statement, following in pairwise([*definition.body, None]):
        if isinstance(statement, ast.AnnAssign):
            name = ast.unparse(statement.target)
            docstrings.pop(name, None)
            if isinstance(following, ast.Expr):
                docstrings[name] = inspect.cleandoc(ast.literal_eval(following.value))
    return docstrings
