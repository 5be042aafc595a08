"""Doors and barriers go on working while HTTP clients stall, and while the disk is full."""

import resource
import socket
import urllib.parse

import harness
import simulator
import web
from car_park import CarPark

CLIENTS_OF_EACH_KIND = 150  # Together, well past the limit on connections.


class Pressure(harness.ProgramTest):
    @classmethod
    def setUpClass(cls):
        cls.park = CarPark(cls.addClassCleanup)
        cls.server = cls.park.server
        sim = simulator.start(cls.addClassCleanup, env=cls.park.clock.env)
        cls.board = sim.add("door")
        cls.server.post("/devices", {"name": "lobby", "kind": "door", "link": cls.board.link,
                                     "serial": cls.board.serial, "doors": ["Front"], "poll_ms": 20})
        _, (cls.entry,), _ = cls.park.hub(sim, cls.park.lot())
        cls.token = cls.server.post("/tokens", {"name": "test", "role": "admin"})["token"]
        cls.server.wait_in_step()

    def stall(self, first_bytes):
        """A client that sends this much, and then neither sends nor reads."""
        address = urllib.parse.urlsplit(self.server.url)
        connection = socket.socket()
        self.addCleanup(connection.close)
        connection.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1)
        connection.settimeout(harness.PATIENCE)
        connection.connect((address.hostname, address.port))
        connection.sendall(first_bytes.encode())

    def test_stalled_clients_hold_up_no_poll_record_or_barrier(self):
        login = f"HTTP/1.1\r\nHost: x\r\nAuthorization: Bearer {self.token}\r\n"
        for _ in range(CLIENTS_OF_EACH_KIND):
            self.stall("GET /api/v1/status HTTP/1.1\r\nHo")
            self.stall(f"POST /api/v1/roster {login}Content-Length: 100000\r\n\r\nCard\n")
            self.stall(f"GET /api/v1/events/stream?after=0 {login}\r\n")
        self.board.fill(2000)  # Events for the streams that nobody reads.
        polls = self.board.stats()["frames_in"]
        self.entry.do("car")
        harness.wait_for(lambda: self.entry.account("passed"), "the car to be let in")
        harness.wait_for(lambda: self.server.events(card="20002000"), "the last record")
        harness.wait_for(lambda: self.board.stats()["frames_in"] > polls + 100, "more polls")
        self.assertEqual(self.entry.account("gave_up"), [])
        self.assertEqual(self.server.events(kind="offline"), [])

    def test_a_full_disk_keeps_no_guard_from_opening_a_door(self):
        password = "sample password"
        self.server.post("/operators", {"name": "guard", "role": "guard", "password": password})
        browser = web.Client(self.server)
        self.assertEqual(browser.log_in(name="guard", password=password)[0], 200)
        self.park.clock.advance(600)  # So that a note of the last use would be due.

        limit = self.server.process.pid, resource.RLIMIT_FSIZE
        usual = resource.prlimit(*limit)
        self.addCleanup(resource.prlimit, *limit, usual)
        resource.prlimit(*limit, (0, usual[1]))
        refusal = self.server.refusal("PATCH", "/settings", {"name": "x"})
        self.assertEqual(refusal["code"], "storage")
        for client in (browser, web.Client(self.server, self.token)):
            self.assertEqual(client.status("POST", "/doors/Front/open", {}), 200)
        self.assertEqual(len(self.board.account("unlocked")), 2)
