#include "files/package.h"

#include "base/base.h"
#include "base/text.h"
#include "files/table.h"

enum {
    NAME_SIZE = 512
};

struct unpacking {
    zip_file_t *file;
    /* Bytes left of the size that the archive declares. A part that runs past it is damaged. */
    uint64_t left;
};

gh_status package_open(struct package *package, const uint8_t *bytes, size_t size, gh_error *err)
{
    zip_source_t *source = zip_source_buffer_create(bytes, size, 0, NULL);

    *package = (struct package){.err = err};
    if (!source)
        return FAIL_MEMORY(err);
    package->zip = zip_open_from_source(source, ZIP_RDONLY, NULL);
    if (package->zip)
        return GH_OK;
    zip_source_free(source);
    return xml_damaged(err);
}

void package_close(struct package *package)
{
    if (package->zip)
        zip_discard(package->zip);
    package->zip = NULL;
}

/* Some writers put backslashes in the names, or a slash before them. Negative if it is absent. */
static zip_int64_t locate(const struct package *package, const char *part)
{
    char name[NAME_SIZE];
    zip_int64_t index = zip_name_locate(package->zip, part, ZIP_FL_NOCASE);

    if (index >= 0 || !*part)
        return index;
    text_format(name, sizeof name, "/%s", part);
    index = zip_name_locate(package->zip, name, ZIP_FL_NOCASE);
    text_replace(name, '/', '\\');
    return index >= 0 ? index : zip_name_locate(package->zip, name + 1, ZIP_FL_NOCASE);
}

bool package_has(const struct package *package, const char *part)
{
    return locate(package, part) >= 0;
}

static int64_t unpack(void *self, void *chunk, size_t room)
{
    struct unpacking *part = self;
    zip_int64_t size = zip_fread(part->file, chunk, room);

    if (size < 0 || (uint64_t)size > part->left)
        return -1;
    part->left -= (uint64_t)size;
    return size;
}

gh_status package_read(struct package *package, const char *part, struct xml_reader *xml)
{
    zip_int64_t index = locate(package, part);
    zip_stat_t entry;

    if (index < 0 || zip_stat_index(package->zip, (zip_uint64_t)index, 0, &entry) != 0)
        return xml_damaged(package->err);
    if (entry.size > MIB(TABLE_MAX_UNPACKED_MIB) - package->unpacked)
        return FAIL(package->err, GH_LIMIT, "the workbook unpacks to more than %d MiB",
                    TABLE_MAX_UNPACKED_MIB);
    package->unpacked += entry.size;

    struct unpacking unpacking = {zip_fopen_index(package->zip, entry.index, 0), entry.size};
    if (!unpacking.file)
        return xml_damaged(package->err);

    gh_status status = xml_read(&(struct xml_source){unpack, &unpacking}, xml, package->err);
    zip_fclose(unpacking.file);
    return status;
}
