-- Photos and phone numbers, erasure, and daily backups.

ALTER TABLE people ADD COLUMN phone TEXT;

-- A row with no person is a file that has yet to be deleted.
CREATE TABLE photos (
    picture TEXT PRIMARY KEY,
    person_id INTEGER UNIQUE REFERENCES people ON DELETE SET NULL
) STRICT, WITHOUT ROWID;

-- One row. src/store/pictures.h explains the columns.
CREATE TABLE picture_limits (
    days INTEGER NOT NULL,
    space_mb INTEGER NOT NULL,
    keep_free_mb INTEGER NOT NULL
) STRICT;
INSERT INTO picture_limits VALUES (90, 5000, 500);

-- No foreign key, since an older version deleted the people whom it removed.
CREATE TABLE erasures (
    person_id INTEGER PRIMARY KEY, -- 0 for the latest holder of a pass who was no person.
    time INTEGER NOT NULL,
    wiped INTEGER NOT NULL DEFAULT 0 -- The file has been rebuilt since, so no stray bytes are left.
) STRICT;

-- One row. src/store/backup_schedule.h explains the columns.
CREATE TABLE backup_schedule (
    enabled INTEGER NOT NULL DEFAULT 1,
    hour INTEGER NOT NULL DEFAULT 3,
    folder TEXT,
    drive TEXT,
    keep INTEGER NOT NULL DEFAULT 7,
    car_pictures INTEGER NOT NULL DEFAULT 0,
    covered_at INTEGER,
    last_time INTEGER,
    last_file TEXT,
    last_bytes INTEGER,
    problem TEXT -- A message, as JSON.
) STRICT;
INSERT INTO backup_schedule DEFAULT VALUES;

-- The site's own faults that last, each with the alarm that told of it.
CREATE TABLE site_faults (
    kind TEXT PRIMARY KEY,
    event_id INTEGER NOT NULL
) STRICT, WITHOUT ROWID;
