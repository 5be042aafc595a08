/*
 * Workbooks. A changed zip file fails its own checks, so an input is the parts instead: a name, a
 * zero byte, the XML, a zero byte, and so on. They are zipped here.
 */
#include <zip.h>

#include "fuzz.h"

static void add_parts(zip_t *archive, const char *parts, const char *end)
{
    while (parts < end && parts + strlen(parts) < end) {
        const char *name = parts, *xml = name + strlen(name) + 1;
        zip_source_t *source = zip_source_buffer(archive, xml, strlen(xml), 0);
        zip_int64_t index = zip_file_add(archive, name, source, 0);
        if (index < 0)
            zip_source_free(source);
        else
            zip_set_file_compression(archive, (zip_uint64_t)index, ZIP_CM_STORE, 0);
        parts = xml + strlen(xml) + 1;
    }
}

static void read_zipped(zip_source_t *file)
{
    zip_stat_t facts;
    REQUIRE(zip_source_stat(file, &facts) == 0 && zip_source_open(file) == 0);
    uint8_t *bytes = malloc(facts.size);
    REQUIRE(bytes && zip_source_read(file, bytes, facts.size) == (zip_int64_t)facts.size);
    zip_source_close(file);
    fuzz_table(bytes, facts.size);
    free(bytes);
}

void fuzz_one(const uint8_t *bytes, size_t size)
{
    char *parts = calloc(size + 1, 1);
    zip_source_t *file = zip_source_buffer_create(NULL, 0, 0, NULL);
    zip_t *archive = zip_open_from_source(file, ZIP_TRUNCATE, NULL);
    REQUIRE(parts && archive);
    zip_source_keep(file);
    add_parts(archive, memcpy(parts, bytes, size), parts + size);
    if (zip_get_num_entries(archive, 0) > 0 && zip_close(archive) == 0)
        read_zipped(file);
    else
        zip_discard(archive);
    zip_source_free(file);
    free(parts);
}
