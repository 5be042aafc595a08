#include "site/access/views.h"

#include "rules/card_number.h"
#include "site/access/fields.h"
#include "site/clock/clock.h"
#include "store/access/employment.h"

/* Returns null for midnight, since the dates "from" and "to" already express it. */
static json_t *minute_json(const struct zone *zone, int32_t day, int32_t minute)
{
    char text[INSTANT_TEXT_SIZE];

    if (minute % MINUTES_PER_DAY == 0)
        return json_null();

    gh_datetime time = {gh_date_from_days(day), (uint8_t)(minute / 60), (uint8_t)(minute % 60)};
    return json_string(zone_format(zone, zone_instant(zone, time), text));
}

static json_t *card_json(const struct op *op, const struct card *card)
{
    const struct zone *zone = site_zone(op->site);
    struct card_spellings spelt = card_number_spellings(card->number);
    char number[CARD_TEXT_SIZE], successor[CARD_TEXT_SIZE];

    return json_pack(
        "{sI ss ss sb ss? sb ss? sb so so so so sb si s{ss ss ss ss}}", "id",
        (json_int_t)card->number, "card", card_number_format(card->number, number), "status",
        card_standing_name(card_standing(card, site_clock_dates_at(op->site))), "blocked",
        card->blocked, "block_reason",
        card->block_reason ? card_block_reasons[card->block_reason - BLOCK_LOST] : NULL,
        "holder_left", card_holder_has_left(card, site_clock_today(op->site)), "replaced_by",
        card->replaced_by ? card_number_format(card->replaced_by, successor) : NULL, "has_pin",
        card->terms.pin != NO_PIN, "from", day_to_json(card->terms.first_day), "to",
        day_to_json(card->terms.last_day), "since",
        minute_json(zone, card->terms.first_day, card->terms.start_minute), "until",
        minute_json(zone, card->terms.last_day, card->terms.end_minute), "first_card",
        card->first_card, "multi_group", card->multi_group, "spellings", "board", spelt.board,
        "printed", spelt.printed, "decimal", spelt.decimal, "hex", spelt.hex);
}

gh_status card_view(struct op *op, int64_t number, json_t **view)
{
    struct card card;
    json_t *holder;

    TRY(store_card_get(op->db, (uint32_t)number, &card));
    TRY(store_card_describe(op->db, card.number, &holder));
    *view = card_json(op, &card);
    if (json_object_update_new(*view, holder) == 0)
        return GH_OK;
    json_decref(*view);
    return FAIL_MEMORY(op->err);
}

static gh_status add_cards(struct op *op, int64_t id, json_t *person)
{
    struct card_list cards = {0};
    gh_status status = store_cards_of_person(op->db, id, &cards);
    json_t *numbers = json_array(), *details = json_array();
    int fault = json_object_set_new(person, "cards", numbers) |
                json_object_set_new(person, "card_details", details);

    for (size_t i = 0; i < cards.count && !fault; i++) {
        json_t *card = card_json(op, &cards.items[i]);

        fault = json_array_append(numbers, json_object_get(card, "card"));
        fault |= json_array_append_new(details, card);
    }
    ARRAY_FREE(&cards);
    return fault ? FAIL_MEMORY(op->err) : status;
}

static gh_status add_employment(struct op *op, int64_t id, json_t *person)
{
    struct employment employment;
    enum directory_status status = DIRECTORY_CURRENT;

    TRY(store_employment_get(op->db, id, &employment));
    if (employment_has_ended(&employment, op_today(op)))
        status = DIRECTORY_LEFT;
    else if (employment.last_day != NO_LAST_DAY)
        status = DIRECTORY_LEAVING;

    json_t *days = json_pack("{ss so sb so}", "status", directory_status_names[status], "joined",
                             day_to_json(employment.joined), "joined_given",
                             employment.joined_given, "last_day", day_to_json(employment.last_day));
    return json_object_update_new(person, days) == 0 ? GH_OK : FAIL_MEMORY(op->err);
}

gh_status person_view(struct op *op, int64_t id, json_t **view)
{
    TRY(store_person_describe(op->db, id, view));

    gh_status status = add_cards(op, id, *view);
    if (status == GH_OK)
        status = add_employment(op, id, *view);
    if (status != GH_OK)
        json_decref(*view);
    return status;
}

gh_status access_reply_view(struct op *op, viewer *view, int64_t id)
{
    json_t *answer;

    TRY(view(op, id, &answer));
    return op_reply(op, answer);
}

typedef gh_status searcher(struct db *db, const struct directory_filter *filter,
                           struct id_list *found, int64_t *total);

static gh_status reply_search(struct op *op, const struct directory_filter *filter,
                              searcher *search, viewer *view)
{
    struct id_list ids = {0};
    int64_t total;
    json_t *items = json_array();
    gh_status status = search(op->db, filter, &ids, &total);

    for (size_t i = 0; i < ids.count && status == GH_OK; i++) {
        json_t *item;

        status = view(op, ids.items[i], &item);
        if (status == GH_OK && json_array_append_new(items, item) != 0)
            status = FAIL_MEMORY(op->err);
    }
    ARRAY_FREE(&ids);
    if (status != GH_OK) {
        json_decref(items);
        return status;
    }
    TRY(op_reply_page(op, items, "id"));
    return op_add_member(op, "total", json_integer(total));
}

gh_status access_reply_people_search(struct op *op)
{
    struct directory_filter filter;

    TRY(access_read_directory_filter(op, &filter));
    return reply_search(op, &filter, store_directory_people, person_view);
}

gh_status access_reply_card_search(struct op *op, bool visitors_only)
{
    struct directory_filter filter;

    TRY(access_read_directory_filter(op, &filter));
    filter.visitors_only = visitors_only;
    /* A leaver's card is still one of the site's. */
    if (!op_text(op, "status"))
        filter.status = DIRECTORY_ANY_STATUS;
    if (!op_text(op, "sort"))
        filter.order = DIRECTORY_BY_CARD;
    return reply_search(op, &filter, store_directory_cards, card_view);
}
