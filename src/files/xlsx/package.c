#include "files/xlsx/package.h"

#include <expat.h>
#include <string.h>

#include "base/base.h"
#include "files/table.h"

enum {
    CHUNK_SIZE = 65536,
    /* No workbook comes near these, and Expat's time and memory grow with both. */
    DEEPEST = 64,
    LONGEST_STRETCH = 1 << 20, /* Bytes with no tag among them. */
};

struct pass {
    struct xml_reader *xml;
    XML_Parser parser;
    unsigned depth;
    size_t since_tag;
    bool malformed;
};

gh_status package_damaged(gh_error *err)
{
    return FAIL(err, GH_INVALID,
                "the file is damaged, or is not an xlsx workbook; save it again as xlsx or CSV");
}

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
    return package_damaged(err);
}

void package_close(struct package *package)
{
    if (package->zip)
        zip_discard(package->zip);
    package->zip = NULL;
}

static const char *local_name(const char *name)
{
    const char *colon = strchr(name, ':');

    return colon ? colon + 1 : name;
}

const char *xml_attribute(const char **attributes, const char *name)
{
    for (; *attributes; attributes += 2)
        if (strcmp(local_name(attributes[0]), name) == 0)
            return attributes[1];
    return "";
}

static bool is_going(const struct pass *pass)
{
    return pass->xml->status == GH_OK && !pass->xml->finished && !pass->malformed;
}

static void on_start(void *context, const char *name, const char **attributes)
{
    struct pass *pass = context;

    pass->since_tag = 0;
    pass->malformed |= ++pass->depth > DEEPEST;
    if (is_going(pass))
        pass->xml->start(pass->xml, local_name(name), attributes);
}

static void on_end(void *context, const char *name)
{
    struct pass *pass = context;

    pass->depth--;
    if (pass->xml->end && is_going(pass))
        pass->xml->end(pass->xml, local_name(name));
}

static void on_text(void *context, const char *text, int size)
{
    struct pass *pass = context;

    if (pass->xml->collecting && is_going(pass))
        buffer_append(&pass->xml->text, text, (size_t)size);
    pass->malformed |= pass->xml->text.size > LONGEST_STRETCH;
}

/* A workbook has no document type, and so no entities that could multiply. */
static void on_doctype(void *context, const char *name, const char *system, const char *public,
                       int has_subset)
{
    struct pass *pass = context;

    (void)name, (void)system, (void)public, (void)has_subset;
    pass->malformed = true;
    XML_StopParser(pass->parser, XML_FALSE);
}

/* `left` is what the archive says that the part unpacks to. One that goes on is damaged. */
static gh_status parse_file(struct pass *pass, zip_file_t *file, uint64_t left, gh_error *err)
{
    XML_SetUserData(pass->parser, pass);
    XML_SetElementHandler(pass->parser, on_start, on_end);
    XML_SetCharacterDataHandler(pass->parser, on_text);
    XML_SetStartDoctypeDeclHandler(pass->parser, on_doctype);
    for (zip_int64_t size = 1; size > 0 && is_going(pass); left -= (uint64_t)size) {
        void *chunk = XML_GetBuffer(pass->parser, CHUNK_SIZE);
        if (!chunk)
            return FAIL_MEMORY(err);
        size = zip_fread(file, chunk, CHUNK_SIZE);
        pass->since_tag += CHUNK_SIZE;
        if (size < 0 || (uint64_t)size > left || pass->since_tag > LONGEST_STRETCH ||
            XML_ParseBuffer(pass->parser, (int)size, size == 0) != XML_STATUS_OK)
            return package_damaged(err);
    }
    if (pass->xml->text.failed)
        return FAIL_MEMORY(err);
    return pass->malformed ? package_damaged(err) : pass->xml->status;
}

gh_status package_read(struct package *package, const char *part, struct xml_reader *xml)
{
    zip_stat_t entry;

    if (zip_stat(package->zip, part, ZIP_FL_NOCASE, &entry) != 0)
        return package_damaged(package->err);
    if (entry.size > MIB(TABLE_MAX_UNPACKED_MIB) - package->unpacked)
        return FAIL(package->err, GH_LIMIT, "the workbook unpacks to more than %d MiB",
                    TABLE_MAX_UNPACKED_MIB);
    package->unpacked += entry.size;

    zip_file_t *file = zip_fopen_index(package->zip, entry.index, 0);
    if (!file)
        return package_damaged(package->err);
    struct pass pass = {xml, XML_ParserCreate(NULL)};
    gh_status status =
        pass.parser ? parse_file(&pass, file, entry.size, package->err) : FAIL_MEMORY(package->err);
    XML_ParserFree(pass.parser);
    zip_fclose(file);
    buffer_free(&xml->text);
    return status;
}
