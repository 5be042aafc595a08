"""Stands in a simulated device's TCP link, and notes when bytes pass."""

import contextlib
import select
import socket
import threading
import time
from typing import NamedTuple

from rig import Rig, port_of
from simulator import Device


class Passage(NamedTuple):
    time: float
    data: bytes


class Tap:
    """Carries one connection. The host is given `link` in place of the device's own."""

    def __init__(self, rig: Rig, device: Device) -> None:
        self.from_host: list[Passage] = []
        self.from_device: list[Passage] = []
        self.listener = rig.cleanup.enter_context(socket.create_server(("127.0.0.1", 0)))
        self.device = socket.create_connection(("127.0.0.1", port_of(device)))
        self.link = f"tcp://127.0.0.1:{self.listener.getsockname()[1]}"
        threading.Thread(target=self._carry, daemon=True).start()

    def _carry(self) -> None:
        with self.device, self.listener.accept()[0] as host, contextlib.suppress(ConnectionError):
            ways = {host: (self.device, self.from_host), self.device: (host, self.from_device)}
            for end in ways:
                end.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            while True:
                for source in select.select(list(ways), [], [])[0]:
                    other, log = ways[source]
                    if not (data := source.recv(4096)):
                        return
                    log.append(Passage(time.monotonic(), data))
                    other.sendall(data)
