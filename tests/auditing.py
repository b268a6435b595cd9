"""What the audit's tests share: the first release's project, edited results, and a recalculated workbook."""

import contextlib
import csv
import json
import math
import subprocess
import tarfile
from pathlib import Path

from openpyxl import load_workbook
from support import needs, read_rows

from yearclass.audit.provenance import hashes
from yearclass.cli.main import main
from yearclass.pipeline.state import records
from yearclass.settings.project import load_project

RELEASED = Path(__file__).parent / "released"
RELEASED_ARCHIVE = RELEASED / "archive.zip"
VERIFIED = "Verified: the results follow from the inputs and settings"
CORRECTION = "the cause is the change of yearclass"


def released_project(folder):
    with tarfile.open(RELEASED / "project.tar.xz") as packed:
        for member in packed:
            if member.isfile():
                (folder / member.name).parent.mkdir(parents=True, exist_ok=True)
                (folder / member.name).write_bytes(packed.extractfile(member).read())
    return folder


def command(capsys, *words):
    """Its exit status, and all that it printed."""
    status = main(list(map(str, words)))
    return status, "".join(capsys.readouterr())


def edit_json(path, change):
    """`change` alters the content in place."""
    content = json.loads(path.read_text(encoding="utf-8"))
    change(content)
    path.write_text(json.dumps(content, indent=2, ensure_ascii=False), encoding="utf-8")


def change_cell(path, column, row, change):
    rows = read_rows(path)
    value = change(float(rows[row][column]))
    rows[row][column] = "" if math.isnan(value) else repr(value)
    with path.open("w", encoding="utf-8", newline="") as table:
        writer = csv.DictWriter(table, list(rows[0]), lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)


def recalculated(results, tmp_path_factory):
    """The audit workbook, with the values that LibreOffice finds for its formulas."""
    file, folder = results.folder / "audit/audit.xlsx", tmp_path_factory.mktemp("workbook")
    assert load_workbook(file, data_only=True)["Forecast"]["B7"].value is None
    profile = f"-env:UserInstallation={(tmp_path_factory.getbasetemp() / 'libreoffice').as_uri()}"
    subprocess.run(
        [needs("soffice"), profile, "--headless", "--convert-to", "xlsx", "--outdir", folder, file],
        check=True,
        capture_output=True,
    )
    return load_workbook(folder / file.name, data_only=True)


def bring_hashes_into_line(folder):
    """In running order, since a record has the hashes of earlier records. A file that is gone is no longer listed."""

    def rehash(record):
        for side in ("inputs", "outputs"):
            record[side] = hashes(map(Path, record[side]))

    with contextlib.chdir(folder):
        for job in records(load_project()):
            edit_json(job.file, rehash)
