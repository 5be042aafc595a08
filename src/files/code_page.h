/* What text with no declared encoding looks like, judged by its runs of bytes above ASCII. */
#ifndef FILES_CODE_PAGE_H
#define FILES_CODE_PAGE_H

#include <gatehouse/api.h>

/* More than one of these may be true. */
struct code_page_looks {
    bool utf8, cyrillic, chinese, western;
    /* If the text would be odd as GB18030 or Windows-1252, a likelier code page; else NULL. */
    const char *rival_of_chinese, *rival_of_western;
};

struct code_page_looks code_page_examine(const uint8_t *bytes, size_t size);

#endif
