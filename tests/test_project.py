"""The project as a whole: its docs, its layers and its wheel."""

import json
import re

import jsonschema
import pytest
import yaml
from support import ROOT

from yearclass.inputs.quantities import QUANTITIES, quantity_named
from yearclass.settings.reference import reference_files
from yearclass.settings.schema import StockSettings

LAYERS = {
    "models": {"models"},
    "settings": {"settings"},
    "inputs": {"inputs", "settings", "models"},
    "results": {"results", "inputs", "models"},
    "audit": {"audit", "results", "inputs", "settings", "models"},
    "report": {"report", "audit", "results", "inputs", "settings", "models"},
}


@pytest.mark.parametrize("layer", LAYERS)
def test_imports_point_one_way(layer):
    package = ROOT / "src/yearclass"
    sources = "".join(path.read_text(encoding="utf-8") for path in (package / layer).rglob("*.py"))
    imported = set(re.findall(r"^\s*from yearclass\.(\w+)", sources, re.MULTILINE))
    assert {name for name in imported if layer == "models" or (package / name).is_dir()} <= LAYERS[layer]


def test_the_settings_manual_is_current():
    for name, text in reference_files().items():
        assert (ROOT / "docs" / name).read_text(encoding="utf-8") == text, "run `make docs`"


def test_links_in_the_docs_resolve():
    for page in (ROOT / "README.md", *(ROOT / "docs").glob("*.md")):
        for target in re.findall(r"\]\(([^)#:]+)[)#]", page.read_text(encoding="utf-8")):
            assert (page.parent / target).exists(), (page.name, target)


def test_the_published_schema_accepts_the_docs_settings_and_refuses_a_typo():
    validator = jsonschema.Draft202012Validator(
        json.loads((ROOT / "docs/stock.schema.json").read_text(encoding="utf-8"))
    )
    shown = re.search(r"```yaml\n(.*?)```", (ROOT / "docs/inputs.md").read_text(encoding="utf-8"), re.DOTALL)[1]
    for text in (shown, (ROOT / "config/stocks/example.yaml").read_text(encoding="utf-8")):
        validator.validate(yaml.safe_load(text))
        StockSettings.model_validate(yaml.safe_load(text))
    for wrong in ({"fbar_age": [2, 6]}, {"fbar_ages": [-1, 6]}, {"risk": {"replicates": 5}}):
        assert not validator.is_valid({"data": {"path": "d"}, **wrong})


def test_the_names_in_the_docs_are_recognised():
    rows = re.findall(
        r"^\| `(\w+)` \| ?(\d*) ?\|[^|]*\| ([^|]+) \|$",
        (ROOT / "docs/inputs.md").read_text(encoding="utf-8"),
        re.MULTILINE,
    )
    assert {name for name, _, _ in rows} == QUANTITIES.keys() - {"tuning"}
    for name, code, others in rows:
        assert QUANTITIES[name].code == (int(code) if code else None)
        assert {quantity_named(other, has_ages=True) for other in others.split(", ")} == {name}
