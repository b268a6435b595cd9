import pytest

from yearclass.errors import InputError
from yearclass.files import read_text

TEXT = "Sole du golfe de Gascogne, âges\n1 2\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_any_encoding_and_line_ending(tmp_path, encoding, ending):
    (tmp_path / "file").write_bytes((TEXT.replace("\n", ending) + "\x1a").encode(encoding))
    assert read_text(tmp_path / "file") == TEXT


def test_binary_and_oversized_files_are_refused(tmp_path):
    (tmp_path / "file").write_bytes(b"PK\x03\x04\x00abcdefgh")
    with pytest.raises(InputError, match="not a text file"):
        read_text(tmp_path / "file")
    with pytest.raises(InputError, match="larger than the limit"):
        read_text(tmp_path / "file", limit=5)


def test_a_file_in_two_encodings(tmp_path):
    (tmp_path / "file").write_bytes("Chalut côtier, ".encode() + "été".encode("cp1252"))
    assert read_text(tmp_path / "file") == "Chalut côtier, été"
