/* Money is a whole number of minor units. A currency says how many of them make a whole one. */
#ifndef RULES_CURRENCY_H
#define RULES_CURRENCY_H

#include <stdbool.h>
#include <stdint.h>

enum {
    CURRENCY_CODE_SIZE = 4,
    CURRENCY_MOST_DECIMALS = 3,
    CURRENCY_TEXT_SIZE = 24,
};

struct currency {
    char code[CURRENCY_CODE_SIZE];
    unsigned decimals;
};

/* With its decimals from ISO 4217, or two if that lacks it. False unless it is three capitals. */
bool currency_from_code(const char *code, struct currency *currency);

/* Returns the number of minor units in a whole unit: 100 for yuan, and 1 for yen. */
int64_t currency_scale(unsigned decimals);

/* The devices count in hundredths of a whole unit. Each of these rounds up. */
int64_t currency_to_hundredths(int64_t minor, unsigned decimals);
int64_t currency_from_hundredths(int64_t hundredths, unsigned decimals);

/*
 * Formats minor units for people, as in "12.50". The text from MONEY_TEXT is valid until the end of
 * the enclosing block.
 */
const char *currency_format(int64_t minor, unsigned decimals, char text[CURRENCY_TEXT_SIZE]);
#define MONEY_TEXT(minor, currency)                                                                \
    currency_format(minor, (currency).decimals, (char[CURRENCY_TEXT_SIZE]){0})

#endif
