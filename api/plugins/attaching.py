"""Where plug-ins join a translation. Their compiled hosts are loaded only if there are any."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from cadenza.errors import ModelError
from cadenza.model.constraints import PlugIn
from cadenza.model.data import ModelData
from cadenza.model.definitions import Before
from cadenza.model.snapshot import original_of
from cadenza.model.variables import VariableData
from cadenza.plugins.interface import Brancher
from cadenza.translate import translate
from cadenza.translate.translation import Translation

if TYPE_CHECKING:
    from cadenza.plugins.branching import Chooser
    from cadenza.plugins.host import Host


def translate_with_plugins(
    data: ModelData, on_pulse: Callable[[], None], **how: Any
) -> Translation:
    """As `translate`, for any model."""
    t = translate(data, on_pulse, attach=attach_plugins, **how)
    if t.plugin_state is not None:
        graphs = t.plugin_state.graphs
        graphs.relaxed |= how.get("only_rules") is not None
        graphs.post()
        for host in hosts_of(t):
            host.subscribe_to_arcs()
    return t


def hosts_of(t: Translation) -> list[Host]:
    from cadenza.plugins.host import Host

    return [host for host in t.engine.propagators if isinstance(host, Host)]


def attach_plugins(t: Translation) -> None:
    from cadenza.plugins.domain import Domain
    from cadenza.plugins.host import Host

    data = original_of(t.data)
    domain = t.plugin_state = Domain(t)
    plugins = {id(c.propagator): c.propagator for c in t.data.constraints if isinstance(c, PlugIn)}
    domain.growing = True
    for plugin in plugins.values():
        variables, constraints = len(data.variables), len(data.constraints)
        Host(domain, plugin).attach()
        if len(data.constraints) > constraints or not all(
            isinstance(var.definition, Before) for var in data.variables[variables:]
        ):
            raise ModelError(
                f"{type(plugin).__name__}.attach changed the model, and would again at each solve; "
                "make variables and constraints beforehand, as in __init__"
            )
    domain.growing = False


def read_by_plugins(t: Translation) -> list[VariableData]:
    """The variables that they watch, or have read so far."""
    if t.plugin_state is None:
        return []
    known = {var for host in hosts_of(t) for var in host.known.to_list()} - {0}
    views = zip(t.data.variables, t.views, strict=False)
    return [var for var, view in views if view is not None and view[0] & ~1 in known]


def chooser(t: Translation, brancher: Brancher) -> Chooser:
    """The translation must have been made for `every_solution`, which gives every end a view."""
    from cadenza.plugins.branching import Chooser
    from cadenza.plugins.domain import Domain

    return Chooser(t.plugin_state or Domain(t), brancher)
