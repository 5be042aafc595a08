"""Two lots: a garage on lane hubs, which the server runs, and a yard on a TCC202."""

import collections
import itertools

import harness
from car_park import spelled
from drivers import Lot, Manners
from passages import Verdict
from world import Json, Part, World

# A car must stand under the barrier for long enough that a wrong order could find it there.
PACE = {"barrier_ms": 50, "dispense_ms": 50, "car_ms": 200}
STOCK = 1900  # Fewer cars than a dispenser has cards.


class Cars(Part):
    def __init__(self, world: World) -> None:
        self.world, park, rng = world, world.park, world.rng("cars")
        self.garage = Lot(park, rng, park.lot(capacity=10 * STOCK), STOCK, parked=5)
        for link, firmware in (("udp", "2014"), ("pty", "draft")):
            self.garage.add(*park.hub(world.sim, self.garage.name, 2, 2, link,
                                      {"firmware": firmware, "strict": True, "stall_ms": 1000},
                                      PACE, back_out_ms=200, dispense_ms=6000))
        self.garage.manners = Manners(back_away=0.01, give_up=0.1, again_ms=1000, hold_cards=True)
        self.garage.passes = [park.pass_card("monthly", to=park.day(300)) for _ in range(20)]
        self.yard = Lot(park, rng, park.lot(capacity=10 * STOCK, tariff="hourly-table"), STOCK,
                        parked=2)
        self.controller, way_in, way_out = park.tcc202(world.sim, self.yard.name, "offline")
        self.yard.add(self.controller, [way_in], [way_out])
        world.devices += [*self.garage.heard, self.controller]
        self.booth = Booth(world, self.garage)
        self.turns = itertools.count()

    def act(self) -> None:
        self.garage.watch()
        self.yard.watch()
        turn = next(self.turns)
        if turn % 8 == 0:
            self.garage.drive()
        if turn % 30 == 0:
            self.yard.drive()

    def settle(self) -> None:
        def is_empty(lot: Lot) -> bool:
            lot.to_come = 0
            lot.watch()
            lot.drive()
            self.booth.act()
            return lot.is_done()
        harness.wait_for(lambda: all([is_empty(self.garage), is_empty(self.yard)]), "the last cars")
        harness.wait_for(lambda: all(lane["phase"] == "idle" for lane in
                                     self.world.server.items("/lanes", lot=self.garage.name)),
                         "idle lanes")
        harness.wait_for(lambda: self.controller.show()["records"] == 0, "the TCC202's records")

    def stays_by_card(self, lot: Lot) -> dict[str, list[Json]]:
        found = collections.defaultdict(list)
        for stay in self.world.server.items("/stays", lot=lot.name, limit=1000):
            found[stay["card"]].append(stay)
        return found

    def judge_garage(self) -> None:
        world, story = self.world, self.garage.story
        world.count("cars into the garage", len(story["in"]))
        world.count("barriers closed", len(story["close"]))
        world.expect(story["close"], "nothing tried", "barriers")
        world.expect(not story["closed_on_car"], "barrier closed on a car", story["closed_on_car"])
        verdict = Verdict(world.server, self.garage, clock_went_back=True)
        world.count("cars with no exception", len(verdict.exactly_right))
        for fault in verdict.faults:
            world.expect(False, "car neither right nor named", fault)

    def judge_yard(self) -> None:
        world = self.world
        made = collections.Counter(spelled(entry["card"]) for entry in self.yard.story["record"]
                                   if entry["class"] == "temporary")
        known = collections.Counter({
            card: sum(bool(stay["entry_lane"]) + bool(stay["exit_lane"]) for stay in stays)
            for card, stays in self.stays_by_card(self.yard).items()})
        gaps = world.server.events(kind="gap", device=self.controller.name)
        world.count("TCC202 records made", made.total())
        world.count("TCC202 records lost", (made - known).total())
        world.count("TCC202 gaps reported", len(gaps))
        world.expect(not known - made, "TCC202 record doubled", known - made)
        world.expect((made - known).total() <= len(gaps), "TCC202 record lost without a gap",
                     (made - known, len(gaps)))

    def judge(self) -> None:
        self.judge_garage()
        self.judge_yard()


class Booth(Part):
    """A cashier who keeps every receipt, and sends a payment again until it is answered."""

    def __init__(self, world: World, lot: Lot) -> None:
        self.world, self.lot, self.rng = world, lot, world.rng(f"booth {lot.name}")
        self.keys = (f"{lot.name}-{number}" for number in itertools.count())
        self.receipts: dict[int, int] = {}

    def act(self) -> None:
        status, lanes = self.world.attempt("GET", f"/lanes?lot={self.lot.name}")
        for lane in lanes["items"] if status == 200 else []:
            if lane["phase"] == "waiting" and not lane["stay"]:
                self.find_stay(lane)
            elif lane["phase"] == "waiting" and lane["stay"]["doubt"]:
                self.world.attempt("POST", f"/stays/{lane['stay']['id']}/confirm",
                                   {"reason": "as shown"})
            elif lane["phase"] == "waiting" and lane["stay"]["due"]:
                self.take_fee(lane["stay"]["id"], lane["stay"]["due"])

    def find_stay(self, lane: Json) -> None:
        self.world.attempt("POST", "/stays",
                           {"lane": lane["name"], "fee": 500, "reason": "no entry"})

    def take_fee(self, stay: int, due: int) -> None:
        # A part payment leaves room for a repeat to be booked twice.
        body = {"key": next(self.keys), **self.rng.choice([{}, {"amount": max(due // 3, 1)}])}
        answers = [self.world.insist("POST", f"/stays/{stay}/pay", body)
                   for _ in range(1 + (self.rng.random() < 0.3))]
        receipts = [receipt for status, receipt in answers if status == 200]
        if receipts:
            self.receipts[receipts[0]["id"]] = receipts[0]["amount"]

    def judge(self) -> None:
        world = self.world
        stays = world.server.items("/stays", lot=self.lot.name, limit=1000)
        ours = {stay["id"] for stay in stays}
        ledger = {entry["id"]: entry["amount"]
                  for entry in world.server.items("/payments", limit=1000)
                  if entry["stay"] in ours and entry["method"]}
        world.count("fees paid", len(self.receipts))
        world.expect(ledger == self.receipts, "ledger differs from the receipts",
                     set(ledger.items()) ^ set(self.receipts.items()))
        world.expect(sum(stay["paid"] for stay in stays) == sum(ledger.values()),
                     "ledger differs from the stays", self.lot.name)
        self.judge_fees(stays)

    def judge_fees(self, stays: list[Json]) -> None:
        world, excess = self.world, self.listed_excess()
        for stay in stays:
            accounted_for = stay["paid"] + stay["forgiven"] - excess.get(stay["id"], 0)
            world.expect(not stay["left"] or stay["fee"] == accounted_for,
                         "ledger differs from a fee", stay)

    def listed_excess(self) -> dict[int, int]:
        """A stay that has paid can be confirmed as shorter once the clock has gone back. Only
        then may it have paid more than its fee, and the site must list just that much."""
        rows = self.world.server.items("/parking/exceptions", lot=self.lot.name, limit=1000)
        doubted = {row["stay"] for row in rows if row["kind"] == "length_in_doubt"}
        return {row["stay"]: row["amount"] for row in rows
                if row["kind"] == "overpaid" and not row["settled"] and row["stay"] in doubted}
