"""A model as it was when a solve began, so that callbacks and other threads may add to it."""

from __future__ import annotations

from copy import copy

from attrs import fields

from cadenza.model.data import ModelData


class Snapshot(ModelData):
    """Its items belong to `original`, and it shares that one's lists until it is frozen."""

    def __init__(self, model: ModelData) -> None:
        for field in fields(ModelData):  # type: ignore[arg-type]
            setattr(self, field.name, getattr(model, field.name))
        self.original = original_of(model)

    def freeze(self) -> None:
        """Call once the plug-ins are attached, since they may make order literals."""
        for field in fields(ModelData):  # type: ignore[arg-type]
            if isinstance(items := getattr(self, field.name), list | dict):
                setattr(self, field.name, copy(items))
        self.stock_changes = {stock: rows[:] for stock, rows in self.stock_changes.items()}
        self.required_states = {state: dict(own) for state, own in self.required_states.items()}
        for setups in self.setups.values():
            setups.shared = True


def original_of(model: ModelData) -> ModelData:
    return model.original if isinstance(model, Snapshot) else model
