"""The simulated door board, against frames written out from the vendor's documents."""

import harness
import simulator
from simulator import door_frame as frame

CARD, OTHER, THIRD = 25409969, 2115890, 2115891
MONDAY = "2027-01-04"


def permission(card, door=1, first="2100", last="9f65", profile=1, pin=0, first_card=0, group=0):
    """In the classic layout."""
    return ((card % 100000).to_bytes(2, "little") + bytes([card // 100000, door])
            + bytes.fromhex(first + last) + bytes([profile]) + pin.to_bytes(3, "little")
            + bytes([first_card, group])).hex()


class BoardTest(harness.ProgramTest):
    @classmethod
    def setUpClass(cls):
        cls.sim = simulator.start(cls.addClassCleanup)

    def start(self, serial=21001, **options):
        self.board = self.sim.add("door", serial=serial, link="none", **options)
        self.board.clock(MONDAY + "T12:00:00", frozen=True)
        return self.board

    def replies(self, request):
        """Takes the function and data in hex, as the documents abbreviate frames."""
        body = bytes.fromhex(request)
        sent = frame(self.board.serial, int.from_bytes(body[:2], "little"), body[2:])
        return [bytes.fromhex(reply) for reply in self.board.hear(sent)["replies"]]

    def ask(self, request):
        return self.replies(request)[0][5:-3]

    def expect(self, request, data):
        function = int.from_bytes(bytes.fromhex(request)[:2], "little")
        self.assertEqual([reply.hex() for reply in self.replies(request)],
                         [frame(self.board.serial, function, bytes.fromhex(data)).hex()])

    def put(self, card, **terms):
        self.expect("0711 0000" + permission(card, **terms), "01")

    def set(self, *pairs):
        for pair in pairs:
            self.ask(f"f410 {pair[:2]} 00 {pair[3:]}")

    def reason(self, card, **how):
        return self.board.swipe(card, **how)["reason"]

    def kinds(self):
        return [record["kind"] for record in self.board.records()["items"]]


class Frames(BoardTest):
    def test_the_conversation_with_a_classic_board(self):
        board = self.start(50123)
        self.expect("0711 0000 f126fe01 2100 9f65 01 40e201", "01")
        self.expect("9510 01", "f126fe01 2100 9f65 01 40e201")
        self.set("5c=39", "5d=30")
        board.clock("2020-08-29T20:35:44")
        board.swipe(OTHER)
        board.advance(14)
        board.swipe(CARD, reader=2)
        board.advance(2)
        board.password(0x3039)
        board.advance(5)
        board.clock("2020-08-29T20:36:02")
        self.expect("8110 01", "20082906203602 030000 0100 123e15901d2976a4 00ff")
        self.expect("8110 04", "20082906203602 030000 0100 ffffffffffffffff 00ff")
        self.expect("8d10 02", "f126fe011d297da4 f8010308 050000001d2980a4 00000408")
        self.assertEqual(self.replies("f810 0408 0408 55aa55aa")[0].hex(),
                         "7ecbc3f81000000408050000001d2980a4" + "ff" * 504 + "19fa0d")
        self.expect("8e10 01000000 f8010308", "")
        self.expect("8c10", "01")
        self.expect("8210", "0810061e64012401cffff0ffffffff00000000000000648874")
        self.expect("0111", "00574764c3cb 7f000001 ff000000 00000000 60ea")
        profile = "0200 08 00 0000 009000b0 00000000 00000000 8620 6121"
        self.expect("9710" + profile, profile)
        self.expect("f410 2d00 01", "01")
        self.expect("f110 1a", "03030303" + "00" * 15 + "01")
        self.expect("0811 0000 f126fe01", "01")
        self.expect("0811 0000 f126fe01", "00")
        self.assertEqual([entry["what"] for entry in board.account() if "card" in entry],
                         ["permission_put", "record", "record", "record", "permission_deleted"])

    def test_a_v80_board_keeps_to_the_2022_document(self):
        board = self.start(40000, layout="v80", card_bits=32)
        self.expect("8b10 07080305142043", "07080305142043")
        self.expect("8110", "07080305142043 000000 0000 ffffffffffffffffff 00ff 0000 ff")
        entry = "9c444801 0000 9fc7 01 40e201 01000000"
        self.expect("9b10 0100" + entry, "01")
        self.expect("9b10 0100" + entry, "00")
        self.expect("9510 0100", entry)
        self.assertEqual(self.reason("0x0148449C"), None)
        self.expect("8110", "07080305142043 010000 0100 9c444801 030f 9572 00 01ff 0000 0d")
        self.expect("f110 1a", "03")
        self.assertEqual(self.replies("f810 0004 0004 55aa55aa"), [])
        self.expect("0811 0000 9c444801", "01")
        self.assertEqual(board.show()["permissions"], 0)

    def test_a_page_holds_deleted_records_and_the_ring_wraps(self):
        board = self.start(capacity=100)
        board.fill(1000)
        self.expect("8c10", "64")
        for index in (1, 37, 100):
            record = self.ask(f"8d10 {index:02x}")
            offset, page = int.from_bytes(record[8:10], "little"), record[10:12].hex()
            contents = self.ask(f"f810 {page} {page} 55aa55aa")[4:]
            self.assertEqual(contents[offset:offset + 8], record[:8])
            self.assertEqual(int.from_bytes(record[:2], "little"), 900 + index)
            self.assertNotEqual(contents[:8], b"\xff" * 8)

    def test_permissions_lie_in_pages_unless_the_board_has_none(self):
        self.start().grant(20000001, count=33)
        self.assertEqual(self.ask("f810 0104 0104 55aa55aa")[4:36].hex(),
                         permission(20000033) + "0000" + "ff" * 16)
        self.start(pages=False)
        self.assertEqual(self.replies("f810 0004 0004 55aa55aa"), [])

    def test_a_format_needs_its_guard(self):
        self.start().grant(CARD)
        self.replies("ff10")
        self.assertEqual(self.reason(CARD), None)
        self.assertEqual(self.replies("ff10 55aa55aa"), [])
        self.assertEqual((self.kinds(), self.reason(CARD)), ([], "no_permission"))


class Decisions(BoardTest):
    def setUp(self):
        self.start()

    def opens_at(self, *times):
        return [self.board.judge(CARD, time=time)["granted"] for time in times]

    def test_a_card_is_valid_from_its_first_day_to_its_last(self):
        self.put(CARD, first="2436", last="2536")
        self.assertEqual(self.opens_at("2027-01-03T23:59:59", "2027-01-04T00:00:00",
                                       "2027-01-05T23:59:59", "2027-01-06T00:00:00"),
                         [False, True, True, False])
        self.assertEqual(self.reason(CARD, reader=3), "no_permission")

    def test_linked_profiles_add_up_and_may_run_in_a_circle(self):
        self.put(CARD, profile=2)
        self.ask("9710 0200 01 03 0000 0040 0048 00000000 00000000 2100 9f65")
        self.ask("9710 0300 02 02 0000 00000000 00000000 0090 00b0 2100 9f65")
        self.assertEqual(self.opens_at("2027-01-04T08:00", "2027-01-04T09:00:02",
                                       "2027-01-04T18:00", "2027-01-05T18:00", "2027-01-05T00:00"),
                         [True, False, False, True, False])

    def test_the_documents_default_profile_has_run_out(self):
        self.put(CARD, profile=2)
        self.assertEqual(self.reason(CARD), None)
        self.ask("9710 0200 ff 00 0000" + "00" * 12 + "2100 9f29")
        self.assertEqual(self.reason(CARD), "out_of_time")

    def test_pins_and_duress(self):
        self.put(CARD, pin=123456)
        self.set("26=01", "b1=02", "2e=01", "30=01")
        self.assertEqual([self.reason(CARD), self.reason(CARD, pin=123456),
                          self.reason(CARD, reader=2), self.reason(CARD, reader=2, typed=True),
                          self.reason(CARD, pin=889988)],
                         ["wrong_pin", None, None, "wrong_pin", None])
        self.assertEqual(self.kinds()[-2:], ["granted", "duress"])

    def test_modes_and_the_open_delay(self):
        self.put(CARD)
        self.ask("8f10 01 02 3200")
        self.expect("9d10 01", "")
        self.assertEqual((self.reason(CARD), self.kinds()), ("always_locked", ["denied"]))
        self.ask("8f10 01 03 3200")
        self.ask("9d10 01")
        for ms, unlocked in ((4999, True), (1, False)):
            self.board.advance(ms=ms)
            self.assertEqual(self.board.show()["doors"][0]["unlocked"], unlocked)

    def test_the_documents_first_card_tasks(self):
        self.put(CARD, first_card=1)
        self.put(OTHER)
        for request in ("f410360001", "f3100001", "f510000100000600407f9b1300",
                        "f510000106000600987f9b1400", "0911"):
            self.ask(request)
        self.board.advance(7 * 3600 - 1)
        self.assertEqual(self.reason(OTHER), None)
        for seconds, afterwards in ((1, "first_card"), (13 * 3600, None)):
            self.board.advance(seconds)
            self.assertEqual([self.reason(card) for card in (OTHER, CARD, OTHER)],
                             ["first_card", None, afterwards])

    def test_three_cards_of_which_one_is_a_managers(self):
        self.put(CARD, group=1)
        self.put(OTHER)
        self.put(THIRD)
        self.set("b8=03", "bc=01")
        self.assertEqual([self.reason(card) for card in (OTHER, OTHER, THIRD, CARD)],
                         ["multi_card"] * 3 + [None])
        self.reason(OTHER)
        self.reason(THIRD)
        self.board.advance(11)
        self.assertEqual(self.reason(CARD), "multi_card")

    def test_interlock(self):
        self.put(CARD, door=2)
        self.set("1e=31", "1f=32")
        self.board.open(1)
        self.assertEqual(self.reason(CARD, reader=3), "interlock")
        self.board.close(1)
        self.assertEqual(self.reason(CARD, reader=3), None)

    def test_anti_passback(self):
        self.put(CARD)
        self.set("2f=01", "b0=fa")
        self.assertEqual([self.reason(CARD, reader=reader) for reader in (1, 1, 2, 2, 1)],
                         [None, "anti_passback", None, "anti_passback", None])

    def test_alarms_drive_the_outputs_until_they_are_reset(self):
        board = self.board
        self.set("2d=01", "2e=01", "dc=01", "30=26", "9f=01")
        board.button(1)
        board.open(1)
        board.open(2)
        board.close(2)
        self.assertEqual(board.show()["outputs"], [False, True, False, False])
        board.advance(25)
        self.assertEqual(board.show()["outputs"], [True, True, False, False])
        board.advance(10)
        self.ask("9910")
        self.assertEqual(board.show()["outputs"], [False] * 4)
        board.fire(True)
        self.assertEqual(self.kinds(), ["button", "door_opened", "door_opened", "forced",
                                        "door_closed", "held_open", "fire"])
