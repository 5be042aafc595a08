"""A server and a simulator, for the tests of the two lane drivers."""

import itertools

import harness
import simulator


class DriverTest(harness.ProgramTest):
    numbers = itertools.count(1)

    @classmethod
    def setUpClass(cls):
        cls.sim = simulator.start(cls.addClassCleanup)
        cls.server = harness.serve(cls.addClassCleanup)

    def add(self, device, kind, lanes, tariff="hourly-table", capacity=50, **settings):
        """Puts a simulated device in a lot of its own, with the same name."""
        self.name = f"site{next(self.numbers)}"
        self.since = self.server.last_event_id()
        self.server.post("/lots", {"name": self.name, "capacity": capacity, "tariff": tariff})
        self.server.post("/devices",
                         {"name": self.name, "kind": kind, "link": device.link, **settings})
        self.addCleanup(self.server.delete, f"/devices/{self.name}")
        for direction, options in lanes.items():
            self.server.post("/lanes", {"name": f"{self.name}-{direction}", "lot": self.name,
                                        "device": self.name, "direction": direction, **options})
            self.addCleanup(self.server.delete, f"/lanes/{self.name}-{direction}")
        self.server.wait_in_step()
        return device

    def add_pass(self):
        card = 0x200000 + next(self.numbers)
        self.server.post("/roster", f"Card,Name\n{card:#x},Sample Person\n".encode())
        self.server.post("/passes", {"card": hex(card), "kind": "monthly", "lot": self.name,
                                     "to": "2099-01-01"})
        return card

    def events(self, kind):
        return [event for event in self.server.events(after=self.since) if event["kind"] == kind]

    def state(self):
        return self.server.device(self.name)["state"]

    def stays(self):
        return self.server.items("/stays", lot=self.name)
