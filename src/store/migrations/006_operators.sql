CREATE TABLE operators (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL UNIQUE COLLATE NOCASE,
    role TEXT NOT NULL CHECK (role IN ('admin', 'manager', 'guard', 'cashier', 'viewer')),
    disabled INTEGER NOT NULL DEFAULT 0,
    password_hash TEXT, -- Argon2id; NULL for one who can log in only by a link
    totp_key BLOB,
    totp_on INTEGER NOT NULL DEFAULT 0, -- a code has shown that their app holds the key
    totp_step INTEGER NOT NULL DEFAULT 0, -- of the last code used: none serves twice
    created_at INTEGER NOT NULL,
    last_login INTEGER
) STRICT;

-- Random secrets that stand for a login. Only their digests are kept.
CREATE TABLE credentials (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    kind TEXT NOT NULL CHECK (kind IN ('session', 'token', 'link')),
    digest BLOB NOT NULL UNIQUE,
    -- NULL for a token, and for the link that makes the first admin
    operator_id INTEGER REFERENCES operators ON DELETE CASCADE,
    name TEXT UNIQUE COLLATE NOCASE, -- a token's own, as are the next two
    role TEXT CHECK (role IN ('admin', 'manager', 'guard', 'cashier', 'viewer')),
    created_by TEXT,
    created_at INTEGER NOT NULL,
    expires_at INTEGER
) STRICT;
CREATE INDEX credentials_by_operator ON credentials (operator_id);
