"""The site runs a lane hub's lanes."""

import time

import lane_devices
from car_park import NO_STALLS, spelled
from harness import frozen, wait_for

THREADED = True


class LaneHub(lane_devices.DriverTest):
    def hub(self, link="pty", firmware="draft", taken_for=None, settings=None, **options):
        device = self.sim.add("lanehub", link=link, firmware=firmware, barrier_ms=0, dispense_ms=0,
                              voice_ms=1, car_ms=20, first_card=0x1000 * next(self.numbers),
                              **options)
        lanes = {"entry": {"address": 51, "close_ms": 0}, "exit": {"address": 52, "close_ms": 0}}
        return self.add(device, "lanehub", lanes, firmware=taken_for or firmware, **NO_STALLS,
                        **(settings or {}))

    def wait_for_frames(self, device, more):
        wanted = device.stats()["line"]["frames_in"] + more
        wait_for(lambda: device.stats()["line"]["frames_in"] >= wanted)

    def wait_for_alarm(self, kind, reason):
        event = self.server.wait_for_event(self.since, kind=kind, reason=reason)
        self.assertIn(event["id"], [alarm["id"] for alarm in self.server.items("/alarms")])
        return event

    def test_a_visitor_on_each_link_and_firmware(self):
        for link, firmware, wrong in (("pty", "draft", False), ("tcp", "2014", True),
                                      ("udp", "draft", True)):
            with self.subTest(link):
                device = self.hub(link, firmware, wrong_sums=wrong)
                device.car(patience_ms=90000)
                card = wait_for(lambda: device.account("passed"))[0]["card"]
                wait_for(lambda: device.account("close"))
                device.car(card, lane=52, patience_ms=90000)
                wait_for(lambda: [stay for stay in self.stays() if stay["state"] == "ended"])
                self.assertEqual(len(device.account("collected")), 1)
                self.assertEqual(device.account("closed_on_car"), [])
                wait_for(lambda: (self.state()["wrong_sums"] > 0) == wrong)

    def test_the_fee_is_shown_and_spoken(self):
        device = self.hub()
        self.server.post("/visitor-cards", {"cards": ["0x300001"]})
        self.server.post("/stays", {"lot": self.name, "card": "0x300001", "fee": 1250,
                                    "reason": "test"})
        device.arrive(lane=52)
        device.card(0x300001, lane=52)
        wait_for(lambda: "请付费十2元5角" in "".join(e["text"] for e in device.account("voice")))
        self.assertEqual(device.show()["lanes"]["52"]["display"], "请付费12．50元")

    def test_only_a_lost_card_is_called_lost(self):
        device = self.hub()
        for card, reason, words in ((0x300002, "suspended", "该卡无通过权限"),
                                    (0x300003, "lost", "该卡已挂失")):
            self.server.post("/cards", {"card": spelled(card), "name": "Sample Driver"})
            self.server.post(f"/cards/{spelled(card)}/block", {"reason": reason})
            lane = 51 if reason == "lost" else 52
            device.arrive(lane=lane)
            device.card(card, lane=lane)
            wait_for(lambda: device.show()["lanes"][str(lane)]["display"] == words, words)

    def test_it_closes_on_no_reading_but_a_fresh_clear_one(self):
        device = self.hub()
        self.server.post(f"/lanes/{self.name}-entry/hold-open", {"reason": "test"})
        wait_for(lambda: device.account("open"))
        device.faults(drop=100)
        device.loop("barrier", True)  # The report of this car is lost, and so is every answer.
        self.server.post(f"/lanes/{self.name}-entry/close")
        self.wait_for_frames(device, 6)
        device.faults(drop=0)
        self.wait_for_frames(device, 6)
        self.assertEqual(device.show()["lanes"]["51"]["barrier"], "up")
        device.loop("barrier", False)
        wait_for(lambda: device.account("close"))
        self.assertEqual(device.account("closed_on_car"), [])

    def test_the_wrong_firmware_setting_does_not_close_it_on_a_car(self):
        device = self.hub(firmware="2014", taken_for="draft")
        self.wait_for_frames(device, 6)
        self.server.post(f"/lanes/{self.name}-entry/open", {"reason": "test"})
        device.loop("barrier", True)
        wait_for(lambda: self.state().get("contradicting_lanes") == [51])
        self.wait_for_alarm("device_fault", "loops_contradict")
        self.wait_for_frames(device, 12)
        self.assertEqual(device.account("closed_on_car"), [])

    def test_a_silent_dispenser_and_a_missing_lane_show(self):
        device = self.hub(lanes="51")
        device.dispenser(silent=True)
        device.arrive()
        device.press()
        lane = f"/lanes/{self.name}-entry"
        wait_for(lambda: self.server.get(lane)["dispenser_state"] == "silent")
        device.dispenser(silent=False)
        wait_for(lambda: self.server.get(lane)["dispenser_state"] == "ready")
        wait_for(lambda: self.state()["silent_lanes"] == [52])
        self.assertEqual(self.wait_for_alarm("device_fault", "lane_silent")["detail"]["lane"],
                         f"{self.name}-exit")

    def test_it_comes_back_after_its_link(self):
        device = self.hub("tcp")
        card = self.add_pass()
        device.unplug()
        wait_for(lambda: self.events("offline"))
        device.plug()
        device.car(card, patience_ms=90000, again_ms=300)
        wait_for(lambda: device.account("passed"))

    def test_a_dispenser_s_status_is_state_and_alarms(self):
        device = self.hub(firmware="2014", stock=1)
        device.dispenser(bin_full=True, stock=0, lane=52)
        entry, way_out = f"{self.name}-entry", f"{self.name}-exit"
        self.assertEqual(self.wait_for_alarm("dispenser", "low")["detail"]["lane"], entry)
        device.car(patience_ms=90000)
        card = wait_for(lambda: device.account("passed"))[0]["card"]
        device.car(card, lane=52, patience_ms=90000)
        self.wait_for_alarm("dispenser", "empty")
        self.assertEqual(self.wait_for_alarm("dispenser", "bin_full")["detail"]["lane"], way_out)
        device.dispenser(stock=50, jammed=True)
        self.wait_for_alarm("dispenser", "jammed")
        device.dispenser(jammed=False)
        wait_for(lambda: self.state()["dispensers"] == [
            {"lane": entry, "state": "ready", "low": False, "bin_full": False},
            {"lane": way_out, "state": "ready", "low": False, "bin_full": True}])

    def test_a_later_hub_ignores_the_handshake_and_has_its_own_button_and_reader(self):
        device = self.hub("udp", "2014", handshake=False, button_54_44=True)
        device.car(patience_ms=90000)
        wait_for(lambda: device.account("passed"))
        device.do("desk-card", 0x650102)
        event = self.server.wait_for_event(self.since, kind="card_read", reason="desk_reader")
        self.assertEqual((event["card"], event["device"]), (spelled(0x650102), self.name))
        device.do("communication-failed")
        self.wait_for_alarm("device_fault", "communication_failed")
        wait_for(lambda: self.state().get("answers_handshake") is False)
        self.assertEqual((self.state()["communication_failures"], self.events("offline")), (1, []))

    def test_each_display_s_clock_is_set_and_again_when_its_lane_restarts(self):
        device = self.hub(firmware="2014")

        def lanes_set():
            return sorted(entry["lane"] for entry in device.account("display_clock"))
        wait_for(lambda: lanes_set() == ["51", "52"])
        first = device.account("display_clock")[0]
        self.assertEqual(first["clock"][:4], first["time"][:4])
        device.do("restart-lane", 52)
        wait_for(lambda: lanes_set() == ["51", "52", "52"])

    def test_a_hub_that_needs_a_gap_gets_one_and_an_open_goes_first(self):
        began = time.monotonic()
        device = self.hub("tcp", "2014", settings={"gap_ms": 100})
        card = self.add_pass()
        wait_for(lambda: all(lane["car_at_reader"] is False
                             for lane in self.server.items("/lanes")))
        # The reports come together, so the exit's greeting is waiting when the entry must open.
        with frozen(self.server.process):
            device.arrive(lane=52)
            device.arrive()
            device.card(card)
        greeting, = wait_for(lambda: [e for e in device.account("voice") if e["lane"] == "52"])
        self.assertLess(wait_for(lambda: device.account("open"))[0]["n"], greeting["n"])
        wait_for(lambda: device.account("barrier_up"))
        device.do("pass")
        wait_for(lambda: device.account("close"))
        self.assertLessEqual(device.stats()["frames_in"], (time.monotonic() - began) * 11 + 1)
