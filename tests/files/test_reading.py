import bz2
import codecs
import gzip
import io
import lzma
import os
import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from smtdiac import InputError
from smtdiac.text import files
from smtdiac.text.encodings import decoded
from smtdiac.text.files import argument_text, read_chunks, read_lines

TEXT = "خرج المعلم من البيت في الصباح، وهو يحمل 3 كتب.\r\nقَالَ: هل وصلت الرسالة إلى Omar؟\n"
PACKERS = [gzip.compress, bz2.compress, lzma.compress]


@pytest.fixture
def saved(tmp_path):
    def save(content):
        (tmp_path / "in.txt").write_bytes(content)
        return tmp_path / "in.txt"

    return save


def whole(path, encoding=None):
    return "".join(read_chunks(path, encoding))


@pytest.mark.parametrize("text", [TEXT, "كتب", "id\n" * 50 + TEXT])
@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
def test_unicode_is_recognized_and_only_utf8_keeps_its_mark(saved, text, mark, encoding):
    path = saved((mark + text).encode(encoding))
    assert whole(path) == (mark if encoding == "utf-8" else "") + text
    assert list(read_lines(path)) == text.splitlines()


@pytest.mark.parametrize("head", ["", "plain\n" * 60_000, "© 2020\n" + "plain\n" * 60_000], ids=len)
def test_windows_1256_is_recognized_however_late_its_arabic(saved, head):
    assert whole(saved((head + TEXT).encode("cp1256"))) == head + TEXT


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-8", "utf-16", "utf-32", "utf-16-be", "cp1256"])
@pytest.mark.parametrize("size", [1, 2, 3, 7])
def test_bytes_may_arrive_in_any_portions(encoding, size):
    data = TEXT.encode(encoding)
    blocks = (data[start : start + size] for start in range(0, len(data), size))
    assert "".join(decoded(blocks, "pipe")).removeprefix("\ufeff") == TEXT


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (TEXT, "iso8859-6"),
        (TEXT, "cp720"),
        ("L'élève a reçu un café.", "cp1252"),
        ("Учитель вышел из дома рано утром", "cp1251"),
        ("Учитель вышел из дома рано утром", "koi8-r"),
        ("המורה יצא מהבית בבוקר", "cp1255"),
        ("老师早上从家里出来，带着三本书", "gbk"),
    ],
)
def test_other_code_pages_are_refused_until_named(saved, text, encoding):
    data = b"one\ntwo\n" + text.encode(encoding, "ignore")
    with pytest.raises(InputError, match=r"in.txt, line 3: .*--encoding"):
        whole(saved(data))
    assert whole(saved(data), encoding) == data.decode(encoding)


def test_a_page_may_declare_its_code_page(saved):
    page = '<meta charset="iso-8859-6"><p>' + TEXT
    assert whole(saved(page.encode("iso8859-6"))) == page


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (TEXT.encode() + b"\xff" + TEXT.encode(), "line 3: byte 0xFF is not valid UTF-8"),
        (TEXT.encode() * 5000 + TEXT.encode("cp1256"), "line 10001: byte 0xCE is not valid UTF-8"),
        (TEXT.encode("cp1256") * 5000 + TEXT.encode(), "line 10001: mixed encodings"),
        (b"plain\n" * 60_000 + b"\x9d\xff\n", "line 60001: cannot tell the encoding"),
        (TEXT.encode() + "كتب".encode()[:-1], "line 3: .*ends inside a character"),
        (TEXT.encode("utf-16")[:-1], "line 2: .*UTF-16"),
        (random.Random(1).randbytes(5000), "binary"),
        (bytes(5000), "binary"),
        (b"%PDF-1.7\n", "PDF"),
        (b"PK\x03\x04\x14\x00", "docx"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_damage_is_named_with_its_line(saved, data, message):
    with pytest.raises(InputError, match=message):
        whole(saved(data))


@pytest.mark.parametrize("text", ["", "\0", "a\0b\n", "a\0b\0" + TEXT, "كتب\0\x01\x1b[0m\x0c\x85\u2028\n"])
def test_control_characters_pass(saved, text):
    assert whole(saved(text.encode())) == text


@pytest.mark.parametrize("name", ["klingon", "hex", "zlib"])
def test_an_unknown_encoding_is_refused(saved, name):
    with pytest.raises(InputError, match="unknown encoding"):
        whole(saved(b"a"), name)


def test_a_named_encoding_must_agree_with_the_mark(saved):
    with pytest.raises(InputError, match="byte-order mark says utf-8"):
        whole(saved(codecs.BOM_UTF8 + TEXT.encode()), "cp1256")
    assert whole(saved(TEXT.encode("utf-16-be")), "utf-16") == TEXT


@given(st.text("aب \n\r\x0b\x85\u2028"), st.integers(10, 14))
def test_lines_are_those_of_python_and_chunks_never_split_one(tmp_path_factory, text, size):
    path = tmp_path_factory.getbasetemp() / "lines.txt"
    path.write_bytes(text.encode())
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(files, "BLOCK_BYTES", size)
        chunks, lines = list(read_chunks(path)), list(read_lines(path))
    assert lines == [line.removesuffix("\n") for line in io.StringIO(text, newline=None)]
    assert [line for chunk in chunks for line in files.split_lines(chunk)] == list(io.StringIO(text, ""))


def test_an_endless_line_is_refused_without_reading_it_all(saved, monkeypatch):
    monkeypatch.setattr(files, "MAX_LINE_CHARACTERS", 200_000)
    read = []
    with pytest.raises(InputError, match="line 2: longer than the limit of 200,000"):
        list(read_chunks(saved(b"short\n" + b"x" * 3_000_000), on_read=read.append))
    assert sum(map(len, read)) < 500_000


@pytest.mark.parametrize("pack", PACKERS)
def test_compressed_streams_are_read_whatever_the_name(saved, pack):
    chunks = list(read_chunks(saved(pack(TEXT.encode("cp1256") * 9000) + pack(b"") + pack(b"end"))))
    assert "".join(chunks) == TEXT * 9000 + "end"
    assert max(map(len, chunks)) < 200_000


@pytest.mark.parametrize("pack", PACKERS)
def test_damaged_compression_is_reported(saved, pack):
    good = pack(TEXT.encode() * 100)
    flipped = good[:40] + bytes([good[40] ^ 0xFF]) + good[41:]
    for data in (good[:-9], good + flipped, good + b"junk that is not a stream"):
        with pytest.raises(InputError, match=r"in.txt.*damaged"):
            whole(saved(data))


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(InputError, match=r"absent.txt: No such file"):
        whole(tmp_path / "absent.txt")


@pytest.mark.parametrize("encoding", ["utf-8", "cp1256"])
def test_arguments_that_the_locale_could_not_decode(encoding):
    argument = TEXT.encode(encoding).decode("ascii", "surrogateescape")
    assert os.fsencode(argument) == TEXT.encode(encoding)
    assert argument_text(argument, "--text") == TEXT
