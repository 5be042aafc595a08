/* Removes and loads a controller's cards, one card in each exchange. */
#include "base/base.h"
#include "site/drivers/tcc202/controller.h"

enum {
    CARDS_A_COMMIT = 64,
    CARD_EXCHANGE_BYTES = 25,
    AUDIT_EVERY_MS = 30000,
};

static size_t left_in(const struct card_queue *queue)
{
    return queue->count - queue->next;
}

static void show_queue(struct device *device, const struct duty *duty, size_t count)
{
    int64_t ms = (int64_t)count * gh_link_wire_ms(device->link, CARD_EXCHANGE_BYTES);
    device_set_pending(device, duty, (int64_t)count, ms);
}

void tcc202_show_pending(struct device *device)
{
    const struct controller *controller = device->state;
    const struct controller_plan *plan = &controller->plan;
    size_t loads = left_in(&plan->loads) + plan->refused;
    show_queue(device, &tcc202_removals_duty, left_in(&plan->removals));
    show_queue(device, &tcc202_cards_duty,
               MAX(loads, controller->batch_open || controller->reloading));
}

/* A load that was refused has had its number zeroed. */
static gh_status write_progress(struct db *db, int64_t id, const struct controller_plan *plan,
                                size_t announced)
{
    for (size_t i = plan->removals.stored; i < plan->removals.next; i++)
        TRY(store_controller_card_delete(db, id, plan->removals.items[i].number));
    for (size_t i = plan->loads.stored; i < plan->loads.next + announced; i++) {
        struct controller_card card = {plan->loads.items[i], i < plan->loads.next};
        if (card.card.number)
            TRY(store_controller_card_save(db, id, &card));
    }
    return GH_OK;
}

/* Also writes down the next `announced` loads, which must be on disk before they are sent. */
static gh_status store_progress(struct device *device, size_t announced, gh_error *err)
{
    struct controller_plan *plan = &((struct controller *)device->state)->plan;
    if (plan->removals.stored == plan->removals.next && plan->loads.stored == plan->loads.next &&
        announced == 0)
        return GH_OK;
    struct db *db;
    TRY(store_write(device->store, &db, err));
    TRY(store_finish(db, write_progress(db, device->row.id, plan, announced)));
    plan->removals.stored = plan->removals.next;
    plan->loads.stored = plan->loads.next;
    return GH_OK;
}

gh_status tcc202_store_progress(struct device *device, gh_error *err)
{
    return store_progress(device, 0, err);
}

static gh_status doubt_removals(struct db *db, int64_t id, const struct card_queue *removals)
{
    for (size_t i = 0; i < removals->count; i++)
        TRY(store_controller_card_save(db, id, &(struct controller_card){removals->items[i]}));
    return GH_OK;
}

static gh_status remove_card(struct device *device, void *state, gh_error *err)
{
    (void)state;
    struct controller *controller = device->state;
    struct card_queue *removals = &controller->plan.removals;
    if (left_in(removals) == 0)
        return GH_OK;
    if (removals->next == 0) {
        /* The cards are marked as doubtful first. Otherwise, after a lost reply, a card that is
         * wanted again would be taken as still loaded. */
        struct db *db;
        TRY(store_write(device->store, &db, err));
        TRY(store_finish(db, doubt_removals(db, device->row.id, removals)));
    }
    TRY(tcc202_use_mode(device, GH_TCC202_MODE_OFFLINE, err));
    TRY(gh_tcc202_delete_card(controller->client, removals->items[removals->next].number, err));
    removals->next++;
    controller->batch_open = true;
    tcc202_show_pending(device);
    device_again(device, 0);
    device_wake(device, &tcc202_cards_duty);
    return GH_OK;
}

const struct duty tcc202_removals_duty = {
    .name = "removals", .priority = PRIORITY_REVOKE, .step = remove_card};

static gh_status load_card(struct device *device, gh_error *err)
{
    struct controller *controller = device->state;
    struct controller_plan *plan = &controller->plan;
    if (plan->loads.next % CARDS_A_COMMIT == 0)
        TRY(store_progress(device, MIN(left_in(&plan->loads), CARDS_A_COMMIT), err));
    gh_tcc202_card *card = &plan->loads.items[plan->loads.next];
    TRY(tcc202_use_mode(device, GH_TCC202_MODE_OFFLINE, err));
    controller->batch_open = true;
    gh_status status = gh_tcc202_put_card(controller->client, card, err);
    /* The controller is full, but the cards further on may only need new dates. */
    if (status == GH_LIMIT) {
        plan->refused++;
        card->number = 0;
    } else if (status != GH_OK) {
        return status;
    }
    plan->loads.next++;
    device_again(device, 0);
    return GH_OK;
}

static gh_status end_batch(struct device *device, gh_error *err)
{
    struct controller *controller = device->state;
    gh_tcc202_card marker = {controller->reloading ? GH_TCC202_MARK_LOAD_END
                                                   : GH_TCC202_MARK_BATCH_END};
    TRY(tcc202_use_mode(device, GH_TCC202_MODE_OFFLINE, err));
    TRY(gh_tcc202_put_card(controller->client, &marker, err));
    TRY(tcc202_store_progress(device, err));
    controller->batch_open = controller->reloading = false;
    if (controller->plan.refused == 0)
        device_wake(device, &tcc202_plan_duty); /* For the audit's list of what is held. */
    return GH_OK;
}

/* Removals go first, since they make room; the last of them wakes this duty. */
static gh_status load_cards(struct device *device, void *state, gh_error *err)
{
    (void)state;
    const struct controller *controller = device->state;
    const struct controller_plan *plan = &controller->plan;
    if (!plan->made || left_in(&plan->removals) > 0)
        return GH_OK;
    if (left_in(&plan->loads) > 0)
        TRY(load_card(device, err));
    else if (controller->batch_open || controller->reloading)
        TRY(end_batch(device, err));
    tcc202_show_pending(device);
    if (plan->refused > 0 && !controller->batch_open)
        return FAIL(err, GH_LIMIT, "the controller is full: %zu cards do not fit", plan->refused);
    return GH_OK;
}

const struct duty tcc202_cards_duty = {
    .name = "cards", .priority = PRIORITY_CHANGE, .step = load_cards};

/* A controller does not report being initialised or swapped. Looking up one card reveals it. */
static gh_status audit_cards(struct device *device, void *state, gh_error *err)
{
    size_t *turn = state;
    const struct controller *controller = device->state;
    const struct controller_plan *plan = &controller->plan;
    if (plan->held.count == 0 || plan->removals.count > 0)
        return GH_OK;
    const struct controller_card *sample = &plan->held.items[*turn % plan->held.count];
    gh_tcc202_card found;
    TRY(tcc202_use_mode(device, GH_TCC202_MODE_OFFLINE, err));
    gh_status status = gh_tcc202_get_card(controller->client, sample->card.number, &found, err);
    if (status != GH_OK && status != GH_NOT_FOUND)
        return status;
    if (status == GH_OK || !sample->confirmed) {
        ++*turn;
        return GH_OK;
    }
    /* "None" names no card and has no check, so it may have been a neighbour's reply. */
    status = gh_tcc202_get_card(controller->client, sample->card.number, &found, err);
    return status == GH_NOT_FOUND ? tcc202_reload(device, "card_missing", err) : status;
}

const struct duty tcc202_audit_duty = {
    .name = "audit",
    .priority = PRIORITY_AUDIT,
    .interval_ms = AUDIT_EVERY_MS,
    .state_size = sizeof(size_t),
    .step = audit_cards,
};
