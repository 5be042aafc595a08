#include "site/pictures/files.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <sodium.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "base/base.h"
#include "base/text.h"

/* In these, 9 stands for a digit and x for a hex digit. An id goes on with an extension. */
#define PHOTO_PATTERN "photo-xxxxxxxxxxxxxxxxxxxxxxxx"
#define CAR_PATTERN   "car-99999999T999999-xxxxxxxxxxxx"
#define HOUR_PATTERN  "99999999T99"

static const struct picture_format jpeg = {"image/jpeg", ".jpg"}, png = {"image/png", ".png"};

const struct picture_format *picture_format_of(const uint8_t *bytes, size_t size)
{
    static const uint8_t jpeg_start[] = {0xFF, 0xD8, 0xFF};
    static const uint8_t png_start[] = {0x89, 'P', 'N', 'G', '\r', '\n', 0x1A, '\n'};
    if (size > sizeof jpeg_start && memcmp(bytes, jpeg_start, sizeof jpeg_start) == 0)
        return &jpeg;
    if (size > sizeof png_start && memcmp(bytes, png_start, sizeof png_start) == 0)
        return &png;
    return NULL;
}

bool picture_is_whole(const struct picture_format *format, const uint8_t *bytes, size_t size)
{
    const char *mark = format == &jpeg ? "\xFF\xD9" : "IEND";
    return memmem(bytes, size, mark, strlen(mark)) != NULL;
}

static void end_id(char id[PICTURE_ID_SIZE], unsigned random_bytes,
                   const struct picture_format *format)
{
    uint8_t bytes[PICTURE_ID_SIZE / 2];
    randombytes_buf(bytes, random_bytes);
    for (unsigned i = 0; i < random_bytes; i++)
        text_append(id, PICTURE_ID_SIZE, "%02x", bytes[i]);
    text_append(id, PICTURE_ID_SIZE, "%s", format->extension);
}

void picture_new_photo_id(const struct picture_format *format, char id[PICTURE_ID_SIZE])
{
    text_copy(id, PICTURE_ID_SIZE, "photo-");
    end_id(id, 12, format);
}

void picture_car_id_start(int64_t time, char id[PICTURE_ID_SIZE])
{
    time_t instant = (time_t)time;
    struct tm parts = {0};
    gmtime_r(&instant, &parts);
    if (strftime(id, PICTURE_ID_SIZE, "car-%Y%m%dT%H%M%S-", &parts) == 0)
        *id = '\0';
}

void picture_new_car_id(const struct picture_format *format, int64_t time, char id[PICTURE_ID_SIZE])
{
    picture_car_id_start(time, id);
    end_id(id, 6, format);
}

/* What follows the pattern, or NULL if the text does not begin with it. */
static const char *after_pattern(const char *id, const char *pattern)
{
    for (; *pattern; pattern++, id++) {
        bool is_digit = *id >= '0' && *id <= '9', is_hex = is_digit || (*id >= 'a' && *id <= 'f');
        if (*pattern == '9' ? !is_digit : *pattern == 'x' ? !is_hex : *id != *pattern)
            return NULL;
    }
    return id;
}

static bool fits(const char *id, const char *pattern)
{
    const char *rest = after_pattern(id, pattern);
    return text_equal(rest, jpeg.extension) || text_equal(rest, png.extension);
}

enum picture_kind picture_kind_of(const char *id)
{
    if (fits(id, PHOTO_PATTERN))
        return PICTURE_PHOTO;
    return fits(id, CAR_PATTERN) ? PICTURE_CAR : PICTURE_NO_KIND;
}

bool picture_path(const char *folder, const char *id, char path[PATH_MAX])
{
    switch (picture_kind_of(id)) {
    case PICTURE_PHOTO:
        return text_format(path, PATH_MAX, "%s/" PICTURE_PHOTOS_FOLDER "/%s", folder, id);
    case PICTURE_CAR:
        return text_format(path, PATH_MAX, "%s/" PICTURE_CARS_FOLDER "/%.*s/%s", folder,
                           (int)strlen(HOUR_PATTERN), id + strlen("car-"), id);
    case PICTURE_NO_KIND:
        break;
    }
    return false;
}

/* Calls `act` on each folder between the data folder and the file at `path`. */
static void on_each_folder(const char *folder, char *path, void (*act)(const char *path))
{
    for (char *slash = path + strlen(folder); (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        act(path);
        *slash = '/';
    }
}

/* A failure is ignored here. If it matters, creating the file fails too. */
static void make_folder(const char *path)
{
    mkdir(path, 0700);
}

/* A failure is ignored, since not every file system can sync a folder. */
static void sync_folder(const char *path)
{
    int fd = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (fd >= 0) {
        fsync(fd);
        close(fd);
    }
}

static int write_all(int fd, const uint8_t *bytes, size_t size)
{
    while (size > 0) {
        ssize_t written = write(fd, bytes, size);
        if (written < 0 && errno != EINTR)
            return errno;
        if (written > 0) {
            bytes += written;
            size -= (size_t)written;
        }
    }
    return 0;
}

int picture_write(const char *folder, const char *id, const uint8_t *bytes, size_t size,
                  bool durably)
{
    const int flags = O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC;
    char path[PATH_MAX];
    if (!picture_path(folder, id, path))
        return EINVAL;
    int fd = open(path, flags, 0600);
    if (fd < 0 && errno == ENOENT) {
        on_each_folder(folder, path, make_folder);
        fd = open(path, flags, 0600);
    }
    if (fd < 0)
        return errno;
    int fault = write_all(fd, bytes, size);
    if (!fault && durably && fsync(fd) != 0)
        fault = errno;
    if (close(fd) != 0 && !fault)
        fault = errno;
    if (fault)
        unlink(path);
    else if (durably)
        on_each_folder(folder, path, sync_folder);
    return fault;
}

static bool is_id(const char *name)
{
    return picture_kind_of(name) != PICTURE_NO_KIND;
}

static bool is_hour(const char *name)
{
    return text_equal(after_pattern(name, HOUR_PATTERN), "");
}

static int by_text(const void *one, const void *other)
{
    return strcmp(((const struct picture_name *)one)->text,
                  ((const struct picture_name *)other)->text);
}

static gh_status list(const char *path, bool (*wanted)(const char *name),
                      struct picture_names *names, gh_error *err)
{
    names->count = 0;
    DIR *listing = opendir(path);
    if (!listing && (errno == ENOENT || errno == ENOTDIR))
        return GH_OK;
    if (!listing)
        return FAIL(err, GH_STORAGE, "cannot read %s: %s", path, strerror(errno));
    bool has_memory = true;
    for (const struct dirent *entry; has_memory && (entry = readdir(listing));) {
        struct picture_name name;
        if (wanted(entry->d_name) && text_copy(name.text, sizeof name.text, entry->d_name))
            has_memory = ARRAY_PUSH(names, name);
    }
    closedir(listing);
    if (names->count > 1)
        qsort(names->items, names->count, sizeof *names->items, by_text);
    return has_memory ? GH_OK : FAIL_MEMORY(err);
}

gh_status picture_list_photos(const char *folder, struct picture_names *ids, gh_error *err)
{
    char path[PATH_MAX];
    text_format(path, sizeof path, "%s/" PICTURE_PHOTOS_FOLDER, folder);
    return list(path, is_id, ids, err);
}

gh_status picture_list_hours(const char *folder, struct picture_names *hours, gh_error *err)
{
    char path[PATH_MAX];
    text_format(path, sizeof path, "%s/" PICTURE_CARS_FOLDER, folder);
    return list(path, is_hour, hours, err);
}

gh_status picture_list_cars(const char *folder, const char *hour, struct picture_names *ids,
                            gh_error *err)
{
    char path[PATH_MAX];
    text_format(path, sizeof path, "%s/" PICTURE_CARS_FOLDER "/%s", folder, hour);
    return list(path, is_id, ids, err);
}
