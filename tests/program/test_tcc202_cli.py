"""gatehouse tcc202, against the vendor's bytes and against the simulator."""

import harness
import simulator
from scripted import Scripted

DONE = "DC 30 30"
PATIENT = ("--timeout", 30000)


class VendorBytes(harness.ProgramTest):
    def test_requests(self):
        for command, frame in {
            "open --address 1": "DA 01 01 34 34 0C 0C 01 01",
            "open --exit --pulse 256 --address 128": "DA 00 00 34 34 09 09 00 00",
            "close --address 2": "DA 02 02 34 34 02 02 01 01",
            "output not-full --address 2": "DA 02 02 34 34 83 83 01 01",
            "set-mode reader --address 1": "DA 01 01 33 33 31 31",
            "set-time --time 2017-12-10T18:31:36 --address 1":
                "DA 01 01 31 31 17 12 10 18 31 36 07 0D",
            "display pay --amount 1234 --address 3": "DA 03 03 3D 3D 05 05 4A 31 32 33 34",
            "display welcome --exit --address 3": "DA 03 03 45 45 01 01 42",
            "set-message --text 请交7月电费 --from 2004-08-10 --to 2004-08-13 --address 1":
                "DA 01 01 41 41 0B C7 EB BD BB 37 D4 C2 B5 E7 B7 D1 3F 04 08 10 04 08 13 03",
            "delete-card ic:1688 --address 1":
                "DA 01 01 3A 3A C0 00 00 00 00 00 16 88 00 00 00 00 00 00 00 00 5E",
            "set-address --yes --address 7": "DA FF FF 42 42 07 07",
            "set-flags --value 0xE107 --address 1": "DA 01 01 43 43 07 E1 00 00 E6",
            "initialise --yes --address 1": "DA 01 01 20 20",
        }.items():
            with self.subTest(command):
                device = Scripted(DONE)
                harness.run("tcc202", *command.split(), "--link", device.link, *PATIENT)
                self.assertEqual(device.heard(), frame)

    def test_the_other_heads_and_noise_before_a_reply(self):
        device = Scripted("00 FF B5 30 30 17 12 10 18 31 36 07 0D")
        clock = harness.run_json("tcc202", "get-time", "--heads", "a5", "--address", 1,
                                 "--link", device.link, *PATIENT)
        self.assertEqual(clock, [{"clock": "2017-12-10T18:31:36"}])
        self.assertEqual(device.heard(), "A5 01 01 32 32")

    def test_only_what_is_safe_is_repeated(self):
        for command, times in {"get-time": 3, "open": 3, "close": 1, "poll": 1,
                               "initialise --yes": 1, "set-address --yes": 1}.items():
            with self.subTest(command):
                device = Scripted()
                self.assertRefused(3, "TCC202 1", "tcc202", *command.split(), "--address", 1,
                                   "--link", device.link, "--timeout", 20)
                self.assertEqual(device.heard().count("DA"), times)

    def test_a_refusal_is_exit_status_1(self):
        for reply, cause in {"DC 31 31": "failed", "DC 32 32": "malformed"}.items():
            self.assertRefused(1, cause, "tcc202", "open", "--address", 1,
                               "--link", Scripted(reply).link, *PATIENT)

    def test_decode_reads_a_reply_by_its_request_or_its_size(self):
        frames = harness.run_json("decode", stdin="> DA 01 01 35 35\n< DC 30 30 01 01 02 02\n")
        self.assertEqual([frame["summary"] for frame in frames],
                         ["count_records, controller 1", "count_records: done"])
        self.assertEqual(frames[1]["fields"][-1]["value"], "258")
        [alone] = harness.run_json("decode", "DC 31 31 40 00 00 5A 1A")
        self.assertIn("car on the loop, barrier down", alone["fields"][2]["value"])
        self.assertIn("memory fault", alone["fields"][2]["value"])
        [bad] = harness.run_json("decode", "DA 01 01 43 43 07 E1 00 00 E7", status=1)
        self.assertEqual(bad["fields"][-1]["value"], "wrong")


class Simulated(harness.ProgramTest):
    @classmethod
    def setUpClass(cls):
        cls.sim = simulator.start(cls.addClassCleanup)

    def add(self, **options):
        self.device = self.sim.add("tcc202", link="pty", **options)
        self.device.clock(frozen=True)
        return self.device

    def words(self, command):
        return ("tcc202", *command.split(), "--link", self.device.link,
                "--address", self.device.address, *PATIENT)

    def tcc202(self, command):
        return harness.run_json(*self.words(command))

    def visit(self, lane, card=None):
        """Returns what the display says."""
        self.device.arrive(lane=lane)
        if card:
            self.device.card(card, lane=lane)
        else:
            self.device.press(lane=lane)
            self.device.press(lane=lane)
        self.device.advance(1)
        self.device.advance(1)
        shown = self.device.show()["lanes"][lane]
        self.device.do("pass" if shown["barrier"] == "up" else "back", lane=lane)
        self.device.advance(1)
        return shown["display"]

    def test_bad_input_sends_nothing(self):
        self.add()
        for command, cause in {
            "set-message --text 車 --from 2027-01-01 --to 2027-01-02": "GB2312",
            "set-message --text a --from 2027-01-03 --to 2027-01-02": "before the first",
            "set-time --time 1999-12-31T23:59:59": "2000 to 2099",
            "set-tariff --totals 5,256": "0 to 255",
            "set-tariff --totals 5 --free 100": "99 free minutes",
            "get-tariff --type 0x32": "has no tariff",
            "put-card 1688": "not a TCC202 card",
            "set-flags --on sleepy": "charge_offline",
            "display pay": "--amount",
        }.items():
            with self.subTest(command):
                self.assertRefused(2, cause, *self.words(command))
        for command in ("initialise", "set-address", "take-records"):
            self.assertIn("--yes", harness.run(*self.words(command), status=None).stderr)
        self.assertEqual(self.device.stats()["line"]["bytes_in"], 0)

    def test_it_charges_a_visitor_by_itself(self):
        self.add(serves="both", first_card=0x1688)
        self.tcc202("set-tariff --free 15 --totals 5,8,11,20")
        self.assertEqual(self.tcc202("get-tariff"),
                         [{"free": 15, "totals": [5, 8, 11] + [20] * 21, "cap": 20}])
        self.assertTrue(self.tcc202("set-flags --on charge-offline")[0]["open_for_monthly"])
        self.assertEqual(self.visit("entry"), "welcome")
        self.device.advance(86400 + 5400)
        self.assertEqual(self.visit("exit", 0x1688), "pay 28")
        self.assertEqual(self.visit("exit", 0x1688), "already_out")
        self.assertEqual(self.tcc202("count-records"), [{"records": 3}])
        records = self.tcc202("take-records --yes")
        self.assertEqual([(r["way"], r["card"], r["class"], r["fee"]) for r in records],
                         [("entry", "ic:1688", "temporary", 0),
                          ("exit", "ic:1688", "temporary", 28),
                          ("exit", "ic:1688", "illegal", 0)])
        self.assertEqual(self.device.show()["lanes"]["entry"]["dispensed"], 1)

    def test_cards_and_the_memory_fault(self):
        self.add(card_room=1)
        self.assertEqual(self.visit("entry", 0xCA889618), "invalid")
        self.tcc202("put-card id:CA889618 --from 2020-01-01 --to 2099-12-31")
        self.assertRefused(1, "no room", *self.words("put-card id:1"))
        self.assertEqual(self.tcc202("get-card id:CA889618")[0]["to"], "2099-12-31")
        self.assertEqual(self.visit("entry", 0xCA889618), "welcome")
        self.device.do("memory-fault")
        self.assertRefused(1, "does not hold", *self.words("get-card id:CA889618"))
        self.assertTrue(self.tcc202("poll")[0]["memory_fault"])
        self.tcc202("mark load-end")
        self.assertFalse(self.tcc202("poll")[0]["memory_fault"])

    def test_reader_mode_on_a_shared_bus(self):
        first = self.add(address=1)
        self.device = self.sim.add("tcc202", bus=first, address=128)
        self.tcc202("set-mode reader")
        self.device.card(0x1234)
        self.assertEqual(self.tcc202("read-card"), [{"card": "id:00001234"}])
        self.assertEqual(self.tcc202("read-card"), [{"card": None}])
        self.assertEqual(first.show()["mode"], "offline")
