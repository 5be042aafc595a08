/* The command table as a tree. */
#include <string.h>

#include "base/base.h"
#include "base/text.h"
#include "cli/reference/reference.h"

static gh_status add_level(const struct command_table *table, struct outline *outline,
                           const struct command_entry *from, size_t length, gh_error *err)
{
    static const struct command blank = {.summary = ""};
    struct level level = {.section = from->section};
    text_format(level.words, sizeof level.words, "%.*s", (int)length, from->command.words);
    for (size_t i = 0; i < outline->count; i++)
        if (text_equal(outline->items[i].words, level.words))
            return GH_OK;
    const struct command_entry *entry = command_table_find(table, level.words);
    level.command = entry ? &entry->command : &blank;
    if (entry)
        level.section = entry->section;
    return ARRAY_PUSH(outline, level) ? GH_OK : FAIL_MEMORY(err);
}

gh_status outline_make(const struct command_table *table, struct outline *outline, gh_error *err)
{
    for (size_t i = 0; i < table->count; i++) {
        const char *words = table->items[i].command.words;
        for (size_t length = 0, whole = strlen(words); length <= whole; length++)
            if (length == 0 || length == whole || words[length] == ' ')
                TRY(add_level(table, outline, &table->items[i], length, err));
    }
    return GH_OK;
}

const char *level_word_below(const struct level *level, const struct level *parent)
{
    if (level == parent || !command_is_below(level->words, parent->words))
        return NULL;
    const char *rest = level->words + strlen(parent->words) + (*parent->words != '\0');
    return strchr(rest, ' ') ? NULL : rest;
}

const struct cli_option *level_option(const struct level *level, size_t index)
{
    return level->command->run ? command_option(level->command, index) : NULL;
}
