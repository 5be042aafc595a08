/* Revenue and occupancy, by the site's own hours, days and months. */
#include "base/text.h"
#include "site/parking/request.h"
#include "store/parking/exceptions.h"
#include "store/parking/reports.h"

enum {
    MOST_SPANS = 1000,
    DECEMBER = 12,
};

struct spans {
    const struct zone *zone;
    const char *by;
    int64_t lot_id;
    int64_t from, to; /* Of the present span. */
    int64_t end;
};

static int64_t next_start(const struct zone *zone, const char *by, int64_t instant)
{
    gh_datetime wall = zone_wall_time(zone, instant);
    gh_date date = wall.date;
    if (text_equal(by, "hour"))
        return instant + SECONDS_PER_HOUR - gh_datetime_to_seconds(wall) % SECONDS_PER_HOUR;
    if (text_equal(by, "day"))
        date = gh_date_from_days(gh_date_to_days(date) + 1);
    else if (date.month == DECEMBER)
        date = (gh_date){(uint16_t)(date.year + 1), 1, 1};
    else
        date = (gh_date){date.year, (uint8_t)(date.month + 1), 1};
    return zone_instant(zone, (gh_datetime){date});
}

static bool next_span(struct spans *spans)
{
    spans->from = spans->to;
    spans->to = MIN(next_start(spans->zone, spans->by, spans->from), spans->end);
    return spans->from < spans->end;
}

/* Also begins the answer, as an empty list. */
static gh_status plan_spans(struct op *op, const char *usually_by, struct spans *spans)
{
    const struct zone *zone = site_zone(op->site);
    int64_t end = op_int(op, "to", next_start(zone, "day", op->now));
    gh_date last_day = zone_wall_time(zone, end - 1).date;
    *spans = (struct spans){zone, op_text(op, "by") ? op_text(op, "by") : usually_by,
                            .to = op_int(op, "from", zone_instant(zone, (gh_datetime){last_day})),
                            .end = end};
    if (spans->end <= spans->to)
        return FAIL_FIELD(op->err, GH_INVALID, "to", "the report would end before it begins");
    struct spans trial = *spans;
    for (unsigned count = 1; next_span(&trial); count++)
        if (count > MOST_SPANS)
            return FAIL_FIELD(op->err, GH_LIMIT, "by",
                              "a report has at most %d rows: shorten it, or use longer spans",
                              MOST_SPANS);
    TRY(request_lot_id(op, &spans->lot_id));
    return op_reply_list(op, json_array());
}

gh_status parking_revenue(struct op *op)
{
    struct spans spans;
    TRY(plan_spans(op, "day", &spans));
    for (json_t *row; next_span(&spans);) {
        TRY(store_revenue(op->db, spans.lot_id, spans.from, spans.to, &row));
        TRY(op_add_item(op, row));
    }
    return GH_OK;
}

gh_status parking_occupancy(struct op *op)
{
    struct spans spans;
    int64_t inside;
    TRY(plan_spans(op, "hour", &spans));
    TRY(store_cars_inside_at(op->db, spans.lot_id, spans.to, &inside));
    for (json_t *row; next_span(&spans);) {
        TRY(store_occupancy(op->db, spans.lot_id, spans.from, spans.to, &inside, &row));
        TRY(op_add_item(op, row));
    }
    return GH_OK;
}

gh_status parking_exceptions(struct op *op)
{
    return request_reply_filtered(op, store_exceptions, op_bool(op, "open"));
}
