"""The project as a whole: its docs and schemas."""

import json
import re
import tomllib

import jsonschema
import yaml
from manual import DOCS, all_pages, anchors, links, manual_pages, sidebar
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


def test_links_in_the_docs_lead_to_a_file_and_a_heading():
    broken = []
    for page in all_pages():
        for file, anchor in links(page):
            if not file.exists() or (anchor and file.suffix == ".md" and anchor not in anchors(file)):
                broken.append(f"{page.relative_to(ROOT)}: {file.name}#{anchor}")
    assert broken == []


def test_every_page_is_linked_from_the_manuals_front_page_and_is_in_the_sidebar():
    front = DOCS / "README.md"
    linked = {front, *(file for file, _ in links(front))}
    assert [page.name for page in manual_pages() if page not in linked] == []
    assert sorted(sidebar()) == manual_pages()
    assert front in {file for file, _ in links(ROOT / "README.md")}


def test_the_citation_names_this_release():
    citation = yaml.safe_load((ROOT / "CITATION.cff").read_text(encoding="utf-8"))
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    assert (citation["version"], citation["license"]) == (project["version"], project["license"])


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
