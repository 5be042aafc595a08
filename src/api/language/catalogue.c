/* Reads as much of the PO format as scripts/messages.sh writes: no plurals, and no contexts. */
#include "api/language/catalogue.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "util/embedded.h"

extern const struct embedded_file chinese_catalogue[], chinese_glossary[];

static struct catalogue messages, glossary;

/* The string that a line quotes, unescaped in place. */
static const char *unquote(char *line)
{
    char *start = strchr(line, '"') + 1, *out = start;
    for (const char *in = start; *in && *in != '"'; in++)
        *out++ = *in == '\\' && in[1] ? *++in : *in;
    *out = '\0';
    return start;
}

static void load(struct catalogue *catalogue, const struct embedded_file *file)
{
    const char *english = "";
    catalogue->text = strdup((const char *)file->bytes);
    for (char *rest = catalogue->text; rest;) {
        char *line = strsep(&rest, "\n");
        if (text_starts_with(line, "msgid \""))
            english = unquote(line);
        if (!text_starts_with(line, "msgstr \""))
            continue;
        struct message message = {english, unquote(line)};
        if (*message.english && *message.chinese && !ARRAY_PUSH(catalogue, message)) {
            ARRAY_FREE(catalogue);
            return;
        }
    }
}

static void load_both(void)
{
    load(&messages, chinese_catalogue);
    load(&glossary, chinese_glossary);
}

static const struct catalogue *once_loaded(const struct catalogue *catalogue)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, load_both);
    return catalogue;
}

const struct catalogue *catalogue_get(void)
{
    return once_loaded(&messages);
}

const struct catalogue *catalogue_of_frames(void)
{
    return once_loaded(&glossary);
}
