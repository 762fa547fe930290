"""From a file's bytes to text with plain line ends: the one place that knows about encodings."""

import codecs
import sys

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
CONTAINERS = {
    b"PK\x03\x04": "a zip archive or a workbook",
    b"\x1f\x8b": "a gzip archive",
    b"%PDF": "a PDF document",
}


def label(path: str) -> str:
    """What messages call the file."""
    return "standard input" if path == "-" else path


def load(path: str) -> str:
    """The text of a file, or of standard input for "-"."""
    if path != "-":
        with open(path, "rb") as file:
            return decode(file.read(MAX_BYTES + 1))
    if sys.stdin is None:
        raise FormatError("it is closed")
    return decode(sys.stdin.buffer.read(MAX_BYTES + 1))


def decode(data: bytes) -> str:
    if len(data) > MAX_BYTES:
        raise FormatError(f"the file is larger than the limit of {MAX_BYTES >> 20} MB")
    for signature, kind in CONTAINERS.items():
        if data.startswith(signature):
            raise FormatError(f"this is {kind}; unpack it, or save it as plain text")
    text = _characters(data).replace("\ufeff", "")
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


def _characters(data: bytes) -> str:
    encoding = _evident_encoding(data)
    try:
        return data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            cause = f"byte {error.start} is not valid {encoding.upper()}; is the file cut off?"
            raise FormatError(cause) from None
    try:
        return data.decode("cp1252")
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
