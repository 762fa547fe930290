"""Read-only views of a model's items."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, TypeVar, overload

from cadenza.errors import suggestion
from cadenza.handles.tasks import Reservoir, Resource, State, Task

Item = TypeVar("Item", Task, Resource, Reservoir, State)


class Catalog(Sequence[Item]):
    """A read-only list that also finds its items by name: `m.tasks[0]`, `m.tasks["cut"]`."""

    def __init__(
        self, kind: str, items: list[Any], named: Mapping[str, Any], wrap: Callable[[Any], Item]
    ) -> None:
        self._kind, self._items, self._named = kind, items, named
        self._wrap: Callable[[Any], Item] = wrap

    @overload
    def __getitem__(self, key: int | str) -> Item: ...
    @overload
    def __getitem__(self, key: slice) -> list[Item]: ...
    def __getitem__(self, key: int | str | slice) -> Item | list[Item]:
        if isinstance(key, slice):
            return list(map(self._wrap, self._items[key]))
        if not isinstance(key, str):
            return self._wrap(self._items[key])
        if key not in self._named:
            raise KeyError(f"no {self._kind} is named {key!r}{suggestion(key, self._named)}")
        return self._wrap(self._named[key])

    def __contains__(self, key: object) -> bool:
        if isinstance(key, Task | Resource | Reservoir | State):
            return key.name in self._named and self[key.name] is key
        return isinstance(key, str) and key in self._named

    def __iter__(self) -> Iterator[Item]:
        return map(self._wrap, self._items[:])  # a copy, so that a loop may add more

    def __len__(self) -> int:
        return len(self._items)

    def __repr__(self) -> str:
        return repr(self._items)
