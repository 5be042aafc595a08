/* Reads as much of the PO format as scripts/messages.sh writes: no plurals, and no contexts. */
#include "api/language/catalogue.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "util/embedded.h"

extern const struct embedded_file chinese_catalogue[];

static struct catalogue catalogue;
static char *strings; /* The file's text, which the messages point into. */

/* The string that a line quotes, unescaped in place. */
static const char *unquote(char *line)
{
    char *start = strchr(line, '"') + 1, *out = start;
    for (const char *in = start; *in && *in != '"'; in++)
        *out++ = *in == '\\' && in[1] ? *++in : *in;
    *out = '\0';
    return start;
}

static void load(void)
{
    const char *english = "";
    strings = strdup((const char *)chinese_catalogue[0].bytes);
    for (char *rest = strings; rest;) {
        char *line = strsep(&rest, "\n");
        if (text_starts_with(line, "msgid \""))
            english = unquote(line);
        if (!text_starts_with(line, "msgstr \""))
            continue;
        struct message message = {english, unquote(line)};
        if (*message.english && *message.chinese && !ARRAY_PUSH(&catalogue, message)) {
            ARRAY_FREE(&catalogue);
            return;
        }
    }
}

const struct catalogue *catalogue_get(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, load);
    return &catalogue;
}
