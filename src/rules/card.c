#include "rules/card.h"

#include <string.h>

enum {
    PIN_DIGITS = 6
};

const char *const card_block_reasons[] = {"lost",     "stolen", "damaged", "suspended",
                                          "returned", "other",  NULL};

struct card_terms card_terms_in_force(const struct card *card)
{
    struct card_terms terms = card->terms;

    if (card_holder_has_left(card, terms.last_day)) {
        terms.last_day = card->holder_last_day;
        terms.end_minute = MINUTES_PER_DAY;
    }
    return terms;
}

enum card_standing card_standing(const struct card *card, gh_datetime now)
{
    int32_t today = gh_date_to_days(now.date), minute = now.hour * 60 + now.minute;
    const struct card_terms *terms = &card->terms;

    if (card->blocked)
        return CARD_BLOCKED;
    if (card_holder_has_left(card, today))
        return CARD_EXPIRED;
    if (today < terms->first_day || (today == terms->first_day && minute < terms->start_minute))
        return CARD_NOT_YET_VALID;
    if (today > terms->last_day || (today == terms->last_day && minute >= terms->end_minute))
        return CARD_EXPIRED;
    return CARD_VALID;
}

const char *card_standing_name(enum card_standing standing)
{
    static const char *const names[] = {
        [CARD_VALID] = "valid",
        [CARD_BLOCKED] = "blocked",
        [CARD_NOT_YET_VALID] = "not_yet_valid",
        [CARD_EXPIRED] = "expired",
    };

    return names[standing];
}

void card_terms_start_at(struct card_terms *terms, gh_datetime start)
{
    terms->first_day = gh_date_to_days(start.date);
    terms->start_minute = start.hour * 60 + start.minute;
}

void card_terms_end_at(struct card_terms *terms, gh_datetime end)
{
    int32_t minute = end.hour * 60 + end.minute;

    terms->last_day = gh_date_to_days(end.date) - (minute == 0);
    terms->end_minute = minute ? minute : MINUTES_PER_DAY;
}

static gh_status bad_pin(gh_error *err)
{
    return FAIL_FIELD(err, GH_INVALID, "pin", "a PIN is up to six digits");
}

gh_status card_terms_check(const struct card_terms *terms, gh_error *err)
{
    char first[GH_DATE_TEXT_SIZE], last[GH_DATE_TEXT_SIZE];

    if (terms->pin > PIN_MAX)
        return bad_pin(err);
    if (terms->first_day > terms->last_day)
        return FAIL_FIELD(err, GH_INVALID, "to", "the last day, %s, is before the first, %s",
                          gh_date_format(gh_date_from_days(terms->last_day), last),
                          gh_date_format(gh_date_from_days(terms->first_day), first));
    if (terms->first_day == terms->last_day && terms->start_minute >= terms->end_minute)
        return FAIL_FIELD(err, GH_INVALID, "until", "the card would stop before it starts");
    return GH_OK;
}

bool card_terms_equal(const struct card_terms *a, const struct card_terms *b)
{
    return a->pin == b->pin && a->first_day == b->first_day && a->last_day == b->last_day &&
           a->end_minute == b->end_minute && a->start_minute == b->start_minute;
}

gh_status card_pin_parse(const char *text, uint32_t *pin, gh_error *err)
{
    size_t digits = strspn(text, "0123456789");

    if (text[digits] || digits > PIN_DIGITS)
        return bad_pin(err);
    *pin = NO_PIN;
    for (size_t i = 0; i < digits; i++)
        *pin = *pin * 10 + (uint32_t)(text[i] - '0');
    return GH_OK;
}

bool card_pin_is_void(const char *text)
{
    return strspn(text, "0") > 1 && !text[strspn(text, "0")];
}
