-- Joining and leaving days, and the groups that a department carries. Days are as in 002.

-- These two are terms of the person's next card, and make way for days of the person's own.
ALTER TABLE people RENAME COLUMN first_day TO card_first_day;
ALTER TABLE people RENAME COLUMN last_day TO card_last_day;

ALTER TABLE people ADD COLUMN joined INTEGER; -- NULL unless somebody has given it.
ALTER TABLE people ADD COLUMN last_day INTEGER; -- NULL unless they leave, or have left.
-- A leaver who was taken off the lists at once, and whose ID is free for somebody else.
ALTER TABLE people ADD COLUMN removed INTEGER NOT NULL DEFAULT 0;
DROP INDEX people_by_key;
CREATE UNIQUE INDEX people_by_key ON people (key) WHERE key IS NOT NULL AND NOT removed;
CREATE INDEX people_removed_by_key ON people (key) WHERE removed;
CREATE INDEX people_by_last_day ON people (last_day) WHERE last_day IS NOT NULL;

-- What stands in for `joined`. Neither ever moves later: see store_employment_get().
ALTER TABLE people ADD COLUMN first_from INTEGER; -- The earliest From of any card of theirs.
ALTER TABLE people ADD COLUMN first_seen INTEGER; -- An instant: added, or a swipe since deleted.

UPDATE people SET first_seen = unixepoch(),
    first_from = coalesce((SELECT min(first_day) FROM cards WHERE person_id = people.id),
                          card_first_day);
UPDATE people SET first_seen = min(first_seen, added.time)
FROM (SELECT min(time) AS time, after ->> iif(action = 'people add', 'id', 'person') AS person_id
      FROM audit WHERE action IN ('people add', 'cards add', 'visitors add') AND failure IS NULL
      AND json_valid(after) GROUP BY 2) added
WHERE added.person_id = people.id;

-- The days between a last day and the day of rejoining, both ends included.
CREATE TABLE employment_gaps (
    person_id INTEGER NOT NULL REFERENCES people ON DELETE CASCADE,
    first_day INTEGER NOT NULL,
    last_day INTEGER NOT NULL,
    PRIMARY KEY (person_id, first_day)
) STRICT, WITHOUT ROWID;

-- A copy of people.last_day, so that planning a board need not look up each holder.
ALTER TABLE cards ADD COLUMN holder_last_day INTEGER;
ALTER TABLE cards ADD COLUMN block_reason INTEGER; -- enum block_reason; NULL if none was given.

CREATE TABLE department_groups (
    department_id INTEGER NOT NULL REFERENCES departments ON DELETE CASCADE,
    group_id INTEGER NOT NULL REFERENCES access_groups ON DELETE CASCADE,
    PRIMARY KEY (department_id, group_id)
) STRICT, WITHOUT ROWID;
CREATE INDEX department_groups_by_group ON department_groups (group_id);

-- group_members lists every group that a person has. It is 0 for one that only the department gives.
ALTER TABLE group_members ADD COLUMN own INTEGER NOT NULL DEFAULT 1;

-- Who last had a card that has since been removed or passed on, and until which instant.
CREATE TABLE former_holders (
    card INTEGER PRIMARY KEY,
    person_id INTEGER NOT NULL REFERENCES people ON DELETE CASCADE,
    until INTEGER NOT NULL
) STRICT;
CREATE INDEX former_holders_by_low24 ON former_holders (card & 0xFFFFFF);
CREATE INDEX former_holders_by_person ON former_holders (person_id);

-- The name's sort key, and the version of the collation that made the keys: see collation.c.
ALTER TABLE people ADD COLUMN name_order BLOB NOT NULL DEFAULT x'';
DROP INDEX people_by_name;
CREATE INDEX people_by_name ON people (name_order, id, name);
CREATE TABLE name_order (version TEXT NOT NULL) STRICT;
INSERT INTO name_order VALUES ('');
