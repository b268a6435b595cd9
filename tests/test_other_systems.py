"""What Windows and macOS do otherwise, tried on any system."""

from pathlib import Path, PurePosixPath, PureWindowsPath

import pytest

from yearclass import files
from yearclass.inputs.finding.folders import data_files
from yearclass.messages import Message
from yearclass.terminal import as_typed


def test_files_have_one_order_on_every_system():
    names = ["IBTS.dat", "Sns/a.dat", "bts.dat"]
    for kind in (PurePosixPath, PureWindowsPath):
        assert [path.as_posix() for path in files.in_order(map(kind, reversed(names)))] == names


def test_a_file_managers_own_files_are_not_data(tmp_path):
    for name in ("cn.dat", "Thumbs.db", "desktop.ini", ".DS_Store", "._cn.dat", "~$book.xlsx"):
        (tmp_path / name).touch()
    assert data_files(tmp_path) == [tmp_path / "cn.dat"]


def test_a_note_names_a_file_with_forward_slashes():
    assert Message("{file}", file=PureWindowsPath(r"data\cod\cn.dat")) == "data/cod/cn.dat"


def test_a_folder_is_quoted_for_the_systems_own_prompt():
    assert as_typed(PureWindowsPath(r"C:\wg\cod")) == r"C:\wg\cod"
    assert as_typed(PureWindowsPath(r"C:\cod & ling")) == r'"C:\cod & ling"'
    assert as_typed(PurePosixPath("cod & ling")) == "'cod & ling'"


@pytest.mark.parametrize("refusals", [2, 100])
def test_windows_is_given_a_moment_to_let_go_of_a_file(tmp_path, monkeypatch, refusals):
    file, replace, left = tmp_path / "advice.csv", Path.replace, iter(range(refusals))
    file.write_text("old")

    def while_scanned(*paths):
        if next(left, None) is not None:
            raise PermissionError(13, "Access is denied")
        return replace(*paths)

    with monkeypatch.context() as patch:
        patch.setattr(files.sys, "platform", "win32")
        patch.setattr(files.time, "sleep", lambda _: None)
        patch.setattr(Path, "replace", while_scanned)
        if refusals == 2:
            files.write_text(file, "new")
        else:
            with pytest.raises(PermissionError, match=r"advice\.csv"):
                files.write_text(file, "new")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["new" if refusals == 2 else "old"]
