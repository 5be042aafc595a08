/* One-shot orders. Each lives on the stack of the thread that waits for it. */
#include "base/base.h"
#include "site/fleet/worker.h"
#include "site/op.h"
#include "util/clock.h"

enum {
    LONGEST_WAIT_MS = 3000 /* The longest that an order waits in the worker's queue. */
};

/* Returns the pointer that links an order into the queue, or the queue's end for NULL. */
static struct order **place_of(struct worker *worker, const struct order *order)
{
    struct order **place = &worker->orders;
    while (*place != order)
        place = &(*place)->next;
    return place;
}

static void finish(struct order *order, gh_status status)
{
    order->status = status;
    order->stage = ORDER_DONE;
    pthread_cond_signal(&order->done);
}

static gh_status act(struct order *order, gh_link *link)
{
    if (link) {
        gh_link_set_retries(link, GH_LINK_DEFAULT_RETRIES);
        gh_link_set_deadline(link, order->deadline_ms);
    }
    gh_status status = order->action(&order->member->device, order->context, order->err);
    if (link)
        gh_link_set_deadline(link, 0);
    return status;
}

void order_run_next(struct worker *worker)
{
    struct order *order = worker->orders;
    worker->orders = order->next;
    order->stage = ORDER_RUNNING;

    pthread_mutex_unlock(&worker->fleet->lock);
    gh_status status = act(order, worker->link);
    pthread_mutex_lock(&worker->fleet->lock);

    if (schedule_is_silence(status))
        schedule_doubt(order->member);
    finish(order, status);
}

void order_cancel_all(struct member *member)
{
    for (struct order **place = &member->worker->orders; *place;) {
        struct order *order = *place;
        if (order->member != member) {
            place = &order->next;
            continue;
        }
        *place = order->next;
        finish(order, FAIL(order->err, GH_BUSY, "the device is being changed: try again"));
    }
}

static gh_status queue_and_wait(struct fleet *fleet, struct order *order)
{
    int64_t deadline_ms =
        MIN(clock_steady_ms() + LONGEST_WAIT_MS, order->deadline_ms ? order->deadline_ms : NEVER);
    struct worker *worker = order->member->worker;
    *place_of(worker, NULL) = order;
    worker_wake(worker);
    while (order->stage == ORDER_QUEUED && clock_cond_wait(&order->done, &fleet->lock, deadline_ms))
        continue;
    if (order->stage == ORDER_QUEUED) {
        *place_of(worker, order) = order->next;
        return FAIL(order->err, GH_TIMEOUT, "the link to '%s' was busy, so nothing was sent",
                    order->member->device.row.name);
    }
    while (order->stage != ORDER_DONE)
        pthread_cond_wait(&order->done, &fleet->lock);
    return order->status;
}

gh_status fleet_order(struct op *op, int64_t device_id, order_action *action, void *context,
                      gh_error *err)
{
    struct fleet *fleet = site_fleet(op->site);
    struct order order = {
        .action = action, .context = context, .err = err, .deadline_ms = op->deadline_ms};
    if (!clock_cond_init(&order.done))
        return FAIL_MEMORY(err);
    pthread_mutex_lock(&fleet->lock);
    order.member = fleet_find(fleet, device_id);
    gh_status status = order.member ? queue_and_wait(fleet, &order)
                                    : FAIL(err, GH_BUSY, "the device is being changed: try again");
    pthread_mutex_unlock(&fleet->lock);
    pthread_cond_destroy(&order.done);
    if (status == GH_OK)
        op->deadline_ms = 0;
    return status;
}
