/* Works out what a controller should hold, and how that differs from what it does. */
#include <string.h>

#include "base/base.h"
#include "base/text.h"
#include "site/drivers/tcc202/controller.h"
#include "store/settings.h"
#include "util/json.h"
#include "util/message_json.h"

#define NO_TABLE_NOTE "no_table"

void tcc202_plan_free(struct controller_plan *plan)
{
    ARRAY_FREE(&plan->removals);
    ARRAY_FREE(&plan->loads);
    ARRAY_FREE(&plan->held);
}

static uint32_t flags_for(const struct device_row *row, const struct lane_holding *holding)
{
    /* One flag serves both ways. At an exit, a visitor whom it cannot charge must wait. */
    bool waits =
        device_setting_bool(row, "attended") || (!holding->has_entry && !holding->has_table);
    uint32_t flags =
        GH_TCC202_FLAG_OPEN_FOR_MONTHLY | GH_TCC202_FLAG_OPEN_FOR_FREE | GH_TCC202_SCHEME_STANDARD;
    flags |= waits ? 0 : GH_TCC202_FLAG_OPEN_FOR_TEMPORARY;
    flags |= holding->expired_as_visitor ? 0 : GH_TCC202_FLAG_REFUSE_EXPIRED;
    flags |= holding->one_in_one_out ? 0 : GH_TCC202_FLAG_MONTHLY_PASSBACK;
    return flags | (holding->has_table ? GH_TCC202_FLAG_CHARGE_OFFLINE : 0);
}

static bool is_held_as(const struct controller_card *held, const gh_tcc202_card *card)
{
    return held->confirmed && memcmp(&held->card.from, &card->from, sizeof card->from) == 0 &&
           memcmp(&held->card.to, &card->to, sizeof card->to) == 0;
}

/* Lists the cards to remove and to load. Both inputs are sorted by number. False if out of memory.
 */
static bool compare_cards(const struct lane_holding *holding, bool ic, struct controller_plan *plan)
{
    const struct controller_card *held = plan->held.items;
    size_t at = 0;
    bool fits = true;
    for (size_t i = 0; i < holding->cards.count; i++) {
        const struct lane_holding_card *wanted = &holding->cards.items[i];
        gh_tcc202_card card = {ic ? GH_TCC202_IC_CARD(wanted->number)
                                  : GH_TCC202_ID_CARD(wanted->number),
                               wanted->from, wanted->to};
        for (; at < plan->held.count && held[at].card.number < card.number; at++)
            fits &= ARRAY_PUSH(&plan->removals, held[at].card);
        bool known = at < plan->held.count && held[at].card.number == card.number;
        if (!known || !is_held_as(&held[at], &card))
            fits &= ARRAY_PUSH(&plan->loads, card);
        at += known;
    }
    for (; at < plan->held.count; at++)
        fits &= ARRAY_PUSH(&plan->removals, held[at].card);
    return fits;
}

static gh_status read_plan(struct db *db, struct device *device, struct lane_holding *holding,
                           struct controller_plan *plan, gh_error *err)
{
    const struct controller *controller = device->state;
    TRY(lane_holding_read(db, device->row.id, controller->unit, holding));
    TRY(store_controller_cards(db, device->row.id, &plan->held));
    plan->made = true;
    plan->has_lanes = holding->has_entry || holding->has_exit;
    plan->flags = flags_for(&device->row, holding);
    plan->has_tariff = holding->has_exit && holding->has_table;
    plan->tariff = (gh_tcc202_tariff){holding->table.free_minutes, {0}, holding->table.daily_cap};
    memcpy(plan->tariff.totals, holding->table.totals, sizeof plan->tariff.totals);
    bool ic = text_equal(device_setting_text(&device->row, "cards", NULL), "ic");
    return compare_cards(holding, ic, plan) ? GH_OK : FAIL_MEMORY(err);
}

/* Raises one alarm for each reason, however often the plan is made. NULL means that all is well. */
static gh_status note_tariff(struct db *db, int64_t device_id, const gh_error *reason)
{
    json_t *noted;
    TRY(store_note_get(db, device_id, NO_TABLE_NOTE, &noted));
    bool same = text_equal(member_text(noted, "why"), reason ? reason->message : NULL);
    json_decref(noted);
    if (same)
        return GH_OK;
    if (!reason)
        return store_note_set(db, device_id, NO_TABLE_NOTE, NULL);

    json_t *note = json_pack("{ss}", "why", reason->message);
    struct event event = {EVENT_TARIFF_NOT_LOADED, .device_id = device_id, .alarm = true,
                          .detail = json_pack("{so}", "why", message_of_error(reason))};
    gh_status status = note && event.detail ? store_note_set(db, device_id, NO_TABLE_NOTE, note)
                                            : FAIL_MEMORY(db_error(db));
    if (status == GH_OK)
        status = store_event_add(db, &event, NULL);
    json_decref(note);
    json_decref((json_t *)event.detail);
    return status;
}

gh_status tcc202_charges_alone(struct db *db, const struct device_row *device, bool *alone)
{
    json_t *no_table;
    TRY(store_note_get(db, device->id, NO_TABLE_NOTE, &no_table));
    *alone = !text_equal(device_setting_text(device, "mode", NULL), "reader") && !no_table;
    json_decref(no_table);
    return GH_OK;
}

static gh_status say_about_tariff(struct device *device, const struct lane_holding *holding,
                                  gh_error *err)
{
    const gh_error *reason = holding->has_exit && !holding->has_table ? &holding->no_table : NULL;
    device_publish(device, "tariff_not_loaded", reason ? message_of_error(reason) : NULL);
    struct db *db;
    TRY(store_write(device->store, &db, err));
    return store_finish(db, note_tariff(db, device->row.id, reason));
}

static void adopt(struct device *device, const struct controller_plan *plan)
{
    struct controller *controller = device->state;
    const struct controller_plan *old = &controller->plan;
    if (plan->has_lanes && (!old->has_lanes || old->flags != plan->flags)) {
        device_set_pending(device, &tcc202_flags_duty, 1, 0);
        device_wake(device, &tcc202_flags_duty);
    }
    if (plan->has_tariff != old->has_tariff ||
        memcmp(&old->tariff, &plan->tariff, sizeof plan->tariff) != 0) {
        controller->tariffs_checked = 0;
        device_set_pending(device, &tcc202_tariff_duty, plan->has_tariff, 0);
        device_wake(device, &tcc202_tariff_duty);
    }
    if (!old->made)
        device_wake(device, &tcc202_audit_duty);
    tcc202_plan_free(&controller->plan);
    controller->plan = *plan;
    tcc202_show_pending(device);
    device_wake(device, &tcc202_removals_duty);
    device_wake(device, &tcc202_cards_duty);
}

static gh_status make_plan(struct device *device, void *state, gh_error *err)
{
    (void)state;
    TRY(tcc202_store_progress(device, err));
    struct db *db;
    TRY(store_read(device->store, &db, err));
    struct lane_holding holding = {0};
    struct controller_plan plan = {0};
    gh_status status = store_finish(db, read_plan(db, device, &holding, &plan, err));
    if (status == GH_OK) {
        adopt(device, &plan);
        status = say_about_tariff(device, &holding, err);
    } else {
        tcc202_plan_free(&plan);
    }
    lane_holding_free(&holding);
    return status;
}

const struct duty tcc202_plan_duty = {
    .name = "plan",
    .priority = PRIORITY_REVOKE,
    .topics = TOPIC_PARKING | TOPIC_ACCESS | TOPIC_SETTINGS,
    .offline_too = true,
    .syncs = true,
    .step = make_plan,
};

static gh_status doubt_cards(struct db *db, int64_t device_id, const char *reason)
{
    TRY(store_controller_cards_doubt(db, device_id));
    struct event event = {EVENT_MEMORY_LOST, reason, .device_id = device_id, .alarm = true};
    return store_event_add(db, &event, NULL);
}

gh_status tcc202_reload(struct device *device, const char *reason, gh_error *err)
{
    struct controller *controller = device->state;
    struct db *db;
    TRY(store_write(device->store, &db, err));
    TRY(store_finish(db, doubt_cards(db, device->row.id, reason)));
    tcc202_plan_free(&controller->plan);
    controller->plan = (struct controller_plan){0};
    controller->reloading = true;
    tcc202_show_pending(device);
    device_wake(device, &tcc202_plan_duty);
    device_wake(device, &tcc202_clock_duty);
    return GH_OK;
}
