/* Reads a route's fields from its command's options. The server is what checks them. */
#include <stdio.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

#include "api/router.h"
#include "base/base.h"
#include "base/text.h"
#include "cli/site/site_command.h"
#include "cli/terminal.h"
#include "cli/text_input.h"

enum {
    SECRET_SIZE = 4096,
    LARGEST_JSON_FILE = 1024 * 1024,
};

const char *site_option_name(const char *prefix, const char *field, char name[OPTION_NAME_SIZE])
{
    text_format(name, OPTION_NAME_SIZE, "%s%s", prefix, field);
    text_replace(name, '_', '-');
    return name;
}

static bool read_line(char line[SECRET_SIZE])
{
    if (!fgets(line, SECRET_SIZE, stdin))
        return false;
    line[strcspn(line, "\r\n")] = '\0';
    return true;
}

static bool read_unseen(const char *name, const char *suffix, char line[SECRET_SIZE])
{
    struct termios before, quiet;
    if (tcgetattr(STDIN_FILENO, &before) != 0)
        return false;
    quiet = before;
    quiet.c_lflag &= ~(tcflag_t)ECHO;
    cli_catch_interrupts(); /* So that Ctrl-C does not leave the echo off. */
    tcsetattr(STDIN_FILENO, TCSANOW, &quiet);
    fprintf(stderr, "%s%s: ", name, suffix);
    bool read = read_line(line);
    tcsetattr(STDIN_FILENO, TCSANOW, &before);
    fputc('\n', stderr);
    return read;
}

static gh_status read_secret(struct cli *cli, const char *name, char secret[SECRET_SIZE])
{
    char again[SECRET_SIZE];
    bool asks = isatty(STDIN_FILENO);
    if (asks ? !read_unseen(name, "", secret) || !read_unseen(name, " (again)", again)
             : !read_line(secret))
        return FAIL(cli->err, GH_INVALID,
                    "--%s is required: type it when asked, or send it on standard input", name);
    if (asks && !text_equal(secret, again))
        return FAIL(cli->err, GH_REFUSED, "the two do not match, so nothing was done");
    return GH_OK;
}

/* JSON as it is typed, or from @FILE. */
static gh_status read_json(struct cli *cli, const char *name, const char *text, json_t **value)
{
    struct buffer file = {0};
    json_error_t fault;
    gh_status status =
        *text == '@' ? cli_read_text(cli, text + 1, LARGEST_JSON_FILE, &file) : GH_OK;
    *value = json_loads(*text == '@' ? buffer_text(&file) : text, JSON_REJECT_DUPLICATES, &fault);
    buffer_free(&file);
    if (status == GH_OK && !*value)
        return FAIL(cli->err, GH_INVALID, "--%s is not valid JSON: see line %d, column %d", name,
                    fault.line, fault.column);
    return status;
}

static gh_status read_one(struct cli *cli, const struct field *field, const char *name,
                          const char *text, json_t **value)
{
    if (*text && (field->type == FIELD_OBJECT || field->type == FIELD_LIST))
        return read_json(cli, name, text, value);
    *value = field_from_text(field, text);
    return *value ? GH_OK : FAIL(cli->err, GH_INVALID, "--%s is not UTF-8 text", name);
}

static gh_status read_items(struct cli *cli, const struct field *field, const char *name,
                            json_t *list)
{
    const char *text;
    for (size_t i = 0; (text = cli_text_at(cli, name, i)); i++) {
        json_t *item = json_loads(text, 0, NULL);
        if (!json_is_array(item)) {
            json_decref(item);
            TRY(read_one(cli, field->item, name, text, &item));
        }
        /* The whole list may be given at once, as JSON. */
        bool whole = json_is_array(item) && field->item->type != FIELD_LIST;
        int fault = whole ? json_array_extend(list, item) : json_array_append(list, item);
        json_decref(item);
        if (fault)
            return FAIL_MEMORY(cli->err);
    }
    return GH_OK;
}

static gh_status read_flag(struct cli *cli, const struct field *field, const char *name,
                           json_t **value)
{
    char opposite[OPTION_NAME_SIZE];
    bool yes = cli_has(cli, name),
         no = cli_has(cli, site_option_name("no-", field->name, opposite));
    if (yes && no)
        return FAIL(cli->err, GH_INVALID, "give --%s or --%s, not both", name, opposite);
    *value = yes || no ? json_boolean(yes) : NULL;
    return GH_OK;
}

/* Leaves *value NULL for a field that was not given. */
static gh_status read_field(struct cli *cli, const struct field *field, json_t **value)
{
    char name[OPTION_NAME_SIZE], secret[SECRET_SIZE];
    const char *text = cli_text(cli, site_option_name("", field->name, name));
    if (field->type == FIELD_BOOL)
        return read_flag(cli, field, name, value);
    if (field->type == FIELD_LIST && text) {
        *value = json_array();
        bool emptied = !*text && !cli_text_at(cli, name, 1);
        return emptied ? GH_OK : read_items(cli, field, name, *value);
    }
    if (field->secret && (text ? text_equal(text, "-") : field->required)) {
        TRY(read_secret(cli, name, secret));
        text = secret;
    }
    return text ? read_one(cli, field, name, text, value) : GH_OK;
}

/* When the path's field was given as a positional argument, the option of the same name is meant
 * as its alias. */
static gh_status apply_alias(struct cli *cli, const struct field *field, json_t *input)
{
    json_t *meant = json_object_get(input, field->alias), *current;
    if (!cli_has(cli, OPTION_CURRENT))
        return GH_OK;
    if (meant && json_object_get(input, field->name))
        return FAIL(cli->err, GH_INVALID, "%s is given twice", field->alias);
    if (meant && json_object_set(input, field->name, meant) != 0)
        return FAIL_MEMORY(cli->err);
    TRY(read_one(cli, field, field->alias, cli_text(cli, OPTION_CURRENT), &current));
    return json_object_set_new(input, field->alias, current) == 0 ? GH_OK : FAIL_MEMORY(cli->err);
}

gh_status site_command_input(struct cli *cli, const struct route *route, json_t *input)
{
    const struct field *field;
    for (size_t i = 0; (field = route_field_at(route, i)); i++) {
        json_t *value = NULL;
        gh_status status = read_field(cli, field, &value);
        if (value && json_object_set_new(input, field->name, value) != 0)
            return FAIL_MEMORY(cli->err);
        TRY(status);
        if (field->alias)
            TRY(apply_alias(cli, field, input));
    }
    return GH_OK;
}
