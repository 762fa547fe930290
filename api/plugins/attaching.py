"""Where plug-ins join a translation."""

from __future__ import annotations

from typing import TYPE_CHECKING

from cadenza.definitions import Before
from cadenza.errors import ModelError
from cadenza.plugins.branching import Chooser
from cadenza.plugins.host import Host
from cadenza.plugins.lens import Lens
from cadenza.posted import PlugIn
from cadenza.translate.relaxation import Relaxation

if TYPE_CHECKING:
    from cadenza.propagator import Brancher
    from cadenza.translate.translation import Translation


def attach_plugins(t: Translation) -> bool:
    """False if they made order literals, so that the model has to be translated again."""
    data = t.data.original if isinstance(t.data, Relaxation) else t.data
    lens = t.lens = Lens(t.engine, data, [t.view(var) for var in data.variables])
    plugins = {id(c.propagator): c.propagator for c in t.data.constraints if isinstance(c, PlugIn)}
    lens.growing = True
    for plugin in plugins.values():
        variables, constraints = len(data.variables), len(data.constraints)
        Host(lens, plugin).attach()
        if len(data.constraints) > constraints or not all(
            isinstance(var._definition, Before) for var in data.variables[variables:]
        ):
            raise ModelError(
                f"{type(plugin).__name__}.attach changed the model, and would again at each solve; "
                "make variables and constraints beforehand, as in __init__"
            )
    lens.growing = False
    return len(data.variables) == len(t.views)


def chooser(t: Translation, brancher: Brancher) -> Chooser:
    """The translation must have been made for `every_solution`, which gives every end a view."""
    return Chooser(t.lens or Lens(t.engine, t.data, t.views), brancher)
