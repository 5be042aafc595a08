/* Finds the door boards on a network. */
#include "base/base.h"
#include "base/text.h"
#include "site/doors/board.h"
#include "site/doors/door_ops.h"

enum {
    ANSWER_MS = 1000
};

struct finds {
    struct op *op;
    ARRAY_OF(uint32_t); /* Their serial numbers. */
    bool out_of_memory;
};

static void add_find(void *context, const struct board_find *find)
{
    struct finds *finds = context;
    char mac[2 * sizeof find->mac + 1];
    for (size_t i = 0; i < finds->count; i++)
        if (finds->items[i] == find->serial)
            return;
    json_t *shown =
        json_pack("{sI ss+ si ss}", "serial", (json_int_t)find->serial, "link", "udp://",
                  find->sender, "doors", (int)board_family(find->serial)->count_doors(find->serial),
                  "mac", hex_format(find->mac, sizeof find->mac, mac, sizeof mac));
    finds->out_of_memory |=
        op_add_item(finds->op, shown) != GH_OK || !ARRAY_PUSH(finds, find->serial);
}

static gh_status ask_family(const struct driver *driver, struct finds *finds)
{
    struct op *op = finds->op;
    char text[GH_LINK_TEXT_SIZE];
    gh_link_defaults defaults = driver->link_defaults(&(struct device_row){0});
    gh_link *link;
    text_format(text, sizeof text, "udp://%s", op_text(op, "to"));
    TRY(gh_link_new(text, &defaults, &link, op->err));
    gh_link_allow_broadcast(link);
    gh_link_set_timeout(link, ANSWER_MS);
    gh_status status = driver->doors->discover(link, add_find, finds, op->err);
    gh_link_free(link);
    return status == GH_OK && finds->out_of_memory ? FAIL_MEMORY(op->err) : status;
}

gh_status boards_discover(struct op *op)
{
    struct finds finds = {op};
    gh_status status = op_reply_list(op, json_array());
    for (const struct driver *const *driver = site_drivers; *driver && status == GH_OK; driver++)
        if ((*driver)->doors)
            status = ask_family(*driver, &finds);
    ARRAY_FREE(&finds);
    return status;
}
