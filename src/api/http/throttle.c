#include "api/http/throttle.h"

#include <ctype.h>
#include <sodium.h>
#include <string.h>

#include "base/base.h"
#include "base/text.h"

enum {
    FIRST_WAIT = 30,
    LONGEST_WAIT = 15 * SECONDS_PER_MINUTE,
    MOST_DOUBLINGS = 5,
    MEMORY = SECONDS_PER_HOUR,
};

/* The first scope is strict. The others are looser, so that one stranger cannot lock an operator
 * out. */
static const struct scope {
    bool by_name, by_address;
    unsigned free_failures;
} scopes[] = {{true, true, 5}, {false, true, 20}, {true, false, 30}};

static void make_key(const struct scope *scope, const struct guess *guess,
                     uint8_t key[THROTTLE_KEY_SIZE])
{
    char text[400];
    text_format(text, sizeof text, "%s %c%s", scope->by_address ? guess->address : "",
                scope->by_name ? '=' : '*', scope->by_name ? guess->name : "");
    for (char *at = text; *at; at++)
        *at = (char)tolower((uint8_t)*at);
    crypto_generichash(key, THROTTLE_KEY_SIZE, (const uint8_t *)text, strlen(text), NULL, 0);
}

/* With `add`, a new tally takes the place of the one with the fewest failures. */
static struct tally *find(struct throttle *throttle, const struct scope *scope,
                          const struct guess *guess, bool add)
{
    struct tally fresh = {0}, *least = throttle->tallies;
    make_key(scope, guess, fresh.key);
    for (struct tally *tally = least; tally < throttle->tallies + THROTTLE_TALLIES; tally++) {
        tally->last = MIN(tally->last, guess->now); /* The clock may have been set back. */
        if (guess->now - tally->last > MEMORY)
            tally->failures = 0;
        if (memcmp(tally->key, fresh.key, sizeof fresh.key) == 0)
            return tally;
        if (tally->failures < least->failures ||
            (tally->failures == least->failures && tally->last < least->last))
            least = tally;
    }
    if (!add)
        return NULL;
    *least = fresh;
    return least;
}

int64_t throttle_wait(struct throttle *throttle, const struct guess *guess)
{
    int64_t longest = 0;
    for (size_t i = 0; i < COUNT_OF(scopes); i++) {
        const struct tally *tally = find(throttle, &scopes[i], guess, false);
        if (!tally || tally->failures < scopes[i].free_failures)
            continue;
        unsigned doublings = MIN(tally->failures - scopes[i].free_failures, MOST_DOUBLINGS);
        int64_t wait = MIN(FIRST_WAIT << doublings, LONGEST_WAIT);
        longest = MAX(longest, tally->last + wait - guess->now);
    }
    return longest;
}

void throttle_failed(struct throttle *throttle, const struct guess *guess)
{
    const struct tally *own = find(throttle, &scopes[0], guess, false);
    bool is_slowed = own && own->failures >= scopes[0].free_failures;
    for (size_t i = 0; i < COUNT_OF(scopes); i++) {
        /* A guesser who is already slowed no longer counts against the name. Otherwise one patient
         * stranger could keep that name locked for everybody, for good. */
        if (is_slowed && !scopes[i].by_address)
            continue;
        struct tally *tally = find(throttle, &scopes[i], guess, true);
        tally->failures++;
        tally->last = guess->now;
    }
}

/* The address's tally is kept, so that knowing one password buys no guesses at the others. */
void throttle_passed(struct throttle *throttle, const struct guess *guess)
{
    struct tally *tally = find(throttle, &scopes[0], guess, false);
    if (tally)
        tally->failures = 0;
}
