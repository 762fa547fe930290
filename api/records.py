"""Read-only records. attrs would do this, but importing it takes a third of a short solve."""

from typing import NoReturn


class Record:
    """A subclass lists its fields in `__slots__`, and takes them in that order."""

    __slots__: tuple[str, ...] = ()

    def __init__(self, *values: object) -> None:
        self.__setstate__(values)

    def __getstate__(self) -> tuple[object, ...]:
        return tuple([getattr(self, field) for field in self.__slots__])

    def __setstate__(self, values: tuple[object, ...]) -> None:
        for field, value in zip(self.__slots__, values, strict=True):
            object.__setattr__(self, field, value)

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError(f"cannot set {name} of {self!r}")
