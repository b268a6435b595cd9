"""Edited records, odd file names, unsound archives, and an `init` that is cut short."""

import contextlib
import errno
import hashlib
import json
import os
import shutil
import sys
import tracemalloc
import zipfile
from pathlib import Path
from urllib.parse import quote

import pytest
from auditing import command, edit_json
from support import EXAMPLE, contents, example_project, run_steps

import yearclass as yc
from yearclass.audit.crate import opened
from yearclass.errors import StorageError, YearclassError
from yearclass.pipeline.jobs import Job
from yearclass.pipeline.plan import Plan
from yearclass.settings.project import load_project

TABLE = "results/fish/advice/scenarios.csv"
METADATA = "ro-crate-metadata.json"


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    folder = example_project(tmp_path_factory.mktemp("example"))
    (folder / "data/LICENCE.txt").write_text("Credit the survey.")
    run_steps(folder, reuse=True)
    return folder


@pytest.fixture
def project(finished, tmp_path):
    return shutil.copytree(finished, tmp_path / "project")


def is_current(folder, step):
    with contextlib.chdir(folder):
        return Plan(load_project()).is_current(Job(step, "fish"))


@pytest.mark.parametrize(
    "edit",
    [
        lambda record: record["notes"].pop(),
        lambda record: (record["notes"].pop(), record.pop("seal")),
        lambda record: record["checks"].pop(),
        lambda record: record["settings"]["risk"].update(replicates=9999),
        lambda record: record["outputs"].popitem(),
    ],
    ids=["a note", "a note and the seal", "a check", "a setting", "a file"],
)
def test_a_step_whose_record_was_edited_is_out_of_date_for_every_reader(project, capsys, edit):
    assert is_current(project, "risk")
    edit_json(project / "results/fish/risk/step.json", edit)
    assert not is_current(project, "risk")
    status, printed = command(capsys, "archive", project)
    assert (status, "risk/step.json was edited" in printed) == (1, True)
    with pytest.raises(YearclassError, match=r"risk/step\.json was edited"):
        yc.open_results(project)


@pytest.mark.skipif(sys.platform != "linux", reason="other systems hold only Unicode names")
def test_a_name_that_is_not_utf8_is_named_and_renaming_it_mends_the_run(project, capsys):
    odd = project / "data" / os.fsdecode(b"m\xe9tadonn\xe9es.txt")
    odd.write_text("notes\n")
    status, printed = command(capsys, "check", project)
    assert status == 2
    assert "data/m?tadonn?es.txt: the name is not UTF-8" in printed
    with pytest.raises(YearclassError, match="Rename the file"):
        run_steps(project, "data")
    odd.rename(odd.with_name("métadonnées.txt"))
    assert command(capsys, "check", project)[0] == 0


@pytest.fixture(scope="module")
def archive(finished, tmp_path_factory):
    from yearclass.cli.main import main

    target = tmp_path_factory.mktemp("archive") / "archive.zip"
    assert main(["archive", str(finished), "-o", str(target)]) == 0
    return target


def with_members(archive, target, members):
    """The archive with further members, each listed under its true hash."""
    with zipfile.ZipFile(archive) as crate, zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED) as changed:
        metadata = json.loads(crate.read(METADATA))
        for name in set(crate.namelist()) - {METADATA}:
            changed.writestr(name, crate.read(name))
        for name, content in members.items():
            changed.writestr(name, content)
            entry = {"@id": quote(name), "@type": "File", "sha256": hashlib.sha256(content).hexdigest()}
            metadata["@graph"].append(entry)
        changed.writestr(METADATA, json.dumps(metadata))
    return target


@pytest.mark.filterwarnings("ignore:Duplicate name")
@pytest.mark.parametrize(
    "names", [[f"{TABLE}/."], [TABLE], [f"./{TABLE}"], ["../x"], ["/x"], ["C:/x"], ["a//b"], ["x", "x/y"]], ids=str
)
def test_an_archive_needs_a_plain_path_of_its_own_for_each_member(archive, tmp_path, capsys, names):
    status, printed = command(capsys, "verify", with_members(archive, tmp_path / "a.zip", dict.fromkeys(names, b"1")))
    assert (status, "is no archive of yearclass" in printed) == (2, True)


def test_a_large_member_is_unpacked_in_blocks(archive, tmp_path):
    large = with_members(archive, tmp_path / "large.zip", {"zeros": bytes(40_000_000)})
    tracemalloc.start()
    with opened(large) as folder:
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert (folder / "zeros").stat().st_size == 40_000_000
    assert peak < 10_000_000


def test_the_datas_credit_and_terms_are_archived(archive):
    assert {"data/LICENCE.txt", "data/README.md"} <= set(zipfile.ZipFile(archive).namelist())


@pytest.mark.parametrize("source", [(), ("--from", EXAMPLE)], ids=["the example", "a folder"])
@pytest.mark.parametrize("full_at", ["lanum.txt", "config.yaml"])
def test_init_on_a_full_disk_writes_nothing_and_can_be_repeated(tmp_path, monkeypatch, capsys, source, full_at):
    write = Path.write_bytes

    def write_until_full(path, content):
        if full_at in path.name:
            raise OSError(errno.ENOSPC, "No space left on device")
        return write(path, content)

    with monkeypatch.context() as patch:
        patch.setattr(Path, "write_bytes", write_until_full)
        status, printed = command(capsys, "init", tmp_path / "p", *source)
    assert status == 1
    assert f"{(tmp_path / 'p').as_posix()}/" in printed.splitlines()[-1]
    assert "free space" in printed
    assert list(tmp_path.iterdir()) == []
    assert command(capsys, "init", tmp_path / "p", *source)[0] == 0


def test_init_completes_what_a_killed_one_left_but_overwrites_nothing(tmp_path, capsys):
    for project, text in (("killed", (EXAMPLE / "lanum.txt").read_bytes()), ("other", b"mine")):
        (tmp_path / project / "data/example").mkdir(parents=True)
        (tmp_path / project / "data/example/lanum.txt").write_bytes(text)
    statuses = [command(capsys, "init", tmp_path / project)[0] for project in ("killed", "clean", "other")]
    assert statuses == [0, 0, 2]
    assert contents(tmp_path / "killed") == contents(tmp_path / "clean")
    assert "* -text" in (tmp_path / "clean/.gitattributes").read_text().splitlines()
    assert "/results/" in (tmp_path / "clean/.gitignore").read_text().splitlines()


def test_only_a_full_disk_is_blamed_on_free_space():
    for code in (errno.ENOTDIR, errno.EISDIR, errno.EACCES, errno.EROFS, errno.EIO):
        assert "free space" not in str(StorageError.of(OSError(code, os.strerror(code), "results/x")))
