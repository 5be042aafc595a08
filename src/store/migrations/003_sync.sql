-- What each door board should hold (want), beside what it is known to hold (have). An operation
-- changes `want` in its own transaction; the board's worker closes the difference. Both are packed
-- by rules/door/board_entry.c, and NULL for no entry.

CREATE TABLE board_sync (
    device_id INTEGER PRIMARY KEY REFERENCES devices ON DELETE CASCADE,
    phase INTEGER NOT NULL, -- enum sync_phase
    doubted INTEGER NOT NULL, -- `have` may be wrong, so the board is to be read back.
    -- The board that `have` describes. The serial number is 0 until one has been read.
    serial INTEGER NOT NULL,
    v80 INTEGER NOT NULL,
    surplus INTEGER NOT NULL, -- Entries that it counts but that no read-back could name.
    planned_day INTEGER -- The day for which `want` was made. NULL asks for a new plan.
) STRICT;

CREATE TABLE board_permissions (
    device_id INTEGER NOT NULL REFERENCES devices ON DELETE CASCADE,
    card INTEGER NOT NULL, -- As this board sees it.
    door INTEGER NOT NULL,
    want BLOB,
    have BLOB,
    unsure INTEGER NOT NULL DEFAULT 0, -- A write may have reached the board since `have` was true.
    reserved INTEGER NOT NULL DEFAULT 0, -- Withheld until its first day, but its room is set aside.
    inherited INTEGER NOT NULL DEFAULT 0, -- It came with the board, and is left alone.
    urgent INTEGER NOT NULL DEFAULT 0, -- Revoked singly, so it goes before those revoked in bulk.
    urgency INTEGER AS (CASE -- enum urgency
        WHEN inherited OR (want IS have AND NOT unsure) THEN 0
        WHEN want IS NULL THEN 3 + urgent
        WHEN have IS NULL THEN 1
        ELSE 2 END),
    PRIMARY KEY (device_id, card, door)
) STRICT, WITHOUT ROWID;
CREATE INDEX board_permissions_pending ON board_permissions (device_id, urgency, door, card)
    WHERE urgency > 0;
CREATE INDEX board_permissions_inherited ON board_permissions (device_id, card) WHERE inherited;

-- A profile's number is free when it has no row.
CREATE TABLE board_profiles (
    device_id INTEGER NOT NULL REFERENCES devices ON DELETE CASCADE,
    number INTEGER NOT NULL,
    state INTEGER NOT NULL, -- enum slot_state
    rule TEXT, -- The key of the rule whose chain it is in.
    position INTEGER NOT NULL DEFAULT 0,
    want BLOB,
    have BLOB, -- NULL also while a write to it is unconfirmed.
    PRIMARY KEY (device_id, number)
) STRICT, WITHOUT ROWID;
