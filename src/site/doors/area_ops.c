#include "site/doors/area_ops.h"

#include "base/base.h"
#include "store/door/areas.h"
#include "store/doors.h"

gh_status area_list(struct op *op)
{
    json_t *areas;
    TRY(store_areas(op->db, NULL, &areas));
    return op_reply_list(op, areas);
}

gh_status area_rename(struct op *op)
{
    json_t *areas;
    TRY(store_area_rename(op->db, op_text(op, "area"), op_text(op, "name")));
    TRY(store_areas(op->db, op_text(op, "name"), &areas));
    return op_reply_first(op, areas);
}

gh_status area_show_for_doors(struct op *op)
{
    json_t *name, *areas = json_object();
    size_t index;
    TRY(op_reply(op, json_pack("{so}", "areas", areas)));
    json_array_foreach (op_value(op, "doors"), index, name) {
        struct door_row door;
        TRY(store_door_named(op->db, json_string_value(name), &door));
        if (json_object_set_new(areas, door.name, json_string(door.area)) != 0)
            return FAIL_MEMORY(op->err);
    }
    return GH_OK;
}

gh_status area_set_for_doors(struct op *op)
{
    json_t *name;
    size_t index;
    json_array_foreach (op_value(op, "doors"), index, name) {
        struct door_row door;
        TRY(store_door_named(op->db, json_string_value(name), &door));
        TRY(store_door_set_area(op->db, door.id, op_text(op, "area")));
    }
    return area_show_for_doors(op);
}
