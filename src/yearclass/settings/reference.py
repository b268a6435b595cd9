"""`python -m yearclass.settings.reference FOLDER` writes the settings' manual and JSON Schemas."""

import json
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any, get_origin

from pydantic import TypeAdapter
from pydantic.json_schema import GenerateJsonSchema
from pydantic_core.core_schema import ModelSchema

from yearclass.bundled import ROOT
from yearclass.files import write_text
from yearclass.settings import closed_loop
from yearclass.settings.advice import PastYear, Scenario
from yearclass.settings.data import Choice
from yearclass.settings.docstrings import field_docstrings
from yearclass.settings.fleet_studies import Claim, ProductionCase, PublishedFigure, PublishedFit, StudyGear
from yearclass.settings.fleets import CatchabilityChange, GearScenario
from yearclass.settings.project import section_of
from yearclass.settings.risk import CollapseCase
from yearclass.settings.sam import ParameterValue
from yearclass.settings.schema import ProjectSettings, StockSettings
from yearclass.settings.studies import (
    CohortStudy,
    CollapseStudy,
    Experiment,
    GearsStudy,
    ProductionStudy,
    Study,
    Trial,
    TrueCohort,
)
from yearclass.settings.types import Section

_INTRODUCTION = """\
# Settings

<!-- Generated from src/yearclass/settings/ by `make docs`. -->

Only `data.path` is required. A dot below stands for a level of indentation, so `data.plus_group` is:

```yaml
data:
  plus_group: 10
```

An unknown key is an error, with a suggestion. Editors can check and complete the files with the JSON Schemas
[stock.schema.json](../stock.schema.json), [config.schema.json](../config.schema.json) and
[study.schema.json](../study.schema.json).
"""
_PARTS = (
    *(Scenario, ParameterValue, GearScenario, CohortStudy, TrueCohort, Experiment, Trial, CollapseStudy, CollapseCase),
    *(GearsStudy, StudyGear, PublishedFigure, ProductionStudy, ProductionCase, PublishedFit, Claim, CatchabilityChange),
    *(closed_loop.Rule, closed_loop.Scenario),
)
_HEADER = "| Key | Default | Meaning |\n|---|---|---|"
_CHOICE_EXAMPLE = """\
```yaml
data:
  files:
    catch_numbers: {file: data/sole.xlsx, sheet: Captures, combine: sum}
```
"""


class _Described(GenerateJsonSchema):
    def model_schema(self, schema: ModelSchema) -> dict[str, Any]:
        described = super().model_schema(schema)
        section: type[Section] = schema["cls"]
        for name, docstring in field_docstrings(section).items():
            described["properties"][name]["description"] = docstring
        return described


def reference_files() -> dict[str, str]:
    manual = [_INTRODUCTION]
    files = {}
    for name, model in (("stock", StockSettings), ("config", ProjectSettings), ("study", Study)):
        manual += [f"## `{model.__doc__}`\n", _HEADER, *_rows(model), ""]
        described: TypeAdapter[Any] = TypeAdapter(
            CohortStudy | CollapseStudy | GearsStudy | ProductionStudy if model is Study else model
        )
        schema = {
            "$schema": "https://json-schema.org/draft/2020-12/schema",
            **described.json_schema(schema_generator=_Described),
        }
        files[f"{name}.schema.json"] = json.dumps(schema, indent=1) + "\n"
    for part in _PARTS:
        manual += [f"## {part.__doc__}\n", _HEADER, *_rows(part), ""]
    manual += [f"## {Choice.__doc__}\n", _CHOICE_EXAMPLE, _HEADER, *_rows(Choice), ""]
    return files | {"reference/settings.md": _with_folders("\n".join(manual))}


def _with_folders(manual: str) -> str:
    """A docstring links to a page of the docs by its name alone."""
    for page in (ROOT / "docs").glob("*/*.md"):
        if page.parent.name != "reference":
            manual = manual.replace(f"]({page.name}", f"](../{page.parent.name}/{page.name}")
    return manual


def _rows(model: type[Section], prefix: str = "") -> Iterator[str]:
    properties = model.model_json_schema()["properties"]
    for name, field in model.model_fields.items():
        docstring = field_docstrings(model).get(name)
        if docstring and not (issubclass(model, Study) and model is not Study and name in Study.model_fields):
            choices = ", ".join(f"`{choice}`" for choice in properties[name].get("enum", ()))
            meaning = " ".join(docstring.split()) + (f" One of {choices}." if choices else "")
            yield f"| `{prefix}{name}` | {'required' if field.is_required() else _default(field.default)} | {meaning} |"
        if (section := section_of(field.annotation)) and section not in (Choice, *_PARTS):
            keyed = get_origin(field.annotation) is dict or section is PastYear
            yield from _rows(section, f"{prefix}{name}.{('<year>.' if section is PastYear else '<name>.') * keyed}")


def _default(value: Any) -> str:
    if isinstance(value, dict) and value:
        return ""
    return "" if isinstance(value, Section) else f"`{value if isinstance(value, str) else json.dumps(value)}`"


if __name__ == "__main__":
    for file, text in reference_files().items():
        write_text(Path(sys.argv[1], file), text)
