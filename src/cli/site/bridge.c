/* Makes a site command, with its options and help, of each route that names one. */
#include <ctype.h>
#include <string.h>

#include "api/router.h"
#include "base/base.h"
#include "base/text.h"
#include "cli/site/site_command.h"
#include "cli/terminal.h"

enum {
    MOST_EXTRA_OPTIONS = 8
};

/* The command that is being made. Its memory is the table's. */
struct draft {
    struct command_table *table;
    struct cli_option *options;
    size_t count;
    bool failed;
};

static const struct {
    enum option_type type;
    const char *value;
} option_forms[] = {
    [FIELD_TEXT] = {OPTION_TEXT, "TEXT"},     [FIELD_NAME] = {OPTION_TEXT, "NAME"},
    [FIELD_INT] = {OPTION_INT, "N"},          [FIELD_BOOL] = {OPTION_FLAG, NULL},
    [FIELD_CHOICE] = {OPTION_CHOICE, "WORD"}, [FIELD_DATE] = {OPTION_TEXT, "DATE"},
    [FIELD_TIME] = {OPTION_TEXT, "TIME"},     [FIELD_CARD] = {OPTION_TEXT, "CARD"},
    [FIELD_LIST] = {OPTION_TEXT, "JSON"},     [FIELD_OBJECT] = {OPTION_TEXT, "JSON"},
};

GH_PRINTF(2, 3) static const char *keep(struct draft *draft, const char *format, ...)
{
    char text[1024];
    va_list args;
    va_start(args, format);
    text_vformat(text, sizeof text, format, args);
    va_end(args);
    char *kept = command_table_alloc(draft->table, strlen(text) + 1);
    draft->failed |= !kept;
    return kept ? memcpy(kept, text, strlen(text)) : "";
}

static void add_option(struct draft *draft, struct cli_option option)
{
    draft->options[draft->count++] = option;
}

static const char *describe(struct draft *draft, const struct field *field,
                            const struct field *each, bool shows_choices)
{
    char choices[800] = "", members[400] = "";
    for (size_t i = 0; each->choices && each->choices[i] && !shows_choices; i++)
        text_append(choices, sizeof choices, "%s%s%s", i ? ", " : " One of: ", each->choices[i],
                    each->choices[i + 1] ? "" : ".");
    for (const struct field *member = each->members; member && member->name; member++)
        text_append(members, sizeof members, "%s%s%s",
                    *members ? ", " : " Its members: ", member->name, member[1].name ? "" : ".");
    bool is_list = field->type == FIELD_LIST;
    return keep(draft, "%s%s%s%s%s%s", field->help ? field->help : "", choices, members,
                each->type == FIELD_OBJECT ? " @FILE reads it from a file." : "",
                field->nullable && field->type != FIELD_BOOL ? " '' clears it." : "",
                !field->secret || is_list ? ""
                : field->required         ? " Unless given, it is asked for, or read from "
                                            "standard input."
                                          : " Give - to be asked for it, or to send it on "
                                            "standard input.");
}

static const char *shout(struct draft *draft, const char *name)
{
    char upper[OPTION_NAME_SIZE];
    text_copy(upper, sizeof upper, name);
    for (char *at = upper; *at; at++)
        *at = (char)toupper((uint8_t)*at);
    return keep(draft, "%s", upper);
}

static void add_field(struct draft *draft, const struct field *field, enum field_place place)
{
    char name[OPTION_NAME_SIZE];
    const struct field *each = field->type == FIELD_LIST ? field->item : field;
    struct cli_option option = {
        keep(draft, "%s", site_option_name("", field->name, name)),
        option_forms[each->type].type,
        place == IN_PATH ? shout(draft, field->name) : option_forms[each->type].value,
        .required = place == IN_PATH || (field->required && !field->secret),
        .positional = place == IN_PATH,
        .repeats = each != field,
    };
    /* The parser would refuse '', '-' or JSON for a number, and would repeat a secret. */
    bool typed = !field->nullable && !field->secret && !option.repeats;
    if (field->type == FIELD_BOOL) {
        option.required = false;
    } else if (!typed) {
        option.type = OPTION_TEXT;
    } else if (field->type == FIELD_CHOICE) {
        option.choices = field->choices;
    } else if (field->type == FIELD_INT && field->max != INT64_MAX) {
        option.min = field->min;
        option.max = field->max;
    }
    option.help = describe(draft, field, each, option.choices != NULL);
    add_option(draft, option);
    if (field->type == FIELD_BOOL && place == IN_BODY && !text_equal(field->name, "dry_run"))
        add_option(draft, (struct cli_option){keep(draft, "no-%s", name), OPTION_FLAG, NULL,
                                              keep(draft, "The opposite of --%s.", name)});
}

/* The positional argument gives up its option's name. That option then names either the thing
 * itself or, beside a positional argument, its new name. */
static void add_alias(struct draft *draft, const struct field *aliased)
{
    struct cli_option *bare = &draft->options[draft->count - 1];
    bare->name = OPTION_CURRENT;
    bare->required = false;
    add_option(draft, (struct cli_option){aliased->alias, OPTION_TEXT, "NAME", aliased->help});
}

static void add_options(struct draft *draft, const struct route *route)
{
    static const char *const formats[] = {"csv", "xlsx", NULL};
    for (const char *at = route->path; (at = strchr(at, '{')); at++) {
        char name[OPTION_NAME_SIZE];
        text_format(name, sizeof name, "%.*s", (int)strcspn(at + 1, "}"), at + 1);
        add_field(draft, field_named(route->fields, name), IN_PATH);
        if (field_with_alias(route->fields, name))
            add_alias(draft, field_with_alias(route->fields, name));
    }
    if (route->upload_limit)
        add_option(draft, (struct cli_option){"file", OPTION_PATH, "FILE",
                                              "The file to send, or - for standard input.",
                                              .required = true, .positional = true});
    const struct field *field;
    for (size_t i = 0; (field = route_field_at(route, i)); i++)
        if (route_field_place(route, field) != IN_PATH)
            add_field(draft, field, route_field_place(route, field));
    if (route_largest_page(route))
        add_option(draft, (struct cli_option){"all", OPTION_FLAG, NULL, "Show every page."});
    if (route->columns && !field_named(route->fields, "format"))
        add_option(draft, (struct cli_option){"format", OPTION_CHOICE, NULL,
                                              "Export the whole list as a spreadsheet.",
                                              .choices = formats});
    if (text_equal(route->method, "GET") || route->download)
        add_option(draft, (struct cli_option)CLI_OPTION_OUTPUT);
    if (route->confirm)
        add_option(draft, (struct cli_option)CLI_OPTION_YES);
    add_option(draft, (struct cli_option)CLI_OPTION_DATA);
}

static enum section section_of(const struct route_group *group)
{
    static const char *const people[] = {"attendance", "cards",  "door options", "doors", "people",
                                         "policy",     "roster", "sync",         NULL};
    static const char *const money[] = {"cashier", "desk",    "lots",    "parking",
                                        "passes",  "tariffs", "wallets", NULL};
    if (text_index(people, group->name) >= 0)
        return SECTION_PEOPLE;
    return text_index(money, group->name) >= 0 ? SECTION_MONEY : SECTION_SITE;
}

static gh_status add_command(struct command_table *table, enum section section,
                             const struct route *route, gh_error *err)
{
    size_t most = MOST_EXTRA_OPTIONS;
    const struct field *field;
    for (size_t i = 0; (field = route_field_at(route, i)); i++)
        most += field->type == FIELD_BOOL ? 2 : 1;
    struct draft draft = {table, command_table_alloc(table, most * sizeof *draft.options)};
    const char **examples = command_table_alloc(table, 2 * sizeof *examples);
    if (!draft.options || !examples)
        return FAIL_MEMORY(err);
    add_options(&draft, route);
    const char *example = route->example ? route->example : "";
    examples[0] =
        keep(&draft, "gatehouse %s %s%s--data site", route->command, example, *example ? " " : "");
    const struct command command = {
        route->command,
        route->summary,
        site_command_run,
        draft.options,
        examples,
        keep(&draft, "In the API: %s " API_PREFIX "%s", route->method, route->path),
        .data = route,
    };
    return draft.failed ? FAIL_MEMORY(err) : command_table_add(table, section, &command, err);
}

static gh_status generate(struct command_table *table, gh_error *err)
{
    for (const struct route_group *const *group = api_route_groups; *group; group++) {
        const struct route_heading *heading = (*group)->headings;
        for (; heading && heading->words; heading++)
            TRY(command_table_add(table, section_of(*group),
                                  &(struct command){heading->words, heading->summary}, err));
        for (const struct route *route = (*group)->routes; route->method; route++)
            if (route->command)
                TRY(add_command(table, section_of(*group), route, err));
    }
    return GH_OK;
}

const struct command_group route_commands = {SECTION_SITE, .generate = generate};
