"""A server whose clock or zone is wrong, among devices whose clocks are right."""

import datetime
import pathlib
import shutil
import unittest

import harness
import simulator
import web
from car_park import HOURLY, QUICK, CarPark
from harness import wait_for

DAY = 86400
MONDAY = datetime.datetime(2031, 3, 3, 9, 0, tzinfo=datetime.timezone.utc)
EXPIRED, VALID, OTHER = "10100001", "10100002", "10100003"
ROSTER = f"""Card,From,To,Front
{EXPIRED},2031-01-01,2031-03-01,Y
{VALID},2031-03-02,2031-03-31,Y
{OTHER},,,Y
""".encode()


class WrongClock(harness.ProgramTest):
    def setUp(self):
        self.clock, self.world = (harness.Clock(harness.scratch(self.addCleanup)) for _ in "ab")
        self.clock.set(MONDAY)
        self.world.set(MONDAY)
        self.sim = simulator.start(self.addCleanup, env=self.world.env)
        self.server = harness.serve(self.addCleanup, env=self.clock.env)
        self.board = self.add("Front", 50001)
        self.server.post("/roster", ROSTER)
        self.server.wait_in_step()

    def add(self, door, serial):
        board = self.sim.add("door", serial=serial, layout="v80")
        self.server.post("/devices", {"name": board.name, "kind": "door", "link": board.link,
                                      "serial": serial, "doors": [door], "poll_ms": 50})
        return board

    def restart(self, server_moves, world_moves=0):
        self.server.stop()
        self.clock.advance(server_moves)
        self.world.advance(world_moves)
        self.server.start()

    def wait_for_state(self, state):
        wait_for(lambda: self.server.get("/clock")["state"] == state, "a clock that is " + state)
        self.server.wait_in_step()

    def admitted(self):
        return [card for card in (EXPIRED, VALID, OTHER) if self.board.judge(card)["granted"]]

    def board_day(self):
        return self.board.show()["clock"][:10]

    def test_started_behind_it_holds_still_and_goes_on_working(self):
        token = self.server.post("/tokens", {"name": "old", "role": "viewer",
                                             "expires": "2031-03-03T10:00"})["token"]
        for clock in self.clock, self.world:
            clock.advance(7200)
        self.restart(-3 * DAY)
        self.wait_for_state("behind")
        self.server.wait_for_event(kind="clock_doubted", reason="behind", doubtful_time=True)
        self.assertEqual([alarm["kind"] for alarm in self.server.items("/alarms")],
                         ["clock_doubted"])
        self.assertTrue(self.server.get("/status")["clock_in_doubt"])
        self.assertEqual((self.board_day(), self.admitted()), ("2031-03-03", [VALID, OTHER]))
        self.assertEqual([self.server.get("/cards/" + card)["status"] for card in (EXPIRED, VALID)],
                         ["expired", "valid"])
        self.assertEqual(web.Client(self.server, token).status("GET", "/status"), 401)

        self.board.swipe(VALID)
        swipe = self.server.wait_for_event(kind="granted", doubtful_time=True)
        self.assertEqual(swipe["time"][:13], "2031-03-03T11")

        self.server.post(f"/cards/{OTHER}/block")
        self.server.post("/doors/Front/open")
        self.server.wait_in_step()
        self.assertEqual(self.admitted(), [VALID])
        self.server.post("/lockdown")
        wait_for(lambda: self.admitted() == [], "the lock-down")
        self.assertTrue(self.server.items("/audit")[0]["doubtful_time"])

        self.restart(0)
        self.wait_for_state("behind")
        self.clock.advance(3 * DAY)
        self.server.wait_for_event(kind="clock_trusted", reason="mended", doubtful_time=False)
        self.assertEqual(len(self.server.events(kind="clock_doubted")), 1)
        self.assertEqual(self.server.events(kind="clock_set"), [])
        self.assertEqual(self.server.get("/reports/inside")["total"], 1)

    def test_started_ahead_nothing_expires_until_an_admin_says_so(self):
        self.add("Back", 50002)
        self.server.put("/retention", {"days": 30})
        self.server.post("/doors/Front/open")
        self.server.wait_for_event(kind="remote_open")
        self.restart(200 * DAY)
        self.wait_for_state("outvoted")
        self.assertEqual((self.board_day(), self.admitted()), ("2031-03-03", [VALID, OTHER]))
        self.assertEqual(len(self.server.events(kind="remote_open")), 1)
        right = self.server.get("/clock")["devices_time"]
        self.assertEqual(right[:13], "2031-03-03T09")
        self.assertEqual(self.server.refusal("POST", "/clock/confirm", {"time": right})["status"],
                         409)

        self.server.cli("clock", "confirm", "--yes")
        self.server.wait_for_event(kind="clock_trusted", reason="confirmed")
        wait_for(lambda: self.board_day() == "2031-09-19", "the board to be set")
        wait_for(lambda: not self.server.events(kind="remote_open"), "old events to expire")

    def test_one_date_in_the_future_does_not_lock_the_admin_out(self):
        self.server.post("/operators", {"name": "a", "role": "admin", "password": "sample words"})
        for clock in self.clock, self.world:
            clock.advance(3650 * DAY)
        self.restart(-3650 * DAY, -3650 * DAY)
        self.wait_for_state("behind")
        admin = web.Client(self.server)
        self.assertEqual(admin.log_in(name="a", password="sample words")[0], 200)
        self.assertEqual(admin.status("POST", "/clock/confirm", {}), 200)
        self.restart(0)
        self.wait_for_state("trusted")
        self.assertEqual(self.admitted(), [VALID, OTHER])
        self.assertEqual(admin.status("GET", "/status"), 200)
        self.clock.advance(DAY)
        self.assertEqual(admin.status("GET", "/status"), 401)

    def test_a_timetable_goes_by_the_boards_own_clock(self):
        self.server.post("/schedules", {
            "name": "Fridays", "periods": [{"days": ["fri"], "start": "08:00", "end": "18:00"}]})
        self.server.patch("/doors/Front/options", {"unlock_schedule": "Fridays"})
        self.server.wait_in_step()
        self.restart(-3 * DAY)
        self.wait_for_state("behind")
        self.assertEqual(self.board.show()["doors"][0]["mode"], "controlled")

    def test_a_stay_is_not_free_by_a_clock_that_is_being_checked(self):
        self.server.post("/tariffs", {"name": "Hourly", "rules": HOURLY})
        self.server.post("/lots", {"name": "Yard", "capacity": 9, "tariff": "Hourly"})
        car = {"lot": "Yard", "entered": "2031-03-03T08:59:00Z", "reason": "Sample"}
        path = f"/stays/{self.server.post('/stays', car)['id']}"
        self.board.do("unplug")

        def bill_while_checking():
            self.server.restart()
            bill = self.server.get(path)
            return self.server.get("/clock")["state"] == "checking" and bill
        bill = wait_for(bill_while_checking, "a bill within the seconds of the check")
        self.assertEqual((bill["due"], bill["doubt"]), (0, "clock"))
        self.board.do("plug")
        self.wait_for_state("trusted")
        self.assertIsNone(self.server.get(path)["doubt"])

    def test_car_park_devices_keep_their_clocks(self):
        devices = [self.sim.add("tcc202", link="pty"), self.sim.add("lanehub", link="tcp")]
        self.clock.advance(-3 * DAY)
        for device, more in zip(devices, ({"kind": "tcc202", "address": 1}, {"kind": "lanehub"})):
            self.server.post("/devices", {"name": device.name, "link": device.link, **more})
        self.wait_for_state("behind")
        self.assertEqual([device.show()["clock"][:10] for device in devices], ["2031-03-03"] * 2)
        self.server.post("/clock/confirm")
        wait_for(lambda: all(device.show()["clock"][:10] == "2031-02-28" for device in devices))

    def test_a_right_controllers_records_keep_their_times(self):
        device = self.sim.add("tcc202", link="pty", serves="entry", **QUICK)
        self.server.post("/lots", {"name": "Yard", "capacity": 9, "tariff": "hourly-table"})
        self.server.post("/devices", {"name": "gate", "kind": "tcc202", "link": device.link,
                                      "address": 1})
        self.server.post("/lanes", {"name": "In", "lot": "Yard", "device": "gate",
                                    "direction": "entry"})
        self.server.wait_in_step()
        self.server.stop()
        self.world.advance(3 * DAY)
        device.car(patience_ms=90000)
        wait_for(lambda: device.account("passed"))
        self.server.start()
        [stay] = wait_for(lambda: self.server.items("/stays"), "the record")
        self.assertEqual(stay["entered"][:13], "2031-03-06T09")


class Passes(harness.ProgramTest):
    def test_a_pass_that_began_today_still_gets_in_on_a_slow_clock(self):
        park = CarPark(self.addCleanup)
        _, (way_in,), _ = park.hub(simulator.start(self.addCleanup), park.lot())
        card = park.pass_card("monthly", **{"from": park.day(), "to": park.day(30)})
        way_in.wait(car_at_reader=False)
        park.clock.advance(-3 * DAY)
        way_in.do("car", card)
        [stay] = wait_for(lambda: park.server.items("/stays"), "the car to enter")
        self.assertEqual(stay["kind"], "monthly")
        self.assertEqual(park.server.items("/passes")[0]["days_left"], 31)


class Zones(harness.ProgramTest):
    def test_a_rule_in_tz_is_followed_and_nonsense_is_not(self):
        server = harness.serve(self.addCleanup, zone=None, env={"TZ": "CST-8"})
        self.assertEqual(server.get("/status")["time"][-6:], "+08:00")
        self.assertRefused(2, "--zone", "serve", "--data", harness.scratch(self.addCleanup) / "s",
                           "--listen", "127.0.0.1:0", env={"TZ": "Beijing"})

    def test_an_old_name_works_on_a_system_that_does_not_ship_it(self):
        zones = harness.scratch(self.addCleanup)
        (zones / "Asia").mkdir()
        for name in "Asia/Kolkata", "Asia/Shanghai":
            shutil.copy(pathlib.Path("/usr/share/zoneinfo") / name, zones / name)
        server = harness.serve(self.addCleanup, zone="Asia/Calcutta", env={"TZDIR": str(zones)})
        self.assertEqual(server.get("/status")["time"][-6:], "+05:30")
        self.assertEqual([zone["name"] for zone in server.items("/zones")],
                         ["UTC", "Asia/Kolkata", "Asia/Shanghai"])
        self.assertEqual(server.items("/zones", name="Asia/Calcutta"), [{"name": "Asia/Kolkata"}])


if __name__ == "__main__":
    unittest.main()
