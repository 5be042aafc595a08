"""Simulated drivers, who come and go at a lot's lanes and remember what happened."""

import collections

from car_park import spelled

PATIENCE_MS = 4500  # Long enough for a driver to try once more.


class Lot:
    """One lot's drivers. Each visitor's card is new, and each pass comes once."""

    def __init__(self, park, rng, name, cars, parked=20):
        self.park, self.rng, self.name = park, rng, name
        self.to_come, self.parked, self.passes = cars, parked, []
        self.entries, self.exits, self.heard = [], [], {}
        self.in_lane, self.given = {}, {}
        self.inside = []
        self.gave_up = collections.defaultdict(set)  # By lane, since a car last passed.
        self.took_over = {}  # By card: those of the cars whose place it took at an exit.
        self.came_without_card = []  # The lane, and the cards of the cars whose place it took.
        self.story = collections.defaultdict(list)

    def add(self, device, entries, exits):
        self.heard[device] = 0
        self.entries += entries
        self.exits += exits

    def lanes(self, device):
        return {lane.place: lane for lane in self.entries + self.exits if lane.device is device}

    def watch(self):
        """Returns how many cars have come in since the last look."""
        came = 0
        for device in self.heard:
            lanes = self.lanes(device)
            for entry in device.account(after=self.heard[device]):
                self.heard[device] = entry["n"]
                self.story[entry["what"]].append(entry)
                if entry["what"] == "dispensed":
                    self.given[lanes[entry["lane"]]] = entry["card"]
                elif entry["what"] in ("passed", "gave_up", "backed_away"):
                    came += self.car_has_gone(lanes[entry["lane"]], entry)
        return came

    def car_has_gone(self, lane, entry):
        self.in_lane[lane] -= 1
        entering, passed = lane in self.entries, entry["what"] == "passed"
        card = entry.get("card", self.given.get(lane))
        self.given[lane] = None
        if passed and not card:
            self.came_without_card.append((lane.name, self.gave_up[lane]))
        elif passed:
            self.story["in" if entering else "out"].append(card)
        if passed and not entering:
            self.took_over[spelled(card)] = self.gave_up[lane]
        if passed:
            self.gave_up[lane] = set()
        elif card:
            self.gave_up[lane].add(spelled(card))
        if entering == passed and card:
            self.inside.append(card)
        return entering

    def send(self, lane, card, backs_away=False):
        self.in_lane[lane] = self.in_lane.get(lane, 0) + 1
        lane.do("car", *([card] if card else []), patience_ms=PATIENCE_MS, back=backs_away)

    def has_room(self, lane):
        return self.in_lane.get(lane, 0) < 2

    def drive(self, may_back_away):
        for lane in self.entries:
            while self.to_come and self.has_room(lane):
                self.to_come -= 1
                has_pass = self.passes and self.rng.random() < 0.2
                self.send(lane, has_pass and self.passes.pop(),
                          may_back_away and self.rng.random() < 0.01)
        for lane in self.exits:
            while len(self.inside) > min(self.to_come, self.parked) and self.has_room(lane):
                self.send(lane, self.inside.pop(self.rng.randrange(len(self.inside))))

    def __str__(self):
        busy = {lane.name: lane.device.show()["lanes"][lane.place]
                for lane, cars in self.in_lane.items() if cars}
        return f"{self.name}: {self.to_come} to come, inside {self.inside}, in lanes {busy}"

    def is_done(self):
        return not (self.to_come or self.inside or any(self.in_lane.values()))
