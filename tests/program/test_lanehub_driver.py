"""The site runs a lane hub's lanes."""

import lane_devices
from harness import wait_for

THREADED = True


class LaneHub(lane_devices.DriverTest):
    def hub(self, link="pty", firmware="draft", taken_for=None, **options):
        device = self.sim.add("lanehub", link=link, firmware=firmware, barrier_ms=0, dispense_ms=0,
                              voice_ms=1, car_ms=20, first_card=0x1000 * next(self.numbers),
                              **options)
        lanes = {"entry": {"address": 51, "close_ms": 0}, "exit": {"address": 52, "close_ms": 0}}
        return self.add(device, "lanehub", lanes, firmware=taken_for or firmware)

    def wait_for_frames(self, device, more):
        wanted = device.stats()["line"]["frames_in"] + more
        wait_for(lambda: device.stats()["line"]["frames_in"] >= wanted)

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
        self.assertEqual(device.show()["lanes"]["52"]["display"], "请付费12.50元")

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

    def test_it_comes_back_after_its_link(self):
        device = self.hub("tcp")
        card = self.add_pass()
        device.unplug()
        wait_for(lambda: self.events("offline"))
        device.plug()
        device.car(card, patience_ms=90000)
        wait_for(lambda: device.account("passed"))
