"""`yearclass archive`."""

import json
import zipfile

import pytest
from auditing import command
from support import example_project, run_steps

from yearclass.cli.main import main

LANDINGS = "data/lanum.txt"


@pytest.fixture(scope="module")
def archive(tmp_path_factory):
    folder = example_project(tmp_path_factory.mktemp("example"))
    run_steps(folder, reuse=True)
    assert main(["archive", str(folder), "-o", str(folder / "archive.zip")]) == 0
    return folder / "archive.zip"


def test_an_archive_is_an_ro_crate(archive):
    with zipfile.ZipFile(archive) as crate:
        graph = {entity["@id"]: entity for entity in json.loads(crate.read("ro-crate-metadata.json"))["@graph"]}
        assert {part["@id"] for part in graph["./"]["hasPart"]} == set(crate.namelist()) - {"ro-crate-metadata.json"}
        assert graph["ro-crate-metadata.json"]["conformsTo"] == {"@id": "https://w3id.org/ro/crate/1.1"}
        assert b"numpy==" in crate.read("packages.txt")


def test_an_edited_archive_is_not_verified(archive, tmp_path, capsys):
    with zipfile.ZipFile(archive) as crate, zipfile.ZipFile(tmp_path / "edited.zip", "w") as edited:
        for name in crate.namelist():
            edited.writestr(name, crate.read(name) + (b"\n" if name == LANDINGS else b""))
    status, printed = command(capsys, "verify", tmp_path / "edited.zip")
    assert status == 1
    assert f"{LANDINGS} was edited" in printed


def test_an_archive_is_never_overwritten(archive, capsys):
    assert "never overwritten" in command(capsys, "archive", archive.parent, "-o", archive)[1]
