"""Cars by their plates: at a camera alone, beside a reader, misread, stored and in debt."""

import contextlib

import camera_pushes as pushes
import harness
import simulator
from car_park import HOUR, HOURLY, CarPark, spelled
from counter import Counter

NO_PLATE = "_无_"
TURNED_BACK = 66


class Camera:
    def __init__(self, park):
        self.park, self.name = park, f"camera-{next(park.numbers)}"
        park.server.post("/devices", {"name": self.name, "kind": "camera", "model": "vzenith",
                                      "hold_ms": 50})
        self.path = f"/lanes/{self.name}"

    def works(self, lot, direction, **settings):
        self.park.server.post("/lanes", {"name": self.name, "lot": lot, "direction": direction,
                                         "device": self.name, **settings})
        return self

    def send(self, push):
        """Whether the reply opens the barrier."""
        self.last = push
        return pushes.opens(pushes.send(self.park.server.device(self.name)["push_url"], push))

    def read(self, plate, **more):
        return self.send(pushes.read("vzenith", plate, **{"at": self.park.clock.now(), **more}))

    def stored(self, plate, hours_ago):
        return self.read(plate, stored=True, at=self.park.clock.now() - hours_ago * HOUR)

    def beat(self):
        return self.send(pushes.heartbeat("vzenith"))

    def lane(self):
        return self.park.server.get(self.path)

    def wait_until_idle(self):
        harness.wait_for(lambda: self.lane()["phase"] == "idle", "the lane to be idle")


class Site(harness.ProgramTest):
    @classmethod
    def setUpClass(cls):
        cls.park = CarPark(cls.addClassCleanup, cameras=True)
        cls.server, cls.clock = cls.park.server, cls.park.clock
        cls.sim = simulator.start(cls.addClassCleanup, env=cls.clock.env)

    def setUp(self):
        self.lot = self.park.lot()
        number = next(self.park.numbers)
        self.plate, self.other = f"京A8{number:03}7", f"沪C{number:03}KX"
        self.near, self.slip = f"津AB{number:03}7", f"京A8{number:03}9"

    def stays(self):
        return self.server.items("/stays", lot=self.lot)[::-1]

    def only_stay(self, *members):
        stay, = self.stays()
        return tuple(stay[member] for member in members) if members else stay

    def exceptions(self):
        """Each open one's kind, plate and amount."""
        rows = self.server.items("/parking/exceptions", lot=self.lot, open=1)
        return [(row["kind"], row["plate"], row["amount"]) for row in rows][::-1]

    def add_pass(self, kind="monthly", **settings):
        dates = {"to": self.park.day(30)} if kind == "monthly" else {}
        return self.server.post("/passes", {"kind": kind, "plates": [self.plate], **dates,
                                            **settings})

    def add_wallet(self, balance):
        _, card = Counter(self.server, self.sim).issue(balance)
        self.server.post("/cards", {"card": card})
        self.add_pass("stored_value", card=card)
        return lambda: self.server.get(f"/wallets/{card}")["balance"]


class CameraLanes(Site):
    def setUp(self):
        super().setUp()
        self.way_in = Camera(self.park).works(self.lot, "entry")
        self.way_out = Camera(self.park).works(self.lot, "exit")

    def pay_and_leave(self, **tender):
        receipt = self.server.post(f"/stays/{self.way_out.lane()['stay']['id']}/pay", tender)
        self.assertEqual((receipt["opened"], receipt["lane_problem"]), (True, None))
        self.assertTrue(self.way_out.beat())
        self.way_out.wait_until_idle()
        return receipt

    def reason(self, camera):
        return camera.lane()["last_read"]["reason"]

    def test_a_visitor_pays_and_leaves_with_both_pictures_and_no_exception(self):
        since = self.server.last_event_id()
        self.assertTrue(self.way_in.read(self.plate.lower(), at=1500000000))
        self.clock.advance(1.5 * HOUR)
        self.assertFalse(self.way_out.read(self.plate))
        lane = self.way_out.lane()
        self.assertEqual((lane["phase"], lane["stay"]["due"], lane["read"]["reason"], lane["card"]),
                         ("waiting", 1000, "fee", None))
        self.pay_and_leave()
        stay = self.only_stay()
        self.assertEqual((stay["state"], stay["plate"], stay["paid"]), ("ended", self.plate, 1000))
        for picture in ("entry_picture", "exit_picture"):
            self.assertEqual(self.server.get(f"/pictures/{stay[picture]}"), pushes.jpeg())
        self.assertEqual(self.way_out.lane()["last_cars"], [stay])
        self.assertEqual(self.server.wait_for_event(since, kind="car_left")["reason"], "unwatched")
        self.assertEqual(self.exceptions(), [])

    def test_a_repeat_is_answered_alike_within_seconds_only(self):
        self.assertTrue(self.way_in.read(self.plate))
        first = self.way_in.last
        self.assertTrue(self.way_in.send(first))
        self.assertTrue(self.way_in.read(self.plate))
        self.assertEqual(self.exceptions(), [])
        self.clock.advance(9)
        self.assertFalse(self.way_in.send(first))
        self.assertFalse(self.way_in.send(first))
        self.assertTrue(self.way_in.read(self.plate))
        self.assertEqual(self.only_stay("state"), ("inside",))
        self.assertEqual(self.exceptions(), [("passage_unseen", self.plate, None)])

    def test_a_repeat_opens_nothing_once_its_stay_is_over(self):
        self.assertTrue(self.way_in.read(self.plate))
        self.assertTrue(self.way_out.read(self.plate))
        self.assertFalse(self.way_in.send(self.way_in.last))

    def test_one_paid_stay_opens_one_exit(self):
        self.way_in.read(self.plate)
        self.way_in.read(self.near)
        self.assertTrue(self.way_out.read(self.plate))
        self.clock.advance(9)
        self.assertFalse(self.way_out.read(self.plate))
        self.assertEqual(self.reason(self.way_out), "let_out")
        self.assertEqual([stay["state"] for stay in self.stays()], ["ended", "inside"])

    def test_an_opening_that_nobody_fetched_in_time_leaves_the_car_waiting(self):
        self.way_in.read(self.plate)
        self.clock.advance(HOUR / 2)
        self.way_out.read(self.plate)
        path = f"/stays/{self.only_stay()['id']}/pay"
        with contextlib.closing(self.server.connect()) as connection:
            connection.request("GET", "/api/v1/healthz")
            given = int(connection.getresponse().getheader("Gatehouse-Clock")) - 6000
        status, receipt = self.server.request("POST", path, {}, {"Gatehouse-Given": str(given)})
        self.assertEqual((status, receipt["amount"]), (200, 500))
        harness.wait_for(lambda: self.reason(self.way_out) == "not_opened", "the order to expire")
        self.assertEqual(self.only_stay("state", "paid"), ("inside", 500))
        self.assertTrue(self.way_out.read(self.plate))
        self.assertEqual(self.exceptions(), [])

    def test_an_opening_is_not_left_for_the_next_car(self):
        self.way_in.read(self.plate)
        self.way_in.read(self.other)
        self.clock.advance(HOUR / 2)
        self.way_out.read(self.plate)
        self.server.post(f"/stays/{self.stays()[0]['id']}/pay")
        self.assertFalse(self.way_out.read(self.other))
        self.assertFalse(self.way_out.beat())
        self.assertEqual([stay["state"] for stay in self.stays()], ["inside", "inside"])

    def test_a_payment_does_not_open_for_a_fake_plate_that_has_come_since(self):
        self.way_in.read(self.plate)
        self.clock.advance(HOUR / 2)
        path = f"/stays/{self.only_stay()['id']}"
        self.way_out.read(self.plate)
        self.way_out.read(self.other, is_fake_plate=1)
        receipt = self.server.post(path + "/pay")
        self.assertIn("another car may stand there", receipt["lane_problem"])
        self.assertFalse(self.way_out.beat())

        self.server.post(path + "/present", {"lane": self.way_out.name})
        self.way_out.read(self.other, is_fake_plate=1)
        self.assertFalse(self.way_out.beat())
        self.server.post(path + "/present", {"lane": self.way_out.name})
        self.way_out.read(self.other, is_fake_plate=1, stored=True)
        self.assertTrue(self.way_out.beat())

    def test_an_opening_by_hand_that_is_never_fetched_is_reported(self):
        since = self.server.last_event_id()
        self.server.post(self.way_out.path + "/open", {"reason": "Sample"})
        self.way_out.read(self.plate, triggerType=TURNED_BACK)
        self.assertEqual(self.server.wait_for_event(since, kind="car_waiting")["reason"],
                         "not_opened")

    def test_a_renewal_that_is_taken_back_leaves_its_stays_as_debts(self):
        self.add_pass(to=self.park.day(), monthly_fee=30000)
        renewal = self.server.post(f"/passes/{harness.quote(self.plate)}/renew")["id"]
        for hours in (1.5, 1.5, 0.5):
            self.way_in.read(self.plate)
            self.clock.advance(hours * HOUR)
            self.assertTrue(self.way_out.read(self.plate))
            self.clock.advance(4 * 24 * HOUR)
        self.server.post(f"/payments/{renewal}/correct", {"reason": "Sample"})
        self.assertEqual(self.exceptions(), [("unpaid", self.plate, fee) for fee in (1000, 500)])

    def test_a_payment_opens_nothing_after_a_restart_or_once_the_car_has_turned_back(self):
        self.way_in.read(self.plate)
        self.way_in.read(self.other)
        self.clock.advance(HOUR / 2)
        first, second = (stay["id"] for stay in self.stays())
        self.way_out.read(self.plate)
        self.assertFalse(self.way_out.read(self.plate, triggerType=TURNED_BACK))
        self.assertFalse(self.server.post(f"/stays/{first}/pay")["opened"])
        self.way_out.read(self.other)
        self.server.restart()
        receipt = self.server.post(f"/stays/{second}/pay")
        self.assertIn("another car may stand there", receipt["lane_problem"])
        self.assertTrue(self.way_out.read(self.other))

    def test_a_plate_that_is_inside_comes_in_and_its_old_stay_is_listed(self):
        self.way_in.read(self.plate)
        self.way_in.read(self.other)
        self.clock.advance(1.5 * HOUR)
        self.assertTrue(self.way_in.read(self.plate))
        self.assertEqual([stay["state"] for stay in self.stays()], ["ended", "inside", "inside"])
        self.assertEqual(self.exceptions(), [("no_exit", self.plate, 1000)])
        self.assertFalse(self.way_out.stored(self.plate, 1))
        self.assertEqual(self.exceptions(), [("unpaid", self.plate, 500)])

    def test_the_only_near_plate_matches_and_both_are_recorded(self):
        self.way_in.read(self.plate)
        self.assertTrue(self.way_out.read(self.near))
        self.assertEqual(self.only_stay("plate", "exit_plate"), (self.plate, self.near))

    def test_between_two_near_plates_or_a_worse_read_the_cashier_picks(self):
        twin = "冀" + self.plate[1:]
        for plate in (self.plate, twin, self.other):
            self.way_in.read(plate)
        for read, reason in ((self.slip, "no_entry"), (self.near, "unsure_plate")):
            self.assertFalse(self.way_out.read(read))
            self.assertEqual(self.reason(self.way_out), reason)
            candidates = self.way_out.lane()["candidates"]
            self.assertEqual([stay["plate"] for stay in candidates], [twin, self.plate])
        self.assertTrue(all(stay["entry_picture"] for stay in candidates))
        self.assertIn(twin, self.server.cli("lanes", "candidates", self.way_out.name).stdout)
        self.server.cli("stays", "present", candidates[1]["id"], "--lane", self.way_out.name)
        self.assertTrue(self.way_out.beat())
        self.assertEqual(self.stays()[0]["exit_plate"], self.near)
        self.assertEqual(self.exceptions(), [("no_entry", self.slip, None)])

    def test_a_misread_that_comes_again_keeps_the_cashier_s_pick_and_ends_no_second_stay(self):
        self.way_in.read(self.plate)
        self.clock.advance(HOUR / 2)
        self.way_out.read(self.slip)
        self.server.post(f"/stays/{self.only_stay()['id']}/present", {"lane": self.way_out.name})
        self.way_out.read(self.slip)
        self.pay_and_leave()
        self.way_in.read("津" + self.slip[1:])
        self.clock.advance(9)
        self.assertFalse(self.way_out.read(self.slip))
        self.assertEqual(self.reason(self.way_out), "let_out")

    def test_a_stored_car_that_turned_back_is_named_whichever_word_comes_first(self):
        for plate, order in ((self.plate, 1), (self.other, -1)):
            for more in ({}, {"triggerType": TURNED_BACK})[::order]:
                self.way_in.read(plate, stored=True, at=self.clock.now() - HOUR + len(more), **more)
        self.assertEqual(self.exceptions(),
                         [("passage_unseen", plate, None) for plate in (self.plate, self.other)])

    def test_a_near_plate_is_never_a_pass_or_a_wallet(self):
        balance = self.add_wallet(2000)
        self.way_in.read(self.plate)
        self.clock.advance(HOUR / 2)
        self.assertFalse(self.way_out.read(self.near))
        self.assertEqual(balance(), 2000)
        self.assertTrue(self.way_out.read(self.plate))
        self.assertEqual(balance(), 1500)
        self.way_in.read(self.near)
        self.assertEqual([stay["kind"] for stay in self.stays()], ["stored_value", "visitor"])

    def test_a_corrected_plate_takes_its_pass_on_the_record(self):
        self.add_pass()
        self.way_in.read(self.near)
        self.clock.advance(HOUR / 2)
        stay = self.server.patch(f"/stays/{self.only_stay()['id']}", {"plate": self.plate})
        self.assertEqual((stay["kind"], stay["due"], stay["entry_plate"]),
                         ("monthly", 0, self.near))
        self.assertEqual(self.exceptions(), [("plate_corrected", self.plate, 500)])
        self.assertTrue(self.way_out.read(self.plate))

    def test_a_pass_s_extra_car_pays_or_is_refused(self):
        added = self.add_pass(plates=[self.plate, self.other, self.slip])
        self.assertTrue(self.way_in.read(self.plate))
        self.assertTrue(self.way_in.read(self.other))
        self.server.patch("/passes/" + harness.quote(self.plate), {"extra_car": "refused"})
        self.assertFalse(self.way_in.read(self.slip))
        self.assertEqual((added["spaces"], self.reason(self.way_in)), (1, "extra_car"))
        self.clock.advance(HOUR / 2)
        self.assertTrue(self.way_out.read(self.plate))
        self.assertFalse(self.way_out.read(self.other))
        self.assertTrue(self.way_in.read(self.slip))
        self.assertEqual([stay["kind"] for stay in self.stays()], ["monthly", "visitor", "monthly"])

    def test_barred_plates_fakes_and_visitors_at_a_lane_for_passes_stay_out(self):
        self.add_pass()
        self.server.post("/barred-plates", {"plate": self.other, "reason": "Sample"})
        self.assertFalse(self.way_in.read(self.other))
        self.assertEqual(self.reason(self.way_in), "barred")
        self.assertFalse(self.way_in.read(self.plate, is_fake_plate=1))
        self.server.patch(self.way_in.path, {"passes_only": True})
        self.assertFalse(self.way_in.read(self.near))
        self.assertEqual(self.reason(self.way_in), "passes_only")
        self.assertTrue(self.way_in.read(self.plate))
        self.assertEqual(self.only_stay("kind"), ("monthly",))

    def test_the_plate_s_colour_chooses_the_tariff(self):
        dear = {**HOURLY, "periods": [{"steps": [{"unit_minutes": 60, "price": 900}]}]}
        self.server.post("/tariffs", {"name": "Lorries", "rules": dear})
        self.server.patch(f"/lots/{self.lot}", {"yellow_tariff": "Lorries"})
        self.way_in.read(self.plate, colorType=2)
        self.way_in.read(self.other)
        self.clock.advance(HOUR / 2)
        self.assertEqual([self.park.stay(stay["id"])["due"] for stay in self.stays()], [900, 500])

    def test_a_car_with_no_plate_waits_and_is_found_again(self):
        self.assertEqual(self.server.refusal("POST", self.way_in.path + "/admit")["status"], 409)
        self.assertFalse(self.way_in.read(NO_PLATE))
        self.assertEqual(self.reason(self.way_in), "no_plate")
        self.server.post(self.way_in.path + "/admit")
        self.assertTrue(self.way_in.beat())
        self.way_in.read(self.plate)
        self.clock.advance(HOUR / 2)
        self.assertFalse(self.way_out.read(NO_PLATE))
        candidate, = self.way_out.lane()["candidates"]
        self.assertEqual((candidate["plate"], bool(candidate["entry_picture"])), (None, True))
        self.server.post(f"/stays/{candidate['id']}/present", {"lane": self.way_out.name})
        self.assertEqual(self.pay_and_leave()["amount"], 500)
        self.assertEqual(self.exceptions(), [])

    def test_stored_reads_become_one_stay_in_either_order(self):
        for plate, order in ((self.plate, 1), (self.other, -1)):
            for camera, hours_ago in ((self.way_in, 3), (self.way_out, 1.5))[::order]:
                self.assertFalse(camera.stored(plate, hours_ago))
                self.assertFalse(camera.send(camera.last))
                self.assertFalse(camera.stored(plate, hours_ago))
        self.assertEqual([(stay["state"], stay["fee"]) for stay in self.stays()],
                         [("ended", 1000)] * 2)
        self.assertEqual(self.exceptions(),
                         [("unpaid", self.plate, 1000), ("unpaid", self.other, 1000)])

    def test_a_car_that_stood_at_the_exit_through_an_outage_pays_as_usual(self):
        for true_plate, plate, stored_first in ((self.plate, self.near, True),
                                                (self.other, self.other, False)):
            self.way_in.read(true_plate)
            self.clock.advance(HOUR / 2)
            if stored_first:
                self.way_out.stored(plate, 1 / 60)
            self.assertFalse(self.way_out.read(plate))
            self.way_out.stored(plate, 2 / 60)
            self.assertEqual(self.pay_and_leave()["amount"], 500)
        self.assertEqual((len(self.stays()), self.exceptions()), (2, []))

    def test_a_car_whose_opening_was_lost_and_that_the_camera_let_out_left_once(self):
        self.way_in.read(self.plate)
        self.assertTrue(self.way_out.read(self.plate))
        self.clock.advance(120)
        self.way_out.stored(self.plate, 1 / 60)
        self.assertEqual(self.only_stay("state"), ("ended",))
        self.assertEqual(self.exceptions(), [("passage_unseen", self.plate, None)])

    def passages(self):
        return [(bool(stay["entry_lane"]), bool(stay["exit_lane"])) for stay in self.stays()
                if stay["state"] != "cancelled"]

    def doubts(self):
        rows = self.server.items("/parking/exceptions", lot=self.lot, kind="passage_unseen")
        return [(row["lane"], row["stay"]) for row in rows][::-1]

    def test_a_car_that_was_stored_again_and_again_as_it_stood_has_one_stay(self):
        for camera, minutes in ((self.way_in, (60, 56, 52)), (self.way_out, (22, 26, 30))):
            for ago in minutes:
                camera.stored(self.plate, ago / 60)
        stay, = self.only_stay("id")
        self.assertEqual(self.doubts(), [(self.way_in.name, stay), (self.way_out.name, stay)])

    def test_stored_reads_far_apart_with_no_car_between_are_two_passages_in_doubt(self):
        self.way_in.read(self.plate)
        self.assertTrue(self.way_out.read(self.plate))
        self.way_in.stored(self.plate, 0.2)
        self.assertEqual(self.doubts(), [(self.way_in.name, self.stays()[1]["id"])])
        for plate, hours_ago in ((self.other, 5), (self.slip, 4), (self.other, 3)):
            self.way_in.stored(plate, hours_ago)
        self.assertEqual(len(self.doubts()), 1)

    def test_a_car_that_went_round_between_two_stored_reads_has_two_stays(self):
        for camera, ago in ((self.way_in, 9), (self.way_out, 8), (self.way_in, 7),
                            (self.way_out, 6)):
            camera.stored(self.plate, ago / 60)
        self.assertEqual((self.passages(), self.exceptions()), ([(True, True)] * 2, []))

    def test_a_car_that_is_read_live_long_after_its_stored_exit_is_named(self):
        self.way_in.stored(self.plate, 0.3)
        self.way_out.stored(self.plate, 0.2)
        self.assertFalse(self.way_out.read(self.plate))
        self.assertEqual(self.doubts(), [(self.way_out.name, self.only_stay()["id"])])

    def test_a_second_trigger_that_is_held_up_until_its_car_has_left_begins_no_stay(self):
        for plate, later, stays in ((self.plate, 0, 0), (self.other, 30, 60)):
            came = self.clock.now()
            self.way_in.read(plate, at=came)
            self.clock.advance(stays)
            self.assertTrue(self.way_out.read(plate))
            self.assertFalse(self.way_in.read(plate, at=came + later))
        self.assertEqual(self.passages(), [(True, True)] * 2)
        self.assertTrue(self.way_in.read(self.other))

    def test_a_car_that_turns_back_after_a_long_wait_is_named(self):
        self.way_in.read(self.plate)
        self.clock.advance(HOUR / 2)
        self.way_out.read(self.plate)
        self.clock.advance(HOUR / 6)
        self.pay_and_leave()
        self.way_out.read(self.plate, triggerType=TURNED_BACK)
        self.assertEqual(self.doubts(), [(self.way_out.name, self.only_stay()["id"])])

    def test_a_car_that_may_have_used_an_opening_from_before_a_restart_is_named(self):
        self.way_in.read(self.plate)
        self.way_in.read(self.other)
        self.clock.advance(HOUR / 2)
        self.way_in.read("粤B12345")
        self.assertTrue(self.way_out.read("粤B12345"))
        self.server.restart()
        self.assertFalse(self.way_out.read(self.plate))
        self.assertFalse(self.way_out.read(self.other))
        self.assertEqual(self.doubts(), [(self.way_out.name, self.stays()[0]["id"])])

    def test_a_stored_second_trigger_is_no_second_exit_when_the_clocks_have_parted(self):
        came = self.clock.now()
        self.way_out.read(self.plate, at=came)
        self.clock.advance(20)
        self.way_in.read(self.plate)
        self.server.post(f"/stays/{self.only_stay()['id']}/present", {"lane": self.way_out.name})
        self.assertTrue(self.way_out.beat())
        self.way_out.wait_until_idle()
        self.way_out.read(self.other, at=came + HOUR)
        self.way_out.read(self.plate, at=came, stored=True)
        self.assertEqual(self.passages(), [(True, True)])

    def wait_misread(self):
        """The path of the stay of a car that waits at the exit as another plate."""
        self.way_in.read(self.plate)
        self.clock.advance(HOUR / 2)
        self.assertFalse(self.way_out.read(self.slip))
        self.clock.advance(2)
        return f"/stays/{self.only_stay()['id']}"

    def test_a_stored_misread_belongs_to_the_stay_that_the_cashier_has_picked(self):
        self.server.post(self.wait_misread() + "/present", {"lane": self.way_out.name})
        self.way_out.stored(self.slip, 0)
        self.assertEqual(self.exceptions(), [("unpaid", self.plate, 500)])
        self.assertFalse(self.way_out.read(self.slip))
        self.pay_and_leave()
        self.assertEqual((self.only_stay("state", "paid"), self.exceptions()), (("ended", 500), []))

    def test_the_cashier_s_pick_takes_back_the_exit_of_a_stored_misread(self):
        path = self.wait_misread()
        self.way_out.stored(self.slip, 0)
        self.server.post(path + "/present", {"lane": self.way_out.name})
        self.pay_and_leave()
        self.assertEqual((self.passages(), self.exceptions()), ([(True, True)], []))

    def test_an_opening_by_hand_books_no_exit_that_a_stored_read_has_booked(self):
        self.wait_misread()
        self.way_out.stored(self.slip, 0)
        self.server.post(self.way_out.path + "/open", {"reason": "Sample"})
        self.assertTrue(self.way_out.beat())
        self.way_out.wait_until_idle()
        self.assertEqual(self.passages(), [(True, False), (False, True)])

    def test_a_doubt_about_a_plate_goes_to_the_stay_that_comes_later(self):
        self.way_out.read(self.plate)
        kind, body = self.way_out.last
        self.way_out.send((kind, body.replace(b'"isoffline": 0', b'"isoffline": 1')))
        self.way_in.stored(self.plate, 1)
        doubt, = self.server.items("/parking/exceptions", lot=self.lot, kind="passage_unseen")
        self.assertEqual(doubt["stay"], self.only_stay()["id"])

    def test_a_stored_read_from_a_wrong_clock_puts_the_length_in_doubt(self):
        self.way_in.read(self.other, at=self.clock.now() - 8 * HOUR)
        self.way_in.stored(self.plate, 9.5)
        self.assertFalse(self.way_out.read(self.plate))
        stay = self.way_out.lane()["stay"]
        self.assertEqual((stay["doubt"], stay["due"]), ("clock", 1000))

    def run_up_debt(self, hours_ago):
        self.way_in.stored(self.plate, hours_ago)
        self.way_out.stored(self.plate, hours_ago - 0.5)

    def test_debts_are_asked_for_and_each_is_paid_on_its_own_stay(self):
        self.run_up_debt(5)
        self.run_up_debt(3)
        self.assertTrue(self.way_in.read(self.plate))
        self.clock.advance(1.5 * HOUR)
        self.assertFalse(self.way_out.read(self.plate))
        stay = self.way_out.lane()["stay"]
        self.assertEqual((stay["due"], stay["debt"]), (1000, 1000))
        receipt = self.pay_and_leave(received=5000, key="debts")
        self.assertEqual((receipt["amount"], receipt["for"]["debt_paid"], receipt["change"]),
                         (1000, 1000, 3000))
        again = self.server.post(f"/stays/{stay['id']}/pay", {"received": 5000, "key": "debts"})
        self.assertEqual((again["id"], again["repeated"]), (receipt["id"], True))
        self.assertEqual([stay["paid"] for stay in self.stays()], [500, 500, 1000])
        self.assertEqual(self.exceptions(), [])

    def test_a_debt_holds_a_free_visit_and_outlasts_an_opening_by_hand(self):
        self.run_up_debt(3)
        for settles in (False, True):
            self.clock.advance(60)
            self.way_in.read(self.plate)
            self.assertFalse(self.way_out.read(self.plate))
            self.assertEqual(self.reason(self.way_out), "debt")
            if settles:
                self.server.post(f"/stays/{self.stays()[0]['id']}/waive", {"reason": "Sample"})
            else:
                self.server.post(self.way_out.path + "/open", {"reason": "Sample"})
            self.assertTrue(self.way_out.beat())
            self.way_out.wait_until_idle()
        self.assertEqual([stay["forgiven"] for stay in self.stays()], [500, 0, 0])

    def test_a_pair_s_reads_are_one_car_and_the_known_plate_stands(self):
        self.add_pass()
        second = Camera(self.park)
        self.server.patch(self.way_in.path, {"cameras": [second.name]})
        self.assertTrue(self.way_in.read(self.slip, confidence=99))
        self.assertFalse(second.read(self.plate, confidence=80))
        self.assertEqual(self.only_stay("plate", "kind"), (self.plate, "monthly"))
        refusal = self.server.refusal("PATCH", self.way_out.path, {"cameras": [second.name]})
        self.assertIn("reads for the lane", refusal["message"])

    def test_another_recogniser_s_read_opens_through_the_camera(self):
        self.server.post(self.way_in.path + "/plate", {"plate": f"蓝 {self.plate}"})
        self.assertTrue(self.way_in.beat())
        self.way_in.wait_until_idle()
        self.assertEqual(self.only_stay("state", "plate", "colour"), ("inside", self.plate, "blue"))


class BesideAReader(Site):
    def equip(self, *lanes):
        for lane in lanes:
            lane.camera = Camera(self.park)
            self.server.patch(lane.path, {"cameras": [lane.camera.name]})
        return lanes

    def hub(self):
        _, entries, exits = self.park.hub(self.sim, self.lot)
        for lane in entries + exits:
            lane.wait(car_at_reader=False, car_under_barrier=False)
        return self.equip(*entries, *exits)

    def arrive(self, lane):
        lane.do("arrive")
        lane.wait(car_at_reader=True)

    def cross(self, lane):
        lane.wait(phase="admitted")
        lane.wait_barrier("up")
        lane.do("pass")
        lane.wait(phase="idle")

    def test_a_plate_waits_for_the_loop_and_the_hub_opens(self):
        way_in, way_out = self.hub()
        self.assertFalse(way_in.camera.read(self.plate))
        self.assertEqual(self.stays(), [])
        self.arrive(way_in)
        self.cross(way_in)
        self.clock.advance(HOUR / 2)
        self.arrive(way_out)
        self.assertFalse(way_out.camera.read(self.plate))
        way_out.camera.read(self.other)
        self.server.post(f"/stays/{way_out.wait(phase='waiting')['stay']['id']}/pay")
        self.cross(way_out)
        self.assertEqual((self.only_stay("state", "paid"), self.exceptions()), (("ended", 500), []))

    def test_a_card_and_a_plate_are_one_stay_in_either_order_and_either_ends_it(self):
        way_in, way_out = self.hub()
        for plate, order in ((self.plate, 1), (self.other, -1)):
            card = self.park.pass_card("monthly", to=self.park.day(30))
            signs = (lambda lane, plate=plate: lane.camera.read(plate),
                     lambda lane, card=card: lane.do("card", card))[::order]
            for lane in (way_in, way_out):
                self.arrive(lane)
                for sign in signs:
                    sign(lane)
                    lane.wait(phase="admitted")
                lane.wait(card=spelled(card))
                self.cross(lane)
                self.clock.advance(HOUR)
            stay = self.stays()[-1]
            self.assertEqual([stay[member] for member in ("state", "kind", "plate", "exit_plate")],
                             ["ended", "monthly", plate, plate])
        self.assertEqual((len(self.stays()), self.exceptions()), (2, []))

    def test_the_extra_car_does_not_leave_on_the_pass_s_card(self):
        _, (way_in,), (way_out,) = self.park.hub(self.sim, self.lot)
        card = self.park.pass_card("free", plates=[self.plate, self.other])
        for lane, plate in ((way_in, self.plate), (way_in, self.other), (way_out, self.other)):
            self.clock.advance(HOUR / 2)
            lane.wait(car_at_reader=False, car_under_barrier=False)
            self.arrive(lane)
            self.server.post(lane.path + "/plate", {"plate": plate})
            if lane is way_in:
                self.cross(lane)
        way_out.do("card", card)
        lane = way_out.wait(card=spelled(card))
        self.assertEqual((lane["phase"], lane["stay"]["plate"]), ("waiting", self.other))
        self.server.post(f"/stays/{lane['stay']['id']}/pay")
        self.cross(way_out)
        self.assertEqual([(stay["state"], stay["paid"]) for stay in self.stays()],
                         [("inside", 0), ("ended", 500)])

    def test_a_car_with_no_plate_gets_a_card(self):
        way_in, _ = self.hub()
        self.arrive(way_in)
        way_in.camera.read(NO_PLATE)
        dispensed, = harness.wait_for(lambda: way_in.account("dispensed"), "a card")
        self.cross(way_in)
        self.assertEqual(self.only_stay("card", "plate"), (spelled(dispensed["card"]), None))
        self.assertEqual(self.exceptions(), [])

    def test_a_barred_plate_and_a_lane_for_passes_refuse_cards(self):
        way_in, _ = self.hub()
        since = self.server.last_event_id()
        card = self.park.pass_card("monthly", to=self.park.day(30))
        self.server.post("/barred-plates", {"plate": self.plate, "reason": "Sample"})
        self.arrive(way_in)
        way_in.camera.read(self.plate)
        way_in.do("card", card)
        self.server.wait_for_event(since, kind="car_refused", reason="barred", card=spelled(card))
        way_in.do("back")
        self.server.patch(way_in.path, {"passes_only": True})
        self.server.post("/visitor-cards", {"cards": ["0x330001"]})
        self.arrive(way_in)
        way_in.do("card", 0x330001)
        self.server.wait_for_event(since, kind="car_refused", reason="passes_only")
        self.assertEqual(self.stays(), [])

    def test_a_tcc202_opens_for_a_plate_in_either_mode(self):
        for mode, plate in (("reader", self.plate), ("offline", self.other)):
            controller, lane = self.park.tcc202(self.sim, self.lot, mode, "entry")
            self.equip(lane)
            harness.wait_for(lambda name=controller.name: self.server.device(name)["online"])
            self.arrive(lane)
            lane.camera.read(plate)
            lane.wait_barrier("up")
            self.assertEqual(self.stays()[-1]["plate"], plate)
