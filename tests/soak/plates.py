"""A lot whose lanes are cameras, which let cars through by themselves in an outage."""

import itertools

import harness
from cars import Booth
from plate_drivers import PlateLot, PlateVerdict
from world import Json, World

MOST_CARS = 900


class Plates(Booth):
    """The cashier, who also watches the cars come and go."""

    def __init__(self, world: World) -> None:
        self.cars = PlateLot(world.park, world.sim, world.rng("plates"), MOST_CARS, parked=3)
        super().__init__(world, self.cars)
        self.cars.again_ms, self.cars.backs_away = 1500, 0.03
        for direction, model in itertools.product(("entry", "exit"), ("vzenith", "huaxia")):
            self.cars.add_lane(direction, model, resends=2, resend_ms=200, opens_offline=True,
                               car_ms=100, heartbeat_ms=300)
        world.devices += self.cars.devices()
        self.turns = itertools.count()

    def act(self) -> None:
        self.cars.watch()
        if next(self.turns) % 20 == 0:
            self.cars.drive()
        super().act()

    def find_stay(self, lane: Json) -> None:
        self.cars.serve(lane, lambda path, body: self.world.attempt("POST", path, body))

    def settle(self) -> None:
        def is_empty() -> bool:
            self.cars.drive()
            self.act()
            return self.cars.is_done()
        self.cars.to_come = 0
        harness.wait_for(is_empty, "the last cars by plate")
        harness.wait_for(lambda: all(lane["phase"] != "admitted" for lane in
                                     self.world.server.items("/lanes", lot=self.cars.name)),
                         "the last openings")

    def judge_fees(self, stays: list[Json]) -> None:
        world, story = self.world, self.cars.story
        verdict = PlateVerdict(world.server, self.cars)
        world.count("cars by plate", len(verdict.cars))
        world.count("cars by plate with no exception", len(verdict.exactly_right))
        world.count("plates misread", story["misread"])
        world.count("stored reads uploaded", story["uploaded"])
        world.expect(stays, "nothing tried", "plates")
        world.expect(not story["opened for a stored read"], "a stored read opened", story)
        for fault in verdict.faults:
            world.expect(False, "car neither right nor named", fault)
