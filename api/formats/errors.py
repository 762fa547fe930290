"""The one error that a bad file raises."""

from cadenza.errors import printable as printable


class FormatError(ValueError):
    """A file that cannot be read, or a model that the project file cannot hold.

    `file` and `line` say where, when that is known, and `cause` says why.
    """

    def __init__(self, cause: str, line: int | None = None, file: str | None = None) -> None:
        super().__init__(cause)
        self.cause = cause
        self.line = line
        self.file = file

    def __str__(self) -> str:
        place = [self.file] if self.file else []
        if self.line is not None:
            place.append(f"line {self.line}")
        return printable(f"{', '.join(place)}: {self.cause}" if place else self.cause)


class UnknownFormatError(FormatError):
    def __init__(self, sign: str) -> None:
        super().__init__(f"this is not a kind of file that Cadenza knows: {sign}")
        self.args = (sign,)


def quoted(text: str) -> str:
    """A piece of the file, short enough for a message."""
    return repr(text if len(text) <= 60 else text[:57] + "...")
