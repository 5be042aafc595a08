#include "api/answers/pictures.h"

/* clang-format off */

const struct answer picture_limits_answer = {"PictureLimits", MEMBERS(
    {"days", FIELD_INT, "How long cars' pictures are kept; 0 for any time."},
    {"space_mb", FIELD_INT, "What they may take in all."},
    {"keep_free_mb", FIELD_INT, "What no picture may use of the disk."},
    {"stopped", FIELD_BOOL, "Cars' pictures are not being saved."})};

static const struct answer last_backup = {"LastBackup", MEMBERS(
    {"time", FIELD_TIME}, {"file", FIELD_TEXT}, {"bytes", FIELD_INT})};

const struct answer backup_schedule_answer = {"BackupSchedule", MEMBERS(
    {"enabled", FIELD_BOOL}, {"hour", FIELD_INT, "Of the site's day."},
    {"folder", FIELD_TEXT, "Null for the data folder's own \"backups\".", OR_NULL},
    {"keep", FIELD_INT}, {"car_pictures", FIELD_BOOL},
    {"same_disk", FIELD_BOOL, "The folder is on the site's own disk."},
    {"last", FIELD_OBJECT, "The last that was made and checked.", OR_NULL, &last_backup},
    {"problem", FIELD_TEXT, "Why the last try failed.", OR_NULL})};

const struct answer erasure_answer = {"Erasure", MEMBERS(
    {"person", FIELD_INT, NULL, MAY_LACK},
    {"pass", FIELD_INT, "In place of that, for a pass's holder.", MAY_LACK},
    {"records", FIELD_INT, "How many records were rewritten."},
    {"warning", FIELD_TEXT, "How long backups still hold their details."},
    {"wiped", FIELD_BOOL, "The database's spare space is clean too. If not, that follows."})};

/* clang-format on */
