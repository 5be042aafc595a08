"""Simulated drivers at lanes that cameras work, their cashier, and the oracle's view of them."""

import collections
import types
import urllib.parse

from passages import Verdict

PATIENCE_MS = 600_000


class PlateLot:
    """One lot's drivers. Each plate comes once, and every misreading of it is its own."""

    def __init__(self, park, sim, rng, cars, parked=6, twins=0):
        self.park, self.sim, self.rng = park, sim, rng
        self.name = park.lot(capacity=2 * cars, tariff=self.tariff())
        self.to_come, self.parked = cars, parked
        self.backs_away = 0  # A share of the cars.
        self.again_ms = 0
        # A simulated car is gone in milliseconds, so the opening that answers its second read can
        # fall to the next. Drivers who keep their distance wait until that reply has come.
        self.keep_distance = False
        self.entries, self.exits, self.inside, self.crossings = [], [], [], []
        self.set_off, self.truth = {}, {}
        self.story = collections.Counter()
        self.plates = self.invent_plates(cars, twins)

    def tariff(self):
        name = f"tariff-{next(self.park.numbers)}"
        rules = {"leave_minutes": 600, "periods": [{"steps": [{"unit_minutes": 60, "price": 500}]}]}
        return self.park.server.post("/tariffs", {"name": name, "rules": rules})["name"]

    def add_lane(self, direction, model="vzenith", **settings):
        server, name = self.park.server, f"camera-{next(self.park.numbers)}"
        url = server.post("/devices", {"name": name, "kind": "camera", "model": model})["push_url"]
        server.post("/lanes", {"name": name, "lot": self.name, "direction": direction,
                               "device": name})
        # A camera knows one address, so the server must come back on the same port.
        server.options[server.options.index("--cameras") + 1] = urllib.parse.urlsplit(url).netloc
        camera = self.sim.add("camera", model=model, url=url, **{
            "barrier_ms": 5, "car_ms": 10, "heartbeat_ms": 100, "resend_ms": 100, **settings})
        lane = types.SimpleNamespace(name=name, device=camera, model=model, heard=0, cars=0,
                                     standing=None, unanswered=0)
        (self.entries if direction == "entry" else self.exits).append(lane)

    def devices(self):
        return [lane.device for lane in self.entries + self.exits]

    def invent_plates(self, count, twins):
        """A twin differs from the plate before it in its province alone. Some have passes."""
        plates = []
        for number in range(count):
            twin = plates and plates[-1][0] == "京" and self.rng.random() < twins
            plates.append("冀" + plates[-1][1:] if twin else f"京A8{number:04}7")
        for plate in self.rng.sample(plates, min(count // 7, 40)):
            self.park.server.post("/passes", {"kind": "free", "plates": [plate]})
        return plates

    def reading(self, plate, at_exit):
        near = {"京": "津", "冀": "晋"}[plate[0]] + plate[1:]
        confused = plate.replace("8", "B", 1)
        read, = self.rng.choices([plate, near, confused, plate[:-1] + "9"],
                                 [14, 2, 2, 2 * at_exit])
        self.truth[plate] = self.truth[read] = plate
        self.story["misread"] += read != plate
        return read

    def send(self, lane, plate):
        lane.cars += 1
        backs = lane.model == "vzenith" and self.rng.random() < self.backs_away
        lane.device.do("car", plate, read=self.reading(plate, lane in self.exits),
                       patience_ms=PATIENCE_MS, again_ms=self.again_ms or None,
                       twice=self.rng.random() < 0.2, back=backs)

    def has_room(self, lane):
        return lane.cars + lane.unanswered == 0 if self.keep_distance else lane.cars < 2

    def drive(self):
        for lane in self.entries:
            while self.to_come and self.has_room(lane):
                self.to_come -= 1
                self.send(lane, self.plates.pop())
        for lane in self.exits:
            while len(self.inside) > min(self.to_come, self.parked) and self.has_room(lane):
                self.send(lane, self.inside.pop(self.rng.randrange(len(self.inside))))

    def watch(self):
        """Returns 0: its cars do not move the clock."""
        for lane in self.entries + self.exits:
            for entry in lane.device.account(after=lane.heard):
                lane.heard, what = entry["n"], entry["what"]
                self.story[what] += 1
                lane.unanswered += (what == "read") - (what == "answered")
                self.story["opened for a stored read"] += entry.get("by") == "stored_read"
                if what in ("arrived", "open"):
                    lane.standing = entry["plate"] if what == "arrived" else None
                if what == "passed":
                    self.crossings.append((lane.name, entry["plate"]))
                if what in ("passed", "backed_away"):
                    lane.cars -= 1
                    if (lane in self.entries) == (what == "passed"):
                        self.inside.append(entry["plate"])
        return 0

    def serve(self, view, post):
        """What a cashier does for a car that has no stay, having looked out of the window."""
        lane = next(lane for lane in self.entries + self.exits if lane.name == view["name"])
        if not lane.standing or lane.standing != self.truth.get((view["read"] or {}).get("plate")):
            return
        own = [stay for stay in view["candidates"] if self.truth[stay["plate"]] == lane.standing]
        self.story["picked"] += bool(own)
        if own:
            post(f"/stays/{own[0]['id']}/present", {"lane": lane.name})
        elif lane in self.entries:
            post(f"/lanes/{lane.name}/admit", {})
        else:
            post(f"/lanes/{lane.name}/open", {"reason": "no stay"})

    def is_done(self):
        lanes = self.entries + self.exits
        return not (self.to_come or self.inside or any(lane.cars for lane in lanes)
                    or any(state["unsent"] or state["stored"]
                           for state in (camera.show() for camera in self.devices())))

    def __str__(self):
        busy = {lane.name: (lane.standing, lane.device.show(),
                            self.park.server.get(f"/lanes/{lane.name}")["last_read"])
                for lane in self.entries + self.exits if lane.cars}
        return f"{self.name}: {self.to_come} to come, inside {self.inside}, in lanes {busy}"


class PlateVerdict(Verdict):
    """The oracle for cards, with each car's true plate standing in for its card."""

    def __init__(self, server, lot):
        self.truth = lot.truth

        def items(path, **query):
            if path == "/events":
                return []
            return [{**row, "card": lot.truth.get(row["plate"])}
                    for row in server.items(path, **query)]
        super().__init__(types.SimpleNamespace(items=items), lot)
        self.faults += [*self.mixed_up_cars(), *self.lost_money()]

    def names(self, row, card):
        """A misread that matches no stay can only be named itself."""
        misread = row["stay"] is None and row["card"] == card and row["plate"] != card
        return misread or super().names(row, card)

    def mixed_up_cars(self):
        for stay in self.stays:
            if stay["exit_plate"] and self.truth[stay["exit_plate"]] != stay["card"]:
                yield self.fault("ended by another car", stay["exit_lane"], stay["card"])

    def lost_money(self):
        listed = collections.Counter()
        for row in self.exceptions:
            if not row["settled"] and row["kind"] in ("unpaid", "overpaid"):
                listed[row["stay"]] += row["amount"] * (1 if row["kind"] == "unpaid" else -1)
        for stay in self.stays:
            if stay["left"] and stay["fee"] != stay["paid"] + stay["forgiven"] + listed[stay["id"]]:
                yield self.fault("its fee is neither settled nor listed", None, stay["card"])
