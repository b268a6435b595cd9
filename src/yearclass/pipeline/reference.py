"""`python -m yearclass.pipeline.reference FOLDER` writes the manual of the result files, from their declarations."""

import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any, get_args

from yearclass.analysis.document import Document
from yearclass.analysis.result import Column, DocumentFile, File, Files, MatrixFile, OptionalFiles, TableFile
from yearclass.files import write_text
from yearclass.pipeline.steps import COMPUTING_STEPS, GRAPHS, STOCK_STEPS, Step, result_type
from yearclass.settings.docstrings import field_docstrings

_INTRODUCTION = """\
# Outputs

<!-- Generated from the result types by `make docs`. -->

To find a figure, look under the step that makes it. The advised catch, for example, is `catch` in
`results/<stock>/advice/advice.json`. In Python, [`open_results`](library.md#open-a-projects-results) gives any table as
a DataFrame.

Tables are tidy CSV at full precision, and an empty cell is a missing value. A step that has nothing to put in a table
writes its header alone. Numbers of fish are in thousands, mean weights in kg and biomasses in tonnes. Each step's
folder also holds its [record](auditing.md#records), `step.json`. Every JSON file has a `format_version`, now 1; that of
the record covers the step's CSV files too.

A study writes to `results/studies/<study>/`. The Quarto project is `results/quarto/`, and the [site](report.md) is
`results/site/`.
"""


def outputs_manual() -> str:
    parts = [_INTRODUCTION]
    groups: list[type[Files]] = []
    for step in COMPUTING_STEPS.values():
        parts += _step_section(step, groups)
    for step in GRAPHS["catch_and_effort"].steps.values():
        if step.result != STOCK_STEPS[step.name].result:
            parts += _step_section(step, groups)
    for group in groups:
        parts += [f"## {_title(group)}\n", *_file_table(list(group.files()))]
    return "\n".join(parts)


def _step_section(step: Step, groups: list[type[Files]]) -> list[str]:
    """Adds to `groups` those that it refers to."""
    heading = f"`{step.name}/`" if step.name in STOCK_STEPS else f"A {step.name.replace('_', ' ')}"
    if step.kind == "catch_and_effort":
        heading += " of a stock without ages"
    introduction, files = step.does, []
    for _, declared in result_type(step.name, step.kind).declared():
        if not isinstance(declared, type):
            files.append(declared)
            continue
        if declared not in groups:
            groups.append(declared)
        writes = "may also write" if issubclass(declared, OptionalFiles) else "writes"
        introduction += f' It {writes} the files under "[{_title(declared)}](#{_anchor(declared, groups)})".'
    return [f"## {heading}\n", f"{introduction}\n", *_file_table(files)]


def _title(group: type[Files]) -> str:
    return str(group.__doc__).removesuffix(".")


def _anchor(group: type[Files], groups: list[type[Files]]) -> str:
    """As GitHub makes it from the heading, which it numbers if an earlier one is the same."""
    anchor = re.sub(r"[^\w -]", "", _title(group).lower()).replace(" ", "-")
    repeats = sum(_title(earlier) == _title(group) for earlier in groups[: groups.index(group)])
    return f"{anchor}-{repeats}" if repeats else anchor


def _file_table(files: list[File]) -> list[str]:
    if not files:
        return []
    rows = [f"| `{file.name}` | {file.meaning} | {'<br>'.join(_contents(file))} |" for file in files]
    return ["| File | Holds | Columns or keys |", "|---|---|---|", *rows, ""]


def _contents(file: File) -> list[str]:
    if isinstance(file, MatrixFile):
        return [f"`year`, `age`, `value`{_in(file.unit)}"]
    if isinstance(file, TableFile):
        return [_column(column) for column in file.columns]
    if isinstance(file, DocumentFile):
        return list(_keys(file.kind))
    return []


def _column(column: Column) -> str:
    return f"`{column.name}`{_in(column.unit)}: {column.meaning}"


def _in(unit: str) -> str:
    return f" ({unit})" if unit else ""


def _keys(document: type[Document], prefix: str = "") -> Iterator[str]:
    meanings = field_docstrings(document)
    for name, field in document.model_fields.items():
        meaning = " ".join(meanings.get(name, "").split()).removesuffix(".")
        yield f"`{prefix}{name}`: {meaning}" if meaning else f"`{prefix}{name}`"
        if inner := _document_within(field.annotation):
            by_name = "<name>." if "dict[" in str(field.annotation) else ""
            yield from _keys(inner, f"{prefix}{name}.{by_name}")


def _document_within(annotation: Any) -> type[Document] | None:
    if isinstance(annotation, type) and issubclass(annotation, Document):
        return annotation
    for argument in get_args(annotation):
        if document := _document_within(argument):
            return document
    return None


if __name__ == "__main__":
    write_text(Path(sys.argv[1], "reference/outputs.md"), outputs_manual())
