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


def spelled(card):
    """A card's plain value, which the simulators take, as the site spells it."""
    return str((card >> 16) * 100000 + (card & 0xFFFF))


class CarPark:
    def __init__(self, add_cleanup):
        self.clock = harness.Clock(harness.scratch(add_cleanup))
        self.clock.set(MORNING)
        self.server = harness.serve(add_cleanup, env=self.clock.env)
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
