-- Areas of doors, and what an event says of a door.

-- An area exists for as long as a door is in it.
ALTER TABLE doors ADD COLUMN area TEXT COLLATE NOCASE;

-- The real cause of a refusal, where the board's own reason is vague and the site could tell.
ALTER TABLE events ADD COLUMN cause TEXT;

-- When access last changed, so that a swipe which is collected late is not judged by newer rules.
CREATE TABLE card_change_times (low24 INTEGER PRIMARY KEY, time INTEGER NOT NULL) STRICT;
CREATE TABLE board_change_times (
    device_id INTEGER PRIMARY KEY REFERENCES devices ON DELETE CASCADE,
    time INTEGER NOT NULL
) STRICT;

-- Orders to open a door whose record has yet to come from the board.
CREATE TABLE remote_openings (
    id INTEGER PRIMARY KEY,
    device_id INTEGER NOT NULL REFERENCES devices ON DELETE CASCADE,
    door INTEGER NOT NULL,
    who TEXT NOT NULL,
    earliest INTEGER NOT NULL, -- The instants between which the board can have obeyed.
    latest INTEGER NOT NULL,
    board_offset INTEGER NOT NULL, -- The board's wall-clock seconds less the instant, at that time.
    answered INTEGER NOT NULL
) STRICT;

-- The name of the wall screen that a session is for. Such a session lasts long, and only watches.
ALTER TABLE credentials ADD COLUMN wall TEXT COLLATE NOCASE;
CREATE UNIQUE INDEX credentials_by_wall ON credentials (wall) WHERE wall IS NOT NULL;
