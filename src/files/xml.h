/* One pass over the XML of a workbook, within limits. Names come without their namespace prefix. */
#ifndef FILES_XML_H
#define FILES_XML_H

#include "util/buffer.h"

struct xml_reader {
    void (*start)(struct xml_reader *xml, const char *name, const char **attributes);
    void (*end)(struct xml_reader *xml, const char *name); /* May be NULL. */
    void *context;

    /* The two callbacks set this to report a failure. */
    gh_status status;
    bool finished;
    bool collecting; /* Add character data to `text`. */
    struct buffer text;
};

struct xml_source {
    int64_t (*read)(void *self, void *chunk, size_t size); /* 0 at the end, -1 if damaged. */
    void *self;
    const char *encoding; /* NULL believes the document. */
};

gh_status xml_read(const struct xml_source *source, struct xml_reader *xml, gh_error *err);
/* Reads UTF-8, whatever encoding the document declares. */
gh_status xml_read_text(const char *text, struct xml_reader *xml, gh_error *err);
gh_status xml_damaged(gh_error *err);

/* "" if it is absent. */
const char *xml_attribute(const char **attributes, const char *name);

enum {
    XML_MOST_COUNT = 1 << 24 /* More than any sheet has rows. */
};

/* An attribute that counts rows or columns, cut down to XML_MOST_COUNT. */
uint32_t xml_count(const char **attributes, const char *name, uint32_t otherwise);

#endif
