-- What each door board should hold (want), beside what it is known to hold (have). An operation
-- changes `want` in its own transaction; the board's worker closes the difference.

CREATE TABLE board_sync (
    device_id INTEGER PRIMARY KEY REFERENCES devices ON DELETE CASCADE,
    state INTEGER NOT NULL DEFAULT 0, -- enum sync_state
    -- The board that `have` describes; NULL until it has answered.
    serial INTEGER,
    layout INTEGER,
    surplus INTEGER NOT NULL DEFAULT 0, -- Entries that it counts but that no read-back could name.
    -- What `want` was made for. A NULL shape asks for a new plan.
    shape TEXT,
    planned_day INTEGER
) STRICT;

CREATE TABLE board_permissions (
    device_id INTEGER NOT NULL REFERENCES devices ON DELETE CASCADE,
    card INTEGER NOT NULL, -- As this board sees it.
    door INTEGER NOT NULL,
    want BLOB,
    have BLOB,
    unsure INTEGER NOT NULL,   -- A write may have reached the board since `have` was true.
    reserved INTEGER NOT NULL, -- Withheld until its first day, but counted against the limit.
    blocked INTEGER NOT NULL,
    urgency INTEGER NOT NULL,  -- enum urgency: 0 when there is nothing to send.
    PRIMARY KEY (device_id, card, door)
) STRICT, WITHOUT ROWID;
CREATE INDEX board_permissions_pending ON board_permissions (device_id, urgency DESC, door, card)
    WHERE urgency > 0;

-- A profile's number is free when it has no row.
CREATE TABLE board_profiles (
    device_id INTEGER NOT NULL REFERENCES devices ON DELETE CASCADE,
    number INTEGER NOT NULL,
    rule TEXT, -- The key of the rule whose chain it is in; NULL once it is no longer wanted.
    position INTEGER NOT NULL,
    want BLOB,
    have BLOB,
    unsure INTEGER NOT NULL,
    PRIMARY KEY (device_id, number)
) STRICT, WITHOUT ROWID;
