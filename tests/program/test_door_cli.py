"""`gatehouse door`, against simulated boards and against the bytes of real ones."""

import json
import signal
import subprocess

import harness
import simulator
from scripted import Scripted

CARD = "25409969"


class DoorTest(harness.ProgramTest):
    @classmethod
    def setUpClass(cls):
        cls.sim = simulator.start(cls.addClassCleanup)

    def start(self, serial=21001, **options):
        self.board = self.sim.add("door", serial=serial, **options)
        self.board.clock("2027-01-04T12:00:00", frozen=True)
        return self.board

    def words(self, command, *more):
        return ["door", *command.split(), *more, "--link", self.board.link,
                "--serial", self.board.serial]

    def door(self, command, *more, **options):
        return harness.run_json(*self.words(command, *more), **options)

    def sent(self, command, *more):
        """The function and data of each request, as the documents abbreviate them; no PIN."""
        lines = harness.run(*self.words(command, *more), "--trace").stderr.splitlines()
        return ["".join(line.split()[4:-3]).lower().rstrip("0x")
                for line in lines if line.startswith(">")]

    def line_bytes(self):
        line = self.board.stats()["line"]
        return line["bytes_in"] + line["bytes_out"]


class Commands(DoorTest):
    def test_status_on_every_link_and_layout(self):
        for layout, link, echo in [("classic", "udp", False), ("v80", "tcp", False),
                                   ("classic", "pty", True), ("v80", "pty", False)]:
            with self.subTest(layout=layout, link=link):
                board = self.start(layout=layout, link=link, echo=echo)
                board.swipe(CARD, reader=3)
                self.door("set-time --time 2028-02-29T23:59:59")
                self.door("open --door 2")
                status = self.door("status --index 1")[0]
                self.assertEqual(
                    [status[key] for key in ("serial", "layout", "clock", "records", "unlocked")],
                    [21001, layout, "2028-02-29T23:59:59", 2, [2]])
                self.assertEqual(status["record"], {
                    "time": "2027-01-04T12:00:00", "kind": "denied", "card": CARD, "reader": 3,
                    "door": 2, "reason": "no_permission"})

    def test_requests_are_those_of_the_documents(self):
        self.start(50123)
        for command, wanted in [
                ("permissions put --card 254,09969 --door 1", "07110100f126fe0121009f6501"),
                ("profiles set 2 --days thu --period 18:00-22:00 --from 2016-04-06 --to 2016-11-01",
                 "9710020008000000009000b0000000000000000086206121"),
                ("parameters set record-buttons on", "f4102d0001"),
                ("set-mode --door 1 --mode controlled --delay 3", "8f1001031e"),
                ("set-time --time 2007-08-03T14:20:43", "8b1007080305142043"),
                ("permissions delete --card 0xFE26F1 --door 1", "08110000f126fe01"),
                ("open --door 1", "9d100101"), ("network", "011101"), ("version", "821")]:
            with self.subTest(command):
                self.assertIn(wanted, self.sent(command))
        self.assertEqual(
            self.sent("tasks set --yes", "all 8:00 first-card.1=controls",
                      "all 19:00 first-card.1=only"),
            ["f410360001", "f11036", "f3100001", "f510000100000600407f9b13",
             "f510000106000600987f9b14", "0911"])

    def test_permissions_come_and_go(self):
        for layout in ("classic", "v80"):
            with self.subTest(layout):
                board = self.start(layout=layout)
                self.door("permissions put --door 1 --to 2030-01-31 --pin 4321 --card", CARD)
                self.door("permissions append --door 2 --card 2115890")
                self.assertRefused(1, "must stay sorted",
                                   *self.words("permissions append --door 1 --card 2115890"))
                self.assertEqual(
                    [(row["card"], row["door"], row["has_pin"])
                     for row in self.door("permissions list")],
                    [(CARD, 1, True), ("2115890", 2, False)])
                self.assertTrue(board.swipe(CARD)["granted"])
                board.lose(match="0811")
                self.assertEqual(self.door("permissions delete --door 1 --card", CARD),
                                 [{"deleted": 1}])
                self.assertRefused(1, "does not hold",
                                   *self.words("permissions delete --door 1 --card", CARD))
                self.door("permissions clear --yes")
                self.assertEqual(board.show()["permissions"], 0)

    def test_a_load_is_sorted_and_survives_a_lost_reply(self):
        board = self.start(layout="v80")
        board.grant(30303)
        board.lose(2, match="9B10")
        table = f"Door,Card,To\n2,{CARD},\n1,{CARD},2030-01-01\n1,2115890,\n"
        self.assertEqual(self.door("permissions load - --yes --timeout 200", stdin=table),
                         [{"loaded": 3}])
        self.assertEqual([(row["card"], row["door"]) for row in board.permissions()["items"]],
                         [("2115890", 1), (CARD, 1), (CARD, 2)])

    def test_linked_profiles_decide(self):
        board = self.start()
        self.door("profiles set 2 --days fri-mon --period 22:00-24:00 --next 3")
        self.door("profiles set 3 --days tue --period 00:00-06:00 --next 2")
        self.door("permissions put --door 1 --profile 2 --card", CARD)
        chain = self.door("profiles get 2")
        self.assertEqual([(row["days"], row["periods"], row["next"]) for row in chain],
                         [("mon,fri,sat,sun", ["22:00-23:59:58"], 3), ("tue", ["00:00-06:00"], 2)])
        self.assertEqual(self.door("profiles list"), chain)
        self.assertEqual([board.judge(CARD, time="2027-01-" + time)["granted"]
                          for time in ("04T21:00", "04T23:59:59", "05T05:00")], [False, True, True])

    def test_parameters_by_name_and_address(self):
        for layout in ("classic", "v80"):
            with self.subTest(layout):
                self.start(layout=layout, ack_one=True)
                self.door("parameters set held-open-time 90.5")
                self.door("parameters set interlock 1+2")
                self.door("set-mode --door 2 --delay 30")
                self.door("set-mode --door 2 --mode locked")
                values = {row["name"]: row["value"] for row in self.door("parameters list")}
                self.assertEqual(
                    [values[name] for name in ("held-open-time", "interlock", "delay.2", "mode.2")],
                    ["90.5", "1+2", "30.0", "locked"])
                self.assertEqual(self.door("parameters get 0x1F")[0]["value"], 0x32)

    def test_secrets_are_in_no_trace_or_list(self):
        self.start()
        self.assertIn("factory's", harness.run(*self.words("parameters get duress-pin")).stderr)
        self.board.grant(2000001, count=20, pin=0x0BADC1)
        shown = ""
        for command in ("parameters set duress-pin 765377", "parameters set super-password.2 44481",
                        "permissions put --door 1 --pin 765377 --card " + CARD,
                        "permissions list", "parameters list"):
            done = harness.run(*self.words(command), "--trace")
            shown += done.stdout + done.stderr
        self.assertNotRegex(shown, "765377|44481|C1 AD|00 C1|00 AD|factory")
        self.assertTrue(self.board.password(44481)["granted"])

    def test_discovery_and_network_settings(self):
        board = self.start(60001)
        self.sim.add("door", serial=60002, bus=board)
        self.door("network set --yes --ip 192.0.2.7 --mask 255.255.255.0")
        found = harness.run_json("door", "discover", "--to", board.link.removeprefix("udp://"))
        self.assertEqual([(row["serial"], row["ip"], row["link"]) for row in found],
                         [(60001, "192.0.2.7", board.link), (60002, "127.0.0.1", board.link)])

    def test_what_destroys_data_asks_first(self):
        board = self.start()
        board.fill(3)
        board.grant(CARD)
        for command in ("format", "permissions clear", "records delete --all", "tasks clear",
                        "network set --port 1"):
            self.assertRefused(1, "add --yes", *self.words(command))
        self.assertEqual((board.show()["records"], board.show()["permissions"]), (3, 1))
        self.door("format --yes")
        self.assertEqual((board.show()["records"], board.show()["permissions"]), (0, 0))

    def test_bad_input_sends_nothing(self):
        board = self.start()
        put = f"permissions put --card {CARD} --door 1"
        for cause, words, *stdin in [
                ("from 1 to 4", "open --door 5"), ("no door 3", "open --door 3"),
                ("cannot hold the date", "set-time --time 2100-01-01T00:00:00"),
                ("cannot hold the date", put + " --to 2100-01-01"),
                ("before the first", put + " --from 2021-01-01 --to 2020-01-01"),
                ("holds no first day", put + " --from 2050-01-01 --layout v80"),
                ("pin must be", put + " --pin 1234567"),
                ("passes midnight", "profiles set 2 --period 22:00-06:00"),
                ("set of days", "profiles set 2 --days monday"),
                ("delay is a number", "set-mode --door 1 --delay soon"),
                ("keypad.1 to keypad.4", "parameters set keypad on"),
                ("not a task", "tasks set --yes noon"),
                ("network mask", "network set --mask 255.0.255.0"),
                ("row 3: board 21001 has no door 4", "permissions load -",
                 f"card,door\n{CARD},1\n{CARD},4\n"),
                ("'until' is unknown", "permissions load -", f"card,door,until\n{CARD},1,2020\n")]:
            with self.subTest(cause):
                self.assertRefused(2, cause, *self.words(words), stdin="".join(stdin))
        self.assertEqual(self.line_bytes(), 0)
        board.power(False)
        self.assertRefused(3, "no answer", *self.words("status --timeout 20"))


class Records(DoorTest):
    def test_downloads_cost_what_they_should(self):
        for pages, most in ((True, 10), (False, 35)):
            with self.subTest(pages=pages):
                board = self.start(pages=pages)
                board.fill(3000)
                self.assertEqual(self.door("records"), board.records()["items"])
                self.assertLessEqual(self.line_bytes(), 3000 * most)

    def test_permissions_are_read_back_by_pages(self):
        self.start().grant(2000001, count=2000)
        self.assertEqual([row["card"] for row in self.door("permissions list")],
                         [str(2000001 + i) for i in range(2000)])
        self.assertLessEqual(self.line_bytes(), 2000 * 20)

    def test_every_record_comes_once_through_faults(self):
        for layout, link in (("classic", "udp"), ("v80", "udp"), ("classic", "pty")):
            with self.subTest(layout=layout, link=link):
                board = self.start(layout=layout, link=link)
                board.fill(15 if layout == "v80" else 150)
                board.fill(3, same=True)
                board.faults(drop=8, double=15, corrupt=8)
                self.assertEqual(self.door("records --timeout 100 --retries 20"),
                                 board.records()["items"])

    def test_a_late_copy_of_an_earlier_reply_is_not_taken_for_a_record(self):
        def status(number):
            record = f"{number:02x}000100 2436 0060 00 00ff0000 04"
            return simulator.door_frame(
                21001, 0x1081, bytes.fromhex("27010401120000 040000 0000" + record)).hex()
        board = Scripted(*map(status, [4, 1, 2, 1, 3, 3, 4]))
        records = harness.run_json("door", "records", "--link", board.link, "--serial", 21001,
                                   "--layout", "v80", "--timeout", 60000)
        self.assertEqual([record["card"] for record in records],
                         ["100001", "100002", "100003", "100004"])

    def test_a_delete_whose_reply_is_lost_is_not_repeated(self):
        board = self.start()
        board.fill(10)
        board.lose(match="8E10")
        self.assertEqual(self.door("records delete --count 4 --yes"), [{"deleted": 4}])
        self.assertEqual(self.door("records count"), [{"records": 6}])
        self.assertEqual(self.door("records --last 2"), board.records()["items"][-2:])

    def test_watching_goes_on_through_an_outage_a_clearing_and_a_full_board(self):
        board = self.start(capacity=5)
        board.fill(4)
        words = self.words("watch --json --every 5 --timeout 100")
        with subprocess.Popen([harness.PROGRAM, *map(str, words)], stdout=subprocess.PIPE) as watch:
            try:
                harness.wait_for(lambda: board.stats()["frames_out"] >= 3, "the first polls")
                cards = (str(card) for card in range(2115890, 2115899))
                for upset in (lambda: None, lambda: None, lambda: board.lose(count=4),
                              lambda: board.clear("records")):
                    upset()
                    card = next(cards)
                    board.swipe(card)
                    self.assertEqual(json.loads(watch.stdout.readline())["card"], card)
            finally:
                watch.send_signal(signal.SIGINT)
            self.assertEqual((watch.stdout.read(), watch.wait()), (b"", 0))


def v80_reply(function, data):
    body = (60001).to_bytes(2, "little") + bytes.fromhex(function) + data.ljust(26, b"\0")
    return (b"\x7e" + body + sum(body).to_bytes(2, "little") + b"\r").hex()


class LongTransfers(DoorTest):
    COUNT = 120
    CARDS = [str(10100000 + number) for number in range(1, COUNT + 1)]

    def status(self, number):
        """Its clock moves on, so that no two replies are alike to the link."""
        self.seconds += 1
        clock = bytes.fromhex(f"2701040112{self.seconds // 60:02}{self.seconds % 60:02}")
        counts = bytes([self.COUNT, 0, 0, self.COUNT, 0])
        record = bytes([number, 0, 101, 0]) + bytes.fromhex("2436 0060 00")
        return v80_reply("8110", clock + counts + record + bytes.fromhex("00 FF 00 00 04"))

    def permission(self, number):
        terms = bytes.fromhex("0000 9FC7 01 000000 01")
        return v80_reply("9510", bytes([number, 0, 101, 0]) + terms)

    def test_a_stray_copy_of_a_reply_from_long_before_is_not_believed(self):
        self.seconds = 0
        numbers = [*range(1, 110), 1, 110, 110, *range(111, self.COUNT + 1)]
        for words, reply in (("records", self.status), ("permissions list", self.permission)):
            with self.subTest(words):
                board = Scripted(self.status(self.COUNT), *map(reply, numbers))
                items = harness.run_json("door", *words.split(), "--link", board.link,
                                         "--serial", 60001, "--layout", "v80", "--timeout", 60000)
                self.assertEqual([item["card"] for item in items], self.CARDS)

    def test_a_load_takes_a_spreadsheets_dates_unless_they_are_in_doubt(self):
        self.start(serial=60004)
        rows = f"card,door,from,to\n{CARD},1,2026/1/5,%s\n"
        self.door("permissions load", "-", stdin=rows % "25.12.2028")
        entry, = self.door("permissions list")
        self.assertEqual((entry["from"], entry["to"]), ("2026-01-05", "2028-12-25"))
        self.assertRefused(2, "write it as YYYY-MM-DD", *self.words("permissions load", "-"),
                           stdin=rows % "03/04/2028")

    def test_pages_that_stop_coming_give_way_to_reads_by_index(self):
        self.start(serial=60002).fill(200, card=10100001)
        self.board.lose(2, count=1000, match="F810")
        records = self.door("records", "--timeout", 200)
        self.assertEqual([int(record["card"]) for record in records], [*range(10100001, 10100201)])

    def test_a_step_that_loses_every_try_does_not_end_a_download(self):
        self.start(serial=60003, layout="v80").fill(self.COUNT, card=10100001)
        self.board.lose(50, count=5, match="8110")
        records = self.door("records", "--timeout", 200)
        self.assertEqual([record["card"] for record in records], self.CARDS)
