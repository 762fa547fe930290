"""What surrounds a solve: Ctrl-C, the check of a client, and answers that must be refused."""

from __future__ import annotations

import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING, Any

from cadenza.errors import ModelError, describe
from cadenza.limits import MAX_VALUE
from cadenza.results.checker import check

if TYPE_CHECKING:
    from cadenza.results.data import ResultData
    from cadenza.solving.worker import Worker


@contextmanager
def handling_ctrl_c(handler: Callable[..., None]) -> Iterator[None]:
    """A handler of the user's own stays in place."""
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        with suppress(ValueError):  # only the main thread gets signals
            signal.signal(signal.SIGINT, handler)
    try:
        yield
    finally:
        if signal.getsignal(signal.SIGINT) is handler:
            signal.signal(signal.SIGINT, signal.default_int_handler)


def check_client(client: Any) -> None:
    kind: Any = getattr(sys.modules.get("distributed"), "Client", ())
    if not isinstance(client, kind):
        raise TypeError(f"client must be a dask.distributed Client, not {describe(client)}")
    if client.asynchronous:
        raise ModelError("client must not be asynchronous, since solve does not await")
    if client.status in ("closing", "closed"):
        raise ModelError("the client is closed")


def checked(result: ResultData) -> ResultData:
    if result.has_schedule and (faults := check(result.model, result)):
        raise RuntimeError(f"Cadenza found a wrong schedule, which is a bug in it: {faults[0]}")
    return result


def refuse_if_unbounded(result: ResultData, worker: Worker) -> None:
    """An optimum that leans on the solver's own horizon is no optimum of the model."""
    horizon = worker.horizon
    if horizon.wants_late and any(
        each.end > horizon.trusted for each in result.schedule().placed()
    ):
        raise unbounded()


def unbounded() -> ModelError:
    return ModelError(
        "the objective keeps improving as tasks are delayed; give the model a horizon, "
        "or the tasks deadlines"
    )


def refuse_if_too_long(worker: Worker) -> None:
    if worker.data.horizon is None and worker.horizon.likely == MAX_VALUE:
        raise ModelError(
            f"no schedule ends by {MAX_VALUE:_}, the limit on times; use a longer unit of time"
        )
