/* The credentials with which a camera and the server log in to each other. */
#ifndef STORE_CAMERA_SECRETS_H
#define STORE_CAMERA_SECRETS_H

#include "store/store.h"

enum {
    CAMERA_SECRET_SIZE = 33,
    CAMERA_LONGEST_LOGIN = 64, /* Characters, of a user's name or a password. */
    CAMERA_LONGEST_URL = 200,
    CAMERA_URL_SIZE = 4 * CAMERA_LONGEST_URL + 1,
};

struct camera_secrets {
    char secret[CAMERA_SECRET_SIZE];
    char password[4 * CAMERA_LONGEST_LOGIN + 1];
    char password_url[CAMERA_URL_SIZE];
};

/* All are empty for a camera that has none yet. */
gh_status store_camera_secrets_get(struct db *db, int64_t device_id,
                                   struct camera_secrets *secrets);
gh_status store_camera_secrets_set(struct db *db, int64_t device_id,
                                   const struct camera_secrets *secrets);

#endif
