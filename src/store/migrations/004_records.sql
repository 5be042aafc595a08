-- How far each door board's records have been stored. It changes together with the events.
CREATE TABLE record_cursors (
    device_id INTEGER PRIMARY KEY REFERENCES devices ON DELETE CASCADE,
    serial INTEGER NOT NULL,
    layout TEXT NOT NULL,
    top INTEGER NOT NULL, -- the highest index that is stored
    tail BLOB NOT NULL, -- the last few records up to it, newest first
    hole_first INTEGER NOT NULL, -- indexes below it that are still to come, or 0
    hole_last INTEGER NOT NULL,
    purge INTEGER NOT NULL, -- how many the board was last told to delete
    last_time INTEGER NOT NULL -- the instant of the last record that was stored
) STRICT;
