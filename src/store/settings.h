/* The site's settings, and drivers' notes on devices: JSON values under keys. */
#ifndef STORE_SETTINGS_H
#define STORE_SETTINGS_H

#include <jansson.h>

#include "store/store.h"

/* A value that was never set is NULL; the caller owns any other. Setting NULL removes it. */
gh_status store_setting_get(struct db *db, const char *key, json_t **value);
gh_status store_setting_set(struct db *db, const char *key, const json_t *value);
gh_status store_setting_set_text(struct db *db, const char *key, const char *text);

gh_status store_note_get(struct db *db, int64_t device_id, const char *key, json_t **value);
gh_status store_note_set(struct db *db, int64_t device_id, const char *key, const json_t *value);
/* Removes that note from every device. */
gh_status store_notes_forget(struct db *db, const char *key);

#endif
