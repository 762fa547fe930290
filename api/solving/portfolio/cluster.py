"""Seats on a dask.distributed cluster.

Each is a task that starts a worker's process and relays its messages over two dask queues. A search
in the task's own thread would hold the GIL against dask's event loop and its other tasks.
"""

from __future__ import annotations

import uuid
from collections.abc import Callable
from contextlib import suppress
from itertools import zip_longest
from threading import Event, Thread
from typing import Any

import distributed

from cadenza.solving.portfolio.link import Channel, Seat
from cadenza.solving.portfolio.machine import fitting
from cadenza.solving.portfolio.process import Process

POLL_SECONDS = 0.05
CLOSING_SECONDS = 0.15  # a solve waits no longer than this for the cluster to hear that it is over
END = b""
dask: Any = distributed


class Queues:
    """One end of a channel through the scheduler."""

    def __init__(self, client: Any, inbox: str, outbox: str, ended: Event) -> None:
        self.inbox, self.outbox = dask.Queue(inbox, client), dask.Queue(outbox, client)
        self.ended = ended

    def send(self, message: bytes) -> None:
        while self.outbox.qsize() > 2 and not self.ended.wait(POLL_SECONDS):
            pass
        if self.ended.is_set():
            raise EOFError
        self.outbox.put(message)

    def receive(self) -> bytes:
        message = END if self.ended.is_set() else bytes(self.inbox.get())
        if message == END:
            raise EOFError
        return message

    def stop(self) -> None:
        self.ended.set()

    def wait(self) -> None:
        """Wake whoever waits on either queue, and leave no message with the scheduler."""
        for queue in (self.outbox, self.inbox):
            queue.get(batch=True)
            queue.put(END)
        self.release()

    def release(self) -> None:
        self.outbox.close()
        self.inbox.close()


class Cluster:
    """Talks to the scheduler in a thread, so that a slow or lost one cannot hold the solve up."""

    def __init__(
        self,
        client: Any,
        workers: int | None,
        need: int,
        join: Callable[[Seat, int], None],
        note: Callable[[str], None],
    ) -> None:
        self.client, self.need, self.join, self.note = client, need, join, note
        self.most = None if workers is None else workers - 1
        self.ended = Event()
        self.seats: list[tuple[Queues, str]] = []  # each with its worker's address
        self.futures: list[Any] = []
        self.thread = Thread(target=self.run, name="cadenza-cluster", daemon=True)

    def start(self) -> None:
        self.thread.start()

    def stop(self) -> None:
        self.ended.set()

    def wait(self) -> None:
        if self.thread.is_alive():
            self.thread.join(CLOSING_SECONDS)

    def run(self) -> None:
        try:
            self.recruit()
            self.watch()
        except Exception as error:
            self.note(f"going on without the cluster: {error!r}")
        with suppress(Exception):
            self.client.cancel(self.futures)
            alive = self.client.nthreads()
            for seat, address in self.seats:
                seat.wait()
                if address not in alive:
                    seat.release()  # in its place: the scheduler counts who holds a queue

    def recruit(self) -> None:
        """One seat for each thread of the cluster, dealt out over its workers in turn."""
        while not (threads := self.client.nthreads()):
            if self.ended.wait(10 * POLL_SECONDS):
                return
        rounds = zip_longest(*([address] * count for address, count in threads.items()))
        addresses = [address for row in rounds for address in row if address][: self.most]
        for place, address in enumerate(addresses):
            if self.ended.is_set():
                return
            name = f"cadenza-{uuid.uuid4().hex}"
            seat = Queues(self.client, f"{name}-up", f"{name}-down", self.ended)
            self.seats.append((seat, address))
            earlier = addresses[:place].count(address)
            # Pinned, since a task that was run again elsewhere would start in mid-conversation.
            self.futures.append(
                self.client.submit(
                    relay, name, self.client.id, self.need, earlier, key=name, workers=[address]
                )
            )
            self.join(seat, len(addresses))

    def watch(self) -> None:
        running = set(self.futures)
        while not self.ended.wait(POLL_SECONDS):
            for future in [future for future in running if future.status == "error"]:
                running.remove(future)
                self.note(f"going on without a worker of the cluster: {future.exception()!r}")


def relay(name: str, caller: str, need: int, earlier: int) -> None:
    """The task. It ends when it is cancelled, as it also is if the caller's client is lost."""
    if fitting(earlier + 1, need) <= earlier:
        raise MemoryError("too little memory is free for the model")
    host, ended = dask.get_worker(), Event()
    queues = Queues(dask.get_client(), f"{name}-down", f"{name}-up", ended)
    process = Process()
    try:
        for ends in ((queues, process), (process, queues)):
            Thread(target=pump, args=(*ends, ended), name="cadenza-relay", daemon=True).start()
        while not ended.wait(POLL_SECONDS):
            task = host.state.tasks.get(name)
            if task is None or task.state != "executing" or host.status.name.startswith("clos"):
                break
    finally:
        ended.set()
        process.stop()
        process.wait()
        with suppress(Exception):
            queues.wait()
            # A lambda travels by value, so the scheduler needs no Cadenza.
            ask = dask.get_client().run_on_scheduler
            if ask(lambda dask_scheduler: caller not in dask_scheduler.clients):
                queues.release()  # in the caller's place


def pump(source: Channel, target: Channel, ended: Event) -> None:
    with suppress(Exception):
        while True:
            target.send(source.receive())
    ended.set()
