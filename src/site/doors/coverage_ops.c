/* Shows which alarms each board is set to report. */
#include "base/base.h"
#include "base/text.h"
#include "site/doors/board.h"
#include "site/doors/door_ops.h"
#include "site/doors/options/values.h"
#include "site/doors/options/words.h"
#include "store/door/door_options.h"

/*
 * A board without this option reports whatever its maker chose. On other boards, an unset option
 * counts as off.
 */
static bool reports(const struct door_family *family, const struct board_values *values,
                    const char *alarm)
{
    if (!(family->options & OPTION_BIT(OPTION_ALARMS)))
        return true;
    bool recorded = values->record_alarms || !(family->options & OPTION_BIT(OPTION_RECORD_ALARMS));
    return recorded && values->alarms >> text_index(option_alarms, alarm) & 1;
}

static gh_status add_board(struct op *op, const struct device_row *row)
{
    const struct door_family *family = board_family(row->address);
    struct board_options options;
    TRY(store_board_options_get(op->db, row->id, &options));
    struct board_values values = board_values_read(options.options);
    json_decref(options.options);
    bool openings = values.record_sensors || !(family->options & OPTION_BIT(OPTION_RECORD_SENSORS));
    return op_add_item(op,
                       json_pack("{ss sb sb sb sb sb}", "device", row->name, "fire",
                                 reports(family, &values, "fire"), "forced",
                                 reports(family, &values, "forced"), "held_open",
                                 reports(family, &values, "held_open"), "openings", openings,
                                 "settable", (family->options & OPTION_BIT(OPTION_ALARMS)) != 0));
}

gh_status doors_alarm_coverage(struct op *op)
{
    struct device_rows boards = {0};
    TRY(op_reply_list(op, json_array()));
    gh_status status = store_devices(op->db, DOOR_KIND, &boards);
    for (size_t i = 0; status == GH_OK && i < boards.count; i++)
        status = add_board(op, &boards.items[i]);
    store_device_rows_free(&boards);
    return status;
}
