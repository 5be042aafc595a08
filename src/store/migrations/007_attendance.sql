-- Work shifts, and which swipes count as coming and going. Days and minutes are as in 002.

CREATE TABLE work_shifts (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL UNIQUE COLLATE NOCASE,
    days INTEGER NOT NULL, -- Bit 0 is Monday.
    start_minute INTEGER NOT NULL,
    end_minute INTEGER NOT NULL, -- On the next day when it is not after the start.
    break_minutes INTEGER NOT NULL,
    grace_minutes INTEGER NOT NULL,
    ignore_holidays INTEGER NOT NULL
) STRICT;

-- To a person, to a department or, with neither, to everybody.
CREATE TABLE work_assignments (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    shift_id INTEGER NOT NULL REFERENCES work_shifts,
    person_id INTEGER REFERENCES people ON DELETE CASCADE,
    department_id INTEGER REFERENCES departments ON DELETE CASCADE,
    first_day INTEGER,
    last_day INTEGER,
    CHECK (person_id IS NULL OR department_id IS NULL)
) STRICT;
CREATE INDEX work_assignments_by_whom ON work_assignments (person_id, department_id);

-- A door with no row counts as 'readers'.
CREATE TABLE door_counting (
    door_id INTEGER PRIMARY KEY REFERENCES doors ON DELETE CASCADE,
    counts_as TEXT NOT NULL
        CHECK (counts_as IN ('readers', 'reversed', 'in', 'out', 'clock', 'none'))
) STRICT;

-- The swipes that count, each with its enum direction: 1 in, 2 out, 3 either.
-- An exit reader is an even one that does not have its door's own number: 2 on a one-door board,
-- 2 and 4 on a two-door board, and none on a four-door board.
CREATE VIEW passages AS
SELECT e.id, e.person_id, e.time, e.door, CASE c.counts_as
        WHEN 'in' THEN 1
        WHEN 'out' THEN 2
        WHEN 'clock' THEN 3
        ELSE 1 + (coalesce(e.reader % 2 = 0 AND e.reader != d.number, e.reader % 2 = 0, 0)
                  != (c.counts_as IS 'reversed'))
    END AS direction
FROM events e
LEFT JOIN doors d ON d.id = e.door_id
LEFT JOIN door_counting c ON c.door_id = e.door_id
-- The plus signs keep the planner off the indexes by kind and by door.
WHERE +e.kind = 'granted' AND +e.door_id IS NOT NULL AND NOT e.doubtful_time
    AND c.counts_as IS NOT 'none';

-- Each person's last passage in or out, so that "who is inside" need not search the events.
CREATE TABLE presence (
    person_id INTEGER PRIMARY KEY REFERENCES people ON DELETE CASCADE,
    time INTEGER NOT NULL,
    door TEXT,
    direction INTEGER NOT NULL
) STRICT;

-- Records may arrive late and out of order, so an older one changes nothing.
CREATE TRIGGER presence_follows_events AFTER INSERT ON events
WHEN NEW.kind = 'granted' AND NEW.person_id IS NOT NULL
BEGIN
    INSERT INTO presence
    SELECT s.person_id, s.time, s.door, s.direction
    FROM passages s JOIN people p ON p.id = s.person_id WHERE s.id = NEW.id AND s.direction != 3
    ON CONFLICT DO UPDATE SET time = excluded.time, door = excluded.door,
        direction = excluded.direction WHERE excluded.time >= time;
END;
