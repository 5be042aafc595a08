#include "site/stale.h"

#include "base/base.h"
#include "base/text.h"

static json_t *member_or_null(const json_t *object, const char *name)
{
    json_t *value = json_object_get(object, name);
    return value ? value : json_null();
}

gh_status stale_check(struct op *op, const json_t *current)
{
    char names[200] = "";
    const char *name;
    json_t *seen, *changed = json_array();
    int fault = !changed;
    json_object_foreach (op->seen, name, seen) {
        json_t *now = member_or_null(current, name);
        /* If both edits made the same change, this edit undoes nothing. */
        if (json_equal(now, seen) || json_equal(now, json_object_get(op->in, name)))
            continue;
        text_append(names, sizeof names, "%s%s", *names ? ", " : "", name);
        fault |= json_array_append_new(
            changed, json_pack("{ss sO sO}", "field", name, "seen", seen, "now", now));
    }
    if (fault || json_array_size(changed) == 0) {
        json_decref(changed);
        return fault ? FAIL_MEMORY(op->err) : GH_OK;
    }
    json_decref(op->details);
    op->details = json_pack("{so}", "changed", changed);
    return FAIL(op->err, GH_CONFLICT,
                "somebody else has changed %s since you read it, so nothing was saved", names);
}
