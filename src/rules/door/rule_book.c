#include "rules/door/rule_book.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/base.h"
#include "base/text.h"

#define START_MARK " from "
#define END_MARK   " until "

struct compiled_rule {
    char *key;
    int32_t first_day, last_day; /* The date limits of the boards that the chain is for. */
    struct profile_chain chain;
};

struct schedule_ids {
    ARRAY_OF(int64_t);
};

void rule_book_free(struct rule_book *book)
{
    for (size_t i = 0; i < book->count; i++) {
        free(book->items[i].key);
        ARRAY_FREE(&book->items[i].chain);
    }
    ARRAY_FREE(book);
}

void rule_key_add_schedule(struct buffer *key, int64_t schedule_id)
{
    buffer_printf(key, "%s%" PRId64, key->size ? "+" : "", schedule_id);
}

void rule_key_add_start(struct buffer *key, int32_t first_day, int32_t start_minute)
{
    buffer_printf(key, START_MARK "%d.%d", first_day, start_minute);
}

void rule_key_add_end(struct buffer *key, int32_t last_day, int32_t end_minute)
{
    buffer_printf(key, END_MARK "%d.%d", last_day, end_minute);
}

static gh_status read_key(const struct rule_book *book, const char *key, struct schedule_ids *ids,
                          struct access_rule *rule, gh_error *err)
{
    char *rest;

    do {
        int64_t id = strtoll(key, &rest, 10);

        if (!calendar_schedule(book->calendar, id))
            return FAIL(err, GH_NOT_FOUND, "there is no schedule %" PRId64, id);
        if (!ARRAY_PUSH(ids, id))
            return FAIL_MEMORY(err);
        key = rest + 1;
    } while (*rest == '+');
    rule->schedules = ids->items;
    rule->count = ids->count;
    if (text_starts_with(rest, START_MARK)) {
        rule->first_day = (int32_t)strtol(rest + strlen(START_MARK), &rest, 10);
        rule->start_minute = (int32_t)strtol(rest + 1, &rest, 10);
    }
    if (strncmp(rest, END_MARK, strlen(END_MARK)) == 0) {
        rule->last_day = (int32_t)strtol(rest + strlen(END_MARK), &rest, 10);
        rule->end_minute = (int32_t)strtol(rest + 1, NULL, 10);
    }
    return GH_OK;
}

static gh_status compile(const struct rule_book *book, struct compiled_rule *compiled,
                         gh_error *err)
{
    struct access_rule rule = {.last_day = compiled->last_day, .end_minute = MINUTES_PER_DAY};
    struct schedule_ids ids = {0};
    struct profile_chain *chain = &compiled->chain;
    gh_status status = read_key(book, compiled->key, &ids, &rule, err);

    /* The chain starts yesterday, in case a board's clock has not yet passed midnight. */
    if (status == GH_OK)
        status = profile_chain_compile(book->calendar, &rule, book->today - 1, chain, err);
    for (size_t i = 0; i < chain->count; i++)
        chain->items[i].first_day = MAX(chain->items[i].first_day, compiled->first_day);
    ARRAY_FREE(&ids);
    return status;
}

gh_status rule_book_chain(struct rule_book *book, const char *key,
                          const struct board_limits *limits, struct profile_chain *chain,
                          gh_error *err)
{
    for (size_t i = 0; i < book->count; i++) {
        const struct compiled_rule *known = &book->items[i];

        if (known->first_day == limits->first_day && known->last_day == limits->last_day &&
            text_equal(known->key, key)) {
            *chain = known->chain;
            return GH_OK;
        }
    }

    struct compiled_rule added = {strdup(key), limits->first_day, limits->last_day};
    gh_status status =
        added.key && ARRAY_RESERVE(book, 1) ? compile(book, &added, err) : FAIL_MEMORY(err);
    if (status != GH_OK) {
        free(added.key);
        ARRAY_FREE(&added.chain);
        return status;
    }
    book->items[book->count++] = added;
    *chain = added.chain;
    return GH_OK;
}
