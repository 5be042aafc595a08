"""Adding devices to a site, and what the site does when they and their links misbehave."""

import datetime
import os
import zoneinfo

import harness
import simulator
import wg64
from harness import wait_for

THREADED = True


class Adding(harness.ProgramTest):
    @classmethod
    def setUpClass(cls):
        cls.folder = harness.scratch(cls.addClassCleanup)
        cls.server = harness.serve(cls.addClassCleanup)
        cls.bus = str(cls.folder / "no-such-port")
        cls.server.post("/devices", cls.board(name="first", serial=21001, doors=["Front", "Back"]))

    @classmethod
    def board(cls, **changes):
        return {"name": "new", "kind": "door", "link": cls.bus, "serial": 21002, **changes}

    def test_every_declared_setting_is_a_field_that_its_driver_keeps(self):
        for number, driver in enumerate(self.server.items("/device-kinds")):
            body = {"name": "declared", "kind": driver["kind"], "link": f"/nonexistent/{number}"}
            if driver["address_field"]:
                body[driver["address_field"]] = driver["lowest_address"]
            if driver["protocol"] == "wg64":  # These boards have no serial port.
                body["link"] = wg64.Scripted(self.addCleanup, lambda request: []).link
            if driver["kind"] == "camera":  # It calls the server.
                del body["link"]
            for setting in driver["settings"]:
                if setting["choices"]:
                    usual = setting["choices"][0]["value"]
                    body[setting["name"]] = int(usual) if setting["type"] == "integer" else usual
                elif setting["type"] == "boolean":
                    body[setting["name"]] = False
            with self.subTest(driver["protocol"]):
                added = self.server.post("/devices", body)
                self.server.delete("/devices/declared")
                self.assertLessEqual(body.items(), added.items())

    def test_bad_input_names_its_field_and_adds_nothing(self):
        before = [device["name"] for device in self.server.items("/devices")]
        for field, cause, changes in (
                ("name", "already", {"name": "FIRST"}),
                ("link", "as 'first'", {"serial": 21001}),
                ("link", "another speed", {"link": self.bus + "?baud=38400"}),
                ("link", "RS-485 mode", {"link": self.bus + "?rs485=on"}),
                ("link", "not an IP address", {"link": "127.0.0.010"}),
                ("link", "another kind", {"kind": "lanehub", "serial": None}),
                ("link", "port", {"link": "tcp://127.0.0.1"}),
                ("serial", "needs 'serial'", {"serial": None}),
                ("doors", "no door 3", {"doors": ["A", "B", "C"]}),
                ("doors", "already a door", {"doors": ["front"]}),
                ("doors", "already a door", {"doors": ["A", "A"]}),
                ("card_bits", "one of 24, 32", {"card_bits": 26}),
                ("address", "has no 'address'", {"address": 1})):
            with self.subTest(changes=changes):
                error = self.server.refusal("POST", "/devices", self.board(**changes))
                self.assertEqual(error["field"], field)
                self.assertIn(cause, error["message"])
        self.assertEqual([device["name"] for device in self.server.items("/devices")], before)

    def test_a_missing_port_is_the_devices_problem(self):
        problem = wait_for(lambda: self.server.device("first")["problem"])
        self.assertIn("no-such-port", problem)

    def test_doors_are_named_swapped_and_left_unused(self):
        added = self.server.post("/devices", self.board(name="wing", serial=41001))
        self.addCleanup(self.server.delete, "/devices/wing")
        self.assertEqual(added["doors"], ["wing 1", "wing 2", "wing 3", "wing 4"])
        self.server.patch("/devices/wing", {"doors": ["wing 3", None, "wing 1"]})
        self.server.patch("/doors/wing%201", {"new_name": "Gate/2"})
        self.assertEqual(self.server.device("wing")["doors"], ["wing 3", None, "Gate/2"])
        entry = self.server.get("/audit")["items"][0]
        self.assertEqual((entry["before"]["name"], entry["after"]["name"]), ("wing 1", "Gate/2"))

    def test_a_new_speed_holds_for_the_whole_bus(self):
        self.server.post("/devices", self.board(name="second"))
        self.addCleanup(self.server.delete, "/devices/second")
        self.addCleanup(self.server.patch, "/devices/first", {"link": self.bus})
        self.server.patch("/devices/second", {"link": self.bus + "?baud=19200"})
        self.assertEqual(self.server.device("first")["link"], self.bus + "?baud=19200")


class InTheField(harness.ProgramTest):
    def setUp(self):
        self.folder = harness.scratch(self.addCleanup)
        self.clock = harness.Clock(self.folder)
        settings = {"zone": "Europe/Berlin", "env": self.clock.env}
        self.sim = simulator.start(self.addCleanup, **settings)
        self.server = harness.serve(self.addCleanup, **settings)

    def add(self, name, serial, spelling=None, **options):
        board = self.sim.add("door", name=name, serial=serial, **options)
        self.server.post("/devices", {"name": name, "kind": "door", "serial": serial,
                                      "link": spelling or board.link, "poll_ms": 50})
        self.server.wait_in_step()
        return board

    def wait_for_polls(self, board, count):
        heard = board.stats()["frames_in"]
        wait_for(lambda: board.stats()["frames_in"] >= heard + count, "more polls")

    def wait_for_clock(self, board):
        def is_right():
            wall = datetime.datetime.fromtimestamp(
                self.clock.now(), zoneinfo.ZoneInfo("Europe/Berlin")).replace(tzinfo=None)
            error = datetime.datetime.fromisoformat(board.show()["clock"]) - wall
            return abs(error.total_seconds()) < 30
        wait_for(is_right, "the board's clock")

    def test_a_lost_reply_is_no_outage(self):
        board = self.add("lobby", 60001)
        board.lose()
        self.wait_for_polls(board, 3)
        self.assertEqual(self.server.device("lobby")["link_counts"]["timeouts"], 1)
        self.assertEqual(self.server.events(kind="offline"), [])

    def test_an_open_asked_for_during_an_outage_never_fires(self):
        board = self.add("lobby", 60001, layout="v80")
        board.power(False)
        self.server.wait_for_event(kind="offline", device="lobby")
        self.assertEqual(self.server.refusal("POST", "/doors/lobby%201/open")["status"], 504)
        self.server.cli("doors", "open", "lobby 1", status=3)
        self.clock.advance(3600)
        board.power(True)
        self.server.wait_for_event(kind="online", device="lobby")
        self.server.wait_in_step()
        self.wait_for_polls(board, 5)
        self.assertEqual(board.account("unlocked"), [])

        self.server.post("/doors/lobby%202/open")
        self.assertEqual([entry["door"] for entry in board.account("unlocked")], [2])
        failures = [entry["failure"] is not None for entry in self.server.items("/audit")[:3]]
        self.assertEqual(failures, [False, True, True])

    def test_a_dead_board_leaves_its_bus_working(self):
        first = self.add("first", 11001, link="pty")
        os.symlink(first.link, self.folder / "alias")
        dead = self.add("dead", 11002, spelling=str(self.folder / "alias"), bus="first")
        dead.power(False)
        self.server.wait_for_event(kind="offline", device="dead")
        timeouts = self.server.device("first")["link_counts"]["timeouts"]
        self.wait_for_polls(first, 20)
        self.server.post("/doors/first%201/open")
        self.assertLessEqual(self.server.device("first")["link_counts"]["timeouts"], timeouts + 2)
        offline = self.server.events(kind="offline")
        self.assertEqual([event["device"] for event in offline], ["dead"])

    def test_an_adapter_that_is_plugged_in_again_is_reopened(self):
        board = self.add("lobby", 21001, link="pty")
        board.line(echo=True)
        board.unplug()
        self.server.wait_for_event(kind="offline", reason="link")
        board.plug()
        self.server.wait_for_event(kind="online")
        self.server.post("/doors/lobby%201/open")
        self.assertEqual(len(board.account("unlocked")), 1)

    def test_a_wrong_clock_is_set_and_reported(self):
        board = self.add("lobby", 60001)
        for spoil in (lambda: board.clock("2000-01-01T00:00:00"), lambda: board.do("break-clock")):
            after = self.server.last_event_id()
            spoil()
            self.server.wait_for_event(after, kind="clock_set", device="lobby")
            self.wait_for_clock(board)
            self.wait_for_polls(board, 3)

    def test_boards_follow_the_clocks_back_and_a_new_zone(self):
        self.clock.set(datetime.datetime(2027, 10, 31, 0, 50, tzinfo=datetime.timezone.utc))
        board = self.add("lobby", 60001)
        self.wait_for_clock(board)
        after = self.server.last_event_id()
        self.clock.advance(1200)
        self.wait_for_clock(board)
        self.assertEqual(board.show()["clock"][:15], "2027-10-31T02:1")
        self.assertEqual(self.server.events(after=after, kind="clock_set"), [])
        self.server.patch("/settings", {"zone": "Asia/Shanghai"})
        wait_for(lambda: board.show()["clock"].startswith("2027-10-31T09:1"), "Shanghai's time")

    def test_a_sensor_is_read_as_it_is_wired(self):
        board = self.add("lobby", 11001)
        board.close(1)

        def door():
            return self.server.items("/doors")[0]
        self.assertIsNone(door()["open"])
        self.server.patch("/doors/lobby%201", {"sensor": "normal"})
        wait_for(lambda: door()["open"] is False, "a closed door")
        self.server.patch("/doors/lobby%201", {"sensor": "inverted"})
        self.assertTrue(door()["open"])

    def test_a_board_is_found_and_its_link_traced(self):
        board = self.add("lobby", 30001)
        found = self.server.post("/devices/discover", {"to": board.link.removeprefix("udp://")})
        self.assertEqual([(find["serial"], find["link"], find["doors"]) for find in found["items"]],
                         [(30001, board.link, 2)])
        frames = wait_for(lambda: self.server.get("/devices/lobby/trace")["items"])
        self.assertTrue(frames[0]["hex"].startswith("7E3175"))
