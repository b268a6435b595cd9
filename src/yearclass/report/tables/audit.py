"""What the audit page shows of the steps' records."""

import json
from pathlib import Path

from yearclass.audit.provenance import flattened, is_raw
from yearclass.audit.trail import METHODS, chain
from yearclass.labels import STAGES
from yearclass.layout import RECORD
from yearclass.report.markdown import Markdown, table
from yearclass.report.view import StockView
from yearclass.wording import capitalised, listed, signed_whole, whole

_MOST_CELLS = 30


class Trail:
    def __init__(self, view: StockView) -> None:
        self.methods, self.chain = METHODS, chain(view.results, "advice")
        self.records = {step: view.results.json(f"{step}/{RECORD}") for step in METHODS}
        self.worked = view.results.json("audit/worked.json")["steps"]
        self.checks = sum(len(record["checks"]) for record in self.records.values())
        self.versions = listed(f"{name} {own}" for name, own in self.records["advice"]["versions"].items())
        self.raw_files = {
            name: (step, own)
            for step in self.chain
            for name, own in self.records[step]["inputs"].items()
            if is_raw(name)
        }

    def raw_table(self) -> Markdown:
        rows = [(name, step, own[:16]) for name, (step, own) in sorted(self.raw_files.items())]
        caption = "The raw files that the steps could read. Each step's record has the whole hashes."
        return table("raw", caption, ("File", "Step", "SHA-256 begins"), rows, text_columns=(0, 1, 2))

    def inputs(self, step: str) -> str:
        groups: dict[str, list[str]] = {}
        for name in self.records[step]["inputs"]:
            groups.setdefault("raw files" if is_raw(name) else Path(name).parent.name, []).append(Path(name).name)
        return (
            "; ".join(
                f"from {origin}, {listed(names) if len(names) < 6 else f'{len(names)} files'}"
                for origin, names in groups.items()
            )
            or "nothing"
        )

    def settings(self, step: str, *, default: bool) -> str:
        record = self.records[step]
        own = {
            key: value for key, value in flattened(record["settings"]).items() if (key in record["defaults"]) == default
        }
        return "; ".join(f"{key} = {json.dumps(value, ensure_ascii=False)}" for key, value in own.items())


def changes(view: StockView) -> Markdown:
    found = view.comparison
    rows = [
        (capitalised(STAGES[row["stage"]]), signed_whole(row["change"]), whole(row["catch"]))
        for row in view.results.rows("comparison/steps.csv")
    ]
    caption = (
        f"From the advice for {found['old_year']}, {whole(found['old_catch'])} t. Each share depends on this order."
    )
    tables = [table("stages", caption, ("Change", "Effect (t)", "Advice after it (t)"), rows)]
    if settings := [tuple(row.values()) for row in view.results.rows("comparison/settings.csv")]:
        tables.append(
            table("settings", "Changed settings.", ("Setting", "Before", "Now"), settings, text_columns=(0, 1, 2))
        )
    if revised := [row for row in view.results.rows("comparison/cells.csv") if row["status"] == "revised"]:
        cells = [
            (
                row["quantity"].replace("_", " "),
                row["fleet"],
                row["year"],
                whole(row["age"]),
                f"{row['old']:.6g}",
                f"{row['new']:.6g}",
            )
            for row in revised[:_MOST_CELLS]
        ]
        caption = (
            "Revised data" + f": the first {_MOST_CELLS} of {len(revised)} cells" * (len(revised) > _MOST_CELLS) + "."
        )
        tables.append(
            table("revised", caption, ("Quantity", "Fleet", "Year", "Age", "Before", "Now"), cells, text_columns=(0, 1))
        )
    return Markdown("\n\n".join(tables))
