-- Passes by plate, barred plates, classes of vehicle, and payment to the site's printed code.

-- A pass has an id of its own, since it need not have a card. src/rules/parking/pass.h explains it.
CREATE TEMP TABLE card_passes AS SELECT * FROM passes;
DROP TABLE passes;
CREATE TABLE passes (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    card INTEGER UNIQUE REFERENCES cards ON DELETE CASCADE DEFERRABLE INITIALLY DEFERRED,
    kind TEXT NOT NULL CHECK (kind IN ('monthly', 'stored_value', 'free')),
    lot_id INTEGER REFERENCES lots, -- NULL for every lot.
    reserved INTEGER NOT NULL,
    first_day INTEGER,
    last_day INTEGER,
    monthly_fee INTEGER NOT NULL,
    plate TEXT, -- Only a note. The plates that open barriers are in pass_plates.
    spaces INTEGER NOT NULL DEFAULT 1,
    extra_car TEXT NOT NULL DEFAULT 'pays' CHECK (extra_car IN ('pays', 'refused')),
    holder TEXT,
    phone TEXT
) STRICT;
INSERT INTO passes (card, kind, lot_id, reserved, first_day, last_day, monthly_fee, plate)
SELECT * FROM card_passes ORDER BY card;
DROP TABLE card_passes;
CREATE INDEX passes_reserved ON passes (lot_id) WHERE reserved;
-- The order of the list: by card, and then those with no card by id.
CREATE INDEX passes_in_order ON passes (coalesce(card, 4294967296 + id));

CREATE TABLE pass_plates (
    plate TEXT PRIMARY KEY,
    pass_id INTEGER NOT NULL REFERENCES passes ON DELETE CASCADE,
    position INTEGER NOT NULL
) STRICT, WITHOUT ROWID;
CREATE INDEX pass_plates_by_pass ON pass_plates (pass_id, position);

CREATE TABLE barred_plates (
    plate TEXT PRIMARY KEY,
    reason TEXT NOT NULL,
    operator TEXT NOT NULL,
    time INTEGER NOT NULL
) STRICT, WITHOUT ROWID;

-- A class of vehicle that is not here pays by the lot's own tariff.
CREATE TABLE lot_tariffs (
    lot_id INTEGER NOT NULL REFERENCES lots ON DELETE CASCADE,
    colour TEXT NOT NULL,
    tariff_id INTEGER NOT NULL REFERENCES tariffs,
    PRIMARY KEY (lot_id, colour)
) STRICT, WITHOUT ROWID;

ALTER TABLE lanes ADD COLUMN passes_only INTEGER NOT NULL DEFAULT 0;

-- Stays and the ledger outlive a pass, so their pass_id is no foreign key. No id is used twice.
ALTER TABLE stays ADD COLUMN pass_id INTEGER;
UPDATE stays SET pass_id = (SELECT id FROM passes WHERE card = stays.card)
WHERE open AND kind <> 'visitor';
CREATE INDEX stays_open_by_pass ON stays (pass_id) WHERE open AND pass_id IS NOT NULL;

-- A column's CHECK cannot be altered, so `method` is replaced by a column that allows one more.
DROP TRIGGER parking_ledger_is_kept_as_written;
DROP INDEX parking_ledger_by_reference;
DROP INDEX parking_ledger_shift_sums;
ALTER TABLE parking_ledger RENAME COLUMN method TO former_method;
ALTER TABLE parking_ledger ADD COLUMN method TEXT
    CHECK (method IN ('cash', 'wallet', 'outside', 'card', 'qr_code'));
UPDATE parking_ledger SET method = former_method WHERE former_method IS NOT NULL;
ALTER TABLE parking_ledger DROP COLUMN former_method;

-- A renewal's pass is that of its card, or of the nearest card that has replaced it.
ALTER TABLE parking_ledger ADD COLUMN pass_id INTEGER;
WITH RECURSIVE heirs (entry_id, card) AS (
    SELECT id, card FROM parking_ledger WHERE kind = 'renewal'
    UNION
    SELECT entry_id, c.replaced_by FROM heirs h JOIN cards c ON c.number = h.card
    WHERE c.replaced_by > 0 AND NOT EXISTS (SELECT 1 FROM passes WHERE card = h.card)
)
UPDATE parking_ledger SET pass_id = p.id FROM heirs h JOIN passes p ON p.card = h.card
WHERE parking_ledger.id = h.entry_id;

CREATE INDEX parking_ledger_by_pass ON parking_ledger (pass_id) WHERE pass_id IS NOT NULL;
CREATE INDEX parking_ledger_by_reference ON parking_ledger (trim(reference))
WHERE method = 'outside';
CREATE INDEX parking_ledger_shift_sums ON parking_ledger (shift_id, method, late, amount)
WHERE shift_id IS NOT NULL;
CREATE TRIGGER parking_ledger_is_kept_as_written BEFORE UPDATE ON parking_ledger
BEGIN SELECT RAISE(ABORT, 'the ledger cannot be changed'); END;
