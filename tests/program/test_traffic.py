"""Thousands of cars over faulty links, with restarts, judged by the simulators' own account."""

import collections
import os
import random
import time

import harness
import simulator
from car_park import CarPark, spelled
from drivers import Lot

CARS = int(os.environ.get("GATEHOUSE_CARS", 2000))
SEED = int(os.environ.get("GATEHOUSE_SEED", 1))
RESTARTS = 6
SECONDS_A_CAR = 30
FAULTS = {"drop": 1, "double": 1, "corrupt": 1, "deaf": 1, "delay": 1, "delay_ms": 30}


class Booth:
    """A cashier who keeps a count of their own, and sometimes clicks twice."""

    def __init__(self, server, rng):
        self.server, self.rng = server, rng
        self.shift = server.post("/shifts", {"opening_cash": 10000})["id"]
        self.taken = collections.Counter()
        self.payments = 0

    def serve(self):
        for lane in self.server.items("/lanes"):
            if lane["phase"] != "waiting":
                continue
            if not lane["stay"]:
                self.server.request("POST", "/stays",
                                    {"lane": lane["name"], "fee": 500, "reason": "no entry"})
            elif lane["stay"]["due"]:
                self.take_fee(lane["stay"]["id"])

    def take_fee(self, stay):
        self.payments += 1
        name = f"payment-{self.payments}"
        path, body = self.rng.choices([
            ("pay", {"key": name}), ("pay", {"method": "outside", "reference": name}),
            ("discount", {"percent": 50, "reason": "coupon", "key": name}),
        ], [6, 3, 1])[0]
        for _ in range(1 + (self.rng.random() < 0.1)):
            status, receipt = self.server.request("POST", f"/stays/{stay}/{path}", body)
        if status == 200:
            self.taken[receipt["method"]] += receipt["amount"]


class ADayOfTraffic(harness.ProgramTest):
    @classmethod
    def setUpClass(cls):
        cls.rng = random.Random(SEED)
        cls.park = CarPark(cls.addClassCleanup)
        cls.server = cls.park.server
        sim = simulator.start(cls.addClassCleanup, seed=SEED, env=cls.park.clock.env)
        cls.garage, cls.yard = cls.build_garage(sim), cls.build_yard(sim)
        cls.booth = Booth(cls.server, cls.rng)
        cls.server.wait_in_step()
        for device in (*cls.garage.heard, *cls.yard.heard):
            device.faults(**FAULTS)
        cls.run_the_day()
        cls.come_to_rest()

    @classmethod
    def build_garage(cls, sim):
        park = cls.park
        lot = Lot(park, cls.rng, park.lot(capacity=CARS), CARS - CARS // 20)
        for link, firmware in (("tcp", "draft"), ("udp", "2014"), ("pty", "draft")):
            lot.add(*park.hub(sim, lot.name, 8, 8, link, {"firmware": firmware, "strict": True},
                              back_out_ms=200, dispense_ms=6000))
        lot.passes = [park.pass_card("monthly", to=park.day(30)) for _ in range(CARS // 20)]
        return lot

    @classmethod
    def build_yard(cls, sim):
        park = cls.park
        lot = Lot(park, cls.rng, park.lot(capacity=CARS, tariff="hourly-table"), CARS // 20)
        controller, way_in, way_out = park.tcc202(sim, lot.name, "offline")
        lot.add(controller, [way_in], [way_out])
        return lot

    @classmethod
    def run_the_day(cls):
        restarts = sorted(cls.rng.sample(range(CARS), RESTARTS), reverse=True)
        cars, last_moved = 0, time.monotonic()
        while not (cls.garage.is_done() and cls.yard.is_done()):
            left = len(cls.garage.story["out"] + cls.yard.story["out"])
            came = cls.garage.watch() + cls.yard.watch()
            cars += came
            cls.park.clock.advance(came * SECONDS_A_CAR)
            cls.garage.drive(may_back_away=True)
            cls.yard.drive(may_back_away=False)
            cls.booth.serve()
            if restarts and cars > restarts[-1]:
                restarts.pop()
                cls.server.kill()
                cls.server.start()
            if came or len(cls.garage.story["out"] + cls.yard.story["out"]) > left:
                last_moved = time.monotonic()
            elif time.monotonic() - last_moved > harness.PATIENCE:
                raise AssertionError(f"the traffic is stuck: {cls.garage} {cls.yard}")
            time.sleep(0.03)  # The drivers' and the cashier's pace.

    @classmethod
    def come_to_rest(cls):
        for device in (*cls.garage.heard, *cls.yard.heard):
            device.faults()
        controller, = cls.yard.heard
        harness.wait_for(lambda: controller.show()["records"] == 0, "the records to be collected")
        harness.wait_for(lambda: {lane["phase"] for lane in cls.server.items("/lanes")} == {"idle"},
                         "the lanes to be idle")
        cls.server.restart()
        cls.stays = cls.server.items("/stays", limit=1000)
        cls.ledger = cls.server.items("/payments", limit=1000)
        cls.exceptions = cls.server.items("/parking/exceptions", limit=1000)

    def stays_by_card(self, lot):
        found = collections.defaultdict(list)
        for stay in self.stays:
            if stay["lot"] == lot.name and stay["state"] != "cancelled":
                found[stay["card"]].append(stay)
        return found

    def reported_cards(self):
        """A car that left on another's opening, its own card unheard, is reported as that one."""
        doubted = {row["card"] for row in self.exceptions if row["kind"] == "passage_unseen"}
        still_in = {stay["card"] for stay in self.stays if stay["state"] == "inside"}
        mistaken = {card for card, ahead in self.garage.took_over.items() if ahead & doubted}
        return {row["card"] for row in self.exceptions} | (mistaken & still_in)

    def test_no_barrier_was_closed_on_a_car(self):
        self.assertGreater(len(self.garage.story["close"]), CARS // 10)
        self.assertEqual(self.garage.story["closed_on_car"], [])

    def test_every_car_is_one_stay_or_a_reported_exception(self):
        stays = self.stays_by_card(self.garage)
        reported = self.reported_cards()
        by_hand = {row["stay"] for row in self.exceptions if row["kind"] == "entered_by_hand"}
        drove = {spelled(card) for card in self.garage.story["in"]}
        self.assertGreater(len(drove), CARS / 2)
        for card in drove - reported:
            self.assertEqual([stay["state"] for stay in stays[card]], ["ended"], card)
        for card in drove & reported:
            self.assertTrue(stays[card], card)
            self.assertLessEqual(sum(stay["id"] not in by_hand for stay in stays[card]), 1, card)
        self.assertLessEqual(set(stays) - drove, reported)
        self.assertLess(len(drove & reported), len(drove) / 2)

    def test_a_car_that_came_in_on_the_opening_of_another_is_reported(self):
        # An order to open can cross with its driver giving up, however fast the server is.
        tailgated = {row["lane"] for row in self.exceptions if row["kind"] == "tailgate"}
        for lane, ahead in self.garage.came_without_card:
            self.assertTrue(lane in tailgated or ahead & self.reported_cards(), lane)
        self.assertLess(len(self.garage.came_without_card), CARS / 100)

    def test_the_count_is_the_open_stays(self):
        for lot in self.server.items("/lots"):
            self.assertEqual(lot["inside"],
                             len(self.server.items("/parking/inside", lot=lot["name"])))

    def test_the_controller_s_records_arrive_once_or_are_missed_aloud(self):
        made = collections.Counter(spelled(entry["card"]) for entry in self.yard.story["record"]
                                   if entry["class"] == "temporary")
        stays = self.stays_by_card(self.yard)
        known = collections.Counter({
            card: sum(bool(stay["entry_lane"]) + bool(stay["exit_lane"]) for stay in found)
            for card, found in stays.items()})
        self.assertEqual(known - made, {})
        self.assertEqual({len(found) for found in stays.values()}, {1})
        gaps = self.server.events(kind="gap")
        self.assertLessEqual(sum((made - known).values()),
                             len(gaps))
        fees = {spelled(entry["card"]): 100 * entry["fee"] for entry in self.yard.story["record"]
                if entry["lane"] == "exit" and entry["class"] == "temporary"}
        for card, (stay,) in stays.items():
            self.assertEqual(stay["paid"], fees[card] if stay["exit_lane"] else 0)

    def test_the_ledger_balances_to_the_fen(self):
        reported = self.reported_cards()
        named = {row["stay"] for row in self.exceptions}
        for stay in self.stays:
            if stay["left"]:
                self.assertEqual(stay["fee"], stay["paid"] + stay["forgiven"], stay)
            elif stay["lot"] == self.garage.name:
                self.assertTrue(stay["id"] in named or stay["card"] in reported, stay)
        self.assertEqual(sum(stay["paid"] + stay["forgiven"] for stay in self.stays),
                         sum(entry["amount"] for entry in self.ledger))

        taken = self.booth.taken
        self.assertGreater(taken["cash"], 100 * CARS)
        shift = self.server.post(f"/shifts/{self.booth.shift}/close",
                                 {"counted": 10000 + taken["cash"]})
        self.assertEqual((shift["difference"], shift["outside"], shift["forgiven"]),
                         (0, taken["outside"], taken[None]))
        days = self.server.items("/parking/revenue", lot=self.garage.name,
                                 **{"from": "2027-03-01"})
        self.assertEqual(sum(day["total"] for day in days), taken["cash"] + taken["outside"])
