/* Copies, edits and tries out tariffs. */
#include "rules/parking/tariff_json.h"
#include "site/parking/currency_ops.h"
#include "site/parking/request.h"
#include "store/parking/tariffs.h"
#include "util/json.h"

enum {
    USUAL_CURVE_MINUTES = 15,
    USUAL_CURVE_POINTS = 96,
    LONGEST_CURVE_DAYS = 366,
};

gh_status tariff_presets_list(struct op *op)
{
    json_t *presets;
    TRY(tariff_presets(&presets, op->err));
    return op_reply_list(op, presets);
}

gh_status tariffs_list(struct op *op)
{
    json_t *tariffs;
    TRY(store_tariffs(op->db, &tariffs));
    return op_reply_list(op, tariffs);
}

static gh_status reply_tariff(struct op *op, int64_t id)
{
    json_t *tariff;
    TRY(store_tariff_describe(op->db, id, &tariff));
    return op_reply(op, tariff);
}

static gh_status find_named(struct op *op, int64_t *id)
{
    int64_t version;
    return store_tariff_find(op->db, op_text(op, "tariff"), id, &version);
}

gh_status tariff_show(struct op *op)
{
    int64_t id;
    TRY(find_named(op, &id));
    return reply_tariff(op, id);
}

/* {"rules", ...} from a preset, from a tariff of the site's, or as given. The caller owns it. */
static gh_status read_source(struct op *op, json_t **source)
{
    const char *preset = op_text(op, "preset");
    json_t *rules = op_value(op, "rules");
    int64_t id;
    if ((preset != NULL) + (rules != NULL) + (op_text(op, "tariff") != NULL) != 1)
        return FAIL_FIELD(op->err, GH_INVALID, "rules", "give one of preset, tariff and rules");
    if (preset)
        return tariff_preset(preset, source, op->err);
    if (rules) {
        *source = json_pack("{s:O, s:s*}", "rules", tariff_rules_in(rules), "description",
                            member_text(rules, "description"));
        return *source ? GH_OK : FAIL_MEMORY(op->err);
    }
    TRY(find_named(op, &id));
    return store_tariff_describe(op->db, id, source);
}

static gh_status save(struct op *op, int64_t *id, const char *name, const char *description,
                      json_t *rules)
{
    struct tariff checked;
    TRY(currency_inherit_decimals(op, rules));
    if (rules)
        TRY(tariff_parse(rules, &checked, op->err));
    return store_tariff_save(op->db, id, name, description, rules);
}

/* Takes ownership of `source`. */
static gh_status add_copy(struct op *op, json_t *source, const char *name, int64_t *id)
{
    const json_t *described = op_text(op, "description") ? op->in : source;
    *id = 0;
    gh_status status =
        save(op, id, name, member_text(described, "description"), json_object_get(source, "rules"));
    json_decref(source);
    return status;
}

gh_status tariff_add(struct op *op)
{
    json_t *source;
    int64_t id;
    TRY(read_source(op, &source));
    TRY(add_copy(op, source, op_text(op, "name"), &id));
    return reply_tariff(op, id);
}

gh_status request_tariff(struct op *op, const char *field, int64_t *id)
{
    const char *name = op_text(op, field);
    json_t *preset;
    int64_t version;
    gh_status status = name ? store_tariff_find(op->db, name, id, &version) : GH_OK;
    if (status != GH_NOT_FOUND)
        return status;
    if (tariff_preset(name, &preset, NULL) == GH_OK)
        return add_copy(op, preset, name, id);
    return FAIL_FIELD(op->err, GH_NOT_FOUND, field, "there is no tariff '%s'", name);
}

static gh_status change(struct op *op)
{
    int64_t id;
    TRY(find_named(op, &id));
    TRY(save(op, &id, op_text(op, "name"), op_text(op, "description"),
             tariff_rules_in(op_value(op, "rules"))));
    return reply_tariff(op, id);
}

gh_status tariff_change(struct op *op)
{
    return currency_keep_meaning(op, change);
}

gh_status tariff_remove(struct op *op)
{
    int64_t id;
    TRY(find_named(op, &id));
    return store_tariff_delete(op->db, id);
}

static gh_status load_source(struct op *op, struct tariff *tariff)
{
    json_t *source;
    TRY(read_source(op, &source));
    json_t *rules = json_object_get(source, "rules");
    gh_status status = currency_inherit_decimals(op, rules);
    if (status == GH_OK)
        status = tariff_parse(rules, tariff, op->err);
    json_decref(source);
    return status == GH_OK ? store_tariff_follow_site(op->db, tariff) : status;
}

gh_status tariff_try(struct op *op)
{
    const struct zone *zone = site_zone(op->site);
    struct tariff_stay stay = {op_int(op, "in", 0), op_int(op, "out", 0),
                               .lost_card = op_bool(op, "lost_card")};
    struct tariff tariff;
    struct quote quote;
    TRY(load_source(op, &tariff));
    TRY(tariff_quote(&tariff, zone, stay, &quote, op->err));
    return op_reply(op, quote_json(&quote, &tariff, zone));
}

gh_status tariff_curve(struct op *op)
{
    int64_t entered = op_int(op, "in", op->now);
    int64_t step = op_int(op, "minutes", USUAL_CURVE_MINUTES);
    int64_t longest = step * op_int(op, "points", USUAL_CURVE_POINTS);
    if (longest > (int64_t)LONGEST_CURVE_DAYS * MINUTES_PER_DAY)
        return FAIL_FIELD(op->err, GH_LIMIT, "points", "a curve may cover at most %d days",
                          LONGEST_CURVE_DAYS);
    struct tariff tariff;
    struct quote quote;
    TRY(load_source(op, &tariff));
    TRY(op_reply_list(op, json_array()));
    for (int64_t minutes = step; minutes <= longest; minutes += step) {
        struct tariff_stay stay = {entered, entered + minutes * SECONDS_PER_MINUTE};
        TRY(tariff_quote(&tariff, site_zone(op->site), stay, &quote, op->err));
        TRY(op_add_item(op, json_pack("{s:I, s:I}", "minutes", (json_int_t)minutes, "amount",
                                      (json_int_t)quote.amount)));
    }
    return GH_OK;
}
