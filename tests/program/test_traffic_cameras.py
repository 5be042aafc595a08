"""Cars through cameras, with misreads, repeats, outages and restarts, judged by the simulator."""

import os
import random
import signal
import time

import harness
import simulator
from car_park import CarPark
from plate_drivers import PlateLot, PlateVerdict

CARS = int(os.environ.get("GATEHOUSE_CARS", 400)) // 5
SEED = int(os.environ.get("GATEHOUSE_SEED", 1))
FAULTS = {"drop": 4, "double": 4, "deaf": 4, "delay": 4, "delay_ms": 200}


class CameraDay(harness.ProgramTest):
    def setUp(self):
        self.rng = random.Random(SEED)
        self.park = CarPark(self.addCleanup, cameras=True)
        self.server = self.park.server
        self.sim = simulator.start(self.addCleanup, seed=SEED, env=self.park.clock.env)
        self.taken = 0

    def build_lot(self, twins=0, **settings):
        self.lot = PlateLot(self.park, self.sim, self.rng, CARS, twins=twins)
        for direction in ("entry", "exit"):
            for model in ("vzenith", "huaxia", "qianyi"):
                self.lot.add_lane(direction, model, **settings)

    def serve(self):
        for lane in self.server.items("/lanes"):
            if lane["phase"] == "waiting" and not lane["stay"]:
                self.lot.serve(lane, lambda path, body: self.server.request("POST", path, body))
            elif lane["phase"] == "waiting" and lane["stay"]["due"]:
                _, receipt = self.server.request("POST", f"/stays/{lane['stay']['id']}/pay", {})
                self.taken += receipt["amount"] if receipt.get("repeated") is False else 0

    def run_the_day(self, upset=lambda: None):
        lot, crossed, last_moved = self.lot, 0, time.monotonic()
        while not lot.is_done():
            lot.drive()
            upset()
            time.sleep(0.03)  # The drivers' and the cashier's pace.
            lot.watch()
            self.serve()
            if len(lot.crossings) > crossed:
                crossed, last_moved = len(lot.crossings), time.monotonic()
            elif time.monotonic() - last_moved > harness.PATIENCE:
                self.fail(f"the traffic is stuck: {lot}")
        harness.wait_for(lambda: all(lane["phase"] != "admitted"
                                     for lane in self.server.items("/lanes")), "the last openings")
        verdict = PlateVerdict(self.server, lot)
        self.assertEqual(verdict.faults, [])
        self.assertEqual(lot.story["opened for a stored read"], 0)
        self.assertEqual(sum(stay["paid"] for stay in verdict.stays), self.taken)
        self.assertGreater(min(self.taken, lot.story["misread"]), 0)
        return verdict

    def test_with_no_faults_every_car_is_exactly_right_however_it_is_misread(self):
        self.build_lot(twins=0.2)
        self.lot.keep_distance = True
        verdict = self.run_the_day()
        self.assertEqual([stay["state"] for stay in verdict.stays], ["ended"] * CARS)
        self.assertEqual({(row["kind"], row["settled_how"]) for row in verdict.exceptions},
                         {("no_entry", "by_hand")})

    def kill(self):
        self.server.kill()
        self.server.start()

    def stall(self):
        self.server.process.send_signal(signal.SIGSTOP)
        time.sleep(0.5)
        self.server.process.send_signal(signal.SIGCONT)

    def cut_off(self):
        cameras = self.rng.sample(self.lot.devices(), 3)
        for camera in cameras:
            camera.unplug()
        time.sleep(0.5)
        for camera in cameras:
            camera.plug()

    def test_through_outages_and_restarts_every_car_is_right_or_named(self):
        self.build_lot(resends=1, opens_offline=True)
        self.lot.again_ms, self.lot.backs_away = 500, 0.05
        for camera in self.lot.devices():
            camera.faults(**FAULTS)
        upsets = [self.kill, self.cut_off, self.stall, self.cut_off, self.kill]
        moments = sorted(self.rng.sample(range(3 * CARS // 2), len(upsets)), reverse=True)

        def upset():
            if upsets and len(self.lot.crossings) > moments[-1]:
                moments.pop()
                upsets.pop()()
        verdict = self.run_the_day(upset)
        self.assertGreater(self.lot.story["uploaded"], 0)
        # A day on which every car was named would prove nothing.
        self.assertGreater(len(verdict.exactly_right), len(verdict.cars) / 3)
