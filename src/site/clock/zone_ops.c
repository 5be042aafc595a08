/* The time zones that a site can be given. */
#include "base/base.h"
#include "site/clock/clock_ops.h"
#include "util/zone_names.h"

static gh_status find_zones(struct op *op, struct zone_names *names)
{
    const char *wanted = op_text(op, "name");
    struct zone_name current;
    bool fits = wanted ? !zone_name_current(wanted, &current) || ARRAY_PUSH(names, current)
                       : zone_names_list(names);
    return fits ? op_reply_list(op, json_array()) : FAIL_MEMORY(op->err);
}

gh_status site_clock_op_zones(struct op *op)
{
    struct zone_names names = {0};
    gh_status status = find_zones(op, &names);
    for (size_t i = 0; status == GH_OK && i < names.count; i++)
        status = op_add_item(op, json_pack("{ss}", "name", names.items[i].text));
    ARRAY_FREE(&names);
    return status;
}
