#include "site/doors/stored.h"

#include "base/text.h"
#include "rules/card_number.h"
#include "site/card_bits.h"
#include "site/clock/clock.h"
#include "site/doors/plan/plan.h"
#include "store/doors.h"

const struct door_family *board_family(uint32_t serial)
{
    return driver_of(&(struct device_row){.kind = DOOR_KIND, .address = serial})->doors;
}

gh_status board_load(struct db *db, int64_t device_id, struct board_sync *board)
{
    TRY(store_board_get(db, device_id, board));

    unsigned seen_bits = board->limits.card_bits;
    board->limits =
        *board_family(board->serial ? board->serial : board->address)->limits(board->variant);
    board->limits.card_bits = MIN(board->limits.card_bits, seen_bits);
    return GH_OK;
}

gh_status board_named(struct op *op, const char *name, struct device_row *board)
{
    TRY(store_device_named(op->db, name, board));
    store_device_row_free(board);
    if (!text_equal(board->kind, DOOR_KIND))
        return FAIL_FIELD(op->err, GH_INVALID, "device", "'%s' is not a door board", board->name);
    return GH_OK;
}

static unsigned count_doors(const struct device_row *row)
{
    return board_family(row->address)->count_doors(row->address);
}

/* A board whose doors nobody has named gets "lobby 1", "lobby 2" and so on. */
static gh_status name_doors_by_number(struct op *op, const struct device_row *row)
{
    json_t *names = json_array();
    bool made = names != NULL;
    for (unsigned door = 1; door <= count_doors(row); door++)
        made &= json_array_append_new(names, json_sprintf("%s %u", row->name, door)) == 0;
    gh_status status = made ? store_doors_name(op->db, row->id, names) : FAIL_MEMORY(op->err);
    json_decref(names);
    return status;
}

static gh_status name_doors(struct op *op, const struct device_row *row)
{
    const json_t *names = op_value(op, "doors");
    bool is_new = !op_has(op, "device");
    gh_status status = names    ? store_doors_name(op->db, row->id, names)
                       : is_new ? name_doors_by_number(op, row)
                                : GH_OK;
    if (status == GH_CONFLICT)
        text_copy(op->err->field, sizeof op->err->field, "doors");
    return status;
}

static gh_status check_doors_exist(struct op *op, const struct device_row *row)
{
    struct door_rows doors = {0};
    gh_status status = store_doors(op->db, row->id, &doors);
    unsigned last = doors.count ? doors.items[doors.count - 1].number : 0;
    ARRAY_FREE(&doors);
    if (status == GH_OK && last > count_doors(row))
        return FAIL_FIELD(op->err, GH_INVALID, "doors",
                          "board %u has no door %u: its last is door %u", row->address, last,
                          count_doors(row));
    return status;
}

gh_status board_check_card_bits(const struct device_row *row, const struct door_family *family,
                                unsigned variant, gh_error *err)
{
    unsigned held_bits = family->limits(variant)->card_bits;
    if (device_card_bits(row, held_bits) == device_card_bits(row, CARD_BITS_WIEGAND34))
        return GH_OK;
    return FAIL_FIELD(err, GH_INVALID, "card_bits",
                      "a %s board sees only %u bits of a card, whatever its readers give; set "
                      "card_bits to %u",
                      family->layout_name(variant), held_bits, held_bits);
}

gh_status board_saved(struct op *op, const struct device_row *row)
{
    const struct door_family *family = board_family(row->address);
    struct board_sync board;

    TRY(name_doors(op, row));
    TRY(check_doors_exist(op, row));
    TRY(store_board_get(op->db, row->id, &board));

    unsigned variant = family->likely_variant ? family->likely_variant(row) : 0;
    if (board.serial == row->address)
        variant = board.variant;
    if (op_value(op, "card_bits"))
        TRY(board_check_card_bits(row, family, variant, op->err));
    TRY(device_keep_card_bits(op->db, row, family->limits(variant)->card_bits, true));
    if (!board.serial)
        board.variant = variant;
    TRY(store_board_save(op->db, &board));
    return plan_board_anew(op->db, row->id, site_clock_today(op->site));
}

static bool list_names(const struct door_rows *doors, json_t *names)
{
    bool made = true;
    for (const struct door_row *door = doors->items; door < doors->items + doors->count; door++) {
        while (made && json_array_size(names) + 1 < door->number)
            made = json_array_append_new(names, json_null()) == 0;
        made &= json_array_append_new(names, json_string(door->name)) == 0;
    }
    return made;
}

gh_status board_describe(struct op *op, const struct device_row *row, json_t *device)
{
    struct door_rows doors = {0};
    gh_status status = store_doors(op->db, row->id, &doors);
    if (status == GH_OK && (json_object_set_new(device, "doors", json_array()) != 0 ||
                            !list_names(&doors, json_object_get(device, "doors"))))
        status = FAIL_MEMORY(op->err);
    ARRAY_FREE(&doors);
    return status;
}
