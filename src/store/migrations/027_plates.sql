-- Stays by plate.

-- The cameras that read for a lane, beside its own device.
CREATE TABLE lane_cameras (
    device_id INTEGER PRIMARY KEY REFERENCES devices ON DELETE CASCADE,
    lane_id INTEGER NOT NULL REFERENCES lanes ON DELETE CASCADE
) STRICT;

-- src/store/parking/plate_reads.h explains the columns. A read outlives its lane and its camera.
CREATE TABLE plate_reads (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    time INTEGER NOT NULL,
    lane_id INTEGER NOT NULL,
    camera_id INTEGER NOT NULL,
    camera_key TEXT NOT NULL,
    camera_time INTEGER NOT NULL,
    live INTEGER NOT NULL,
    plate TEXT NOT NULL,
    colour TEXT,
    confidence INTEGER,
    picture TEXT,
    closeup TEXT,
    first_id INTEGER,
    outcome TEXT NOT NULL,
    reason TEXT,
    stay_id INTEGER,
    opened INTEGER NOT NULL DEFAULT 0
) STRICT;
CREATE INDEX plate_reads_by_key ON plate_reads (camera_id, camera_time, camera_key);
CREATE INDEX plate_reads_by_lane ON plate_reads (lane_id, live);
CREATE INDEX plate_reads_by_camera ON plate_reads (camera_id) WHERE live;

ALTER TABLE stays ADD COLUMN colour TEXT;
ALTER TABLE stays ADD COLUMN entry_read INTEGER;
ALTER TABLE stays ADD COLUMN exit_read INTEGER;
-- What plate_near_key() makes of the plate. NULL where the plate is only a note.
ALTER TABLE stays ADD COLUMN plate_key TEXT;
-- What the car left without paying. It is the amount of the stay's open `unpaid` exception.
ALTER TABLE stays ADD COLUMN debt INTEGER;

UPDATE stays SET debt = x.amount FROM parking_exceptions x
WHERE x.stay_id = stays.id AND x.kind = 'unpaid' AND x.open;

-- Until now, a plate was an operator's word only where it did not come with a pass's card.
UPDATE stays SET plate_key = replace(replace(replace(replace(replace(replace(replace(replace(
    substr(plate, iif(unicode(plate) > 127, 2, 1)),
    'O', '0'), 'D', '0'), 'Q', '0'), 'I', '1'), 'Z', '2'), 'A', '4'), 'S', '5'), 'B', '8')
WHERE (open OR debt) AND plate IS NOT NULL AND kind = 'visitor'
    AND NOT EXISTS (SELECT 1 FROM passes WHERE card = stays.card);

CREATE INDEX stays_open_by_plate ON stays (lot_id, plate_key, plate) WHERE open;
CREATE INDEX stays_in_debt ON stays (plate) WHERE debt IS NOT NULL;

-- The first read of a car that has no stay.
ALTER TABLE parking_exceptions ADD COLUMN read_id INTEGER;
CREATE INDEX parking_exceptions_by_read ON parking_exceptions (read_id) WHERE read_id IS NOT NULL;
