/* The routes for backups. */
#include "api/answers/pictures.h"
#include "api/route.h"
#include "site/backup/backup.h"
#include "site/backup/daily_ops.h"

/* clang-format off */
#define CAR_PICTURES_FIELD {"car_pictures", FIELD_BOOL, "With cars' pictures, as well as photos."}
/* clang-format on */

static const struct route routes[] = {
    {"GET", "/backup", FOR_ADMINS, backup_download,
     "Download a copy of the whole database, with people's photos. It holds PINs and keys.",
     FIELDS(CAR_PICTURES_FIELD), .mode = OP_FREE, .download = BACKUP_TYPE},
    {"GET", "/backups/daily", FOR_ADMINS, backup_op_show,
     "Show when and where daily backups are made, and the last one.",
     .answer = &backup_schedule_answer, .command = "backups show", .example = ""},
    {"PATCH", "/backups/daily", FOR_ADMINS, backup_op_change, "Change the daily backups.",
     FIELDS({"enabled", FIELD_BOOL, "Whether they are made."},
            {"hour", FIELD_INT, "The hour of the site's day.", .max = 23},
            {"folder", FIELD_TEXT, "A folder on the server, as a whole path. It must be there.",
             .nullable = true, .min = 1, .max = 500},
            {"keep", FIELD_INT, "How many are kept.", .min = 1, .max = 1000}, CAR_PICTURES_FIELD),
     .snapshot = backup_op_show, .answer = &backup_schedule_answer, .command = "backups change",
     .example = "--hour 2 --folder /mnt/usb --keep 14"},
    {"POST", "/backups/daily/run", FOR_ADMINS, backup_op_run,
     "Make and check a daily backup now. It counts among those that are kept.", .mode = OP_FREE,
     .answer = &backup_schedule_answer, .command = "backups run", .example = ""},
    {0},
};

const struct route_group backup_routes = {
    "backups", HEADINGS({"backups", "The backups that the server makes daily."}), routes};
