/* The zip archive of XML parts that an xlsx file is. */
#ifndef FILES_XLSX_PACKAGE_H
#define FILES_XLSX_PACKAGE_H

#include <zip.h>

#include "util/buffer.h"

struct package {
    zip_t *zip;
    uint64_t unpacked; /* So far, against the limit. */
    gh_error *err;
};

/* The bytes are borrowed until it is closed. Closing is safe after a failure. */
gh_status package_open(struct package *package, const uint8_t *bytes, size_t size, gh_error *err);
void package_close(struct package *package);

/* One pass over a part. Names come without their namespace prefix. */
struct xml_reader {
    void (*start)(struct xml_reader *xml, const char *name, const char **attributes);
    void (*end)(struct xml_reader *xml, const char *name); /* May be NULL. */
    void *context;

    /* For the two functions to set. */
    gh_status status;
    bool finished;
    bool collecting; /* Add character data to `text`. */
    struct buffer text;
};

gh_status package_read(struct package *package, const char *part, struct xml_reader *xml);
gh_status package_damaged(gh_error *err);

/* "" if it is absent. */
const char *xml_attribute(const char **attributes, const char *name);

#endif
