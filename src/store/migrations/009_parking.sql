-- The car park. Money is in minor units, and a day is a count of days since 1970-01-01.

-- A version is never changed, because a stay keeps the one that it began under.
CREATE TABLE tariff_versions (
    id INTEGER PRIMARY KEY,
    name TEXT NOT NULL,
    rules TEXT NOT NULL -- JSON
) STRICT;

CREATE TABLE tariffs (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL UNIQUE COLLATE NOCASE,
    description TEXT NOT NULL,
    version INTEGER NOT NULL REFERENCES tariff_versions
) STRICT;

CREATE TABLE lots (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL UNIQUE COLLATE NOCASE,
    capacity INTEGER NOT NULL,
    inside INTEGER NOT NULL, -- Follows the stays, by their triggers. An operator may correct it.
    tariff_id INTEGER NOT NULL REFERENCES tariffs,
    one_in_one_out INTEGER NOT NULL,
    remind_days INTEGER NOT NULL
) STRICT;

CREATE TABLE lanes (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL UNIQUE COLLATE NOCASE,
    lot_id INTEGER NOT NULL REFERENCES lots,
    device_id INTEGER NOT NULL REFERENCES devices ON DELETE CASCADE,
    address INTEGER NOT NULL,
    exit INTEGER NOT NULL,
    dispenser INTEGER NOT NULL,
    barrier_loop INTEGER NOT NULL,
    close_ms INTEGER NOT NULL,
    back_out_ms INTEGER NOT NULL,
    dispense_ms INTEGER NOT NULL,
    -- What its state machine must remember across a restart.
    phase TEXT NOT NULL DEFAULT 'idle',
    stay_id INTEGER,
    card INTEGER,
    raised INTEGER NOT NULL DEFAULT 0,
    held_open INTEGER NOT NULL DEFAULT 0,
    dispenser_state TEXT NOT NULL DEFAULT 'ready',
    UNIQUE (device_id, address)
) STRICT;

CREATE TABLE passes (
    card INTEGER PRIMARY KEY REFERENCES cards ON DELETE CASCADE DEFERRABLE INITIALLY DEFERRED,
    kind TEXT NOT NULL CHECK (kind IN ('monthly', 'stored_value', 'free')),
    lot_id INTEGER REFERENCES lots, -- NULL for every lot.
    reserved INTEGER NOT NULL,
    first_day INTEGER,
    last_day INTEGER,
    monthly_fee INTEGER NOT NULL,
    plate TEXT
) STRICT;
CREATE INDEX passes_reserved ON passes (lot_id) WHERE reserved;

-- The cards that are lent to visitors. They are nobody's, and open no door.
CREATE TABLE visitor_cards (
    number INTEGER PRIMARY KEY,
    low24 INTEGER NOT NULL,
    state TEXT NOT NULL CHECK (state IN ('valid', 'lost', 'blocked'))
) STRICT;
CREATE INDEX visitor_cards_by_low24 ON visitor_cards (low24);

-- src/rules/parking/stay.h explains the columns.
CREATE TABLE stays (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    lot_id INTEGER NOT NULL REFERENCES lots,
    tariff_version INTEGER NOT NULL REFERENCES tariff_versions,
    state TEXT NOT NULL CHECK (state IN ('entering', 'inside', 'leaving', 'ended', 'cancelled')),
    kind TEXT NOT NULL,
    card INTEGER,
    plate TEXT,
    entry_lane TEXT,
    exit_lane TEXT,
    entered_at INTEGER,
    left_at INTEGER,
    claimed_entry INTEGER,
    doubtful INTEGER NOT NULL,
    covered_until INTEGER,
    shown_at INTEGER,
    paid_at INTEGER,
    charged_until INTEGER,
    overtimes INTEGER NOT NULL,
    lost_card INTEGER NOT NULL,
    fixed_fee INTEGER NOT NULL,
    fee INTEGER NOT NULL,
    open INTEGER GENERATED ALWAYS AS (state IN ('entering', 'inside', 'leaving')) STORED
) STRICT;
CREATE UNIQUE INDEX stays_one_open ON stays (card, lot_id) WHERE open;
CREATE INDEX stays_open ON stays (id) WHERE open;
CREATE INDEX stays_by_lot ON stays (lot_id);
CREATE INDEX stays_by_card_entry ON stays (card, entered_at);
CREATE INDEX stays_by_card_exit ON stays (card, left_at);
CREATE INDEX stays_by_entry ON stays (entered_at);
CREATE INDEX stays_by_exit ON stays (left_at);
CREATE INDEX stays_by_plate ON stays (plate) WHERE plate IS NOT NULL;

CREATE TRIGGER stays_count_new AFTER INSERT ON stays WHEN new.open
BEGIN UPDATE lots SET inside = inside + 1 WHERE id = new.lot_id; END;
CREATE TRIGGER stays_count_changed AFTER UPDATE ON stays WHEN new.open <> old.open
BEGIN UPDATE lots SET inside = max(0, inside + new.open - old.open) WHERE id = new.lot_id; END;

-- Nothing else would ever say what became of the car in a lane that is taken away.
CREATE TRIGGER lanes_let_go AFTER DELETE ON lanes
BEGIN
    UPDATE stays SET state = CASE WHEN state = 'leaving' THEN 'ended'
                                  WHEN old.phase = 'dispensing' THEN 'cancelled' ELSE 'inside' END
    WHERE id = old.stay_id AND state IN ('entering', 'leaving');
END;

-- A replacement card takes over the pass, and the car that came in on it.
CREATE TRIGGER parking_follows_replacement AFTER UPDATE OF replaced_by ON cards
WHEN new.replaced_by > 0 AND new.replaced_by IS NOT old.replaced_by
BEGIN
    UPDATE OR IGNORE passes SET card = new.replaced_by WHERE card = new.number;
    UPDATE OR IGNORE stays SET card = new.replaced_by WHERE card = new.number AND open;
END;

CREATE TABLE shifts (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    operator TEXT NOT NULL COLLATE NOCASE,
    lane_id INTEGER REFERENCES lanes ON DELETE SET NULL,
    opened_at INTEGER NOT NULL,
    opening_cash INTEGER NOT NULL,
    closed_at INTEGER,
    closed_by TEXT,
    counted INTEGER,
    note TEXT
) STRICT;
CREATE UNIQUE INDEX shifts_one_open ON shifts (operator) WHERE closed_at IS NULL;

CREATE TABLE parking_ledger (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    time INTEGER NOT NULL,
    kind TEXT NOT NULL CHECK (kind IN ('payment', 'renewal', 'discount', 'waiver', 'correction')),
    method TEXT CHECK (method IN ('cash', 'wallet', 'outside', 'card')), -- NULL: no money moved.
    amount INTEGER NOT NULL CHECK ((amount < 0) = (kind = 'correction')),
    lot_id INTEGER REFERENCES lots,
    stay_id INTEGER REFERENCES stays,
    card INTEGER,
    shift_id INTEGER REFERENCES shifts,
    operator TEXT,
    corrects INTEGER REFERENCES parking_ledger,
    reference TEXT,
    reason TEXT,
    key TEXT UNIQUE,
    request TEXT, -- JSON: what was asked for, to tell a repeat from a different request.
    receipt TEXT -- JSON: what it was for, as things stood.
) STRICT;
CREATE INDEX parking_ledger_by_time ON parking_ledger (time);
CREATE INDEX parking_ledger_by_stay ON parking_ledger (stay_id) WHERE stay_id IS NOT NULL;
CREATE INDEX parking_ledger_by_shift ON parking_ledger (shift_id) WHERE shift_id IS NOT NULL;
CREATE INDEX parking_ledger_by_original ON parking_ledger (corrects) WHERE corrects IS NOT NULL;
CREATE TRIGGER parking_ledger_is_kept_as_written BEFORE UPDATE ON parking_ledger
BEGIN SELECT RAISE(ABORT, 'the ledger cannot be changed'); END;
CREATE TRIGGER parking_ledger_is_kept_whole BEFORE DELETE ON parking_ledger
BEGIN SELECT RAISE(ABORT, 'the ledger cannot be changed'); END;

CREATE TABLE parking_exceptions (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    time INTEGER NOT NULL,
    kind TEXT NOT NULL,
    lot_id INTEGER REFERENCES lots ON DELETE SET NULL,
    lane TEXT,
    stay_id INTEGER REFERENCES stays,
    card INTEGER,
    operator TEXT,
    reason TEXT
) STRICT;
CREATE INDEX parking_exceptions_by_time ON parking_exceptions (time);
CREATE INDEX parking_exceptions_by_kind ON parking_exceptions (kind);
CREATE INDEX parking_exceptions_by_stay ON parking_exceptions (stay_id) WHERE stay_id IS NOT NULL;

-- Every record that a controller has given, so that none counts twice.
CREATE TABLE lane_records (
    device_id INTEGER NOT NULL,
    raw BLOB NOT NULL,
    PRIMARY KEY (device_id, raw)
) STRICT, WITHOUT ROWID;
