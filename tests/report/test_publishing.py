"""A run replaces only its own files in results/site."""

import errno
import os
import shutil
from pathlib import Path

import pytest
from support import contents

from yearclass.errors import StorageError
from yearclass.files import file_hash, remove_partial_files, write_text
from yearclass.layout import SITE
from yearclass.notes import Notes
from yearclass.report.publishing import remember_site, site_files, update_site
from yearclass.results.records import Record, write_record

FIRST = {"index.html": "one", "cod/advice.docx": "100 t", "sole/advice.pdf": "5 t"}
SECOND = {"index.html": "two", "cod/advice.docx": "90 t"}
USERS = {"CNAME": "example.org", ".git/HEAD": "main", "cod/minutes.docx": "agreed"}


@pytest.fixture(autouse=True)
def project(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def put(folder, files):
    for name, text in files.items():
        write_text(folder / name, text)


def publish(files, failed=()):
    shutil.rmtree("new", ignore_errors=True)
    put(Path("new"), files)
    update_site(Path("new"), notes := Notes(), failed)
    return notes


def texts(folder):
    return {name: content.decode() for name, content in contents(folder).items()}


def test_the_users_files_stay_and_a_stock_that_has_gone_goes():
    publish(FIRST)
    put(SITE, USERS)
    assert publish(SECOND) == []
    assert texts(SITE) == SECOND | USERS
    assert not (SITE / "sole").exists()
    assert site_files() == sorted(SITE / name for name in SECOND)


def test_each_edit_of_a_sheet_is_kept_and_named():
    for edit, copy in (("our words", "advice.docx"), ("more words", "advice-2.docx")):
        publish(FIRST)
        put(SITE, {"cod/advice.docx": edit})
        (note,) = publish(SECOND)
        assert f"edited/cod/{copy}" in note.text
    assert texts(Path("edited")) == {"cod/advice.docx": "our words", "cod/advice-2.docx": "more words"}
    assert texts(SITE) == SECOND


def test_a_failed_stock_shows_no_sheet_of_unknown_origin():
    put(SITE, FIRST)
    publish({"index.html": "one", "cod/advice.docx": "100 t"}, failed=["sole"])
    assert "sole/advice.pdf" not in texts(SITE)
    assert texts(Path("edited")) == {"sole/advice.pdf": "5 t"}


@pytest.mark.skipif(os.name == "nt", reason="a link needs privileges on Windows")
def test_a_link_is_followed_and_a_broken_one_refused(tmp_path):
    publish(FIRST)
    SITE.rename("web")
    SITE.symlink_to(tmp_path / "web")
    publish(SECOND)
    assert SITE.is_symlink()
    assert texts(Path("web")) == SECOND
    Path("web").rename("elsewhere")
    with pytest.raises(StorageError, match="link to a folder that does not exist"):
        publish(FIRST)


def test_a_site_that_only_its_record_lists_is_known_after_that_has_gone():
    put(SITE, FIRST | USERS)
    outputs = {(SITE / name).as_posix(): file_hash(SITE / name) for name in FIRST}
    facts = {"step": "report", "fingerprint": "", "code": "", "versions": {}, "settings": {}, "defaults": []}
    record = Path("results/quarto/.report.json")
    write_record(record, Record(**facts, seed=None, inputs={}, outputs=outputs, checks=[], notes=[]))
    remember_site()
    record.unlink()
    assert publish(SECOND) == []
    assert texts(SITE) == SECOND | USERS


def test_a_full_disk_leaves_the_old_site_whole(monkeypatch):
    publish(FIRST)
    copy = shutil.copyfile

    def copy_until_full(source, target):
        if source.name == "index.html":
            raise OSError(errno.ENOSPC, "No space left on device")
        copy(source, target)

    with monkeypatch.context() as patch:
        patch.setattr(shutil, "copyfile", copy_until_full)
        with pytest.raises(OSError, match="No space"):
            publish(SECOND)
    assert texts(SITE) == FIRST
    assert publish(SECOND) == []
    assert texts(SITE) == SECOND


def test_only_half_written_files_are_cleared_away():
    kept = {"cod.partial/data.csv": "", "notes.partial": "", ".draft.partial": "", ".a.12.partial/data.csv": ""}
    put(SITE, kept | {"cod/.advice.pdf.4242.partial": ""})
    remove_partial_files(SITE)
    assert texts(SITE) == kept
