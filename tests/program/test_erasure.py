"""Erasing a person, judged by the bytes that are left in the data folder."""

import contextlib
import gzip
import json
import pathlib
import re
import sqlite3

import counter
import door_site
import harness
import test_webhooks
from car_park import HOURLY
from sample_pictures import jpeg

ROOT = pathlib.Path(__file__).parents[2]
RELEASED = ROOT / "tests/released/format-11.db.gz"


def found_in(folder, texts):
    """Each text that any file holds, in either letter case."""
    contents = [file.read_bytes().lower() for file in folder.rglob("*") if file.is_file()]
    return [text for text in texts if any(text.encode().lower() in bytes_ for bytes_ in contents)]


def query(server, sql):
    with contextlib.closing(sqlite3.connect(server.data / "gatehouse.db")) as db:
        return db.execute(sql).fetchall()


class Erasure(door_site.DoorSiteTest):
    def erase(self, person):
        return self.server.post(f"/people/{person}/erase")

    def test_nothing_of_them_is_left_and_the_books_still_add_up(self):
        server, post, board = self.server, self.server.post, self.board()
        receiver = test_webhooks.Receiver(self.addCleanup, answer=503)
        post("/webhooks", {"name": "hook", "url": receiver.url})
        desk = counter.Counter(server, self.sim)
        _, card = desk.issue(5000)
        first, second, name = "Quillon Sample", "样本旧名", 'Xanthe "Zed" Sample'
        phones, key = ["+86 100-5550-0123", "100 5550 0999"], "STAFF-77-Q"
        rows = f"Card,Name,ID,Phone,{board.doors[0]}\n0x{int(card):X},%s,{key},{phones[0]},Y\n"
        post("/people", {"name": first, "key": key, "joined": "2031-01-01"})
        post("/roster", (rows % first).encode())
        post("/roster", (rows % second).encode())
        person = server.get(f"/cards/{card}")["person"]
        server.patch(f"/people/{person}", {"name": name, "phone": phones[1], "note": "Flat 9 Yew"})
        post(f"/people/{person}/photo", jpeg(b"their-face"))
        server.wait_in_step()
        board.swipe(card)
        swipe = server.wait_for_event(kind="granted", person=name)
        self.assertIsNotNone(swipe["photo"])

        guest = post("/people", {"name": "Sample Guest", "note": f"Host: {first.upper()}, 3rd"})
        post("/tariffs", {"name": "Hourly", "rules": HOURLY})
        post("/lots", {"name": "Basement", "capacity": 10, "tariff": "Hourly"})
        post("/passes", {"card": card, "kind": "monthly", "to": "2040-01-01", "monthly_fee": 100})
        post(f"/passes/{card}/renew", {"months": 1, "method": "outside", "key": "renewal",
                                       "reference": f"{second}转账"})
        post("/barred-plates", {"plate": "京A00001", "reason": f"Ask {name}"})
        desk.pay(card, "top-up", amount=100, reference=f"From {first}")
        desk.pay(card, "top-up", amount=100, reference=f"From {second}")
        desk.pay(card, "charge", amount=700, note="Lunch; call 10055500123")
        post("/leave", {"person": person, "kind": "sick", "from": "2031-02-10",
                        "reason": "dentist"})
        post("/swipe-corrections", {"person": person, "time": "2031-02-11T09:00",
                                    "direction": "in", "reason": "Overslept"})
        post("/leave", {"person": guest["id"], "kind": "sick", "from": "2031-02-10",
                        "reason": f"Caught it from {name}"})
        post("/closed-months", {"month": "2031-02"})
        month = server.items("/reports/attendance/month", month="2031-02", person=person)
        roll_call = post("/roll-calls")["id"]
        self.assertIn("money", server.refusal("POST", f"/people/{person}/erase")["message"])
        self.assertEqual(server.get(f"/people/{person}")["name"], name)
        desk.pay(card, "withdraw", note=f"Paid to {name}")

        sums = ("SELECT kind, amount, balance, time FROM wallet_ledger UNION ALL"
                " SELECT kind, amount, method, time FROM parking_ledger")
        sort_key = f"SELECT name_order FROM people WHERE id = {person}"
        books, old_sort_key = query(server, sums), query(server, sort_key)
        secrets = ["Quillon", second, "Xanthe", "5550-0123", "5550 0999", "10055500123", key,
                   "Flat 9 Yew", "their-face", "dentist", "Overslept"]
        self.assertEqual(found_in(server.data, secrets), secrets)
        answer, = harness.run_json("people", "erase", person, "--yes", "--data", server.data)
        self.assertTrue(answer["wiped"])
        self.assertEqual(found_in(server.data, secrets), [])

        marker = f"[#{person}]"
        self.assertEqual(query(server, sums), books)
        self.assertEqual(server.get(f"/people/{guest['id']}")["note"], f"Host: {marker}, 3rd")
        self.assertEqual([row["name"] for row in server.items(f"/roll-calls/{roll_call}/people")],
                         [marker])
        self.assertEqual(server.items("/reports/attendance/month", month="2031-02", person=person),
                         [{**month[0], "name": marker, "key": None}])
        self.assertNotEqual(query(server, sort_key), old_sort_key)
        entry = server.get("/audit")["items"][0]
        self.assertEqual((entry["action"], entry["request"]), ("people erase", {"person": person}))
        self.assertEqual(server.items("/passes"), [])
        server.wait_in_step()
        self.assertEqual(door_site.held(board), set())

        receiver.answer = 200
        server.patch("/webhooks/hook", {"enabled": True})
        sent, = harness.wait_for(lambda: [e for e in receiver.taken() if e["id"] == swipe["id"]])
        self.assertEqual(sent, {**swipe, "site": "Gatehouse", "person": marker, "photo": None})

    def test_namesakes_and_the_sites_own_names_are_left_alone(self):
        server, post = self.server, self.server.post
        cards = self.cards(3)
        post("/roster", f"Card,Name,ID\n{cards[0]},王样,1\n{cards[1]},王样,2\n".encode())
        gone, namesake = (server.get(f"/cards/{card}")["person"] for card in cards[:2])
        server.patch(f"/people/{namesake}", {"phone": "100 5550 0002"})
        longer = post("/people", {"name": "王样本", "note": "王样本, not 王样"})["id"]
        self.erase(gone)
        self.assertEqual([server.get(f"/people/{id}")["name"] for id in (gone, namesake, longer)],
                         [f"[#{gone}]", "王样", "王样本"])
        _, added, changed, imported = server.get("/audit")["items"][:4]
        self.assertEqual([(change["name"], change["after"]["id"])
                          for change in imported["after"]["changes"]],
                         [(f"[#{gone}]", f"[#{gone}]"), ("王样", "2")])
        self.assertEqual((changed["after"]["name"], changed["request"]["phone"]),
                         ("王样", "100 5550 0002"))
        self.assertEqual(added["after"]["note"], f"王样本, not [#{gone}]")

        post("/schedules", {"name": "Sunday", "periods": [
            {"days": ["sun"], "start": "08:00", "end": "18:00"}]})
        before = server.get("/audit")["items"][0]
        self.erase(post("/people", {"name": "Sun"})["id"])
        self.assertEqual(server.get("/audit")["items"][2], before)
        self.assertEqual(server.refusal("POST", "/people/9999/erase")["status"], 404)

    def test_somebody_who_is_only_the_holder_of_a_pass(self):
        server, post = self.server, self.server.post
        told = ["Ottilie Former", "Ottilie Later", "5550 0777"]
        gone = post("/passes", {"kind": "free", "plates": ["AB123"], "holder": told[0],
                                "phone": "100 5550 0777"})["id"]
        server.patch("/passes/AB123", {"holder": told[1]})
        post("/barred-plates", {"plate": "AB125", "reason": "Blocks in Ottilie Later"})
        for plate in ("AB126", "AB127"):
            post("/passes", {"kind": "free", "plates": [plate], "holder": "Sample Twin"})
        self.assertEqual(found_in(server.data, told), told)
        answer = post("/passes/AB123/erase")
        self.assertEqual((answer["pass"], found_in(server.data, told)), (gone, []))
        self.assertIn(f"made {server.get('/backups/daily')['keep']} more", answer["warning"])
        self.assertEqual(server.get("/passes/AB123")["holder"], f"[#P{gone}]")
        post("/passes/AB126/erase")
        self.assertEqual(server.get("/passes/AB127")["holder"], "Sample Twin")

    def test_every_column_that_may_hold_a_name_is_searched_or_known_to_hold_none(self):
        """A new one belongs in `places`, in src/store/access/erasure.c, or else here."""
        codes = {"events.reason", "ended_sessions.reason", "notice_queue.reason",
                 "plate_reads.reason"}
        blanked = {"events.person", "people.phone"}
        source = (ROOT / "src/store/access/erasure.c").read_text()
        searched = set(map(".".join, re.findall(r'\{"(\w+)", "(\w+)"', source)))
        columns = {name for name, in query(self.server, (
            "SELECT t.name || '.' || c.name FROM sqlite_schema t, pragma_table_info(t.name) c"
            " WHERE t.type = 'table' AND c.type = 'TEXT'"))}
        personal = {name for name in columns if re.search(
            "(note|reason|reference|person|holder|phone|email|detail|comment)$", name)}
        self.assertEqual(personal - searched, codes | blanked)


class OlderAndLargerSites(harness.ProgramTest):
    def test_a_released_site_and_somebody_whom_it_deleted(self):
        folder = harness.scratch(self.addCleanup)
        (folder / "site").mkdir()
        database = folder / "site/gatehouse.db"
        database.write_bytes(gzip.decompress(RELEASED.read_bytes()))
        with contextlib.closing(sqlite3.connect(database)) as db, db:
            db.executescript("PRAGMA foreign_keys = ON; DELETE FROM devices")
            person = db.execute("INSERT INTO people (name) VALUES ('Ysolde Sample')").lastrowid
            db.executemany("INSERT INTO events (time, kind, person_id, person)"
                           " VALUES (1, 'granted', ?, 'Ysolde Sample')", [(person,)] * 500)
            db.execute("INSERT INTO audit (time, who, action, before) VALUES (1, 'a', 'x', ?)",
                       [json.dumps({"id": person, "name": "Ysolde Former", "card_details": []},
                                   separators=",:")])
            db.execute("DELETE FROM people WHERE id = ?", [person])
        server = harness.Server(folder)
        self.addCleanup(server.stop)
        answer = server.post(f"/people/{person}/erase")
        del answer["warning"]
        self.assertEqual(answer,
                         {"person": person, "records": 501, "wiped": True})
        self.assertEqual(found_in(server.data, ["Ysolde"]), [])

    def test_a_wipe_that_a_long_reader_holds_up_is_owned_up_to_and_done_later(self):
        server = harness.serve(self.addCleanup)
        person = server.post("/people", {"name": "Ysolde Sample"})["id"]
        with contextlib.closing(sqlite3.connect(server.data / "gatehouse.db")) as reader:
            reader.execute("BEGIN")
            reader.execute("SELECT * FROM people").fetchall()
            self.assertFalse(server.post(f"/people/{person}/erase")["wiped"])
        server.kill()
        server.start()
        harness.wait_for(lambda: query(server, "SELECT wiped FROM erasures") == [(1,)])
        self.assertEqual(found_in(server.data, ["Ysolde"]), [])
