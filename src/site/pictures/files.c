#include "site/pictures/files.h"

#include <errno.h>
#include <fcntl.h>
#include <sodium.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "base/text.h"

/* In these, 9 stands for a digit and x for a hex digit. An extension follows. */
#define PHOTO_PATTERN "photo-xxxxxxxxxxxxxxxxxxxxxxxx"
#define CAR_PATTERN   "car-99999999T999999-xxxxxxxxxxxx"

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

void picture_new_car_id(const struct picture_format *format, int64_t time, char id[PICTURE_ID_SIZE])
{
    time_t instant = (time_t)time;
    struct tm parts = {0};
    gmtime_r(&instant, &parts);
    if (strftime(id, PICTURE_ID_SIZE, "car-%Y%m%dT%H%M%S-", &parts) == 0)
        *id = '\0';
    end_id(id, 6, format);
}

static bool fits(const char *id, const char *pattern)
{
    for (; *pattern; pattern++, id++) {
        bool is_digit = *id >= '0' && *id <= '9', is_hex = is_digit || (*id >= 'a' && *id <= 'f');
        if (*pattern == '9' ? !is_digit : *pattern == 'x' ? !is_hex : *id != *pattern)
            return false;
    }
    return text_equal(id, jpeg.extension) || text_equal(id, png.extension);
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
                           (int)strlen("YYYYMMDDTHH"), id + strlen("car-"), id);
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

/* If a failure matters, the file cannot be made either. */
static void make_folder(const char *path)
{
    mkdir(path, 0700);
}

/* Not every file system can. */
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
