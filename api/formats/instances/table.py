"""Lines of whole numbers, which is what every benchmark format is made of."""

import re
from collections.abc import Iterator

from cadenza.formats.errors import FormatError, UnknownFormatError, quoted
from cadenza.formats.limits import MAX_LINE_LENGTH, MAX_LINES
from cadenza.limits import MAX_VALUE

COMMENTS = ("#", "//", "%")
RULER = "+-*=_~ \t"
TRAILERS = ("", "EOF", "END", "END OF DATA")
DECIMAL = r"[-+\N{MINUS SIGN}]?[0-9]+([.,][0-9]*)?([eE][-+]?[0-9]{1,3})?"

Line = tuple[int, list[str]]
"""A line's number in the file, and its words."""


def lines(text: str, first: int = 1) -> Iterator[Line]:
    """The lines that say something: no blank lines, comments or rulers."""
    if text.count("\n") >= MAX_LINES:
        raise FormatError(f"the file has more than the limit of {MAX_LINES:,} lines")
    for number, line in enumerate(text.split("\n"), first):
        if len(line) > MAX_LINE_LENGTH:
            cause = f"the line is longer than the limit of {MAX_LINE_LENGTH:,} characters"
            raise FormatError(cause, number)
        for mark in COMMENTS:
            if mark in line:
                line = line[: line.index(mark)]
        if ";" in line or "," in line:
            line = _without_cell_separators(line)
        if line.strip(RULER).upper() not in TRAILERS and (words := line.split()):
            yield number, words


def _without_cell_separators(line: str) -> str:
    """A row saved by a spreadsheet; in "10 6 1,15" the comma is a decimal one, and stays."""
    separator = ";" if ";" in line else ","
    cells = [cell.strip(' \t"') for cell in line.rstrip(separator + " \t").split(separator)]
    if all(len(cell.split()) == 1 for cell in cells) or cells == [""]:
        return " ".join(cells)
    return line


def is_numeric(words: list[str]) -> bool:
    return all(word.isdigit() or re.fullmatch(DECIMAL, word) for word in words)


def below_title(text: str, first: int = 1) -> list[Line]:
    """The lines from the first one that holds only numbers; what stands above it is a title."""
    rest = lines(text, first)
    for line in rest:
        if is_numeric(line[1]):
            return [line, *rest]
    raise UnknownFormatError("it has no line of numbers and no row of headings")


def integers(line: Line, signed: bool = False) -> list[int]:
    """The numbers on a line. Anything else on it is an error."""
    number, words = line
    try:
        values = list(map(int, words))
        if "_" in "".join(words):  # only Python reads 1_0 as ten
            raise ValueError
    except ValueError:
        values = [_whole(word, number) for word in words]
    low, high = min(values, default=0), max(values, default=0)
    if high > MAX_VALUE or low < -MAX_VALUE:
        word = words[values.index(high if high > MAX_VALUE else low)]
        raise FormatError(f"{quoted(word)} is beyond the limit of {MAX_VALUE:,}", number)
    if low < 0 and not signed:
        raise FormatError(f"{low} is negative, which no duration, demand or count can be", number)
    return values


def _whole(word: str, line: int) -> int:
    from decimal import Decimal

    word = word.replace("\N{MINUS SIGN}", "-")
    if not re.fullmatch(DECIMAL, word):
        raise FormatError(f"expected a number, found {quoted(word)}", line)
    if re.fullmatch(r"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}", word):
        cause = f"{quoted(word)} may be a decimal or have a thousands separator; write plain digits"
        raise FormatError(cause, line)
    value = Decimal(word.replace(",", "."))
    if value.copy_abs() > MAX_VALUE:
        raise FormatError(f"{quoted(word)} is beyond the limit of {MAX_VALUE:,}", line)
    if value != value.to_integral_value():
        raise FormatError(f"{quoted(word)} is not a whole number; use a finer unit", line)
    return int(value)


class Records:
    """Reads a known count of records, each of which begins a line and ends a line.

    A record may run on over several lines, but only while enough lines remain for the records
    still to come. A missing number is therefore reported where it is missing.
    """

    def __init__(self, body: list[Line], count: int, noun: str, header_line: int) -> None:
        if len(body) < count:
            cause = f"the header promises {count:,} {noun}s, but only {len(body):,} lines follow"
            raise FormatError(
                cause + "; is the file cut off?", body[-1][0] if body else header_line
            )
        self.line = header_line
        self._body = body
        self._next = 0
        self._count = count
        self._begun = 0
        self._noun = noun
        self._values: list[int] = []
        self._taken = 0

    def __iter__(self) -> Iterator[int]:
        """Open each record in turn, and check that it was read to the end of its line."""
        for index in range(self._count):
            self._begun += 1
            self.line = self._body[self._next][0]
            self._values, self._taken = integers(self._body[self._next]), 0
            self._next += 1
            yield index
            if self._taken < len(self._values):
                raise self._miscounted(str(self._taken))
        if self._next < len(self._body):
            cause = f"the header promises {self._count:,} {self._noun}s, but more lines follow"
            raise FormatError(cause, self._body[self._next][0])

    def take(self, count: int) -> list[int]:
        end = self._taken + count
        while end > len(self._values):
            if len(self._body) - self._next <= self._count - self._begun:
                raise self._miscounted(f"at least {end}")
            self._values += integers(self._body[self._next])
            self._next += 1
        values, self._taken = self._values[self._taken : end], end
        return values

    def _miscounted(self, wanted: str) -> FormatError:
        cause = f"this {self._noun} needs {wanted} numbers, but has {len(self._values)}"
        return FormatError(cause, self.line)
