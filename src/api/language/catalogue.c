/*
 * Reads the MO format of gettext's manual. gettext() itself cannot serve: it takes one language
 * from the process's environment, and only where that language's locale is installed.
 */
#include "api/language/catalogue.h"

#include <assert.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "base/cursor.h"
#include "base/message.h"
#include "util/embedded.h"

#define MO_MAGIC 0x950412DE

extern const struct embedded_file chinese_catalogue[], chinese_glossary[];

static struct catalogue messages, glossary;

/* A row of a table is a string's length and its offset. */
static const char *string_at(const struct embedded_file *file, uint32_t table, uint32_t row)
{
    struct reader in = reader_of(file->bytes, file->size);
    read_skip(&in, table + 8 * row + 4);
    uint32_t offset = read_le32(&in);
    assert(!in.overrun && offset < file->size);
    return (const char *)file->bytes + offset;
}

static void load(struct catalogue *catalogue, const struct embedded_file *file)
{
    struct reader in = reader_of(file->bytes, file->size);
    uint32_t magic = read_le32(&in), revision = read_le32(&in), count = read_le32(&in);
    uint32_t ids = read_le32(&in), translations = read_le32(&in);
    assert(magic == MO_MAGIC && revision == 0);
    /* The first row is the catalogue's header. */
    for (uint32_t row = 1; row < count; row++) {
        struct translation entry = {string_at(file, ids, row), string_at(file, translations, row)};
        if (!ARRAY_PUSH(catalogue, entry)) {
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

const struct catalogue *catalogue_of_messages(void)
{
    return once_loaded(&messages);
}

const struct catalogue *catalogue_of_frames(void)
{
    return once_loaded(&glossary);
}

/*
 * PRId64 is "ld" on one machine and "lld" on another, and arguments are text by now. So a key has
 * plain "%d", as scripts/messages.sh writes it. `key` has room for all of the id.
 */
static void make_key(const char *id, char *key)
{
    size_t size;
    for (const char *conversion; (conversion = message_next_conversion(id, &size));)
        for (; id < conversion + size; id++)
            if (id < conversion || !strchr("hljzt", *id))
                *key++ = *id;
    memcpy(key, id, strlen(id) + 1);
}

static int by_english(const void *key, const void *entry)
{
    return strcmp(key, ((const struct translation *)entry)->english);
}

const char *catalogue_lookup(const char *id)
{
    const struct catalogue *catalogue = catalogue_of_messages();
    char key[sizeof((gh_error){0}).message];
    if (strlen(id) >= sizeof key || catalogue->count == 0)
        return id;
    make_key(id, key);
    const struct translation *found =
        bsearch(key, catalogue->items, catalogue->count, sizeof *found, by_english);
    return found ? found->chinese : id;
}
