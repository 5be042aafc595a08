-- A channel tells people of alarms, by email or through a chat robot. It is a feed with no cursor:
-- an outage becomes an alarm long after its event, so alarms do not come in order of id.
CREATE TABLE notice_channels (
    feed_id INTEGER PRIMARY KEY REFERENCES feeds ON DELETE CASCADE,
    name TEXT NOT NULL UNIQUE COLLATE NOCASE,
    url TEXT NOT NULL -- A robot's. It is a secret, and so is not among the feed's settings.
) STRICT;

-- The alarms that each channel has yet to tell of. One stays here even if its event expires.
CREATE TABLE notice_queue (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    feed_id INTEGER NOT NULL REFERENCES notice_channels ON DELETE CASCADE,
    event_id INTEGER NOT NULL,
    kind TEXT NOT NULL,
    reason TEXT,
    time INTEGER NOT NULL,
    age INTEGER NOT NULL -- In seconds, when it was raised; 0 if its time is doubtful.
) STRICT;
CREATE INDEX notice_queue_by_feed ON notice_queue (feed_id);

CREATE TABLE roll_calls (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    started_at INTEGER NOT NULL,
    started_by TEXT NOT NULL,
    fire INTEGER NOT NULL, -- A fire alarm was open or standing.
    hours INTEGER NOT NULL, -- It lists those who came in within so many hours,
    left_out INTEGER NOT NULL DEFAULT 0, -- and so many came in earlier and never swiped out.
    version INTEGER NOT NULL DEFAULT 0, -- Rises with each change.
    active_at INTEGER NOT NULL, -- When it was last worked on.
    event_id INTEGER NOT NULL, -- The newest event when it began.
    ended_at INTEGER,
    ended_by TEXT -- NULL if a newer roll-call ended it.
) STRICT;
CREATE UNIQUE INDEX roll_calls_one_open ON roll_calls (ended_at IS NULL) WHERE ended_at IS NULL;

-- Names and phone numbers are not copied, so that erasing a person leaves none here.
CREATE TABLE roll_call_people (
    roll_call_id INTEGER NOT NULL REFERENCES roll_calls,
    person_id INTEGER NOT NULL,
    department TEXT,
    visitor INTEGER NOT NULL,
    since INTEGER NOT NULL,
    door TEXT,
    safe INTEGER NOT NULL DEFAULT 0,
    marked_at INTEGER,
    marked_by TEXT,
    marked_from TEXT, -- The key that the phone gave itself.
    version INTEGER NOT NULL DEFAULT 0, -- The roll-call's, at the last mark.
    PRIMARY KEY (roll_call_id, person_id)
) STRICT, WITHOUT ROWID;

-- The door boards whose swipes the list may lack.
CREATE TABLE roll_call_boards (
    roll_call_id INTEGER NOT NULL REFERENCES roll_calls,
    device TEXT NOT NULL,
    doors TEXT NOT NULL, -- JSON: their names
    offline INTEGER NOT NULL,
    last_seen INTEGER,
    unread INTEGER NOT NULL,
    doubtful INTEGER NOT NULL,
    PRIMARY KEY (roll_call_id, device)
) STRICT, WITHOUT ROWID;
