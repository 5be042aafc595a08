"""What every family of door boards must do. A new family joins with a line in FAMILIES."""

import contextlib
import datetime
import sqlite3
from typing import NamedTuple

import harness
from door_site import WEEKDAYS, DoorSiteTest, held, writes
from harness import wait_for
from random_policy import RandomPolicy

THREADED = True


class Family(NamedTuple):
    layout: str  # As the device's state shows it.
    protocol: str  # As GET /device-kinds does.
    digits: int  # Of a serial number, whose first digit is its count of doors.
    card_bits: int  # The most that it holds.
    options: dict  # For the simulator.


FAMILIES = [
    Family("classic", "door", 5, 24, {"layout": "classic"}),
    Family("v80", "door", 5, 32, {"layout": "v80"}),
    Family("wg64", "wg64", 9, 32, {}),
    Family("wg64", "wg64", 9, 32, {"shortcuts": "none"}),
]


def entries(cards, *doors):
    return {(card, door) for card in cards for door in doors}


class Registry(harness.ProgramTest):
    def test_every_registered_family_is_in_this_suite(self):
        drivers = harness.serve(self.addCleanup).items("/device-kinds")
        self.assertEqual({driver["protocol"] for driver in drivers if driver["door_counts"]},
                         {family.protocol for family in FAMILIES})


class Revocations:
    def test_each_way_of_losing_a_door_reaches_the_board(self):
        board, cards = self.board(), self.cards(6)
        self.assertEqual(self.server.get(board.path)["state"]["layout"], self.family.layout)
        self.server.post("/groups", {"name": "Leavers", "doors": [{"door": board.doors[0]}]})
        self.enrol(cards[:4], board.doors)
        self.server.post("/cards", {"card": cards[4], "groups": ["Leavers"]})
        self.server.wait_in_step()
        self.assertEqual(held(board), entries(cards[:4], 1, 2) | {(cards[4], 1)})
        self.server.post(f"/cards/{cards[0]}/block")
        self.server.delete(f"/cards/{cards[1]}")
        self.server.post(f"/cards/{cards[2]}/replace", {"with": cards[5]})
        self.server.delete(f"/cards/{cards[3]}/doors/{board.doors[0]}")
        self.server.delete("/groups/Leavers")
        self.server.wait_in_step()
        self.assertEqual(held(board), entries(cards[5:], 1, 2) | {(cards[3], 2)})

    def test_a_block_outlasts_an_outage_a_crash_and_a_lost_request(self):
        board, cards = self.board(), self.cards(2)
        self.enrol(cards, board.doors)
        self.server.wait_in_step()
        board.power(False)
        self.server.post(f"/cards/{cards[0]}/block")
        self.assertEqual(self.explain(cards[0], board.doors[0])["board"],
                         {"device": f"b{board.serial}", "in_step": False, "opens": True})
        self.server.kill()
        board.power(True)
        board.lose(2, what="request")
        self.server.start()
        self.server.wait_in_step()
        self.assertEqual(held(board), entries(cards[1:], 1, 2))

    def test_a_block_does_not_wait_for_the_first_reading(self):
        cards = self.cards(1000)
        board = self.new_board(baud=9600)
        board.grant(cards[0], count=len(cards))
        self.join(board, wait=False)
        self.enrol(cards[:2], board.doors)
        wait_for(lambda: self.server.get(board.path)["seconds_left"] > 3, "the reading")
        self.server.post(f"/cards/{cards[0]}/block")
        wait_for(lambda: not board.judge(cards[0])["granted"], "the revocation")
        self.assertEqual(self.server.get(board.path + "/sync")["activity"], "reading")
        board.line(baud=0)
        self.server.wait_in_step()
        self.assertEqual(held(board), entries(cards[1:], 1) | entries(cards[1:2], 2))

    def test_a_block_in_the_middle_of_a_large_change_holds(self):
        board, cards = self.board(), self.cards(300)
        self.server.post("/groups", {"name": "Crowd"})
        self.server.post("/roster", "\n".join(
            ["Card,Groups"] + [card + ",Crowd" for card in cards]).encode())
        self.server.put(f"/groups/Crowd/doors/{board.doors[0]}", {})
        for card in cards[::60]:
            self.server.post(f"/cards/{card}/block")
        self.server.wait_in_step()
        self.assertEqual(held(board), entries(set(cards) - set(cards[::60]), 1))

    def test_after_any_history_no_board_in_step_admits_a_blocked_card(self):
        """The site is told of 32 bits, and gets twin cards before it can know any better."""
        board = self.new_board(card_bits=self.family.card_bits)
        board.power(False)
        self.join(board, wait=False, card_bits=32)
        policy = RandomPolicy(12, ["Shift"])
        self.server.post("/schedules", {"name": "Shift", **policy.schedule()})
        self.server.post("/groups", {"name": "Twins", "doors": [{"door": board.doors[0]}]})
        cards = [f"0x{high:02X}7700{low:02X}" for low in (1, 2, 3) for high in range(low)]
        for card in cards:
            self.server.post("/cards", {"card": card, "groups": ["Twins"]})
            self.addCleanup(self.server.request, "DELETE", "/cards/" + card)
        board.power(True)
        self.server.wait_in_step()

        pick, blocked, admitted = policy.random.choice, set(), 0
        changes = [
            lambda card: (self.server.post(f"/cards/{card}/block"), blocked.add(card)),
            lambda card: (self.server.post(f"/cards/{card}/unblock"), blocked.discard(card)),
            lambda card: self.server.patch("/cards/" + card,
                                           {"doors": policy.grants(board.doors, 2)}),
            lambda card: self.server.patch("/groups/Twins",
                                           {"doors": policy.grants(board.doors, 2)}),
            lambda card: self.server.patch("/schedules/Shift", policy.schedule()),
            lambda card: self.add_holiday(policy.day(100, 9000)),
            lambda card: self.server.post(board.path + pick(("/verify", "/reload"))),
        ]
        # Fixed moments, or what the schedule admits would depend on when the test is run.
        times = [f"{policy.day(15, 15)}T{hour}:00:00" for hour in ("03", "11", "19")]
        for turn in range(25):
            for change in policy.random.choices(changes, (4, 4, 2, 2, 1, 1, 1), k=3):
                change(pick(cards))
            self.server.wait_in_step()
            opening = {card for card in cards for door in (1, 2) for time in times
                       if board.judge(card, reader=door, time=time)["granted"]}
            self.assertEqual(opening & blocked, set(), f"in turn {turn}")
            admitted += bool(opening and blocked)
        self.assertGreater(admitted, 5)
        self.assertTalliesRight()

    def assertTalliesRight(self):
        path = f"file:{self.server.data}/gatehouse.db?mode=ro"
        with contextlib.closing(sqlite3.connect(path, uri=True)) as db:
            db.execute("BEGIN")
            self.assertEqual(
                db.execute("SELECT * FROM board_tallies").fetchall(),
                db.execute("""SELECT id, count(want), total(reserved), total(inherited),
                    total(have IS NOT NULL AND NOT unsure), total(unsure),
                    total(have IS NOT NULL AND want IS NOT NULL), total(urgency > 0),
                    total(urgency >= 3) FROM devices LEFT JOIN board_permissions ON device_id = id
                    GROUP BY id""").fetchall())


class Doors:
    def modes(self, board):
        return {door["mode"] for door in board.show()["doors"]}

    def lock_down(self, body):
        self.server.call("POST" if body is not None else "DELETE", "/lockdown", body)
        wait_for(lambda: self.server.get("/lockdown")["unconfirmed"] == [], "the board's answer")

    def test_a_door_opens_when_told(self):
        board = self.board()
        self.server.post(f"/doors/{board.doors[1]}/open")
        self.assertEqual([item["door"] for item in board.account("unlocked")], [2])

    def test_a_lock_down_holds_every_door_through_a_reset_until_released(self):
        board, [card] = self.board(), self.cards(1)
        self.enrol([card], board.doors)
        self.server.wait_in_step()
        self.addCleanup(self.server.delete, "/lockdown")
        self.lock_down({})
        self.assertEqual((self.modes(board), board.swipe(card)["granted"]), ({"closed"}, False))
        board.reset()
        wait_for(lambda: self.modes(board) == {"closed"}, "the reset board to close")
        self.lock_down({"mode": "open"})
        self.assertEqual(self.modes(board), {"open"})
        self.lock_down(None)
        self.server.wait_in_step()
        self.assertEqual((self.modes(board), board.swipe(card)["granted"]), ({"controlled"}, True))

    def test_a_board_that_is_away_has_confirmed_no_lock_down(self):
        board = self.board()
        board.power(False)
        self.addCleanup(self.server.delete, "/lockdown")
        self.assertEqual(self.server.post("/lockdown", {})["unconfirmed"], [f"b{board.serial}"])
        board.power(True)
        self.lock_down({})
        self.assertEqual(self.modes(board), {"closed"})


class Hours:
    def give_nights(self, board, card, name):
        """Weekday nights take a chain of several profiles."""
        self.server.post("/schedules", {"name": name, "periods": [
            {"days": WEEKDAYS, "start": "22:00", "end": "06:00"}]})
        self.server.post("/cards", {"card": card,
                                    "doors": [{"door": board.doors[1], "schedule": name}]})

    def opens(self, board, card, time):
        return board.judge(card, reader=2, time=time)["granted"]

    def test_new_hours_and_holidays_rewrite_no_card(self):
        board, [card] = self.board(), self.cards(1)
        self.give_nights(board, card, "Watch")
        self.server.wait_in_step()
        before = writes(board)
        self.server.patch("/schedules/Watch", {"periods": [
            {"days": WEEKDAYS, "start": "23:00", "end": "06:00"}]})
        self.add_holiday("2031-03-12")
        self.server.wait_in_step()
        self.assertEqual(set(writes(board) - before), {"profile_set"})
        self.assertEqual([self.opens(board, card, "2031-03-" + time) for time in
                          ("11T22:30:00", "11T23:00:00", "12T05:59:00", "12T23:00:00")],
                         [False, True, True, False])

    def test_no_card_is_sent_to_a_board_that_has_lost_its_profile_unnoticed(self):
        board, [card] = self.board(), self.cards(1)
        self.give_nights(board, card, "Guard")
        self.server.post(f"/cards/{card}/block")
        self.server.wait_in_step()
        for change in (lambda: self.add_holiday("2031-03-19"), lambda: None):
            board.reset()  # It holds no card, so its count gives nothing away.
            change()
            self.server.post(f"/cards/{card}/unblock")
            self.server.wait_in_step()
            self.assertEqual([self.opens(board, card, "2031-03-11T" + time)
                              for time in ("12:00:00", "23:00:00")], [False, True])
            self.server.post(f"/cards/{card}/block")
            self.server.wait_in_step()

    def test_profiles_come_first_whatever_is_lost_and_whenever_the_server_dies(self):
        board, cards = self.board(), self.cards(4)
        board.line(baud=57600)
        for turn, card in enumerate(cards):
            sent = writes(board)["profile_set"]
            board.lose(2 + turn, what=("request", "reply")[turn % 2])
            self.give_nights(board, card, f"Turn {turn}")
            self.add_holiday(f"2031-04-{1 + 7 * turn:02}")
            if turn % 2:
                wait_for(lambda: writes(board)["profile_set"] > sent + turn, "some profiles")
                self.server.kill()
                self.server.start()
        board.line(baud=0)
        self.server.wait_in_step()
        self.assertEqual(held(board), entries(cards, 2))
        self.assertEqual(board.account("missing_profile"), [])

    def test_the_board_admits_exactly_whom_the_site_does(self):
        board, cards, groups = self.board(), self.cards(6), ["G", "H", "I"]
        policy = RandomPolicy(2031, ["A", "B", "C"])
        for path, names in (("/schedules", policy.schedules[1:]), ("/groups", groups)):
            for name in names:
                self.server.post(path, {"name": name})
        people = [self.server.post("/cards", {"card": number})["person"] for number in cards]
        verdicts = []
        for turn in range(4):
            self.add_holiday(policy.day(8 * turn, 8 * turn + 7),
                             counts_as=policy.random.choice(("holiday", "holiday", "sat", "mon")))
            for name in groups:
                self.server.patch("/groups/" + name, {"doors": policy.grants(board.doors, 2)})
            for number, person in zip(cards, people):
                self.server.patch(f"/people/{person}", {"groups": policy.random.sample(groups, 2)})
                self.server.patch("/cards/" + number,
                                  {"doors": policy.grants(board.doors, 1), **policy.terms()})
            for name in policy.schedules[1:]:
                self.server.patch("/schedules/" + name, policy.schedule())
            self.server.wait_in_step()
            verdicts += [self.compare(policy, board, policy.random.choice(cards))
                         for _ in range(90)]
        self.assertGreater(min(verdicts.count(True), verdicts.count(False)), 50)

    def compare(self, policy, board, number):
        edge = datetime.datetime.fromisoformat(f"{policy.day(1, 45)}T{policy.minute()}")
        time = (edge - datetime.timedelta(seconds=policy.random.randint(0, 1))).isoformat()
        door = policy.random.randint(1, 2)
        site = self.explain(number, board.doors[door - 1], time=time)
        granted = board.judge(number, reader=door, time=time)["granted"]
        self.assertEqual((site["opens"], site["board"]["opens"], site["board"]["in_step"]),
                         (granted, granted, True), site)
        return granted


class Events:
    def swipes(self, board):
        return [event["card"] for event in
                self.server.events(device=f"b{board.serial}", kind="granted")]

    def gaps(self, board):
        return self.server.events(device=f"b{board.serial}", kind="gap")

    def test_an_event_names_its_door_its_holder_and_its_direction(self):
        board, cards = self.join(self.new_board(doors=2)), self.cards(2)
        self.server.post("/cards", {"card": cards[0], "name": "Sample Person",
                                    "doors": [{"door": board.doors[1]}]})
        self.server.wait_in_step()
        board.swipe(cards[0], reader=4)
        board.swipe(cards[1], reader=1)
        events = [self.server.wait_for_event(card=card) for card in cards]
        self.assertEqual(
            [[event[key] for key in ("kind", "reason", "door", "reader", "direction", "person")]
             for event in events],
            [["granted", None, board.doors[1], 4, "out", "Sample Person"],
             ["denied", "no_permission", board.doors[0], 1, "in", None]])
        self.assertEqual((events[0]["time"][:19], events[0]["doubtful_time"]),
                         (events[0]["device_time"], False))

    def test_each_record_is_one_event_through_bad_replies_and_a_crash(self):
        board, cards = self.board(), self.cards(61)
        board.faults(double=10)
        board.fill(30, card=cards[0])
        board.lose(3)
        wait_for(lambda: self.swipes(board), "the first records")
        board.fill(3, card=cards[30], same=True)
        self.server.kill()
        board.fill(30, card=cards[31])
        self.server.start()
        wait_for(lambda: cards[-1] in self.swipes(board), "the last record")
        self.assertEqual(self.swipes(board), cards[:30] + [cards[30]] * 3 + cards[31:])
        self.assertEqual(self.gaps(board), [])

    def test_records_that_were_overwritten_or_reset_away_are_a_gap(self):
        board, cards = self.board(capacity=50), self.cards(400)
        board.fill(10, card=cards[0])
        wait_for(lambda: cards[9] in self.swipes(board), "the first records")
        self.server.stop()
        board.fill(380, card=cards[10])
        self.server.start()
        wait_for(lambda: cards[389] in self.swipes(board), "the records that are left")
        self.assertEqual(len(self.gaps(board)), 1)
        board.reset()
        board.fill(3, card=cards[390])
        wait_for(lambda: cards[392] in self.swipes(board), "the records since the reset")
        stored = self.swipes(board)
        self.assertEqual((len(self.gaps(board)), stored[-3:]), (2, cards[390:393]))
        self.assertEqual(len(stored), len(set(stored)))


class Repairs:
    def test_a_reset_or_tampered_board_is_reported_and_repaired(self):
        board, cards = self.board(), self.cards(41)
        self.enrol(cards[2:], board.doors[:1])
        self.give_nights(board, cards[1], "Repairs")
        self.server.wait_in_step()
        right = board.permissions()
        for damage, reason, detail in ((board.reset, "reset", {"missing": 40}),
                                       (lambda: board.grant(cards[0]), "changed", {"added": 1}),
                                       (lambda: board.revoke(cards[9]), "changed", {"missing": 1})):
            mark = self.server.last_event_id()
            damage()
            event = self.server.wait_for_event(mark, kind="permissions_differ")
            self.server.wait_in_step()
            self.assertEqual((event["reason"], board.permissions()), (reason, right))
            self.assertLessEqual(detail.items(), event["detail"].items())
            self.assertFalse(self.opens(board, cards[1], "2031-03-11T12:00:00"))

    def test_it_replaces_a_board_of_any_family(self):
        board, cards = self.board(), self.cards(3)
        self.enrol(cards, board.doors)
        self.server.wait_in_step()
        for family in FAMILIES:
            new, mark = self.new_board(family=family), self.server.last_event_id()
            self.server.patch(board.path, {"serial": new.serial, "link": new.link})
            self.server.wait_in_step()
            self.assertEqual(held(new), entries(cards, 1, 2), family.layout)
            self.server.wait_for_event(mark, kind="board_replaced")

    def used_board(self, cards):
        board = self.new_board()
        board.grant(cards[0], count=len(cards), pin=1234)
        return self.join(board)

    def test_the_cards_that_came_with_a_board_stay_until_discarded(self):
        theirs, ours = self.cards(40), self.cards(250)
        board = self.used_board(theirs)
        self.server.wait_for_event(kind="cards_found", device=f"b{board.serial}")
        self.enrol(ours, board.doors[:1])
        self.server.post(f"/cards/{theirs[0]}/block")
        self.server.wait_in_step()
        self.assertEqual(held(board), entries(theirs[1:] + ours, 1))
        self.assertEqual(self.server.get(board.path)["state"]["inherited"], 39)
        self.assertEqual([(item["card"], item["doors"]) for item in
                          self.server.items(board.path + "/inherited", limit=7)],
                         [(card, [1]) for card in theirs[1:]])
        self.assertEqual(self.explain(theirs[1], board.doors[0])["reason"], "inherited")
        self.assertIn("adopt", self.server.refusal("POST", board.path + "/reload")["message"])
        self.server.post(board.path + "/discard")
        self.server.wait_in_step()
        self.assertEqual(held(board), entries(ours, 1))

    def test_a_card_that_came_with_a_board_stays_until_its_holder_has_left(self):
        [card] = self.cards(1)
        board = self.used_board([card])
        self.server.wait_for_event(kind="cards_found", device=f"b{board.serial}")
        soon = datetime.datetime.fromtimestamp(self.clock.now() + 600, datetime.timezone.utc)
        self.server.post("/people", {"name": "Sample", "cards": [card], "last_day": f"{soon:%F}"})
        self.server.wait_in_step()
        self.assertEqual(held(board), entries([card], 1))
        self.clock.advance(86400 + 600)
        wait_for(lambda: not held(board), "the leaver's card to go")

    def test_adopted_cards_keep_their_doors_pins_and_hours(self):
        cards = self.cards(3)
        board = self.used_board(cards[:2])
        self.give_nights(board, cards[2], "Adopted")
        self.server.wait_in_step()
        self.doCleanups()  # Takes the board out of the site, with all that it holds.
        self.server.delete("/cards/" + cards[2])
        self.join(board)
        self.assertEqual(self.server.post(board.path + "/adopt"), {
            "new_cards": 3, "known_cards": 0, "schedules": 1, "skipped": 0, "merged": 0})
        self.server.wait_in_step()
        self.assertTrue(self.server.get("/cards/" + cards[0])["has_pin"])
        self.assertEqual(held(board), entries(cards[:2], 1) | {(cards[2], 2)})
        self.assertNotIn("permission_deleted", writes(board))
        for time, opens in (("2031-03-08T05:59:59", True), ("2031-03-08T22:00:00", False)):
            self.assertEqual(self.opens(board, cards[2], time), opens)
            self.assertEqual(self.explain(cards[2], board.doors[1], time=time)["opens"], opens)


class OptionAudit:
    """A 34-byte board's options are read back between polls."""

    def test_a_reset_that_shows_in_the_options_first_is_repaired_whole(self):
        board, [card] = self.board(), self.cards(1)
        self.server.patch(board.path, {"poll_ms": 60000})
        self.enrol([card], board.doors)
        self.addCleanup(self.server.delete, "/lockdown")
        self.lock_down({})
        self.server.wait_in_step()
        board.reset()
        wait_for(lambda: self.modes(board) == {"closed"}, "the reset board to close")
        self.server.wait_in_step()
        self.assertEqual(held(board), entries([card], 1, 2))


class Conformance(Revocations, Doors, Hours, Events, Repairs):
    def new_board(self, layout=None, doors=4, family=None, **options):
        family = family or self.family
        serial = doors * 10 ** (family.digits - 1) + next(self.serials) % 10000
        board = self.sim.add("door", serial=serial, link="udp", **family.options, **options)
        self.addCleanup(lambda: self.assertEqual(board.account("missing_profile"), []))
        return board

    def add_holiday(self, day, **more):
        holiday = self.server.post("/holidays", {"name": "Sample", "from": day, **more})
        self.addCleanup(self.server.delete, f"/holidays/{holiday['id']}")


for each in FAMILIES:
    name = each.layout.capitalize() + ("Basic" if "shortcuts" in each.options else "")
    own = (OptionAudit,) if each.protocol == "door" else ()
    globals()[name] = type(name, (*own, Conformance, DoorSiteTest), {"family": each})
