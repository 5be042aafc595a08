#include "cli/command.h"

#include <stdlib.h>
#include <string.h>

#include "base/base.h"
#include "base/text.h"

static const struct cli_option common_options[] = {
    {"json", OPTION_FLAG, NULL, "Print one JSON object a line."},
    {"help", OPTION_FLAG, NULL, "Show this help."},
    {0},
};

const struct cli_option *command_option(const struct command *command, size_t index)
{
    const struct cli_option *const lists[] = {command->options, command->shared, common_options};
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        for (const struct cli_option *option = lists[i]; option && option->name; option++)
            if (index-- == 0)
                return option;
    return NULL;
}

bool command_is_below(const char *words, const char *parent)
{
    return *parent == '\0' || (text_starts_with(words, parent) && words[strlen(parent)] == ' ');
}

const struct command_entry *command_table_find(const struct command_table *table, const char *words)
{
    const struct command_entry *heading = NULL;
    for (size_t i = 0; i < table->count; i++) {
        if (!text_equal(table->items[i].command.words, words))
            continue;
        if (table->items[i].command.run)
            return &table->items[i];
        heading = &table->items[i];
    }
    return heading;
}

gh_status command_table_add(struct command_table *table, enum section section,
                            const struct command *command, gh_error *err)
{
    if (!command->run && command_table_find(table, command->words))
        return GH_OK;
    return ARRAY_PUSH(table, (struct command_entry){*command, section}) ? GH_OK : FAIL_MEMORY(err);
}

void *command_table_alloc(struct command_table *table, size_t size)
{
    if (!ARRAY_RESERVE(&table->owned, 1))
        return NULL;
    return table->owned.items[table->owned.count++] = calloc(1, size);
}

static gh_status add_group(struct command_table *table, const struct command_group *group,
                           gh_error *err)
{
    for (const struct command *listed = group->commands; listed && listed->words; listed++) {
        struct command command = *listed;
        if (!command.shared)
            command.shared = group->shared;
        TRY(command_table_add(table, group->section, &command, err));
    }
    return group->generate ? group->generate(table, err) : GH_OK;
}

gh_status command_table_load(struct command_table *table, gh_error *err)
{
    for (const struct command_group *const *group = cli_command_groups; *group; group++)
        TRY(add_group(table, *group, err));
    return GH_OK;
}

void command_table_free(struct command_table *table)
{
    for (size_t i = 0; i < table->owned.count; i++)
        free(table->owned.items[i]);
    ARRAY_FREE(&table->owned);
    ARRAY_FREE(table);
}
