"""Judgements on a sample of bytes: is it text at all, and in which encoding?"""

import codecs
import math
import re

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),  # before UTF-16, whose mark it starts with
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_BINARY_KINDS = (
    (rb"%PDF-\d", "a PDF document"),
    (rb"PK\x03\x04", "a ZIP archive or an office document (.docx, .xlsx, .odt, .epub)"),
    (rb"\xd0\xcf\x11\xe0", "an office document (.doc, .xls)"),
    (rb"\x89PNG|\xff\xd8\xff|GIF8[79]a", "an image"),
    (rb"\x28\xb5\x2f\xfd", "Zstandard data"),
    (rb"PAR1\x15", "a Parquet table"),
    (rb"(?s:.{257})ustar(?:\0|  \0)", "a tar archive"),
)
# Letters of Arabic prose by falling frequency, which is close to geometric.
_BY_FREQUENCY = "اليمونهربتعفدقأكسحةجصإذىخشطثضزغءئظآؤ"
_LOG_FREQUENCY = {letter: math.log(0.1 * 0.9**rank) for rank, letter in enumerate(_BY_FREQUENCY)}
_ARABIC = "\u0621-\u063a\u0640-\u0652\u0679-\u06d2"
_LATIN = "A-Za-z\u00a2-\u00aa\u00af-\u00ba\u00bc-\u00ff"


def byte_order_mark(head: bytes) -> tuple[bytes, str] | None:
    """The mark that `head` starts with, and the encoding it stands for."""
    return next(((mark, name) for mark, name in _BYTE_ORDER_MARKS if head.startswith(mark)), None)


def wide_encoding(head: bytes) -> str | None:
    """UTF-16 or UTF-32 without a mark. Arabic in them is also valid ASCII, so validity proves nothing."""
    head = head[:4096]
    if b"\0" not in head and b"\x06" not in head:
        return None
    for name, width, row in (
        ("utf-32-le", 4, 1),
        ("utf-32-be", 4, 2),
        ("utf-16-le", 2, 1),
        ("utf-16-be", 2, 0),
    ):
        rows = head[
            row::width
        ]  # each character's second byte: 0 for Latin, 6 for Arabic, FE for its ligatures
        latin_or_arabic = rows.count(0) + rows.count(6)
        if len(rows) < 2 or latin_or_arabic + rows.count(0xFE) < 0.6 * len(rows):
            continue
        try:
            text = codecs.getincrementaldecoder(name)().decode(head)
        except UnicodeDecodeError:
            continue
        if len(re.findall("[\0-\x08\x0e-\x1f]", text)) <= len(text) // 20:
            return name
    return None


def binary_kind(head: bytes) -> str | None:
    """What a file is, if its start shows that it is not text."""
    for magic, kind in _BINARY_KINDS:
        if re.match(magic, head):
            return kind
    return "binary data" if head.count(0) > max(8, len(head) // 4) else None


def has_binary_controls(sample: bytes) -> bool:
    """For bytes that are not UTF-8: text in a code page has next to no control characters."""
    controls = len(re.findall(rb"[\x01-\x08\x0e-\x19\x1c-\x1f]", sample))
    return b"\0" in sample or controls > 2 + len(sample) // 50


def is_damaged_utf8(sample: bytes) -> bool:
    """Whether more of the bytes beyond ASCII form UTF-8 sequences than chance explains."""
    text = sample.decode("utf-8", "replace")
    invalid = text.count("\ufffd")
    valid = len(text) - len(text.encode("ascii", "ignore")) - invalid
    return valid >= invalid or find_utf8_arabic(sample) >= 0


def find_utf8_arabic(data: bytes) -> int:
    """Where three Arabic letters in UTF-8 stand, or -1. In Windows-1256 they would be nonsense."""
    found = re.search(rb"[\xd8\xd9][\x80-\xba][\xd8\xd9][\x80-\xba][\xd8\xd9][\x80-\xba]", data)
    return found.start() if found else -1


def reads_as_windows_1256(sample: bytes) -> bool:
    """Whether Windows-1256 makes Arabic words of the bytes. Any bytes at all decode in it."""
    text = sample.decode("cp1256")
    words = re.findall(f"[{_ARABIC}]{{2,}}", text)
    letters = sum(map(len, words))
    accented = len(re.findall("[\u00c0-\u00ff]", text))
    # Other code pages put Latin letters and signs inside the words. Escapes such as \n do no harm.
    clashes = len(re.findall(f"[{_ARABIC}][{_LATIN}]|(?<!\\\\)[{_LATIN}][{_ARABIC}]", text))
    if not words or letters < accented / 4 or clashes > letters / 25:
        return False
    # These are two fifths of Arabic's letters. KOI8's small letters all fall on the others.
    bare = re.sub("[\u0640\u064b-\u0652]", "", "".join(words))
    if len(bare) >= 20 and sum(map(bare.count, "لمنهوي")) < len(bare) / 10:
        return False
    # ISO 8859-6 agrees on half of the alphabet, and shifts the rest to other Arabic letters.
    fit = _arabic_fit(bare)
    rival = _arabic_fit(bare.encode("cp1256").decode("iso8859-6", "replace"))
    return fit > -4.2 - 3 / math.sqrt(letters) and (rival - fit) * len(bare) < 4


def _arabic_fit(letters: str) -> float:
    """The mean log frequency of a letter: about -3.2 for Arabic."""
    return sum(_LOG_FREQUENCY.get(letter, -7.0) for letter in letters) / len(letters) if letters else -4.0


def declared_code_page(head: bytes) -> str | None:
    """The code page that an HTML or XML document names for itself, unless it is an editor's default."""
    found = re.search(rb"<(?:\?xml|meta)\b[^<>]*(?:encoding|charset)\s*=\s*[\"']?([\w-]+)", head[:4096], re.I)
    if not found or not head.lstrip().startswith(b"<"):
        return None
    try:
        if b"<a>".decode(found[1].decode()) != "<a>":
            return None
    except (LookupError, UnicodeError):
        return None
    name = codecs.lookup(found[1].decode()).name
    return None if name.startswith("utf") or name in ("ascii", "iso8859-1", "cp1252") else name


def likely_encoding(sample: bytes) -> str | None:
    """A guess that is good enough to suggest, and not good enough to act on."""
    import charset_normalizer

    best = charset_normalizer.from_bytes(sample).best() if len(sample) >= 64 else None
    return best.encoding if best else None
