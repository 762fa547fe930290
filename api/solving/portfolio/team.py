"""The caller's side of the portfolio: starts the other workers, passes news on, and ends them."""

from __future__ import annotations

import pickle
from collections.abc import Callable
from time import perf_counter
from typing import TYPE_CHECKING, Any

from attrs import evolve

from cadenza.search.board import Stop
from cadenza.solving.portfolio.link import Link, Seat
from cadenza.solving.portfolio.machine import fitting, time_share, usable_cores
from cadenza.solving.portfolio.packing import Job, Unfit, pack, unpack_failure
from cadenza.solving.portfolio.process import Process

if TYPE_CHECKING:
    from cadenza.solving.portfolio.cluster import Cluster
    from cadenza.solving.worker import Worker

# What a worker is expected to need: a fixed part, and parts by the size of the model and engine.
BYTES, BYTES_PER_ITEM, BYTES_PER_VARIABLE = 80 << 20, 2000, 600


class Team:
    def __init__(self, worker: Worker) -> None:
        self.worker, self.board = worker, worker.board
        self.seats: list[Seat] = []
        self.links: list[Link] = []
        self.failed: set[Link] = set()
        self.cluster: Cluster | None = None
        self.packed = b""
        self.deadline = float("inf")

    def start(
        self, items: int, on_pulse: Callable[[], None], began: float, deadline: float
    ) -> None:
        """If no other worker can be had, the caller just goes on alone."""
        worker, options = self.worker, self.worker.options
        variables = len(worker.problem.engine.store.lows()) // 2 if worker.has_engine else 0
        self.deadline = deadline
        need = BYTES + BYTES_PER_ITEM * items + BYTES_PER_VARIABLE * variables
        others = fitting((options.workers or usable_cores()) - 1, need)
        if options.client is None and not others:
            return
        # The hint has done its work: the others get the caller's best solution.
        sent = evolve(options, hint=None, client=None, trace=None, log=None)
        sent = evolve(sent, on_solution=None, on_bound=None, on_error=None, stop=None)
        try:
            self.packed = pack(
                Job(worker.data, sent, worker.problem.primary if worker.has_engine else None),
                on_pulse,
            )
        except Stop:
            raise
        except Exception as error:
            return self.note(f"solving with one worker, as the model cannot be pickled: {error!r}")
        self.board.facts = []
        worker.time_share = time_share(began, deadline)
        if options.client is not None:
            from cadenza.solving.portfolio.cluster import Cluster

            self.cluster = Cluster(options.client, options.workers, need, self.join, self.note)
            return self.cluster.start()
        try:
            for _ in range(others):
                on_pulse()
                self.join(Process(), others)
        except (OSError, RuntimeError) as error:  # out of processes, files or threads
            self.note(f"cannot start another worker: {error!r}")

    def join(self, seat: Seat, crowd: int) -> None:
        self.seats.append(seat)
        link = Link(seat, crowd)
        link.post(pickle.dumps((len(self.seats), crowd, self.deadline - perf_counter())))
        link.post(self.packed)
        self.links.append(link)
        link.start()

    def exchange(self, now: float) -> None:
        for link in self.links:
            link.listen(self.board)
            if link.heard.failure is not None and link not in self.failed:
                self.failed.add(link)
                error = unpack_failure(link.heard.failure)
                if not isinstance(error, Unfit):
                    raise error
                self.note(f"going on without a worker: {error}")
        for link in self.links:
            if link.ready(now):
                link.tell(self.board, now)

    def stats(self) -> list[dict[str, Any]]:
        """The latest from each worker that got as far as searching."""
        return [link.heard.stats for link in self.links if link.heard.stats is not None]

    def stop(self) -> None:
        if self.cluster is not None:
            self.cluster.stop()
        for link in self.links:
            link.close()
        for seat in self.seats:
            seat.stop()

    def wait(self) -> None:
        if self.cluster is not None:
            return self.cluster.wait()
        for seat in self.seats:
            seat.wait()
        for link in self.links:
            for thread in link.threads:
                if thread.is_alive():
                    thread.join()

    def note(self, message: str) -> None:
        """Only someone who asked for workers is warned that they are missing."""
        import logging

        asked = self.worker.options.workers or self.worker.options.client
        logging.getLogger("cadenza").log(logging.WARNING if asked else logging.INFO, message)
