#include "site/pictures/expiry.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/base.h"
#include "base/text.h"

static const char *hour_path(const char *folder, const struct picture_hour *hour,
                             char path[PATH_MAX])
{
    text_format(path, PATH_MAX, "%s/" PICTURE_CARS_FOLDER "/%s", folder, hour->name.text);
    return path;
}

static int64_t size_of(const char *folder, const char *id, char path[PATH_MAX])
{
    struct stat facts;
    return picture_path(folder, id, path) && stat(path, &facts) == 0 ? facts.st_size : 0;
}

static gh_status count_bytes(const char *folder, struct picture_hour *hour, gh_error *err)
{
    char path[PATH_MAX];
    struct picture_names ids = {0};
    gh_status status = picture_list_cars(folder, hour->name.text, &ids, err);
    hour->bytes = 0;
    for (size_t i = 0; i < ids.count; i++)
        hour->bytes += size_of(folder, ids.items[i].text, path);
    ARRAY_FREE(&ids);
    return status;
}

/* The newest folder is always counted, since a file in it may have been half written last time. */
static gh_status count_hour(const char *folder, const struct picture_hour *known, bool is_newest,
                            struct picture_hour *hour, gh_error *err)
{
    char path[PATH_MAX];
    struct stat facts;
    if (stat(hour_path(folder, hour, path), &facts) != 0)
        return GH_OK;
    hour->changed = facts.st_mtim;
    if (!known || is_newest || known->changed.tv_sec != hour->changed.tv_sec ||
        known->changed.tv_nsec != hour->changed.tv_nsec)
        return count_bytes(folder, hour, err);
    hour->bytes = known->bytes;
    return GH_OK;
}

static gh_status take_census(const char *folder, struct picture_census *census, gh_error *err)
{
    struct picture_names names = {0};
    struct picture_census fresh = {0};
    gh_status status = picture_list_hours(folder, &names, err);
    for (size_t i = 0, old = 0; status == GH_OK && i < names.count; i++) {
        struct picture_hour hour = {names.items[i]};
        while (old < census->count && strcmp(census->items[old].name.text, hour.name.text) < 0)
            old++;
        bool is_known =
            old < census->count && text_equal(census->items[old].name.text, hour.name.text);
        status = count_hour(folder, is_known ? &census->items[old] : NULL, i + 1 == names.count,
                            &hour, err);
        if (status == GH_OK && !ARRAY_PUSH(&fresh, hour))
            status = FAIL_MEMORY(err);
    }
    ARRAY_FREE(&names);
    ARRAY_FREE(census);
    *census = fresh;
    return status;
}

/* `emptied` is whether every picture of the hour had to go. */
static gh_status thin_hour(const char *folder, const struct picture_hour *hour,
                           const char *first_kept, int64_t *excess, bool *emptied, gh_error *err)
{
    char path[PATH_MAX];
    struct picture_names ids = {0};
    gh_status status = picture_list_cars(folder, hour->name.text, &ids, err);
    size_t gone = 0;
    for (; status == GH_OK && gone < ids.count; gone++) {
        const char *id = ids.items[gone].text;
        if (*excess <= 0 && strcmp(id, first_kept) >= 0)
            break;
        *excess -= size_of(folder, id, path);
        if (unlink(path) != 0 && errno != ENOENT)
            status = FAIL(err, GH_STORAGE, "cannot delete %s: %s", path, strerror(errno));
    }
    *emptied = gone == ids.count;
    ARRAY_FREE(&ids);
    return status;
}

gh_status picture_expire(const char *folder, struct picture_census *census, int64_t before,
                         int64_t most_bytes, bool *more, gh_error *err)
{
    char first_kept[PICTURE_ID_SIZE] = "", path[PATH_MAX];
    int64_t excess = -most_bytes;
    *more = false;
    TRY(take_census(folder, census, err));
    for (size_t i = 0; i < census->count; i++)
        excess += census->items[i].bytes;
    if (before > 0)
        picture_car_id_start(before, first_kept);

    for (size_t i = 0; i < census->count && !*more; i++) {
        const struct picture_hour *hour = &census->items[i];
        bool emptied;
        TRY(thin_hour(folder, hour, first_kept, &excess, &emptied, err));
        /* The newest folder stays, since a picture may be on its way into it. */
        if (!emptied || i + 1 == census->count)
            break;
        /* This fails if somebody has put a file of their own there, and the next hour follows. */
        *more = rmdir(hour_path(folder, hour, path)) == 0;
    }
    return GH_OK;
}
