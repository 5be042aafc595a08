"""Cuts every wallet operation at every command that it sends to the card, in every way."""

import concurrent.futures
import http.client
import itertools

import harness
import simulator
from counter import Counter, new_card, new_key

OPERATIONS = ["issue", "top-up", "charge", "refund", "withdraw", "move"]
AT_ONCE = 24


class Trial:
    """One operation on a card of its own, and what it should come to."""

    def __init__(self, desk, operation):
        self.desk, self.server, self.operation = desk, desk.server, operation
        self.body = {"reader": desk.name, "key": new_key(), "amount": 30}
        self.lost = None
        if operation == "issue":
            self.uid, self.card = new_card()
            self.path, self.before, self.after = "/wallets", None, 30
        elif operation == "move":
            self.lost = desk.issue(100)[1]
            self.uid, self.card = new_card()
            del self.body["amount"]
            self.path, self.before, self.after = f"/wallets/{self.lost}/move", None, 100
        else:
            self.uid, self.card = desk.issue(100)
            self.path, self.before = f"/wallets/{self.card}/{operation}", 100
            if operation == "refund":
                self.before = desk.pay(self.card, "charge", amount=40)["balance"]
            self.after = self.before + (30 if operation in ("top-up", "refund") else -30)
        if self.before is None:
            desk.reader.present(self.uid)
        self.cuts = len(desk.reader.account("cut"))

    def send(self):
        """The HTTP status, or None if the server died first."""
        try:
            return self.server.request("POST", self.path, self.body)[0]
        except (OSError, http.client.HTTPException):
            return None

    def was_cut(self):
        return len(self.desk.reader.account("cut")) > self.cuts

    def judge(self, status):
        """At the next tap it is done once or not at all; sent again, it is done once."""
        self.desk.reader.cut(0)
        self.desk.tap(self.uid)
        found, wallet = self.server.request("GET", f"/wallets/{self.card}")
        balance = wallet["balance"] if found == 200 else None
        allowed = {200: [self.after], None: [self.before, self.after]}.get(status, [self.before])
        assert balance in allowed, f"{self.operation} answered {status}, and left {balance}"
        if balance is not None:
            self.desk.look()
            self.desk.wait_until_it_holds(self.card, balance)

        assert self.server.post(self.path, self.body)["repeated"] == (balance == self.after)
        assert self.desk.wait_until_it_holds(self.card, self.after)["flag"] is None
        if self.lost:
            assert self.server.get(f"/wallets/{self.lost}")["balance"] == 0


class Cuts(harness.ProgramTest):
    @classmethod
    def setUpClass(cls):
        sim = simulator.start(cls.addClassCleanup)
        cls.server = harness.serve(cls.addClassCleanup)
        cls.desks = [Counter(cls.server, sim) for _ in range(AT_ONCE)]
        cls.pool = concurrent.futures.ThreadPoolExecutor(AT_ONCE)
        cls.addClassCleanup(cls.pool.shutdown)
        counts = cls.pool.map(cls.count_steps, cls.desks, OPERATIONS)
        cls.steps = [(operation, step) for operation, count in zip(OPERATIONS, counts)
                     for step in range(1, count + 1)]

    @staticmethod
    def count_steps(desk, operation):
        trial = Trial(desk, operation)
        desk.reader.cut(1000)
        assert trial.send() == 200
        count = 1000 - desk.reader.show()["cut_in"]
        desk.reader.cut(0)
        assert count >= 8, f"{operation} took only {count} steps"
        return count

    def tearDown(self):
        self.assertEqual(self.server.events(kind="wallet_flagged"), [])
        self.assertEqual(self.server.events(kind="wallet_corrected"), [])

    def cut_everywhere(self, *ways):
        cases = iter(list(itertools.product(self.steps, ways)))

        def work(desk):
            for (operation, step), how in cases:
                trial = Trial(desk, operation)
                desk.reader.cut(step, how)
                status = trial.send()
                assert trial.was_cut(), f"{operation} has no step {step}"
                trial.judge(status)
        list(self.pool.map(work, self.desks))

    def test_the_card_is_pulled_away(self):
        self.cut_everywhere("before", "during", "after")

    def test_the_reply_is_lost(self):
        self.cut_everywhere("reply")

    def test_the_server_is_killed(self):
        for first in range(0, len(self.steps), AT_ONCE):
            steps = self.steps[first:first + AT_ONCE]
            trials = list(self.pool.map(Trial, self.desks, [operation for operation, _ in steps]))
            for trial, (_, step) in zip(trials, steps):
                trial.desk.reader.cut(step, "hang")
            answers = [self.pool.submit(trial.send) for trial in trials]
            harness.wait_for(lambda: all(trial.was_cut() for trial in trials), "every cut")
            self.server.kill()
            statuses = [answer.result() for answer in answers]
            for trial in trials:
                trial.desk.reader.cut(0)
            self.server.start()
            list(self.pool.map(Trial.judge, trials, statuses))
