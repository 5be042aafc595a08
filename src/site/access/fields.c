#include "site/access/fields.h"

#include "base/text.h"
#include "rules/card_number.h"
#include "store/access/calendar.h"
#include "store/access/groups.h"
#include "store/attendance/history.h"
#include "store/doors.h"
#include "util/json.h"

const char *const day_names[] = {"mon", "tue", "wed", "thu", "fri", "sat", "sun", "holiday", NULL};

unsigned day_named(const char *name)
{
    int place = text_index(day_names, name);

    return place < 0 ? DAY_HOLIDAY : (unsigned)place + 1;
}

json_t *days_to_json(unsigned days)
{
    json_t *names = json_array();

    for (unsigned day = 1; day <= DAY_HOLIDAY; day++) {
        if (days & DAY_BIT(day) &&
            json_array_append_new(names, json_string(day_names[day - 1])) != 0) {
            json_decref(names);
            return NULL;
        }
    }
    return names;
}

uint8_t days_from_json(const json_t *names)
{
    uint8_t days = 0;

    for (size_t i = 0; i < json_array_size(names); i++)
        days |= (uint8_t)DAY_BIT(day_named(json_string_value(json_array_get(names, i))));
    return days;
}

gh_status access_read_card_number(struct op *op, const char *field, uint32_t *number)
{
    gh_status status = card_number_parse(op_text(op, field), CARD_FORMAT_AUTO, number, op->err);

    if (status != GH_OK)
        text_copy(op->err->field, sizeof op->err->field, field);
    return status;
}

gh_status access_read_card(struct op *op, struct card *card)
{
    uint32_t number;

    TRY(access_read_card_number(op, "card", &number));
    return store_card_find(op->db, number, card);
}

int32_t day_from_json(const json_t *date, int32_t fallback)
{
    gh_date parsed;

    if (!json_is_string(date) || gh_date_parse(json_string_value(date), &parsed, NULL) != GH_OK)
        return fallback;
    return gh_date_to_days(parsed);
}

void access_take_day_span(const struct op *op, int32_t *first_day, int32_t *last_day)
{
    if (op_has(op, "from"))
        *first_day = day_from_json(op_value(op, "from"), NO_FIRST_DAY);
    if (op_has(op, "to"))
        *last_day = day_from_json(op_value(op, "to"), NO_LAST_DAY);
}

json_t *day_to_json(int32_t day)
{
    char text[GH_DATE_TEXT_SIZE];

    if (day == NO_FIRST_DAY || day == NO_LAST_DAY)
        return json_null();
    return json_string(gh_date_format(gh_date_from_days(day), text));
}

bool access_has_terms(const struct op *op)
{
    return op_has(op, "pin") || op_has(op, "from") || op_has(op, "to") || op_has(op, "since") ||
           op_has(op, "until");
}

static gh_status read_pin(struct op *op, uint32_t *pin)
{
    const char *text = op_text(op, "pin") ? op_text(op, "pin") : "";

    if (card_pin_is_void(text))
        return FAIL_FIELD(op->err, GH_INVALID, "pin",
                          "a board takes a PIN of only zeros for none, and would open for the card "
                          "alone; choose another");
    return card_pin_parse(text, pin, op->err);
}

gh_status access_read_terms(struct op *op, struct card_terms *terms)
{
    if (op_value(op, "to") && op_value(op, "until"))
        return FAIL_FIELD(op->err, GH_INVALID, "until", "give either 'to' or 'until', not both");
    if (op_value(op, "from") && op_value(op, "since"))
        return FAIL_FIELD(op->err, GH_INVALID, "since", "give either 'from' or 'since', not both");
    if (op_has(op, "pin"))
        TRY(read_pin(op, &terms->pin));
    access_take_day_span(op, &terms->first_day, &terms->last_day);
    if (op_has(op, "from"))
        terms->start_minute = 0;
    if (op_value(op, "since"))
        card_terms_start_at(terms, zone_wall_time(site_zone(op->site), op_int(op, "since", 0)));
    if (op_has(op, "to"))
        terms->end_minute = MINUTES_PER_DAY;
    if (op_value(op, "until"))
        card_terms_end_at(terms, zone_wall_time(site_zone(op->site), op_int(op, "until", 0)));
    return card_terms_check(terms, op->err);
}

static const char *text_or_empty(const struct op *op, const char *field)
{
    return op_text(op, field) ? op_text(op, field) : "";
}

gh_status access_read_person(struct op *op, struct person *person)
{
    if (op_has(op, "name"))
        text_copy(person->name, sizeof person->name, text_or_empty(op, "name"));
    if (op_has(op, "key"))
        text_copy(person->key, sizeof person->key, text_or_empty(op, "key"));
    if (op_has(op, "note"))
        text_copy(person->note, sizeof person->note, text_or_empty(op, "note"));
    if (op_has(op, "phone"))
        text_copy(person->phone, sizeof person->phone, text_or_empty(op, "phone"));
    if (op_has(op, "department"))
        TRY(store_department_ensure(op->db, text_or_empty(op, "department"),
                                    &person->department_id));
    return GH_OK;
}

gh_status access_read_groups(struct op *op, const char *field, struct id_list *groups)
{
    size_t i;
    json_t *name;

    json_array_foreach (op_value(op, field), i, name) {
        int64_t id;
        gh_status status = store_group_find(op->db, json_string_value(name), &id);

        if (status != GH_OK) {
            text_copy(op->err->field, sizeof op->err->field, field);
            return status;
        }
        if (!ARRAY_PUSH(groups, id))
            return FAIL_MEMORY(op->err);
    }
    return GH_OK;
}

gh_status access_save_department_start(struct op *op, int64_t person_id)
{
    int32_t day = day_from_json(op_value(op, "holds_from"), NO_FIRST_DAY);

    return day == NO_FIRST_DAY ? GH_OK : store_department_history_backdate(op->db, person_id, day);
}

gh_status access_save_groups(struct op *op, int64_t person_id)
{
    struct id_list groups = {0};
    gh_status status = access_read_groups(op, "groups", &groups);

    if (status == GH_OK && op_has(op, "groups"))
        status = store_person_set_groups(op->db, person_id, &groups);
    ARRAY_FREE(&groups);
    return status;
}

static gh_status save_card_terms(struct op *op, struct card *card, bool *changed)
{
    struct card_terms before = card->terms;

    TRY(access_read_terms(op, &card->terms));
    if (card_terms_equal(&before, &card->terms))
        return GH_OK;
    *changed = true;
    return store_card_update(op->db, card);
}

static gh_status save_next_terms(struct op *op, int64_t person_id, bool *changed)
{
    struct card_terms before, terms;

    TRY(store_person_get_terms(op->db, person_id, &before));
    terms = before;
    TRY(access_read_terms(op, &terms));
    *changed |= !card_terms_equal(&before, &terms);
    return store_person_set_terms(op->db, person_id, &terms);
}

gh_status access_save_person_terms(struct op *op, int64_t person_id, bool *changed)
{
    struct card_list cards = {0};
    gh_status status = store_cards_of_person(op->db, person_id, &cards);

    for (size_t i = 0; i < cards.count && status == GH_OK; i++)
        status = save_card_terms(op, &cards.items[i], changed);
    if (status == GH_OK && cards.count == 0)
        status = save_next_terms(op, person_id, changed);
    ARRAY_FREE(&cards);
    return status;
}

gh_status access_read_grant(struct op *op, const json_t *object, struct door_grant *grant)
{
    const char *schedule = member_text(object, "schedule");
    struct door_row door;

    TRY(store_door_named(op->db, member_text(object, "door"), &door));
    *grant = (struct door_grant){door.id, SCHEDULE_ALWAYS};
    return schedule ? store_schedule_find(op->db, schedule, &grant->schedule_id) : GH_OK;
}

gh_status access_read_grants(struct op *op, struct door_grants *grants)
{
    size_t i;
    json_t *item;

    json_array_foreach (op_value(op, "doors"), i, item) {
        struct door_grant grant;

        TRY(access_read_grant(op, item, &grant));
        for (size_t earlier = 0; earlier < grants->count; earlier++)
            if (grants->items[earlier].door_id == grant.door_id)
                return FAIL_FIELD(op->err, GH_INVALID, "doors", "door '%s' is listed twice",
                                  member_text(item, "door"));
        if (!ARRAY_PUSH(grants, grant))
            return FAIL_MEMORY(op->err);
    }
    return GH_OK;
}

gh_status access_save_card_doors(struct op *op, uint32_t number)
{
    struct door_grants grants = {0};

    if (!op_has(op, "doors"))
        return GH_OK;
    TRY(store_card_clear_doors(op->db, number));

    gh_status status = access_read_grants(op, &grants);
    for (size_t i = 0; i < grants.count && status == GH_OK; i++)
        status = store_card_set_door(op->db, number, grants.items[i]);
    ARRAY_FREE(&grants);
    return status;
}

gh_status access_find_to_show(struct op *op, name_finder *find, const char *field, int64_t *id)
{
    gh_status status = find(op->db, op_text(op, field), id);

    return status == GH_NOT_FOUND && op_text(op, "name") ? find(op->db, op_text(op, "name"), id)
                                                         : status;
}

const char *const directory_status_names[] = {"current", "leaving", "left", "all", NULL};

static const char *const order_names[] = {"name",  "key",  "department", "last_day",
                                          "added", "card", "to",         NULL};

gh_status access_read_directory_filter(struct op *op, struct directory_filter *filter)
{
    const char *status = op_text(op, "status"), *order = op_text(op, "sort");

    *filter = (struct directory_filter){
        .text = *text_or_empty(op, "q") ? op_text(op, "q") : NULL,
        .blocked_only = op_bool(op, "blocked"),
        .status = status ? (enum directory_status)text_index(directory_status_names, status)
                         : DIRECTORY_CURRENT,
        .order = order ? (enum directory_order)text_index(order_names, order) : DIRECTORY_BY_NAME,
        .descending = op_bool(op, "descending"),
        .after = op_int(op, "after", 0),
        .limit = op_page_size(op),
    };
    if (op_text(op, "department"))
        TRY(store_department_find(op->db, op_text(op, "department"), &filter->department_id));
    if (op_text(op, "group"))
        TRY(store_group_find(op->db, op_text(op, "group"), &filter->group_id));
    return GH_OK;
}
