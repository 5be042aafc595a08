-- What door boards should do besides admitting cards. An option that is absent from the JSON has
-- never been set, and is left as the board has it.

CREATE TABLE door_options (
    door_id INTEGER PRIMARY KEY REFERENCES doors ON DELETE CASCADE,
    options TEXT NOT NULL, -- JSON
    unlock_schedule_id INTEGER REFERENCES schedules,
    first_card_schedule_id INTEGER REFERENCES schedules
) STRICT;

CREATE TABLE board_options (
    device_id INTEGER PRIMARY KEY REFERENCES devices ON DELETE CASCADE,
    options TEXT NOT NULL DEFAULT '{}', -- JSON
    -- What the site has taken charge of. It stays in charge when the cause has gone, so that no
    -- door is left open, or locked, by a timetable or lock-down that has ended.
    own_modes INTEGER NOT NULL DEFAULT 0, -- Bit 0 is door 1.
    own_tasks INTEGER NOT NULL DEFAULT 0
) STRICT;
