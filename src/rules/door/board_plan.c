#include "rules/door/board_plan.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "rules/card_number.h"

#define ALWAYS_RULE SIZE_MAX

struct named_rule {
    char *key;
    /* Owned by the rule book. Empty if the table's existing chain is trusted. */
    struct profile_chain chain;
    unsigned head;
};

/* A door of a card, and the union of its grants. */
struct right {
    const struct grant *grant;
    size_t rule;
};

struct planner {
    const struct plan_request *request;
    struct profile_table *table;
    gh_error *err;
    struct {
        ARRAY_OF(struct named_rule);
    } rules;
    struct {
        ARRAY_OF(struct right);
    } rights;
    size_t profile_count;
    struct buffer key; /* The rule key of the right being planned. */
};

static void planner_free(struct planner *p)
{
    for (size_t i = 0; i < p->rules.count; i++)
        free(p->rules.items[i].key);
    ARRAY_FREE(&p->rules);
    ARRAY_FREE(&p->rights);
    buffer_free(&p->key);
}

static int compare_grants(const void *a, const void *b)
{
    const struct grant *x = a, *y = b;
    int order = entry_key_compare(&x->key, &y->key);

    order = order ? order : COMPARE(x->schedule_id, y->schedule_id);
    return order ? order : COMPARE(x->card.number, y->card.number);
}

/*
 * A board admits a number, not a card. If it cannot tell two cards apart and one is blocked, it
 * gets neither. It also gets no number that it would take for a button.
 */
static bool belongs_on_board(const struct plan_request *request, const struct grant *grant)
{
    const struct board_limits *limits = &request->limits;
    const struct card_terms *terms = &grant->card.terms;
    int32_t kept_from = MAX(request->rules->today - EXPIRED_DAYS_KEPT, limits->first_day);

    if (grant->card.blocked || (grant->twin_blocked && limits->card_bits == CARD_BITS_WIEGAND26))
        return false;
    if (grant->key.card <= CARD_LAST_RESERVED ||
        (limits->holds_card && !limits->holds_card(grant->key.card)))
        return false;
    return terms->first_day <= limits->last_day && terms->last_day >= kept_from;
}

static gh_status add_rule(struct planner *p, const char *key)
{
    const struct plan_request *request = p->request;

    if (!ARRAY_RESERVE(&p->rules, 1))
        return FAIL_MEMORY(p->err);

    struct named_rule *added = &p->rules.items[p->rules.count++];
    *added = (struct named_rule){strdup(key)};
    if (!added->key)
        return FAIL_MEMORY(p->err);
    if (!request->whole && profile_table_find(p->table, key, 0))
        return GH_OK;
    TRY(rule_book_chain(request->rules, key, &request->limits, &added->chain, p->err));
    p->profile_count += added->chain.count;
    return p->profile_count > PROFILE_COUNT ? profiles_exhausted(p->table->last, p->err) : GH_OK;
}

/* Finds or adds the rule that combines `count` grants of one card and door. */
static gh_status find_rule(struct planner *p, const struct grant *grants, size_t count,
                           size_t *index)
{
    const struct card_terms *terms = &grants->card.terms;
    bool timed =
        terms->end_minute < MINUTES_PER_DAY && terms->last_day <= p->request->limits.last_day;
    /*
     * The start time is dropped once its day is over on every board's clock, to free its profiles.
     */
    bool starts = terms->start_minute > 0 && terms->first_day >= p->request->rules->today - 1;
    bool always = grants->schedule_id == SCHEDULE_ALWAYS;

    *index = ALWAYS_RULE;
    if (always && !timed && !starts)
        return GH_OK;
    buffer_drop(&p->key, p->key.size);
    for (size_t i = 0; i < (always ? 1 : count); i++)
        if (i == 0 || grants[i].schedule_id != grants[i - 1].schedule_id)
            rule_key_add_schedule(&p->key, grants[i].schedule_id);
    if (starts)
        rule_key_add_start(&p->key, terms->first_day, terms->start_minute);
    if (timed)
        rule_key_add_end(&p->key, terms->last_day, terms->end_minute);
    if (p->key.failed)
        return FAIL_MEMORY(p->err);
    for (*index = 0; *index < p->rules.count; ++*index)
        if (text_equal(p->rules.items[*index].key, buffer_text(&p->key)))
            return GH_OK;
    return add_rule(p, buffer_text(&p->key));
}

static gh_status gather_rights(struct planner *p, const struct grants *grants)
{
    for (size_t i = 0, count; i < grants->count; i += count) {
        struct right right = {&grants->items[i]};

        for (count = 1; i + count < grants->count; count++)
            if (entry_key_compare(&right.grant->key, &right.grant[count].key) != 0)
                break;
        if (!belongs_on_board(p->request, right.grant))
            continue;
        TRY(find_rule(p, right.grant, count, &right.rule));
        if (!ARRAY_PUSH(&p->rights, right))
            return FAIL_MEMORY(p->err);
    }
    return GH_OK;
}

static bool is_needed(const struct planner *p, const struct profile_slot *slot)
{
    for (size_t i = 0; i < p->rules.count; i++)
        if (text_equal(p->rules.items[i].key, slot->rule))
            return slot->position < p->rules.items[i].chain.count;
    return false;
}

static gh_status place_rules(struct planner *p)
{
    for (unsigned number = 0; number < PROFILE_COUNT && p->request->whole; number++)
        if (p->table->slots[number].state == SLOT_USED && !is_needed(p, &p->table->slots[number]))
            profile_table_retire(p->table, number);
    for (size_t i = 0; i < p->rules.count; i++) {
        struct named_rule *rule = &p->rules.items[i];

        TRY(profile_table_place(p->table, rule->key, &rule->chain, p->err));
        rule->head = profile_table_find(p->table, rule->key, 0);
    }
    return GH_OK;
}

static uint8_t profile_of(const struct planner *p, const struct right *right)
{
    return (uint8_t)(right->rule == ALWAYS_RULE ? PROFILE_ALWAYS
                                                : p->rules.items[right->rule].head);
}

static struct planned plan_entry(const struct plan_request *request, const struct grant *grant,
                                 const uint8_t profiles[BOARD_DOORS])
{
    const struct board_limits *limits = &request->limits;
    const struct card *card = &grant->card;
    struct permission entry = {
        .key = {grant->key.card, limits->entry_form == ENTRY_PER_CARD ? 0 : grant->key.door},
        .first_day = limits->first_day,
        .last_day = MIN(card->terms.last_day, limits->last_day),
        .pin = card->terms.pin,
        .first_card = card->first_card,
        .multi_group = limits->group_form == GROUP_NONE ? 0 : card->multi_group,
    };

    if (limits->has_first_day)
        entry.first_day = MAX(card->terms.first_day, limits->first_day);
    else if (card->terms.first_day > request->rules->today)
        return (struct planned){entry.key};
    if (limits->group_form == GROUP_ONE_IS_FIRST_CARD) {
        entry.multi_group = entry.multi_group ? entry.multi_group : entry.first_card;
        entry.first_card = entry.multi_group == 1;
    }
    for (unsigned door = 1; door <= BOARD_DOORS; door++)
        if (limits->entry_form != ENTRY_PER_DOOR || door == entry.key.door)
            entry.profiles[door - 1] = profiles[door - 1];
    return (struct planned){entry.key, permission_pack(&entry)};
}

/* Plans one card's entries from its `count` rights. */
static gh_status plan_card(const struct planner *p, const struct right *rights, size_t count,
                           struct planned_list *plan)
{
    uint8_t profiles[BOARD_DOORS] = {PROFILE_NEVER};
    bool complete = false;

    for (size_t i = 0; i < count; i++)
        profiles[rights[i].grant->key.door - 1] = profile_of(p, &rights[i]);
    for (size_t i = 0; i < count; i++) {
        const struct grant *grant = rights[i].grant;

        if (profiles[grant->key.door - 1] == PROFILE_NEVER) {
            plan->has_empty_rule |= grant->card.terms.last_day >= p->request->rules->today - 1;
        } else if (!complete) {
            if (!ARRAY_PUSH(plan, plan_entry(p->request, grant, profiles)))
                return FAIL_MEMORY(p->err);
            plan->room += 1 + (int64_t)grant->others;
            complete = p->request->limits.entry_form == ENTRY_PER_CARD;
        }
    }
    return GH_OK;
}

static gh_status make_plan(struct planner *p, const struct grants *grants,
                           struct planned_list *plan)
{
    TRY(gather_rights(p, grants));
    TRY(place_rules(p));
    for (size_t i = 0, count; i < p->rights.count; i += count) {
        const struct right *rights = &p->rights.items[i];

        for (count = 1; i + count < p->rights.count; count++)
            if (rights[count].grant->key.card != rights->grant->key.card)
                break;
        TRY(plan_card(p, rights, count, plan));
    }
    return GH_OK;
}

gh_status board_plan(const struct plan_request *request, struct grants *grants,
                     struct profile_table *table, struct planned_list *plan, gh_error *err)
{
    struct planner planner = {request, table, err};

    table->last = request->limits.last_profile;
    for (size_t i = 0; i < grants->count; i++)
        grants->items[i].key.card =
            card_number_view(grants->items[i].card.number, request->limits.card_bits);
    if (grants->count)
        qsort(grants->items, grants->count, sizeof *grants->items, compare_grants);

    gh_status status = make_plan(&planner, grants, plan);
    planner_free(&planner);
    return status;
}

static gh_status compile_again(struct planner *p, bool *done)
{
    for (unsigned number = 0; number < PROFILE_COUNT; number++) {
        const struct profile_slot *slot = &p->table->slots[number];

        if (slot->state != SLOT_USED || slot->position != 0)
            continue;
        TRY(add_rule(p, slot->rule));
        if (p->rules.items[p->rules.count - 1].chain.count == 0)
            return GH_OK; /* The rule's cards must leave the board. */
    }
    TRY(place_rules(p));
    *done = true;
    return GH_OK;
}

gh_status board_plan_calendar(const struct plan_request *request, struct profile_table *table,
                              bool *done, gh_error *err)
{
    struct plan_request whole = {request->rules, request->limits, true};
    struct planner planner = {&whole, table, err};

    *done = false;
    table->last = request->limits.last_profile;

    gh_status status = compile_again(&planner, done);
    planner_free(&planner);
    /*
     * The table may hold rules that no card uses any more. Only planning the cards can find them.
     */
    return status == GH_LIMIT || status == GH_NOT_FOUND ? GH_OK : status;
}
