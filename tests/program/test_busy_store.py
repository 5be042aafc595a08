"""Imports while cars come, and the narrow queries of a long history."""

import concurrent.futures
import contextlib
import sqlite3

import harness
import simulator
from car_park import CarPark
from door_site import card

THREADED = True
PEOPLE = 3000


class BusyStore(harness.ProgramTest):
    @classmethod
    def setUpClass(cls):
        cls.park = CarPark(cls.addClassCleanup)
        cls.server = cls.park.server
        cls.sim = simulator.start(cls.addClassCleanup, env=cls.park.clock.env)

    def test_an_import_that_lanes_interrupt_is_made_whole_and_once(self):
        lot = self.park.lot()
        _, (entry,), _ = self.park.hub(self.sim, lot, exits=0)
        entry.wait(car_at_reader=False)
        rows = "".join(f"{card(i)},Imported {i // 2},K{i // 2}\n" for i in range(2 * PEOPLE))
        with concurrent.futures.ThreadPoolExecutor() as pool:
            importing = pool.submit(self.server.post, "/roster", f"Card,Name,ID\n{rows}".encode())
            cars = 0
            while not importing.done() and cars < 25:
                cars += 1
                entry.do("car")
                harness.wait_for(lambda: len(entry.account("passed")) == cars, "the car to pass")
                entry.wait_barrier("down")
        self.assertEqual(importing.result()["added"], 2 * PEOPLE)
        people = self.server.items("/people", q="Imported", limit=1000)
        self.assertEqual([len(person["cards"]) for person in people], [2] * PEOPLE)
        self.assertEqual(self.server.get(f"/lots/{lot}")["inside"], cars)

    def test_events_are_found_by_kind_place_and_period(self):
        board = self.sim.add("door", serial=21001)
        self.server.post("/devices", {"name": "hall", "kind": "door", "link": board.link,
                                      "serial": board.serial, "doors": ["A", "B"]})
        times = []
        for index, reader in enumerate((1, 3, 1)):
            self.park.clock.advance(600)
            times.append(self.park.time(-60))
            board.swipe(card(90000 + index), reader=reader)
            self.server.wait_for_event(card=card(90000 + index))

        def found(**query):
            events = self.server.items("/events", kind="denied", limit=1, **query)
            return [int(event["card"]) - int(card(90000)) for event in events]

        self.assertEqual(found(order="newest", door="A"), [2, 0])
        self.assertEqual(found(order="newest", device="hall"), [2, 1, 0])
        self.assertEqual(found(**{"from": times[1]}), [1, 2])
        self.assertEqual(found(**{"from": times[0], "to": times[2]}), [0, 1])
        self.assertEqual(found(**{"from": self.park.time(600)}), [])


class LongWrites(harness.ProgramTest):
    def is_writing(self, db):
        try:
            db.executescript("BEGIN IMMEDIATE; ROLLBACK")
        except sqlite3.OperationalError:
            return True
        return False

    def test_a_block_overtakes_a_change_to_everybody_which_is_made_whole(self):
        server = harness.serve(self.addCleanup)
        server.post("/cards", {"card": card(1), "name": "Sample"})
        db = self.enterContext(
            contextlib.closing(sqlite3.connect(server.data / "gatehouse.db", timeout=30)))
        with db:
            db.executemany("INSERT INTO people (name) VALUES (?)", [("Sample",)] * 30000)
        db.execute("PRAGMA busy_timeout = 0")
        pool = self.enterContext(concurrent.futures.ThreadPoolExecutor())
        # A busy machine may not run this thread until the change is over, so it has a few tries.
        for turn in range(8):
            group = server.post("/groups", {"name": f"Group {turn}"})
            change = pool.submit(server.post, "/people/changes",
                                 {"all": True, "add_groups": [group["name"]]})
            while not (change.done() or self.is_writing(db)):
                concurrent.futures.wait([change], 0.005)
            server.post(f"/cards/{card(1)}/{'unblock' if turn % 2 else 'block'}")
            [(members,)] = db.execute("SELECT count(*) FROM group_members WHERE group_id = ?",
                                      [group["id"]])
            self.assertEqual(change.result()["changed"], 30001)
            if members == 0:
                return
        self.fail("the block always waited for the change")
