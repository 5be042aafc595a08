#include "site/backup/backup_pictures.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/base.h"
#include "base/text.h"
#include "site/folder.h"
#include "site/pictures/files.h"
#include "store/backup_pictures.h"
#include "util/buffer.h"

/* A walk over a folder's pictures. */
struct walk {
    const char *folder;
    gh_status (*visit)(struct walk *walk, const char *id, const char *path);
    gh_error *err;
    const char *target; /* The copy or the folder that they go to. */
    struct db *packing; /* From the first picture on. */
    int64_t bytes;
};

static gh_status visit_each(struct walk *walk, const struct picture_names *ids)
{
    char path[PATH_MAX];
    for (size_t i = 0; i < ids->count; i++)
        if (picture_path(walk->folder, ids->items[i].text, path))
            TRY(walk->visit(walk, ids->items[i].text, path));
    return GH_OK;
}

static gh_status walk_pictures(struct walk *walk, bool with_cars)
{
    struct picture_names ids = {0}, hours = {0};
    gh_status status = picture_list_photos(walk->folder, &ids, walk->err);
    if (status == GH_OK)
        status = visit_each(walk, &ids);
    if (status == GH_OK && with_cars)
        status = picture_list_hours(walk->folder, &hours, walk->err);
    for (size_t i = 0; status == GH_OK && i < hours.count; i++) {
        status = picture_list_cars(walk->folder, hours.items[i].text, &ids, walk->err);
        if (status == GH_OK)
            status = visit_each(walk, &ids);
    }
    ARRAY_FREE(&ids);
    ARRAY_FREE(&hours);
    return status;
}

static gh_status measure(struct walk *walk, const char *id, const char *path)
{
    struct stat facts;
    (void)id;
    walk->bytes += stat(path, &facts) == 0 ? facts.st_size : 0;
    return GH_OK;
}

gh_status backup_measure_pictures(const char *folder, bool with_cars, int64_t *bytes, gh_error *err)
{
    struct walk walk = {folder, measure, err};
    TRY(walk_pictures(&walk, with_cars));
    *bytes = walk.bytes;
    return GH_OK;
}

static gh_status add_to_pack(struct walk *walk, const char *id, const struct buffer *content)
{
    if (!walk->packing) {
        struct db *db;
        TRY(store_packing_begin(walk->target, &db, walk->err));
        walk->packing = db;
    }
    return store_packing_add(walk->packing, id, buffer_text(content), content->size);
}

static gh_status pack(struct walk *walk, const char *id, const char *path)
{
    struct buffer content = {0};
    gh_status status = buffer_read_file(&content, path, PICTURE_LARGEST_CAR, walk->err);
    if (status == GH_OK)
        status = add_to_pack(walk, id, &content);
    else if (access(path, F_OK) != 0)
        status = GH_OK; /* The server has deleted it since it was listed. */
    buffer_free(&content);
    return status;
}

gh_status backup_pack_pictures(const char *folder, bool with_cars, const char *copy, gh_error *err)
{
    struct walk walk = {folder, pack, err, copy};
    gh_status status = walk_pictures(&walk, with_cars);
    return walk.packing ? store_packing_finish(walk.packing, status) : status;
}

/* An id is never used twice, so a file of that name and size is this picture already. */
static gh_status put_back(const char *folder, const char *id, const uint8_t *bytes, size_t size,
                          gh_error *err)
{
    char path[PATH_MAX];
    struct stat facts;
    if (picture_path(folder, id, path) && stat(path, &facts) == 0 && facts.st_size == (off_t)size)
        return GH_OK;
    int fault = picture_write(folder, id, bytes, size, false);
    return fault ? FAIL(err, GH_STORAGE, "cannot save the picture: %s", strerror(fault)) : GH_OK;
}

/* One sync of the whole disk is far quicker than one for each of many thousand files. */
static gh_status sync_disk(const char *folder, gh_error *err)
{
    int fd = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    int fault = fd < 0 || syncfs(fd) != 0 ? errno : 0;
    if (fd >= 0)
        close(fd);
    return fault ? FAIL(err, GH_STORAGE, "cannot write %s: %s", folder, strerror(fault)) : GH_OK;
}

static gh_status unpack(void *context, const char *id, const uint8_t *bytes, size_t size,
                        gh_error *err)
{
    struct walk *walk = context;
    walk->bytes += (int64_t)size;
    return put_back(walk->target, id, bytes, size, err);
}

gh_status backup_unpack_pictures(const char *copy, const char *folder, gh_error *err)
{
    struct walk walk = {.target = folder};
    TRY(store_unpack_pictures(copy, unpack, &walk, err));
    return walk.bytes ? sync_disk(folder, err) : GH_OK;
}

static gh_status copy_photo(struct walk *walk, const char *id, const char *path)
{
    struct buffer content = {0};
    gh_status status = buffer_read_file(&content, path, PICTURE_LARGEST_CAR, walk->err);
    if (status == GH_OK)
        status = unpack(walk, id, (const uint8_t *)buffer_text(&content), content.size, walk->err);
    buffer_free(&content);
    return status;
}

static gh_status copy_photos(const char *from, const char *to, gh_error *err)
{
    struct walk walk = {from, copy_photo, err, to};
    TRY(walk_pictures(&walk, false));
    return walk.bytes ? sync_disk(to, err) : GH_OK;
}

gh_status backup_set_photos_aside(const char *folder, const char *database, gh_error *err)
{
    char aside[PATH_MAX];
    int64_t bytes;
    TRY(backup_measure_pictures(folder, false, &bytes, err));
    if (bytes == 0)
        return GH_OK;
    text_format(aside, sizeof aside, "%s-photos", database);
    TRY(site_make_folder(aside, err));
    return copy_photos(folder, aside, err);
}

gh_status backup_take_back_photos(const char *database, const char *folder, gh_error *err)
{
    char aside[PATH_MAX];
    text_format(aside, sizeof aside, "%s-photos", database);
    return access(aside, F_OK) == 0 ? copy_photos(aside, folder, err) : GH_OK;
}
