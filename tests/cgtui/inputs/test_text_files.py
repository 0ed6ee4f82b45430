import pytest

from cgtui.errors import InputError
from cgtui.inputs.files.text_files import decode_text, read_bytes


def read_text(path, limit):
    return decode_text(read_bytes(path, limit), path)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\r\r\n"])
def test_every_encoding_gives_the_same_text(tmp_path, encoding, line_end):
    text = "Größe – µm\n1.5\n"
    path = tmp_path / "file.txt"
    path.write_bytes(text.replace("\n", line_end).encode(encoding))
    assert read_text(path, 1000) == text


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (bytes(range(64)), "binary"),
        (bytes(64), "binary"),
        (b"PK\x03\x04rest", "workbook"),
        (b"\xff\xfe1\x002", "damaged"),
        (b"1" * 101, "limit is 100 bytes"),
    ],
    ids=["bytes", "zeros", "xlsx", "cut", "large"],
)
def test_refuses_what_is_not_text(tmp_path, data, cause):
    (tmp_path / "file").write_bytes(data)
    with pytest.raises(InputError, match=cause):
        read_text(tmp_path / "file", 100)


def test_refuses_what_is_not_a_file(tmp_path):
    with pytest.raises(InputError, match="no file"):
        read_text(tmp_path / "absent", 100)
    with pytest.raises(InputError, match="is a folder"):
        read_text(tmp_path, 100)
