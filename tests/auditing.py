"""What the tests of verify share: the first release's project, and edits whose hashes are brought into line."""

import contextlib
import json
import tarfile
from pathlib import Path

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


def bring_hashes_into_line(folder):
    """In running order, since a record has the hashes of earlier records. A file that is gone is no longer listed."""

    def rehash(record):
        for side in ("inputs", "outputs"):
            record[side] = hashes(map(Path, record[side]))

    with contextlib.chdir(folder):
        for job in records(load_project()):
            edit_json(job.file, rehash)
