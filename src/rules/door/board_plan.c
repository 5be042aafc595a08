#include "rules/door/board_plan.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "rules/card_number.h"
#include "util/buffer.h"

#define ALWAYS_RULE SIZE_MAX

struct named_rule {
    char *key;
    struct profile_chain chain; /* Left empty for a rule that the table is trusted with. */
    unsigned head;
};

/* A door of a card, and the union of its grants. */
struct wish {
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
        ARRAY_OF(struct wish);
    } wishes;
    size_t profile_count;
    struct {
        ARRAY_OF(int64_t);
    } schedules; /* Of the wish in hand, as is the key. */
    struct buffer key;
};

static int compare_grants(const void *a, const void *b)
{
    const struct grant *x = a, *y = b;
    int order = entry_key_compare(&x->key, &y->key);

    return order ? order : COMPARE(x->schedule_id, y->schedule_id);
}

static bool ends_within_a_day(const struct plan_request *request, const struct card_terms *terms)
{
    return terms->end_minute < MINUTES_PER_DAY && terms->last_day <= board_last_day(request->shape);
}

static bool belongs_on_board(const struct plan_request *request, const struct card *card)
{
    return !card->blocked && card->terms.first_day <= board_last_day(request->shape) &&
           card->terms.last_day >= MAX(request->today - EXPIRED_DAYS_KEPT, BOARD_FIRST_DAY);
}

static gh_status add_rule(struct planner *p, const struct access_rule *rule)
{
    if (!ARRAY_RESERVE(&p->rules, 1))
        return FAIL_MEMORY(p->err);

    struct named_rule *added = &p->rules.items[p->rules.count++];
    *added = (struct named_rule){strdup(buffer_text(&p->key))};
    if (!added->key)
        return FAIL_MEMORY(p->err);
    if (!p->request->whole && profile_table_find(p->table, added->key, 0))
        return GH_OK;
    /* From yesterday, for a board whose clock has yet to pass midnight. */
    TRY(profile_chain_compile(p->request->calendar, rule, p->request->today - 1, &added->chain,
                              p->err));
    p->profile_count += added->chain.count;
    return p->profile_count > PROFILE_COUNT ? profiles_exhausted(p->err) : GH_OK;
}

/* Finds or adds the rule that `count` grants of one card and door come to. */
static gh_status find_rule(struct planner *p, const struct grant *grants, size_t count,
                           size_t *index)
{
    const struct card_terms *terms = &grants->card.terms;
    bool timed = ends_within_a_day(p->request, terms);
    bool always = grants->schedule_id == SCHEDULE_ALWAYS;

    *index = ALWAYS_RULE;
    if (always && !timed)
        return GH_OK;
    if (!ARRAY_RESERVE(&p->schedules, count))
        return FAIL_MEMORY(p->err);
    buffer_drop(&p->key, p->key.size);

    struct access_rule rule = {p->schedules.items, 0, board_last_day(p->request->shape),
                               MINUTES_PER_DAY};
    for (size_t i = 0; i < (always ? 1 : count); i++) {
        if (i > 0 && grants[i].schedule_id == grants[i - 1].schedule_id)
            continue;
        p->schedules.items[rule.count++] = grants[i].schedule_id;
        buffer_printf(&p->key, "%s%" PRId64, i ? "+" : "", grants[i].schedule_id);
    }
    if (timed) {
        rule.last_day = terms->last_day;
        rule.end_minute = terms->end_minute;
        buffer_printf(&p->key, " until %d.%d", rule.last_day, rule.end_minute);
    }
    if (p->key.failed)
        return FAIL_MEMORY(p->err);
    for (*index = 0; *index < p->rules.count; ++*index)
        if (text_equal(p->rules.items[*index].key, buffer_text(&p->key)))
            return GH_OK;
    return add_rule(p, &rule);
}

static gh_status gather_wishes(struct planner *p, const struct grants *grants)
{
    for (size_t i = 0, count; i < grants->count; i += count) {
        struct wish wish = {&grants->items[i]};

        for (count = 1; i + count < grants->count; count++)
            if (entry_key_compare(&wish.grant->key, &wish.grant[count].key) != 0)
                break;
        if (!belongs_on_board(p->request, &wish.grant->card))
            continue;
        TRY(find_rule(p, wish.grant, count, &wish.rule));
        if (!ARRAY_PUSH(&p->wishes, wish))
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

static uint8_t profile_of(const struct planner *p, const struct wish *wish)
{
    return (uint8_t)(wish->rule == ALWAYS_RULE ? GH_DOOR_PROFILE_ALWAYS
                                               : p->rules.items[wish->rule].head);
}

static struct planned plan_wish(const struct planner *p, size_t index)
{
    const struct wish *wishes = p->wishes.items;
    const struct grant *grant = wishes[index].grant;
    const struct card_terms *terms = &grant->card.terms;
    struct board_shape shape = p->request->shape;
    struct permission permission = {
        .key = grant->key,
        .first_day = shape.v80 ? BOARD_FIRST_DAY : MAX(terms->first_day, BOARD_FIRST_DAY),
        .last_day = MIN(terms->last_day, board_last_day(shape)),
        .pin = terms->pin,
        .first_card = grant->card.first_card,
        .multi_group = grant->card.multi_group,
    };

    if (shape.v80 && terms->first_day > p->request->today)
        return (struct planned){grant->key};
    /* It has one field for both, in which a first card and group 1 are the same. */
    if (shape.v80) {
        permission.multi_group =
            permission.multi_group ? permission.multi_group : permission.first_card;
        permission.first_card = permission.multi_group == 1;
    }
    /* A v80 entry carries the profiles of the card's other doors too. */
    size_t reach = shape.v80 ? GH_DOOR_DOORS - 1 : 0;
    for (size_t i = index - MIN(index, reach); i <= index + reach && i < p->wishes.count; i++)
        if (wishes[i].grant->key.card == grant->key.card)
            permission.profiles[wishes[i].grant->key.door - 1] = profile_of(p, &wishes[i]);
    return (struct planned){grant->key, permission_pack(&permission)};
}

static gh_status make_plan(struct planner *p, const struct grants *grants,
                           struct planned_list *plan)
{
    TRY(gather_wishes(p, grants));
    TRY(place_rules(p));
    for (size_t i = 0; i < p->wishes.count; i++)
        if (profile_of(p, &p->wishes.items[i]) != GH_DOOR_PROFILE_NEVER &&
            !ARRAY_PUSH(plan, plan_wish(p, i)))
            return FAIL_MEMORY(p->err);
    return GH_OK;
}

gh_status board_plan(const struct plan_request *request, struct grants *grants,
                     struct profile_table *table, struct planned_list *plan, gh_error *err)
{
    struct planner planner = {request, table, err};

    for (struct grant *grant = grants->items; grant < grants->items + grants->count; grant++)
        grant->key.card = card_number_view(grant->card.number, request->shape.card_bits);
    if (grants->count)
        qsort(grants->items, grants->count, sizeof *grants->items, compare_grants);

    gh_status status = make_plan(&planner, grants, plan);
    for (size_t i = 0; i < planner.rules.count; i++) {
        free(planner.rules.items[i].key);
        ARRAY_FREE(&planner.rules.items[i].chain);
    }
    ARRAY_FREE(&planner.rules);
    ARRAY_FREE(&planner.wishes);
    ARRAY_FREE(&planner.schedules);
    buffer_free(&planner.key);
    return status;
}
