/* Runs the steps of a roster import, and builds its answer. */
#include "site/roster/import.h"

#include <pthread.h>
#include <stdlib.h>

#include "base/text.h"
#include "site/access/apply.h"
#include "site/roster/ops.h"
#include "util/clock.h"
#include "util/json.h"

enum {
    GIVE_WAY_MS = 20000 /* After this long, the import stops giving way to the lanes. */
};

/*
 * Imports run one at a time. This limits memory, and a file sent twice by a double click finds its
 * changes already made.
 */
static pthread_mutex_t one_at_a_time = PTHREAD_MUTEX_INITIALIZER;

/* "uid" is whichever order the site's desk readers use. */
static gh_status read_card_format(struct import *import, struct device_rows *readers)
{
    struct op *op = import->op;
    enum uid_order order = UID_LITTLE_ENDIAN, other;

    if (!text_equal(op_text(op, "card_format"), "uid"))
        return card_format_parse(op_text(op, "card_format"), &import->card_format, op->err);
    TRY(store_devices(op->db, "reader", readers));
    for (size_t i = 0; i < readers->count; i++) {
        TRY(uid_order_parse(member_text(readers->items[i].settings, "uid_order"), &other, op->err));
        if (i > 0 && other != order)
            return FAIL_FIELD(op->err, GH_INVALID, "card_format",
                              "the site's readers differ in their 'uid_order'; import with "
                              "card_format=uid-little or uid-big");
        order = other;
    }
    import->card_format = order == UID_BIG_ENDIAN ? CARD_FORMAT_UID_BIG : CARD_FORMAT_UID_LITTLE;
    return GH_OK;
}

static gh_status prepare(struct import *import)
{
    struct device_rows readers = {0};
    gh_status status = read_card_format(import, &readers);

    store_device_rows_free(&readers);
    TRY(status);
    TRY(store_doors(import->op->db, 0, &import->doors));
    return import_check_choices(import);
}

static gh_status check_file(struct import *import)
{
    const struct table *table = &import->table;

    if (table->other_sheet[0] && import->replace)
        return FAIL_FIELD(import->op->err, GH_INVALID, "sheet",
                          "the sheets '%s' and '%s' both list cards; choose one with sheet=NAME",
                          table->sheet, table->other_sheet);
    if (table->other_sheet[0])
        import_warn(import, TEXT("only the sheet '%s' was read; import '%s' with sheet=NAME"),
                    table->sheet, table->other_sheet);
    if (table->encoding.rival)
        import_warn(
            import,
            TEXT("the file does not name its encoding, and was read as %s, which may be "
                 "wrong; if the names look wrong, import with another, such as encoding=%s"),
            table->encoding.name, table->encoding.rival);
    return GH_OK;
}

/* Drops all that came of reading the rows, and keeps the file and what is known of its columns. */
static void forget_rows(struct import *import)
{
    for (size_t i = 0; i < import->faults.count; i++)
        free(import->faults.items[i].cause);
    for (size_t i = 0; i < import->joined_names.count; i++)
        free(import->joined_names.items[i]);
    ARRAY_FREE(&import->faults);
    ARRAY_FREE(&import->joined_names);
    ARRAY_FREE(&import->entries);
    ARRAY_FREE(&import->by_card);
    ARRAY_FREE(&import->group_ids);
    ARRAY_FREE(&import->grants);
    ARRAY_FREE(&import->removals);
    json_array_clear(import->warnings);
    json_array_clear(import->changes);
    import->fault_count = 0;
    import->notes = (struct import_notes){0};
}

/* A wrong guess at a heading must not refuse a file, so it is given up and the rows read again. */
static gh_status read_entries(struct import *import)
{
    do {
        forget_rows(import);
        TRY(check_file(import));
        TRY(import_use_columns(import));
        TRY(import_verdict(import));
        TRY(import_read_rows(import));
        TRY(import_check_cards(import));
        TRY(import_find_people(import));
    } while (import_drop_misfits(import));
    return import_verdict(import);
}

static gh_status plan(struct import *import)
{
    TRY(db_widen_cache(import->op->db));
    TRY(import_map_columns(import));
    TRY(read_entries(import));
    if (import->replace && import->entries.count == 0)
        return FAIL(import->op->err, GH_INVALID,
                    "the roster lists no cards, so replacing with it would remove everybody");
    TRY(import_compare(import));
    import_warn_of_unread(import);
    TRY(import_verdict(import));
    return import_preview_before(import);
}

static gh_status write_all(struct import *import, bool give_way)
{
    TRY(db_widen_cache(import->op->db));
    db_give_way(import->op->db, give_way);
    TRY(import_write(import));
    TRY(import_remember_choices(import));
    TRY(access_apply(import->op));
    db_give_way(import->op->db, false);
    return import_preview_after(import);
}

/*
 * A dry run writes everything and rolls back, since only that shows whether the boards have room.
 */
static gh_status attempt(struct import *import, bool give_way)
{
    struct op *op = import->op;

    TRY(op_write(op));
    gh_status status = write_all(import, give_way);
    if (status != GH_OK || !op_bool(op, "dry_run"))
        return op_finish(op, status);
    return op_finish(op, GH_REFUSED) == GH_REFUSED ? GH_OK : GH_STORAGE;
}

/* A lane that needs the store interrupts the write, which then begins again. */
static gh_status carry_out(struct import *import)
{
    int64_t insist_at_ms = clock_steady_ms() + GIVE_WAY_MS;
    size_t warnings = json_array_size(import->warnings);

    for (;;) {
        bool give_way = clock_steady_ms() < insist_at_ms;
        gh_status status = attempt(import, give_way);
        if (status != GH_BUSY || !give_way)
            return status;
        TRY(import_verdict(import));
        import_forget_write(import);
        while (json_array_size(import->warnings) > warnings)
            json_array_remove(import->warnings, warnings);
    }
}

static gh_status reply(const struct import *import)
{
    json_int_t added = 0, changed = 0, all = (json_int_t)import->entries.count;

    for (size_t i = 0; i < import->entries.count; i++) {
        unsigned changes = import->entries.items[i].changes;
        added += (changes & CHANGE_NEW_CARD) != 0;
        changed += changes && !(changes & CHANGE_NEW_CARD);
    }
    return op_reply(import->op, json_pack("{sI sI sI sI sI sb sO sO}", "added", added, "changed",
                                          changed, "unchanged", all - added - changed, "removed",
                                          (json_int_t)import->removals.count, "leavers",
                                          (json_int_t)import->leavers, "dry_run",
                                          op_bool(import->op, "dry_run"), "warnings",
                                          import->warnings, "changes", import->changes));
}

static gh_status plan_and_write(struct import *import)
{
    struct op *op = import->op;

    TRY(op_read(op));
    TRY(op_finish(op, plan(import)));
    if (json_array_size(import->changes) > 0 || import_has_choices(import))
        TRY(carry_out(import));
    return reply(import);
}

static gh_status run(struct import *import)
{
    struct op *op = import->op;

    if (!import->warnings || !import->changes)
        return FAIL_MEMORY(op->err);
    TRY(op_read(op));
    TRY(op_finish(op, prepare(import)));
    TRY(import_read_file(import));

    gh_status status = plan_and_write(import);
    /* Each time of day takes profiles, and some systems stamp every card with a different one. */
    if (status == GH_LIMIT && import->notes.roundable_times > 0) {
        import->whole_days = true;
        status = plan_and_write(import);
    }
    return status;
}

/* Describes how the file was read. A real import's answer is audited, so it has no cell values. */
static gh_status describe_reading(const struct import *import, gh_status status)
{
    struct op *op = import->op;
    bool dry_run = op_bool(op, "dry_run");
    json_t **into = status == GH_OK ? &op->out : &op->details;

    if (import->columns.count == 0 ||
        (status != GH_OK && !dry_run && !text_equal(op->err->field, "column")))
        return status;
    if (!*into)
        *into = json_object();
    if (json_object_update_new(
            *into, json_pack("{so ss? sb}", "columns",
                             import_describe_columns(import, dry_run || status != GH_OK),
                             "encoding", import->table.encoding.name, "encoding_guessed",
                             import->table.encoding.guessed)) != 0)
        return FAIL_MEMORY(op->err);
    return status;
}

static void import_free(struct import *import)
{
    forget_rows(import);
    for (size_t i = 0; i < import->columns.count; i++)
        free(import->columns.items[i].misfit);
    ARRAY_FREE(&import->columns);
    ARRAY_FREE(&import->door_columns);
    ARRAY_FREE(&import->doors);
    table_free(&import->table);
}

gh_status roster_import(struct op *op)
{
    struct import import = {op, .replace = op_bool(op, "replace"), .warnings = json_array(),
                            .changes = json_array()};

    pthread_mutex_lock(&one_at_a_time);
    gh_status status = describe_reading(&import, run(&import));
    pthread_mutex_unlock(&one_at_a_time);
    op->unaudited = op_bool(op, "dry_run");
    /* The answer shares these two values, so they are released and not emptied. */
    json_decref(import.warnings);
    json_decref(import.changes);
    import.warnings = import.changes = NULL;
    import_free(&import);
    return status;
}
