#include "api/answers/pictures.h"

/* clang-format off */

const struct answer picture_limits_answer = {"PictureLimits", MEMBERS(
    {"days", FIELD_INT, "How long cars' pictures are kept; 0 for any time."},
    {"space_mb", FIELD_INT, "What they may take in all."},
    {"keep_free_mb", FIELD_INT, "What no picture may use of the disk."},
    {"stopped", FIELD_BOOL, "Cars' pictures are not being saved."})};

/* clang-format on */
