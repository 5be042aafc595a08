-- A camera's secrets, apart from its settings, which every role can read and the audit trail keeps.
CREATE TABLE camera_secrets (
    device_id INTEGER PRIMARY KEY REFERENCES devices ON DELETE CASCADE,
    secret TEXT NOT NULL UNIQUE, -- the path of its push_url
    password TEXT NOT NULL, -- with which the server logs in to it, or empty
    password_url TEXT NOT NULL -- where that password was given for
) STRICT;
