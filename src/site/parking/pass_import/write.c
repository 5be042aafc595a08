/* Adds and changes the passes that a file lists. It removes nothing, and books no money. */
#include <inttypes.h>

#include "base/text.h"
#include "files/cell.h"
#include "site/parking/pass_import/import.h"
#include "site/parking/pass_ops.h"
#include "site/parking/request.h"
#include "store/access/cards.h"

enum {
    MOST_CHANGES_SHOWN = 200,
    ID_SIZE = 24,
};

struct writing {
    struct pass_import *import;
    int64_t usual_lot_id;
    json_t *row_of; /* For each pass that is done, by its id, the number of its first row. */
    json_t *changes;
    int64_t added, changed, unchanged;
    size_t unpaid, unpriced, switched_off;
};

/* One pass of the file. */
struct draft {
    const struct pass_row *row;
    struct pass pass;
    struct pass_plates plates;
    size_t column; /* The one to blame for a failure. */
};

static const char *text_in(const struct pass_import *import, struct draft *draft,
                           enum pass_field field)
{
    if (draft->row->values[field].text)
        draft->column = import->column_of[field];
    return draft->row->values[field].text;
}

static int64_t number_in(const struct draft *draft, enum pass_field field, int64_t otherwise)
{
    const struct pass_value *value = &draft->row->values[field];
    return value->text ? value->number : otherwise;
}

static gh_status add_file_plates(const struct pass_import *import, struct draft *draft)
{
    for (const struct pass_row *row = draft->row; row; row = row->next)
        TRY(pass_import_row_plates(import, row->cells, &draft->plates, &draft->column,
                                   import->op->err));
    return GH_OK;
}

/* The site's pass that has the card or any of the plates, or else a new one. */
static gh_status find_pass(const struct pass_import *import, struct draft *draft)
{
    struct op *op = import->op;
    struct card card = {0};
    draft->pass = PASS_NEW;
    if (text_in(import, draft, PASS_FIELD_CARD)) {
        TRY(store_card_find(op->db, (uint32_t)number_in(draft, PASS_FIELD_CARD, 0), &card));
        TRY(store_pass_get(op->db, card.number, &draft->pass));
    }
    TRY(add_file_plates(import, draft));
    for (size_t i = 0; !draft->pass.id && i < draft->plates.count; i++)
        TRY(store_pass_by_plate(op->db, draft->plates.items[i], &draft->pass));
    if (card.number && draft->pass.card && draft->pass.card != card.number)
        return FAIL(op->err, GH_CONFLICT, "a plate of this row is on the pass of another card");
    draft->pass.card = card.number ? card.number : draft->pass.card;
    TRY(store_pass_plates(op->db, draft->pass.id, &draft->plates));
    return add_file_plates(import, draft);
}

static gh_status take_lot(const struct writing *writing, struct draft *draft)
{
    const char *name = text_in(writing->import, draft, PASS_FIELD_LOT);
    struct lot lot = {.id = draft->pass.id ? draft->pass.lot_id : writing->usual_lot_id};
    gh_status status = name ? store_lot_named(writing->import->op->db, name, &lot) : GH_OK;
    draft->pass.lot_id = lot.id;
    return status == GH_NOT_FOUND && pass_import_is_among(name, "all|全部") ? GH_OK : status;
}

/* Last month's file must not take away the days that have been paid for since. */
static gh_status take_days(struct pass_import *import, struct draft *draft)
{
    struct op *op = import->op;
    struct pass *pass = &draft->pass;
    int32_t had = pass->last_day;
    int64_t renewed_to = 0;
    pass->first_day = (int32_t)number_in(draft, PASS_FIELD_FROM, pass->first_day);
    pass->last_day = (int32_t)number_in(draft, PASS_FIELD_TO, pass->last_day);
    bool has_from = text_in(import, draft, PASS_FIELD_FROM);
    bool has_to = text_in(import, draft, PASS_FIELD_TO);
    if (has_to && pass->kind == PASS_MONTHLY && pass->last_day == NO_LAST_DAY)
        return FAIL(op->err, GH_INVALID,
                    "a monthly pass has a last day: make this one a free pass");
    if (pass->id && pass->last_day < had)
        TRY(store_pass_renewed_to(op->db, pass->id, &renewed_to));
    if (renewed_to > pass->last_day) {
        pass->last_day = had;
        pass_import_warn(import,
                         TEXT("the pass of row %u has been renewed here past the file's last day, "
                              "and keeps its own"),
                         draft->row->cells->number);
    }
    /* In the site's own list, a pass that awaits its first renewal ends on the eve of its start. */
    if ((has_from || has_to) && pass->last_day < pass->first_day - import->is_export)
        return FAIL(op->err, GH_INVALID, "the pass would end before it begins");
    return GH_OK;
}

/* An empty cell leaves what the pass has. */
static gh_status take_terms(const struct writing *writing, struct draft *draft)
{
    struct pass *pass = &draft->pass;
    const char *usual_kind = op_text(writing->import->op, "kind");
    if (!pass->id)
        pass->kind =
            usual_kind ? (enum pass_kind)text_index(pass_kind_names, usual_kind) : PASS_MONTHLY;
    pass->kind = (enum pass_kind)number_in(draft, PASS_FIELD_KIND, pass->kind);
    pass->monthly_fee = number_in(draft, PASS_FIELD_FEE, pass->monthly_fee);
    pass->spaces = number_in(draft, PASS_FIELD_SPACES, pass->spaces);
    pass->extra_car = (enum extra_car)number_in(draft, PASS_FIELD_EXTRA_CAR, pass->extra_car);
    pass->reserved = number_in(draft, PASS_FIELD_RESERVED, pass->reserved);
    TRY(take_lot(writing, draft));
    return take_days(writing->import, draft);
}

static const char *one_line(const char *text, char line[PARKING_NAME_SIZE])
{
    if (!text)
        return NULL;
    text_copy(line, PARKING_NAME_SIZE, text);
    cell_join_lines(line);
    return line;
}

/* A spreadsheet treats a phone number as a number, and may add decimals or commas to it. */
static const char *phone_number(const char *text, char number[PARKING_NAME_SIZE])
{
    if (!one_line(text, number))
        return NULL;
    cell_tidy_whole_number(number);
    return number;
}

static gh_status count_change(struct writing *writing, const struct draft *draft,
                              const json_t *before)
{
    struct op *op = writing->import->op;
    json_t *after;
    TRY(store_pass_describe(op->db, draft->pass.id, op_today(op), &after));
    bool same = json_equal(before, after);
    writing->added += !before;
    writing->changed += before && !same;
    writing->unchanged += same;
    /* A real import's answer goes into the audit trail, so only a trial lists the passes. */
    if (same || !op_bool(op, "dry_run") ||
        json_array_size(writing->changes) == MOST_CHANGES_SHOWN) {
        json_decref(after);
        return GH_OK;
    }
    json_t *change = json_pack("{s:I, s:O?, s:o}", "row", (json_int_t)draft->row->cells->number,
                               "before", before, "after", after);
    return json_array_append_new(writing->changes, change) == 0 ? GH_OK : FAIL_MEMORY(op->err);
}

static gh_status save(struct writing *writing, struct draft *draft, const json_t *before)
{
    const struct pass_import *import = writing->import;
    const struct pass_value *values = draft->row->values;
    struct op *op = import->op;
    char holder[PARKING_NAME_SIZE], phone[PARKING_NAME_SIZE], id[ID_SIZE];
    writing->unpaid += draft->pass.kind == PASS_MONTHLY && draft->pass.last_day == NO_LAST_DAY;
    writing->unpriced +=
        draft->pass.kind == PASS_MONTHLY && !before && !values[PASS_FIELD_FEE].text;
    draft->column =
        import->plate_column_count ? import->plate_columns[0] : import->column_of[PASS_FIELD_CARD];
    TRY(pass_save(op, &draft->pass, &draft->plates));
    TRY(store_pass_set_holder(op->db, draft->pass.id,
                              one_line(values[PASS_FIELD_HOLDER].text, holder),
                              phone_number(values[PASS_FIELD_PHONE].text, phone)));
    text_format(id, sizeof id, "%" PRId64, draft->pass.id);
    const json_t *earlier = json_object_get(writing->row_of, id);
    if (earlier)
        return FAIL(op->err, GH_CONFLICT,
                    "a plate or the card of this row is on the pass of row %u",
                    (unsigned)json_integer_value(earlier));
    if (json_object_set_new(writing->row_of, id, json_integer(draft->row->cells->number)) != 0)
        return FAIL_MEMORY(op->err);
    return count_change(writing, draft, before);
}

static gh_status write_pass(struct writing *writing, struct draft *draft)
{
    struct op *op = writing->import->op;
    json_t *before;
    TRY(find_pass(writing->import, draft));
    TRY(take_terms(writing, draft));
    TRY(store_pass_describe(op->db, draft->pass.id, op_today(op), &before));
    gh_status status = save(writing, draft, before);
    json_decref(before);
    return status;
}

static gh_status write_all(struct writing *writing)
{
    struct pass_import *import = writing->import;
    TRY(request_lot_id(import->op, &writing->usual_lot_id));
    for (size_t i = 0; i < import->row_count; i++) {
        struct draft draft = {&import->rows[i]};
        if (!draft.row->is_first || draft.row->faulty)
            continue;
        if (!number_in(&draft, PASS_FIELD_STATUS, true)) {
            writing->switched_off++;
            continue;
        }
        gh_status status = write_pass(writing, &draft);
        if (status == GH_INVALID || status == GH_NOT_FOUND || status == GH_CONFLICT ||
            status == GH_LIMIT)
            pass_import_fault(import, draft.row->cells, draft.column, import->op->err);
        else
            TRY(status);
    }
    return GH_OK;
}

static gh_status reply(const struct writing *writing)
{
    struct pass_import *import = writing->import;
    if (writing->switched_off)
        pass_import_warn(import,
                         TEXT("passes that the file marks as out of use, which were left out: %zu; "
                              "any that the site has already still work"),
                         writing->switched_off);
    if (writing->unpaid)
        pass_import_warn(import,
                         TEXT("monthly passes with no last day, which work only once they are "
                              "renewed: %zu"),
                         writing->unpaid);
    if (writing->unpriced)
        pass_import_warn(import,
                         TEXT("new monthly passes with no monthly fee, whose renewal costs nothing "
                              "unless the cashier gives an amount: %zu"),
                         writing->unpriced);
    return op_reply(import->op,
                    json_pack("{s:I, s:I, s:I, s:b, s:O, s:O}", "added", (json_int_t)writing->added,
                              "changed", (json_int_t)writing->changed, "unchanged",
                              (json_int_t)writing->unchanged, "dry_run",
                              op_bool(import->op, "dry_run"), "warnings", import->warnings,
                              "changes", writing->changes));
}

gh_status pass_import_write(struct pass_import *import)
{
    struct writing writing = {import, .row_of = json_object(), .changes = json_array()};
    gh_status status =
        writing.row_of && writing.changes ? write_all(&writing) : FAIL_MEMORY(import->op->err);
    if (status == GH_OK && !import->fault_count)
        status = reply(&writing);
    json_decref(writing.row_of);
    json_decref(writing.changes);
    return status;
}
