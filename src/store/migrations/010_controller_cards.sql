-- The cards that a TCC202 holds, or may hold. It cannot list them, so a card is written down here
-- before it is sent: that is how a block can always find it again.
CREATE TABLE controller_cards (
    device_id INTEGER NOT NULL REFERENCES devices ON DELETE CASCADE,
    number INTEGER NOT NULL, -- the controller's eight bytes
    first_day TEXT, -- both NULL for a visitor's card
    last_day TEXT,
    confirmed INTEGER NOT NULL,
    PRIMARY KEY (device_id, number)
) STRICT, WITHOUT ROWID;
