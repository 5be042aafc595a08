-- A feed is a reader of the events, in order of id. Feed 1 is MQTT, and the rest are webhooks.
CREATE TABLE feeds (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    webhook TEXT UNIQUE COLLATE NOCASE, -- its name
    settings TEXT NOT NULL DEFAULT '{}', -- JSON, without the secret
    secret TEXT, -- the broker's password, or the key that signs
    revision INTEGER NOT NULL DEFAULT 1,
    cursor INTEGER, -- the last event that was acknowledged; NULL until it is first turned on
    working INTEGER NOT NULL DEFAULT 0,
    problem TEXT,
    failing_since INTEGER,
    missed INTEGER NOT NULL DEFAULT 0, -- events that were deleted before their turn
    gap_id INTEGER -- the latest event that said so
) STRICT;
INSERT INTO feeds (id) VALUES (1);

-- What the broker may be retaining for us, so that it can be withdrawn even after a restart.
CREATE TABLE mqtt_retained (
    topic TEXT PRIMARY KEY
) STRICT, WITHOUT ROWID;

CREATE TABLE retention (
    days INTEGER NOT NULL, -- 0 keeps events for ever
    highest_deleted INTEGER NOT NULL -- an event's id
) STRICT;
INSERT INTO retention VALUES (0, 0);
