/* The sessions, links and tokens that let operators and their programs in. */
#ifndef STORE_CREDENTIALS_H
#define STORE_CREDENTIALS_H

#include "store/operators.h"

enum {
    CREDENTIAL_DIGEST_SIZE = 32,
    /* How long the reason for a session's end is remembered. */
    SESSION_END_KEPT_SECONDS = 7 * 24 * 60 * 60,
};

enum credential_kind {
    CREDENTIAL_SESSION,
    CREDENTIAL_TOKEN,
    CREDENTIAL_LINK,
};

enum session_end {
    SESSION_END_UNKNOWN,
    SESSION_END_EXPIRED,
    SESSION_END_BY_ADMIN,
    SESSION_END_PASSWORD,
    SESSION_END_DISABLED,
    SESSION_END_REMOVED,
    SESSION_END_WALL, /* A wall screen's session ended, for any reason. */
};

struct credential {
    int64_t id;
    enum credential_kind kind;
    int64_t operator_id;
    /* The token's name and role, or else the operator's. */
    char name[OPERATOR_NAME_SIZE], role[ROLE_NAME_SIZE];
    int64_t expires_at;            /* 0 for never. */
    enum session_end end;          /* Why the session that was looked for is no longer valid. */
    char wall[OPERATOR_NAME_SIZE]; /* The wall screen that a session is for; or empty. */
};

/*
 * Adds the credential, sets its id, and deletes expired sessions and links. `maker` is stored for a
 * token.
 */
gh_status store_credential_add(struct db *db, struct credential *credential,
                               const uint8_t digest[CREDENTIAL_DIGEST_SIZE], const char *maker);
/* Leaves found->id 0 if it is unknown or expired, or its operator is disabled. */
gh_status store_credential_find(struct db *db, enum credential_kind kind,
                                const uint8_t digest[CREDENTIAL_DIGEST_SIZE],
                                struct credential *found);
gh_status store_credential_exists(struct db *db, int64_t id, bool *exists);
gh_status store_credential_remove(struct db *db, int64_t id);
/* Removes an operator's login links. Operator 0 has the link that creates the first admin. */
gh_status store_links_remove(struct db *db, int64_t operator_id);
/* Records why an operator's sessions end. Call this before ending them. */
gh_status store_sessions_note_end(struct db *db, int64_t operator_id, enum session_end why);
/* Ends the sessions and links of one operator, or of all for 0. */
gh_status store_logins_end(struct db *db, int64_t operator_id);
/*
 * Repairs the effects of a clock that was ahead. Sessions and links dated in the future get their
 * usual lifetime from `now`, and a second factor that was used in the future accepts codes again.
 */
gh_status store_credentials_bring_back(struct db *db, int64_t now);

gh_status store_tokens(struct db *db, json_t **tokens);
gh_status store_token_get(struct db *db, const char *name, json_t **token);

/* The wall screens with valid sessions. The last two functions take a screen's name. */
gh_status store_walls(struct db *db, json_t **walls);
gh_status store_wall_get(struct db *db, const char *name, json_t **wall);
gh_status store_wall_end(struct db *db, const char *name);

#endif
