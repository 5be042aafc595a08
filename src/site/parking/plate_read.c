#include "site/parking/plate_read.h"

#include "base/base.h"

/* The camera is refused, and so keeps its read. */
gh_status plate_read_deliver(struct site *site, int64_t camera_id, const struct plate_read *read,
                             struct plate_verdict *verdict, gh_error *err)
{
    (void)site, (void)camera_id, (void)read;
    *verdict = (struct plate_verdict){0};
    return FAIL(err, GH_UNSUPPORTED, "the lanes take no plates yet");
}
