#include "site/pictures/pictures.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "base/base.h"
#include "site/clock/clock.h"
#include "site/pictures/files.h"
#include "site/pictures/room.h"
#include "util/log.h"

bool picture_save_car(struct site *site, const uint8_t *bytes, size_t size,
                      char id[PICTURE_ID_SIZE])
{
    const char *folder = site_folder(site);
    const struct picture_format *format = picture_format_of(bytes, size);
    *id = '\0';
    if (!format || size > PICTURE_LARGEST_CAR) {
        log_debug("a car's picture of %zu bytes is too large, or neither JPEG nor PNG", size);
        return false;
    }
    /* A wrong clock would date the picture so that it expires at once, or never. */
    picture_new_car_id(format, clock_login_time(site_clock(site)), id);
    int fault = picture_room_for(folder, (int64_t)size)
                    ? picture_write(folder, id, bytes, size, false)
                    : ENOSPC;
    if (fault)
        *id = '\0';
    if (picture_room_note_outcome(fault))
        site_announce(site, TOPIC_STORAGE);
    return !fault;
}

gh_status picture_save_photo(struct site *site, const uint8_t *bytes, size_t size,
                             char id[PICTURE_ID_SIZE], gh_error *err)
{
    const char *folder = site_folder(site);
    const struct picture_format *format = picture_format_of(bytes, size);
    if (!format)
        return FAIL(err, GH_INVALID, "that is not a JPEG or PNG picture");
    if (!picture_is_whole(format, bytes, size))
        return FAIL(err, GH_INVALID, "that picture is cut short");
    if (size > PICTURE_LARGEST_PHOTO)
        return FAIL(err, GH_LIMIT, "that is too large: the limit is %zu MiB",
                    (size_t)PICTURE_LARGEST_PHOTO >> 20);
    if (!picture_room_for(folder, (int64_t)size))
        return FAIL(err, GH_STORAGE, "the disk is too full for pictures");
    picture_new_photo_id(format, id);
    int fault = picture_write(folder, id, bytes, size, true);
    if (fault)
        return FAIL(err, GH_STORAGE, "cannot save the picture: %s", strerror(fault));
    return GH_OK;
}

static gh_status fail_to_find(gh_error *err)
{
    return FAIL(err, GH_NOT_FOUND, "there is no such picture: it may have expired");
}

gh_status picture_open(const struct site *site, const char *id, int *fd, const char **media_type,
                       gh_error *err)
{
    char path[PATH_MAX];
    uint8_t start[16];
    if (!picture_path(site_folder(site), id, path))
        return fail_to_find(err);
    *fd = open(path, O_RDONLY | O_CLOEXEC);
    if (*fd < 0 && errno == ENOENT)
        return fail_to_find(err);
    if (*fd < 0)
        return FAIL(err, GH_STORAGE, "cannot read %s: %s", path, strerror(errno));
    /* A power cut may have left a car's picture empty. */
    ssize_t size = pread(*fd, start, sizeof start, 0);
    const struct picture_format *format = picture_format_of(start, size > 0 ? (size_t)size : 0);
    if (!format) {
        close(*fd);
        return fail_to_find(err);
    }
    *media_type = format->media_type;
    return GH_OK;
}

gh_status picture_remove(const struct site *site, const char *id, gh_error *err)
{
    char path[PATH_MAX];
    if (picture_path(site_folder(site), id, path) && unlink(path) != 0 && errno != ENOENT)
        return FAIL(err, GH_STORAGE, "cannot delete %s: %s", path, strerror(errno));
    return GH_OK;
}
