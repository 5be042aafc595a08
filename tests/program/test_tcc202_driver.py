"""The site keeps a TCC202 loaded, and collects what it did by itself."""

import lane_devices
from harness import wait_for


class Tcc202(lane_devices.DriverTest):
    def controller(self, serves="both", room=100, tariff="hourly-table", capacity=50, **settings):
        device = self.sim.add("tcc202", link="pty", serves=serves, card_room=room, barrier_ms=0,
                              dispense_ms=0, car_ms=0, first_card=0x1000 * next(self.numbers))
        sides = ("entry", "exit") if serves == "both" else (serves,)
        return self.add(device, "tcc202", {side: {} for side in sides}, tariff, capacity,
                        address=1, **settings)

    def drive(self, device, lane, card=None):
        before = len(device.account("passed"))
        device.car(card=card, lane=lane, patience_ms=90000)
        return wait_for(lambda: device.account("passed")[before:])[0]["card"]

    def loaded(self, device):
        self.server.wait_in_step()
        return device.show()["cards"]

    def test_it_works_while_the_server_is_away(self):
        device = self.controller()
        monthly = self.add_pass()
        self.server.wait_in_step()
        self.server.stop()
        visitor = self.drive(device, "entry")
        self.drive(device, "entry", monthly)
        device.advance(2 * 3600 + 600)
        self.drive(device, "exit", visitor)
        self.drive(device, "exit", monthly)
        self.server.start()
        wait_for(lambda: len(self.events("car_left")) == 2)
        self.assertEqual(sorted((stay["state"], stay["paid"]) for stay in self.stays()),
                         [("ended", 0), ("ended", 900)])
        wait_for(lambda: self.events("clock_set"))
        self.assertEqual(self.events("gap"), [])

    def test_a_block_reaches_it_even_if_the_load_was_never_confirmed(self):
        device = self.controller()
        before = self.loaded(device)
        device.lose(match="3939D0", count=1000)
        card = self.add_pass()
        wait_for(lambda: device.show()["cards"] == before + 1)
        self.server.kill()
        self.server.start()
        self.server.post(f"/cards/{hex(card)}/block")
        wait_for(lambda: device.show()["cards"] == before)

    def test_a_leavers_pass_stops_while_the_server_is_away(self):
        device = self.controller()
        card = self.add_pass()
        holder = self.server.get(f"/cards/{hex(card)}")["person"]
        self.server.wait_in_step()
        today = self.server.get("/status")["time"][:10]
        self.server.patch(f"/people/{holder}", {"last_day": today})
        self.server.wait_in_step()
        self.server.stop()
        self.addCleanup(self.server.start)
        device.advance(2 * 86400)
        device.car(card=card, lane="entry", patience_ms=90000)
        [record] = wait_for(lambda: device.account("record"))
        self.assertEqual(record["class"], "illegal")

    def test_it_is_reloaded_after_a_memory_fault_or_a_reset(self):
        device = self.controller()
        self.add_pass()
        held = self.loaded(device)
        device.do("memory-fault")
        wait_for(lambda: not device.show()["memory_fault"])
        self.assertEqual(self.loaded(device), held)
        self.assertEqual([entry["marker"] for entry in device.account("marker")][-2:], ["FE", "FF"])
        flags = device.show()["flags"]
        device.reset()
        self.server.restart()
        wait_for(lambda: len(self.events("memory_lost")) == 2)
        self.assertEqual(self.loaded(device), held)
        self.assertEqual((device.show()["tariffs"], device.show()["flags"]), (8, flags))

    def test_a_lost_record_is_a_gap(self):
        device = self.controller()
        self.server.stop()
        for _ in range(3):
            self.drive(device, "entry")
        device.lose(2, match="3C3C")
        self.server.start()
        wait_for(lambda: len(self.stays()) == 2)
        self.assertEqual([gap["reason"] for gap in self.events("gap")], ["record_lost"])

    def test_a_tariff_that_its_table_cannot_hold_is_said_once(self):
        device = self.controller("exit", tariff="beijing-1")
        self.assertTrue(self.state()["tariff_not_loaded"])
        self.server.restart()
        self.server.wait_in_step()
        self.assertEqual(len(self.events("tariff_not_loaded")), 1)
        charges, opens_for_visitors = 0x100, 0x001
        self.assertEqual(device.show()["flags"] & (charges | opens_for_visitors), 0)

    def test_cards_that_do_not_fit_are_its_problem(self):
        self.server.post("/visitor-cards", {"cards": ["20100001"]})
        device = self.sim.add("tcc202", link="pty", card_room=0)
        self.server.post("/lots", {"name": "small", "capacity": 5, "tariff": "hourly-table"})
        self.server.post("/devices",
                         {"name": "small", "kind": "tcc202", "link": device.link, "address": 1})
        self.addCleanup(self.server.delete, "/devices/small")
        self.server.post("/lanes",
                         {"name": "small", "lot": "small", "device": "small", "direction": "entry"})
        self.addCleanup(self.server.delete, "/lanes/small")
        wait_for(lambda: "do not fit" in (self.server.device("small")["problem"] or ""))

    def test_a_full_lot_stops_an_entry(self):
        device = self.controller("entry", capacity=1)
        self.drive(device, "entry")
        wait_for(lambda: device.show()["full"])

    def test_as_a_reader_the_server_decides(self):
        device = self.controller("entry", mode="reader")
        card = self.add_pass()
        self.server.wait_in_step()
        wait_for(lambda: device.show()["mode"] == "reader")
        self.drive(device, "entry", card)
        wait_for(self.stays)
        self.assertEqual(device.account("record"), [])
