-- Attendance that keeps its past. Days and minutes are as in 002.
--
-- A table of history holds what stood up to and including `last_day`. What stands after the latest
-- such row is in the table that the history is of. History outlasts shifts, rotas, departments
-- and doors, so it has no foreign keys to them. Their ids are never used again.

ALTER TABLE work_shifts ADD COLUMN overtime_after_minutes INTEGER NOT NULL DEFAULT 30;
ALTER TABLE work_shifts ADD COLUMN deduct_away INTEGER NOT NULL DEFAULT 0;

CREATE TABLE work_shift_history (
    id INTEGER NOT NULL,
    name TEXT NOT NULL,
    days INTEGER NOT NULL,
    start_minute INTEGER NOT NULL,
    end_minute INTEGER NOT NULL,
    break_minutes INTEGER NOT NULL,
    grace_minutes INTEGER NOT NULL,
    ignore_holidays INTEGER NOT NULL,
    overtime_after_minutes INTEGER NOT NULL,
    deduct_away INTEGER NOT NULL,
    last_day INTEGER NOT NULL,
    PRIMARY KEY (id, last_day)
) STRICT, WITHOUT ROWID;

CREATE TABLE work_rotas (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL UNIQUE COLLATE NOCASE
) STRICT;

CREATE TABLE work_rota_days (
    rota_id INTEGER NOT NULL,
    position INTEGER NOT NULL, -- From 0.
    shift_id INTEGER, -- NULL for a day off.
    PRIMARY KEY (rota_id, position)
) STRICT, WITHOUT ROWID;

ALTER TABLE work_assignments RENAME TO old_work_assignments;
CREATE TABLE work_assignments (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    shift_id INTEGER,
    person_id INTEGER REFERENCES people ON DELETE CASCADE,
    department_id INTEGER,
    first_day INTEGER,
    last_day INTEGER,
    rota_id INTEGER,
    rota_day INTEGER, -- The day of the rota's cycle, from 1, that falls on first_day.
    made_on INTEGER NOT NULL DEFAULT 0,
    holds_from INTEGER, -- With no first_day: the days before this one are left as they were.
    removed_from INTEGER, -- It was removed, and holds only for the days before this one.
    CHECK (person_id IS NULL OR department_id IS NULL),
    CHECK ((shift_id IS NULL) != (rota_id IS NULL))
) STRICT;
INSERT INTO sqlite_sequence
SELECT 'work_assignments', seq FROM sqlite_sequence WHERE name = 'old_work_assignments';
INSERT INTO work_assignments (id, shift_id, person_id, department_id, first_day, last_day)
SELECT * FROM old_work_assignments;
DROP TABLE old_work_assignments;
CREATE INDEX work_assignments_by_whom ON work_assignments (person_id, department_id);

CREATE TABLE department_history (
    person_id INTEGER NOT NULL REFERENCES people ON DELETE CASCADE,
    last_day INTEGER NOT NULL,
    department_id INTEGER,
    PRIMARY KEY (person_id, last_day)
) STRICT, WITHOUT ROWID;

CREATE TABLE removed_departments (id INTEGER PRIMARY KEY, name TEXT NOT NULL COLLATE NOCASE) STRICT;

-- The holidays as attendance sees them: with the past days of those since moved or removed.
CREATE TABLE work_holidays (
    first_day INTEGER PRIMARY KEY, -- They never overlap.
    last_day INTEGER NOT NULL,
    counts_as INTEGER NOT NULL
) STRICT;
INSERT INTO work_holidays SELECT first_day, last_day, counts_as FROM holidays;

-- How a door counts from an instant on. Before its first row, it counts as 'readers'.
CREATE TABLE door_counting_history (
    door_id INTEGER NOT NULL,
    since INTEGER NOT NULL,
    counts_as TEXT NOT NULL,
    PRIMARY KEY (door_id, since)
) STRICT, WITHOUT ROWID;
INSERT INTO door_counting_history SELECT door_id, 0, counts_as FROM door_counting;

-- An event that has no direction is told by its reader and its door's number, as in 007.
CREATE TABLE old_door_numbers (door_id INTEGER PRIMARY KEY, number INTEGER NOT NULL) STRICT;
INSERT INTO old_door_numbers SELECT id, number FROM doors;

-- Each granted swipe, with the enum direction that it had at its time; 0 if it did not count.
CREATE VIEW work_swipes AS
SELECT e.id, e.person_id, e.time, coalesce(
    (SELECT CASE h.counts_as WHEN 'none' THEN 0 WHEN 'in' THEN 1 WHEN 'out' THEN 2
         WHEN 'clock' THEN 3 WHEN 'reversed' THEN 3 - e.reading END
     FROM door_counting_history h WHERE h.door_id = e.door_id AND h.since <= e.time
     ORDER BY h.since DESC LIMIT 1), e.reading) AS direction
FROM (
    SELECT id, person_id, time, door_id, coalesce(direction, 1 + coalesce(reader % 2 = 0 AND reader
        IS NOT (SELECT number FROM old_door_numbers n WHERE n.door_id = events.door_id), 0))
        AS reading
    FROM events WHERE +kind = 'granted' AND +door_id IS NOT NULL AND NOT doubtful_time
) e;

-- One person's events lie on as many pages as there are events, so the index holds all that
-- the view above reads.
DROP INDEX events_by_person;
CREATE INDEX events_by_person
ON events (person_id, time, id, kind, door_id, direction, reader, doubtful_time)
WHERE person_id IS NOT NULL;

-- The swipes that counted, among the events that have been deleted for their age.
CREATE TABLE kept_swipes (
    person_id INTEGER NOT NULL REFERENCES people ON DELETE CASCADE,
    time INTEGER NOT NULL,
    id INTEGER NOT NULL, -- The event's.
    direction INTEGER NOT NULL,
    PRIMARY KEY (person_id, time, id)
) STRICT, WITHOUT ROWID;
CREATE INDEX kept_swipes_by_time ON kept_swipes (time);

CREATE TABLE swipe_corrections (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    person_id INTEGER NOT NULL REFERENCES people ON DELETE CASCADE,
    time INTEGER NOT NULL,
    direction INTEGER NOT NULL CHECK (direction IN (0, 1, 2)), -- 0 voids that minute's swipes.
    day INTEGER NOT NULL, -- The day's work that it was entered for.
    reason TEXT NOT NULL,
    entered_by TEXT NOT NULL,
    entered_at INTEGER NOT NULL
) STRICT;
CREATE UNIQUE INDEX swipe_corrections_by_person
ON swipe_corrections (person_id, time, direction = 0);

CREATE TABLE leave (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    person_id INTEGER NOT NULL REFERENCES people ON DELETE CASCADE,
    kind INTEGER NOT NULL, -- enum leave_kind
    first_day INTEGER NOT NULL,
    last_day INTEGER NOT NULL,
    start_minute INTEGER, -- On the first day, unless it is taken whole.
    end_minute INTEGER, -- Likewise on the last.
    reason TEXT NOT NULL,
    entered_by TEXT NOT NULL,
    entered_at INTEGER NOT NULL
) STRICT;
CREATE INDEX leave_by_person ON leave (person_id, last_day, first_day);

CREATE TABLE closed_months (
    first_day INTEGER PRIMARY KEY,
    last_day INTEGER NOT NULL,
    closed_by TEXT NOT NULL,
    closed_at INTEGER NOT NULL,
    last_event_id INTEGER NOT NULL, -- A swipe with a higher id came too late for the month.
    frozen_through INTEGER NOT NULL DEFAULT 0, -- closed_days has the people up to this id.
    finished INTEGER NOT NULL DEFAULT 0 -- It has everybody.
) STRICT;

-- A closed month's days as they were reported: see struct attendance_day.
CREATE TABLE closed_days (
    month INTEGER NOT NULL, -- Its first day.
    person_id INTEGER NOT NULL,
    day INTEGER NOT NULL,
    department_id INTEGER NOT NULL, -- Or 0.
    shifts TEXT NOT NULL, -- Their names.
    status INTEGER NOT NULL,
    day_type INTEGER NOT NULL,
    first_in INTEGER NOT NULL,
    last_out INTEGER NOT NULL,
    seconds INTEGER NOT NULL,
    late_minutes INTEGER NOT NULL,
    early_minutes INTEGER NOT NULL,
    overtime_minutes INTEGER NOT NULL,
    away_minutes INTEGER NOT NULL,
    corrections INTEGER NOT NULL,
    leave_kinds INTEGER NOT NULL,
    leave_minutes BLOB, -- Two bytes for each kind, the low one first. NULL with no leave.
    PRIMARY KEY (month, person_id, day)
) STRICT, WITHOUT ROWID;

-- Days on which no work is expected of somebody, because their cards had all run out.
CREATE TABLE card_lapses (
    person_id INTEGER NOT NULL REFERENCES people ON DELETE CASCADE,
    first_day INTEGER NOT NULL,
    last_day INTEGER, -- NULL until a card of theirs runs for longer.
    PRIMARY KEY (person_id, first_day)
) STRICT, WITHOUT ROWID;
INSERT INTO card_lapses
SELECT person_id, max(last_day) + 1, NULL FROM cards GROUP BY person_id
HAVING count(last_day) = count(*);

-- Nor did work use to be expected of somebody with no card, or before their cards began. Those days
-- stay so, unless an earlier swipe shows that the From is that of a renewal.
INSERT INTO card_lapses
SELECT id, 0, unixepoch() / 86400 FROM people WHERE id NOT IN (SELECT person_id FROM cards);
INSERT OR IGNORE INTO card_lapses
SELECT person_id, 0, min(began - 1, unixepoch() / 86400)
FROM (SELECT person_id, min(first_day) AS began FROM cards GROUP BY person_id
      HAVING count(first_day) = count(*)) c
WHERE NOT EXISTS (SELECT 1 FROM events e WHERE e.person_id = c.person_id AND +kind = 'granted'
                  AND NOT doubtful_time AND time < (began - 1) * 86400);

-- Somebody whom a roster added has been there since that import, and their absences since then
-- stay. Whoever the audit trail does not name came with the first import that it lists only in part.
CREATE TEMP TABLE imports AS
SELECT time, iif(json_valid(after), after, '{}') AS answer FROM audit
WHERE action = 'roster import' AND failure IS NULL;
DELETE FROM imports WHERE answer ->> 'dry_run';
CREATE TEMP TABLE added (person_id INTEGER PRIMARY KEY, time INTEGER);
INSERT INTO added
SELECT person_id, min(time) FROM (
    SELECT i.time, coalesce(
        (SELECT id FROM people WHERE key = c.value ->> '$.after.id' AND NOT removed),
        (SELECT person_id FROM cards WHERE c.value ->> '$.after.id' IS NULL AND number =
            (c.value ->> 'card') / 100000 * 65536 + (c.value ->> 'card') % 100000)) AS person_id
    FROM imports i, json_each(i.answer, '$.changes') c WHERE c.value ->> 'action' = 'add'
    UNION ALL
    SELECT time, after ->> iif(action = 'people add', 'id', 'person') FROM audit
    WHERE failure IS NULL AND json_valid(after) AND (action IN ('people add', 'visitors add')
        OR action = 'cards add' AND iif(json_valid(request), request, '{}') ->> 'person' IS NULL))
WHERE person_id IS NOT NULL GROUP BY person_id;
UPDATE people SET first_seen = min(first_seen, coalesce(
    (SELECT time FROM added WHERE person_id = people.id),
    (SELECT min(time) FROM imports WHERE coalesce(answer ->> 'added', 1)
        > coalesce(json_array_length(answer, '$.changes'), 0)),
    first_seen));
DROP TABLE imports;
DROP TABLE added;

ALTER TABLE devices ADD COLUMN added_at INTEGER; -- NULL for those from before this column.

-- Everybody used to be in the reports of every month. Up to this one, those people still are.
CREATE TABLE always_listed (last_person_id INTEGER NOT NULL, last_day INTEGER NOT NULL) STRICT;
INSERT INTO always_listed SELECT id, unixepoch() / 86400 FROM people ORDER BY id DESC LIMIT 1;
