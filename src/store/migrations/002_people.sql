-- Who may go where, and when. A day is a count of days since 1970-01-01 on the site's wall clock,
-- a time of day is in minutes, and a NULL bound is no bound.

CREATE TABLE departments (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL UNIQUE COLLATE NOCASE
) STRICT;

CREATE TABLE people (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    key TEXT, -- The site's own number for the person: the roster's ID.
    name TEXT NOT NULL COLLATE NOCASE,
    department_id INTEGER REFERENCES departments ON DELETE SET NULL,
    visitor INTEGER NOT NULL DEFAULT 0,
    note TEXT NOT NULL DEFAULT '',
    -- The terms that the next card will get, while the person has none to copy them from.
    pin INTEGER,
    first_day INTEGER,
    last_day INTEGER,
    end_minute INTEGER
) STRICT;
CREATE UNIQUE INDEX people_by_key ON people (key) WHERE key IS NOT NULL;
CREATE INDEX people_by_name ON people (name);
CREATE INDEX people_by_department ON people (department_id) WHERE department_id IS NOT NULL;

CREATE TABLE cards (
    number INTEGER PRIMARY KEY,
    low24 INTEGER NOT NULL, -- What a Wiegand-26 reader sees of it.
    person_id INTEGER NOT NULL REFERENCES people,
    blocked INTEGER NOT NULL DEFAULT 0,
    replaced_by INTEGER,
    pin INTEGER,
    first_day INTEGER,
    last_day INTEGER,
    end_minute INTEGER, -- When the card stops on its last day, if before midnight.
    first_card INTEGER NOT NULL DEFAULT 0,
    multi_group INTEGER NOT NULL DEFAULT 0
) STRICT;
CREATE INDEX cards_by_low24 ON cards (low24);
CREATE INDEX cards_by_person ON cards (person_id);

-- The id is the number by which a roster may name the schedule.
CREATE TABLE schedules (
    id INTEGER PRIMARY KEY,
    name TEXT NOT NULL UNIQUE COLLATE NOCASE,
    ignore_holidays INTEGER NOT NULL DEFAULT 0
) STRICT;

CREATE TABLE schedule_periods (
    schedule_id INTEGER NOT NULL REFERENCES schedules ON DELETE CASCADE,
    position INTEGER NOT NULL,
    days INTEGER NOT NULL, -- Bit 0 is Monday, bit 6 Sunday and bit 7 a holiday.
    start_minute INTEGER NOT NULL,
    end_minute INTEGER NOT NULL, -- On the next day when it is not after the start.
    first_day INTEGER,
    last_day INTEGER,
    PRIMARY KEY (schedule_id, position)
) STRICT, WITHOUT ROWID;

INSERT INTO schedules VALUES (1, 'Always', 1);
INSERT INTO schedule_periods VALUES (1, 0, 255, 0, 1440, NULL, NULL);

CREATE TABLE holidays (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL,
    first_day INTEGER NOT NULL,
    last_day INTEGER NOT NULL,
    counts_as INTEGER NOT NULL DEFAULT 8 -- 8 is a holiday; 1 to 7 is worked as that weekday.
) STRICT;

CREATE TABLE access_groups (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL UNIQUE COLLATE NOCASE
) STRICT;

CREATE TABLE group_doors (
    group_id INTEGER NOT NULL REFERENCES access_groups ON DELETE CASCADE,
    door_id INTEGER NOT NULL REFERENCES doors ON DELETE CASCADE,
    schedule_id INTEGER NOT NULL REFERENCES schedules,
    PRIMARY KEY (group_id, door_id)
) STRICT, WITHOUT ROWID;
CREATE INDEX group_doors_by_door ON group_doors (door_id);

CREATE TABLE group_members (
    person_id INTEGER NOT NULL REFERENCES people ON DELETE CASCADE,
    group_id INTEGER NOT NULL REFERENCES access_groups ON DELETE CASCADE,
    PRIMARY KEY (person_id, group_id)
) STRICT, WITHOUT ROWID;
CREATE INDEX group_members_by_group ON group_members (group_id);

-- Doors given to one card, beside those of its holder's groups.
CREATE TABLE card_doors (
    card INTEGER NOT NULL REFERENCES cards ON DELETE CASCADE,
    door_id INTEGER NOT NULL REFERENCES doors ON DELETE CASCADE,
    schedule_id INTEGER NOT NULL REFERENCES schedules,
    PRIMARY KEY (card, door_id)
) STRICT, WITHOUT ROWID;
CREATE INDEX card_doors_by_door ON card_doors (door_id, schedule_id);

-- Cards changed by the open transaction and not yet planned. Empty between transactions.
CREATE TABLE changed_cards (number INTEGER PRIMARY KEY) STRICT;
