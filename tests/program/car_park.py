"""A server with a movable clock, and the ways to furnish a car park on it."""

import datetime
import itertools

import harness

HOUR = 3600
MORNING = datetime.datetime(2027, 3, 1, 9, tzinfo=datetime.timezone.utc)

# 5.00 for each started hour.
HOURLY = {
    "free_minutes": 15, "leave_minutes": 10, "overtime_fee": 200, "lost_card_fee": 3000,
    "grace_days": 2, "periods": [{"steps": [{"unit_minutes": 60, "price": 500}]}],
}
QUICK = {"barrier_ms": 5, "dispense_ms": 5, "car_ms": 10}
# To a site, a busy machine is a stall. Tests that are about something else set that aside.
NO_STALLS = {"stall_ms": 60000}


def spelled(card):
    """A card's plain value, which the simulators take, as the site spells it."""
    return str((card >> 16) * 100000 + (card & 0xFFFF))


class CarPark:
    def __init__(self, add_cleanup, cameras=False):
        self.clock = harness.Clock(harness.scratch(add_cleanup))
        self.clock.set(MORNING)
        self.server = harness.serve(add_cleanup, *(["--cameras", "127.0.0.1:0"] * cameras),
                                    env=self.clock.env)
        self.server.post("/tariffs", {"name": "Hourly", "rules": HOURLY})
        self.numbers = itertools.count(1)

    def time(self, seconds=0):
        moment = datetime.datetime.fromtimestamp(self.clock.now() + seconds, datetime.timezone.utc)
        return moment.isoformat(timespec="seconds")

    def day(self, days=0):
        return self.time(days * 24 * HOUR)[:10]

    def lot(self, **settings):
        lot = {"name": f"lot-{next(self.numbers)}", "capacity": 100, "tariff": "Hourly", **settings}
        return self.server.post("/lots", lot)["name"]

    def holders(self, count):
        """The plain values of cards that new people hold."""
        cards = [0x650000 + next(self.numbers) for _ in range(count)]
        rows = "".join(f"{spelled(card)},Sample Person {card & 0xFFFF}\n" for card in cards)
        self.server.post("/roster", f"Card,Name\n{rows}".encode())
        return cards

    def pass_card(self, kind, **settings):
        card, = self.holders(1)
        self.server.post("/passes", {"card": spelled(card), "kind": kind, **settings})
        return card

    def stay(self, stay):
        return self.server.get(f"/stays/{stay}")

    def exceptions(self, lot):
        return [row["kind"] for row in self.server.items("/parking/exceptions", lot=lot)][::-1]

    def hub(self, sim, lot, entries=1, exits=1, link="tcp", settings=None, pace=QUICK, **timings):
        """A simulated hub that is online, its entries and its exits."""
        addresses = range(51, 51 + entries + exits)
        firmware = (settings or {}).get("firmware")
        hub = sim.add("lanehub", link=link, lanes=",".join(map(str, addresses)), firmware=firmware,
                      stock=2000, first_card=0x10000 + 0x8000 * next(self.numbers), voice_ms=1,
                      **pace)
        self.server.post("/devices", {"name": hub.name, "kind": "lanehub", "link": hub.link,
                                      **NO_STALLS, **(settings or {})})
        lanes = [Lane(self, hub, address, lot, "entry" if index < entries else "exit",
                      address=address, **{"close_ms": 0, **timings})
                 for index, address in enumerate(addresses)]
        return hub, lanes[:entries], lanes[entries:]

    def tcc202(self, sim, lot, mode, serves="both"):
        """A simulated TCC202, and then its lanes."""
        controller = sim.add("tcc202", link="pty", serves=serves, stock=2000,
                             first_card=0x10000 + 0x8000 * next(self.numbers), **QUICK)
        self.server.post("/devices", {"name": controller.name, "kind": "tcc202", "mode": mode,
                                      "link": controller.link, "address": controller.address})
        ways = ("entry", "exit") if serves == "both" else (serves,)
        return controller, *(Lane(self, controller, way, lot, way) for way in ways)


class Lane:
    """A lane of the site, and the same lane in the simulator."""

    def __init__(self, park, device, place, lot, direction, **settings):
        self.server, self.device, self.place = park.server, device, str(place)
        self.name = f"{device.name}-{place}"
        self.path = f"/lanes/{self.name}"
        self.server.post("/lanes", {"name": self.name, "lot": lot, "direction": direction,
                                    "device": device.name, **settings})

    def do(self, verb, *values, **named):
        return self.device.do(verb, *values, lane=self.place, **named)

    def account(self, what):
        return [entry for entry in self.device.account(what) if entry["lane"] == self.place]

    def wait(self, **wanted):
        """The site's view of the lane, once it has those values."""
        def view():
            lane = self.server.get(self.path)
            return wanted.items() <= lane.items() and lane
        return harness.wait_for(view, f"{self.name} to have {wanted}")

    def wait_barrier(self, position):
        harness.wait_for(lambda: self.device.show()["lanes"][self.place]["barrier"] == position,
                         f"the barrier of {self.name} to be {position}")

    def wait_display(self, text):
        harness.wait_for(lambda: any(text in entry["text"] for entry in self.account("display")),
                         f"{self.name} to show {text}")
