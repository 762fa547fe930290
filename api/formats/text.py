"""From a file's bytes to text with plain line ends: the one place that knows about encodings."""

import codecs
import re
import sys
from contextlib import suppress

from cadenza.formats.errors import FormatError
from cadenza.formats.limits import MAX_BYTES

# UTF-32 comes first, as its little-endian mark begins with that of UTF-16.
MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
FENCE = "```"  # around text that was copied from Markdown
OLD_WORKBOOK = b"\xd0\xcf\x11\xe0"
WORKBOOKS = (b"PK\x03\x04", OLD_WORKBOOK)
CONTAINERS = {
    b"PK\x03\x04": "a zip archive or a workbook",
    b"\x1f\x8b": "a gzip archive",
    b"%PDF": "a PDF document",
}
# Unlikely in Windows-1252: unused bytes, a symbol or capital within a word, or a run of accents.
NOT_WESTERN = (
    rb"[\x81\x8d\x8f\x90\x9d]|[A-Za-z][\x82-\x89\xa1-\xac\xaf\xb1\xb3\xb6\xb8-\xbf][a-z]"
    rb"|[A-Za-z][\x8a\x8c\x8e\x9f][a-z]|[a-z]\x8e|[\x80-\xff]{3}|[\x82-\x89][\x40-\xff][\x80-\xff]"
)
IN_A_WORD = rb"[A-Za-z]{2}[\x80-\xff]|[\x80-\xff][a-z]{2}"
LATIN_PAGES = ("cp1252", "cp1250", "mac_roman", "cp850")
OTHER_PAGES = ["cp1251", "cp1253", "cp1255", "cp1256", "cp932", "gb18030", "cp949", "cp950"]


def label(path: str) -> str:
    """What messages call the file."""
    return "standard input" if path == "-" else path


def load(path: str) -> bytes:
    """The content of a file, or of standard input for "-"."""
    if path != "-":
        with open(path, "rb") as file:
            data = file.read(MAX_BYTES + 1)
    elif sys.stdin is None:
        raise FormatError("it is closed")
    else:
        data = sys.stdin.buffer.read(MAX_BYTES + 1)
    if len(data) > MAX_BYTES:
        raise FormatError(f"the file is larger than the limit of {MAX_BYTES >> 20} MB")
    return data


def decode(data: bytes, encoding: str | None = None, roughly: bool = False) -> str:
    """`roughly` takes any code page, for a text of which only the ASCII matters."""
    for signature, kind in CONTAINERS.items():
        if data.startswith(signature):
            raise FormatError(f"this is {kind}; unpack it, or save it as plain text")
    text = _characters(data, encoding, roughly).replace("\ufeff", "")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if "\x1a" in text:  # DOS marks the end of a file with Ctrl-Z
        text = text.rstrip().rstrip("\x1a")
    if text.lstrip().startswith(FENCE) and text.rstrip().endswith(FENCE):
        above, _, fenced = text.rstrip().removesuffix(FENCE).partition(FENCE)
        text = above + "\n" + fenced.partition("\n")[2]
    if "\0" in text:
        raise FormatError("this is not a text file: it holds zero bytes")
    if not text.strip():
        raise FormatError("the file is empty")
    return text


def is_unicode(data: bytes) -> bool:
    with suppress(UnicodeDecodeError):
        data.decode("utf-8")
        return True
    return _evident_encoding(data) is not None


def unusual_encoding(data: bytes) -> str | None:
    """A guess at the code page, if the text makes no sense as Windows-1252."""
    if not re.search(NOT_WESTERN, data):
        return None
    telling = b"\n".join(line for line in data[:1_000_000].splitlines() if not line.isascii())
    runs = re.findall(rb"[\x80-\xff]+", telling)
    if max(map(len, runs), default=0) <= 3 and 2 * len(re.findall(IN_A_WORD, telling)) > len(runs):
        readings = {page: b"".join(runs).decode(page, "replace") for page in LATIN_PAGES}
        whole = [page for page in readings if "\ufffd" not in readings[page]]
        return max(whole, key=lambda page: sum(c.isalpha() + c.islower() for c in readings[page]))
    if not re.search(rb"[\x80-\xa7\xa9-\xb7\xb9-\xbf]", telling):
        return "cp1251"  # Cyrillic, whose letters leave those bytes free
    from charset_normalizer import from_bytes

    guess = from_bytes(telling, cp_isolation=OTHER_PAGES, threshold=0.5).best()
    return "latin-1" if guess is None else guess.encoding


def _characters(data: bytes, given: str | None, roughly: bool) -> str:
    encoding = _evident_encoding(data) or given
    try:
        return data.decode(encoding or "utf-8")
    except LookupError:
        raise FormatError(f"unknown encoding {given!r}; they read like cp1250 or gbk") from None
    except UnicodeDecodeError as error:
        if encoding:
            cause = f"byte {error.start} is not valid {encoding.upper()}; is the file cut off?"
            raise FormatError(cause) from None
    try:
        return data.decode("cp1252", "replace" if roughly else "strict")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        cause = "the text is not UTF-8, UTF-16 or Windows-1252; save it as UTF-8"
        raise FormatError(cause, line) from None


def _evident_encoding(data: bytes) -> str | None:
    for mark, encoding in MARKS:
        if data.startswith(mark):
            return encoding
    # Every format is mostly ASCII, which UTF-16 pads with a zero byte on one side.
    head = data[:4096]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if abs(even - odd) > len(head) // 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None
