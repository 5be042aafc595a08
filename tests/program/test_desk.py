"""The card desk in a running site: taps, enrolment and the wallet."""

import concurrent.futures
import json

import harness
import simulator
from counter import Counter, new_card, new_key

THREADED = True
FULL = 100_000_000


class Desk(harness.ProgramTest):
    @classmethod
    def setUpClass(cls):
        cls.sim = simulator.start(cls.addClassCleanup)
        cls.server = harness.serve(cls.addClassCleanup)
        cls.desk = Counter(cls.server, cls.sim)

    def setUp(self):
        self.mark = self.server.last_event_id()

    def event(self, **wanted):
        return self.server.wait_for_event(self.mark, **wanted)

    def refused(self, cause, path, **fields):
        error = self.server.refusal("POST", path, {"key": new_key(), **fields})
        self.assertIn(cause, error["message"])
        self.assertEqual(error["status"] // 100, 4)

    def test_tap_enrol_and_replace(self):
        uid, card = new_card()
        enrol = f"/readers/{self.desk.name}/enrol"
        self.desk.tap(uid)
        self.assertEqual(self.event(kind="tap", card=card)["reason"], "unknown_card")
        self.server.post(enrol, {"name": "Sample Person 01"})
        self.assertEqual(self.desk.look()["holder"]["name"], "Sample Person 01")
        self.desk.tap(uid)
        self.assertEqual(self.event(kind="tap", reason="valid")["person"], "Sample Person 01")

        self.desk.tap(new_card()[0])
        self.assertEqual(self.server.post(enrol, {"replaces": card})["name"], "Sample Person 01")
        self.desk.tap(uid)
        self.event(kind="tap", card=card, reason="blocked")

    def test_the_byte_order_is_a_setting(self):
        other = Counter(self.server, self.sim, uid_order="big")
        other.tap("01A062BD")
        self.assertEqual(other.look()["hex"], "0x01A062BD")

    def test_cards_that_cannot_serve(self):
        self.desk.reader.remove()
        self.refused("no card", "/wallets", reader=self.desk.name)
        self.desk.tap("04112233445566")
        self.event(kind="tap", reason="unsupported_card")
        self.refused("Ultralight", "/wallets", reader=self.desk.name)

    def test_a_sector_in_use_is_left_alone(self):
        uid, card = new_card()
        self.desk.tap(uid)
        self.desk.reader.poke(10, "11" * 16)
        self.server.post("/wallets", {"reader": self.desk.name, "key": new_key(), "amount": 5})
        self.assertEqual(self.desk.wait_until_it_holds(card, 5)["sector"], 3)
        self.assertEqual(self.desk.reader.peek(10)["data"], "11" * 16)
        self.refused("has a wallet already", "/wallets", reader=self.desk.name)

    def test_each_card_has_its_own_keys_and_the_debit_key_cannot_top_up(self):
        trailers = []
        for _ in range(2):
            self.desk.issue(100)
            trailers.append(self.desk.reader.peek(11)["data"])
        self.assertEqual(len({key for t in trailers for key in (t[:12], t[20:])}), 4)

        copy = self.sim.add("reader", link="pty", uid="01020304")
        for block in (8, 11):
            copy.poke(block, self.desk.reader.peek(block)["data"])
        change = ["--link", copy.link, "--block", 8, "--amount", 1, "--key", trailers[1][:12]]
        harness.run("reader", "value", "decrement", *change)
        self.assertRefused(1, "do not allow", "reader", "value", "increment", *change)
        said = json.dumps([self.server.events(), self.server.items("/audit"), self.server.log()])
        self.assertNotIn(trailers[1][:12], said)

    def test_a_leavers_wallet_can_only_be_paid_out(self):
        uid, card = new_card()
        person = self.server.post("/people", {"name": "Sample Leaver", "cards": [card]})
        self.desk.tap(uid)
        self.server.post("/wallets", {"reader": self.desk.name, "key": new_key(), "amount": 100})
        self.server.patch(f"/people/{person['id']}", {"last_day": "2020-01-01"})
        self.refused("has left", f"/wallets/{card}/charge", amount=1)
        self.refused("has left", f"/wallets/{card}/top-up", amount=1)
        self.refused("has money", "/people", name="Sample Heir", cards=[card])
        self.desk.pay(card, "withdraw")
        self.assertEqual(self.server.get("/wallets/" + card)["balance"], 0)

    def test_wallets_are_counted_and_sorted_across_pages(self):
        for amount in (30, 10, 20):
            self.desk.issue(amount)
        wallets = self.server.items("/wallets", sort="balance", descending=1, limit=2)
        balances = [wallet["balance"] for wallet in wallets]
        self.assertEqual(balances, sorted(balances, reverse=True))
        self.assertEqual(self.server.get("/wallets", limit=1)["total"], len(wallets))
        self.assertEqual(len(self.server.items("/wallets", sort="person", limit=2)), len(wallets))

    def test_limits(self):
        _, card = self.desk.issue(100)
        path = f"/wallets/{card}/"
        self.refused("less than 1.01", path + "charge", amount=101)
        self.refused("at most", path + "top-up", amount=FULL - 99)
        self.refused("amount", path + "charge", amount=-1)
        self.refused("no such charge", path + "refund")
        self.refused("site's own", path + "charge", amount=1, key="site:1")
        self.desk.pay(card, "charge", amount=60, key="sale-" + card)
        self.desk.pay(card, "refund", amount=50, charge="sale-" + card)
        self.refused("0.10 is left", path + "refund", amount=11)
        self.desk.pay(card, "top-up", amount=FULL - 90)
        self.desk.wait_until_it_holds(card, FULL)
        self.assertEqual(self.desk.pay(card, "withdraw")["amount"], -FULL)
        self.desk.wait_until_it_holds(card, 0)

    def test_a_request_sent_many_times_at_once_pays_once(self):
        _, card = self.desk.issue(100)
        key = new_key()
        with concurrent.futures.ThreadPoolExecutor(4) as pool:
            answers = list(pool.map(lambda _: self.desk.pay(card, "charge", amount=30, key=key),
                                    range(4)))
        self.assertEqual(sorted(answer["repeated"] for answer in answers), [False] + [True] * 3)
        self.desk.wait_until_it_holds(card, 70)
        self.refused("different operation", f"/wallets/{card}/charge", amount=31, key=key)
        self.refused("different operation", f"/wallets/{card}/top-up", amount=30, key=key)

    def test_money_taken_while_away_is_written_at_the_next_tap(self):
        uid, card = self.desk.issue(100)
        self.desk.issue(1)
        self.refused("the card on the reader is", f"/wallets/{card}/charge", amount=1,
                     reader=self.desk.name)
        wallet = self.desk.pay(card, "charge", amount=25, reader=None)["wallet"]
        self.assertEqual((wallet["in_step"], self.desk.blocks(wallet)), (False, [100, 100]))
        self.desk.tap(uid)
        self.assertIsNone(self.desk.wait_until_it_holds(card, 75)["flag"])

    def test_a_restored_dump_is_flagged_and_cannot_spend_the_excess(self):
        _, card = self.desk.issue(100)
        saved = {block: self.desk.reader.peek(block)["data"] for block in (8, 9)}
        self.desk.pay(card, "charge", amount=70)
        for block, data in saved.items():
            self.desk.reader.poke(block, data)
        self.refused("the balance is 0.30", f"/wallets/{card}/charge", amount=70,
                     reader=self.desk.name)
        self.assertEqual(self.event(kind="wallet_flagged")["detail"], {"shown": 100, "balance": 30})
        self.assertEqual(self.desk.wait_until_it_holds(card, 30)["flag"], "excess")
        self.assertIn(card, [alarm["card"] for alarm in self.server.items("/alarms")])
        self.assertIsNone(self.server.delete(f"/wallets/{card}/flag")["flag"])

    def test_a_copy_of_the_uid_alone_cannot_pay(self):
        _, card = self.desk.issue(100)
        self.desk.reader.poke(11, "FFFFFFFFFFFFFF078069FFFFFFFFFFFF")
        self.refused("wallet's keys", f"/wallets/{card}/charge", amount=1, reader=self.desk.name)
        wallet = self.server.get(f"/wallets/{card}")
        self.assertEqual((wallet["balance"], wallet["flag"]), (100, "wrong_keys"))

    def test_a_lost_cards_money_moves_and_refunds_follow_it(self):
        lost_uid, lost = self.desk.issue(100)
        self.desk.pay(lost, "charge", amount=40)
        self.server.post("/cards", {"card": lost, "name": "Sample Person 02"})
        self.server.post(f"/cards/{lost}/block")
        self.refused("blocked", f"/wallets/{lost}/charge", amount=1)
        uid, card = new_card()
        self.desk.tap(uid)
        self.desk.pay(lost, "move")
        self.desk.pay(lost, "refund", reader=None)
        self.desk.wait_until_it_holds(card, 100)
        self.refused("closed", f"/wallets/{card}/move", to=lost)
        self.desk.tap(lost_uid)
        self.assertEqual(self.desk.wait_until_it_holds(lost, 0)["moved_to"], card)

    def test_a_lost_card_with_no_holder_is_blocked_and_stays_so(self):
        _, card = self.desk.issue(100)
        self.server.post(f"/cards/{card}/block")
        self.assertIn("money", self.server.refusal("DELETE", f"/cards/{card}")["message"])
        warnings = self.server.post("/roster?replace=1", b"Card\n10100001\n")["warnings"]
        self.assertIn(f"card {card} is blocked instead of removed: its wallet holds money",
                      warnings)
        self.refused("blocked", f"/wallets/{card}/charge", amount=1)
        self.desk.pay(card, "move", to=self.desk.issue(0)[1], reader=None)
        self.server.delete(f"/cards/{card}")

    def test_cards_follow_a_restored_backup_whose_secret_opens_them(self):
        same, richer, poorer = (self.desk.issue(100) for _ in range(3))
        folder = harness.scratch(self.addCleanup)
        self.server.cli("backup", folder / "site.db")
        for (uid, card), verb in ((richer, "top-up"), (poorer, "charge")):
            self.desk.tap(uid)
            self.desk.pay(card, verb, amount=30)
        newer = self.desk.issue(100)

        harness.run("restore", folder / "site.db", "--data", folder / "site")
        restored = harness.Server(folder)
        self.addCleanup(restored.stop)
        desk = Counter(restored, self.sim)
        desk.reader.power(False)
        for uid, _ in (same, richer, poorer, newer):
            desk.reader.present(uid)
            for block in (8, 9, 11):
                desk.reader.poke(block, self.desk.reader.peek(block, uid=uid)["data"])
        desk.reader.power(True)
        for (uid, card), flag in ((same, None), (richer, "excess"), (poorer, None)):
            desk.tap(uid)
            self.assertEqual(desk.pay(card, "charge", amount=1)["wallet"]["flag"], flag)
            desk.wait_until_it_holds(card, 99)
        alarms = [(a["kind"], a["card"], a["detail"]) for a in restored.items("/alarms")
                  if a["card"] in (same[1], richer[1], poorer[1])]
        self.assertEqual(alarms, [("wallet_corrected", poorer[1], {"shown": 70, "balance": 100}),
                                  ("wallet_flagged", richer[1], {"shown": 130, "balance": 100})])
        desk.tap(newer[0])
        restored.post("/wallets", {"reader": desk.name, "key": new_key(), "amount": 100})
        self.assertEqual(desk.wait_until_it_holds(newer[1], 100)["sector"], 3)

    def test_statements(self):
        _, card = self.desk.issue(100)
        self.server.cli("wallets", "charge", card, "--amount", 30, "--key", new_key())
        entries = self.server.items(f"/wallets/{card}/statement", limit=1)
        self.assertEqual([(e["kind"], e["amount"], e["balance"]) for e in entries],
                         [("issue", 100, 100), ("charge", -30, 70)])
        newest = self.server.items(f"/wallets/{card}/statement", limit=1, order="newest")
        self.assertEqual(newest, entries[::-1])
        self.assertEqual(self.server.items("/wallet-ledger", operator="local")[-2:], entries)
        self.assertEqual(self.server.items("/wallet-ledger", operator="nobody"), [])
        totals, = self.server.items("/wallet-ledger/totals")
        self.assertEqual(totals["net"], sum(w["balance"] for w in self.server.items("/wallets")))
