-- Wallets. Money is an integer of minor units.

-- Every card's keys are derived from this. It is made with the first wallet.
CREATE TABLE wallet_secret (
    id INTEGER PRIMARY KEY CHECK (id = 1),
    secret BLOB NOT NULL
) STRICT;

-- Money outlives a card's place in the roster, so `card` has no foreign key.
CREATE TABLE wallets (
    card INTEGER PRIMARY KEY,
    uid BLOB NOT NULL UNIQUE,
    balance INTEGER NOT NULL DEFAULT 0 CHECK (balance BETWEEN 0 AND 100000000),
    moved_to INTEGER REFERENCES wallets,
    flag TEXT,
    -- What is known of the card itself.
    sector INTEGER NOT NULL,
    formatted INTEGER NOT NULL DEFAULT 0,
    on_card INTEGER NOT NULL DEFAULT 0, -- The value that it was last seen to hold.
    writing INTEGER NOT NULL DEFAULT 0 -- The value that a write may have left there since.
) STRICT;

CREATE TABLE wallet_ledger (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    time INTEGER NOT NULL,
    key TEXT UNIQUE, -- NULL for the receiving half of a move.
    kind TEXT NOT NULL,
    card INTEGER NOT NULL REFERENCES wallets,
    amount INTEGER NOT NULL, -- Negative when it leaves the wallet.
    balance INTEGER NOT NULL, -- Afterwards.
    cause INTEGER REFERENCES wallet_ledger, -- A refund's charge, or a move's first half.
    operator TEXT NOT NULL COLLATE NOCASE,
    note TEXT
) STRICT;
CREATE INDEX wallet_ledger_by_card ON wallet_ledger (card);
CREATE INDEX wallet_ledger_by_operator ON wallet_ledger (operator);
CREATE INDEX wallet_ledger_by_time ON wallet_ledger (time);
CREATE INDEX wallet_ledger_by_cause ON wallet_ledger (cause) WHERE cause IS NOT NULL;

CREATE TRIGGER wallet_ledger_sets_the_balance AFTER INSERT ON wallet_ledger
BEGIN UPDATE wallets SET balance = balance + NEW.amount WHERE card = NEW.card; END;
CREATE TRIGGER wallet_ledger_is_kept_as_written BEFORE UPDATE ON wallet_ledger
BEGIN SELECT RAISE(ABORT, 'the wallet ledger cannot be changed'); END;
CREATE TRIGGER wallet_ledger_is_kept_whole BEFORE DELETE ON wallet_ledger
BEGIN SELECT RAISE(ABORT, 'the wallet ledger cannot be changed'); END;
