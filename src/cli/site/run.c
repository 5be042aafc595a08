/* Runs a site command: makes its route's request, and prints the answer. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "api/answers/parking.h"
#include "api/router.h"
#include "base/base.h"
#include "base/text.h"
#include "cli/output.h"
#include "cli/site/site_command.h"
#include "cli/terminal.h"

struct job {
    struct cli *cli;
    const struct route *route;
    json_t *input;
    const char *format; /* Of a list that is wanted as a spreadsheet. */
    struct buffer upload;
    struct cli_table table;
    size_t rows;
};

static void append_value(struct buffer *path, const json_t *value)
{
    if (json_is_string(value)) {
        buffer_append_url_part(path, json_string_value(value));
    } else if (!json_is_null(value)) {
        char *text = json_dumps(value, JSON_COMPACT | JSON_ENCODE_ANY);
        path->failed |= !text;
        buffer_append_url_part(path, text ? text : "");
        free(text);
    }
}

static void append_argument(struct buffer *path, const char *name, const json_t *value)
{
    size_t index;
    json_t *item;
    json_array_foreach (value, index, item)
        append_argument(path, name, item);
    if (json_is_array(value))
        return;
    buffer_printf(path, "%c%s=", strchr(buffer_text(path), '?') ? '&' : '?', name);
    append_value(path, value);
}

static gh_status fill_path(const struct job *job, struct buffer *path)
{
    for (const char *at = job->route->path; *at++; at += strcspn(at, "/")) {
        size_t length = strcspn(at, "/");
        buffer_printf(path, "/%.*s", *at == '{' ? 0 : (int)length, at);
        size_t before = path->size;
        if (*at == '{')
            append_value(path, json_object_getn(job->input, at + 1, length - 2));
        if (*at == '{' && path->size == before)
            return FAIL(job->cli->err, GH_INVALID, "%.*s cannot be empty", (int)length - 2, at + 1);
    }
    return GH_OK;
}

static gh_status lay_out(const struct job *job, struct buffer *path, json_t *body)
{
    const struct route *route = job->route;
    TRY(fill_path(job, path));
    const struct field *field;
    for (size_t i = 0; (field = route_field_at(route, i)); i++) {
        json_t *value = json_object_get(job->input, field->name);
        enum field_place place = route_field_place(route, field);
        if (value && place == IN_QUERY)
            append_argument(path, field->name, value);
        else if (value && place == IN_BODY && json_object_set(body, field->name, value) != 0)
            return FAIL_MEMORY(job->cli->err);
    }
    if (job->format && !json_object_get(job->input, "format"))
        buffer_printf(path, "%cformat=%s", strchr(buffer_text(path), '?') ? '&' : '?', job->format);
    return path->failed ? FAIL_MEMORY(job->cli->err) : GH_OK;
}

static gh_status ask(struct job *job, json_t **answer)
{
    struct buffer path = {0};
    json_t *body = json_object();
    gh_status status = lay_out(job, &path, body);
    struct site_call call = {job->route->method, buffer_text(&path),
                             json_object_size(body) ? body : NULL, job->upload.bytes,
                             job->upload.size};
    if (status == GH_OK)
        status = site_command_call(job->cli, call, answer);
    json_decref(body);
    buffer_free(&path);
    /* A faulty file is refused. It is not a fault in how the command was used. */
    return status == GH_INVALID && job->upload.size > 0 ? GH_REFUSED : status;
}

/* Adds a page to the table. Leaves "after" in the input at the next page, if that is wanted. */
static gh_status print_page(struct job *job, json_t *page, bool *more)
{
    struct cli *cli = job->cli;
    json_t *next = json_object_get(page, "next"), *item;
    size_t index;
    json_array_foreach (json_object_get(page, "items"), index, item)
        TRY(cli_table_add(&job->table, json_incref(item)));
    job->rows += index;
    *more = next && cli_has(cli, "all");
    if (*more)
        return json_object_set(job->input, "after", next) == 0 ? GH_OK : FAIL_MEMORY(cli->err);

    cli_table_end(&job->table);
    if (next && !cli_has(cli, "limit"))
        fputs("There are more: add --all.\n", stderr);
    if (job->rows == 0)
        cli_say(cli, "There are none.");
    /* What a list has beside its items, such as totals. */
    json_object_del(page, "items");
    json_object_del(page, "next");
    return cli->json ? GH_OK : cli_print(cli, json_incref(page));
}

/* Copies those terms of a pass that differ in `other`, which is null if the pass is new. */
static json_t *differing_terms(json_t *pass, const json_t *other)
{
    /* The site works these out, so a file does not change them. */
    static const char *const derived[] = {"id", "person_id", "days_left", "blocked", "stay", NULL};
    static const char *const in_own_column[] = {"card", "holder", "plates", NULL};
    json_t *terms = json_object(), *value;
    const char *key;
    json_object_foreach (pass, key, value) {
        bool differs = json_is_object(other)
                           ? !json_equal(value, json_object_get(other, key))
                           : !json_is_null(value) && text_index(in_own_column, key) < 0;
        if (differs && text_index(derived, key) < 0 && json_object_set(terms, key, value) != 0) {
            json_decref(terms);
            return NULL;
        }
    }
    return terms;
}

/* Each change holds two whole passes, which are too wide to print, so only what differs shows. */
static gh_status print_pass_changes(struct cli *cli, const json_t *changes)
{
    struct cli_table table = {cli, "action row card holder plates before after"};
    gh_status status = GH_OK;
    for (size_t i = 0; status == GH_OK && i < json_array_size(changes); i++) {
        const json_t *change = json_array_get(changes, i);
        json_t *before = json_object_get(change, "before");
        json_t *after = json_object_get(change, "after");
        status = cli_table_add(
            &table,
            json_pack("{ss sO sO sO sO so so}", "action", json_is_object(before) ? "change" : "add",
                      "row", json_object_get(change, "row"), "card", json_object_get(after, "card"),
                      "holder", json_object_get(after, "holder"), "plates",
                      json_object_get(after, "plates"), "before", differing_terms(before, after),
                      "after", differing_terms(after, before)));
    }
    cli_table_end(&table);
    return status;
}

/* Takes an import's warnings and changes out of its answer. Only a dry run shows the changes. */
static gh_status print_import_lists(struct cli *cli, const struct route *route, json_t *answer)
{
    json_t *changes = json_object_get(answer, "changes"), *item;
    json_t *holidays = json_object_get(answer, "holidays");
    bool shown = json_is_true(json_object_get(answer, "dry_run"));
    gh_status status = shown ? cli_print_rows(cli, "column heading meaning source samples",
                                              json_object_get(answer, "columns"))
                             : GH_OK;
    size_t index;
    if (shown && status == GH_OK)
        status =
            route->answer == &pass_import_answer
                ? print_pass_changes(cli, changes)
                : cli_print_rows(cli, "action row card name pin_changed before after", changes);
    if (holidays && status == GH_OK)
        status = cli_print_rows(cli, "name from to counts_as", holidays);
    json_array_foreach (json_object_get(answer, "warnings"), index, item)
        cli_say(cli, "Warning: %s", json_string_value(item));
    if (!json_is_true(json_object_get(answer, "encoding_guessed")))
        json_object_del(answer, "encoding");
    json_object_del(answer, "encoding_guessed");
    json_object_del(answer, "columns");
    json_object_del(answer, "changes");
    json_object_del(answer, "holidays");
    json_object_del(answer, "warnings");
    return status;
}

static gh_status print_answer(struct job *job, json_t *answer, bool *more)
{
    if (job->route->columns && json_is_array(json_object_get(answer, "items")))
        return print_page(job, answer, more);
    if (!job->cli->json && job->route->upload_limit && json_object_get(answer, "warnings"))
        TRY(print_import_lists(job->cli, job->route, answer));
    if (json_object_size(answer) == 0)
        cli_say(job->cli, "Done.");
    return cli_print(job->cli, json_incref(answer));
}

/* --format, or else the one that the name of the --output implies. */
static const char *format_wanted(const struct cli *cli, const struct route *route)
{
    const char *output = cli_text(cli, "output");
    const char *extension = output ? strrchr(output, '.') : NULL;
    bool is_workbook = extension && strcasecmp(extension, ".xlsx") == 0;
    if (field_named(route->fields, "format"))
        return is_workbook ? "xlsx" : NULL;
    if (!route->columns || cli_has(cli, "format") || !output)
        return cli_text(cli, "format");
    return is_workbook ? "xlsx" : "csv";
}

static gh_status prepare(struct job *job)
{
    struct cli *cli = job->cli;
    const struct route *route = job->route;
    const char *folder;
    TRY(site_command_folder(cli, &folder));
    TRY(site_command_input(cli, route, job->input));
    if (route->upload_limit)
        TRY(buffer_read_file(&job->upload, cli_text(cli, "file"), route->upload_limit, cli->err));
    if (route->confirm && !json_is_true(json_object_get(job->input, "dry_run")))
        TRY(cli_confirm(cli, "%s", route->confirm));
    if (cli_has(cli, "all") && !cli_has(cli, "limit") &&
        json_object_set_new(job->input, "limit", json_integer(route_largest_page(route))) != 0)
        return FAIL_MEMORY(cli->err);
    return GH_OK;
}

gh_status site_command_run(struct cli *cli)
{
    const struct route *route = cli->command->data;
    struct job job = {cli, route, json_object(), format_wanted(cli, route),
                      .table = {cli, route->table ? route->table : route->columns}};
    gh_status status = job.input ? prepare(&job) : FAIL_MEMORY(cli->err);
    for (bool more = true; more && status == GH_OK;) {
        json_t *answer = NULL;
        more = false;
        status = ask(&job, &answer);
        if (answer)
            status = print_answer(&job, answer, &more);
        json_decref(answer);
    }
    cli_table_end(&job.table);
    buffer_free(&job.upload);
    json_decref(job.input);
    return status;
}
