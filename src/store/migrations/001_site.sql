-- Throughout: an instant is whole seconds since 1970 UTC, and a date is 'YYYY-MM-DD'.

CREATE TABLE settings (
    key TEXT PRIMARY KEY,
    value TEXT NOT NULL -- JSON
) STRICT, WITHOUT ROWID;

CREATE TABLE devices (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL UNIQUE COLLATE NOCASE,
    kind TEXT NOT NULL,
    link TEXT NOT NULL, -- as the operator wrote it
    bus TEXT NOT NULL, -- the same for every spelling of one link
    address INTEGER NOT NULL, -- on the bus: a serial number or an address, else 0
    settings TEXT NOT NULL, -- JSON, of the driver's own
    revision INTEGER NOT NULL DEFAULT 1,
    UNIQUE (bus, address)
) STRICT;

-- What a driver must remember about a device across restarts.
CREATE TABLE device_notes (
    device_id INTEGER NOT NULL REFERENCES devices ON DELETE CASCADE,
    key TEXT NOT NULL,
    value TEXT NOT NULL, -- JSON
    PRIMARY KEY (device_id, key)
) STRICT, WITHOUT ROWID;

CREATE TABLE doors (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    device_id INTEGER NOT NULL REFERENCES devices ON DELETE CASCADE,
    number INTEGER NOT NULL CHECK (number BETWEEN 1 AND 4),
    name TEXT NOT NULL UNIQUE COLLATE NOCASE,
    sensor TEXT NOT NULL DEFAULT 'none' CHECK (sensor IN ('none', 'normal', 'inverted')),
    UNIQUE (device_id, number)
) STRICT;

-- History outlives what it is about, so names are copied in and the ids have no foreign keys.
CREATE TABLE events (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    time INTEGER NOT NULL,
    kind TEXT NOT NULL,
    reason TEXT,
    device_id INTEGER,
    device TEXT,
    door_id INTEGER,
    door TEXT,
    reader INTEGER,
    card INTEGER,
    person_id INTEGER,
    person TEXT,
    device_time TEXT, -- the device's own wall-clock reading
    doubtful_time INTEGER NOT NULL DEFAULT 0,
    raw BLOB,
    detail TEXT -- JSON
) STRICT;
CREATE INDEX events_by_time ON events (time);
CREATE INDEX events_by_kind ON events (kind, time);
CREATE INDEX events_by_device ON events (device_id, time) WHERE device_id IS NOT NULL;
CREATE INDEX events_by_door ON events (door_id, time) WHERE door_id IS NOT NULL;
CREATE INDEX events_by_card ON events (card, time) WHERE card IS NOT NULL;
CREATE INDEX events_by_person ON events (person_id, time) WHERE person_id IS NOT NULL;
-- For a rare kind in one place. Most events are granted swipes, which cost these two nothing.
CREATE INDEX events_by_device_and_kind ON events (device_id, kind, time) WHERE kind != 'granted';
CREATE INDEX events_by_door_and_kind ON events (door_id, kind, time) WHERE kind != 'granted';

CREATE TABLE alarms (
    event_id INTEGER PRIMARY KEY REFERENCES events ON DELETE CASCADE,
    acknowledged_at INTEGER,
    acknowledged_by TEXT,
    note TEXT
) STRICT;
CREATE INDEX alarms_open ON alarms (event_id) WHERE acknowledged_at IS NULL;

CREATE TABLE audit (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    time INTEGER NOT NULL,
    who TEXT NOT NULL,
    action TEXT NOT NULL,
    request TEXT, -- JSON, as are the next two
    before TEXT,
    after TEXT,
    failure TEXT
) STRICT;
CREATE INDEX audit_by_who ON audit (who COLLATE NOCASE);
CREATE TRIGGER audit_is_kept_as_written BEFORE UPDATE ON audit
BEGIN SELECT RAISE(ABORT, 'the audit trail cannot be changed'); END;
CREATE TRIGGER audit_is_kept_whole BEFORE DELETE ON audit
BEGIN SELECT RAISE(ABORT, 'the audit trail cannot be changed'); END;
