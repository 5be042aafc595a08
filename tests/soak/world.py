"""What the parts of a soak share: one server, one simulator, and a verdict."""

import collections
import http.client
import random
import threading
import time
from typing import Any, Callable

import harness
import simulator
from car_park import CarPark

Json = Any


class World:
    def __init__(self, seed: int, add_cleanup: Callable[..., Any]) -> None:
        self.seed = seed
        self.park = CarPark(add_cleanup, cameras=True)
        self.server: harness.Server = self.park.server
        self.sim = simulator.start(add_cleanup, seed=seed, env=self.park.clock.env)
        self.devices: list[simulator.Device] = []
        self.counts: collections.Counter[str] = collections.Counter()
        self.faults: list[str] = []
        self.lock = threading.Lock()

    def rng(self, purpose: str) -> random.Random:
        return random.Random(f"{self.seed} {purpose}")

    def count(self, what: str, number: int = 1) -> None:
        with self.lock:
            self.counts[what] += number

    def expect(self, holds: object, check: str, detail: object) -> None:
        if not holds:
            self.faults.append(f"{check}: {str(detail)[:600]}")

    def attempt(self, method: str, path: str, body: Json = None) -> tuple[int, Json]:
        """The status is 0 if the server died, or was not there."""
        try:
            return self.server.request(method, path, body)
        except (OSError, http.client.HTTPException):
            return 0, None

    def insist(self, method: str, path: str, body: Json = None) -> tuple[int, Json]:
        """Sends a request again and again, as a client must, until its outcome is known."""
        def outcome() -> tuple[int, Json] | None:
            status, answer = self.attempt(method, path, body)
            return (status, answer) if 0 < status < 500 else None
        return harness.wait_for(outcome, f"an answer to {method} {path}")


class Part:
    """Something that acts on a thread of its own, and judges the outcome afterwards."""

    pause = 0.05

    def act(self) -> None:
        raise NotImplementedError

    def settle(self) -> None:
        """Waits, once the faults have stopped, until all that was begun has ended."""

    def judge(self) -> None:
        raise NotImplementedError

    def run(self, world: World, stop: threading.Event) -> None:
        try:
            while not stop.is_set():
                self.act()
                time.sleep(self.pause)
        except Exception as error:
            world.expect(False, f"{type(self).__name__} stopped", repr(error))
