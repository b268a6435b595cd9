"""The project as a whole: its docs and schemas."""

import json
import re

import jsonschema
import yaml
from support import ROOT

from yearclass.inputs.quantities import QUANTITIES, quantity_named
from yearclass.pipeline.reference import outputs_manual
from yearclass.settings.reference import reference_files
from yearclass.settings.schema import StockSettings


def test_the_settings_manual_is_current():
    for name, text in reference_files().items():
        assert (ROOT / "docs" / name).read_text(encoding="utf-8") == text, "run `make docs`"


def test_the_outputs_manual_is_current():
    assert (ROOT / "docs/reference/outputs.md").read_text(encoding="utf-8") == outputs_manual(), "run `make docs`"


def test_links_in_the_docs_resolve():
    for page in (ROOT / "README.md", *(ROOT / "docs").rglob("*.md")):
        for target in re.findall(r"\]\(([^)#:]+)[)#]", page.read_text(encoding="utf-8")):
            assert (page.parent / target).exists(), (page.name, target)


def test_the_published_schema_accepts_the_docs_settings_and_refuses_a_typo():
    validator = jsonschema.Draft202012Validator(
        json.loads((ROOT / "docs/stock.schema.json").read_text(encoding="utf-8"))
    )
    shown = re.search(r"```yaml\n(.*?)```", (ROOT / "docs/reference/inputs.md").read_text(encoding="utf-8"), re.DOTALL)[
        1
    ]
    for text in (shown, (ROOT / "config/stocks/example.yaml").read_text(encoding="utf-8")):
        validator.validate(yaml.safe_load(text))
        StockSettings.model_validate(yaml.safe_load(text))
    for wrong in ({"fbar_age": [2, 6]}, {"fbar_ages": [-1, 6]}, {"risk": {"replicates": 5}}):
        assert not validator.is_valid({"data": {"path": "d"}, **wrong})


def test_the_names_in_the_docs_are_recognised():
    rows = re.findall(
        r"^\| `(\w+)` \| ?(\d*) ?\|[^|]*\| ([^|]+) \|$",
        (ROOT / "docs/reference/inputs.md").read_text(encoding="utf-8"),
        re.MULTILINE,
    )
    assert {name for name, _, _ in rows} == QUANTITIES.keys() - {"tuning"}
    for name, code, others in rows:
        assert QUANTITIES[name].code == (int(code) if code else None)
        assert {quantity_named(other, has_ages=True) for other in others.split(", ")} == {name}
