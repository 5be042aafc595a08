"""A card desk whose customers pay in and out, and sometimes snatch their card away."""

import harness
from counter import Counter, new_key
from world import Part, World

OPENING_BALANCE = 1_000_000


class Desk(Part):
    def __init__(self, world: World) -> None:
        self.world, self.rng = world, world.rng("desk")
        self.counter = Counter(world.server, world.sim)
        self.uids = {card: uid for uid, card in
                     (self.counter.issue(OPENING_BALANCE) for _ in range(3))}
        self.entries = {card: [OPENING_BALANCE] for card in self.uids}
        world.devices.append(self.counter.reader)

    def act(self) -> None:
        reader, card = self.counter.reader, self.rng.choice(list(self.uids))
        verb, amount = self.rng.choice(["top-up", "charge"]), self.rng.randint(1, 500)
        body = {"key": new_key(), "amount": amount}
        if self.rng.random() < 0.7:
            body["reader"] = self.counter.name
        if self.rng.random() < 0.2:
            reader.cut(self.rng.randint(1, 8), self.rng.choice(["before", "during", "after"]))

        def is_booked() -> bool:
            if reader.show()["uid"] != self.uids[card]:
                reader.present(self.uids[card])
            return self.world.attempt("POST", f"/wallets/{card}/{verb}", body)[0] == 200
        harness.wait_for(is_booked, f"a {verb} of card {card}")
        if self.rng.random() < 0.3:
            self.world.attempt("POST", f"/wallets/{card}/{verb}", body)
        self.entries[card].append(amount if verb == "top-up" else -amount)
        self.world.count("wallet payments")

    def settle(self) -> None:
        self.counter.reader.cut(0)
        for card, uid in self.uids.items():
            self.counter.tap(uid)
            wallet = self.world.server.get(f"/wallets/{card}")
            self.counter.wait_until_it_holds(card, wallet["balance"])

    def judge(self) -> None:
        world = self.world
        for card, entries in self.entries.items():
            statement = world.server.items(f"/wallets/{card}/statement", limit=1000)
            wallet = world.server.get(f"/wallets/{card}")
            world.expect(sorted(entry["amount"] for entry in statement) == sorted(entries)
                         and wallet["balance"] == sum(entries), "ledger differs from the desk's",
                         (wallet, len(statement), len(entries), sum(entries)))
            world.expect(wallet["flag"] is None, "honest card flagged", wallet)
