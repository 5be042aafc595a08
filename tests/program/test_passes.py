"""Passes by plate and their import, barred plates, classes' tariffs, and money at the booth."""

import contextlib
import csv
import gzip
import io
import itertools
import json
import re
import sqlite3
import tempfile
from urllib.parse import quote

import harness
from car_park import HOUR, HOURLY, MORNING, CarPark, spelled
from test_plates import Camera

numbers = itertools.count(1)


def new_plate():
    return f"京Q{next(numbers):05}"


class OnOneSite(harness.ProgramTest):
    @classmethod
    def setUpClass(cls):
        cls.park = CarPark(cls.addClassCleanup, cameras=True)
        cls.server = cls.park.server

    def add(self, **settings):
        return self.server.post("/passes", {"kind": "monthly", **settings})

    def pass_of(self, name):
        return self.server.get(f"/passes/{quote(name)}")

    def assertRefusal(self, cause, path, body=None, method="POST"):
        self.assertIn(cause, self.server.refusal(method, quote(path), body)["message"])

    def assertHolds(self, thing, **wanted):
        self.assertEqual({name: thing[name] for name in wanted}, wanted)


class Passes(OnOneSite):
    def test_passes_are_counted_and_sorted_across_pages(self):
        for holder, to in (("王序例", "2030-01-01"), ("安序例", "2032-01-01"), ("曾序例", "2031-01-01")):
            self.add(plates=[new_plate()], holder=holder, to=to)
        for sort, order in (("card", "王安曾"), ("holder", "安王曾"), ("to", "王曾安")):
            for descending in (0, 1):
                found = self.server.items("/passes", search="序例", sort=sort, limit=1,
                                          descending=descending)
                self.assertEqual("".join(item["holder"][0] for item in found),
                                 order[::-1] if descending else order)
        self.assertEqual(self.server.get("/passes", search="序例", limit=1)["total"], 3)

    def test_a_pass_is_named_by_its_card_any_plate_or_its_id(self):
        card = spelled(*self.park.holders(1))
        made = self.add(card=card, plates=["京a·12345", "京Ｂ 67890", "京A12345"], spaces=2,
                        extra_car="refused")
        self.assertHolds(made, card=card, plates=["京A12345", "京B67890"], spaces=2,
                         extra_car="refused", plate=None)
        for name in (card, "京b-67890", f"id:{made['id']}"):
            self.assertEqual(self.pass_of(name), made)
        self.assertRefusal("no pass has the plate 京Z99999", "/passes/京Z99999", method="GET")
        self.assertRefusal("there is no pass 9999", "/passes/id:9999", method="GET")

    def test_what_cannot_be_a_pass_is_refused_whole(self):
        taken, free = new_plate(), new_plate()
        self.add(plates=[taken])
        for cause, body in (("needs a card or a plate", {}),
                            ("needs a card or a plate", {"plate": free}),
                            ("on another pass", {"plates": [free, taken]}),
                            ("whose wallet pays", {"plates": [free], "kind": "stored_value"}),
                            ("not one car's plate", {"plates": [f"{free},{taken}"]}),
                            ("not one car's plate", {"plates": [f"{free} {taken}"]}),
                            ("not one car's plate", {"plates": ["无牌车"]})):
            self.assertRefusal(cause, "/passes", {"kind": "free", **body})
        self.assertEqual(self.server.items("/passes", plate=free), [])
        self.assertRefusal("needs a card or a plate", f"/passes/{taken}", {"plates": []}, "PATCH")

    def test_a_pass_changes_its_plates_and_its_card_on_the_record(self):
        old, new, card = new_plate(), new_plate(), spelled(*self.park.holders(1))
        made = self.add(plates=[old], holder="Sample Holder")
        changed = self.server.patch(f"/passes/{quote(old)}", {"plates": [new], "new_card": card})
        self.assertHolds(changed, id=made["id"], plates=[new], card=card, holder="Sample Holder")
        entry = self.server.get("/audit", limit=1)["items"][0]
        self.assertEqual((entry["before"]["plates"], entry["after"]["plates"]), ([old], [new]))
        self.assertHolds(self.server.patch(f"/passes/{card}", {"new_card": None, "holder": None}),
                         card=None, person=None, holder=None, plates=[new])
        self.server.delete(f"/passes/{quote(new)}")
        self.assertNotEqual(self.add(plates=[new])["id"], made["id"])

    def test_a_pass_that_awaits_its_first_renewal_can_be_saved_as_it_is_shown(self):
        made = self.add(plates=[new_plate()], **{"from": "2027-05-01"})
        path, shown = f"/passes/id:{made['id']}", {name: made[name] for name in ("from", "to")}
        self.assertEqual(self.server.patch(path, shown), made)
        refusal = self.server.refusal("PATCH", path, {"to": "2027-04-01"})
        self.assertIn("end before", refusal["message"])

    def test_the_list_pages_through_cards_and_then_plates_and_is_searched(self):
        lot = self.park.lot()
        bare = [self.add(plates=[new_plate()], lot=lot, holder=f"Sample Firm {n}") for n in "ABC"]
        carded = [self.add(card=spelled(card), lot=lot) for card in self.park.holders(2)]
        listed = [row for row in self.server.items("/passes", limit=1) if row["lot"] == lot]
        self.assertEqual(listed, carded + bare)
        for search, found in (("firm b", bare[1]), (bare[2]["plates"][0].lower(), bare[2]),
                              (carded[0]["card"][-6:], carded[0])):
            self.assertEqual(self.server.items("/passes", search=search), [found])

    def test_a_renewal_follows_its_pass_through_a_change_of_plate(self):
        old, new = new_plate(), new_plate()
        self.add(plates=[old], monthly_fee=30000, to="2027-03-31")
        receipt = self.server.post(f"/passes/{quote(old)}/renew", {"months": 2})
        self.assertHolds(receipt, amount=60000, card=None, plate=old)
        self.assertEqual(self.server.patch(f"/passes/{quote(old)}", {"plates": [new]})["to"],
                         "2027-05-31")
        self.add(plates=[old], to="2027-05-31")
        undone = self.server.post(f"/payments/{receipt['id']}/correct", {"reason": "test"})
        self.assertHolds(undone, amount=-60000, plate=old, **{"pass": receipt["pass"]})
        self.assertEqual([self.pass_of(plate)["to"] for plate in (new, old)],
                         ["2027-03-31", "2027-05-31"])

    def test_a_plate_is_barred_with_a_reason(self):
        self.assertRefusal("give a reason", "/barred-plates", {"plate": "京X00001", "reason": " "})
        for plate in ("京x·00002", "京X00001"):
            self.server.post("/barred-plates", {"plate": plate, "reason": "Sample reason"})
        barred = self.server.items("/barred-plates", limit=1)
        self.assertEqual([(row["plate"], row["reason"]) for row in barred],
                         [("京X00001", "Sample reason"), ("京X00002", "Sample reason")])
        self.server.cli("barred-plates", "remove", "京x00001")
        self.assertEqual(self.server.items("/barred-plates", plate="X0"), barred[1:])
        self.assertRefusal("is not barred", "/barred-plates/京X00001", method="DELETE")

    def test_a_class_has_a_tariff_in_the_sites_decimals_that_cannot_be_removed(self):
        self.server.post("/tariffs", {"name": "Lorries", "rules": HOURLY})
        self.server.post("/tariffs", {"name": "Yen", "rules": {**HOURLY, "currency": "JPY"}})
        name = self.park.lot(yellow_tariff="Lorries")
        lot = f"/lots/{name}"
        self.assertHolds(self.server.patch(lot, {"capacity": 5}), yellow_tariff="Lorries",
                         green_tariff=None)
        self.assertEqual(self.server.get("/tariffs/Lorries")["lots"], [name])
        self.assertRefusal("a lot charges by this", "/tariffs/Lorries", method="DELETE")
        self.assertRefusal("decimals", lot, {"green_tariff": "Yen"}, "PATCH")
        self.assertRefusal("decimals", "/tariffs/Lorries",
                           {"rules": {**HOURLY, "currency": "JPY"}}, "PATCH")
        self.assertIsNone(self.server.patch(lot, {"yellow_tariff": None})["yellow_tariff"])
        self.server.delete("/tariffs/Lorries")

    def car(self, lot, **more):
        car = {"lot": lot, "entered": self.park.time(-1.5 * HOUR), "reason": "test", **more}
        return self.server.post("/stays", car)["id"]

    def test_the_printed_code_is_totalled_apart_from_cash_and_can_be_corrected(self):
        lot = self.park.lot()
        for shift in self.server.items("/shifts", open=1):
            self.server.post(f"/shifts/{shift['id']}/close", {"counted": 0})
        first, second = self.car(lot), self.car(lot)
        self.assertRefusal("only cash", f"/stays/{first}/pay", {"method": "qr_code", "received": 5})
        receipt = self.server.post(f"/stays/{first}/pay", {"method": "qr_code"})
        self.assertHolds(receipt, method="qr_code", amount=1000, reference=None)
        self.assertTrue(self.server.post(f"/stays/{first}/pay", {"method": "qr_code"})["repeated"])
        self.server.post(f"/stays/{second}/pay")
        self.server.post(f"/payments/{receipt['id']}/correct", {"amount": 300, "reason": "test"})
        self.assertEqual(self.park.stay(first)["due"], 300)
        self.assertHolds(self.server.get(f"/shifts/{receipt['shift']}"), qr_code=700, cash=1000,
                         expected=1000, outside=0)
        for path, query in (("/shifts", {"open": 1}), ("/parking/revenue", {"lot": lot})):
            text = self.server.get(path, format="csv", **query).decode("utf-8-sig")
            self.assertHolds(next(csv.DictReader(io.StringIO(text))), qr_code="700", cash="1000")
        self.assertEqual(self.server.items("/parking/revenue", lot=lot)[0]["total"], 1700)

    def test_the_last_digits_of_a_card_or_a_plate_find_a_car(self):
        lot = self.park.lot()
        self.server.post("/visitor-cards", {"cards": ["25409969"]})
        by_card, by_plate = self.car(lot, card="25409969"), self.car(lot, plate="粤B9969挂")
        for digits, found in (("9969", [by_plate, by_card]), ("09969", [by_card]),
                              ("656113", [by_card]), ("b·99", [by_plate]), ("2540", [])):
            cars = self.server.items("/parking/inside", lot=lot, search=digits)
            self.assertEqual([car["id"] for car in cars], found, digits)


class AtTheGate(OnOneSite):
    def setUp(self):
        self.lot, self.plate = self.park.lot(), new_plate()
        self.way_in = Camera(self.park).works(self.lot, "entry", passes_only=True)

    def test_a_noted_plate_opens_nothing_either_way(self):
        card = spelled(self.park.pass_card("free", plate=self.plate))
        self.assertFalse(self.way_in.read(self.plate))
        stay = self.server.post("/stays", {"lot": self.lot, "card": card, "reason": "test",
                                           "entered": self.park.time(-HOUR)})
        self.assertHolds(stay, plate=self.plate, due=0)
        self.assertFalse(Camera(self.park).works(self.lot, "exit").read(self.plate))

    def test_a_blocked_card_makes_visitors_of_its_plates(self):
        card = spelled(self.park.pass_card("free", plates=[self.plate]))
        self.server.post(f"/cards/{card}/block")
        self.assertFalse(self.way_in.read(self.plate))
        self.assertTrue(Camera(self.park).works(self.lot, "entry").read(self.plate))
        self.assertHolds(self.server.items("/stays", lot=self.lot)[0], kind="visitor")

    def test_a_lorry_has_the_lots_grace_and_a_renewal_covers_it_until_that_is_undone(self):
        self.server.post("/tariffs", {"name": "No grace", "rules": {**HOURLY, "grace_days": 0}})
        self.server.patch(f"/lots/{self.lot}", {"yellow_tariff": "No grace"})
        self.add(plates=[self.plate], lot=self.lot, to=self.park.day(-1), monthly_fee=100)
        self.assertTrue(self.way_in.read(self.plate, colorType=2))
        stay = self.pass_of(self.plate)["stay"]
        self.assertHolds(self.park.stay(stay), tariff="No grace", kind="monthly")
        receipt = self.server.post(f"/passes/{quote(self.plate)}/renew")
        self.park.clock.advance(41.5 * HOUR)
        self.assertEqual(self.park.stay(stay)["due"], 0)
        self.server.post(f"/payments/{receipt['id']}/correct", {"reason": "test"})
        # It came at 09:00 on the first of two days of grace, so 2.5 hours are now uncovered.
        self.assertEqual(self.park.stay(stay)["due"], 1500)


class Import(OnOneSite):
    def load(self, text, query="", encoding="utf-8"):
        return self.server.post(f"/passes/import{query}", text.encode(encoding))

    def faults(self, text):
        before = self.server.items("/passes")
        refusal = self.server.refusal("POST", "/passes/import", text.encode())
        self.assertEqual(self.server.items("/passes"), before)
        return [(fault["row"], fault["column"], fault["message"]) for fault in refusal["faults"]]

    def test_the_example_is_tried_then_imported_and_then_changes_nothing(self):
        example = harness.ROOT / "examples/passes.csv"
        trial = self.load(example.read_text("utf-8"), "?dry_run=1")
        self.assertEqual([(item["row"], item["after"]["plates"]) for item in trial["changes"]],
                         [(2, ["京A00001", "京A00002"]), (3, ["京B00001", "京B00002", "京BD00003"]),
                          (6, ["京C00001"])])
        self.assertEqual(self.server.items("/passes", plate="京A0"), [])
        done = json.loads(self.server.cli("passes", "import", example, "--json").stdout)
        self.assertHolds(done, added=3, warnings=[], changes=[])
        self.assertHolds(self.pass_of("京BD00003"), holder="示例公司", monthly_fee=120050, spaces=2,
                         extra_car="refused", to="2027-06-30")
        self.assertHolds(self.load(example.read_text("utf-8")), added=0, changed=0, unchanged=3)

    def test_the_command_prints_what_a_dry_run_would_change(self):
        header = "Holder,Plates,From,To,Monthly fee\n"
        self.load(header + "Sample Old,京K00001,2027-01-01,2027-03-31,300\n")
        with tempfile.NamedTemporaryFile("w", encoding="utf-8", suffix=".csv") as file:
            file.write(header + "Sample Old,京K00001,2027-01-01,2027-04-30,300\n"
                       "Sample New,京K00002,2027-02-01,2027-02-28,250\n")
            file.flush()
            lines = self.server.cli("passes", "import", file.name, "--dry-run").stdout.splitlines()
        heading, changed, added = (re.split(" {2,}", line) for line in lines[:3])
        self.assertEqual(heading, ["ACTION", "ROW", "CARD", "HOLDER", "PLATES", "BEFORE", "AFTER"])
        self.assertEqual(changed, ["change", "2", "-", "Sample Old", "京K00001", "to=2027-03-31",
                                   "to=2027-04-30"])
        self.assertEqual(added[:6], ["add", "3", "-", "Sample New", "京K00002", "-"])
        self.assertIn("from=2027-02-01 to=2027-02-28 monthly_fee=25000", added[6])

    def test_another_systems_file_in_chinese(self):
        ledger = self.server.items("/payments")
        done = self.load(
            "月租车名单\n"
            "序号,车主姓名,车牌号码,车牌2,车辆类型,到期时间,月租费（元）,车位数,余额,状态\n"
            "1,示例甲,沪A·00001、沪A 00002 沪A00003,,月租车,2027年4月30日,\"¥1,200\",1,500,正常\n"
            ",,沪A00004,,,,,,,\n"
            "2,示例乙,沪B00001,沪B00002,免费车,长期,,2,,正常\n"
            "3,示例乙,沪B00003,,免费车,长期,,2,,正常\n"
            "4,示例丙,沪C00001,,月租车,2027/4/30,300元,1,,停用\n"
            "合计,,3,,,,1500,,,\n", encoding="gb18030")
        self.assertEqual(done["added"], 2)
        for words in ("text was taken for", "余额",
                      "further car on an earlier row's pass: 2, from row 4", "left out: 1"):
            self.assertIn(words, "\n".join(done["warnings"]))
        self.assertHolds(self.pass_of("沪A00004"), plates=[f"沪A0000{n}" for n in "1234"],
                         monthly_fee=120000, to="2027-04-30", kind="monthly")
        self.assertHolds(self.pass_of("沪B00003"), plates=[f"沪B0000{n}" for n in "123"],
                         kind="free", to=None, spaces=2)
        self.assertEqual(self.server.items("/payments"), ledger)

    def test_one_holders_two_cars_are_two_passes_unless_the_file_counts_spaces(self):
        done = self.load(f"Name,Plate\nSample,{new_plate()}\nSample,{new_plate()}\n")
        self.assertEqual(done["added"], 2)
        self.assertIn("work only once they are renewed: 2", done["warnings"][0])
        self.assertIn("no monthly fee", done["warnings"][1])

    def test_every_fault_is_named_by_its_row_and_nothing_is_done(self):
        one, two = self.add(plates=[new_plate()]), self.add(plates=[new_plate()])
        faults = self.faults(
            "Pass,Plate,Card,Kind,Lot,To,Fee\n"
            "1,苏A00001,,,,2027-04-30,300\n"
            "2,苏A00002,,,Nowhere,,\n"
            "3,Sample's car,,,,,\n"
            "1,苏A00003,,,,2027-05-31,\n"
            "4,苏A00004,,visitor,,2027-02-30,1.200\n"
            f"5,{one['plates'][0]};{two['plates'][0]},,,,,\n"
            "6,苏A00005;苏A00001,,,,,\n"
            "7,,10199999,,,,\n"
            "8,,,free,,,\n"
            "9,苏A00006,,,,permanent,\n"
            "10,苏A00007,苏A00008,,,,,300\n")
        wanted = [(3, "Lot", "no lot"), (4, "Plate", "not one car's"), (5, "To", "row 2 is"),
                  (6, "Kind", "no kind"), (6, "To", "2027-02-30"), (6, "Fee", "1.200"),
                  (7, "Plate", "another pass"), (9, "Card", "10199999"),
                  (10, "Plate", "needs a card or a plate"), (11, "To", "has a last day"),
                  (12, "8", "more cells")]
        self.assertEqual([fault[:2] for fault in faults], [fault[:2] for fault in wanted])
        for fault, (_, _, words) in zip(faults, wanted):
            self.assertIn(words, fault[2])
        self.assertIn("pass of row 2", self.faults("Plate\n苏B00001\n苏B00002;苏B00001\n")[0][2])
        self.assertRefusal("heading Plate or Card", "/passes/import", b"Name,Age\nSample,3\n")

    def test_an_export_imports_unchanged_and_its_note_opens_nothing(self):
        card = spelled(*self.park.holders(1))
        self.add(card=card, plate="浙N00001", monthly_fee=30050, lot=self.park.lot(), reserved=True,
                 **{"from": "2027-05-01"})
        self.add(plates=[new_plate(), new_plate()], kind="free", phone="0123", holder="=Sample")
        before = self.server.items("/passes")
        for form in ("csv", "xlsx"):
            done = self.server.post("/passes/import", self.server.get("/passes", format=form))
            self.assertHolds(done, added=0, changed=0, unchanged=len(before), warnings=[])
        self.assertHolds(self.pass_of(card), plate="浙N00001", plates=[])

    def test_an_old_file_takes_away_neither_paid_days_nor_plates(self):
        plate, other = new_plate(), new_plate()
        old = f"Plate,To,Fee\n{plate},2027-03-31,300\n"
        self.load(old)
        self.server.patch(f"/passes/{quote(plate)}", {"plates": [other, plate]})
        self.server.post(f"/passes/{quote(plate)}/renew")
        self.assertIn("has been renewed here", self.load(old)["warnings"][0])
        self.assertHolds(self.pass_of(plate), to="2027-04-30", plates=[other, plate])

    def test_a_fee_that_an_import_takes_off_a_car_inside_is_listed(self):
        lot, card = self.park.lot(), self.park.pass_card("monthly", to=self.park.day(-10))
        self.server.post("/stays", {"lot": lot, "card": spelled(card), "reason": "test",
                                    "entered": self.park.time(-1.5 * HOUR)})
        self.load(f"Card,To\n{spelled(card)},{self.park.day(30)}\n")
        listed, = self.server.items("/parking/exceptions", lot=lot, kind="pass_extended")
        self.assertEqual(listed["amount"], 1000)


class Upgrade(harness.ProgramTest):
    def test_a_released_renewal_finds_its_pass_on_the_card_that_replaced_its_own(self):
        folder = harness.scratch(self.addCleanup)
        (folder / "site").mkdir(mode=0o700)
        path = folder / "site/gatehouse.db"
        path.write_bytes(
            gzip.decompress((harness.ROOT / "tests/released/format-11.db.gz").read_bytes()))
        with contextlib.closing(sqlite3.connect(path)) as db:
            db.executescript("""
                INSERT INTO people (id, name) VALUES (900000, 'Sample Person');
                INSERT INTO cards (number, low24, person_id, blocked, replaced_by)
                VALUES (901, 901, 900000, 1, 902), (902, 902, 900000, 1, 903),
                       (903, 903, 900000, 0, NULL);
                INSERT INTO passes VALUES
                    (903, 'monthly', NULL, 0, NULL, unixepoch('2030-04-30') / 86400, 1, '京N00001');
                INSERT INTO parking_ledger (id, time, kind, method, amount, card, receipt)
                VALUES (900000, 1, 'renewal', 'cash', 100, 901, '{"days":30,"to":"2030-04-30"}');
            """)
        clock = harness.Clock(folder)
        clock.set(MORNING)
        server = harness.Server(folder, zone=None, env=clock.env)
        self.addCleanup(server.stop)
        server.post("/payments/900000/correct", {"reason": "test"})
        upgraded = server.get("/passes/903")
        self.assertEqual([upgraded[name] for name in ("to", "plate", "plates", "spaces")],
                         ["2030-03-31", "京N00001", [], 1])
